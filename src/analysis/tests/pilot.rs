//! The mean slope λ̄, and the tongues that it predicts for large waves.

use crate::analysis::resonance::Pilot;
use crate::settings::{Key, Settings};
use crate::testing::{assert_within, settings_from_flags};

#[test]
fn the_mean_slopes_are_the_known_ones_and_only_phi4_is_rough() {
    for (flags, low, high) in [
        ("--f sine --data rough-paper", 0.64, 0.72),
        ("--f cubic --amplitude 1", -1.13, -1.09),
        ("--f cubic --amplitude 1 --n 16384", -1.13, -1.09),
        ("--amplitude 2", -0.39, -0.37),
        ("--f linear --dim 3 --n 8", -1.0, -1.0),
        // A stiff force needs a shorter pilot step. The mean of 3u² on the orbit of ü = −u³ is 1.371 times its top.
        ("--f cubic --u0 1000 --n 8", -1.38e6, -1.36e6),
        ("--f cubic --v0 707107 --n 8", -1.38e6, -1.36e6),
    ] {
        let found = settings_from_flags(flags).linearisation().unwrap();
        assert_within(found.lambda().unwrap(), low, high, flags);
        assert!(!found.is_rough(), "{flags}");
    }
    // The pilot's grid follows a fine wave as far as it can, and says when it cannot.
    let fine = |grid: &str| {
        settings_from_flags(&format!("--u0 2cos(200x) {grid}"))
            .linearisation()
            .unwrap()
    };
    assert_within(
        fine("--n 4096").lambda().unwrap(),
        -0.59,
        -0.58,
        "λ̄, which is −J₀(1)² here,",
    );
    assert!(fine("--dim 2 --n 512").is_rough());
    for seed in 1..=4 {
        assert!(
            settings_from_flags(&format!("--f phi4 --seed {seed}"))
                .linearisation()
                .unwrap()
                .is_rough()
        );
    }
}

#[test]
fn the_mean_slope_depends_on_the_problem_alone() {
    let settings = settings_from_flags("--f sine --n 32");
    let mut other = Settings {
        h: 0.37,
        t_end: 3.0,
        ..settings.clone()
    };
    other.set(Key::Method, "verlet").unwrap();
    assert_eq!(settings.linearisation(), other.linearisation());

    let pilot = || {
        Pilot::new(
            &settings.equation().unwrap(),
            &settings.initial_state().unwrap(),
        )
    };
    let mut sliced = pilot();
    assert_eq!(
        (0..).find_map(|_| sliced.advance(1234)),
        pilot().advance(u64::MAX)
    );
}
