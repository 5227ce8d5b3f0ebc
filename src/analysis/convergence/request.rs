//! What a convergence study is asked for, and when its runs end.

#[cfg(feature = "cli")]
use std::f64::consts::PI;

#[cfg(feature = "cli")]
use itertools::Itertools;

use super::reference;
use crate::analysis::timeline::steps_of;
use crate::analysis::{experiment, timeline};
#[cfg(feature = "cli")]
use crate::numerics::digits;
use crate::numerics::error::require;
use crate::{Method, Problem, SetupError};

/// Asks for each method's error and CPU time at several step sizes.
///
/// Each run ends at its first step at or past the end time. It is compared there with a reference solution
/// of fourth order, whose own error is checked by halving its step.
#[derive(Clone, Debug, PartialEq)]
pub struct ConvergenceRequest {
    pub(crate) problem: Problem,
    pub(crate) methods: Vec<Method>,
    pub(crate) h_list: Vec<f64>,
    pub(crate) t_end: f64,
    pub(crate) norm: f64,
}

impl ConvergenceRequest {
    /// Makes a request for the step sizes in `h_list`, with errors in `H¹ × L²` at the time `t_end`.
    ///
    /// # Errors
    /// If there is no method or no step size, if a step or the time is not positive, or if a run would take
    /// more than 10¹² steps.
    pub fn new(
        problem: &Problem,
        methods: impl IntoIterator<Item = Method>,
        h_list: &[f64],
        t_end: f64,
    ) -> Result<Self, SetupError> {
        experiment::require_nonzero(h_list.len(), "the number of step sizes")?;
        require(t_end > 0.0, "the end time", t_end, "positive")?;
        h_list
            .iter()
            .try_for_each(|&h| require(h > 0.0, "h", h, "positive"))?;
        let shortest = h_list
            .iter()
            .copied()
            .fold(reference::step_for(problem.equation()) / 2.0, f64::min);
        timeline::check(
            shortest,
            ends(h_list, t_end).into_iter().fold(0.0, f64::max),
        )?;
        Ok(Self {
            problem: problem.clone(),
            methods: experiment::collect_methods(methods)?,
            h_list: h_list.into(),
            t_end,
            norm: 1.0,
        })
    }

    /// Measures the error of `u` in `Hʳ` and that of `v` in `Hʳ⁻¹`.
    ///
    /// # Errors
    /// Unless `r` is from −4 to 4.
    pub fn in_norm(self, r: f64) -> Result<Self, SetupError> {
        require(r.abs() <= 4.0, "r", r, "from −4 to 4")?;
        Ok(Self { norm: r, ..self })
    }
}

/// Returns the time at which the run at each step size ends: its first step at or past `t_end`.
pub fn ends(h_list: &[f64], t_end: f64) -> Vec<f64> {
    h_list
        .iter()
        .map(|&h| steps_of(t_end, h) as f64 * h)
        .collect()
}

/// A warning that the runs of a study end at different times, so that their errors cannot be compared.
#[cfg(feature = "cli")]
pub struct UnevenEnds {
    /// The earliest end and the latest.
    pub times: [f64; 2],
    /// For each step size, the nearest one that divides the end time, as the text of the setting.
    pub h_list: String,
}

#[cfg(feature = "cli")]
impl UnevenEnds {
    /// Returns the warning if the runs' end times differ by more than round-off.
    pub fn find(h_list: &[f64], t_end: f64) -> Option<Self> {
        let ends = ends(h_list, t_end).into_iter();
        let times = ends.fold([f64::MAX, 0.0], |[first, last], end| {
            [first.min(end), end.max(last)]
        });
        (times[1] - times[0] > 1e-9 * times[1]).then(|| {
            let turns = digits::to_digits(t_end / PI, 4);
            let whole = match turns {
                _ if (turns * PI).to_bits() != t_end.to_bits() => digits::exact(t_end),
                1.0 => "pi".into(),
                _ => format!("{turns}pi"),
            };
            let mut counts = Vec::new();
            for h in h_list {
                let nearest = ((t_end / h).round() as u64).max(1);
                // No step size may be listed twice.
                counts.extend((nearest..u64::MAX).find(|count| !counts.contains(count)));
            }
            let h_list = counts
                .iter()
                .map(|count| format!("{whole}/{count}"))
                .join(",");
            Self { times, h_list }
        })
    }
}
