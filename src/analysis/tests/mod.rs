//! The tests that span several files of `analysis`.

mod forecast;
mod mode_coupling;
mod picture;
mod pilot;
mod prediction;
mod stability;
mod study;
