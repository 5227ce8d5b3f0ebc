//! Refuses work that would not fit in memory, before anything is allocated.

use crate::platform::memory::{self, Memory};
use crate::platform::threads;
use crate::{Grid, Method, SetupError};

// Bytes for each grid point of one method's run: measured, and rounded up.
const RUN_BYTES_PER_POINT: u64 = 280;
const PILOT_BYTES_PER_POINT: u64 = 90;
/// The bytes for each grid point of a run in the Lab. The Lab holds each run twice, with checkpoints, and once more to
/// follow a mode.
#[cfg(feature = "cli")]
const LAB_BYTES_PER_POINT: u64 = 800;

/// Returns the bytes that this many plain `runs` on a grid need at once.
pub fn bytes_for_runs(grid: Grid, runs: usize) -> u64 {
    RUN_BYTES_PER_POINT * grid.points_in_memory() * runs as u64
}

/// Returns the bytes that the initial data need while they are resampled for a pilot run.
pub fn bytes_for_pilot(grid: Grid) -> u64 {
    PILOT_BYTES_PER_POINT * grid.points_in_memory()
}

/// Returns the bytes that the Lab needs for this many `methods`.
#[cfg(feature = "cli")]
pub fn bytes_for_lab(grid: Grid, methods: usize) -> u64 {
    LAB_BYTES_PER_POINT * grid.points_in_memory() * methods as u64
}

/// Checks that `needed` bytes are free.
pub fn check(needed: u64) -> Result<(), SetupError> {
    check_against(needed, |memory| memory.free, false)
}

/// Checks that there is memory for a run of any of the `methods` on each thread, and for `more` bytes.
pub fn check_on_threads(grid: Grid, methods: &[Method], more: u64) -> Result<(), SetupError> {
    let bulk = methods.iter().map(Method::bulk).max().unwrap_or(1);
    let needed = bytes_for_runs(grid, bulk * threads::count()) + more;
    check_against(needed, |memory| memory.free, true)
}

/// Checks that `needed` bytes would be free once the program has released what it holds now.
#[cfg(feature = "cli")]
pub fn check_after_release(needed: u64) -> Result<(), SetupError> {
    check_against(needed, |memory| memory.free + memory.held, false)
}

/// Fails if `needed` exceeds the available bytes, which `available` computes from the system's figures.
fn check_against(
    needed: u64,
    available: fn(Memory) -> u64,
    on_each_thread: bool,
) -> Result<(), SetupError> {
    let free = memory::query_if_large(needed).map(available);
    free.filter(|&free| needed > free).map_or(Ok(()), |free| {
        Err(SetupError::OutOfMemory {
            needed,
            free,
            on_each_thread,
        })
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_is_larger_than_the_memory_is_refused() {
        for check in [check, check_after_release] {
            assert!(
                check(1 << 55)
                    .unwrap_err()
                    .to_string()
                    .contains("GB are free")
            );
            assert_eq!(check(201 << 20), Ok(()));
        }
    }
}
