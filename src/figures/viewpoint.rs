//! What the window shows of a scene: the tab, the plots and their options. It never changes a run.

use strum::VariantArray;

use super::model::{Figure, Scale};
use super::plots::Needs;
use super::{Arrangement, PLOTS, Plot, PlotSource, Tile, Zoom};
use crate::analysis::playback::{Focus, Invariant};
use crate::numerics::Slice;
use crate::settings::{Key, Settings};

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
    Error,
    Spacetime,
    Actions,
    Growth,
    Why,
    Point,
}

/// The settings that a presentation can offer. The parameters of formulas are always there.
pub const SLIDERS: [Key; 6] = [
    Key::F,
    Key::Theta,
    Key::H,
    Key::N,
    Key::Amplitude,
    Key::Shift,
];

#[derive(Clone, Debug, PartialEq)]
#[expect(clippy::struct_excessive_bools, reason = "each is a switch of its own")]
pub struct Viewpoint {
    pub tab: Tab,
    pub subject: Subject,
    /// Each tab's arrangement, or `None` for the default one.
    pub arrangements: [Option<Arrangement>; 3],
    pub side_by_side: bool,
    /// Whether each method's drift has its own axis when the methods are side by side.
    pub has_own_scales: bool,
    pub in_per_cent: bool,
    /// The sliders of a presentation, or `None` for the default ones.
    pub sliders: Option<Vec<Key>>,
    pub drift: Invariant,
    pub drift_scale: Scale,
    pub slice: Slice,
    /// The id of the method that differences are taken from; the first, if this one is not running.
    pub baseline: String,
    /// The first seed of the sweep, while the settings are those of a clicked run with a later seed.
    pub sweep_seed: Option<u64>,
    /// The main plot of the Resonances tab, which is of a scan or of a sweep.
    pub scan_plot: Plot,
    /// The time at which the playhead starts.
    pub time: f64,
    /// The speed of playback, in time units per second.
    pub speed: f64,
    /// Whether playback starts paused.
    pub is_paused: bool,
    /// Whether what lies beyond the playhead is hidden.
    pub reveals: bool,
    /// Whether the plots stay empty until they are played.
    pub is_covered: bool,
    /// Whether the forecast is drawn over the energy error.
    pub shows_forecast: bool,
    /// Whether a tab shows its further plots, its options, its numbers, and what theory says of them.
    pub shows_details: bool,
    /// Whether the predicted tongues are drawn over an atlas.
    pub shows_tongues: bool,
    /// Whether the wave is drawn over the true solution, even with no plot of the error beside it.
    pub shows_reference: bool,
    /// Whether the Accuracy tab plots the total error against N, in place of the error against h.
    pub is_against_n: bool,
    /// Whether the error of the grid is drawn across the error against h.
    pub shows_floor: bool,
    pub maximised: Option<Plot>,
    /// The position on the line at which u is plotted against time.
    pub point: f64,
    /// The mode that is plotted against time, or `None` for the one that grew.
    pub mode: Option<u32>,
    /// The zooms that the plots start with.
    pub zooms: Vec<Zoom>,
    /// The id of the typed scheme that is open in the editor.
    pub edited_scheme: Option<String>,
    /// The id of the scheme that the `faulty_text` is an edit of.
    pub faulty_scheme: Option<String>,
    /// The last edit, while it has a fault and so is not its scheme's text. It is kept when the editor closes.
    pub faulty_text: Option<String>,
}

impl Default for Viewpoint {
    fn default() -> Self {
        Self {
            tab: Tab::Lab,
            subject: Subject::Wave,
            arrangements: [None, None, None],
            side_by_side: false,
            has_own_scales: false,
            in_per_cent: false,
            sliders: None,
            drift: Invariant::Energy,
            drift_scale: Scale::Linear,
            slice: Slice::default(),
            baseline: "slr".into(),
            sweep_seed: None,
            scan_plot: Plot::Scan,
            time: 0.0,
            speed: 1.0,
            is_paused: false,
            reveals: false,
            is_covered: false,
            shows_forecast: true,
            shows_details: true,
            shows_tongues: false,
            shows_reference: false,
            is_against_n: false,
            shows_floor: false,
            maximised: None,
            point: 0.0,
            mode: None,
            zooms: Vec::new(),
            edited_scheme: None,
            faulty_scheme: None,
            faulty_text: None,
        }
    }
}

impl Viewpoint {
    /// Returns the view of a fresh start, which shows only measurements. The defaults are those of saved scenes.
    #[cfg(feature = "gui")]
    pub fn fresh() -> Self {
        Self {
            in_per_cent: true,
            shows_forecast: false,
            shows_details: false,
            ..Self::default()
        }
    }

