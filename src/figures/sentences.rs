//! What has been predicted, in words.

use std::f64::consts::PI;

use super::figure::Note;
use super::notation::{self, rounded};
use crate::experiments::comb::Comb;
use crate::experiments::hypotheses::Hypotheses;
use crate::experiments::outlook::Outlook;
use crate::experiments::prediction::Prediction;
use crate::experiments::settings::Settings;
use crate::resonance::equilibrium::Equilibrium;
use crate::resonance::modes::Mode;
use crate::resonance::tongues::{Cause, Tongue};
use crate::{Method, Stop};

/// Such as `u = ±π`.
fn place(equilibrium: Equilibrium) -> String {
    let size = if (equilibrium.u.abs() - PI).abs() < 1e-9 {
        "π".into()
    } else {
        rounded(equilibrium.u.abs(), 4)
    };
    let sign = if equilibrium.has_mirror {
        "±"
    } else if equilibrium.u < 0.0 {
        "−"
    } else {
        ""
    };
    format!("u = {sign}{size}")
}

/// Why no method can have a tongue, if that is so.
fn no_tongues(equilibrium: Option<Equilibrium>) -> Option<String> {
    match equilibrium {
        None => Some("There is no stable constant equilibrium, so nothing is predicted.".into()),
        Some(rest) => (rest.lambda == 0.0).then(|| {
            format!(
                "f′ vanishes at {}, so there are no linear tongues.",
                place(rest)
            )
        }),
    }
}

/// Why a scan shows no spikes where one would look for them.
pub fn of_comb(comb: &Comb) -> Option<String> {
    let Prediction {
        equilibrium,
        tongues,
        ..
    } = &*comb.prediction;
    if let Some(rest) = equilibrium.filter(|_| comb.is_far) {
        return Some(format!(
            "The tongues are those of small waves about {}. This wave is far from there.",
            place(rest)
        ));
    }
    let first = PI / comb.settings.equation().ok()?.highest_frequency();
    let is_short =
        first > comb.settings.h_max && tongues.iter().all(|tongues| tongues.list.is_empty());
    no_tongues(*equilibrium).or_else(|| {
        is_short.then(|| {
            format!(
                "No mode has hω = π before h = {}, so scan longer steps.",
                rounded(first, 3)
            )
        })
    })
}

/// Such as `h·ω₁₀ = 0.995π`, with enough digits to tell it from the multiple of π beside it,
/// or as that multiple if nine decimals cannot.
fn phase(mode: Mode, h: f64) -> String {
    let lowered = |c: char| {
        c.to_digit(10)
            .and_then(|digit| char::from_u32('₀' as u32 + digit))
            .unwrap_or(',')
    };
    let decimals = (-mode.detuning(h).log10()).ceil().clamp(3.0, 9.0);
    let multiple = match mode.multiple_of_pi(h) {
        Some(1) => String::new(),
        Some(m) => m.to_string(),
        None => notation::fixed(mode.half_turns(h), decimals as usize),
    };
    let index: String = mode.to_string().chars().map(lowered).collect();
    format!("h·ω{index} = {multiple}π")
}

fn pace(rate: f64) -> String {
    format!("by a factor e every {} time units", rounded(1.0 / rate, 2))
}

/// What the present step does to the modes, and whether that is an instability.
pub fn of_run(outlook: &Outlook, settings: &Settings) -> (String, bool) {
    let (methods, mode) = (&settings.methods, outlook.watched.mode);
    let cause = outlook.worst.map(|growth| growth.cause);
    let is_in_a_tongue = matches!(cause, Some(Cause::Tongue | Cause::Edge));
    if let Some(rest) = outlook
        .equilibrium
        .filter(|_| outlook.is_far && is_in_a_tongue)
    {
        return (
            format!(
                "{}: a tongue for small waves about {}, but this wave is far from there.",
                phase(mode, settings.h),
                place(rest)
            ),
            false,
        );
    }
    let about = outlook
        .equilibrium
        .filter(|rest| rest.u != 0.0)
        .map_or(String::new(), |rest| format!(", about {}", place(rest)));
    let fastest = outlook.rates.iter().copied().fold(0.0, f64::max);
    let is_to_blame = |index: usize| match outlook.worst {
        Some(edge) if edge.cause == Cause::Edge => outlook.unstable[index].contains(&edge),
        _ => outlook.rates[index] > 0.99 * fastest,
    };
    let names = (0..methods.len())
        .filter(|&index| is_to_blame(index))
        .map(|index| methods[index].name())
        .collect::<Vec<_>>()
        .join(" and ");
    let how = match cause {
        Some(Cause::Edge) => "like a power of t".into(),
        _ => pace(fastest),
    };
    let grows = format!("mode {mode} grows {how} in {names}{about}");
    let text = match cause {
        Some(Cause::Tongue) => return (format!("{}: {grows}.", phase(mode, settings.h)), true),
        Some(Cause::Edge) => {
            let phase = phase(mode, settings.h);
            return (format!("{phase}, the edge of a tongue: {grows}."), true);
        }
        Some(_) => return (format!("h is past a stability limit: {grows}."), true),
        None if fastest > 0.0 => format!("No linear resonance at this h. Even so, {grows}."),
        None => no_tongues(outlook.equilibrium).unwrap_or_else(|| match outlook.nearest {
            Some(mode) => format!(
                "No linear resonance at this h{about}. Nearest to a multiple of π is {}.",
                phase(mode, settings.h)
            ),
            None => "No linear resonance at this h: every mode has hω under π/2.".into(),
        }),
    };
    (text, false)
}

