//! What an export shows of a scene, and on what page. A scene holds it as its table `[figure]`.

use super::Page;
use crate::figures::Plot;
use crate::settings::FilmRange;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct ExportOptions {
    /// With none, the whole view.
    pub plot: Option<Plot>,
    /// If it is empty, the plot keeps its own.
    pub title: String,
    pub page: Page,
    /// The steps that the run and then each pinned run had been computed to. If it is empty, they go as far as the
    /// plots need.
    pub reached: Vec<u64>,
    pub film: FilmOptions,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct FilmOptions {
    /// The time of the last frame. That of the first is the playhead's.
    pub until: Option<f64>,
    /// The setting that changes from frame to frame, if time does not.
    pub over: Option<FilmRange>,
    /// In seconds.
    pub duration: Option<f64>,
    /// In frames a second.
    pub rate: Option<f64>,
}
