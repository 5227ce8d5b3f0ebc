//! How much memory a page may use. A browser does not say what is free, and ends a page that takes too much.

/// The most memory that the Lab, a scan or a study may each take of WebAssembly's 4 GB of addresses.
const MAX_BYTES: f64 = 1e9;

/// Estimates the free memory as a quarter of the device's, and at most [`MAX_BYTES`].
#[expect(clippy::unnecessary_wraps, reason = "a desktop need not always ask")]
pub fn query_if_large(_needed: u64) -> Option<Memory> {
    #[cfg(feature = "gui")]
    let device = crate::platform::page::device_memory();
    #[cfg(not(feature = "gui"))]
    let device: Option<f64> = None;
    let free = device.map_or(MAX_BYTES, |whole| MAX_BYTES.min(whole / 4.0)) as u64;
    Some(Memory { free, held: 0 })
}

/// Does nothing, since WebAssembly cannot return memory to the system. It reuses what was freed.
#[cfg(feature = "gui")]
pub fn give_back() {}

/// The free memory and the memory in use, in bytes.
pub struct Memory {
    pub free: u64,
    #[cfg_attr(not(feature = "cli"), expect(dead_code))]
    pub held: u64,
}
