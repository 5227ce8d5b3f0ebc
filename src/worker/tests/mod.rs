//! The tests that span several files of `worker`.

mod scheduler;
mod threads;
