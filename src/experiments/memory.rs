//! Refuses a run that would not fit in memory, before anything is allocated.

use sysinfo::System;

use super::settings::{Key, SettingError, Settings};

/// Bytes for each grid point and method in `kgscope run`: measured, and rounded up.
pub const TO_RUN: u64 = 280;
/// The same in the window, which holds each run twice, with checkpoints.
pub const TO_WATCH: u64 = 650;

/// Any machine has this much, so the system is not asked while a slider moves.
const ALWAYS_FREE: u64 = 200 << 20;

/// Checks that `bytes_per_point` for each grid point and method are free.
pub fn check(settings: &Settings, bytes_per_point: u64) -> Result<(), SettingError> {
    let points = settings.grid().map_or(0, |grid| grid.points());
    // A long transform of a size with a large prime factor works in far larger buffers.
    let rough_part = (2..32).fold(settings.n, |mut n, factor| {
        while n.is_multiple_of(factor) {
            n /= factor;
        }
        n
    });
    let awkwardness = if settings.dim == 1 && rough_part > 1 {
        2
    } else {
        1
    };
    let needed = awkwardness * bytes_per_point * (points * settings.methods.len()) as u64;
    if needed <= ALWAYS_FREE {
        return Ok(());
    }
    match free_bytes() {
        Some(free) if needed > free => {
            let [needed, free] = [needed, free].map(|bytes| bytes as f64 / 1e9);
            let cause = format!(
                "this needs about {needed:.1} GB of memory, and {free:.1} GB are free; lower N or run fewer methods"
            );
            Err(Key::N.refusal(cause))
        }
        _ => Ok(()),
    }
}

/// `None` where the system does not say.
fn free_bytes() -> Option<u64> {
    let mut system = System::new().ok()?;
    system.refresh_memory();
    let in_container = system.cgroup_limits().map_or(u64::MAX, |limits| {
        limits.total_memory.saturating_sub(limits.rss)
    });
    Some(system.available_memory().min(in_container)).filter(|&bytes| bytes > 0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_run_larger_than_the_memory_is_refused() {
        let settings = Settings {
            n: 1 << 24,
            ..Settings::default()
        };
        assert!(
            check(&settings, 1 << 30)
                .unwrap_err()
                .cause
                .contains("GB are free")
        );
        assert_eq!(check(&settings, 7), Ok(()));
    }
}
