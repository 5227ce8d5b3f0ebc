//! The long work behind an export: computing what a scene's plots need, and making films.

pub mod film;
pub mod results;
mod shared_layout;
mod writer;

#[cfg(not(target_family = "wasm"))]
pub use writer::number_of;
pub use writer::numbered;
#[cfg(feature = "gui")]
pub use writer::unnumbered;
