//! MATLAB's `.mat` files, of the versions 5 to 7.
//!
//! A saved workspace also holds functions, strings and structs, at which `matfile` would give up on the whole file.
//! So `matfile` is given one variable at a time, and only the numeric ones.

use std::io::{Cursor, Read};

use flate2::read::ZlibDecoder;
use matfile::{MatFile, NumericData};

use super::array::{self, Array};
use super::contents;
use super::error::{ArrayFault, ImportError, UnreadableError};
use crate::platform::files;

/// The length of the file's header in bytes.
const HEADER: usize = 128;
/// The data type of a variable.
const MATRIX: usize = 14;
/// The data type of a compressed variable.
const COMPRESSED: usize = 15;
/// The first of the numeric array classes, which run up to [`UINT64`].
const DOUBLE: usize = 6;
const INT32: usize = 12;
const UINT64: usize = 15;

fn broken() -> ImportError {
    UnreadableError::BrokenMat.into()
}

fn damaged(name: &str) -> Array {
    Array::unusable(name, ArrayFault::Damaged)
}

/// Reads each variable of a `.mat` file. One that is not numeric or is damaged becomes an unusable array.
pub fn arrays(bytes: &[u8]) -> Result<Vec<Array>, ImportError> {
    let (header, mut rest) = bytes.split_at_checked(HEADER).ok_or_else(broken)?;
    let word = |bytes: &[u8], index: usize| {
        let four = *bytes.get(4 * index..)?.first_chunk()?;
        Some(if header.ends_with(b"IM") {
            u32::from_le_bytes(four)
        } else {
            u32::from_be_bytes(four)
        } as usize)
    };
    let (mut arrays, mut total) = (Vec::new(), 0);
    while let Some((kind, length)) = word(rest, 0).zip(word(rest, 1)) {
        let (stored, later) = rest
            .split_at_checked(length.saturating_add(8))
            .ok_or_else(broken)?;
        let mut source: Box<dyn Read> = if kind == COMPRESSED {
            Box::new(ZlibDecoder::new(&stored[8..]))
        } else {
            Box::new(stored)
        };
        let mut variable = Vec::new();
        (&mut source)
            .take(512)
            .read_to_end(&mut variable)
            .map_err(|_| broken())?;
        rest = later;
        // Its first words are its type, its length, its flags with their tag, and its shape with its tag.
        let [kind, length, class, axes] =
            [0, 1, 4, 7].map(|index| word(&variable, index).unwrap_or(0));
        contents::check_count(arrays.len() + 1)?;
        let name = name_of(&variable, 32 + axes.next_multiple_of(8), word).unwrap_or_default();
        if kind != MATRIX || !(DOUBLE..=UINT64).contains(&(class & 0xff)) {
            arrays.push(Array::unusable(&name, ArrayFault::NotNumericVariable));
            continue;
        }
        let shape: Option<Vec<usize>> = (0..axes / 4)
            .map(|axis| word(&variable, 8 + axis))
            .collect();
        let shape = shape.ok_or_else(broken)?;
        let count = (shape.iter()).try_fold(1_usize, |count, &side| count.checked_mul(side.max(1)));
        let count = count.ok_or_else(broken)?;
        if let Err(error) = array::check_shape(&shape) {
            arrays.push(Array::unusable(&name, ArrayFault::Unread(error.into())));
            continue;
        }
        total = count.saturating_add(total);
        array::check_total(total)?;
        files::check_memory(3 * size_of::<f64>() as u64 * count as u64)?;
        // No number takes more than 16 bytes, so a longer variable is damaged.
        let mut unread = source.take(length.min(16 * count + 4096) as u64);
        let is_read = unread.read_to_end(&mut variable).is_ok();
        variable.truncate(length.saturating_add(8));
        if !is_read || variable.len() - 8 != length || !parts_fit(&variable[8..], word) {
            arrays.push(damaged(&name));
            continue;
        }
        if class & 0xff == INT32 {
            // `matfile` fails on this class, and doubles hold all its values.
            variable[if header.ends_with(b"IM") { 16 } else { 19 }] = DOUBLE as u8;
        }
        let file = MatFile::parse(header.chain(Cursor::new(variable))).ok();
        let read = file.and_then(|file| file.arrays().first().map(converted));
        arrays.push(read.unwrap_or_else(|| damaged(&name)));
    }
    Ok(arrays)
}

/// Whether a variable has its flags, and all its `parts` end within it. `matfile` computes with their lengths unchecked.
fn parts_fit(mut parts: &[u8], word: impl Fn(&[u8], usize) -> Option<usize>) -> bool {
    let has_flags = parts.len() >= 16;
    while let Some((kind, length)) = word(parts, 0).zip(word(parts, 1)) {
        // A part of up to four bytes has its length in the first word, and its bytes in the second.
        let length = if kind >> 16 == 0 { length } else { 0 };
        if length > parts.len() - 8 {
            return false;
        }
        parts = (parts.get(8 + length.next_multiple_of(8)..)).unwrap_or_default();
    }
    has_flags
}

/// Reads the name of a variable, whose tag is at the offset `at`. A name of up to four letters has a short tag, in
/// which its length shares a word with the type.
fn name_of(
    variable: &[u8],
    at: usize,
    word: impl Fn(&[u8], usize) -> Option<usize>,
) -> Option<String> {
    let tagged = variable.get(at..)?;
    let name = match word(tagged, 0)? >> 16 {
        0 => tagged.get(8..)?.get(..word(tagged, 1)?),
        length => tagged.get(4..4 + length),
    };
    Some(String::from_utf8_lossy(name?).into())
}

/// Converts a variable of any numeric class to an array of `f64`.
#[expect(clippy::cast_lossless, reason = "one cast serves all the types")]
fn converted(variable: &matfile::Array) -> Array {
    macro_rules! widened {
        ($($kind:ident),*) => {
            match variable.data() {
                $(NumericData::$kind { real, imag } => (
                    real.iter().map(|&value| value as f64).collect(),
                    imag.iter().flatten().map(|&value| value as f64).collect(),
                ),)*
            }
        };
    }
    let (real, imaginary): (Vec<f64>, Vec<f64>) = widened!(
        Double, Single, Int8, Int16, Int32, Int64, UInt8, UInt16, UInt32, UInt64
    );
    let imaginary = imaginary
        .iter()
        .map(|value| value.abs())
        .max_by(f64::total_cmp)
        .unwrap_or(0.0);
    let is_single = matches!(variable.data(), NumericData::Single { .. });
    let values = array::from_fortran_order(variable.size(), real);
    Array::new(
        variable.name(),
        variable.size(),
        values,
        imaginary,
        is_single,
    )
}
