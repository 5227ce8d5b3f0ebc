//! A file's bytes, and its text in whichever encoding it was saved.

use std::fmt::Display;
use std::path::{Path, PathBuf};

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use thiserror::Error;

use crate::platform::files::{self, ReadError};

/// How an array of `NumPy` begins.
pub const NPY: &[u8] = b"\x93NUMPY";

#[derive(Debug, Error)]
pub enum TextError {
    #[error(transparent)]
    Read(#[from] ReadError),
    #[error("it is a workbook or an archive; save the sheet as CSV, or the array as .npy")]
    Archive,
    #[error("it is not text in UTF-8, UTF-16 or Windows-1252")]
    Binary,
}

/// An error that begins with the name of its file.
#[derive(Debug, Error)]
#[error("{}: {}", .0.display(), .1)]
pub struct InFile<E: Display>(pub PathBuf, pub E);

/// The bytes of a file that begins like text or like an array.
pub fn bytes_of(path: &Path) -> Result<Vec<u8>, TextError> {
    files::read(path, |head| {
        if head.starts_with(NPY) {
            Ok(())
        } else {
            text_of(head).map(drop)
        }
    })
}

/// The text, with one kind of line end and no zero bytes.
pub fn text_of(bytes: &[u8]) -> Result<String, TextError> {
    let head = &bytes[..bytes.len().min(16 * files::HEAD)];
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(head, head.len() == bytes.len());
    // The hint favours Windows-1252, since a formula has too few letters to guess from.
    let decoded = detector
        .guess(Some(b"fr"), Utf8Detection::Allow)
        .decode(bytes)
        .0;
    let text = decoded.trim_end_matches('\0');
    if bytes.starts_with(b"PK\x03\x04") {
        return Err(TextError::Archive);
    }
    let has_controls = text
        .bytes()
        .take(files::HEAD)
        .any(|byte| (1..7).contains(&byte));
    if has_controls || text.contains("\0\0") || (text.is_empty() && decoded.len() > 1) {
        return Err(TextError::Binary);
    }
    let text = text.trim_start_matches('\u{feff}').replace('\0', "");
    Ok(text
        .trim_end_matches('\u{1a}')
        .replace("\r\n", "\n")
        .replace('\r', "\n"))
}

/// A file's own text in a message: short, and with nothing that a terminal would obey.
pub fn quoted(text: &str) -> String {
    let shown: String = text
        .chars()
        .take(60)
        .map(|c| if c.is_control() { ' ' } else { c })
        .collect();
    format!(
        "“{shown}{}”",
        if text.chars().nth(60).is_some() {
            "…"
        } else {
            ""
        }
    )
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
