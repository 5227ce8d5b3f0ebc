//! Checks the claims in every stage of the lecture.

use std::f64::consts::PI;

use super::claims::{Check, ClaimedRun, check, is_exactly};
use crate::analysis::playback::Invariant;
use crate::analysis::resonance::{Linearised, ModeClass, Orbit};
use crate::settings::Settings;
use crate::testing::{largest, simulation};
use crate::{Measure, Method};

fn linearised<'a>(settings: &Settings, method: &'a Method) -> Linearised<'a> {
    Linearised {
        method,
        lambda: settings.linearisation().unwrap().lambda().unwrap(),
    }
}

fn mode(settings: &Settings, number: u32) -> ModeClass {
    ModeClass::new(&settings.equation().unwrap(), [number, 0, 0])
}

/// Returns the point [h, energy error] for each of SLR's runs in the scan that is drawn.
fn comb(settings: &Settings) -> Vec<[f64; 2]> {
    let scan = settings
        .scan_for_pictures(false)
        .unwrap()
        .compute()
        .unwrap();
    (scan.points(&Method::SLR).iter())
        .map(|point| [point.h, point.energy_error.unwrap()])
        .collect()
}

const WHY: [Check; 8] = [
    |stage, _, _| {
        stage.says(
            "arXiv 2312.14062",
            Method::SLR.card().source.contains("2312.14062"),
        );
    },
    |stage, settings, run| {
        let drift = run.0.methods[0]
            .record
            .drift(Invariant::Actions)
            .largest_size()
            .unwrap();
        stage.says("it only swings", drift < 0.01);
        stage.says("ω close to k", is_exactly(mode(settings, 7).omega, 7.0));
    },
    |stage, settings, run| {
        stage.says(
            "H = ∫ (½uₜ² + ½uₓ² + 1 − cos u) dx",
            settings.f.id() == "sine-gordon" && is_exactly(settings.rho, 0.0),
        );
        stage.says(
            "t = 10 both stay within 0.12 %",
            is_exactly(settings.t_end, 10.0) && run.drift(0).max(run.drift(1)) < 1.2e-3,
        );
    },
    |stage, settings, run| {
        stage.says("t = 10000", is_exactly(settings.t_end, 1e4));
        stage.states("120 % too much", run.gain(1), 1.2, 0.1);
        stage.says("stays level", run.is_level(0));
        stage.states("at 0.12 %", run.drift(0), 1.2e-3, 1e-4);
        stage.states("a thousand times", run.drift(1) / run.drift(0), 1e3, 2e2);
    },
    |stage, settings, run| {
        let [slr, lr23] = [&Method::SLR, &Method::LR23].map(|method| {
            let orbit =
                Orbit::new(&linearised(settings, method), mode(settings, 1), settings.h).unwrap();
            orbit
                .points(0, 1)
                .take(3000)
                .map(|[q, p]| q.hypot(p))
                .collect::<Vec<_>>()
        });
        stage.says(
            "SLR's orbit closes",
            slr.iter().all(|radius| (radius - 1.0).abs() < 0.1),
        );
        let turns: Vec<f64> = lr23.chunks_exact(6).take(5).map(largest).collect();
        stage.says(
            "each turn is a little wider",
            turns.is_sorted() && turns[4] > 1.3,
        );
        stage.says("so this is the drift", run.gain(1) > 0.5);
    },
    |stage, settings, _| {
        let size = |method, number| {
            linearised(settings, method).multipliers(mode(settings, number), settings.h)[0].norm()
        };
        let free = Linearised {
            method: &Method::LR23,
            lambda: 0.0,
        }
        .multipliers(mode(settings, 1), settings.h);
        stage.states("An exact step has |μ| = 1", free[0].norm(), 1.0, 1e-14);
        stage.says(
            "|μ| is exactly 1",
            (0..=16).all(|number| (size(&Method::SLR, number) - 1.0).abs() < 1e-15),
        );
        stage.states("0.0004 % more", size(&Method::LR23, 1) - 1.0, 4e-6, 1e-6);
        stage.says(
            "100000 steps",
            Settings::default().timeline().last_step() == 100_000 && is_exactly(settings.h, 0.1),
        );
    },
    |stage, settings, _| {
        let miss = |method: &Method| {
            let mut there = simulation(settings, method);
            there.advance(1).unwrap();
            let mut back = there.reversed().unwrap();
            back.advance(1).unwrap();
            back.state()
                .error(&settings.initial_state().unwrap())
                .unwrap()
        };
        stage.says("comes back exactly", miss(&Method::SLR) < 1e-14);
        stage.says(
            "reads the same from n + 1 to n − 1, so it is symmetric",
            Method::SLR.properties().is_symmetric == Some(true),
        );
        stage.says("does not undo its step forward", miss(&Method::LR23) > 1e-7);
    },
    |stage, settings, run| {
        stage.says(
            "t = 40, and then each method steps back to t = 0",
            settings.turn == Some(40.0),
        );
        stage.says("to round-off", run.landing(0) < 1e-13);
        let (start, end) = (settings.initial_state().unwrap(), run.state(1));
        stage.says(
            "too tall, and still moving",
            largest(&end.u()) > 1.05 * largest(&start.u())
                && end.v().iter().any(|v| v.abs() > 0.5)
                && start.v().iter().all(|&v| v == 0.0),
        );
    },
];

