//! The tests that span several files of `formats`.

mod import;
mod scenes;
mod properties;
mod lessons;
