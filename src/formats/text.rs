//! Reads a file as text, and quotes a piece of it in a message.

use std::borrow::Cow;
use std::fmt::Display;
use std::path::{Path, PathBuf};

use thiserror::Error;

use crate::platform::files::{self, ReadError};

/// The first bytes of every `.npy` file.
pub const NPY: &[u8] = b"\x93NUMPY";

/// A callback that now and then receives the fraction of a long read or write that is done.
pub type OnProgress<'a> = &'a dyn Fn(f64);

/// The binary formats that are known by their first bytes.
pub enum Signature {
    Npy,
    Zip,
    Mat,
    /// HDF5, either plain or behind the header of a MATLAB file of version 7.3.
    Hdf5,
    Octave,
}

impl Signature {
    /// Recognises a binary format from the first bytes of a file.
    pub fn detect(bytes: &[u8]) -> Option<Self> {
        Some(match bytes.get(124..128) {
            _ if bytes.starts_with(NPY) => Self::Npy,
            _ if bytes.starts_with(b"PK\x03\x04") => Self::Zip,
            _ if bytes.starts_with(b"\x89HDF") => Self::Hdf5,
            _ if bytes.starts_with(b"Octave-1-") => Self::Octave,
            Some(b"\0\x01IM" | b"\x01\0MI") => Self::Mat,
            Some(b"\0\x02IM" | b"\x02\0MI") => Self::Hdf5,
            _ => return None,
        })
    }
}

#[derive(Debug, Error)]
pub enum TextError {
    #[error(transparent)]
    Read(#[from] ReadError),
    #[error("it is a workbook or an archive; save the sheet as CSV, or the arrays as .npz")]
    Archive,
    #[error(
        "it is HDF5, as a .mat file of version 7.3 is; in MATLAB, save it again by save('data.mat', 'x', 'u', 'v', '-v7')"
    )]
    Hdf5,
    #[error("it is in Octave's binary format; save it again by save -v7")]
    Octave,
    #[error("it holds arrays, which are initial data and not a scene")]
    Arrays,
    #[error("it is neither text in UTF-8 nor a .npy, .npz or .mat file of version 5 to 7")]
    Binary,
    #[error("line {line} is not valid text; save the file as UTF-8")]
    Invalid { line: usize },
}

#[cfg(feature = "gui")]
impl TextError {
    /// Whether the file may be sound, and only too large for the memory that is free.
    pub fn is_out_of_memory(&self) -> bool {
        matches!(self, Self::Read(ReadError::BeyondMemory { .. }))
    }
}

/// An error with the path of its file, with which its message begins.
#[derive(Debug, Error)]
#[error("{}: {}", .0.display(), .1)]
pub struct InFile<E: Display>(pub PathBuf, pub E);

/// Reads a file, unless its first bytes show that it is not text.
pub fn read_bytes(path: &Path) -> Result<Vec<u8>, TextError> {
    files::read(path, |head| decode_loosely(head).map(drop))
}

/// Decodes UTF-8, or UTF-16 with a byte-order mark. Other bytes, as in a table's labels, become U+FFFD.
pub fn decode_loosely(bytes: &[u8]) -> Result<Cow<'_, str>, TextError> {
    match Signature::detect(bytes) {
        Some(Signature::Zip) => return Err(TextError::Archive),
        Some(Signature::Hdf5) => return Err(TextError::Hdf5),
        Some(Signature::Octave) => return Err(TextError::Octave),
        Some(Signature::Npy | Signature::Mat) => return Err(TextError::Arrays),
        None => {}
    }
    let (text, ..) = encoding_rs::UTF_8.decode(bytes);
    if text.contains('\0') {
        return Err(TextError::Binary);
    }
    Ok(text)
}

/// Like [`decode_loosely`], but refuses bytes that are not valid, since they may be part of a formula.
pub fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, TextError> {
    let text = decode_loosely(bytes)?;
    // Text that is borrowed was valid UTF-8, and may hold U+FFFD itself.
    if let Cow::Owned(text) = &text
        && let Some((before, _)) = text.split_once(char::REPLACEMENT_CHARACTER)
    {
        let line = 1 + before.matches('\n').count();
        return Err(TextError::Invalid { line });
    }
    Ok(text)
}

/// Splits a text into lines, which may end in LF, CRLF or CR.
pub fn lines(text: &str) -> impl Iterator<Item = &str> + Clone {
    text.lines().flat_map(|line| line.split('\r'))
}

/// Quotes text from a file for a message, shortened and without control characters that a terminal would obey.
pub fn quoted(text: &str) -> String {
    format!("“{}”", shortened(text, 60))
}

/// Replaces control characters by spaces, and cuts a longer text to the given number of characters and an ellipsis.
pub fn shortened(text: &str, max_chars: usize) -> String {
    let shown = text
        .chars()
        .take(max_chars)
        .map(|c| if c.is_control() { ' ' } else { c });
    shown
        .chain(text.chars().nth(max_chars).map(|_| '…'))
        .collect()
}
