//! The predicted tongues across an atlas. They move with the wave, so each sampled row gets its own pilot run.

use super::SweepCell;
use super::starts::Starts;
use crate::analysis::resonance::{About, Linearisation, Pilot, prediction};
use crate::platform::clock::Instant;
use crate::{SweepRequest, Tongue, Variable};

const MAX_ROWS: usize = 41;
/// The limit on the search for each method's tongues, from the lowest modes up. More lines would hide the runs.
const EFFORT: usize = 64;

/// The prediction at one value of the axis that is not h, for the first seed.
#[derive(Clone, Debug)]
pub struct TongueRow {
    pub value: f64,
    pub is_rough: bool,
    /// Whether tongues of higher modes are left out.
    pub is_cut: bool,
    /// Each method's tongues.
    pub tongues: Vec<Vec<Tongue>>,
}

/// Predicts the tongues at up to [`MAX_ROWS`] values of the axis that is not h, in time slices.
pub struct TongueSearch {
    about: About,
    h_axis: usize,
    /// The values that are still to do, the next one last.
    waiting: Vec<f64>,
    starts: Starts,
    pilot: Option<Pilot>,
}

impl TongueSearch {
    /// Starts the search, or returns `None` unless the sweep has two axes, of which one is h.
    pub fn new(sweep: &SweepRequest, about: About) -> Option<Self> {
        let h_axis = sweep.axis_of(Variable::H)?;
        let values = sweep.axes.get(1 - h_axis)?.1.sorted();
        let gaps = values.len().min(MAX_ROWS) - 1;
        let waiting = (0..=gaps)
            .rev()
            .map(|row| values[row * (values.len() - 1) / gaps.max(1)])
            .collect();
        Some(Self {
            about,
            h_axis,
            waiting,
            starts: Starts::new(sweep),
            pilot: None,
        })
    }

    pub fn is_complete(&self) -> bool {
        self.waiting.is_empty()
    }

    /// Returns the rows that are found by the `deadline`, in rising order.
    pub fn work(&mut self, deadline: Instant) -> Vec<TongueRow> {
        let mut rows = Vec::new();
        while let Some(&value) = self.waiting.last() {
            if let Some(row) = self.work_on(value) {
                rows.push(row);
                self.waiting.pop();
            }
            if Instant::now() >= deadline {
                break;
            }
        }
        rows
    }

    /// Advances the prediction at one `value` of the other axis. Returns `None` while its pilot is still running.
    fn work_on(&mut self, value: f64) -> Option<TongueRow> {
        let (starts, sweep) = (&self.starts, &self.starts.request);
        let cell = SweepCell {
            values: [value; 2],
            ..SweepCell::default()
        };
        // An automatic shift needs a pilot before there is a start. Its result then serves the prediction too.
        let mean = starts.advance_pilot(&mut self.pilot, &cell).break_value()?;
        let (Ok((start, _)), Ok((_, methods))) = (starts.start(&cell), starts.problem(&cell))
        else {
            return Some(TongueRow {
                value,
                is_rough: false,
                is_cut: false,
                tongues: vec![Vec::new(); sweep.methods.len()],
            });
        };
        let (equation, initial) = (&start.equation, &start.initial);
        let linearisation = match (self.about, mean) {
            (About::Rest, _) => Linearisation::at_rest(equation, initial),
            (About::Wave, Some(mean)) => Linearisation::Wave(mean),
            // The shift needed no pilot, so the prediction starts its own, which the next calls advance.
            (About::Wave, None) => {
                self.pilot = Some(Pilot::new(equation, initial));
                return None;
            }
        };
        let [low, high] = sweep.axes[self.h_axis].1.ends();
        let found = prediction::tongues(
            equation,
            &methods,
            linearisation.lambda(),
            &(low..=high),
            EFFORT,
        );
        Some(TongueRow {
            value,
            is_rough: linearisation.is_rough(),
            is_cut: found
                .iter()
                .any(|tongues| tongues.cut_at.is_some() && !tongues.list.is_empty()),
            tongues: found.into_iter().map(|tongues| tongues.list).collect(),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::settings_from_flags;

    #[test]
    fn the_pilot_of_an_automatic_shift_works_in_slices_and_runs_once() {
        let slices_for_a_row = |shift: &str, about| {
            let flags = format!("--shift {shift} --vary h=0.1:0.3:4,amplitude=1,2");
            let sweep = settings_from_flags(&flags).sweep_request().unwrap();
            let mut search = TongueSearch::new(&sweep, about).unwrap();
            (1..1000).find(|_| !search.work(Instant::now()).is_empty())
        };
        let of_a_pilot = slices_for_a_row("auto", About::Rest).unwrap();
        assert!(of_a_pilot > 10);
        assert_eq!(slices_for_a_row("auto", About::Wave), Some(of_a_pilot));
        assert_eq!(slices_for_a_row("0", About::Rest), Some(1));
    }
}
