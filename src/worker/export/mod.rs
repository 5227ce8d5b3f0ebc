//! The long work behind an export: computing what a scene's plots need, and making films.

pub mod computer;
pub mod film;
mod reel;
mod steady;

pub use reel::numbered;
#[cfg(feature = "gui")]
pub use reel::unnumbered;
