//! Checks the sentences of a report against a plain run.

use super::ReferenceRun;
use crate::Monitor;
use crate::figures::frame::{Frame, MethodFrame};
use crate::figures::notation::significant;
use crate::settings::Settings;
use crate::testing::{assert_within, largest};

/// Returns the text between `before` and the first of the `ends`.
fn between<'a>(text: &'a str, before: &str, ends: &[&str]) -> Option<&'a str> {
    let rest = text.split_once(before)?.1;
    Some(
        &rest[..ends
            .iter()
            .filter_map(|end| rest.find(end))
            .min()
            .unwrap_or(rest.len())],
    )
}

fn number(text: &str) -> f64 {
    crate::settings::number::parse(text).unwrap()
}

/// Checks each claim that the `sentence` makes of one method, and returns their kinds.
pub fn check_the_sentence(
    sentence: &str,
    settings: &Settings,
    run: &MethodFrame,
    plain: &ReferenceRun,
) -> Vec<&'static str> {
    let (errors, mut claims) = (&plain.drifts.energy, Vec::new());
    let sizes: Vec<f64> = errors.iter().map(|error| error.abs()).collect();
    let (top, count) = (largest(&sizes), sizes.len());
    let top_of =
        |from: usize, to: usize| largest(&sizes[count * from / 16..(count * to).div_ceil(16)]);
    let mean_of = |quarter: usize| {
        let own = &errors[count * quarter / 4..count * (quarter + 1) / 4];
        own.iter().sum::<f64>() / own.len() as f64
    };
    let mut says = |words: &'static str| {
        claims.extend(sentence.contains(words).then_some(words));
        sentence.contains(words)
    };
    match &plain.stop {
        Some(stop) => assert!(
            sentence.ends_with(&format!(": {}", stop.split(" at t").next().unwrap()))
                || (says(" at t = ") && sentence.contains(stop))
        ),
        None => assert!(
            !["diverged", "converge", "domain"]
                .iter()
                .any(|word| sentence.contains(word))
        ),
    }
    for words in ["reaching ", "reaches ", "within "] {
        if let Some(size) = between(sentence, words, &[]) {
            assert_eq!(size, significant(top, 2));
        }
    }
    if says("no finite") {
        assert!(sizes.iter().any(|size| !size.is_finite()));
    }
    if says("rounding") {
        assert!(top < 1e-11);
    }
    if says("stays level") || says(": level") {
        assert!(count < 8 || (mean_of(3) - mean_of(0)).abs() < 0.28 * top);
        assert!(top < 1.0);
        assert!((0..4).all(|quarter| top_of(4 * quarter, 4 * quarter + 4) > 0.45 * top));
    }
    if says("drifts") || says(": drifting") {
        let [first, last] = [0, 3].map(|quarter| mean_of(quarter).abs());
        let change = mean_of(3) - mean_of(0);
        // As `Trend::Drifts` is defined, a tenth is enough for a mean that moves on in every quarter.
        let is_steady =
            (0..3).all(|quarter| (mean_of(quarter + 1) - mean_of(quarter)) / change > 0.2);
        let has_moved = change.abs() > 0.22 * top
            || (is_steady && change.abs() > 0.09 * top)
            || (top_of(0, 3) <= top / 2.0 && last > first);
        assert!(settings.timeline().end_time() > 10.0);
        assert!(has_moved);
        assert!(top_of(8, 16) > 0.7 * top);
    }
    if says("beats") || says(": beating") {
        // It comes near its top, falls far below it for five time units, and comes back.
        let high = |size: &f64| *size > 0.6 * top;
        let inner =
            &sizes[sizes.iter().position(high).unwrap()..sizes.iter().rposition(high).unwrap()];
        assert!(
            inner
                .windows((5.0 / settings.h) as usize)
                .any(|stretch| largest(stretch) < top / 3.0)
        );
    }
    if says(" grew") {
        let mode = run.grown.unwrap().reader.mode;
        assert!(sentence.contains(&format!("mode {mode} grew")) || says(": a mode grew"));
        let factor = match between(sentence, "grew ", &["-fold"]) {
            Some(factor) if says("-fold") => Some(factor),
            _ => None,
        };
        let pace = between(sentence, "every ", &[" time"]);
        let is_told = |amplitudes: &Vec<f64>| {
            let last = run.grown.unwrap().last_step().unwrap_or(u64::MAX);
            let grown =
                largest(&amplitudes[..=(amplitudes.len() - 1).min(last as usize)]) / amplitudes[0];
            let has_that_pace = |pace: &str| {
                // In the stretch, the highest amplitude so far rises at that pace.
                let [first, last] = run.exponential.unwrap().steps;
                let [first, last] = [first.ceil(), last.floor()].map(|step| step as usize);
                let foldings =
                    (largest(&amplitudes[..=last]) / largest(&amplitudes[..=first])).ln();
                foldings > 1.0
                    && (foldings * number(pace) / (settings.h * (last - first) as f64) - 1.0).abs()
                        < 0.35
            };
            grown >= 4.0
                && factor.is_none_or(|factor| (number(factor) / grown - 1.0).abs() < 0.051)
                && pace.is_none_or(has_that_pace)
        };
        assert!(plain.amplitudes(settings, mode.omega).iter().any(is_told));
        says("by a factor e");
    } else if run.grown.is_none() && top > 10.0 && settings.dim == 1 {
        check_that_no_mode_is_missed(settings, plain, &sizes);
    }
    claims
}

/// Checks, for a report that names no mode, that none had plainly taken the energy when the `sizes` of the energy error
/// passed 10.
fn check_that_no_mode_is_missed(settings: &Settings, plain: &ReferenceRun, sizes: &[f64]) {
    let step = sizes.iter().position(|&size| size > 10.0).unwrap();
    // Just before a blow-up, all modes explode together.
    if plain.stop.is_some() && step + 30 > sizes.len() {
        return;
    }
    let equation = settings.equation().unwrap();
    let energy = Monitor::new(&equation, &plain.states[0])
        .unwrap()
        .energy(&plain.states[0])
        .abs();
    for omega in equation.frequencies().skip(1) {
        let amplitudes = &plain.amplitudes(settings, omega)[0];
        let share = (omega * amplitudes[step]).powi(2) / (energy * sizes[step]);
        assert!(
            amplitudes[step] < 20.0 * amplitudes[0] || !(0.7..1.5).contains(&share),
            "ω = {omega}"
        );
    }
}

/// Checks that the `theory` sentence is labelled as such, and that its numbers agree with the settings.
pub fn check_the_theory(theory: &str, frame: &Frame) {
    let is_labelled = ["Theory (λ̄ = ", "Rough theory (λ̄ = ", "The pilot run"]
        .iter()
        .any(|label| theory.starts_with(label));
    assert!(is_labelled || theory.is_empty());
    if let Some(mode) = between(theory, "so mode ", &[" should"])
        && theory.contains("tongue")
    {
        let omega =
            (mode.split(':').map(|j| number(j).powi(2)).sum::<f64>() + frame.settings.rho).sqrt();
        let said = between(between(theory, "h·ω", &[]).unwrap(), " = ", &[" "]).unwrap();
        assert_within(
            number(said) - frame.settings.h * omega,
            -2e-3,
            2e-3,
            "the error in hω",
        );
    }
    // A tongue is blamed only if it had the time to act, or its mode did grow.
    if let Some(pace) = between(theory, "every ", &[" time"]) {
        assert!(number(pace) < 1.06 * frame.timeline.end_time() || frame.leader.is_some());
    }
}
