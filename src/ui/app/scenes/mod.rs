//! The life of a scene: how it is opened, saved and linked to, kept for the next start, and undone.

mod autosave;
mod files;
mod links;
mod restore;
mod saving;
mod undo;
pub mod visit;

pub use autosave::Autosave;
pub use undo::Undo;
