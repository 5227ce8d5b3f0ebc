//! The experiments as a user of the library calls them, through nothing but its public items.

use std::f64::consts::TAU;
use std::ops::ControlFlow;

use kgscope::{
    ConvergenceRequest, Equation, ExperimentError, Force, Grid, Method, Nonlinearity, Problem,
    Progress, Recipe, ResonanceRequest, RunRequest, ScanRequest, SetupError, State, Stop,
};

use crate::shell::{Shell, numbers};
use crate::support::assert_within;

/// Returns a problem with the default rough data on 32 points.
fn problem(f: Nonlinearity, rho: f64, amplitude: f64) -> Problem {
    let grid = Grid::new(1, 32, TAU).unwrap();
    let initial = Recipe::Rough.draw(grid, 1.5, 1, amplitude).unwrap();
    Problem::new(Equation::new(grid, rho, f).unwrap(), initial).unwrap()
}

fn default_problem() -> Problem {
    problem(Nonlinearity::default(), 0.0, 0.25)
}

/// Returns Lie splitting as a user-defined method. It needs ρ > 0.
fn splitting() -> Method {
    Method::from_fn("splitting", |equation, h| {
        let frequencies: Vec<f64> = equation.frequencies().collect();
        move |state: &mut State, force: &mut Force| {
            let [q, p] = state.coefficients_mut();
            let g = force.at(q);
            for (k, omega) in frequencies.iter().enumerate() {
                let (sin, cos) = (h * omega).sin_cos();
                p[k] += h * g[k];
                (q[k], p[k]) = (
                    cos * q[k] + sin / omega * p[k],
                    cos * p[k] - omega * sin * q[k],
                );
            }
            Ok(())
        }
    })
}

#[test]
fn each_call_gives_the_table_of_its_command() {
    let (shell, slr) = (Shell::new(), Method::SLR);
    let column =
        |command: &str, name| numbers(&shell.ok(&format!("{command} --n 32 --method slr")), name);

    let runs = RunRequest::new(&default_problem(), [Method::SLR], 0.1, 10.0)
        .unwrap()
        .every(7)
        .compute()
        .unwrap();
    assert_eq!(
        runs.histories()[0]
            .rows()
            .iter()
            .map(|row| row.energy_error)
            .collect::<Vec<_>>(),
        column("run --t-end 10 --every 7", "energy_error")
    );

    let study = ConvergenceRequest::new(&default_problem(), [Method::SLR], &[0.25, 0.125], 1.0)
        .unwrap()
        .in_norm(0.0)
        .unwrap()
        .compute()
        .unwrap();
    assert_eq!(
        study
            .points(&slr)
            .iter()
            .map(|point| point.error.unwrap())
            .collect::<Vec<_>>(),
        column("converge --h-list 1/4,1/8 --norm 0", "error")
    );

    let scan = ScanRequest::new(&default_problem(), [Method::SLR], 0.3..=0.33, 5, 20.0)
        .unwrap()
        .refined()
        .compute()
        .unwrap();
    let errors = scan
        .points(&slr)
        .iter()
        .map(|point| point.energy_error.unwrap())
        .collect::<Vec<_>>();
    assert!(errors.len() > 5);
    assert_eq!(
        errors,
        column(
            "scan --h-min 0.3 --h-max 0.33 --points 5 --t-end 20 --refine",
            "max_energy_error"
        )
    );

    let predicted = ResonanceRequest::new(&default_problem(), [Method::SLR], 0.3..=0.33)
        .unwrap()
        .compute()
        .unwrap();
    let tongue = predicted.tongues(&slr).unwrap()[0];
    assert_eq!(tongue.mode(), [10, 0, 0]);
    assert_eq!(tongue.m, 1);
    assert!(
        shell
            .ok("resonances --n 32 --method slr --h-min 0.3 --h-max 0.33")
            .contains(&format!("{},{}", tongue.low, tongue.high))
    );
    assert!(predicted.lists_every_tongue(&slr));
    assert!(!predicted.is_rough());
    assert!(predicted.tongues(&Method::LR23).is_none());
}

