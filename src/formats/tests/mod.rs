//! The tests that span several files of `formats`.

mod import;
mod lessons;
mod properties;
mod real_files;
mod scenes;
