//! u over a stretch of time around the playhead: along a line for the space–time picture, or at one point.
//!
//! Ten thousand time units in one picture would be noise, and too few rows would show a slow motion that is not there.
//! So a long run, or a fast wave, is cut into segments.

use std::ops::RangeInclusive;

use super::Sampling;
use crate::analysis::{History, Timeline};
use crate::numerics::{Slice, free_flow};
use crate::{Complex, Equation, Grid, Simulation, State};

/// A segment lasts at most this many crossings of the domain, unless the whole run is only a few segments.
const CROSSINGS: f64 = 4.0;
/// A run of at most this many segments is shown whole.
const SEGMENTS_SHOWN_WHOLE: u64 = 8;
const MAX_ROWS: u64 = 400;
/// The maximum number of samples that a [`History`] stores without merging them.
const MAX_POINT_SAMPLES: u64 = 4095;
/// The most points across a picture. Finer grids are averaged.
pub const MAX_COLUMNS: usize = 512;

/// What a segment records.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Probe {
    /// u along a line through the domain.
    Line(Slice),
    /// u at one position on a line.
    Point(Slice, f64),
}

/// The times of a segment, in the ticks of a [`Sampling`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Stretch {
    pub ticks: RangeInclusive<u64>,
    /// The number of ticks in a step.
    pub parts: u64,
}

impl Stretch {
    /// Returns the part of the `longest` segment that holds `step`, and that the `probe` can resolve at this
    /// `sampling`.
    pub fn within(
        longest: &RangeInclusive<u64>,
        step: u64,
        probe: Probe,
        sampling: Sampling,
    ) -> Self {
        let Sampling { parts, stride } = sampling;
        let [first, now, last] = [*longest.start(), step, *longest.end()].map(|step| step * parts);
        let length = stride.saturating_mul(match probe {
            Probe::Line(_) if (last - first) / MAX_ROWS < stride => MAX_ROWS,
            // Once the picture must be cut, fewer swings are easier to tell apart.
            Probe::Line(_) => MAX_ROWS / 2,
            Probe::Point(..) => MAX_POINT_SAMPLES,
        });
        Self {
            ticks: piece_around(first..=last, length, now),
            parts,
        }
    }

    pub fn time_of(&self, tick: u64, timeline: Timeline) -> f64 {
        timeline.time_of(tick) / self.parts as f64
    }

    /// Returns the first step at or past the end of the stretch.
    pub fn last_step(&self) -> u64 {
        self.ticks.end().div_ceil(self.parts)
    }
}

/// Returns the steps of the segment that holds `step` if the wave is slow, in a run that ends at the step `end`.
pub fn longest_segment(timeline: Timeline, grid: Grid, step: u64, end: u64) -> RangeInclusive<u64> {
    let length = timeline.step_at(CROSSINGS * grid.length()).max(32);
    if end / SEGMENTS_SHOWN_WHOLE <= length {
        0..=end
    } else {
        piece_around(0..=end, length, step)
    }
}

/// Cuts the `whole` into pieces of this `length`, and returns the one that holds `now`. The last piece is as long as
/// the others, and overlaps the one before it.
fn piece_around(whole: RangeInclusive<u64>, length: u64, now: u64) -> RangeInclusive<u64> {
    let (start, end) = whole.into_inner();
    let length = length.min(end - start);
    let first = (now - (now - start) % length.max(1)).min(end - length);
    first..=first + length
}

/// Returns the state `lag` steps (from 0 to 1) before the one at `step`, interpolated from the states at both `ends` of
/// that step.
pub fn interpolated(
    equation: &Equation,
    timeline: Timeline,
    ends: [&State; 2],
    step: u64,
    lag: f64,
) -> State {
    let is_going_back = timeline.turning_step().is_some_and(|turn| step > turn);
    let h = if is_going_back {
        -timeline.h
    } else {
        timeline.h
    };
    free_flow::blend(equation, ends, h, 1.0 - lag)
}

/// The samples of one probe over a stretch of one method's run. A simulation of its own fills them in.
pub struct Segment {
    pub stretch: Stretch,
    pub probe: Probe,
    /// The ticks from one sample to the next.
    pub stride: u64,
    /// The samples of a line, one row for each time.
    pub rows: Vec<Vec<f64>>,
    /// The minimum and maximum of u in the rows, before they were averaged.
    pub extremes: [f64; 2],
    /// The samples of a point, by their ticks.
    pub history: History,
    /// The weights that give u at a point from the Fourier coefficients.
    weights: Vec<Complex>,
    next_tick: u64,
    equation: Equation,
    timeline: Timeline,
    run: Simulation,
    /// The state one step before the run's, if samples lie between steps.
    before: Option<State>,
}

