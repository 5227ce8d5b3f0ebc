//! What is expected of one run, and how it is said.

use kgscope::Method;
use kgscope::experiments::outlook::{Gauge, Outlook};
use kgscope::experiments::settings::{Key, Settings};
use kgscope::figures::sentences;
use kgscope::resonance::modes::Mode;
use kgscope::resonance::tongues::Linearised;

use crate::support::{assert_within, scene, simulation};

fn outlook_of(changes: &[(Key, &str)]) -> (Outlook, Settings) {
    let settings = scene(changes);
    (
        Outlook::new(
            &settings.equation().unwrap(),
            &settings,
            &settings.initial_state().unwrap(),
        ),
        settings,
    )
}

#[test]
fn at_a_multiple_of_pi_a_mode_grows_just_where_an_edge_is_predicted() {
    // These two have modes that grow exponentially at such steps, and swamp the rest.
    let methods = Method::all().filter(|method| !["gautschi", "verlet"].contains(&method.id()));
    for method in methods {
        for h in ["pi/10", "2pi/10"] {
            let settings = scene(&[(Key::F, "linear"), (Key::N, "22"), (Key::H, h)]);
            let equation = settings.equation().unwrap();
            let (mode, lambda) = (Mode::new(&equation, [10, 0, 0]), -1.0);
            let gauge = Gauge::new(&equation, mode, lambda);
            let mut run = simulation(&settings, &method);
            let (start, mut peak) = (gauge.read(run.state()), 0.0_f64);
            for _ in 0..settings.step_at(500.0) {
                run.step().unwrap();
                peak = peak.max(gauge.read(run.state()));
            }
            let linearised = Linearised {
                method: &method,
                lambda,
            };
            // The tongue's own rate, 1/20, would have given 10¹⁰.
            let (low, high) = if linearised.is_on_an_edge(mode, settings.h) {
                (10.0, 1e3)
            } else {
                (0.5, 2.0)
            };
            assert_within(peak / start, low, high, &format!("{} at {h}", method.id()));
        }
    }
}

#[test]
fn no_exponential_is_predicted_on_an_edge() {
    let (outlook, settings) = outlook_of(&[(Key::H, "pi/10"), (Key::Method, "slr")]);
    assert_eq!(outlook.plotted.1, [0.0]);
    let chosen = outlook.plotting(20, &settings.equation().unwrap(), &settings);
    assert_eq!(chosen.plotted.1, [0.0]);
}

#[test]
fn one_sentence_explains_the_present_step() {
    for (changes, sentence) in [
        (
            &[(Key::N, "32"), (Key::H, "0.3126")][..],
            "h·ω₁₀ = 0.995π: mode 10 grows by a factor e every 20 time units in SLR.",
        ),
        (
            &[
                (Key::N, "32"),
                (Key::H, "0.311"),
                (Key::F, "phi4"),
                (Key::U0, "1 + 0.1sin(x)"),
            ],
            "every 10 time units in SLR, about u = ±1.",
        ),
        (
            &[(Key::N, "32"), (Key::H, "0.311"), (Key::F, "phi4")],
            "about u = ±1, but this wave is far from there.",
        ),
        (
            &[],
            "No linear resonance at this h. Even so, mode 1 grows by a factor e every 24",
        ),
        (
            &[(Key::F, "cubic")],
            "f′ vanishes at u = 0, so there are no linear tongues.",
        ),
        (
            &[(Key::H, "pi/40")],
            "h·ω₄₀ = π, the edge of a tongue: mode 40 grows like a power of t in SLR.",
        ),
        (
            &[(Key::H, "pi/10"), (Key::Method, "slr,ti00,lie")],
            "mode 10 grows like a power of t in SLR and Lie.",
        ),
        (
            &[(Key::H, "pi/10"), (Key::Method, "slr,verlet")],
            "h is past a stability limit",
        ),
        (
            &[(Key::H, "pi/10"), (Key::F, "cubic")],
            "there are no linear tongues.",
        ),
        (&[(Key::H, "2pi/63")], "h·ω₆₃ = 2π"),
        (
            &[(Key::Method, "verlet")],
            "h is past a stability limit: mode 64 grows",
        ),
        (
            &[(Key::Method, "slr"), (Key::F, "sine")],
            "about u = ±π. Nearest to a multiple of π is h·ω₆₃ = 2.005π.",
        ),
    ] {
        let (outlook, settings) = outlook_of(changes);
        let said = sentences::of_run(&outlook, &settings).0;
        assert!(said.contains(sentence), "{said}");
    }
}

#[test]
fn the_default_scene_misses_only_the_bound_on_the_sines_and_that_most_at_mode_63() {
    let verdicts = |changes: &[(Key, &str)]| {
        sentences::of_hypotheses(&outlook_of(changes).0.hypotheses).map(|(_, is_met, _)| is_met)
    };
    assert_eq!(verdicts(&[]), [true, true, true, false]);
    let found = outlook_of(&[]).0.hypotheses;
    assert_eq!(found.worst.index[0], 63);
    assert_within(
        found.sine - (0.1 * 3970_f64.sqrt()).sin(),
        -1e-14,
        1e-14,
        "the sine's error",
    );
    assert_eq!(verdicts(&[(Key::N, "32")]), [true; 4]);
    assert_eq!(
        verdicts(&[(Key::F, "sine"), (Key::Amplitude, "1")]),
        [true, false, false, false]
    );
}
