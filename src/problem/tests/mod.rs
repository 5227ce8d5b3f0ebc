//! The tests that span several files of `problem`.

mod named_waves;
mod sampling;
