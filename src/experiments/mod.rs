//! What a user asks for: settings, and the runs and studies that follow from them.

pub mod chart;
pub mod checkpoints;
pub mod comb;
pub mod findings;
pub mod history;
pub mod hypotheses;
pub mod memory;
pub mod number;
pub mod outlook;
pub mod prediction;
pub mod presets;
pub mod probe;
pub mod progress;
pub mod record;
pub mod reference;
pub mod scan;
pub mod section;
pub mod settings;
pub mod spacetime;
pub mod study;
pub mod track;
mod trial;
