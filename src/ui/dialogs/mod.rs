//! The dialogs that belong to no one tab.

pub mod export;
pub mod help;
mod open_and_save;
pub mod preview;
mod share;
pub mod theorem;

pub use open_and_save::{FileOutcome, OpenAndSave};
pub use share::Share;
