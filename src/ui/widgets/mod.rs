//! Small widgets that several parts of the window share.

pub mod cell;
pub mod dialog;
pub mod label;
pub mod mathematics;
pub mod notices;
pub mod path_entry;
pub mod rows;
pub mod scroll;
pub mod swipe;
pub mod switch;
pub mod table;
