//! Jobs in a page's web workers, which share no memory with it.
//!
//! Shared memory would need HTTP headers that a course page or a file on a disk cannot give. The Lab stays in the
//! page, since each of its frames would have to be copied.
//!
//! A worker runs this same program. It is sent the scene as text, makes the request from that as the window does, and
//! runs the same job in slices, one for each message. A [`Whole`] job goes to one worker, and the runs of a [`Farmed`]
//! one are spread over all. Where there are no workers, as on a desktop, or where one fails, both just run their job.

mod farm;
pub mod post;
mod protocol;
#[cfg(any(test, target_family = "wasm"))]
mod server;
mod session;
mod whole;

pub use farm::Farmed;
#[cfg(any(test, target_family = "wasm"))]
pub use server::answer;
pub use whole::Whole;