    /// Switches to the Resonances tab, with the plot of the sweep in these `settings`.
    pub fn showing_the_sweep(self, settings: &Settings) -> Self {
        Self {
            tab: Tab::Resonances,
            scan_plot: Plot::for_axis_count(settings.vary.len()),
            ..self
        }
    }

    /// Returns the plot of a sweep, if one is shown. If any settings vary, their number decides which plot it is.
    pub fn sweep_plot(&self, settings: &Settings) -> Option<Plot> {
        let plot = if settings.vary.is_empty() {
            self.scan_plot
        } else {
            Plot::for_axis_count(settings.vary.len())
        };
        self.shows_a_sweep().then_some(plot)
    }

    fn shows_a_sweep(&self) -> bool {
        self.tab == Tab::Resonances && self.scan_plot.source() == PlotSource::Sweep
    }

    #[cfg(feature = "gui")]
    pub fn shows_the_scan(&self) -> bool {
        self.tab == Tab::Resonances && !self.shows_a_sweep()
    }

    /// Whether any plot of the Lab's run is in sight.
    #[cfg(feature = "gui")]
    pub fn shows_the_run(&self) -> bool {
        self.tab == Tab::Lab || self.shows_the_scan()
    }

    /// Whether the current tab has a plot of this experiment.
    #[cfg(feature = "gui")]
    pub fn shows_a_plot_of(&self, source: PlotSource, settings: &Settings) -> bool {
        self.arrangement(settings)
            .plots()
            .any(|plot| plot.source() == source)
    }

    /// Whether h matters to what is shown. The study against h has step sizes of its own.
    #[cfg(feature = "gui")]
    pub fn depends_on_h(&self, settings: &Settings) -> bool {
        self.tab != Tab::Accuracy || self.shows_a_plot_of(PlotSource::Grids, settings)
    }

    /// Applies to a `figure` the options that all plots share: details, forecasts and per cent.
    pub fn finished(&self, figure: Figure) -> Figure {
        figure
            .with_details(self.shows_details)
            .with_forecast(self.shows_forecast)
            .with_per_cent(self.in_per_cent)
    }

    pub fn zoom_of(&self, plot: Plot, column: Option<usize>) -> Option<&Zoom> {
        (self.zooms.iter()).find(|zoom| (zoom.plot, zoom.column) == (plot, column))
    }

    /// Returns the scale of drifts in the current tab. Outside the Lab it is logarithmic, to match the scan.
    pub fn scale_in_the_tab(&self) -> Scale {
        if self.tab == Tab::Lab {
            self.drift_scale
        } else {
            Scale::Log
        }
    }

    /// Sets the drift's scale and `side_by_side` to the values that are in effect in the current tab.
    pub fn follow_the_tab(&mut self) {
        self.drift_scale = self.scale_in_the_tab();
        self.side_by_side &= self.tab == Tab::Lab;
    }

    /// Makes a `plot` visible, changing the tab or its arrangement if necessary.
    pub fn show(&mut self, plot: Plot, settings: &Settings) {
        self.maximised.take_if(|maximised| *maximised != plot);
        if self.arrangement(settings).shows(plot) {
            return;
        }
        match plot.source() {
            PlotSource::Run => self.tab = Tab::Lab,
            PlotSource::Study | PlotSource::Grids => {
                (self.tab, self.is_against_n) = (Tab::Accuracy, plot == Plot::Grids);
            }
            PlotSource::Scan | PlotSource::Sweep => {
                (self.tab, self.scan_plot) = (Tab::Resonances, plot);
            }
        }
        if !self.arrangement(settings).shows(plot) {
            self.arrange(self.tab, Some(Arrangement::single(plot)));
        }
    }

    /// Whether the Lab has a column for each method.
    pub fn has_columns(&self, settings: &Settings) -> bool {
        self.tab == Tab::Lab && self.side_by_side && settings.methods.len() > 1
    }

    /// Returns the arrangement of the current tab, ignoring any maximised plot.
    pub fn arrangement(&self, settings: &Settings) -> Arrangement {
        if let Some(plot) = self.sweep_plot(settings) {
            return Arrangement::single(plot);
        }
        self.arrangements[self.tab as usize]
            .clone()
            .unwrap_or_else(|| match self.tab {
                Tab::Lab => self.usual_in_the_lab(settings),
                Tab::Resonances if !self.shows_details => Arrangement::single(self.scan_plot),
                Tab::Accuracy if self.is_against_n => Arrangement::single(Plot::Grids),
                Tab::Accuracy if !self.shows_details => Arrangement::single(Plot::Convergence),
                Tab::Resonances => {
                    let drift = self.drift_of_the_scan();
                    Arrangement::from_rows(&[
                        &[(self.scan_plot, 4.65)],
                        &[(Plot::Spectrum, 1.0), (Plot::Growth, 1.0), (drift, 1.0)],
                    ])
                }
                Tab::Accuracy => {
                    Arrangement::from_rows(&[&[(Plot::Convergence, 1.0), (Plot::Cost, 1.0)]])
                }
            })
    }

