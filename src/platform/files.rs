//! Reading files, and what the system knows about a path.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use crate::platform::memory::Memory;

/// More than the largest grid takes to write.
const MOST_BYTES: u64 = 2 << 30;
/// The bytes that are looked at before the rest is read.
pub const HEAD: usize = 4096;
/// Reading takes up to this many times a file's size: its bytes, its text, and its numbers.
const MEMORY_PER_BYTE: u64 = 8;

#[derive(Debug, thiserror::Error)]
pub enum ReadError {
    #[error("cannot read it: {0}")]
    Unreadable(#[from] io::Error),
    #[error("it is larger than 2 GiB")]
    TooLarge,
    #[error("it is larger than {} MB, the most that the free memory lets us read", .0 / 1_000_000)]
    BeyondMemory(u64),
}

/// A file's bytes. `check` sees the first of them, and so can refuse an endless device or a huge file of the wrong kind.
pub fn read<E: From<ReadError>>(
    path: &Path,
    check: fn(&[u8]) -> Result<(), E>,
) -> Result<Vec<u8>, E> {
    let (file, mut bytes) = (File::open(path).map_err(ReadError::from)?, Vec::new());
    (&file)
        .take(HEAD as u64)
        .read_to_end(&mut bytes)
        .map_err(ReadError::from)?;
    check(&bytes)?;
    if bytes.len() == HEAD {
        read_the_rest(file, &mut bytes)?;
    }
    Ok(bytes)
}

fn read_the_rest(file: File, bytes: &mut Vec<u8>) -> Result<(), ReadError> {
    let most = Memory::now().map_or(MOST_BYTES, |memory| {
        MOST_BYTES.min(memory.free / MEMORY_PER_BYTE)
    });
    let fits =
        file.metadata()?.len() <= most && (file.take(most).read_to_end(bytes)? as u64) < most;
    match most {
        _ if fits => Ok(()),
        MOST_BYTES => Err(ReadError::TooLarge),
        _ => Err(ReadError::BeyondMemory(most)),
    }
}

pub fn exists(path: &Path) -> bool {
    path.exists()
}

/// The whole path, or the same one if the present folder is unknown.
pub fn absolute(path: &Path) -> PathBuf {
    std::path::absolute(path).unwrap_or_else(|_| path.into())
}

/// With the home folder in the place of a leading `~`.
pub fn expanded(path: &Path) -> PathBuf {
    let in_home = path.strip_prefix("~").ok().zip(std::env::home_dir());
    in_home.map_or_else(|| path.into(), |(rest, home)| home.join(rest))
}
