//! Reading files, and what the system knows about a path.

#[cfg_attr(not(target_family = "wasm"), path = "disk.rs")]
#[cfg_attr(target_family = "wasm", path = "../browser/files.rs")]
mod system;

use std::io;

pub use system::*;

use crate::platform::memory;

/// The number of bytes at the start of a file that are checked before the rest is read.
pub const HEAD: usize = 4096;
/// Reading holds up to this many times a file's size: its bytes, its text, and some room to grow.
const MEMORY_PER_BYTE: u64 = 3;

#[derive(Debug, thiserror::Error)]
pub enum ReadError {
    #[error("cannot read it: {0}")]
    Unreadable(#[from] io::Error),
    #[error("it is larger than 2 GiB")]
    #[cfg_attr(target_family = "wasm", expect(dead_code))]
    TooLarge,
    #[error("reading it takes about {} MB, more than the free memory of {} MB", .needed / 1_000_000, .free / 1_000_000)]
    BeyondMemory { needed: u64, free: u64 },
}

/// Fails unless `needed` more bytes of memory are free.
pub fn check_memory(needed: u64) -> Result<(), ReadError> {
    match memory::query_if_large(needed) {
        Some(memory) if memory.free < needed => Err(ReadError::BeyondMemory {
            needed,
            free: memory.free,
        }),
        _ => Ok(()),
    }
}
