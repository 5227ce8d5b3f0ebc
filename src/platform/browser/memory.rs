//! How much memory a page may use. A browser does not say what is free, and ends a page that takes too much.

use crate::platform::page;

/// WebAssembly has 4 GB of addresses, and the Lab, a scan and a study may each take this much of them.
const MAX_BYTES: f64 = 1e9;

#[expect(clippy::unnecessary_wraps, reason = "a desktop need not always ask")]
pub fn if_in_doubt(_needed: u64) -> Option<Memory> {
    let free = page::device_memory().map_or(MAX_BYTES, |whole| MAX_BYTES.min(whole / 4.0)) as u64;
    Some(Memory { free, held: 0 })
}

/// WebAssembly keeps what it has been given, and uses it again.
pub fn give_back() {}

/// In bytes.
pub struct Memory {
    pub free: u64,
    pub held: u64,
}
