//! Limits that apply to the window but not to the command line.

use crate::settings::{Conflict, Key, SettingError, Settings};

/// The maximum number of methods that the window has room for.
pub const MAX_METHODS: usize = 6;

/// Checks the window's limit on methods, and then calls [`Settings::check`].
pub fn check(settings: &Settings) -> Result<(), SettingError> {
    if settings.methods.len() > MAX_METHODS {
        return Err(Key::Method.refusal(Conflict::TooManyMethods { max: MAX_METHODS }));
    }
    settings.check()
}
