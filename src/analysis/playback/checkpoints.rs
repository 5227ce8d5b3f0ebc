//! Saved states of a run, from which any step can be replayed, in bounded memory.

use std::collections::VecDeque;

use crate::Grid;
use crate::numerics::Checkpoint;

/// The approximate memory limit for one run's checkpoints.
const BUDGET_BYTES: usize = 48 << 20;
/// A checkpoint holds a state, and up to twice as much again for its method. Walls double that.
const BYTES_PER_POINT: usize = 48;
const MIN_SPACING: u64 = 32;

/// Checkpoints spread evenly over the run so far, and a few close together just behind the playhead: the trail.
pub struct Checkpoints {
    /// The evenly spaced checkpoints. The i-th is at step i × `spacing`, and the spacing doubles when they fill up.
    spread: Vec<Checkpoint>,
    spacing: u64,
    capacity: usize,
    /// The checkpoints just behind the playhead. They keep stepping backwards quick, however far apart the others are.
    trail: VecDeque<Checkpoint>,
}

impl Checkpoints {
    pub fn new(grid: Grid, method: &crate::Method, start: &Checkpoint) -> Self {
        let capacity = (BUDGET_BYTES
            / (BYTES_PER_POINT
                * (grid.points() << u8::from(grid.has_walls()))
                * method.checkpoint_bulk()))
        .clamp(2, 512);
        Self {
            spread: vec![start.clone()],
            spacing: MIN_SPACING,
            capacity,
            trail: VecDeque::new(),
        }
    }

    /// Saves `now` if an evenly spaced checkpoint is due. Call it once for each step of the look-ahead, in order.
    pub fn save_if_due(&mut self, now: &Checkpoint) {
        let is_due = |kept: &Self| now.steps() == kept.spread.len() as u64 * kept.spacing;
        if is_due(self) && self.spread.len() == self.capacity {
            self.spacing *= 2;
            self.spread
                .retain(|kept| kept.steps().is_multiple_of(self.spacing));
        }
        if is_due(self) {
            self.spread.push(now.clone());
        }
    }

    /// Saves `now` in the trail if a checkpoint is due there. Call it for the steps just behind the playhead, in any
    /// order.
    pub fn save_in_trail(&mut self, now: &Checkpoint) {
        let step = now.steps();
        if step.is_multiple_of(MIN_SPACING) && self.nearest(step).steps() != step {
            self.trail.push_front(now.clone());
            self.trail.truncate(self.trail_capacity());
        }
    }

    /// How many steps the trail covers.
    pub fn trail_steps(&self) -> u64 {
        self.trail_capacity() as u64 * MIN_SPACING
    }

    fn trail_capacity(&self) -> usize {
        (self.capacity / 8).clamp(1, 16)
    }

    /// Returns the latest checkpoint that is not past `step`.
    pub fn nearest(&self, step: u64) -> &Checkpoint {
        let spread = &self.spread[((step / self.spacing) as usize).min(self.spread.len() - 1)];
        let closer = self
            .trail
            .iter()
            .filter(|kept| (spread.steps()..=step).contains(&kept.steps()));
        closer.max_by_key(|kept| kept.steps()).unwrap_or(spread)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Equation, Method, Nonlinearity, Simulation, State};

    #[test]
    fn checkpoints_stay_few_and_evenly_spread() {
        let grid = Grid::new(1, 4, 1.0).unwrap();
        let equation = Equation::new(grid, 0.0, Nonlinearity::default()).unwrap();
        for capacity in [2, 7, 512] {
            let mut run = Simulation::new(&equation, Method::SLR, 0.1, State::zero(grid)).unwrap();
            let mut kept = Checkpoints {
                capacity,
                ..Checkpoints::new(grid, &crate::Method::SLR, run.checkpoint())
            };
            for _ in 0..100_000 {
                run.step().unwrap();
                kept.save_if_due(run.checkpoint());
                kept.save_in_trail(run.checkpoint());
                assert!(kept.spread.len() <= capacity);
                assert!(kept.trail.len() <= 16);
            }
            for step in (0..=100_000).step_by(997) {
                assert!(step - kept.nearest(step).steps() <= 200_000 / capacity as u64);
            }
            assert!(99_999 - kept.nearest(99_999).steps() < MIN_SPACING || capacity < 16);
        }
    }
}