const HOW_FAST: [Check; 5] = [
    |stage, settings, _| {
        let sweep = settings.sweep_request().unwrap().compute().unwrap();
        let slope = |method| sweep.slope(method, Measure::MaxEnergyError).unwrap();
        stage.says("t = 1000", is_exactly(settings.scan_t_end, 1e3));
        stage.states(
            "the slope 2: its energy swings in a band like h²",
            slope(&Method::SLR),
            2.0,
            0.1,
        );
        stage.states("the slope 3", slope(&Method::LR23), 3.0, 0.1);
        let gain = |t_end| {
            ClaimedRun::new(
                &Settings {
                    t_end,
                    ..settings.clone()
                },
                0.0,
            )
            .gain(1)
        };
        stage.states("like h³t", gain(1e3) / gain(500.0), 2.0, 0.2);
    },
    |stage, settings, run| {
        let (pinned, formula) = (&stage.scene.pinned[0], |h: f64| {
            (h.powi(3) * 1e4 / 12.0).exp_m1()
        });
        stage.says(
            "t = 10000, for h = 0.1 and for h = 0.05",
            is_exactly(settings.t_end, 1e4)
                && is_exactly(pinned.h, 0.1)
                && is_exactly(settings.h, 0.05),
        );
        stage.states("exp(h³t/12)", formula(0.05), 0.11, 0.01);
        stage.states("It gives 130 % and 11 %", formula(0.1), 1.3, 0.1);
        stage.states("gain 120 %", ClaimedRun::new(pinned, 0.0).gain(0), 1.2, 0.1);
        stage.states("and 11 %", run.gain(0), 0.11, 0.01);
        stage.states(
            "a factor of eight",
            ClaimedRun::new(
                &Settings {
                    t_end: 1250.0,
                    ..pinned.clone()
                },
                0.0,
            )
            .gain(0),
            run.gain(0),
            0.01,
        );
    },
    |stage, settings, run| {
        let errors = [0, 1].map(|index| {
            run.0.methods[index]
                .snapshot
                .as_ref()
                .unwrap()
                .error
                .unwrap()
        });
        stage.says("t = 200", is_exactly(settings.t_end, 200.0));
        stage.states("energy to 0.3 %", run.drift(0), 3e-3, 1e-3);
        stage.states("only to 0.7 %", run.drift(1), 7e-3, 1e-3);
        stage.states("an error of 0.21", errors[1], 0.21, 0.01);
        stage.states("SLR's 0.70", errors[0], 0.7, 0.01);
        let exact = settings.problem().unwrap().exact().unwrap();
        let shifted = (-100..100).map(|tick| {
            run.state(0)
                .error(&exact.at(200.0 + 0.01 * f64::from(tick)).unwrap())
                .unwrap()
        });
        stage.says(
            "swings out of time",
            shifted.fold(1.0, f64::min) < errors[0] / 10.0,
        );
    },
    |stage, settings, _| {
        stage.says("t = 1 is", is_exactly(settings.converge_t_end, 1.0));
        stage.says(
            "symmetric too",
            settings.methods[1].properties().is_symmetric == Some(true),
        );
        stage.says(
            "the order 2",
            stage
                .study()
                .iter()
                .all(|method| (method.order - 2.0).abs() < 0.05),
        );
    },
    |stage, settings, _| {
        let found = stage.study();
        stage.says("θ = 1.2", is_exactly(settings.theta, 1.2));
        stage.states("SLR, with 1.7", found[0].order, 1.7, 0.1);
        stage.says("falls under 1", found[1].order < 0.9);
        stage.states("Deuflhard to 1.3", found[2].order, 1.3, 0.1);
    },
];

