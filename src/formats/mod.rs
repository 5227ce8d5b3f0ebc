//! The file formats: tables, arrays, scenes, links, the frames of a run and preferences.

pub mod autosave;
pub mod draft;
pub mod embedded;
pub mod ending;
mod export_request;
pub mod frame_file;
pub mod import;
pub mod link;
pub mod preferences;
pub mod scene;
pub mod tables;
pub mod text;

pub use export_request::ExportRequest;
pub use frame_file::FrameFile;
pub use link::{LinkError, Site, TooLong};
pub use preferences::{Preferences, Theme};
pub use text::{InFile, NPY, OnProgress};

#[cfg(test)]
mod tests;