    /// Adds the wave and its growing mode under a scan that stands alone by default, to show what a click has run.
    #[cfg(feature = "gui")]
    pub fn show_the_run_under_the_scan(&mut self) {
        if self.shows_the_scan() && !self.shows_details {
            let plots = self.scan_over_its_run();
            self.arrangements[Tab::Resonances as usize].get_or_insert(plots);
        }
    }

    fn scan_over_its_run(&self) -> Arrangement {
        let run = [(Plot::Wave, 1.0), (Plot::Growth, 1.0)];
        Arrangement::from_rows(&[&[(self.scan_plot, 2.6)], &run])
    }

    /// Returns the plot of the drift that the scan's main plot measures.
    fn drift_of_the_scan(&self) -> Plot {
        if self.scan_plot == Plot::ScanActions {
            Plot::ActionDrift
        } else {
            Plot::Energy
        }
    }

    /// Returns the Lab's default arrangement for the subject, the dimension and the number of methods.
    fn usual_in_the_lab(&self, settings: &Settings) -> Arrangement {
        use Plot::{
            Actions, Amplification, Cut, Difference, Growth, Moduli, Multipliers, Phase, Point,
            Spacetime, Spectrum, Velocity, Wave,
        };
        let (methods, drift) = (settings.methods.len(), Plot::drift(self.drift));
        let (has_columns, is_calm) = (self.has_columns(settings), !self.shows_details);
        let upper: &[(Plot, f64)] = match self.subject {
            Subject::Wave if is_calm && has_columns => &[(Wave, 2.0)],
            Subject::Wave if is_calm && settings.dim == 1 => &[(Wave, 1.25), (Spectrum, 0.75)],
            Subject::Wave if settings.dim == 1 => &[(Wave, 1.0), (Spectrum, 1.0)],
            Subject::Wave => &[(Wave, 1.3), (Cut, 0.7)],
            Subject::Velocity => &[(Cut, 1.0), (Velocity, 1.0)],
            Subject::Difference => &[(Cut, 1.0), (Difference, 1.0)],
            Subject::Error => &[(Cut, 1.0), (drift, 1.0)],
            Subject::Spacetime => &[(Spacetime, 2.0)],
            Subject::Actions => &[(Actions, 2.0)],
            Subject::Growth => &[(Growth, 1.0), (Spectrum, 1.0)],
            Subject::Why => &[(Phase, 1.0), (Multipliers, 1.0)],
            Subject::Point => &[(Cut, 0.85), (Point, 1.15)],
        };
        match self.subject {
            Subject::Error if has_columns => {
                Arrangement::from_rows(&[&[(drift, 1.72)], &[(Plot::Error, 3.0)]])
            }
            Subject::Error => Arrangement::from_rows(&[upper, &[(Plot::Error, 3.0)]]),
            Subject::Why if has_columns && methods > 2 => {
                Arrangement::from_rows(&[&[(Phase, 1.3)], &[(Moduli, 1.0)]])
            }
            Subject::Why if is_calm && has_columns => {
                Arrangement::from_rows(&[&upper[..1], &upper[1..]])
            }
            Subject::Why if is_calm => Arrangement::from_rows(&[upper]),
            Subject::Why if has_columns => Arrangement::from_rows(&[upper, &[(Moduli, 1.8)]]),
            // The drift gets most of a column. A narrow one has room for only the plot that the subject is about.
            _ if has_columns && methods > 2 => {
                let plots = || upper.iter().map(|&(plot, _)| plot);
                let maximised = plots().find(|&plot| Some(plot) == self.maximised);
                let main = maximised
                    .or(plots().find(|&plot| plot != Cut))
                    .unwrap_or(Cut);
                Arrangement::from_rows(&[&[(main, 2.0)], &[(drift, 3.0)]])
            }
            _ if has_columns => Arrangement::from_rows(&[upper, &[(drift, 3.0)]]),
            Subject::Wave if is_calm && settings.dim > 1 && methods > 2 => {
                Arrangement::from_rows(&[&[(Wave, 3.0)], &[(Spectrum, 0.9), (drift, 2.1)]])
            }
            Subject::Wave if is_calm && settings.dim > 1 => {
                Arrangement::from_rows(&[&[(Wave, 2.2), (Spectrum, 1.0)], &[(drift, 2.8)]])
            }
            Subject::Wave if settings.dim > 1 && methods > 2 => Arrangement::from_rows(&[
                &[(Wave, 4.5)],
                &[(drift, 1.4), (Cut, 0.8), (Spectrum, 0.8)],
            ]),
            Subject::Wave if settings.dim > 1 => Arrangement::from_rows(&[
                &[(Wave, 3.3), (Cut, 1.2)],
                &[(drift, 1.9), (Spectrum, 1.0)],
            ]),
            Subject::Why => Arrangement::from_rows(&[
                &[(Phase, 1.6), (Multipliers, 1.6), (Amplification, 1.2)],
                &[(Moduli, 1.5), (drift, 1.5)],
            ]),
            Subject::Spacetime | Subject::Actions if is_calm => {
                Arrangement::from_rows(&[upper, &[(drift, 1.3)]])
            }
            _ if is_calm => Arrangement::from_rows(&[upper, &[(drift, 3.0)]]),
            _ => Arrangement::from_rows(&[upper, &[(drift, 2.0)]]),
        }
    }

