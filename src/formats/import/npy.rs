//! `NumPy`'s arrays: `.npy`, and `.npz`, which is an archive of them.

use std::fmt::Display;
#[cfg(feature = "gui")]
use std::io::Write;
use std::io::{self, Cursor, Read};

#[cfg(feature = "gui")]
use npyz::WriterBuilder;
use npyz::{DType, Deserialize, NpyFile, Order, TypeChar};
use zip::ZipArchive;

use super::array::{self, Array, MAX_NUMBERS};
use super::contents;
use super::error::{ArrayFault, ImportError, UnreadableError};
use crate::formats::NPY;
use crate::formats::text::{TextError, shortened};
use crate::numerics::Complex;
#[cfg(feature = "gui")]
use crate::problem::Samples;

/// Reads a `.npy` file. It holds several arrays in a row if `numpy.save` was called repeatedly on one open file.
pub(super) fn arrays(mut bytes: &[u8]) -> Result<Vec<Array>, ImportError> {
    let mut arrays = vec![array("", &mut bytes)?];
    while bytes.starts_with(NPY) {
        contents::check_count(arrays.len())?;
        arrays.push(array("", &mut bytes).unwrap_or_else(|error| {
            bytes = &[];
            Array::unusable("", ArrayFault::Unread(error.into()))
        }));
    }
    Ok(arrays)
}

/// Reads the arrays of a `.npz` archive. One that cannot be read becomes an unusable array.
pub(super) fn archive(bytes: &[u8]) -> Result<Vec<Array>, ImportError> {
    let mut archive =
        ZipArchive::new(Cursor::new(bytes)).map_err(UnreadableError::BrokenArchive)?;
    // Check the total size from the headers, before anything is unpacked.
    let count = archive.len();
    let length_of = |index: usize| {
        let mut file = archive.by_index(index).ok()?;
        let length = NpyFile::new(header(&mut file).ok()?).ok()?.len();
        usize::try_from(length).ok()
    };
    let lengths = (0..count).filter_map(length_of);
    array::check_total(lengths.fold(0, usize::saturating_add))?;
    let mut arrays = Vec::new();
    for index in 0..count {
        let mut file = archive
            .by_index(index)
            .map_err(UnreadableError::BrokenArchive)?;
        let Some(name) = String::from_utf8_lossy(file.name_raw())
            .strip_suffix(".npy")
            .map(String::from)
        else {
            continue;
        };
        // A checksum is verified only when its file has been read to the end.
        let read = array(&name, &mut file).and_then(|array| {
            io::copy(&mut (&mut file).take(1 << 20), &mut io::sink()).map_err(broken_npy)?;
            Ok(array)
        });
        arrays.push(
            read.unwrap_or_else(|error| Array::unusable(&name, ArrayFault::Unread(error.into()))),
        );
        contents::check_count(arrays.len())?;
    }
    if arrays.is_empty() {
        return Err(TextError::Archive.into());
    }
    Ok(arrays)
}

/// Makes the error for a truncated or damaged array.
fn broken_npy(error: impl Display) -> ImportError {
    let cause = shortened(error.to_string().lines().next().unwrap_or_default(), 200);
    UnreadableError::BrokenNpy { cause }.into()
}

