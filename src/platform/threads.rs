//! Threads, and the pool that parallel loops run on. With no threads, those loops run in sequence.

#[cfg(feature = "gui")]
use std::any::Any;
#[cfg(feature = "cli")]
#[cfg(not(target_family = "wasm"))]
use std::error::Error;
#[cfg(feature = "cli")]
use std::io;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;

#[cfg(feature = "cli")]
use rayon::ThreadPoolBuilder;
pub use rayon::{
    current_num_threads as count, current_thread_index as index, join, prelude, scope,
};

use crate::platform::IN_A_BROWSER;

#[cfg(test)]
thread_local! {
    /// A switch with which a test makes `spawn` fail, as on a system that has no threads.
    pub static REFUSED: std::cell::Cell<bool> = const { std::cell::Cell::new(false) };
}

#[cfg(feature = "gui")]
pub fn spawn(name: &str, work: impl FnOnce() + Send + 'static) -> io::Result<()> {
    #[cfg(test)]
    if REFUSED.get() {
        return Err(io::ErrorKind::Unsupported.into());
    }
    thread::Builder::new()
        .name(name.into())
        .spawn(work)
        .map(drop)
}

/// Locks a `mutex` and ignores poisoning. The data behind our locks are consistent at every moment, even after a panic.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Resets the x87 precision to the default of Windows, so that a result does not depend on the thread that computes it.
/// MinGW's mathematical functions use the x87 unit, and it raises the precision on the main thread alone.
#[cfg(feature = "cli")]
#[cfg(all(windows, target_env = "gnu", target_arch = "x86_64"))]
#[expect(unsafe_code, reason = "the standard library has no such call")]
pub fn round_as_other_threads_do() {
    const USUAL_CONTROL_WORD: u16 = 0x027f;
    // SAFETY: it reads two bytes, and sets the word that Windows gives every new thread.
    unsafe {
        std::arch::asm!("fldcw [{}]", in(reg) &USUAL_CONTROL_WORD, options(nostack, readonly));
    }
}

/// Starts the global thread pool, with a thread for each core unless a `count` is given.
#[cfg(feature = "cli")]
#[cfg(not(target_family = "wasm"))]
pub fn start_pool(count: Option<usize>) -> io::Result<()> {
    let pool = ThreadPoolBuilder::new().num_threads(count.unwrap_or(0));
    match pool.build_global() {
        // An error with no source only says that the pool is already running.
        Err(error) if error.source().is_some() => Err(io::Error::other(error)),
        _ => Ok(()),
    }
}

/// Runs the `work` in a new thread pool of the current size, which nothing else can keep busy.
#[cfg(feature = "gui")]
pub fn in_own_pool(work: &(dyn Fn() + Sync)) -> io::Result<()> {
    let pool = ThreadPoolBuilder::new()
        .num_threads(count())
        .thread_name(|index| format!("worker {index}"));
    pool.build()
        .map(|pool| pool.install(work))
        .map_err(io::Error::other)
}

/// Runs the `work` on a new thread outside the thread pool, so that it is not split among the pool's threads. If no
/// thread can be started, runs it on this one.
pub fn outside_the_pool(work: &mut (dyn FnMut() + Send)) {
    if IN_A_BROWSER
        || thread::scope(|scope| {
            thread::Builder::new()
                .spawn_scoped(scope, &mut *work)
                .is_err()
        })
    {
        work();
    }
}

/// In a browser, schedules the `work` between two frames. On a desktop, drops it without running it.
#[cfg(feature = "gui")]
pub fn between_frames(work: impl FnOnce() + 'static) {
    #[cfg(target_family = "wasm")]
    crate::platform::page::put_off(work);
    #[cfg(not(target_family = "wasm"))]
    drop(work);
}

/// Returns the message of a caught panic.
#[cfg(feature = "gui")]
pub fn panic_message(panic: &(dyn Any + Send)) -> &str {
    let owned = panic.downcast_ref::<String>().map(String::as_str);
    owned
        .or_else(|| panic.downcast_ref::<&str>().copied())
        .unwrap_or("unknown cause")
}
