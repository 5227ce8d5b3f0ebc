//! The long work behind an export: computing what a scene's plots need, and making films.

mod film;
pub mod film_times;
mod results;
mod shared_layout;
mod writer;

#[cfg(feature = "gui")]
pub use film::DEFAULT_FRAME_RATE;
pub use film::Film;
pub use results::ResultCache;
#[cfg(feature = "gui")]
pub use writer::unnumbered;
pub use writer::{existing_frames, numbered};
