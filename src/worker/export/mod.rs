//! The long work behind an export: computing what a scene's plots need, and making films.

mod film;
pub mod film_times;
mod results;
mod shared_layout;
mod writer;

pub use film::Film;
#[cfg(feature = "gui")]
pub use film::USUAL_RATE;
pub use results::ResultCache;
#[cfg(feature = "gui")]
pub use writer::unnumbered;
pub use writer::{existing_frames, numbered};
