//! The tests that span several files of `formats`.

mod claims;
mod import;
mod lecture;
mod lessons;
mod links;
mod properties;
mod real_files;
mod scenes;
