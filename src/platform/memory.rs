//! How much memory is free, and giving memory back.

use sysinfo::{ProcessRefreshKind, ProcessesToUpdate, System};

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
    /// By this process.
    pub held: u64,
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
