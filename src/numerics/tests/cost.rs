//! What a step costs, counted rather than timed.

use crate::settings::Key;
use crate::testing::{settings_with, simulation};
use crate::{Method, Monitor};

#[test]
fn steps_and_diagnostics_allocate_nothing() {
    let slr = Method::from_scheme("typed", &Method::SLR.text()).unwrap();
    for method in Method::all().chain([slr]) {
        for (dim, n) in [
            ("1", "128"),
            ("1", "15"),
            ("1", "1019"),
            ("2", "12"),
            ("3", "7"),
        ] {
            let settings = settings_with(&[(Key::Dim, dim), (Key::N, n), (Key::H, "1e-3")]);
            let mut run = simulation(&settings, &method);
            let mut monitor = Monitor::new(&settings.equation().unwrap(), run.state()).unwrap();
            let counted = allocation_counter::measure(|| {
                run.advance(5).unwrap();
                let state = run.state();
                assert!(
                    monitor.energy(state)
                        + monitor.momentum(state)[0].abs()
                        + monitor.action_drift(state).unwrap()
                        > 0.0
                );
            });
            assert_eq!(
                counted.count_total,
                0,
                "{} in {dim}D with N = {n}",
                method.id()
            );
            // The counter is alive: reading the grid values does allocate.
            assert!(allocation_counter::measure(|| drop(run.state().u())).count_total > 0);
        }
    }
}

#[test]
fn slr_takes_one_f_and_two_transforms_a_step_and_lr23_twice_that() {
    for (method, evaluations, transforms) in [(Method::SLR, 1, 2), (Method::LR23, 2, 4)] {
        let mut run = simulation(&settings_with(&[]), &method);
        run.advance(101).unwrap();
        // The first step of both is one of LR23.
        assert_eq!(run.counts().evaluations, 2 + 100 * evaluations);
        assert_eq!(run.counts().transforms, 4 + 100 * transforms);
    }
}
