//! The dialogs that belong to no one tab.

pub mod export;
pub mod help;
pub mod import;
mod open_and_save;
mod share;
pub mod theorem;

pub use open_and_save::{FileOutcome, OpenAndSave};
pub use share::{LinkContent, Share};
