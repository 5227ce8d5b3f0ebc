//! Predicted resonances, against real runs and against exhaustive search.

use std::collections::BTreeSet;
use std::f64::consts::{PI, TAU};

use kgscope::experiments::chart::{self, Chart};
use kgscope::experiments::outlook::{self, Gauge, Outlook};
use kgscope::experiments::prediction::{EFFORT, Prediction};
use kgscope::experiments::settings::{Key, Settings};
use kgscope::figures::sentences;
use kgscope::resonance::modes::Mode;
use kgscope::resonance::tongues::{Cause, Linearised, Tongue};
use kgscope::resonance::waves::Waves;
use kgscope::{Equation, Method, Monitor, Simulation, State};
use rayon::prelude::*;

use crate::support::{
    assert_within, energy_errors, equation, largest, mean_force, method, sampled, scene, simulation,
};

fn predict(settings: &Settings) -> Prediction {
    Prediction::new(&settings.equation().unwrap(), settings, EFFORT)
}

fn tongues_of_mode_10(id: &str) -> Vec<Tongue> {
    let settings = scene(&[
        (Key::Method, id),
        (Key::N, "32"),
        (Key::HMax, "0.34"),
        (Key::HMin, "0.28"),
    ]);
    predict(&settings).tongues[0]
        .list
        .iter()
        .copied()
        .filter(|tongue| tongue.mode.index[0] == 10)
        .collect()
}

#[test]
fn the_tongues_of_mode_10_are_the_known_ones() {
    for id in ["slr", "slr-c", "deuflhard"] {
        let [tongue] = tongues_of_mode_10(id)[..] else {
            panic!("{id} has one")
        };
        assert_eq!(
            format!("{:.6} {:.4} {}", tongue.low, tongue.rate, tongue.m),
            "0.311049 0.0500 1"
        );
        assert_within(
            tongue.high - PI / 10.0,
            -1e-15,
            1e-15,
            "the upper edge's error",
        );
    }
    let [gautschi] = tongues_of_mode_10("gautschi")[..] else {
        panic!("Gautschi has one")
    };
    assert_eq!(
        format!("{:.4} {:.4}", gautschi.low, gautschi.high),
        "0.2942 0.3341"
    );
    assert_within(
        chart::step_in(&gautschi),
        0.298,
        0.31,
        "a step clear of the pole",
    );
    for id in ["lr23", "ti00", "ti19", "garcia-archilla", "grimm-hochbruck"] {
        assert_eq!(tongues_of_mode_10(id), [], "{id}");
    }
}

#[test]
fn in_that_tongue_slr_loses_its_energy_and_ti00_does_not() {
    for (id, h, low, high) in [
        ("slr", "0.30", 3e-3, 3e-2),
        ("slr", "0.33", 3e-3, 3e-2),
        ("slr", "0.3126", 3e3, 3e4),
        ("ti00", "0.3126", 3e-3, 3e-2),
    ] {
        let settings = scene(&[
            (Key::N, "32"),
            (Key::Data, "rough-paper"),
            (Key::TEnd, "500"),
            (Key::H, h),
        ]);
        assert_within(
            largest(&energy_errors(&settings, &method(id), 1)),
            low,
            high,
            &format!("{id} at h = {h}"),
        );
    }
}

/// A real run from one mode that is far too small to feel anything but f′(0).
fn lone_mode(equation: &Equation, method: &Method, mode: Mode, h: f64) -> Simulation {
    let grid = equation.grid();
    let value = |point: usize| {
        let turns: usize = (0..grid.dim())
            .map(|axis| {
                mode.index[axis] as usize * (point / grid.n().pow((grid.dim() - 1 - axis) as u32))
            })
            .sum();
        1e-100 * (TAU * (turns % grid.n()) as f64 / grid.n() as f64).cos()
    };
    let u: Vec<f64> = (0..grid.points()).map(value).collect();
    Simulation::new(
        equation,
        method.clone(),
        h,
        State::from_values(grid, &u, &u).unwrap(),
    )
    .unwrap()
}

