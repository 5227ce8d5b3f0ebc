//! The tests that span several files of `analysis`.

mod mode_coupling;
mod forecast;
mod pilot;
mod prediction;
mod stability;
mod scan;
mod study;
