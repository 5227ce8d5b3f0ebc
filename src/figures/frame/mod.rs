//! A frame: all that the plots need to know about the runs at one moment.

mod builder;
pub mod curves;
mod snapshot;
mod spectrum;
mod truth;

pub use builder::FrameBuilder;
pub use snapshot::Snapshot;
pub use spectrum::{ROUNDING_DECADES, Spectrum};
pub use truth::{ErrorStatus, TrueWave, TruthKind};

use std::sync::Arc;

use super::model::{Interval, Mark, Note, Raster, Trace};
use super::notation;
use crate::analysis::playback::{
    Exponential, Focus, Followed, GrownMode, Invariant, Playhead, RUNAWAY, Record, Stopped,
    Stretch, trend,
};
use crate::analysis::resonance::{Hypotheses, Linearisation, Stability, forecaster};
use crate::analysis::{History, Timeline};
use crate::numerics::Slice;
use crate::settings::Settings;
use crate::{Grid, Method, RunRequest, SetupError};

/// What the window wants to see.
#[derive(Clone, Debug)]
pub struct FrameRequest {
    /// A count of the changes of the settings, by which frames of older settings are recognised.
    pub generation: u64,
    pub settings: Arc<Settings>,
    pub playhead: Playhead,
    pub focus: Focus,
}

/// All that the plots need to know about the runs at the playhead, as the worker publishes it. Cloning shares the data.
#[derive(Clone, Debug)]
#[expect(
    clippy::struct_excessive_bools,
    reason = "each is a property of its own"
)]
pub struct Frame {
    /// The generation of the request that this frame answers. `playhead` is from the same request.
    pub generation: u64,
    pub playhead: Playhead,
    /// The settings, for captions and labels only. The plots read `request`, `timeline` and `grid`.
    pub settings: Arc<Settings>,
    pub request: Arc<RunRequest>,
    pub timeline: Timeline,
    pub grid: Grid,
    pub focus: Focus,
    /// The step that the playhead is at or is approaching.
    pub step: u64,
    /// The time that the snapshots show.
    pub time: f64,
    /// Whether the playhead is where it was asked to be, rather than on its way.
    pub arrived: bool,
    /// The step that the histories reach.
    pub ahead: u64,
    /// The last step of the run; an earlier one if every method has stopped.
    pub end: u64,
    /// The step after which everything is hidden, while the run is being revealed.
    pub revealed_to: Option<u64>,
    /// Whether the amplitudes and the forecasts reach as far as the histories.
    pub is_analysed: bool,
    /// The index of the most important of the methods in which a mode grew.
    pub leader: Option<usize>,
    /// The mode of the growth plot: the user's choice, or else the leader's, or else the one that grew most.
    pub plotted: Followed,
    pub hypotheses: Hypotheses,
    pub initial_spectrum: Spectrum,
    /// In a run that turns round, the u along the line that it should come back to.
    pub start: Option<Trace>,
    /// The true solution, where it is known.
    pub truth: Option<TrueWave>,
    /// On a coarse grid, the typed or named u₀ that its points sample.
    pub data: Option<Trace>,
    /// How far the errors have been measured, once they have been asked for.
    pub errors: Option<ErrorStatus>,
    /// Why the errors cannot be measured, if they cannot.
    pub errors_refused: Option<SetupError>,
    /// Whether the errors and the reference are each complete or not wanted.
    pub has_errors: bool,
    /// The time range of the space–time picture.
    pub line_stretch: Stretch,
    /// The time range of the plot of one point.
    pub point_stretch: Stretch,
    /// Whether the space–time picture and the plot of one point are each complete or not wanted.
    pub has_segment: bool,
    pub cancels: Cancels,
    pub methods: Vec<MethodFrame>,
}

/// Which invariants have an initial value that is too small to divide by, because its terms cancel.
#[derive(Clone, Copy, Debug)]
pub struct Cancels {
    pub energy: bool,
    pub momentum: bool,
}