/// The rate of growth from the first stretch of this `length` to the second, by their largest amplitudes.
fn measured_rate(equation: &Equation, method: &Method, mode: Mode, h: f64, length: f64) -> f64 {
    let (mut run, gauge, steps) = (
        lone_mode(equation, method, mode, h),
        Gauge::new(equation, mode, 0.0),
        (length / h).ceil(),
    );
    let [first, second] = [(); 2].map(|()| {
        let amplitudes =
            (0..steps as u64).map(|_| run.step().map(|()| gauge.read(run.state())).unwrap());
        amplitudes.fold(0.0, f64::max)
    });
    (second / first).ln() / (steps * h)
}

#[test]
fn real_runs_grow_as_predicted_inside_each_tongue_and_not_just_outside() {
    let problems: [&[(Key, &str)]; 3] = [
        &[(Key::N, "16")],
        &[
            (Key::N, "6"),
            (Key::Dim, "2"),
            (Key::Length, "3"),
            (Key::Rho, "0.7"),
        ],
        // Here f′ is positive, and the tongues lie above mπ/ω.
        &[
            (Key::N, "13"),
            (Key::F, "sine"),
            (Key::Rho, "2"),
            (Key::Length, "5"),
        ],
    ];
    for (problem, id) in problems
        .iter()
        .flat_map(|problem| ["slr", "deuflhard", "hochbruck-lubich"].map(|id| (problem, id)))
    {
        let settings = Settings {
            methods: vec![method(id)],
            h_min: 0.2,
            h_max: 1.0,
            ..scene(problem)
        };
        let (equation, prediction) = (settings.equation().unwrap(), predict(&settings));
        let predicted = Linearised {
            method: &method(id),
            lambda: prediction.equilibrium.unwrap().lambda,
        };
        assert!(prediction.tongues[0].list.len() >= 4, "{id}");
        prediction.tongues[0].list.par_iter().for_each(|tongue| {
            let what = format!("measured ÷ predicted for {id} in {tongue:?}");
            for share in [-0.03, 0.1, 0.5, 0.8, 1.03] {
                let h = tongue.low + share * tongue.width();
                let measured =
                    measured_rate(&equation, &method(id), tongue.mode, h, 12.0 / tongue.rate);
                if tongue.contains(h) {
                    assert_within(measured / predicted.rate(tongue.mode, h), 0.98, 1.02, &what);
                } else {
                    assert_within(measured / tongue.rate, -0.02, 0.02, &what);
                }
            }
        });
    }
}

#[test]
fn each_methods_description_has_the_eigenvalues_of_its_real_stepper() {
    let equation = equation("linear", 0.3, 8);
    let mode = Mode::new(&equation, [2, 0, 0]);
    for (method, h) in Method::all()
        .flat_map(|method| [0.4, 0.9, 1.3, 1.4, 1.47, 1.6, 2.8].map(|h| (method.clone(), h)))
    {
        // From u = cos 2x and from v = cos 2x, both obey qₙ₊₁ = trace·qₙ − determinant·qₙ₋₁.
        let [a, b] = [(1.0, 0.0), (0.0, 1.0)].map(|(u, v)| {
            let start = sampled(equation.grid(), |x| {
                (u * (2.0 * x).cos(), v * (2.0 * x).cos())
            });
            let mut run = Simulation::new(&equation, method.clone(), h, start).unwrap();
            [(); 3].map(|()| run.step().map(|()| run.state().u()[0]))
        });
        // TI19's iteration does not converge at the longest steps.
        let ([Ok(a1), Ok(a2), Ok(a3)], [Ok(b1), Ok(b2), Ok(b3)]) = (a, b) else {
            assert!(method.id() == "ti19" && h > 1.5);
            continue;
        };
        let [trace, determinant] =
            [a1 * b3 - a3 * b1, a2 * b3 - a3 * b2].map(|minor| minor / (a1 * b2 - a2 * b1));
        let discriminant = trace * trace / 4.0 - determinant;
        let radius = if discriminant > 0.0 {
            trace.abs() / 2.0 + discriminant.sqrt()
        } else {
            determinant.sqrt()
        };
        let error = Linearised {
            method: &method,
            lambda: -1.0,
        }
        .rate(mode, h)
            - radius.ln() / h;
        assert_within(
            error,
            -1e-9,
            1e-9,
            &format!("the error for {} at h = {h}", method.id()),
        );
    }
}