const THE_PRICE: [Check; 8] = [
    |stage, settings, run| {
        let fourth = mode(settings, 4);
        let [slr, ti00] = [0, 1].map(|index| {
            linearised(settings, &settings.methods[index]).multipliers(fourth, settings.h)
        });
        stage.says(
            "mode 4 turns by almost half a circle",
            (settings.h * fourth.omega / PI - 1.0).abs() < 0.05,
        );
        stage.says(
            "come together at −1",
            slr.iter().chain(&ti00).all(|mu| (mu + 1.0).norm() < 0.11),
        );
        stage.says(
            "one goes inside and one outside",
            slr[0].norm() < 1.0 && slr[1].norm() > 1.0,
        );
        stage.states("mode 4 grows by 10 %", slr[1].norm(), 1.1, 0.01);
        stage.says(
            "This is a resonant step",
            run.0.methods[0].grown.unwrap().reader.mode == fourth,
        );
        stage.says(
            "filter removes that push",
            ti00.iter().all(|mu| (mu.norm() - 1.0).abs() < 1e-14)
                && run.0.methods[1].grown.is_none(),
        );
    },
    |stage, settings, run| {
        let (tenth, slr) = (mode(settings, 10), &run.0.methods[0]);
        stage.says("h = 0.3126", is_exactly(settings.h, 0.3126));
        stage.says("t = 150", is_exactly(settings.t_end, 150.0));
        stage.states(
            "mode 10 that turns by almost half a circle",
            settings.h * tenth.omega,
            PI,
            0.1,
        );
        stage.says("Mode 10 grows", slr.grown.unwrap().reader.mode == tenth);
        let folding = slr.exponential.unwrap().steps_per_folding * settings.h;
        stage.states("about every 20 time units", folding, 20.0, 10.0);
        let (start, end) = (settings.initial_state().unwrap().u(), run.state(0).u());
        let crests = |u: &[f64]| {
            let rises = |at: usize| u[(at + 1) % u.len()] > u[at % u.len()];
            (0..u.len())
                .filter(|&at| rises(at) && !rises(at + 1))
                .count()
        };
        stage.says("too small to see", crests(&start) < 4);
        stage.says("Ten crests", crests(&end) == 10);
        stage.says(
            "larger than the wave",
            largest(&end) > 2.0 * largest(&start),
        );
    },
    |stage, settings, _| {
        let mut comb = comb(settings);
        stage.says("t = 500", is_exactly(settings.scan_t_end, 500.0));
        stage.says("32 modes", settings.n == 64);
        comb.sort_by(|a, b| a[1].total_cmp(&b[1]));
        let [h, worst] = comb[comb.len() - 1];
        stage.says("passes 10⁶ %", worst > 1e4);
        stage.says("just below h = π/ω", (PI / h).fract() < 0.1);
        stage.says("under 1 %", comb[comb.len() / 3][1] < 0.01);
    },
    |stage, settings, _| {
        let sweep = settings.sweep_request().unwrap().compute().unwrap();
        let share = |low: f64, counts: fn(Option<f64>) -> bool| {
            let band = || {
                sweep
                    .rows()
                    .iter()
                    .filter(|row| (low..low + 0.5).contains(&row.values()[1]))
            };
            band()
                .filter(|row| counts(row.get(Measure::MaxEnergyError)))
                .count() as f64
                / band().count() as f64
        };
        let safe = [0.0, 0.5, 1.0, 1.5, 2.0]
            .map(|low| share(low, |error| error.is_some_and(|error| error < 0.1)));
        stage.says("−u³", settings.f.id() == "cubic");
        stage.says("the fewer steps are safe", safe.is_sorted_by(|a, b| a > b));
        stage.says(
            "The grey runs blow up",
            share(2.0, |error| error.is_none()) > 0.5,
        );
    },
    |stage, settings, _| {
        let worst =
            |settings: &Settings| comb(settings).iter().map(|run| run[1]).fold(0.0, f64::max);
        stage.says("from over 10⁶ %", worst(&stage.scene.pinned[0]) > 1e4);
        stage.says(
            "to under 1 %",
            settings.shift == Some(1.0) && worst(settings) < 0.01,
        );
    },
    |stage, settings, run| {
        let slr = linearised(settings, &Method::SLR);
        stage.says(
            "The step is not resonant",
            ModeClass::all(&settings.equation().unwrap())
                .all(|mode| slr.rate(mode, settings.h) == 0.0),
        );
        stage.states("reaches 35 %", run.drift(0), 0.35, 0.01);
        stage.says("under 1 %", run.drift(1) < 0.01);
        stage.says("under 0.06 %", run.drift(2) < 6e-4);
        stage.says(
            "the symmetric TI00",
            settings.methods[2].properties().is_symmetric == Some(true),
        );
    },
    |stage, settings, run| {
        stage.says("under 0.02 %", run.drift(1) < 2e-4);
        stage.states("reaches 0.7 %", run.drift(0), 7e-3, 1e-3);
        let mut steps = simulation(settings, &settings.methods[1]);
        steps.advance(100).unwrap();
        stage.says(
            "about ten evaluations",
            (900..=1100).contains(&steps.evaluations()),
        );
    },
    |stage, settings, _| {
        let race = ClaimedRun::new(
            &Settings {
                t_end: 1e4,
                ..settings.clone()
            },
            0.0,
        );
        stage.says("stays level", race.is_level(0));
        stage.says("LR23's climbs", !race.is_level(1));
    },
];

#[test]
fn the_lecture_is_true() {
    check("lecture", &[&WHY[..], &HOW_FAST, &THE_PRICE].concat());
}
