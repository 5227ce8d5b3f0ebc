//! Predictions, the theorem's hypotheses and the counts of stopped runs, in words.

use std::f64::consts::PI;

#[cfg(feature = "gui")]
use crate::analysis::resonance::Hypotheses;
use crate::analysis::resonance::{Doubt, Equilibrium, Linearisation, MeanSlope, Prediction};
use crate::figures::model::Note;
use crate::figures::notation::{self, rounded};
use crate::{Method, ScanResult, Stop, Tongue};

/// A rate of growth below this is called slow.
pub const SLOW: f64 = 0.1;

/// Formats an equilibrium, as in `u = ±π`.
fn equilibrium_text(equilibrium: Equilibrium) -> String {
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

/// Says what a prediction rests on, in a few words, such as `λ̄ = 0.68`.
pub fn basis_in_brief(linearisation: Linearisation) -> String {
    match (linearisation, linearisation.lambda()) {
        (
            Linearisation::Rest {
                equilibrium: Some(rest),
                ..
            },
            _,
        ) => format!("small waves about {}", equilibrium_text(rest)),
        (_, Some(lambda)) => format!("λ̄ = {}", rounded(lambda, 3)),
        (_, None) => "no linear force".into(),
    }
}

/// Says what a prediction rests on, and why it is only rough, if it is.
pub fn basis(linearisation: Linearisation) -> String {
    match linearisation {
        Linearisation::Rest {
            equilibrium: None, ..
        } => "There is no stable constant equilibrium, so nothing is predicted.".into(),
        Linearisation::Rest {
            equilibrium: Some(rest),
            is_far,
        } => format!(
            "Predictions are for small waves about the equilibrium {}, where f′ = {}.{}",
            equilibrium_text(rest),
            rounded(rest.lambda, 4),
            if is_far {
                " This wave is far from there."
            } else {
                ""
            }
        ),
        Linearisation::Wave(MeanSlope { lambda: None, .. }) => {
            "f′ has no finite mean over the data, so nothing is predicted.".into()
        }
        Linearisation::Wave(MeanSlope { time, doubt, .. }) => {
            let reason = doubt.map(|doubt| match doubt {
                Doubt::Unsettled(range) => {
                    let [low, high] = range.map(|lambda| rounded(lambda, 2));
                    format!("that mean varies from {low} to {high}")
                }
                Doubt::Jump => "f jumps, which f′ does not show".into(),
                Doubt::Unbounded => "the wave grows without bound".into(),
                Doubt::TooFine => "much of the wave is too fine for the pilot run".into(),
                Doubt::Stopped(stop) => format!("the pilot run {stop} at t = {}", rounded(time, 3)),
            });
            let doubt = reason.map_or(String::new(), |reason| {
                format!(" They are only a rough guide, since {reason}.")
            });
            format!(
                "Predictions use {}, the mean of f′ over the wave.{doubt}",
                basis_in_brief(linearisation)
            )
        }
    }
}

/// Says why no method can have a tongue, if the linear force vanishes after the shift.
fn no_tongues(prediction: &Prediction) -> Option<String> {
    let (linearisation, shift) = (prediction.linearisation, prediction.shift);
    (linearisation.lambda() == Some(-shift)).then(|| match linearisation {
        _ if shift != 0.0 => "The shift cancels that slope, so there are no linear tongues.".into(),
        Linearisation::Rest {
            equilibrium: Some(rest),
            ..
        } => {
            format!(
                "f′ vanishes at {}, so there are no linear tongues.",
                equilibrium_text(rest)
            )
        }
        _ => "With λ̄ = 0 there are no linear tongues.".into(),
    })
}

/// Says what the shift leaves of the linear force, if there is a shift and it leaves anything.
fn left_by_the_shift(prediction: &Prediction) -> Option<String> {
    let left = prediction.linearisation.lambda()? + prediction.shift;
    (prediction.shift != 0.0 && left != 0.0)
        .then(|| format!("The shift leaves a slope of {}.", rounded(left, 2)))
}

/// Returns notes on what a scan's predictions rest on, and why it shows no spikes where one would look for them.
pub fn about_scan(result: &ScanResult) -> Vec<Note> {
    let Prediction {
        linearisation,
        tongues,
        ..
    } = &*result.prediction;
    let first = PI / result.request.problem.equation().highest_frequency();
    let is_short =
        first > result.request.h_max && tongues.iter().all(|tongues| tongues.list.is_empty());
    let advice = is_short.then(|| {
        format!(
            "No mode has hω = π before h = {}, so scan longer steps.",
            rounded(first, 3)
        )
    });
    let cut = tongues
        .iter()
        .filter_map(|tongues| tongues.cut_at)
        .min_by(|a, b| a.omega.total_cmp(&b.omega))
        .map(|mode| format!("Tongues from mode {mode} up are shaded only in a zoom."));
    // The reason for a doubt would take a second line from the plot. It is in the caption and the list of predictions.
    let basis = match linearisation {
        Linearisation::Wave(MeanSlope {
            lambda: Some(_),
            doubt: Some(_),
            ..
        }) => format!(
            "Predictions with {} are only a rough guide.",
            basis_in_brief(*linearisation)
        ),
        _ => basis(*linearisation),
    };
    let detail = |text| Note::plain(text).into_detail();
    let last = no_tongues(&result.prediction).or(advice).map(Note::plain);
    [basis]
        .into_iter()
        .chain(left_by_the_shift(&result.prediction))
        .map(detail)
        .chain(last.or(cut.map(detail)))
        .collect()
}

/// Formats a tongue's shortest and longest step, with enough digits to tell them apart.
pub fn ends(tongue: &Tongue) -> [String; 2] {
    let digits = (tongue.high / tongue.width()).log10().clamp(0.0, 14.0) as usize + 3;
    [tongue.low, tongue.high].map(|h| notation::significant(h, digits))
}

/// Returns the sentences that go with a table of resonances over this `range` of h.
pub fn about_prediction(
    prediction: &Prediction,
    methods: &[Method],
    range: [f64; 2],
) -> Vec<String> {
    let linearisation = prediction.linearisation;
    let mut lines = vec![basis(linearisation)];
    lines.extend(no_tongues(prediction).or_else(|| left_by_the_shift(prediction)));
    for (method, tongues, drifts) in
        itertools::izip!(methods, &prediction.tongues, &prediction.drifts)
    {
        let (name, count) = (method.name(), tongues.list.len());
        let cut = tongues.cut_at.map_or(String::new(), |mode| {
            format!("; the list is cut at mode {mode}, so narrow the range to see higher ones")
        });
        match count {
            0 if linearisation.lambda().is_none() || no_tongues(prediction).is_some() => {}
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
            let pace = if high.rate < SLOW { " slowly" } else { "" };
            lines.push(format!("{name} grows{pace} at every h, which is no resonance: at the rate {} at h = {to}{slowest}.", rounded(high.rate, 2)));
        }
    }
    for (waves, kind) in [
        (&prediction.waves.three, "three"),
        (&prediction.waves.four, "four"),
    ] {
        lines.extend(waves.cut_at.map(|mode| {
            format!(
                "The list of {kind}-wave resonances is cut at mode {mode}, after {}.",
                waves.list.len()
            )
        }));
    }
    lines
}

/// One hypothesis of the long-time theorem, checked for some settings.
#[cfg(feature = "gui")]
pub struct HypothesisCheck {
    pub claim: &'static str,
    pub is_met: bool,
    /// A sentence with the numbers that decide it.
    pub numbers: String,
}

/// Describes each hypothesis of the long-time theorem.
#[cfg(feature = "gui")]
pub fn about_hypotheses(found: &Hypotheses) -> [HypothesisCheck; 6] {
    let Hypotheses {
        boundary,
        f_at_zero,
        slope,
        shift,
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
        HypothesisCheck {
            claim: "f(0) = 0",
            is_met: f_at_zero == 0.0,
            numbers: format!("f(0) = {}.", rounded(f_at_zero, 3)),
        },
        HypothesisCheck {
            claim: "σ = −f′(0)",
            is_met: found.is_shifted(),
            numbers: format!(
                "σ = {} and f′(0) = {}.",
                rounded(shift, 4),
                rounded(slope, 4)
            ),
        },
        HypothesisCheck {
            claim: "u = 0 is stable",
            is_met: lowest_omega_squared >= 0.0,
            numbers: format!(
                "ρ − f′(0) = {}, which must not be negative.",
                rounded(lowest_omega_squared, 3)
            ),
        },
        HypothesisCheck {
            claim: "small data: ε < 1",
            is_met: epsilon < 1.0,
            numbers: format!("ε = {} in H³⁄² × H¹⁄².", rounded(epsilon, 3)),
        },
        HypothesisCheck {
            claim: "|sin hω| ≥ h√ε",
            is_met: misses == 0,
            numbers: format!(
                "The least is {}, at mode {worst}; h√ε = {}.{others}",
                rounded(sine, 2),
                rounded(bound, 2)
            ),
        },
        HypothesisCheck {
            claim: "a periodic domain",
            is_met: !boundary.has_walls(),
            numbers: format!("The ends are {boundary}."),
        },
    ]
}

/// Returns a note such as `diverged in 3 runs`, if any run stopped. It gives the reason of the first stop.
pub fn failures(method: &Method, mut stops: impl Iterator<Item = Stop>) -> Option<Note> {
    let reason = stops.next()?.to_string();
    in_runs(method, &reason, 1 + stops.count(), " (×)")
}

/// Returns a note on `what` the `method` did in `count` runs, ending in the `sign` by which the plot shows those.
/// Returns `None` if `count` is 0.
pub fn in_runs(method: &Method, what: &str, count: usize, sign: &str) -> Option<Note> {
    let runs = notation::counted(count, "run");
    (count > 0).then(|| Note::on(method, format!("{what} in {runs}{sign}")))
}

/// Says when and why the errors of a run end.
pub fn reference_loss(loss: crate::ReferenceLoss, timeline: crate::analysis::Timeline) -> String {
    let time = notation::time(timeline.true_time(timeline.time_of(loss.step)), timeline.h);
    match loss.stop {
        Some(stop) => format!("The errors end at t = {time}, since the reference {stop}."),
        None => format!(
            "The errors end at t = {time}: the reference can no longer be trusted, as in a chaotic run."
        ),
    }
}