#[test]
fn a_force_is_the_same_as_a_formula_and_as_closures() {
    let formula = Nonlinearity::from_formula("-sinh(u)").unwrap();
    let closures = Nonlinearity::from_fn("sinh", |u| -u.sinh(), |u| -u.cosh(), |u| u.cosh() - 1.0);
    let [one, other] = [formula, closures].map(|f| {
        let problem = problem(f, 0.0, 1.0);
        let runs = RunRequest::new(&problem, [Method::LR23], 0.1, 10.0)
            .unwrap()
            .compute()
            .unwrap();
        let scan = ScanRequest::new(&problem, [Method::SLR], 0.05..=0.1, 9, 5.0)
            .unwrap()
            .compute()
            .unwrap();
        let predicted = ResonanceRequest::new(&problem, [Method::SLR], 0.05..=0.1)
            .unwrap()
            .compute()
            .unwrap();
        [
            runs.histories()[0].rows()[100].energy,
            scan.points(&Method::SLR)[4].energy_error.unwrap(),
            predicted.lambda().unwrap(),
        ]
    });
    for (one, other) in one.into_iter().zip(other) {
        assert_within(one / other, 1.0 - 1e-8, 1.0 + 1e-8, "the ratio");
    }
}

#[test]
fn a_force_of_closures_is_not_taken_for_its_namesake() {
    let f = Nonlinearity::from_fn("sine-gordon", |u| -u, |_| -1.0, |u| u * u / 2.0);
    assert_ne!(f, Nonlinearity::default());
    assert_eq!(f, f.clone());
}

#[test]
fn a_method_of_ones_own_is_measured_but_not_predicted() {
    let (problem, methods) = (
        problem(Nonlinearity::default(), 1.0, 0.25),
        [splitting(), Method::from_id("lie").unwrap()],
    );
    let study = ConvergenceRequest::new(&problem, methods.clone(), &[1.0 / 64.0, 1.0 / 128.0], 1.0)
        .unwrap()
        .compute()
        .unwrap();
    assert_within(study.order(&methods[0]).unwrap(), 0.9, 1.1, "its order");

    let scan = ScanRequest::new(&problem, methods.clone(), 0.3..=0.33, 2, 20.0)
        .unwrap()
        .refined()
        .compute()
        .unwrap();
    let [own, built_in] = methods.each_ref().map(|method| scan.points(method));
    assert_within(
        own[0].energy_error.unwrap() / built_in[0].energy_error.unwrap(),
        1.0 - 1e-9,
        1.0 + 1e-9,
        "the ratio",
    );
    let alone = |method: &Method| {
        let request = ScanRequest::new(&problem, [method.clone()], 0.3..=0.33, 2, 1.0).unwrap();
        request.refined().compute().unwrap().points(method).len()
    };
    assert_eq!(alone(&methods[0]), 2);
    assert!(alone(&methods[1]) > 2);

    let predicted = ResonanceRequest::new(&problem, methods.clone(), 0.3..=0.33)
        .unwrap()
        .compute()
        .unwrap();
    assert_eq!(
        methods
            .each_ref()
            .map(|method| predicted.tongues(method).is_some()),
        [false, true]
    );
    assert_eq!(
        [study.methods(), scan.methods(), predicted.methods()],
        [&methods; 3]
    );
}

#[test]
fn a_named_wave_brings_its_equation() {
    let breather = Problem::named("breather").unwrap();
    let runs = RunRequest::new(&breather, [Method::SLR], 0.1, 1.0)
        .unwrap()
        .compute()
        .unwrap();
    let table = Shell::new().ok("run --data breather --method slr --t-end 1");
    assert_eq!(
        runs.histories()[0]
            .rows()
            .iter()
            .map(|row| row.energy)
            .collect::<Vec<_>>(),
        numbers(&table, "energy")
    );
    assert_eq!(Problem::named("tsunami"), None);
}

