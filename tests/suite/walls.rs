//! Fixed and free ends, through the library and the commands.

use std::f64::consts::{PI, TAU};
use std::fmt::Write;

use kgscope::{
    Boundary, Equation, Grid, Method, Monitor, Nonlinearity, Problem, Recipe, ResonanceRequest,
    RunRequest, ScanRequest, Simulation, State,
};

use crate::shell::{Shell, column, numbers};
use crate::support::{assert_within, largest, method, settings_from_flags, simulation};

fn distance(one: &[f64], other: impl IntoIterator<Item = f64>) -> f64 {
    largest(
        &one.iter()
            .zip(other)
            .map(|(a, b)| (a - b).abs())
            .collect::<Vec<_>>(),
    )
}

#[test]
fn after_one_crossing_a_plucked_string_is_minus_its_mirror_image() {
    let mut run = simulation(&settings_from_flags("--data string --h pi/4"), &Method::SLR);
    let start = run.state().u();
    run.advance(8).unwrap();
    assert!(distance(&start, start.iter().rev().copied()) > 0.5);
    assert_within(
        distance(&run.state().u(), start.iter().rev().map(|u| -u)),
        0.0,
        1e-14,
        "the difference",
    );
}

#[test]
fn a_kink_has_its_energy_and_comes_back_from_a_free_end_as_an_antikink() {
    let shell = Shell::new();
    let energy = numbers(&shell.ok("run --data kink --set V=0 --t-end 0"), "energy")[0];
    assert_within(energy, 0.2 - 1e-14, 0.2 + 1e-14, "the energy at rest");

    let mut run = simulation(&settings_from_flags("--data kink --h 0.02"), &Method::SLR);
    let middle = |state: &State| {
        let u = state.u();
        let j = (1..u.len()).find(|&j| u[j].abs() > PI).unwrap();
        let [before, after] = [j - 1, j].map(|j| state.grid().coordinate(j));
        before + (after - before) * (PI - u[j - 1].abs()) / (u[j] - u[j - 1]).abs()
    };
    run.advance(1000).unwrap();
    assert_within(middle(run.state()), 9.99, 10.01, "the middle at t = 20");
    run.advance(3000).unwrap();
    assert_within(middle(run.state()), -1.22, -1.18, "the middle at t = 80");
    let u = run.state().u();
    assert!(distance(&[u[0], u[255]], [0.0, -TAU]) < 1e-3);
}

#[test]
fn the_exact_kink_holds_through_several_reflections_at_any_speed() {
    for flags in [
        "--set V=0",
        "--set V=0.1",
        "--set V=0.5",
        "--set V=0.9 --n 512",
        "--length 2000 --n 8192 --t-end 1",
    ] {
        let end = if flags.contains("--t-end") {
            ""
        } else {
            "--t-end 250"
        };
        let summary = Shell::new()
            .run(&format!(
                "run --data kink --method lawson4 --h 0.005 {end} {flags}"
            ))
            .err;
        let error: f64 = summary
            .split("exact solution ")
            .nth(1)
            .unwrap()
            .trim()
            .parse()
            .unwrap();
        assert_within(error, 0.0, 1e-7, flags);
    }
}

#[test]
fn walls_keep_the_orders_unless_the_force_pushes_at_a_fixed_end() {
    for (flags, expected) in [
        ("--boundary fixed --n 512", [2.0, 2.0, 1.35]),
        ("--boundary free --n 512", [2.0, 2.0, 1.35]),
        ("--boundary fixed --n 512 --f cos(u)", [0.63, 1.54, 1.45]),
        // At N = 512 the shortest step almost resolves the grid, which spoils the fit of LR23.
        ("--boundary fixed --n 2048 --f cos(u)", [0.58, 1.10, 1.47]),
    ] {
        let study = "--amplitude 1 --h-list 1/4,1/8,1/16,1/32,1/64 --method slr,lr23,ti00";
        let table = Shell::new().ok(&format!(
            "sweep --vary theta=1.25 --measure order {study} {flags}"
        ));
        assert_within(
            distance(&numbers(&table, "order"), expected),
            0.0,
            0.03,
            flags,
        );
    }
}

