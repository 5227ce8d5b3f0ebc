//! The named waves, against values from an independent `NumPy` code.

use crate::Method;
use crate::problem::WAVES;
use crate::settings::Key;
use crate::testing::{assert_within, energy_errors, method, settings_with, simulation};

#[test]
fn a_solution_is_called_exact_just_where_a_fine_run_reproduces_it() {
    let mut exact = Vec::new();
    for wave in WAVES
        .iter()
        .filter(|wave| !["ring", "shell"].contains(&wave.id))
    {
        let settings = settings_with(&[(Key::Data, wave.id), (Key::H, "1/512")]);
        if let Some(known) = settings
            .problem()
            .unwrap()
            .exact()
            .and_then(|exact| exact.at(1.0))
        {
            let mut run = simulation(&settings, &method("lawson4"));
            run.advance(512).unwrap();
            assert_within(run.state().error(&known).unwrap(), 0.0, 2e-8, wave.id);
            exact.push(wave.id);
        }
    }
    assert_eq!(
        exact,
        ["plucked", "square", "cn", "breather", "string", "kink"]
    );
    for change in [(Key::F, "sine"), (Key::Rho, "0.1"), (Key::Length, "20")] {
        assert!(
            settings_with(&[(Key::Data, "breather"), change])
                .problem()
                .unwrap()
                .exact()
                .is_none()
        );
    }
}

#[test]
fn on_kinks_at_rest_slr_drifts_and_lr23_and_the_correction_do_not() {
    let settings = settings_with(&[(Key::Data, "kinks"), (Key::TEnd, "1000")]);
    for (id, low, high) in [
        ("slr", 0.505, 0.515),
        ("lr23", 1.35e-6, 1.45e-6),
        ("slr-c", 3.15e-7, 3.25e-7),
    ] {
        assert_within(
            energy_errors(&settings, &method(id), 10_000)[0],
            low,
            high,
            id,
        );
    }
}

#[test]
fn colliding_kinks_are_captured_or_bounce_twice_or_once_by_their_speed() {
    for (speed, expected) in [("0.18", None), ("0.2", Some(2)), ("0.27", Some(1))] {
        let settings = settings_with(&[
            (Key::Data, "collision"),
            (Key::Parameter('V'.into()), speed),
            (Key::H, "0.02"),
        ]);
        assert_eq!(
            crate::testing::bounces(&settings, &Method::SLR),
            expected,
            "V = {speed}"
        );
    }
}
