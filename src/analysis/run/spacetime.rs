//! u along a line over a stretch of time, for the space–time picture.
//!
//! Ten thousand time units in one picture would be noise, so a long run is cut into segments.

use std::ops::RangeInclusive;

use crate::analysis::{History, Timeline};
use crate::numerics::Slice;
use crate::{Complex, Grid, Simulation};

/// A segment lasts this many crossings of the domain, unless the whole run is only a few segments.
const CROSSINGS: f64 = 4.0;
const SEGMENTS_SHOWN_WHOLE: u64 = 8;
const MOST_ROWS: u64 = 400;
/// The most points across a picture. Finer grids are averaged.
pub const MOST_COLUMNS: usize = 512;

/// The steps of the segment that holds `step`, in a run that ends at the step `end`.
pub fn segment_around(timeline: Timeline, grid: Grid, step: u64, end: u64) -> RangeInclusive<u64> {
    let length = timeline.step_at(CROSSINGS * grid.length()).max(32);
    if end / SEGMENTS_SHOWN_WHOLE <= length {
        return 0..=end;
    }
    // The last segment is as long as the others, and overlaps the one before it.
    let first = (step / length * length).min(end - length);
    first..=first + length
}

/// One method's segment, filled in as its own simulation goes by.
pub struct Segment {
    pub steps: RangeInclusive<u64>,
    pub slice: Slice,
    /// The position on the line whose u is noted at every step, and those notes.
    pub point: Option<f64>,
    pub history: History,
    weights: Vec<Complex>,
    /// The steps from one row to the next.
    pub stride: u64,
    pub rows: Vec<Vec<f64>>,
    run: Simulation,
}

impl Segment {
    /// `run` must not be past the segment's first step.
    pub fn new(
        steps: RangeInclusive<u64>,
        slice: Slice,
        point: Option<f64>,
        run: Simulation,
    ) -> Self {
        let stride = (steps.end() - steps.start()).div_ceil(MOST_ROWS).max(1);
        let weights = point.map(|point| slice.weights_at(run.state().grid(), point));
        let mut segment = Self {
            steps,
            slice,
            point,
            history: History::default(),
            weights: weights.unwrap_or_default(),
            stride,
            rows: Vec::new(),
            run,
        };
        segment.note_the_point();
        segment
    }

    fn note_the_point(&mut self) {
        if self.point.is_some() && self.steps.contains(&self.run.steps()) {
            let terms = self.weights.iter().zip(&self.run.state().q);
            self.history.record(
                self.run.steps(),
                terms.map(|(weight, q)| (weight * q).re).sum(),
            );
        }
    }

    fn next_step(&self) -> u64 {
        self.steps.start() + self.rows.len() as u64 * self.stride
    }

    pub fn is_complete(&self) -> bool {
        self.next_step() > *self.steps.end() || self.run.stop().is_some()
    }

    /// Takes at most `budget` steps.
    pub fn fill(&mut self, budget: u64) {
        let limit = self.run.steps().saturating_add(budget);
        while !self.is_complete() {
            let next = self.next_step();
            while self.run.steps() < next.min(limit) && self.run.step().is_ok() {
                self.note_the_point();
            }
            if self.run.stop().is_some() || next > limit {
                return;
            }
            let state = self.run.state();
            self.rows
                .push(averaged(&self.slice.line_of(state.grid(), &state.u())));
        }
    }
}

/// A row cut down to [`MOST_COLUMNS`].
pub fn averaged(row: &[f64]) -> Vec<f64> {
    let columns = row.len().min(MOST_COLUMNS);
    let cells = (0..columns)
        .map(|column| &row[column * row.len() / columns..(column + 1) * row.len() / columns]);
    cells
        .map(|cell| cell.iter().sum::<f64>() / cell.len() as f64)
        .collect()
}
