//! A file's bytes, and its text in whichever encoding it was saved.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::analysis::memory::Memory;

/// How an array of `NumPy` begins.
pub const NPY: &[u8] = b"\x93NUMPY";

/// More than the largest grid takes to write.
const MOST_BYTES: u64 = 2 << 30;
const GLANCE: u64 = 4096;
/// Reading takes up to this many times a file's size: its bytes, its text, and its numbers.
const SWELLING: u64 = 8;

pub fn bytes_of(path: &Path) -> Result<Vec<u8>, String> {
    let unreadable = |error| format!("cannot read it: {error}");
    let file = File::open(path).map_err(unreadable)?;
    let mut bytes = Vec::new();
    (&file)
        .take(GLANCE)
        .read_to_end(&mut bytes)
        .map_err(unreadable)?;
    // An endless device or a huge file of something else is refused before it is read.
    if !bytes.starts_with(NPY) {
        encoding_of(&bytes)?;
    }
    // That was all of a small file, which need not ask how much memory is free.
    if (bytes.len() as u64) < GLANCE {
        return Ok(bytes);
    }
    let fitting = Memory::now().map_or(u64::MAX, |memory| memory.free / SWELLING);
    let most = fitting.min(MOST_BYTES);
    if file.metadata().map_err(unreadable)?.len() > most
        || file
            .take(most)
            .read_to_end(&mut bytes)
            .map_err(unreadable)? as u64
            == most
    {
        return Err(if most == MOST_BYTES {
            "it is larger than 2 GiB".into()
        } else {
            format!(
                "it is larger than {} MB, the most that the free memory lets us read",
                most / 1_000_000
            )
        });
    }
    Ok(bytes)
}

/// The text, with one kind of line end.
pub fn text_of(bytes: &[u8]) -> Result<String, String> {
    let encoding = encoding_of(bytes)?;
    let (mut text, _, is_malformed) = encoding.decode(bytes);
    if is_malformed && encoding == UTF_8 {
        text = WINDOWS_1252.decode(bytes).0;
    }
    let text = text
        .trim_start_matches('\u{feff}')
        .trim_end_matches(['\u{1a}', '\0']);
    Ok(if text.contains('\r') {
        text.replace("\r\n", "\n").replace('\r', "\n")
    } else {
        text.into()
    })
}

fn encoding_of(bytes: &[u8]) -> Result<&'static Encoding, String> {
    let head = &bytes[..bytes.len().min(GLANCE as usize)];
    let zeros = |parity: usize| {
        head.iter()
            .skip(parity)
            .step_by(2)
            .filter(|&&byte| byte == 0)
            .count()
    };
    let most = head.len() / 4;
    match Encoding::for_bom(bytes) {
        _ if bytes.starts_with(b"PK\x03\x04") => Err(
            "it is a workbook or an archive; save the sheet as CSV, or the array as .npy".into(),
        ),
        Some((encoding, _)) if !bytes.starts_with(b"\xff\xfe\0\0") => Ok(encoding),
        None if zeros(0) + zeros(1) <= 1 => Ok(UTF_8),
        None if zeros(0) == 0 && zeros(1) > most => Ok(UTF_16LE),
        None if zeros(1) == 0 && zeros(0) > most => Ok(UTF_16BE),
        _ => Err("it is not text in UTF-8, UTF-16 or Windows-1252".into()),
    }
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
