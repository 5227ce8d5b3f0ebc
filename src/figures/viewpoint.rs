//! What the window shows of a scene: the tab, the plots and their options. It never changes a run.

use strum::VariantArray;

use crate::analysis::run::focus::Focus;
use crate::analysis::run::record::Invariant;
use crate::figures::model::axis::Scale;
use crate::figures::plots::entry::Needs;
use crate::figures::{Plot, Source};
use crate::numerics::slice::Slice;
use crate::settings::Settings;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, strum::IntoStaticStr, strum::VariantArray)]
#[strum(serialize_all = "lowercase")]
pub enum Tab {
    Lab,
    Resonances,
    Accuracy,
}

/// What the Lab shows above the drift.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::IntoStaticStr, strum::VariantArray)]
#[strum(serialize_all = "lowercase")]
pub enum Subject {
    Wave,
    Velocity,
    Difference,
    Spacetime,
    Actions,
    Growth,
    Point,
}

#[derive(Clone, Debug, PartialEq)]
#[expect(clippy::struct_excessive_bools, reason = "each is a switch of its own")]
pub struct Viewpoint {
    pub tab: Tab,
    pub subject: Subject,
    pub side_by_side: bool,
    pub drift: Invariant,
    pub drift_scale: Scale,
    pub slice: Slice,
    /// The id of the method that differences are taken from; the first, if this one is not running.
    pub baseline: String,
    /// The main plot of the Resonances tab, which is of a scan or of a sweep.
    pub scan_plot: Plot,
    /// Where the playhead starts, and its time units a second.
    pub time: f64,
    pub speed: f64,
    /// Whether it starts paused.
    pub is_paused: bool,
    /// Whether what lies beyond the playhead is hidden.
    pub reveals: bool,
    /// Whether the forecast is drawn over the energy error.
    pub shows_forecast: bool,
    /// Whether the predicted tongues are drawn over an atlas.
    pub shows_tongues: bool,
    pub maximised: Option<Plot>,
    /// The position on the line and the mode that are plotted against time. With no mode, it is the one that grew.
    pub point: f64,
    pub mode: Option<u32>,
}

impl Default for Viewpoint {
    fn default() -> Self {
        Self {
            tab: Tab::Lab,
            subject: Subject::Wave,
            side_by_side: false,
            drift: Invariant::Energy,
            drift_scale: Scale::Linear,
            slice: Slice::default(),
            baseline: "slr".into(),
            scan_plot: Plot::Scan,
            time: 0.0,
            speed: 1.0,
            is_paused: false,
            reveals: false,
            shows_forecast: true,
            shows_tongues: false,
            maximised: None,
            point: 0.0,
            mode: None,
        }
    }
}

impl Viewpoint {
    /// The Resonances tab, with the plot of the sweep in these `settings`.
    pub fn of_the_sweep(self, settings: &Settings) -> Self {
        Self {
            tab: Tab::Resonances,
            scan_plot: Plot::of_axes(settings.vary.len()),
            ..self
        }
    }

    /// The plot of a sweep, if one is in sight. Once settings vary, their number decides which it is.
    pub fn sweep_plot(&self, settings: &Settings) -> Option<Plot> {
        let plot = if settings.vary.is_empty() {
            self.scan_plot
        } else {
            Plot::of_axes(settings.vary.len())
        };
        self.shows_a_sweep().then_some(plot)
    }

    fn shows_a_sweep(&self) -> bool {
        self.tab == Tab::Resonances && self.scan_plot.source() == Source::Sweep
    }

    pub fn shows_the_scan(&self) -> bool {
        self.tab == Tab::Resonances && !self.shows_a_sweep()
    }

    /// Whether any plot of the Lab's run is in sight.
    pub fn shows_the_run(&self) -> bool {
        self.tab == Tab::Lab || self.shows_the_scan()
    }

    /// What the runs must yield for these `plots`.
    pub fn focus(&self, methods: &[crate::Method], plots: &[Plot]) -> Focus {
        let is_needed = |needs| plots.iter().any(|plot| plot.entry().needs == needs);
        let has_point = is_needed(Needs::Point);
        Focus {
            slice: self.slice,
            baseline: self.baseline_among(methods),
            spacetime: has_point || is_needed(Needs::Spacetime),
            point: has_point.then_some(self.point),
            growth: is_needed(Needs::Amplitude),
            mode: self.mode,
            linearisation: None,
        }
    }

    fn baseline_among(&self, methods: &[crate::Method]) -> usize {
        methods
            .iter()
            .position(|method| method.id() == self.baseline)
            .unwrap_or(0)
    }
}

impl Subject {
    /// After the last comes the first.
    pub fn next(self) -> Self {
        Self::VARIANTS[(self as usize + 1) % Self::VARIANTS.len()]
    }
}
