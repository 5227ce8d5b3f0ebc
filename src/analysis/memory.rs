//! Refuses work that would not fit in memory, before anything is allocated.

use sysinfo::{ProcessRefreshKind, ProcessesToUpdate, System};

use crate::settings::{Key, SettingError, Settings};

// Bytes for each grid point of one method's run: measured, and rounded up.
const TO_RUN: u64 = 280;
const TO_PILOT: u64 = 90;
/// The window holds each run twice, with checkpoints, and once more to follow a mode.
const TO_WATCH: u64 = 800;

/// Any machine has this much, so the system is not asked while a slider moves.
const ALWAYS_FREE: u64 = 200 << 20;

const FEWER_RUNS: &str = "run fewer methods";

/// The bytes that so many plain `runs` of these settings take at once.
pub fn to_run(settings: &Settings, runs: usize) -> u64 {
    TO_RUN * points(settings) * runs as u64
}

/// The bytes that the data take while they are cut down for a pilot run.
pub fn to_pilot(settings: &Settings) -> u64 {
    TO_PILOT * points(settings)
}

/// The bytes that the Lab takes for all the methods.
pub fn to_watch(settings: &Settings) -> u64 {
    TO_WATCH * points(settings) * settings.methods.len() as u64
}

/// A long transform of a size with a large prime factor works in far larger buffers, and counts twice.
fn points(settings: &Settings) -> u64 {
    let rough_part = (2..32).fold(settings.n, |mut n, factor| {
        while n.is_multiple_of(factor) {
            n /= factor;
        }
        n
    });
    (settings.grid_points() as u64) << u8::from(settings.dim == 1 && rough_part > 1)
}

/// Checks that so many bytes are free.
pub fn check(needed: u64) -> Result<(), SettingError> {
    refuse_beyond(needed, |memory| memory.free, FEWER_RUNS)
}

/// The same for a `plain` run on each thread, and `more` bytes.
pub fn check_on_threads(plain: &Settings, more: u64) -> Result<(), SettingError> {
    let needed = to_run(plain, rayon::current_num_threads()) + more;
    refuse_beyond(
        needed,
        |memory| memory.free,
        "use fewer step sizes or --threads",
    )
}

/// The same for work that takes the place of what the program holds now.
pub fn check_instead(needed: u64) -> Result<(), SettingError> {
    refuse_beyond(needed, |memory| memory.free + memory.held, FEWER_RUNS)
}

fn refuse_beyond(needed: u64, room: fn(Memory) -> u64, advice: &str) -> Result<(), SettingError> {
    let free = (needed > ALWAYS_FREE).then(Memory::now).flatten().map(room);
    free.filter(|&free| needed > free).map_or(Ok(()), |free| {
        let [needed, free] = [needed, free].map(|bytes| bytes as f64 / 1e9);
        Err(Key::N.refusal(format!(
            "this needs about {needed:.1} GB of memory, and {free:.1} GB are free; lower N or {advice}"
        )))
    })
}

/// Returns freed memory to the system. The GNU C library would keep a large run's gigabytes.
pub fn give_back() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    #[expect(unsafe_code, reason = "the standard library has no such call")]
    {
        // SAFETY: this is its signature in malloc.h, and it may be called from any thread at any time.
        unsafe extern "C" {
            safe fn malloc_trim(pad: usize) -> std::ffi::c_int;
        }
        malloc_trim(0);
    }
}

/// In bytes.
pub struct Memory {
    /// Within the limits of the process and of its container.
    pub free: u64,
    held: u64,
}

impl Memory {
    /// `None` where the system does not say.
    pub fn now() -> Option<Self> {
        let (mut system, pid) = (System::new().ok()?, sysinfo::get_current_pid().ok()?);
        system.refresh_memory();
        let only_memory = ProcessRefreshKind::nothing().with_memory();
        system.refresh_processes_specifics(ProcessesToUpdate::Some(&[pid]), false, only_memory);
        let process = system.process(pid)?;
        let in_groups = [system.cgroup_limits(), process.cgroup_limits()]
            .into_iter()
            .flatten();
        let free = in_groups
            .map(|limits| limits.total_memory.saturating_sub(limits.rss))
            .chain(address_space().map(|most| most.saturating_sub(process.virtual_memory())))
            // On macOS, what is called available includes the pages of running programs.
            .chain([system.total_memory().saturating_sub(system.used_memory())])
            .fold(system.available_memory(), u64::min);
        (system.total_memory() > 0).then(|| Self {
            free,
            held: process.memory(),
        })
    }
}

/// The limit that `ulimit -v` sets on Linux, as the schedulers of clusters do.
fn address_space() -> Option<u64> {
    let limits = std::fs::read_to_string("/proc/self/limits").ok()?;
    let (_, line) = limits.split_once("Max address space")?;
    line.split_whitespace().next()?.parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_is_larger_than_the_memory_is_refused() {
        for check in [check, check_instead] {
            assert!(check(1 << 55).unwrap_err().cause.contains("GB are free"));
            assert_eq!(check(ALWAYS_FREE + 1), Ok(()));
        }
    }
}