#[test]
fn a_run_that_diverges_is_a_result() {
    let runs = RunRequest::new(
        &problem(Nonlinearity::from_id("focusing").unwrap(), 0.0, 30.0),
        [Method::SLR],
        0.1,
        100.0,
    )
    .unwrap()
    .compute()
    .unwrap();
    assert!(runs.history(&Method::LR23).is_none());
    assert_eq!(
        runs.history(&Method::SLR).unwrap().final_state().err(),
        Some(Stop::Diverged)
    );
    assert!(runs.histories()[0].rows().last().unwrap().t < 100.0);
}

/// The run, the study and the scan would each take hours if they were not cancelled.
#[test]
fn long_experiments_report_their_progress_and_can_be_cancelled() {
    let watch = |progress: Progress| {
        assert_within(progress.share, 0.0, 0.5, "the share");
        if progress.share > 0.0 {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    };
    let outcomes = [
        RunRequest::new(&default_problem(), [Method::SLR], 0.01, 1e9)
            .unwrap()
            .compute_with(watch)
            .err(),
        ConvergenceRequest::new(&default_problem(), [Method::SLR], &[0.01], 1e8)
            .unwrap()
            .compute_with(watch)
            .err(),
        ScanRequest::new(&default_problem(), [Method::SLR], 0.01..=0.02, 100, 1e8)
            .unwrap()
            .compute_with(watch)
            .err(),
        ResonanceRequest::new(&default_problem(), [Method::SLR], 0.1..=0.2)
            .unwrap()
            .compute_with(|_| ControlFlow::Break(()))
            .err(),
    ];
    assert_eq!(outcomes, [const { Some(ExperimentError::Cancelled) }; 4]);
}

#[test]
fn a_bad_request_is_refused_with_its_cause() {
    let (problem, slr) = (default_problem(), || [Method::SLR]);
    let elsewhere =
        Equation::new(Grid::new(1, 16, TAU).unwrap(), 0.0, Nonlinearity::default()).unwrap();
    let refusals: [(Option<SetupError>, &str); 10] = [
        (
            RunRequest::new(&problem, [], 0.1, 1.0).err(),
            "the number of methods must be at least 1",
        ),
        (
            RunRequest::new(&problem, slr(), f64::NAN, 1.0).err(),
            "h must be positive",
        ),
        (
            RunRequest::new(&problem, slr(), 1e-9, 1e9).err(),
            "more than 10^12 steps",
        ),
        (
            ConvergenceRequest::new(&problem, slr(), &[0.1, -0.1], 1.0).err(),
            "h must be positive",
        ),
        (
            ScanRequest::new(&problem, slr(), 0.1..=0.2, 1, 1.0).err(),
            "the number of points must be from 2",
        ),
        (
            ScanRequest::new(&problem, slr(), 0.1..=0.2, 2, f64::INFINITY).err(),
            "the end time",
        ),
        (
            ResonanceRequest::new(&problem, slr(), 0.2..=0.1).err(),
            "the longest step must be above the shortest",
        ),
        (
            problem.clone().with_equation(elsewhere).err(),
            "the grids differ",
        ),
        (Nonlinearity::from_formula("-sin(u").err(), "at character"),
        (Nonlinearity::from_formula("-a*u").err(), "a has no value"),
    ];
    for (refusal, cause) in refusals {
        let message = refusal.expect(cause).to_string();
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn rows_that_would_not_fit_in_memory_are_refused() {
    let request = RunRequest::new(&default_problem(), [Method::SLR], 0.01, 1e9)
        .unwrap()
        .every(1);
    assert!(matches!(
        request.compute(),
        Err(ExperimentError::Setup(SetupError::OutOfMemory { .. }))
    ));
}

#[test]
fn verlet_is_predicted_to_be_unstable_above_two_over_the_highest_frequency() {
    let methods = [Method::from_id("verlet").unwrap(), Method::SLR];
    let request = ResonanceRequest::new(&default_problem(), methods.clone(), 0.05..=0.2).unwrap();
    let predicted = request.compute().unwrap();
    let limit = 2.0 / (16.0 * 16.0 - predicted.lambda().unwrap()).sqrt();
    let found = predicted.stability_limit(&methods[0]).unwrap();
    assert_within(found / limit, 0.9999, 1.0001, "the limit over Verlet's own");
    assert_eq!(predicted.stability_limit(&methods[1]), None);
}