impl Segment {
    /// Makes an empty segment, to be filled in by `run`, which must not be past the first tick.
    pub fn new(
        stretch: Stretch,
        probe: Probe,
        equation: Equation,
        timeline: Timeline,
        run: Simulation,
    ) -> Self {
        let (first, last) = stretch.ticks.clone().into_inner();
        let (stride, weights) = match probe {
            Probe::Line(_) => ((last - first).div_ceil(MAX_ROWS).max(1), Vec::new()),
            Probe::Point(slice, point) => (1, slice.weights_at(equation.grid(), point)),
        };
        Self {
            before: (stretch.parts > 1).then(|| run.state().clone()),
            stretch,
            probe,
            stride,
            rows: Vec::new(),
            extremes: [f64::INFINITY, f64::NEG_INFINITY],
            history: History::default(),
            weights,
            next_tick: first,
            equation,
            timeline,
            run,
        }
    }

    pub fn is_complete(&self) -> bool {
        self.next_tick > *self.stretch.ticks.end() || self.run.stop().is_some()
    }

    /// Records further samples, in at most `budget` steps. An interpolation counts as one step.
    pub fn fill(&mut self, mut budget: u64) {
        let parts = self.stretch.parts;
        while !self.is_complete() {
            let step = self.next_tick.div_ceil(parts);
            let lag = (step * parts - self.next_tick) as f64 / parts as f64;
            if self.run.steps() == step && lag == 0.0 {
                self.sample(None);
                continue;
            }
            let Some(left) = budget.checked_sub(1) else {
                return;
            };
            budget = left;
            if self.run.steps() < step {
                if let Some(before) = &mut self.before {
                    before.copy_from(self.run.state());
                }
                // A run that fails keeps the reason, and is complete.
                _ = self.run.step();
            } else {
                let between = self.before.as_ref().map(|before| {
                    interpolated(
                        &self.equation,
                        self.timeline,
                        [before, self.run.state()],
                        step,
                        lag,
                    )
                });
                self.sample(between.as_ref());
            }
        }
    }

    /// Records the next tick, from the state `between` two steps or else from the run's.
    fn sample(&mut self, between: Option<&State>) {
        let state = between.unwrap_or(self.run.state());
        if let Probe::Line(slice) = self.probe {
            let line = slice.line_of(state.grid(), &state.u());
            for &u in line.iter().filter(|u| u.is_finite()) {
                self.extremes = [self.extremes[0].min(u), self.extremes[1].max(u)];
            }
            self.rows.push(averaged(state.grid(), line));
        } else {
            let terms = self.weights.iter().zip(&state.q);
            let u = terms.map(|(weight, q)| (weight * q).re).sum();
            self.history.record(self.next_tick, u);
        }
        self.next_tick += self.stride;
    }
}

/// Downsamples a row of the `grid` to at most [`MAX_COLUMNS`] values. The weights fall linearly from the middle of a cell to
/// that of the next, since plain means would alias a wave that is too fine for the cells.
pub fn averaged(grid: Grid, row: Vec<f64>) -> Vec<f64> {
    let n = row.len();
    if n <= MAX_COLUMNS {
        return row;
    }
    let width = n as f64 / MAX_COLUMNS as f64;
    let cell = |column: usize| {
        // Indices are counted from one period earlier, which keeps them positive.
        let middle = n as f64 + (column as f64 + 0.5) * width - 0.5;
        let (mut sum, mut weights) = (0.0, 0.0);
        for index in (middle - width).ceil() as usize..=(middle + width) as usize {
            let weight = width - (index as f64 - middle).abs();
            let beyond_an_end = || {
                if grid.has_walls() {
                    grid.boundary().reflection() * row[n - 1 - index % n]
                } else {
                    row[index % n]
                }
            };
            sum += weight
                * row
                    .get(index.wrapping_sub(n))
                    .copied()
                    .unwrap_or_else(beyond_an_end);
            weights += weight;
        }
        sum / weights
    };
    (0..MAX_COLUMNS).map(cell).collect()
}
