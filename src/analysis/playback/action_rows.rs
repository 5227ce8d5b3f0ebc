//! The actions of some shells of modes over a run, as running means.
//!
//! Single samples of an action that swings would show a slow motion that is not there. So a row is a mean over the
//! steps around it, with weights that fall linearly to 0 at the rows before and after.

use std::sync::Arc;

use crate::{Monitor, State};

const MAX_SHELLS: usize = 64;
const MAX_BLOCKS: usize = 256;

/// Each shell's actions over the steps from one row to the next.
type ActionBlock = Arc<[ShellMean]>;

/// One shell's action over the steps of a block.
#[derive(Clone, Copy, Debug, PartialEq)]
struct ShellMean {
    mean: f64,
    /// The part of the mean that the later row gets. The earlier row gets the rest.
    later_part: f64,
}

/// The running means of the shells' actions, in a bounded number of rows that are equally spaced in time.
#[derive(Clone, Debug, PartialEq)]
pub struct ActionRows {
    /// Each shell's |j|. On a fine grid, the higher ones are a selection.
    pub shells: Vec<usize>,
    /// The steps from one row to the next. It doubles when the blocks fill up.
    pub stride: u64,
    initial: Vec<f64>,
    blocks: Vec<ActionBlock>,
}

/// Each mode's running sums for the unfinished block: its mean action, and the later row's part of that mean.
pub struct ActionSums {
    means: Vec<f64>,
    later_parts: Vec<f64>,
}

impl ActionSums {
    pub fn new(initial: &State) -> Self {
        Self {
            means: vec![0.0; initial.q.len()],
            later_parts: vec![0.0; initial.q.len()],
        }
    }
}

impl ActionRows {
    pub fn new(monitor: &Monitor, initial: &State) -> Self {
        let (shells, actions) = (
            shells_up_to(initial.grid().highest_shell()),
            monitor.shell_actions(initial),
        );
        Self {
            initial: shells.iter().map(|&shell| actions[shell]).collect(),
            shells,
            stride: 1,
            blocks: Vec::new(),
        }
    }

    /// Records the `state` at `step`. Call it once for each step from 1 on, in order.
    pub fn offer(
        this: &mut Arc<Self>,
        sums: &mut ActionSums,
        monitor: &Monitor,
        step: u64,
        state: &State,
    ) {
        let (place, stride) = ((step - 1) % this.stride + 1, this.stride as f64);
        let ActionSums { means, later_parts } = sums;
        monitor.add_actions(
            state,
            [1.0 / stride, place as f64 / (stride * stride)],
            means,
            later_parts,
        );
        if place < this.stride {
            return;
        }
        let [means, later_parts] = [means, later_parts]
            .map(|sums| state.grid().shell_sums(sums.iter_mut().map(std::mem::take)));
        let Self {
            shells,
            stride,
            blocks,
            ..
        } = Arc::make_mut(this);
        blocks.push(
            shells
                .iter()
                .map(|&shell| ShellMean {
                    mean: means[shell],
                    later_part: later_parts[shell],
                })
                .collect(),
        );
        if blocks.len() == MAX_BLOCKS {
            *blocks = blocks.as_chunks().0.iter().map(merge_blocks).collect();
            *stride *= 2;
        }
    }

    /// Returns each shell's action at step 0, and its running mean at each multiple of the stride.
    pub fn rows(&self) -> Vec<Vec<f64>> {
        let row = |index: usize| -> Option<Vec<f64>> {
            let before = self.blocks[index].iter().map(|shell| shell.later_part);
            if self.stride == 1 {
                return Some(before.collect());
            }
            let after = self.blocks.get(index + 1)?.iter();
            Some(
                before
                    .zip(after)
                    .map(|(before, after)| before + (after.mean - after.later_part))
                    .collect(),
            )
        };
        let later = (0..self.blocks.len()).map_while(row);
        [self.initial.clone()].into_iter().chain(later).collect()
    }

    /// Returns a copy without the blocks that reach past `step`.
    pub fn up_to(&self, step: u64) -> Self {
        let mut earlier = self.clone();
        earlier.blocks.truncate((step / self.stride) as usize);
        earlier
    }
}

/// Merges two adjacent blocks into one of twice the stride.
fn merge_blocks([first, second]: &[ActionBlock; 2]) -> ActionBlock {
    let join = |(a, b): (&ShellMean, &ShellMean)| ShellMean {
        mean: a.mean.midpoint(b.mean),
        later_part: (a.later_part + b.mean + b.later_part) / 4.0,
    };
    first.iter().zip(second.iter()).map(join).collect()
}

/// Chooses the shells to record: all if they are few, or else the lowest ones and a geometric progression of the rest.
fn shells_up_to(highest: usize) -> Vec<usize> {
    let mut shells = vec![0];
    for remaining in (1..=MAX_SHELLS.min(highest)).rev() {
        let last = shells[shells.len() - 1];
        let ratio = (highest as f64 / last.max(1) as f64).powf(1.0 / remaining as f64);
        shells
            .push(((last as f64 * ratio + 1e-6) as usize).clamp(last + 1, highest + 1 - remaining));
    }
    shells
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{final_frame, settings_from_flags, simulation};

    #[test]
    fn a_row_is_the_weighted_mean_of_its_steps_and_shows_no_false_swing() {
        let settings =
            settings_from_flags("--f cubic --u0 cos(x) --n 16 --method slr --t-end 3000");
        let actions = Arc::clone(&final_frame(&settings).methods[0].record.actions);
        let (rows, stride) = (actions.rows(), actions.stride as usize);
        let mut run = simulation(&settings, &settings.methods[0]);
        let monitor = Monitor::new(&settings.equation().unwrap(), run.state()).unwrap();
        let step = |_| {
            run.step().unwrap();
            monitor.shell_actions(run.state())[1]
        };
        let each: Vec<f64> = (0..30_000).map(step).collect();
        assert_eq!(rows.len(), 234);
        assert_eq!(stride, 128);
        for (index, row) in rows.iter().enumerate().skip(1) {
            let weighted = |(place, action): (usize, &f64)| {
                action * (stride - (place + 1).abs_diff(stride)) as f64
            };
            let own = each[(index - 1) * stride..][..2 * stride]
                .iter()
                .enumerate();
            let mean = own.map(weighted).sum::<f64>() / (stride * stride) as f64;
            assert!((row[1] / mean - 1.0).abs() < 1e-12);
            // The action itself swings by a third.
            assert!((row[1] / rows[1][1] - 1.0).abs() < 0.01, "row {index}");
        }
    }

    #[test]
    fn a_coarse_grid_shows_every_shell_and_a_fine_one_its_lowest_and_its_highest() {
        assert_eq!(shells_up_to(2), [0, 1, 2]);
        assert_eq!(shells_up_to(64), (0..=64).collect::<Vec<_>>());
        let shells = shells_up_to(8192);
        assert_eq!(shells.len(), 65);
        assert_eq!(shells[..9], [0, 1, 2, 3, 4, 5, 6, 7, 8]);
        assert_eq!(shells[64], 8192);
        assert!(shells.is_sorted_by(|a, b| a < b));
    }
}
