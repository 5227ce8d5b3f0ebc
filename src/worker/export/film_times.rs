//! The times of a film's frames, which must follow the wave: too few would show a slow motion that is not there.

use crate::analysis::Timeline;
use crate::analysis::playback::Sampling;
use crate::figures::Plot;
use crate::figures::frame::Frame;
use crate::formats::ExportRequest;
use crate::formats::scene::Scene;

/// The number of frames that a film aims for, unless the wave needs more.
const DEFAULT_FRAMES: u64 = 100;
/// A film of the wave whose end is not given stops after this many frames.
const MAX_DEFAULT_FRAMES: u64 = 250;
/// A film whose duration is not given gets up to this many frames to follow the wave.
const MAX_FOLLOWING_FRAMES: u64 = 1000;
/// Frames may lie this many times as far apart as [`Sampling`] asks for, and the eye can still follow the wave.
const SLACK: f64 = 2.0;
/// The maximum jitter of a time-lapse's frames, in sampling intervals. It amounts to a few oscillations.
const SCATTER: f64 = 32.0;

/// Returns the default start time of a film: the playhead's time, or 0 if the playhead is at the end.
pub fn default_start(scene: &Scene) -> f64 {
    let (timeline, time) = (scene.settings.timeline(), scene.view.time);
    if timeline.step_at(time) < timeline.last_step() {
        time
    } else {
        0.0
    }
}

/// Returns the default end time of a film that begins at the playhead. Drift plots alone run to the end. A wave gets
/// a span that the eye can follow: 4·min(L, 2π) or 32 steps, whichever is more, and twice that beside a drift plot.
/// With a `frame` of the run, the span is cut to what [`MAX_DEFAULT_FRAMES`] can follow.
pub fn default_end(request: &ExportRequest, frame: Option<&Frame>) -> f64 {
    let (settings, plots) = (&request.scene.settings, request.composer().plots());
    let (timeline, start) = (settings.timeline(), request.scene.view.time);
    let short = (4.0 * settings.length.min(std::f64::consts::TAU)).max(32.0 * settings.h);
    let has_a_drift =
        (plots.iter()).any(|plot| plot.depends_on_playhead() && !plot.is_near_the_playhead());
    let span = match (has_a_drift, shows_the_wave(&plots)) {
        (true, false) => f64::INFINITY,
        (true, true) => 2.0 * short,
        (false, _) => short,
    };
    let end = (start + span).min(timeline.end_time());
    if !shows_the_wave(&plots) {
        return end;
    }
    let Some(frame) = frame else {
        return end;
    };
    let sampling = Sampling::new(frame.frequency(timeline.step_at(end)), timeline.h);
    let ticks = sampling.stride.saturating_mul(MAX_DEFAULT_FRAMES);
    let first = timeline.time_of(timeline.step_at(start));
    end.min(first + timeline.time_of(ticks) / sampling.parts as f64)
}

/// Whether any plot shows the oscillating solution at one instant. The spectrum shows only the sizes of the modes.
fn shows_the_wave(plots: &[Plot]) -> bool {
    (plots.iter()).any(|&plot| plot.is_of_a_moment() && plot != Plot::Spectrum)
}

/// The frames of a film over time.
pub struct FrameTimes {
    /// Each frame's time, in ticks. Some repeat if the film has more frames than the run has steps.
    pub ticks: Vec<u64>,
    /// The number of ticks in a step.
    pub parts: u64,
    /// Whether the frames are too few to follow the wave.
    pub is_a_time_lapse: bool,
}

impl FrameTimes {
    /// Chooses frame times that follow the wave, or a time-lapse if there cannot be enough frames. `frame` is the run
    /// at the time `until`, at which the film ends. `count` is the number of frames, if it is given.
    pub fn new(request: &ExportRequest, until: f64, frame: &Frame, count: Option<usize>) -> Self {
        let (timeline, plots) = (frame.timeline, request.composer().plots());
        let last_step = timeline.step_at(until).min(frame.end);
        let first_step = timeline.step_at(request.scene.view.time).min(last_step);
        let mut frequency = 0.0;
        if plots.contains(&Plot::Phase) {
            // The phase plot has points only at whole steps, so it needs no frames between them.
            frequency = frame.plotted.reader.mode.omega.min(1.0 / timeline.h);
        }
        if shows_the_wave(&plots) {
            frequency = frequency.max(frame.frequency(last_step));
        }
        let (sampling, interval) = (
            Sampling::new(frequency, timeline.h),
            Sampling::interval(frequency),
        );
        let ends = |parts: u64| {
            let ticks = Timeline {
                h: timeline.h / parts as f64,
                ..timeline
            };
            let first = first_step * parts;
            [first, ticks.step_at(until).clamp(first, last_step * parts)]
        };
        let usual_stride = |length: u64| ((length + DEFAULT_FRAMES / 2) / DEFAULT_FRAMES).max(1);
        let gaps = |length: u64, stride: u64| match count {
            Some(count) => count as u64 - 1,
            None => length.div_ceil(stride),
        };

        let [first, last] = ends(sampling.parts);
        let length = last - first;
        let stride =
            (usual_stride(length).min(sampling.stride)).max(length.div_ceil(MAX_FOLLOWING_FRAMES));
        let following = gaps(length, stride);
        let duration = timeline.time_of(length) / sampling.parts as f64;
        if following == 0 || duration <= following as f64 * SLACK * interval {
            return Self {
                ticks: spread([first, last], following, 0.0),
                parts: sampling.parts,
                is_a_time_lapse: false,
            };
        }
        let length = last_step - first_step;
        let gaps = gaps(length, usual_stride(length));
        Self {
            ticks: spread(ends(1), gaps, SCATTER * interval / timeline.h),
            parts: 1,
            is_a_time_lapse: true,
        }
    }
}

/// Returns `gaps + 1` ticks from `first` to `last`. The inner ones are jittered over up to `scatter` ticks, since a
/// wave that is sampled at even intervals is aliased: it seems to move steadily, at the wrong speed.
pub fn spread([first, last]: [u64; 2], gaps: u64, scatter: f64) -> Vec<u64> {
    let length = (last - first) as f64;
    let scatter = scatter.min(length / gaps.max(1) as f64);
    let tick = |index: u64| {
        // The fractional part of index²·√2 is a repeatable jitter with no period for an oscillation to alias with.
        let chance = ((index * index) as f64 * std::f64::consts::SQRT_2).fract() - 0.5;
        let shift = if index == 0 || index == gaps {
            0.0
        } else {
            chance * scatter
        };
        first + (index as f64 / gaps.max(1) as f64 * length + shift).round() as u64
    };
    (0..=gaps).map(tick).collect()
}
