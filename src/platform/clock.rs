//! The clock, which differs in a browser.

pub use web_time::Instant;