    /// Updates the custom arrangements to match the switches (subject, drift, scan plot and details) that have changed
    /// since the view was `old`.
    pub fn follow_the_switches(&mut self, old: &Self) {
        let drift = self.drift_of_the_scan();
        let [lab, resonances, accuracy] = &mut self.arrangements;
        accuracy.take_if(|_| self.is_against_n != old.is_against_n);
        lab.take_if(|_| self.subject != old.subject);
        let adds_details = self.shows_details && !old.shows_details;
        resonances.take_if(|plots| adds_details && *plots == old.scan_over_its_run());
        if let Some(plots) = lab {
            plots.switch_to(Plot::drift(self.drift), Plot::is_a_drift);
        }
        if let Some(plots) = resonances
            && self.scan_plot.source() == PlotSource::Scan
        {
            plots.switch_to(self.scan_plot, |plot| plot.source() == PlotSource::Scan);
            if drift != old.drift_of_the_scan() {
                plots.switch_to(drift, Plot::is_a_drift);
            }
        }
    }

    /// Gives a `tab` these `plots`, or its default ones for `None`, and sets the drift and the scan plot to match them.
    pub fn arrange(&mut self, tab: Tab, plots: Option<Arrangement>) {
        let listed = || plots.iter().flat_map(Arrangement::plots);
        if tab == Tab::Lab {
            self.drift = listed().find_map(Plot::invariant).unwrap_or(self.drift);
        }
        if self.scan_plot.source() == PlotSource::Scan {
            self.scan_plot = listed()
                .find(|plot| plot.source() == PlotSource::Scan)
                .unwrap_or(self.scan_plot);
        }
        self.arrangements[tab as usize] = plots;
    }

    /// Returns what the runs must measure for these `plots`.
    pub fn focus(&self, methods: &[crate::Method], plots: &[Plot]) -> Focus {
        let is_needed = |needs| plots.iter().any(|plot| plot.entry().needs == needs);
        let has_curves = plots
            .iter()
            .any(|plot| matches!(plot, Plot::Wave | Plot::Cut | Plot::Velocity));
        Focus {
            slice: self.slice,
            baseline: self.baseline_among(methods),
            spacetime: is_needed(Needs::Spacetime),
            point: is_needed(Needs::Point).then_some(self.point),
            growth: is_needed(Needs::Amplitude),
            error: is_needed(Needs::Error),
            reference: has_curves && (self.shows_reference || is_needed(Needs::Error)),
            mode: self.mode,
            linearisation: None,
        }
    }

    /// Returns the index of the baseline among the `methods`, or 0 if it is not one of them.
    pub fn baseline_among(&self, methods: &[crate::Method]) -> usize {
        methods
            .iter()
            .position(|method| method.id() == self.baseline)
            .unwrap_or(0)
    }
}

impl Subject {
    /// Returns the next subject, wrapping round after the last.
    pub fn next(self) -> Self {
        Self::VARIANTS[(self as usize + 1) % Self::VARIANTS.len()]
    }
}

impl Tab {
    /// Returns all the tiles that the tab can show. A sweep is not among them, since it fills the tab alone.
    pub fn tiles(self) -> Vec<Tile> {
        let fits = |plot: &&Plot| match plot.source() {
            PlotSource::Run => self != Self::Accuracy,
            PlotSource::Scan => self == Self::Resonances,
            PlotSource::Study | PlotSource::Grids => self == Self::Accuracy,
            PlotSource::Sweep => false,
        };
        PLOTS
            .iter()
            .filter(fits)
            .map(|&plot| Tile::Plot(plot))
            .chain([Tile::Scheme])
            .collect()
    }
}
