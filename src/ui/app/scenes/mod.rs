//! The life of a scene: how it is opened, saved and linked to, kept for the next start, and undone.

pub mod autosave;
mod files;
mod links;
mod restore;
pub mod undo;
