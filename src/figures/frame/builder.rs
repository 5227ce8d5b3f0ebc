//! Builds frames from the runs, and caches the parts that have not changed since the last frame.

use std::sync::Arc;

use super::truth::KnownSolution;
use super::{
    Cancels, ErrorStatus, Frame, FrameRequest, MethodFrame, Snapshot, Spectrum, TrueWave, curves,
};
use crate::analysis::playback::{Focus, Probe, Replay, Runs, Segment, Stretch};
use crate::figures::model::Raster;
use crate::platform::threads::prelude::*;

pub struct FrameBuilder {
    initial_spectrum: Spectrum,
    /// In a run that turns round, the initial u.
    start: Option<Vec<f64>>,
    /// The cached snapshot of each method.
    snapshots: Vec<Option<Arc<Snapshot>>>,
    /// What the cached snapshots show.
    snapshot_key: Option<SnapshotKey>,
    known: KnownSolution,
    /// The cached true solution at the time of the snapshots.
    truth: Option<TrueWave>,
    /// The cached space–time picture of each method.
    images: Vec<Option<Arc<Raster>>>,
    /// What each cached picture shows.
    image_keys: Vec<ImageKey>,
}

/// The cache key of the snapshots.
#[derive(Clone, Copy, PartialEq)]
struct SnapshotKey {
    step: u64,
    time: f64,
    focus: Focus,
}

/// The cache key of a space–time picture.
#[derive(PartialEq)]
struct ImageKey {
    stretch: Stretch,
    probe: Probe,
    rows: usize,
}

impl FrameBuilder {
    pub fn new(runs: &Runs) -> Self {
        Self {
            initial_spectrum: Spectrum::new(&runs.initial),
            start: runs.request.timeline.turn.map(|_| runs.initial.u()),
            snapshots: Vec::new(),
            snapshot_key: None,
            known: KnownSolution::new(&runs.request.problem),
            truth: None,
            images: Vec::new(),
            image_keys: Vec::new(),
        }
    }

    fn update_snapshots(&mut self, runs: &mut Runs, time: f64, focus: Focus) {
        let key = SnapshotKey {
            step: runs.shown,
            time,
            focus,
        };
        if self.snapshot_key.replace(key) == Some(key) {
            return;
        }
        let timeline = runs.request.timeline;
        let step_time = timeline.time_of(runs.shown);
        let exact = self
            .known
            .exact
            .as_ref()
            .and_then(|exact| exact.at(timeline.true_time(step_time)));
        let lag = (step_time - time) / timeline.h;
        self.snapshots =
            Snapshot::take_each(&mut runs.replays, runs.shown, lag, focus, exact.as_ref());
        self.truth = None;
    }

    fn update_images(&mut self, runs: &Runs) {
        let key = |segment: &Segment| ImageKey {
            stretch: segment.stretch.clone(),
            probe: segment.probe,
            rows: segment.rows.len(),
        };
        let [lines, _] = &runs.segments;
        let wanted: Vec<_> = lines.iter().map(key).collect();
        if std::mem::replace(&mut self.image_keys, wanted) != self.image_keys {
            let (timeline, grid) = (runs.request.timeline, runs.initial.grid());
            let image = |segment| curves::segment_image(segment, timeline, grid).map(Arc::new);
            self.images = lines.par_iter().map(image).collect();
        }
    }

    /// Builds the frame that answers a `request` from the current state of the `runs`.
    pub fn frame(&mut self, runs: &mut Runs, request: &FrameRequest) -> Frame {
        let (playhead, focus, timeline) = (request.playhead, request.focus, runs.request.timeline);
        let (arrived, time) = (runs.shown == runs.goal(playhead), runs.shown_time(playhead));
        self.update_snapshots(runs, time, focus);
        self.truth = self
            .truth
            .take()
            .or_else(|| self.known.wave(runs, playhead, focus));
        self.update_images(runs);
        let [lines, points] = &runs.segments;
        let stretch = |segments: &[Segment], probe: Probe| {
            (segments.first()).map_or_else(|| runs.stretch(probe), |at| at.stretch.clone())
        };
        let method = |(index, replay): (usize, &Replay)| MethodFrame {
            method: runs.request.methods[index].clone(),
            snapshot: self.snapshots[index].clone(),
            spacetime: self.images.get(index).cloned().flatten(),
            point: points
                .get(index)
                .map(|segment| Arc::new(segment.history.clone())),
            error: runs
                .errors
                .as_ref()
                .map(|errors| Arc::clone(&errors.histories[index])),
            landing: replay.reversal_error(&runs.initial),
            record: replay.record().clone(),
            grown: runs.modes.grown[index],
            exponential: runs
                .modes
                .for_the_grown_mode(index)
                .and_then(|replay| replay.exponential),
            amplitude: (runs.modes.for_the_plotted_mode(index))
                .map(|replay| Arc::clone(&replay.amplitude)),
            stability: runs
                .forecaster
                .as_ref()
                .map(|forecaster| forecaster.stabilities[index].clone()),
            stopped: replay.stopped(),
        };
        let (monitor, grid) = (runs.replays[0].monitor(), runs.initial.grid());
        Frame {
            generation: request.generation,
            playhead,
            settings: Arc::clone(&request.settings),
            request: Arc::clone(&runs.request),
            timeline,
            grid,
            focus,
            step: runs.shown,
            time,
            arrived,
            ahead: runs.ahead.min(runs.end()),
            end: runs.end(),
            revealed_to: None,
            line_stretch: stretch(lines, Probe::Line(focus.slice)),
            point_stretch: stretch(points, Probe::Point(focus.slice, 0.0)),
            has_segment: runs.has_segments(focus),
            is_analysed: runs.is_analysed(),
            leader: runs.modes.leader,
            plotted: runs
                .modes
                .plotted
                .expect("the runs are analysed before each frame"),
            hypotheses: runs.hypotheses,
            initial_spectrum: self.initial_spectrum.clone(),
            truth: self.truth.clone(),
            data: self.known.data.clone(),
            errors: ErrorStatus::from_runs(runs),
            errors_refused: runs.errors_refused.clone(),
            has_errors: runs.has_errors(playhead, focus),
            start: (self.start.as_ref())
                .map(|u| curves::closed(grid, &focus.slice.line_of(grid, u))),
            cancels: Cancels {
                energy: monitor.energy_cancels(),
                momentum: monitor.momentum_cancels(),
            },
            methods: runs.replays.iter().enumerate().map(method).collect(),
        }
    }
}
