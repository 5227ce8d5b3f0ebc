//! The named waves, as the commands run them.

use kgscope::Method;
use kgscope::internals::Key;

use crate::shell::Shell;
use crate::support::{assert_within, settings_with, simulation};

#[test]
fn slr_follows_the_breather_and_the_cn_wave_with_the_known_errors() {
    let settings = settings_with(&[(Key::Data, "breather"), (Key::H, "1/64")]);
    let mut run = simulation(&settings, &Method::SLR);
    run.advance(640).unwrap();
    let (grid, u) = (run.state().grid(), run.state().u());
    let by_hand = |j| 4.0 * (0.75 * 8_f64.sin() / (0.6 * grid.coordinate(j)).cosh()).atan();
    assert_within(
        (0..512)
            .map(|j| (u[j] - by_hand(j)).abs())
            .fold(0.0, f64::max),
        1.555e-4,
        1.565e-4,
        "the error in u",
    );

    let summary = Shell::new().run("run --data cn --h 1/128 --t-end 1").err;
    for part in [
        "brings --f cubic --rho 1 --n 64",
        "exact solution 1.21e-5",
        "exact solution 2.26e-5",
    ] {
        assert!(summary.contains(part), "{summary}");
    }
}