/// One method's part of a [`Frame`].
#[derive(Clone, Debug)]
pub struct MethodFrame {
    pub method: Method,
    /// The method at the playhead, or `None` if it stopped before then.
    pub snapshot: Option<Arc<Snapshot>>,
    pub spacetime: Option<Arc<Raster>>,
    /// The history of u at the focus' point, counted in the ticks of [`Frame::point_stretch`].
    pub point: Option<Arc<History>>,
    /// The history of the error, once that has been asked for.
    pub error: Option<Arc<History>>,
    /// How far from its start a run that turns round has ended.
    pub landing: Option<f64>,
    pub record: Record,
    /// The mode that carries the energy error, if one does.
    pub grown: Option<GrownMode>,
    /// The steps over which the `grown` mode grew exponentially.
    pub exponential: Option<Exponential>,
    /// The history of the amplitude of [`Frame::plotted`].
    pub amplitude: Option<Arc<History>>,
    /// What theory expects, if the focus has a linearisation.
    pub stability: Option<Stability>,
    pub stopped: Option<Stopped>,
}

impl Frame {
    /// Whether the histories have reached the end.
    pub fn is_complete(&self) -> bool {
        self.ahead == self.end
    }

    /// Whether theory is only a rough guide to these runs: the pilot says so, or a method's forecast is far off.
    pub fn is_theory_rough(&self) -> bool {
        let misses = |run: &MethodFrame| {
            let forecast = &run.stability.as_ref()?.forecast;
            let measured = run.record.drift(Invariant::Energy).largest_size()?;
            Some(
                !trend::is_only_rounding(forecast)
                    && forecaster::misses(forecast.largest_size()?, measured),
            )
        };
        self.focus
            .linearisation
            .is_some_and(Linearisation::is_rough)
            || (self.is_analysed && self.methods.iter().any(|run| misses(run) == Some(true)))
    }

