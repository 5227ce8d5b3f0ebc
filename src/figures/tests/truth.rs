//! Scenes drawn at random, whose every sentence and plotted value is held to a plain run. For more:
//!
//!     SEED=7 SCENES=2000 cargo test --lib truth -- --nocapture

use std::collections::BTreeSet;
use std::f64::consts::PI;

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};
use rayon::prelude::*;

use crate::analysis::resonance::equilibrium::Equilibrium;
use crate::analysis::run::record::Invariant;
use crate::figures::frame::{Frame, MethodFrame};
use crate::figures::model::axis::Scale;
use crate::figures::model::figure::Shape;
use crate::figures::model::pens::Ink;
use crate::figures::notation::{self, significant};
use crate::figures::text::report::Report;
use crate::figures::{Options, Plot};
use crate::settings::Settings;
use crate::testing::{analysed, assert_within, flagged, largest, simulation};
use crate::{Method, Monitor, Nonlinearity, State};

fn one_of<T: Clone>(dice: &mut ChaCha8Rng, items: &[T]) -> T {
    items[dice.next_u32() as usize % items.len()].clone()
}

fn draw(dice: &mut ChaCha8Rng) -> String {
    let mut forces: Vec<String> = Nonlinearity::all().map(|f| f.id().into()).collect();
    forces.extend(["-sinh(u)", "-u/(1+u^2)", "sin(u)-u/4", "-sqrt(u+2)*u"].map(String::from));
    let others: Vec<String> = Method::all()
        .skip(2)
        .map(|method| method.id().into())
        .collect();
    let methods = format!(
        "slr,{}",
        one_of(dice, &[vec!["lr23".into(); 6], others].concat())
    );
    // With a third method, all but the first get only a word.
    let methods = methods + one_of(dice, &["", "", "", ",custom"]);
    let (dim, n) = one_of(
        dice,
        &[(1, 16), (1, 27), (1, 48), (1, 64), (2, 8), (2, 11), (3, 6)],
    );
    let rho = one_of(dice, &[0.0, 0.0, 0.5, 2.0]);
    // Half of the steps are at or near a resonance.
    let number = f64::from(2 + dice.next_u32() % (n / 2 - 1));
    let resonant = PI / (number * number + rho).sqrt()
        * (1.0 + one_of(dice, &[-0.5, -0.2, 0.0, 0.01, 0.3]) / (number * number));
    let plain = 0.03 + f64::from(dice.next_u32() % 300) / 1e3;
    format!(
        "--f {} --method {methods} --dim {dim} --n {n} --rho {rho} --h {} --amplitude {} --theta {} --data {} --seed {} --t-end {}",
        one_of(dice, &forces),
        one_of(dice, &[resonant, plain]),
        one_of(dice, &[0.02, 0.25, 0.25, 1.0, 2.0]),
        one_of(dice, &[1.2, 1.5, 4.0]),
        one_of(dice, &["rough", "rough-paper"]),
        dice.next_u32() % 100,
        one_of(dice, &[1, 5, 300, 300, 300, 1500, 1500]),
    )
}

/// A run by the library alone.
struct Plain {
    states: Vec<State>,
    /// Of the energy, the momentum and the actions, at each step.
    drifts: [Vec<f64>; 3],
    /// Such as `diverged at t = 3.1`.
    stop: Option<String>,
}

impl Plain {
    fn new(settings: &Settings, method: &Method) -> Self {
        let mut run = simulation(settings, method);
        let mut monitor = Monitor::new(&settings.equation().unwrap(), run.state()).unwrap();
        let mut states = vec![run.state().clone()];
        while run.steps() < settings.timeline().last_step() && run.step().is_ok() {
            states.push(run.state().clone());
        }
        let drifts = Invariant::ALL.map(|invariant| {
            states
                .iter()
                .map(|state| invariant.drift(&mut monitor, state).unwrap_or(f64::NAN))
                .collect()
        });
        let stop = run
            .stop()
            .map(|reason| format!("{reason} at t = {}", notation::time(run.time(), settings.h)));
        Self {
            states,
            drifts,
            stop,
        }
    }

