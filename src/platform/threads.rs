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
    /// Lets a test stand in for a system that has no threads.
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

/// What our locks guard is whole at every moment, so one that a panic has poisoned does no harm.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// MinGW's mathematical functions use the x87 unit, which it sets to a longer precision on the main thread alone. This
/// restores Windows's usual one, so that a result does not depend on the thread that computes it.
#[cfg(all(windows, target_env = "gnu", target_arch = "x86_64"))]
#[expect(unsafe_code, reason = "the standard library has no such call")]
pub fn round_as_other_threads_do() {
    const USUAL_CONTROL_WORD: u16 = 0x027f;
    // SAFETY: it reads two bytes, and sets the word that Windows gives every new thread.
    unsafe {
        std::arch::asm!("fldcw [{}]", in(reg) &USUAL_CONTROL_WORD, options(nostack, readonly));
    }
}

/// Starts the program's pool, with a thread for each core unless a `count` is given.
#[cfg(feature = "cli")]
#[cfg(not(target_family = "wasm"))]
pub fn start_pool(count: Option<usize>) -> io::Result<()> {
    let pool = ThreadPoolBuilder::new().num_threads(count.unwrap_or(0));
    match pool.build_global() {
        // With no cause in the system, the error only says that the pool is running already.
        Err(error) if error.source().is_some() => Err(io::Error::other(error)),
        _ => Ok(()),
    }
}

/// Does the `work` in a new pool of the same size, which nothing else can keep busy.
#[cfg(feature = "gui")]
pub fn in_own_pool(work: &(dyn Fn() + Sync)) -> io::Result<()> {
    let pool = ThreadPoolBuilder::new()
        .num_threads(count())
        .thread_name(|index| format!("worker {index}"));
    pool.build()
        .map(|pool| pool.install(work))
        .map_err(io::Error::other)
}

/// Does the `work` on a thread of no pool, so that it is not shared with others.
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

/// In a browser, does the `work` between two frames. A desktop has no such time, and drops it.
#[cfg(feature = "gui")]
pub fn between_frames(work: impl FnOnce() + 'static) {
    #[cfg(target_family = "wasm")]
    crate::platform::page::put_off(work);
    #[cfg(not(target_family = "wasm"))]
    drop(work);
}

/// What a panic that was caught had to say.
#[cfg(feature = "gui")]
pub fn panic_message(panic: &(dyn Any + Send)) -> &str {
    let owned = panic.downcast_ref::<String>().map(String::as_str);
    owned
        .or_else(|| panic.downcast_ref::<&str>().copied())
        .unwrap_or("unknown cause")
}