    /// Returns the heading for theory's statements about these runs, which says whether they are rough.
    pub fn theory_label(&self) -> &'static str {
        if self.is_theory_rough() {
            "Rough theory"
        } else {
            "Theory"
        }
    }

    /// Returns the step that a new look-ahead must reach to know as much as this frame. If every method has stopped,
    /// that is the step that failed.
    pub fn reach(&self) -> u64 {
        self.ahead + u64::from(self.all_stopped())
    }

    /// Returns a copy of the frame without anything that happens after `time`.
    pub fn up_to(&self, time: f64) -> Self {
        let (mut frame, step) = (self.clone(), self.timeline.step_at(time));
        frame.revealed_to = Some(step);
        if let Some(errors) = &mut frame.errors {
            errors.loss.take_if(|loss| loss.step > step);
        }
        for run in &mut frame.methods {
            run.record = run.record.up_to(step);
            let forecast = (run.stability.as_mut()).map(|stability| &mut stability.forecast);
            let measured = run
                .point
                .iter_mut()
                .chain(&mut run.amplitude)
                .chain(&mut run.error);
            for history in measured.chain(forecast) {
                *history = Arc::new(history.up_to(step));
            }
            run.grown
                .take_if(|grown| step < grown.saturated_at.unwrap_or(self.end));
            if let Some(picture) = &mut run.spacetime {
                *picture = Arc::new(picture.up_to(time));
            }
            run.stopped.take_if(|stopped| stopped.step > step + 1);
            run.landing.take_if(|_| step < self.end);
        }
        frame
    }

    /// Returns a copy of the frame with this `method` alone, so that it can have its own axes. Returns `None` if the
    /// method is not in the frame.
    pub fn with_only(&self, method: &Method) -> Option<Self> {
        let run = self.methods.iter().find(|run| run.method == *method)?;
        Some(Self {
            methods: vec![run.clone()],
            ..self.clone()
        })
    }

    pub fn has_sound_method(&self) -> bool {
        self.methods.iter().any(MethodFrame::is_sound)
    }

    /// Whether no method is sound, and at the playhead one has stopped or has an energy error of 10 or more.
    pub fn has_blown_up(&self) -> bool {
        let is_near = |run: &MethodFrame| {
            let drift = run.snapshot.as_ref().and_then(|at| at.drifts.energy);
            drift.is_some_and(|drift| drift.abs() < 10.0)
        };
        !self.has_sound_method() && !self.methods.iter().all(is_near)
    }

    /// Returns the interval that an axis needs for the methods' `marks`. A method that is blowing up would flatten the
    /// others, so it extends the interval only a little.
    pub fn extent_of(&self, marks: &[Mark]) -> Interval {
        let is_sound = |mark: &&Mark| {
            (self.methods.iter())
                .any(|run| mark.owner.as_ref() == Some(&run.method) && run.is_sound())
        };
        let (all, sound) = (
            Mark::extent(marks),
            Mark::extent(marks.iter().filter(is_sound)),
        );
        if sound.is_empty() {
            all
        } else {
            all.within(sound.widened(sound.span()))
        }
    }

    /// Returns the interval of time that a `stretch` covers.
    pub fn times_of(&self, stretch: &Stretch) -> Interval {
        let [first, last] = [*stretch.ticks.start(), (*stretch.ticks.end()).max(1)]
            .map(|tick| stretch.time_of(tick, self.timeline));
        Interval::new(first, last)
    }

    /// Returns the highest angular frequency of any method's visible motion up to `step`.
    pub fn frequency(&self, step: u64) -> f64 {
        let frequency = |run: &MethodFrame| {
            run.record
                .pace
                .frequency(step, run.stopped.map(|at| at.step))
        };
        self.methods.iter().map(frequency).fold(0.0, f64::max)
    }

    /// Returns the coordinate of the grid point that is plotted against time, if there is one.
    pub fn followed_point(&self) -> Option<f64> {
        Some(Slice::snapped(self.grid, self.focus.point?))
    }

    pub fn all_stopped(&self) -> bool {
        self.methods.iter().all(|run| run.stopped.is_some())
    }

    /// Returns each method that has a state at the playhead, with its snapshot.
    pub fn snapshots(&self) -> impl Iterator<Item = (&Method, &Snapshot)> {
        self.methods
            .iter()
            .filter_map(|run| Some((&run.method, run.snapshot.as_deref()?)))
    }

    /// Returns notes that say which methods are missing at the playhead and why, and which are about to be: beside a
    /// larger spike, even a huge one looks like a calm wave.
    pub fn failure_notes(&self) -> Vec<Note> {
        // The energy may have overflowed to NaN.
        let has_blown_up = |at: &Snapshot| {
            at.wave.extent().reach() > RUNAWAY
                || at.drifts.energy.is_some_and(|drift| drift.abs() > RUNAWAY)
        };
        let note = |run: &MethodFrame| match &run.snapshot {
            None => run.stop_note(self.timeline),
            Some(at) => (!run.is_sound() && has_blown_up(at))
                .then(|| Note::on(&run.method, "has blown up".into())),
        };
        self.methods.iter().filter_map(note).collect()
    }
}

impl MethodFrame {
    /// Whether the method has not stopped and is not on its way to overflow.
    pub fn is_sound(&self) -> bool {
        self.stopped.is_none()
            && self
                .record
                .drift(Invariant::Energy)
                .largest_size()
                .is_none_or(|drift| drift < RUNAWAY)
    }

    /// Says why and when the method stopped, if it did, as in `diverged at t = 0.6`.
    pub fn stop_text(&self, timeline: Timeline) -> Option<String> {
        let Stopped { step, reason } = self.stopped?;
        Some(format!(
            "{reason} at t = {}",
            notation::time(timeline.true_time(timeline.time_of(step)), timeline.h)
        ))
    }

    pub fn stop_note(&self, timeline: Timeline) -> Option<Note> {
        Some(Note::on(&self.method, self.stop_text(timeline)?))
    }
}
