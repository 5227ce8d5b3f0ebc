//! Tables, arrays and scenes, in and out.

pub mod home;
pub mod identity;
pub mod import;
pub mod output;
pub mod preferences;
pub mod scene;
pub mod source;
pub mod tables;