#[test]
fn a_mode_is_in_a_listed_tongue_exactly_where_it_is_unstable() {
    for problem in [
        &[(Key::N, "12")][..],
        &[(Key::N, "12"), (Key::F, "phi4"), (Key::Length, "15")],
        &[(Key::N, "9"), (Key::F, "sine"), (Key::Rho, "1.5")],
    ] {
        let methods: Vec<Method> = Method::all()
            .filter(|method| !["lr23", "lawson4"].contains(&method.id()))
            .collect();
        let settings = Settings {
            methods,
            h_min: 0.3,
            h_max: 1.9,
            ..scene(problem)
        };
        let (equation, prediction) = (settings.equation().unwrap(), predict(&settings));
        for (method, tongues) in settings.methods.iter().zip(&prediction.tongues) {
            let linear = Linearised {
                method,
                lambda: prediction.equilibrium.unwrap().lambda,
            };
            for h in (0..2000).map(|index| 0.3001 + 0.0008 * f64::from(index)) {
                let growths = outlook::growths(Mode::all(&equation), &linear, h);
                let grown = growths
                    .iter()
                    .filter(|growth| growth.cause == Cause::Tongue)
                    .map(|growth| growth.mode.index);
                let listed = tongues
                    .list
                    .iter()
                    .filter(|tongue| tongue.contains(h))
                    .map(|tongue| tongue.mode.index);
                assert_eq!(
                    grown.collect::<BTreeSet<_>>(),
                    listed.collect(),
                    "{} at h = {h} for {problem:?}",
                    method.id()
                );
                assert_eq!(
                    growths.iter().any(|growth| growth.cause == Cause::Limit),
                    tongues.limit.is_some_and(|limit| h > limit.h),
                    "{} at h = {h}",
                    method.id()
                );
            }
        }
    }
}

/// Every resonance of `count` waves on a small grid, by trying all wave vectors and all signs.
fn all_resonances(settings: &Settings, count: u32) -> BTreeSet<(Vec<[u32; 3]>, String)> {
    let (n, dim) = (settings.n, settings.dim);
    let points = n.pow(dim as u32);
    let mut found = BTreeSet::new();
    for choice in 0..points.pow(count) {
        let vector =
            |wave: u32| [0, 1, 2].map(|axis| choice / points.pow(wave) % points / n.pow(axis) % n);
        let vectors: Vec<[usize; 3]> = (0..count).map(vector).collect();
        if (0..3).any(|axis| vectors.iter().map(|vector| vector[axis]).sum::<usize>() % n != 0) {
            continue;
        }
        let sizes: Vec<[u32; 3]> = vectors
            .iter()
            .map(|vector| vector.map(|j| j.min(n - j) as u32))
            .collect();
        let omega = |size: &[u32; 3]| {
            (f64::from(size.iter().map(|j| j * j).sum::<u32>()) * (TAU / settings.length).powi(2)
                + settings.rho
                + 1.0)
                .sqrt()
        };
        for (signs, m) in (0..1 << count).flat_map(|signs| (1..9).map(move |m| (signs, m))) {
            let sum: f64 = sizes
                .iter()
                .enumerate()
                .map(|(wave, size)| omega(size) * if signs >> wave & 1 == 1 { -1.0 } else { 1.0 })
                .sum();
            let h = TAU * f64::from(m) / sum;
            if settings.scan_range().contains(&h) {
                found.insert((class(&sizes), format!("{h:.9}")));
            }
        }
    }
    found
}

/// The same for sets of modes that differ only in the order of the modes or of the axes.
fn class(modes: &[[u32; 3]]) -> Vec<[u32; 3]> {
    let orders = [
        [0, 1, 2],
        [1, 0, 2],
        [0, 2, 1],
        [1, 2, 0],
        [2, 0, 1],
        [2, 1, 0],
    ];
    let turned = |order: [usize; 3]| {
        let mut modes: Vec<[u32; 3]> = modes
            .iter()
            .map(|mode| order.map(|axis| mode[axis]))
            .collect();
        modes.sort_unstable();
        modes
    };
    orders.map(turned).into_iter().min().unwrap()
}

