//! Chooses the modes whose amplitude is replayed: each that grew, and the one that is plotted.

use super::mode_reader::ModeReader;
use super::mode_replay::ModeReplay;
use super::{Focus, Followed, GrownMode, Replay};
use crate::Method;
use crate::platform::threads::prelude::*;

/// The modes that are followed in the Lab's runs, and the replays that record their amplitudes.
#[derive(Default)]
pub struct ModeReplays {
    /// For each method, the mode that carries its energy error, if one does.
    pub grown: Vec<Option<GrownMode>>,
    /// The index of the method whose grown mode matters most: geometric methods first, then the earliest to saturate.
    pub leader: Option<usize>,
    /// The mode that the growth plot shows.
    pub plotted: Option<Followed>,
    running: Vec<RunningReplay>,
}

/// The replay of one mode in one method's run.
struct RunningReplay {
    /// The method's index.
    method: usize,
    followed: Followed,
    replay: ModeReplay,
}

impl RunningReplay {
    fn follows(&self, method: usize, followed: Followed) -> bool {
        self.method == method && self.followed == followed
    }

    /// Returns the step that the replay should reach when the look-ahead is at the step `ahead`.
    fn goal(&self, ahead: u64) -> u64 {
        self.followed
            .last_step
            .map_or(ahead, |last| last.min(ahead))
    }
}

fn followed(grown: GrownMode) -> Followed {
    Followed {
        reader: grown.reader,
        last_step: grown.last_step(),
    }
}

impl ModeReplays {
    /// Chooses the modes by what the `replays` have measured so far. A replay that is still wanted goes on.
    pub fn choose(&mut self, replays: &[Replay], methods: &[Method], focus: Focus) {
        self.grown = replays
            .iter()
            .map(|replay| replay.modes().blamed())
            .collect();
        // A resonance comes before the slow growth that some methods have at every step size.
        let rank = |index: usize| {
            Some((
                !methods[index].is_geometric(),
                self.grown[index]?.saturated_at.unwrap_or(u64::MAX),
                index,
            ))
        };
        self.leader = (0..replays.len())
            .filter_map(rank)
            .min()
            .map(|(.., index)| index);

        let leading = self
            .leader
            .and_then(|index| self.grown[index])
            .map(followed);
        let to_the_end = |reader: ModeReader| Followed {
            reader,
            last_step: None,
        };
        let chosen = focus
            .mode
            .map(|number| replays[0].modes().reader_for_mode(number));
        let most_grown = || {
            let each = replays.iter().map(|replay| replay.modes().most_grown());
            each.max_by(|a, b| a.1.total_cmp(&b.1))
                .map(|(reader, _)| reader)
        };
        self.plotted = leading
            .filter(|leading| chosen.is_none_or(|chosen| chosen == leading.reader))
            .or_else(|| chosen.or_else(most_grown).map(to_the_end));

        let mut old = std::mem::take(&mut self.running);
        for (index, replay) in replays.iter().enumerate() {
            let own = self.grown[index].map(followed);
            let plotted = self
                .plotted
                .filter(|&plotted| focus.growth && Some(plotted) != own);
            for wanted in own.into_iter().chain(plotted) {
                let kept = old
                    .iter()
                    .position(|running| running.follows(index, wanted));
                self.running.push(kept.map_or_else(
                    || RunningReplay {
                        method: index,
                        followed: wanted,
                        replay: replay.mode_replay(wanted.reader),
                    },
                    |place| old.swap_remove(place),
                ));
            }
        }
    }

    /// Whether all the replays have caught up with a look-ahead that is at the step `ahead`.
    pub fn have_reached(&self, ahead: u64) -> bool {
        self.running
            .iter()
            .all(|running| running.replay.has_reached(running.goal(ahead)))
    }

    /// Advances each replay by at most `budget` steps towards the step `ahead`, in parallel.
    pub fn advance(&mut self, ahead: u64, budget: u64) {
        if !self.have_reached(ahead) {
            (self.running.par_iter_mut()).for_each(|running| {
                let goal = running.goal(ahead);
                running.replay.advance_to(goal, budget);
            });
        }
    }

    /// Returns the replay of the mode that grew in the method with this `index`.
    pub fn for_the_grown_mode(&self, index: usize) -> Option<&ModeReplay> {
        self.find(index, followed(self.grown[index]?))
    }

    pub fn for_the_plotted_mode(&self, index: usize) -> Option<&ModeReplay> {
        self.find(index, self.plotted?)
    }

    fn find(&self, index: usize, wanted: Followed) -> Option<&ModeReplay> {
        let found = self
            .running
            .iter()
            .find(|running| running.follows(index, wanted));
        found.map(|running| &running.replay)
    }
}
