//! What an export shows of a scene, and on what page. A scene holds it as its table `[figure]`.

use super::Page;
use crate::figures::Plot;
use crate::settings::FilmRange;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct ExportOptions {
    /// The one plot to export, or `None` for the whole view.
    pub plot: Option<Plot>,
    /// The user's title. If it is empty, the plot keeps its default title.
    pub title: String,
    pub page: Page,
    /// The number of seeds that a drift is drawn for, if it is not just the scene's own.
    pub seeds: Option<u64>,
    /// The step up to which the run, and then each pinned run, had been computed. If the list is empty, the runs go as
    /// far as the plots need.
    pub reached: Vec<u64>,
    pub film: FilmOptions,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct FilmOptions {
    /// The time of the last frame. The first frame is at the playhead.
    pub until: Option<f64>,
    /// The setting that changes from frame to frame, if time does not.
    pub over: Option<FilmRange>,
    /// The length of the film, in seconds.
    pub duration: Option<f64>,
    /// Frames per second.
    pub rate: Option<f64>,
}