    /// At each step, the amplitude of each of the wave vectors that have the frequency `omega`.
    fn amplitudes(&self, settings: &Settings, omega: f64) -> Vec<Vec<f64>> {
        let equation = settings.equation().unwrap();
        let square = omega * omega - Equilibrium::of(&equation).map_or(0.0, |rest| rest.lambda);
        let shifted = if square > 0.0 { square.sqrt() } else { 1.0 };
        let slots = equation
            .frequencies()
            .enumerate()
            .filter(|(_, other)| (other / omega - 1.0).abs() < 1e-12);
        let amplitude = |state: &State, slot: usize| {
            let [q, p] = state.coefficients();
            q[slot].norm().hypot(p[slot].norm() / shifted)
        };
        slots
            .map(|(slot, _)| {
                self.states
                    .iter()
                    .map(|state| amplitude(state, slot))
                    .collect()
            })
            .collect()
    }
}

fn is_close(a: f64, b: f64) -> bool {
    (a - b).abs() <= 1e-9 * b.abs() || a.to_bits() == b.to_bits()
}

fn shape_of(frame: &Frame, plot: Plot, ink: &Ink) -> Shape {
    let marks = plot
        .of_run(frame, Options::plain(Scale::Linear))
        .unwrap()
        .marks;
    marks
        .into_iter()
        .find(|mark| mark.ink == *ink)
        .unwrap()
        .shape
}

fn check_the_plots(frame: &Frame, run: &MethodFrame, plain: &Plain) {
    let (settings, ink) = (&frame.settings, Ink::Method(run.method.clone()));
    for (invariant, drifts) in Invariant::ALL.into_iter().zip(&plain.drifts) {
        let Shape::Band(band) = shape_of(frame, Plot::drift(invariant), &ink) else {
            panic!("a drift is a band")
        };
        let (buckets, mut covered) = (run.record.drift(invariant).buckets(), 0);
        for (spread, bucket) in band.iter().zip(buckets) {
            let steps = bucket.first_step as usize..=bucket.last_step as usize;
            let own: Vec<f64> = drifts[steps]
                .iter()
                .copied()
                .filter(|drift| drift.is_finite())
                .collect();
            let extremes =
                [f64::min, f64::max].map(|pick| own.iter().copied().reduce(pick).unwrap());
            assert_eq!(
                [spread.range.low, spread.range.high].map(f64::to_bits),
                extremes.map(f64::to_bits)
            );
            // The mean of a swing may cancel, so round-off is measured by the swing's size.
            let mean = own.iter().sum::<f64>() / own.len() as f64;
            assert!(
                (spread.mean - mean).abs() <= 1e-14 * spread.range.reach() || mean.is_infinite()
            );
            assert!(is_close(
                spread.x,
                settings.h * (bucket.first_step + bucket.last_step) as f64 / 2.0
            ));
            covered += own.len();
        }
        assert_eq!(
            covered,
            drifts.iter().filter(|drift| drift.is_finite()).count()
        );
    }

    let Shape::Curve(curve) = shape_of(frame, Plot::Growth, &ink) else {
        panic!("an amplitude is a curve")
    };
    let buckets = || {
        run.amplitude
            .as_ref()
            .unwrap()
            .buckets()
            .filter(|bucket| bucket.mean() > 0.0)
    };
    let is_drawn = |amplitudes: &Vec<f64>| {
        curve.points().iter().zip(buckets()).all(|(point, bucket)| {
            let own = &amplitudes[bucket.first_step as usize..=bucket.last_step as usize];
            is_close(
                point[1] + 400.0,
                (own.iter().sum::<f64>() / own.len() as f64).log10() + 400.0,
            )
        })
    };
    assert!(
        plain
            .amplitudes(settings, frame.plotted.reader.mode.omega)
            .iter()
            .any(is_drawn)
    );
    let last = frame
        .plotted
        .last_step
        .unwrap_or(u64::MAX)
        .min(plain.states.len() as u64 - 1);
    assert_eq!(
        run.amplitude
            .as_ref()
            .unwrap()
            .buckets()
            .last()
            .unwrap()
            .last_step,
        last
    );
    assert_eq!(curve.points().len(), buckets().count());
}

