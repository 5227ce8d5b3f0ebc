//! What a user asks for: settings, and the runs and studies that follow from them.

pub mod checkpoints;
pub mod findings;
pub mod history;
pub mod memory;
pub mod number;
pub mod presets;
pub mod record;
pub mod reference;
pub mod section;
pub mod settings;
pub mod spacetime;
pub mod study;
pub mod track;
