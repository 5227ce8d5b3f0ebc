//! The file formats: tables, arrays, scenes, links, the frames of a run and preferences.

pub mod embedded;
pub mod export_request;
pub mod frames;
pub mod import;
pub mod kept;
pub mod link;
pub mod preferences;
pub mod scene;
pub mod tables;
pub mod text;

#[cfg(test)]
mod tests;
