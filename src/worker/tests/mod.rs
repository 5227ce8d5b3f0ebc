//! The tests that span several files of `worker`.

mod remote;
mod sampling;
mod scan;
mod scheduler;
mod study;
mod threads;
