//! What the user can ask for.

use crate::experiments::settings::Key;
use crate::figures::axis::Scale;

#[derive(Clone, Debug, PartialEq)]
pub enum Action {
    /// Change a setting. Sliders and menus go through text too, so one check serves all.
    Set(Key, String),
    /// Give up a refused entry.
    DismissRefusal,
    ResetSettings,
    Transport(Transport),
    Arrange(Arrangement),
    DriftScale(Scale),
    Theme(egui::ThemePreference),
    /// Scale the whole window by this factor.
    Zoom(f32),
    ShowHelp(bool),
    Quit,
}

/// Moves of the playhead.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Transport {
    PlayOrPause,
    Restart,
    /// Pause, and go this many steps.
    Step(i64),
    ToEnd,
    GoTo(f64),
    /// In time units a second. Infinity is as fast as the solver can step.
    Speed(f64),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arrangement {
    Overlaid,
    SideBySide,
}