#[test]
fn the_waves_that_are_listed_are_all_there_are_with_the_lowest_first() {
    for (dim, n, count) in [(1, 16, 3), (1, 11, 4), (2, 6, 3), (2, 5, 4), (3, 4, 3)] {
        let settings = Settings {
            dim,
            n,
            length: 5.0,
            rho: 0.2,
            h_min: 0.5,
            h_max: 0.9,
            ..Settings::default()
        };
        let waves = Waves::find(
            &settings.equation().unwrap(),
            -1.0,
            count as usize,
            &settings.scan_range(),
        );
        let entry = |resonance: &kgscope::resonance::waves::Resonance| {
            (
                class(
                    &resonance
                        .modes
                        .iter()
                        .map(|mode| mode.index)
                        .collect::<Vec<_>>(),
                ),
                format!("{:.9}", resonance.h),
            )
        };
        assert_eq!(
            waves.list.iter().map(entry).collect::<BTreeSet<_>>(),
            all_resonances(&settings, count),
            "{count} waves in {dim}D"
        );
        assert!(waves.list.len() > 10 && waves.cut_at.is_none());
        assert!(
            waves
                .list
                .is_sorted_by_key(|resonance| resonance.modes[count as usize - 1].omega)
        );
    }
}

#[test]
fn three_modes_in_resonance_are_predicted_and_trade_their_actions() {
    let settings = Settings {
        h_min: 0.43,
        h_max: 0.45,
        ..mean_force()
    };
    let [three, four] = predict(&settings).waves;
    let h = three
        .list
        .iter()
        .find(|resonance| resonance.to_string() == "1 6 7")
        .unwrap()
        .h;
    assert_eq!(
        (format!("{h:.6}").as_str(), four.list.len()),
        ("0.439325", 0)
    );
    for (id, factor) in ["deuflhard", "slr-c"]
        .into_iter()
        .flat_map(|id| [(id, 1.0), (id, 1.01)])
    {
        let settings = Settings {
            h: factor * h,
            ..settings.clone()
        };
        let mut run = simulation(&settings, &method(id));
        let monitor = Monitor::new(&settings.equation().unwrap(), run.state()).unwrap();
        let actions =
            |state: &State| [6, 7].map(|mode| monitor.actions(state).nth(mode).unwrap().1);
        let (start, mut growth) = (actions(run.state()), [0.0_f64; 2]);
        while run.steps() < settings.last_step() {
            run.step().unwrap();
            let now = actions(run.state());
            growth = [0, 1].map(|mode| growth[mode].max(now[mode] / start[mode]));
        }
        let known = if factor > 1.0 {
            [(1.0, 1.15); 2]
        } else {
            [(5.1, 5.3), (9.5, 10.5)]
        };
        for (growth, (low, high)) in growth.into_iter().zip(known) {
            assert_within(
                growth,
                low,
                high,
                &format!("the growth in {id} at {factor}h"),
            );
        }
    }
}

#[test]
fn the_next_resonance_is_in_a_tongue_and_the_nearest_safe_step_is_in_none() {
    for problem in [
        &[(Key::Method, "slr,lr23")][..],
        &[(Key::Method, "gautschi"), (Key::N, "16")],
        &[(Key::Dim, "2"), (Key::N, "64")],
        &[(Key::Method, "slr,verlet"), (Key::N, "16")],
    ] {
        let settings = scene(problem);
        let (equation, initial) = (
            settings.equation().unwrap(),
            settings.initial_state().unwrap(),
        );
        let is_unstable = |h: f64| {
            !Outlook::new(
                &equation,
                &Settings {
                    h,
                    ..settings.clone()
                },
                &initial,
            )
            .unstable
            .concat()
            .is_empty()
        };
        let chart = Chart::new(&equation, &settings.methods);
        let steps: Vec<f64> = std::iter::successors(chart.next(0.2), |&h| chart.next(h))
            .take(12)
            .collect();
        assert!(steps.len() >= 4 && steps.is_sorted_by(|a, b| a < b));
        for &h in &steps {
            let safe = chart::nearest_safe(&equation, &settings.methods, h);
            assert!(
                is_unstable(h) && !is_unstable(safe),
                "{h} and {safe} for {problem:?}"
            );
            assert_eq!(
                chart::nearest_safe(&equation, &settings.methods, safe).to_bits(),
                safe.to_bits()
            );
        }
        for pair in steps.windows(2) {
            let previous = chart.previous(pair[1]).unwrap();
            assert!(
                (pair[0]..pair[1]).contains(&previous),
                "{previous} before {pair:?}"
            );
        }
    }
    let settings = scene(&[(Key::N, "32")]);
    assert_within(
        chart::nearest_safe(&settings.equation().unwrap(), &settings.methods, 0.3126),
        0.30,
        0.325,
        "the way out of mode 10's tongue",
    );
}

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
