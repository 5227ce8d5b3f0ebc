//! The tests that span several files of `worker`.

mod scan;
mod scheduler;
mod study;
mod threads;
