//! How much memory is free, and giving memory back.

use std::sync::LazyLock;

use sysinfo::{ProcessRefreshKind, ProcessesToUpdate, System};

/// The limit that `ulimit -v` sets on Linux, as the schedulers of clusters do.
static ADDRESS_SPACE: LazyLock<Option<u64>> = LazyLock::new(|| {
    let limits = std::fs::read_to_string("/proc/self/limits").ok()?;
    let (_, line) = limits.split_once("Max address space")?;
    line.split_whitespace().next()?.parse().ok()
});

/// Asks the system for the free memory. Returns `None` if it does not say, or if so few bytes are `needed` that asking
/// is not worth its cost, as while a slider moves.
pub fn query_if_large(needed: u64) -> Option<Memory> {
    let always_free = if ADDRESS_SPACE.is_some() {
        10 << 20
    } else {
        200 << 20
    };
    (needed > always_free).then(Memory::now).flatten()
}

/// Makes all threads share one `malloc` arena if the address space is limited, since the GNU C library reserves 64 MB
/// of addresses for each thread's arena. Call this before any thread starts.
#[cfg(feature = "cli")]
pub fn use_one_malloc_arena_if_limited() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    #[expect(unsafe_code, reason = "the standard library has no such call")]
    if ADDRESS_SPACE.is_some() {
        use std::ffi::c_int;
        const M_ARENA_MAX: c_int = -8;
        // SAFETY: this is its signature in malloc.h, and it only sets an option of the allocator.
        unsafe extern "C" {
            safe fn mallopt(option: c_int, value: c_int) -> c_int;
        }
        mallopt(M_ARENA_MAX, 1);
    }
}

/// Returns freed memory to the system. The GNU C library would keep a large run's gigabytes.
#[cfg(feature = "gui")]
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

/// The free memory and the memory in use, in bytes.
pub struct Memory {
    /// The memory that is free within the limits of the process and of its container.
    pub free: u64,
    /// The memory that this process holds.
    #[cfg_attr(not(feature = "cli"), expect(dead_code))]
    pub held: u64,
}

impl Memory {
    /// Measures the memory, or returns `None` if the system does not report it.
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
            .chain(ADDRESS_SPACE.map(|most| most.saturating_sub(process.virtual_memory())))
            // On macOS, what is called available includes the pages of running programs.
            .chain([system.total_memory().saturating_sub(system.used_memory())])
            .fold(system.available_memory(), u64::min);
        (system.total_memory() > 0).then(|| Self {
            free,
            held: process.memory(),
        })
    }
}