/// A wave between walls is half of a periodic one of twice the length, for an odd force.
#[test]
fn every_method_steps_half_of_the_reflected_periodic_wave() {
    for (boundary, reflection) in [(Boundary::Fixed, -1.0), (Boundary::Free, 1.0)] {
        let grid = Grid::new(1, 10, 5.0).unwrap().with_boundary(boundary);
        let half = Recipe::RoughPaper.draw(grid, 1.5, 3, 1.0).unwrap();
        let doubled = |values: Vec<f64>| {
            [
                values.clone(),
                values.iter().rev().map(|u| reflection * u).collect(),
            ]
            .concat()
        };
        let whole = State::from_values(
            Grid::new(1, 20, 10.0).unwrap(),
            &doubled(half.u()),
            &doubled(half.v()),
        )
        .unwrap();
        for method in Method::all() {
            let [ours, theirs] = [&half, &whole].map(|start| {
                let equation = Equation::new(start.grid(), 0.3, Nonlinearity::default())
                    .unwrap()
                    .with_shift(0.5)
                    .unwrap();
                let mut monitor = Monitor::new(&equation, start).unwrap();
                let mut run =
                    Simulation::new(&equation, method.clone(), 0.1, start.clone()).unwrap();
                run.advance(20).unwrap();
                let state = run.state();
                [
                    vec![
                        monitor.energy(state),
                        monitor.action_drift(state).unwrap(),
                        state.u_norm(1.5),
                    ],
                    state.u(),
                ]
                .concat()
            });
            assert_within(
                distance(&ours, theirs),
                0.0,
                1e-12,
                &format!("{method:?}, {boundary}"),
            );
        }
    }
}

#[test]
fn rough_data_keep_their_power_law_and_their_wave_on_a_finer_grid() {
    for boundary in [Boundary::Fixed, Boundary::Free] {
        for dim in [1, 2, 3] {
            let draw = |n| {
                Recipe::Rough
                    .draw(
                        Grid::new(dim, n, PI).unwrap().with_boundary(boundary),
                        1.5,
                        1,
                        0.25,
                    )
                    .unwrap()
            };
            let scaled = |state: &State| -> Vec<f64> {
                let modes = state.grid().wave_vectors().zip(state.coefficients()[0]);
                let low =
                    modes.filter(|(k, _)| k.iter().all(|&k| k < 5.5) && k.iter().any(|&k| k > 0.0));
                low.map(|(k, q)| {
                    q.re * k
                        .iter()
                        .map(|k| k * k)
                        .sum::<f64>()
                        .powf(0.75 + dim as f64 / 4.0)
                })
                .collect()
            };
            assert_within(draw(6).u_norm(1.0), 0.25 - 1e-15, 0.25 + 1e-15, "the norm");
            let [coarse, fine] = [6, 11].map(|n| scaled(&draw(n)));
            assert!(
                coarse
                    .iter()
                    .all(|size| (size.abs() / coarse[0].abs() - 1.0).abs() < 1e-13)
            );
            assert!(coarse.iter().any(|&size| size < 0.0) && coarse.iter().any(|&size| size > 0.0));
            assert!(distance(&coarse, fine.iter().map(|size| size * coarse[0] / fine[0])) < 1e-14);
        }
    }
}

#[test]
fn predictions_between_walls_hold_in_real_runs() {
    for boundary in [Boundary::Fixed, Boundary::Free] {
        let grid = Grid::new(1, 16, TAU).unwrap().with_boundary(boundary);
        let equation = Equation::new(grid, 0.0, Nonlinearity::from_id("linear").unwrap()).unwrap();
        let problem = Problem::rough(equation, Recipe::Rough, 1.5, 1, 0.25);
        let request = RunRequest::new(&problem, [Method::SLR], 0.1, 50.0).unwrap();
        let forecast: Vec<f64> = request
            .forecast(&Method::SLR)
            .unwrap()
            .unwrap()
            .iter()
            .map(|row| row.energy_error)
            .collect();
        let run = request.compute().unwrap();
        let rows = run.histories()[0].rows();
        assert!(rows[0].momentum[0].is_nan());
        assert!(distance(&forecast, rows.iter().map(|row| row.energy_error)) < 1e-11);

        // Mode 13 has k = 6.5, which a ring of this length lacks.
        let found = ResonanceRequest::new(&problem, [Method::SLR], 0.46..=0.49)
            .unwrap()
            .compute()
            .unwrap();
        let [tongue] = found.tongues(&Method::SLR).unwrap() else {
            panic!("{found:?}")
        };
        assert_eq!(tongue.mode(), [13, 0, 0]);
        let width = tongue.high - tongue.low;
        let scan = ScanRequest::new(
            &problem,
            [Method::SLR],
            tongue.low - width / 2.0..=tongue.high + width / 2.0,
            3,
            500.0,
        );
        let scan = scan.unwrap().compute().unwrap();
        let grows = scan
            .points(&Method::SLR)
            .iter()
            .map(|point| point.energy_error.unwrap() > 1.0);
        assert_eq!(grows.collect::<Vec<_>>(), [false, true, false]);
    }
}

