//! Small widgets that several parts of the window share.

pub mod buttons;
pub mod cell;
pub mod dialog;
pub mod label;
mod mathematics;
pub mod notices;
pub mod path_entry;
pub mod qr_code;
pub mod rows;
pub mod scroll;
pub mod slider;
pub mod swipe;
pub mod switch;
pub mod table;
pub mod text_box;
pub mod typeset;

pub use mathematics::TypesetFormula;
pub use notices::Notices;
pub use path_entry::{PathEntry, PathMessage, PathPurpose};
pub use switch::SwitchOption;