/// Such as `h from 0.31105 to 0.31416`, with enough digits to tell the edges apart.
pub fn stretch(tongue: &Tongue) -> String {
    let digits = (tongue.high / tongue.width()).log10().clamp(0.0, 14.0) as usize + 3;
    let [low, high] = [tongue.low, tongue.high].map(|h| notation::significant(h, digits));
    format!("h from {low} to {high}")
}

/// What a table of resonances needs said beside it.
pub fn of_prediction(prediction: &Prediction, methods: &[Method], range: [f64; 2]) -> Vec<String> {
    let mut lines = Vec::new();
    lines.extend(prediction.equilibrium.map(|rest| {
        format!(
            "Predictions are for small waves about the equilibrium {}, where f′ = {}.",
            place(rest),
            rounded(rest.lambda, 4)
        )
    }));
    lines.extend(no_tongues(prediction.equilibrium));
    for ((method, tongues), drifts) in methods
        .iter()
        .zip(&prediction.tongues)
        .zip(&prediction.drifts)
    {
        let (name, count) = (method.name(), tongues.list.len());
        let cut = tongues.cut_at.map_or(String::new(), |mode| {
            format!("; the list is cut at mode {mode}, so narrow the range to see higher ones")
        });
        match count {
            0 if no_tongues(prediction.equilibrium).is_some() => {}
            0 => lines.push(format!(
                "{name} has no tongue in this range{}.",
                tongues
                    .cut_at
                    .map_or(String::new(), |mode| format!(" below mode {mode}"))
            )),
            _ => lines.push(format!(
                "{name} has {} in this range{cut}.",
                notation::counted(count, "tongue")
            )),
        }
        lines.extend(tongues.limit.map(|limit| {
            format!(
                "{name} is unstable at every h above {}, first in mode {}.",
                rounded(limit.h, 6),
                limit.mode
            )
        }));
        if let [low, Some(high)] = drifts {
            let [from, to] = range.map(|h| rounded(h, 4));
            let slowest = low.map_or(String::new(), |low| {
                format!(", and at the rate {} at h = {from}", rounded(low.rate, 2))
            });
            lines.push(format!("{name} grows slowly at every h, which is no resonance: at the rate {} at h = {to}{slowest}.", rounded(high.rate, 2)));
        }
    }
    for (waves, kind) in prediction.waves.iter().zip(["three", "four"]) {
        lines.extend(waves.cut_at.map(|mode| {
            format!(
                "The list of {kind}-wave resonances is cut at mode {mode}, after {}.",
                waves.list.len()
            )
        }));
    }
    lines
}

/// Each hypothesis, whether it is met, and its numbers.
pub fn of_hypotheses(found: &Hypotheses) -> [(&'static str, bool, String); 4] {
    let Hypotheses {
        f_at_zero,
        lowest_omega_squared,
        epsilon,
        bound,
        worst,
        sine,
        misses,
    } = *found;
    let others = match misses {
        0 | 1 => String::new(),
        _ => format!(" {misses} modes miss it."),
    };
    [
        (
            "f(0) = 0",
            f_at_zero == 0.0,
            format!("f(0) = {}.", rounded(f_at_zero, 3)),
        ),
        (
            "u = 0 is stable",
            lowest_omega_squared >= 0.0,
            format!(
                "ρ − f′(0) = {}, which must not be negative.",
                rounded(lowest_omega_squared, 3)
            ),
        ),
        (
            "small data: ε < 1",
            epsilon < 1.0,
            format!("ε = {} in H³⁄² × H¹⁄².", rounded(epsilon, 3)),
        ),
        (
            "|sin hω| ≥ h√ε",
            misses == 0,
            format!(
                "The least is {}, at mode {worst}; h√ε = {}.{others}",
                rounded(sine, 2),
                rounded(bound, 2)
            ),
        ),
    ]
}

/// Such as `diverged in 3 runs`, if any run stopped.
pub fn failures(method: &Method, mut stops: impl Iterator<Item = Stop>) -> Option<Note> {
    let reason = stops.next()?;
    Some(Note::on(
        method,
        format!(
            "{reason} in {} (×)",
            notation::counted(1 + stops.count(), "run")
        ),
    ))
}
