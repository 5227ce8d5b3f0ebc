//! The file formats: tables, arrays, scenes, links, the frames of a run and preferences.

#[cfg(feature = "gui")]
mod autosave;
#[cfg(feature = "gui")]
pub mod draft;
pub mod embedded;
pub mod ending;
mod export_request;
pub mod frame_file;
pub mod import;
#[cfg(not(target_family = "wasm"))]
pub mod latex;
pub mod link;
pub mod preferences;
pub mod scene;
#[cfg(not(target_family = "wasm"))]
pub mod tables;
pub mod text;

pub use export_request::ExportRequest;
pub use frame_file::FrameFile;
#[cfg(feature = "gui")]
pub use link::TooLong;
pub use link::{LinkError, Site};
pub use preferences::Preferences;
#[cfg(feature = "gui")]
pub use preferences::Theme;
pub use text::{InFile, NPY, OnProgress};

#[cfg(test)]
mod tests;
