//! A file's bytes, and its text in whichever encoding it was saved.

use std::borrow::Cow;
use std::fmt::Display;
use std::path::{Path, PathBuf};

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use thiserror::Error;

use crate::platform::files::{self, ReadError};

/// How an array of `NumPy` begins.
pub const NPY: &[u8] = b"\x93NUMPY";

/// Is told, now and then, which share of a long reading or writing is done.
pub type OnProgress<'a> = &'a dyn Fn(f64);

/// The binary formats that are known by their first bytes.
pub enum Signature {
    Npy,
    Zip,
    Mat,
    /// MATLAB's version 7.3 is HDF5 behind a header.
    Hdf5,
    Octave,
}

impl Signature {
    pub fn of(bytes: &[u8]) -> Option<Self> {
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
    #[error(
        "it is not text in UTF-8, UTF-16 or Windows-1252, nor a .npy, .npz or .mat file of version 5 to 7"
    )]
    Binary,
}

/// An error that begins with the name of its file.
#[derive(Debug, Error)]
#[error("{}: {}", .0.display(), .1)]
pub struct InFile<E: Display>(pub PathBuf, pub E);

/// The bytes of a file that begins like text.
pub fn bytes_of(path: &Path) -> Result<Vec<u8>, TextError> {
    files::read(path, |head| text_of(head).map(drop))
}

/// The text, with one kind of line end and no zero bytes. Most files need no copy for that.
pub fn text_of(bytes: &[u8]) -> Result<Cow<'_, str>, TextError> {
    match Signature::of(bytes) {
        Some(Signature::Zip) => return Err(TextError::Archive),
        Some(Signature::Hdf5) => return Err(TextError::Hdf5),
        Some(Signature::Octave) => return Err(TextError::Octave),
        Some(Signature::Npy | Signature::Mat) => return Err(TextError::Arrays),
        None => {}
    }
    let head = &bytes[..bytes.len().min(16 * files::HEAD)];
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(head, head.len() == bytes.len());
    // The hint favours Windows-1252, since a formula has too few letters to guess from.
    let decoded = detector
        .guess(Some(b"fr"), Utf8Detection::Allow)
        .decode(bytes)
        .0;
    let text = decoded.trim_end_matches('\0');
    let has_controls = text
        .bytes()
        .take(files::HEAD)
        .any(|byte| (1..7).contains(&byte));
    if has_controls || text.contains("\0\0") || (text.is_empty() && decoded.len() > 1) {
        return Err(TextError::Binary);
    }
    if !['\0', '\r', '\u{1a}'].iter().any(|&c| decoded.contains(c)) && !text.starts_with('\u{feff}')
    {
        return Ok(decoded);
    }
    let (mut plain, mut before) = (String::with_capacity(text.len()), ' ');
    for c in text
        .trim_start_matches('\u{feff}')
        .chars()
        .filter(|&c| c != '\0')
    {
        match (std::mem::replace(&mut before, c), c) {
            ('\r', '\n') => {}
            (_, '\r') => plain.push('\n'),
            _ => plain.push(c),
        }
    }
    plain.truncate(plain.trim_end_matches('\u{1a}').len());
    Ok(plain.into())
}

/// A file's own text in a message: short, and with nothing that a terminal would obey.
pub fn quoted(text: &str) -> String {
    format!("“{}”", shortened(text, 60))
}

/// The same with at `most` so many characters, and no quotation marks.
pub fn shortened(text: &str, most: usize) -> String {
    let shown = text
        .chars()
        .take(most)
        .map(|c| if c.is_control() { ' ' } else { c });
    shown.chain(text.chars().nth(most).map(|_| '…')).collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_signs_of_a_formula_keep_their_meaning_in_windows_1252() {
        for text in [
            "f = \"-u³\"",
            "f = \"u²\"\n",
            "u³",
            "f = \"a·u³ - ½u² × 2\"",
            "# Größe, café\nu",
            "µ",
            "x [°],u",
        ] {
            let bytes = encoding_rs::WINDOWS_1252.encode(text).0;
            assert_eq!(super::text_of(&bytes).unwrap(), text);
        }
    }
}
