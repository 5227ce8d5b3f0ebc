//! The search for a safe step, in words.

use itertools::Itertools;

use crate::analysis::safe_step::{SearchAnswer, TrialResult, Tried};
use crate::figures::notation::{self, rounded};
use crate::numerics::digits;
use crate::settings::Settings;

/// Lists each method's result at a tried step, as in `SLR 0.0012, LR23 diverged at t = 52`.
pub fn outcomes(tried: &Tried, settings: &Settings, in_per_cent: bool) -> String {
    settings
        .methods
        .iter()
        .zip(&tried.outcomes)
        .filter_map(|(method, outcome)| {
            let text = match (*outcome)? {
                TrialResult::Finished(error) => notation::fraction(error, 2, in_per_cent),
                TrialResult::ExceededBound { bound, time } => {
                    let bound = notation::rounded_fraction(bound, 2, in_per_cent);
                    format!("over {bound} by t = {}", rounded(time, 3))
                }
                TrialResult::Stopped { reason, time } => {
                    format!("{reason} at t = {}", rounded(time, 3))
                }
                TrialResult::NoEnergy { time } => {
                    format!("no finite energy at t = {}", rounded(time, 3))
                }
            };
            Some(format!("{} {text}", method.name()))
        })
        .join(", ")
}

/// Describes what the search found, starting from the step of the `settings`.
pub fn verdict(answer: &SearchAnswer, settings: &Settings, in_per_cent: bool) -> String {
    let start = &answer.tried[0];
    let end = settings.turn.map_or_else(
        || rounded(settings.t_end, 4),
        |turn| format!("{} and back", rounded(turn, 4)),
    );
    let h = digits::exact(start.h);
    let Some(safe) = &answer.safe else {
        return format!(
            "No step near h = {h} is safe up to t = {end}, of {} tried. At this one: {}.",
            answer.tried.len(),
            outcomes(start, settings, in_per_cent)
        );
    };
    let which = if safe == start {
        "already does"
    } else {
        "is the nearest step found that does"
    };
    format!(
        "h = {} {which} about as well as its neighbours up to t = {end}. The energy errors that remain are: {}.",
        digits::exact(safe.h),
        outcomes(safe, settings, in_per_cent)
    )
}

/// Returns the progress message of a search that is trying `h`, after `count` other steps.
pub fn trying(h: f64, count: usize) -> String {
    format!(
        "Trying h = {} with real runs; {count} tried so far.",
        digits::exact(h)
    )
}
