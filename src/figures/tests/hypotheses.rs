//! What is said of the hypotheses of the long-time theorem.

use crate::analysis::resonance::Hypotheses;
use crate::figures::text::sentences;
use crate::settings::Key;
use crate::testing::{assert_within, settings_with};

fn hypotheses_of(changes: &[(Key, &str)]) -> Hypotheses {
    let settings = settings_with(changes);
    Hypotheses::new(
        &settings.equation().unwrap(),
        settings.h,
        &settings.initial_state().unwrap(),
    )
}

#[test]
fn the_default_scene_misses_only_the_bound_on_the_sines_and_that_most_at_mode_63() {
    let verdicts = |changes: &[(Key, &str)]| {
        sentences::about_hypotheses(&hypotheses_of(changes)).map(|check| check.is_met)
    };
    assert_eq!(verdicts(&[]), [true, false, true, true, false, true]);
    let found = hypotheses_of(&[]);
    assert_eq!(found.worst.index[0], 63);
    assert_within(
        found.sine - (0.1 * 3970_f64.sqrt()).sin(),
        -1e-14,
        1e-14,
        "the sine's error",
    );
    assert_eq!(verdicts(&[(Key::N, "32"), (Key::Shift, "1")]), [true; 6]);
    assert_eq!(
        verdicts(&[(Key::F, "sine"), (Key::Amplitude, "1")]),
        [true, false, false, false, false, true]
    );
}
