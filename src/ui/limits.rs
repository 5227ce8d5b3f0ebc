//! What the window refuses although the commands take it.

use crate::settings::{Key, SettingError, Settings};

/// The window has room for only so many methods.
pub const MAX_METHODS: usize = 6;

/// [`Settings::check`], and the window's own limit.
pub fn check(settings: &Settings) -> Result<(), SettingError> {
    if settings.methods.len() > MAX_METHODS {
        return Err(Key::Method.refusal(format!(
            "the window runs at most {MAX_METHODS} methods at once; the commands run any number"
        )));
    }
    settings.check()
}