#[test]
fn the_momentum_is_left_out_with_the_reason() {
    let shell = Shell::new();
    let run = shell.run("run --boundary free --t-end 0.2");
    assert!(run.err.contains("walls do not conserve the momentum"));
    assert_eq!(column(&run.out, "momentum"), [""; 6]);
    shell
        .run("sweep --boundary fixed --vary h=0.1,0.2 --measure max_momentum_error")
        .assert_refused("walls do not conserve the momentum");
    shell.ok("figure --boundary fixed --t-end 1 --plot momentum --out k.svg");
    let words = crate::shell::words_in(&shell.read("k.svg"));
    assert!(
        words.contains("not conserved") && words.contains("with fixed ends"),
        "{words}"
    );
    shell
        .run("run --boundary walls")
        .assert_refused("choose from periodic, fixed, free");
}

#[test]
fn data_that_do_not_suit_their_ends_are_offered_those_that_they_do() {
    for (flags, offer) in [
        ("--data kink --boundary periodic", Some("free")),
        ("--u0 tanh(8x)", Some("free")),
        ("--u0 cos(x/2)", Some("fixed")),
        ("--v0 cos(x) --boundary fixed", Some("periodic")),
        ("--data string --boundary free", Some("fixed")),
        (
            "--u0 cos(x/2)*sin(y/2) --dim 2 --n 8 --boundary fixed",
            Some(""),
        ),
        ("--u0 cos(x/2)*sin(y) --dim 2 --n 8 --boundary fixed", None),
        ("--data drum --boundary free", None),
        ("--data plucked", None),
    ] {
        let err = Shell::new().run(&format!("run --t-end 0 {flags}")).err;
        let warning = err.lines().find(|line| line.starts_with("warning"));
        let offered = warning.map(|line| {
            line.split_once("--boundary ")
                .map_or("", |(_, rest)| rest.split(' ').next().unwrap())
        });
        assert_eq!(offered, offer, "{flags}: {err}");
    }
}

#[test]
fn each_layout_of_a_file_gives_the_same_wave() {
    let shell = Shell::new();
    for (boundary, wave) in [("fixed", f64::sin as fn(f64) -> f64), ("free", f64::cos)] {
        let u = |x: f64| wave(PI * x / 3.0) + 0.3 * wave(4.0 * PI * x / 3.0);
        let layouts = [(0.5, 20), (0.0, 21), (1.0, 19)];
        for &(first, count) in &layouts[..if boundary == "fixed" { 3 } else { 2 }] {
            let xs = || (0..count).map(|j| 0.15 * (first + f64::from(j)));
            let [mut from_zero, mut centred, mut plane] =
                ["x,u\n", "x,u\n", "x,y,u\n"].map(String::from);
            for x in xs() {
                writeln!(from_zero, "{x},{}", u(x)).unwrap();
                writeln!(centred, "{},{}", x - 1.5, u(x)).unwrap();
                xs().for_each(|y| {
                    writeln!(plane, "{x},{y},{}", u(x) * wave(PI * y / 3.0)).unwrap();
                });
            }
            for text in [from_zero, centred, plane] {
                shell.write("in.csv", &text);
                // Another N also tests the resampling.
                let run = shell.run(&format!("run --initial in.csv --boundary {boundary} --n 27 --t-end 0 --method slr --state out.csv"));
                assert!(!run.err.contains("warning"), "{}", run.err);
                let state = shell.read("out.csv");
                let mut expected: Vec<f64> =
                    numbers(&state, "x").iter().map(|x| u(x + 1.5)).collect();
                if text.starts_with("x,y") {
                    expected
                        .iter_mut()
                        .zip(numbers(&state, "y"))
                        .for_each(|(u, y)| *u *= wave(PI * (y + 1.5) / 3.0));
                }
                assert!(
                    distance(&numbers(&state, "u"), expected) < 1e-13,
                    "{boundary}, {first}: {}",
                    run.err
                );
            }
        }
    }
    shell
        .run("run --initial in.csv --layout ends")
        .assert_refused("the boundary is periodic");
    shell
        .run("run --initial in.csv --boundary free --layout interior")
        .assert_refused("known only if those are fixed");
}

