//! Checks every sentence and plotted value of random scenes against a plain run of the library. To try more scenes:
//!
//!     SEED=7 SCENES=2000 cargo test --lib truth -- --nocapture

mod plots;
mod sentences;

use std::collections::BTreeSet;
use std::f64::consts::PI;

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};
use rayon::prelude::*;

use self::plots::check_the_plots;
use self::sentences::{check_the_sentence, check_the_theory};
use crate::analysis::resonance::Equilibrium;
use crate::figures::notation;
use crate::figures::text::report::RunReport;
use crate::numerics::bundle::Drifts;
use crate::settings::Settings;
use crate::testing::{final_frame, settings_from_flags, simulation};
use crate::{Method, Monitor, Nonlinearity, State};

fn one_of<T: Clone>(rng: &mut ChaCha8Rng, items: &[T]) -> T {
    items[rng.next_u32() as usize % items.len()].clone()
}

/// Returns the flags of a random scene.
fn random_flags(rng: &mut ChaCha8Rng) -> String {
    let mut forces: Vec<String> = Nonlinearity::all().map(|f| f.id().into()).collect();
    forces.extend(["-sinh(u)", "-u/(1+u^2)", "sin(u)-u/4", "-sqrt(u+2)*u"].map(String::from));
    let others: Vec<String> = Method::all()
        .skip(2)
        .map(|method| method.id().into())
        .collect();
    let methods = format!(
        "slr,{}",
        one_of(rng, &[vec!["lr23".into(); 6], others].concat())
    );
    // With a third method, all but the first get only a word.
    let methods = methods + one_of(rng, &["", "", "", ",custom"]);
    let (dim, n) = one_of(
        rng,
        &[(1, 16), (1, 27), (1, 48), (1, 64), (2, 8), (2, 11), (3, 6)],
    );
    let rho = one_of(rng, &[0.0, 0.0, 0.5, 2.0]);
    // Half of the steps are at or near a resonance.
    let number = f64::from(2 + rng.next_u32() % (n / 2 - 1));
    let resonant = PI / (number * number + rho).sqrt()
        * (1.0 + one_of(rng, &[-0.5, -0.2, 0.0, 0.01, 0.3]) / (number * number));
    let plain = 0.03 + f64::from(rng.next_u32() % 300) / 1e3;
    format!(
        "--f {} --method {methods} --dim {dim} --n {n} --rho {rho} --h {} --amplitude {} --theta {} --data {} --seed {} --t-end {}",
        one_of(rng, &forces),
        one_of(rng, &[resonant, plain]),
        one_of(rng, &[0.02, 0.25, 0.25, 1.0, 2.0]),
        one_of(rng, &[1.2, 1.5, 4.0]),
        one_of(rng, &["rough", "rough-paper"]),
        rng.next_u32() % 100,
        one_of(rng, &[1, 5, 300, 300, 300, 1500, 1500]),
    )
}

/// A run made with the public library alone, as the reference for plots and reports.
struct ReferenceRun {
    states: Vec<State>,
    /// The drift of each invariant at each step.
    drifts: Drifts<Vec<f64>>,
    /// Why and when the run stopped, such as `diverged at t = 3.1`.
    stop: Option<String>,
}

impl ReferenceRun {
    fn new(settings: &Settings, method: &Method) -> Self {
        let mut run = simulation(settings, method);
        let mut monitor = Monitor::new(&settings.equation().unwrap(), run.state()).unwrap();
        let mut states = vec![run.state().clone()];
        while run.steps() < settings.timeline().last_step() && run.step().is_ok() {
            states.push(run.state().clone());
        }
        let drifts = Drifts::from_fn(|invariant| {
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

    /// Returns, for each wave vector with the frequency `omega`, its amplitude at each step.
    fn amplitudes(&self, settings: &Settings, omega: f64) -> Vec<Vec<f64>> {
        let equation = settings.equation().unwrap();
        let square =
            omega * omega - Equilibrium::near(&equation, 0.0).map_or(0.0, |rest| rest.lambda);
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

#[test]
fn every_sentence_and_every_plotted_value_is_that_of_a_plain_run() {
    let given =
        |name, otherwise: u64| std::env::var(name).map_or(otherwise, |text| text.parse().unwrap());
    let mut rng = ChaCha8Rng::seed_from_u64(given("SEED", 1));
    let scenes: Vec<String> = (0..given("SCENES", 200))
        .map(|_| random_flags(&mut rng))
        .collect();
    let check = |flags: &String| {
        let settings = settings_from_flags(flags);
        if settings.check_start().is_err() {
            return Vec::new();
        }
        let frame = final_frame(&settings);
        let RunReport {
            measured, theory, ..
        } = RunReport::new(&frame, false);
        let theory = theory.unwrap_or_default();
        println!("{flags}\n    {measured}\n    {theory}");
        let checks = || {
            check_the_theory(&theory, &frame);
            let each = frame.methods.iter().flat_map(|run| {
                let (plain, name) = (ReferenceRun::new(&settings, &run.method), run.method.name());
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
