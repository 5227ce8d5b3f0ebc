//! What the user can ask for.

use std::path::PathBuf;

use super::lab_view::{Arrangement, Subject};
use crate::Method;
use crate::experiments::presets::Preset;
use crate::experiments::record::Invariant;
use crate::experiments::section::Section;
use crate::experiments::settings::Key;
use crate::figures::Plot;
use crate::figures::axis::Scale;

#[derive(Clone)]
pub enum Action {
    /// Change a setting. Sliders and menus go through text too, so one check serves all.
    Set(Key, String),
    /// Change the dimension, and N with it.
    SetDimension(usize),
    /// Move h among the resonances.
    Jump(Jump),
    /// Run a step of the scan, at which a mode is expected to grow at this rate, and show it grown.
    Inspect {
        h: f64,
        rate: f64,
    },
    /// Of the study or the scan in sight.
    StopOrResume,
    /// Give up a refused entry.
    DismissRefusal,
    Load(&'static Preset),
    ResetSettings,
    Transport(Transport),
    Open(Tab),
    Look(Look),
    /// Choose the upper plot of the Resonances tab.
    ScanPlot(Plot),
    Theme(egui::ThemePreference),
    /// Scale the whole window by this factor.
    Zoom(f32),
    Show(Option<Dialog>),
    Export(Plot, PathBuf),
    Quit,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Jump {
    Previous,
    Safe,
    Next,
}

/// Moves of the playhead.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Transport {
    PlayOrPause,
    Pause,
    Restart,
    /// Pause, and go this many steps.
    Step(i64),
    ToEnd,
    GoTo(f64),
    /// Undo the last `GoTo`, which was the first half of a double click.
    GoBack,
    /// In time units a second. Infinity is as fast as the solver can step.
    Speed(f64),
}

/// Changes of what the Lab shows of its runs.
#[derive(Clone, Debug)]
pub enum Look {
    At(Subject),
    Arranged(Arrangement),
    Drift(Invariant),
    DriftScale(Scale),
    Section(Section),
    Baseline(Method),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tab {
    Lab,
    Resonances,
    Accuracy,
}

#[derive(Clone, Debug)]
pub enum Dialog {
    Help,
    /// The list of methods, with this one's card.
    Methods(Method),
    Export,
    /// The list of resonances of this many waves; 1 means the tongues.
    Predictions(usize),
}