/// The text between `before` and the first of the `ends`.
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
fn check_the_sentence(
    sentence: &str,
    settings: &Settings,
    run: &MethodFrame,
    plain: &Plain,
) -> Vec<&'static str> {
    let (errors, mut claims) = (&plain.drifts[0], Vec::new());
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
        assert!(
            top < 1.0 && (0..4).all(|quarter| top_of(4 * quarter, 4 * quarter + 4) > 0.45 * top)
        );
    }
    if says("drifts") || says(": drifting") {
        let [first, last] = [0, 3].map(|quarter| mean_of(quarter).abs());
        let has_moved = (mean_of(3) - mean_of(0)).abs() > 0.22 * top
            || (top_of(0, 3) <= top / 2.0 && last > first);
        assert!(settings.timeline().end_time() > 10.0 && has_moved && top_of(8, 16) > 0.7 * top);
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
        let (factor, pace) = (
            between(sentence, "grew ", &["-fold"]).filter(|_| says("-fold")),
            between(sentence, "every ", &[" time"]),
        );
        let is_told = |amplitudes: &Vec<f64>| {
            let grown = largest(amplitudes) / amplitudes[0];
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

/// No mode may go unnamed that had plainly taken the energy when the `sizes` of its error passed 10.
fn check_that_no_mode_is_missed(settings: &Settings, plain: &Plain, sizes: &[f64]) {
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

/// The theory is labelled, and what it says of the step is arithmetic.
fn check_the_theory(theory: &str, frame: &Frame) {
    let is_labelled = ["Theory (λ̄ = ", "Rough theory (λ̄ = ", "The pilot run"]
        .iter()
        .any(|label| theory.starts_with(label));
    assert!(is_labelled);
    if let Some(mode) =
        between(theory, "so mode ", &[" should"]).filter(|_| theory.contains("tongue"))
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
    // No calm is promised over a run in which a mode grew, or that stopped.
    if theory.contains("): no tongue should make a mode grow") {
        assert!(
            frame
                .methods
                .iter()
                .all(|run| run.grown.is_none() && run.stopped.is_none())
        );
    }
}

#[test]
fn every_sentence_and_every_plotted_value_is_that_of_a_plain_run() {
    let given =
        |name, otherwise: u64| std::env::var(name).map_or(otherwise, |text| text.parse().unwrap());
    let mut dice = ChaCha8Rng::seed_from_u64(given("SEED", 1));
    let scenes: Vec<String> = (0..given("SCENES", 200)).map(|_| draw(&mut dice)).collect();
    let check = |flags: &String| {
        let settings = flagged(flags);
        if settings.check_start().is_err() {
            return Vec::new();
        }
        let frame = analysed(&settings);
        let Report {
            measured, theory, ..
        } = Report::of(&frame, false);
        let theory = theory.unwrap();
        println!("{flags}\n    {measured}\n    {theory}");
        let checks = || {
            check_the_theory(&theory, &frame);
            let each = frame.methods.iter().flat_map(|run| {
                let (plain, name) = (Plain::new(&settings, &run.method), run.method.name());
                check_the_plots(&frame, run, &plain);
                let is_its_own = |sentence: &&str| match sentence.split_once(": ") {
                    Some((names, _)) => names.split(", ").any(|other| other == name),
                    None => [
                        format!("In {name},"),
                        format!("{name}'s "),
                        format!("{name} "),
                    ]
                    .iter()
                    .any(|start| sentence.starts_with(start)),
                };
                let sentence = measured
                    .trim_end_matches('.')
                    .split(". ")
                    .find(is_its_own)
                    .unwrap();
                check_the_sentence(sentence, &settings, run, &plain)
            });
            each.collect()
        };
        std::panic::catch_unwind(std::panic::AssertUnwindSafe(checks))
            .unwrap_or_else(|_| panic!("{flags}\n{measured}\n{theory}"))
    };
    let claims: BTreeSet<&str> = scenes.par_iter().flat_map_iter(check).collect();
    for kind in [
        " at t = ",
        "rounding",
        "stays level",
        "drifts",
        "beats",
        "-fold",
        "by a factor e",
    ] {
        assert!(claims.contains(kind), "no scene said “{kind}”");
    }
}
