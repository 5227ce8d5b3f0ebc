//! The search for a safe step, in words.

use itertools::Itertools;

use crate::analysis::safe_step::{Answer, Outcome, Tried};
use crate::figures::notation::{self, rounded};
use crate::numerics::digits;
use crate::settings::Settings;

/// Such as `SLR 0.0012, LR23 diverged at t = 52`.
pub fn outcomes(tried: &Tried, settings: &Settings) -> String {
    settings
        .methods
        .iter()
        .zip(&tried.outcomes)
        .filter_map(|(method, outcome)| {
            let text = match (*outcome)? {
                Outcome::Finished(error) => notation::significant(error, 2),
                Outcome::Grew { mode, error } => format!(
                    "{} with mode {mode} growing",
                    notation::significant(error, 2)
                ),
                Outcome::Passed { bound, time } => {
                    format!("over {} by t = {}", rounded(bound, 2), rounded(time, 3))
                }
                Outcome::Stopped { reason, time } => {
                    format!("{reason} at t = {}", rounded(time, 3))
                }
                Outcome::NoEnergy { time } => {
                    format!("no finite energy at t = {}", rounded(time, 3))
                }
            };
            Some(format!("{} {text}", method.name()))
        })
        .join(", ")
}

/// What the search has found from the step of the `settings`.
pub fn verdict(answer: &Answer, settings: &Settings) -> String {
    let start = &answer.tried[0];
    let end = settings.turn.map_or_else(
        || rounded(settings.timeline().end_time(), 4),
        |turn| format!("{} and back", rounded(turn, 4)),
    );
    let h = digits::exact(start.h);
    let names = settings
        .methods
        .iter()
        .filter(|method| !method.card().is_geometric())
        .map(crate::Method::name)
        .join(" and ");
    let Some(quiet) = &answer.quiet else {
        let apart = answer.quiet_but_for_drift.map_or(String::new(), |other| {
            format!(
                " Apart from {names}, whose energy drifts at any step, h = {} is quiet.",
                digits::exact(other)
            )
        });
        return format!(
            "No step near h = {h} is quiet up to t = {end}, of {} tried. At this one: {}.{apart}",
            answer.tried.len(),
            outcomes(start, settings)
        );
    };
    let which = if quiet == start {
        "is already quiet"
    } else {
        "is the nearest step found that is quiet"
    };
    let is_large = |outcome: &Option<Outcome>| matches!(outcome, Some(Outcome::Finished(error)) if *error > 1.0);
    let drift = if quiet.outcomes.iter().any(is_large) {
        format!(" Quiet means free of resonance: the energy of {names} drifts at any step.")
    } else {
        String::new()
    };
    format!(
        "h = {} {which} up to t = {end}. The largest energy errors are: {}.{drift}",
        digits::exact(quiet.h),
        outcomes(quiet, settings)
    )
}

/// What a search that is under way is doing.
pub fn trying(h: f64, count: usize) -> String {
    format!(
        "Trying h = {} with real runs; {count} tried so far.",
        digits::exact(h)
    )
}
