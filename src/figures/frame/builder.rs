//! Builds frames from the runs, and caches the parts that have not changed since the last frame.

use std::sync::Arc;

use super::{Cancels, Frame, FrameRequest, MethodFrame, Snapshot, Spectrum, curves};
use crate::analysis::playback::{Focus, Probe, Replay, Runs, Segment, Stretch};
use crate::figures::model::{Raster, Trace};
use crate::platform::threads::prelude::*;

pub struct FrameBuilder {
    initial_spectrum: Spectrum,
    /// In a run that turns round, the initial u.
    start: Option<Vec<f64>>,
    /// The cached snapshot of each method.
    snapshots: Vec<Option<Arc<Snapshot>>>,
    /// What the cached snapshots and the exact solution show.
    snapshot_key: Option<SnapshotKey>,
    exact: Option<[Trace; 2]>,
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
            exact: None,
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
        let (problem, timeline) = (&runs.request.problem, runs.request.timeline);
        let (grid, step_time) = (problem.grid(), timeline.time_of(runs.shown));
        let exact_at = |time| problem.exact_state(timeline.true_time(time));
        let (exact, lag) = (exact_at(step_time), (step_time - time) / timeline.h);
        self.snapshots =
            Snapshot::take_each(&mut runs.replays, runs.shown, lag, focus, exact.as_ref());
        let line = |values: Vec<f64>| curves::closed(grid, &focus.slice.line_of(grid, &values));
        self.exact = if lag > 0.0 { exact_at(time) } else { exact }
            .map(|state| [state.u(), state.v()].map(line));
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
        let (arrived, step_time) = (
            runs.shown == runs.goal(playhead),
            timeline.time_of(runs.shown),
        );
        let time = if arrived && playhead.playing {
            step_time.min(playhead.to)
        } else {
            step_time
        };
        self.update_snapshots(runs, time, focus);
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
            exact: self.exact.clone(),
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
