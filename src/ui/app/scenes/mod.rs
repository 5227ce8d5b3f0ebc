//! Opening, saving and linking to scenes, with autosave and undo.

mod autosave;
mod files;
mod links;
mod restore;
mod saving;
mod undo;
pub mod visit;

pub use autosave::Autosave;
pub use undo::Undo;
