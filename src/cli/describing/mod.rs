//! These commands describe the methods, and what else can be chosen.

pub mod list;
pub mod properties;
pub mod scheme;