#[test]
fn an_exported_state_reads_back_as_it_was() {
    let shell = Shell::new();
    for flags in [
        "--boundary fixed",
        "--boundary free --length 7.3 --n 33",
        "--boundary fixed --dim 2 --n 12",
        "--data kink",
        "--data string",
    ] {
        shell.ok(&format!(
            "run {flags} --method slr --t-end 1 --state one.csv"
        ));
        let boundary = if flags.contains("fixed") || flags.contains("string") {
            "fixed"
        } else {
            "free"
        };
        shell.ok(&format!(
            "run --initial one.csv --boundary {boundary} --method slr --t-end 0 --state two.csv"
        ));
        for name in ["x", "u", "v"] {
            let [one, two] = ["one.csv", "two.csv"].map(|file| numbers(&shell.read(file), name));
            assert!(
                one.len() == two.len() && distance(&one, two) < 1e-13,
                "{flags}: {name}"
            );
        }
    }
}

#[test]
fn a_file_that_does_not_suit_a_ring_is_offered_its_walls() {
    let shell = Shell::new();
    let arch = |x: f64| x * (1.0 - x);
    let kink = |x: f64| (40.0 * (x - 0.5)).tanh();
    for (wave, boundary) in [(&arch as &dyn Fn(f64) -> f64, "fixed"), (&kink, "free")] {
        let rows =
            (0..=100).map(|j| format!("{},{}", f64::from(j) / 100.0, wave(f64::from(j) / 100.0)));
        shell.write(
            "in.csv",
            &format!("x,u\n{}\n", rows.collect::<Vec<_>>().join("\n")),
        );
        let err = shell.run("run --initial in.csv --t-end 0").err;
        assert!(err.contains(&format!("use --boundary {boundary}")), "{err}");
    }
}

#[test]
fn a_large_grid_between_walls_gives_the_same_bits_on_any_number_of_threads() {
    let settings = settings_from_flags("--boundary fixed --dim 2 --n 186");
    let [one, four] = [1, 4].map(|threads| {
        let mut run = simulation(&settings, &method("lr23")).on_threads(threads);
        run.advance(3).unwrap();
        run.state().clone()
    });
    assert!(one == four);
}

#[test]
fn a_first_value_of_0_between_free_ends_is_not_taken_for_a_label() {
    let shell = Shell::new();
    let rest = (1..=32).map(|j| format!("{:?}", 1.0 - (PI * f64::from(j) / 32.0).cos()));
    shell.write(
        "in.csv",
        &format!("0\n{}\n", rest.collect::<Vec<_>>().join("\n")),
    );
    shell.ok("run --initial in.csv --boundary free --method slr --t-end 0 --state out.csv");
    let expected = (0..32).map(|j| 1.0 - (PI * (f64::from(j) + 0.5) / 32.0).cos());
    assert_within(
        distance(&numbers(&shell.read("out.csv"), "u"), expected),
        0.0,
        1e-14,
        "the difference",
    );
}

#[test]
fn saved_values_and_named_waves_are_checked_against_other_ends() {
    let shell = Shell::new();
    shell.ok("run --u0 cos(x/2) --boundary fixed --method slr --t-end 0 --state arch.csv");
    shell.write(
        "arch.toml",
        &shell.ok("scene --initial arch.csv --boundary fixed"),
    );
    let warnings = |flags: &str| shell.run(&format!("run {flags} --t-end 0")).err;
    assert!(!warnings("arch.toml").contains("warning"));
    assert!(warnings("arch.toml --boundary free").contains("use --boundary fixed"));
    assert!(warnings("arch.toml --boundary periodic").contains("moves them by half a cell"));
    assert!(warnings("--data kink --length 6").contains("does not suit free ends"));
    shell
        .run("sweep --boundary fixed --vary h=0.1 --measure max_momentum_error")
        .assert_refused("--measure");
}