/// Reads one array in the `.npy` format.
fn array(name: &str, source: &mut dyn Read) -> Result<Array, ImportError> {
    let header = header(source)?;
    let file = NpyFile::new(header.chain(source)).map_err(broken_npy)?;
    let size = |count: u64| usize::try_from(count).unwrap_or(usize::MAX);
    let shape: Vec<usize> = file.shape().iter().copied().map(size).collect();
    array::check_shape(&shape)?;
    let (order, mut values) = (file.order(), array::allocate(size(file.len()))?);
    let not_real = UnreadableError::NotReal {
        dtype: shortened(&file.dtype().descr(), 60),
    };
    let DType::Plain(kind) = file.dtype() else {
        return Err(not_real.into());
    };
    let (mut imaginary, all) = (0.0_f64, &mut values);
    let mut real_part = |real: f64, other: f64| {
        imaginary = if other.is_nan() {
            f64::INFINITY
        } else {
            imaginary.max(other.abs())
        };
        real
    };
    match (kind.type_char(), kind.size_field()) {
        (TypeChar::Float, 8) => widen(file, all, |value: f64| value),
        (TypeChar::Float, 4) => widen::<f32>(file, all, f64::from),
        (TypeChar::Float, 2) => widen::<npyz::half::f16>(file, all, f64::from),
        (TypeChar::Complex, 16) => widen(file, all, |value: Complex| real_part(value.re, value.im)),
        (TypeChar::Complex, 8) => widen(file, all, |value: num_complex::Complex32| {
            real_part(value.re.into(), value.im.into())
        }),
        (TypeChar::Int, 8) => widen(file, all, |value: i64| value as f64),
        (TypeChar::Int, 4) => widen::<i32>(file, all, f64::from),
        (TypeChar::Int, 2) => widen::<i16>(file, all, f64::from),
        (TypeChar::Int, 1) => widen::<i8>(file, all, f64::from),
        (TypeChar::Uint, 8) => widen(file, all, |value: u64| value as f64),
        (TypeChar::Uint, 4) => widen::<u32>(file, all, f64::from),
        (TypeChar::Uint, 2) => widen::<u16>(file, all, f64::from),
        (TypeChar::Uint, 1) => widen::<u8>(file, all, f64::from),
        (TypeChar::Bool, 1) => widen::<bool>(file, all, f64::from),
        (TypeChar::Float | TypeChar::Complex, _) => {
            return Err(UnreadableError::LongDoubles.into());
        }
        _ => return Err(not_real.into()),
    }
    .map_err(broken_npy)?;
    if order == Order::Fortran {
        values = array::from_fortran_order(&shape, values);
    }
    let is_single = (kind.type_char(), kind.size_field()) == (TypeChar::Complex, 8);
    Ok(Array::new(name, &shape, values, imaginary, is_single))
}

/// Reads and checks the bytes before the values. `npyz` trusts any size and nesting depth that they state, so it is
/// given only modest ones.
fn header(source: &mut dyn Read) -> Result<Cursor<Vec<u8>>, ImportError> {
    let mut bytes = vec![0; 12];
    source.read_exact(&mut bytes).map_err(broken_npy)?;
    let (start, length) = match bytes[6..] {
        [1, _, low, high, ..] => (10, u16::from_le_bytes([low, high])),
        [_, _, low, high, 0, 0] => (12, u16::from_le_bytes([low, high])),
        _ => return Err(broken_npy("its header is too long")),
    };
    bytes.resize((start + usize::from(length)).max(12), 0);
    source.read_exact(&mut bytes[12..]).map_err(broken_npy)?;
    let text = String::from_utf8_lossy(&bytes[start..]);
    if text.matches(['(', '[', '{']).count() > 3 {
        return Err(UnreadableError::Records.into());
    }
    let side = |text: &str| {
        text.parse::<u32>()
            .map_or(f64::INFINITY, f64::from)
            .max(1.0)
    };
    let after_the_key = text.split_once("shape").map_or("", |(_, rest)| rest);
    let sides = after_the_key
        .split([')', ']'])
        .next()
        .unwrap_or_default()
        .split(|c: char| !c.is_ascii_alphanumeric());
    let sides = sides
        .map(|text| text.trim_end_matches('L'))
        .filter(|text| !text.is_empty());
    if text.matches("shape").count() != 1
        || text.contains('\\')
        || sides.map(side).product::<f64>() > MAX_NUMBERS as f64
    {
        return Err(UnreadableError::BadShape.into());
    }
    Ok(Cursor::new(bytes))
}

/// Appends the file's values to `values`, each converted to `f64` by `widened`.
fn widen<T: Deserialize>(
    file: NpyFile<impl Read>,
    values: &mut Vec<f64>,
    mut widened: impl FnMut(T) -> f64,
) -> io::Result<()> {
    for value in file.data::<T>().map_err(io::Error::other)? {
        values.push(widened(value?));
    }
    Ok(())
}

/// Writes u and v as one array of the shape (2, N, …).
#[cfg(feature = "gui")]
pub fn write(out: impl Write, samples: &Samples) -> io::Result<()> {
    let mut shape = vec![samples.n as u64; samples.dim + 1];
    shape[0] = 2;
    let mut writer = npyz::WriteOptions::new()
        .default_dtype()
        .shape(&shape)
        .writer(out)
        .begin_nd()?;
    writer.extend(samples.values.iter().flatten().copied())?;
    writer.finish()
}
