//! The dialogs that belong to no one tab.

pub mod export;
pub mod help;
pub mod open_and_save;
pub mod preview;
pub mod share;
pub mod theorem;
