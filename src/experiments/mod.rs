//! What a user asks for: settings, and the runs that follow from them.

pub mod checkpoints;
pub mod history;
pub mod memory;
pub mod number;
pub mod settings;
pub mod track;
