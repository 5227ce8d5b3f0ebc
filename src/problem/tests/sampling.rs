//! Tests the warnings about data that the grid cannot hold.

use crate::formats::scene::LESSONS;
use crate::problem::WAVES;
use crate::settings::{Key, PRESETS, SWEEPS, Settings};
use crate::testing::{settings_from_flags, settings_with};

/// Returns the grid warnings for the `settings`, one on each line.
fn warning_text(settings: &Settings) -> String {
    let warnings = settings.grid_warnings(&[]);
    warnings
        .iter()
        .map(|warning| warning.to_string() + "\n")
        .collect()
}

/// Returns the N that the first grid warning asks for.
fn needed_n(settings: &Settings) -> Option<usize> {
    settings.grid_warnings(&[]).first()?.loss.needed_n()
}

#[test]
fn a_mode_beyond_the_grid_names_the_smallest_n_that_holds_it() {
    assert_eq!(
        warning_text(&settings_from_flags("--u0 sin(21x) --n 24")),
        "N = 24 cannot hold u₀, which reaches mode 21 in x and needs N ≥ 43\n"
    );
    for (flags, n) in [
        ("--u0 sin(21x) --n 24", 43),
        ("--v0 cos(21x) --n 24", 42),
        ("--u0 sin(12x) --n 24", 25),
        ("--u0 sin(24x) --n 24", 49),
        ("--u0 1e-200sin(21x) --n 24", 43),
        ("--u0 pi+0.01sin(21x) --n 24", 43),
        ("--u0 cos(x)+1e-9sin(21x) --n 24", 43),
        ("--u0 sin(7x)^3 --n 24", 43),
        ("--u0 sin(x) --length 200pi", 201),
        ("--u0 sin(1000x)", 2001),
        ("--u0 sin(2190x)", 4381),
        ("--u0 cos(x)+1e-6sin(5000x) --n 8192", 10_001),
        ("--u0 sin(600000x) --n 1048576", 1_200_001),
        ("--u0 max(0,1-|x|)+0.1sin(21x) --n 24", 43),
        ("--u0 sin(x)sin(21y) --dim 2 --n 24", 43),
        ("--v0 sin(2x+3y-21z) --dim 3 --n 24", 43),
    ] {
        let settings = settings_from_flags(flags);
        assert_eq!(needed_n(&settings), Some(n), "{flags}");
        for (n, is_held) in [(n - 1, false), (n, true)] {
            let other = Settings {
                n,
                ..settings.clone()
            };
            assert_eq!(warning_text(&other).is_empty(), is_held, "{flags}, N = {n}");
        }
    }
    let too_fine = warning_text(&settings_from_flags("--u0 sin(300z) --dim 3 --n 16"));
    assert!(too_fine.ends_with("300 in z and needs N ≥ 601, more than a 3D grid may have\n"));
    let named = settings_with(&[
        (Key::Data, "mode"),
        (Key::Parameter('j'.into()), "21"),
        (Key::N, "24"),
    ]);
    assert_eq!(needed_n(&named), Some(42));
}

#[test]
fn the_n_that_is_named_for_a_narrow_pulse_holds_it_to_about_one_per_cent() {
    for flags in [
        "--u0 exp(-400(x-0.3)^2) --n 24",
        "--u0 exp(-1e6(x-0.02)^2)",
        "--u0 sech(x) --length 400",
        "--u0 exp(-4x^2)cos(40x) --n 64",
        "--u0 exp(-100((x-2)^2+(y+1)^2)) --dim 2 --n 16",
        "--u0 exp(-9((x-1)^2+(y+1)^2+z^2)) --dim 3 --n 8",
    ] {
        let settings = settings_from_flags(flags);
        let n = needed_n(&settings).expect(flags);
        let state = |n| {
            Settings {
                n,
                ..settings.clone()
            }
            .initial_state()
            .unwrap()
        };
        let fine = state(3 * n);
        let error = |n| {
            state(n)
                .resampled(fine.grid())
                .u()
                .iter()
                .zip(fine.u())
                .map(|(a, b)| (a - b).powi(2))
                .sum::<f64>()
        };
        let size: f64 = fine.u().iter().map(|u| u * u).sum();
        let [held, lost] = [n, 2 * n / 3].map(|n| (error(n) / size).sqrt());
        assert!(held < 0.025, "{flags}: {held}");
        assert!(lost > 0.025, "{flags}: {lost}");
    }
}

#[test]
fn a_pulse_outside_the_domain_names_its_place_and_the_range() {
    assert_eq!(
        warning_text(&settings_from_flags("--u0 exp(-(x-50)^2)")),
        "u₀ has a peak at x = 50, outside the domain: x runs from −3.142 to 3.142\n"
    );
    for (flags, words) in [
        ("--u0 exp(-(x-5)^2)", "u₀ has a peak at x = 5,"),
        (
            "--v0 -sech(x+30) --length 40",
            "v₀ has a peak at x = −30, outside the domain: x runs from −20 to 20",
        ),
        ("--u0 exp(-(x-20)^2)cos(5(x-20))", "x = 20,"),
        ("--u0 1+exp(-(x-500)^2)", "x = 500,"),
        ("--u0 sech(4x)+sech(4(x-20))", "x = 20,"),
        ("--u0 max(0,1-|x-10|)", "x = 10,"),
        (
            "--u0 exp(-x^2-(y-10)^2) --dim 2 --n 32",
            "y = 10, outside the domain: y runs",
        ),
        ("--u0 exp(-x^2-y^2-(z+50)^2) --dim 3 --n 16", "z = −50,"),
        (
            "--u0 exp(-(x-50)^2-(y-50)^2) --dim 2 --n 32",
            "u₀ is 0 at every grid point: x runs from −3.142 to 3.142",
        ),
        (
            "--u0 tanh(x-50)",
            "u₀ is −1 at every grid point: x runs from",
        ),
    ] {
        let settings = settings_from_flags(flags);
        assert!(
            warning_text(&settings).contains(words),
            "{flags}: {}",
            warning_text(&settings)
        );
        assert_eq!(settings.warnings(&[]).len(), 1, "{flags}");
    }
    assert!(
        settings_from_flags("--u0 cos(32x)")
            .end_mismatches()
            .is_empty()
    );
    // A pulse on the edge is cut in two.
    let jumps = settings_from_flags("--u0 exp(-4(x-pi)^2)").end_mismatches();
    assert!(jumps[0].to_string().contains("jumps by 1 at x = ±3.142"));
}

#[test]
fn rough_data_and_data_that_are_held_get_no_warning() {
    for u0 in [
        "sign(cos(x))",
        "sign(sin(x))",
        "max(0,1-|x|)",
        "|x|<1",
        "x",
        "x^2",
        "exp(x)",
        "|sin(x)|",
        "sqrt(|x|)",
        "tanh(x)",
        "sin(1.3x)",
        "sin(x)/x",
        "exp(-4x^2)",
        "sinh(x)/cosh(x)^2",
        "sech(x)+sech(x-L)+sech(x+L)",
        "cos(12x)",
        "sin(x)^2+cos(x)^2",
        "0*x",
        "1",
    ] {
        for n in ["24", "25", "128", "1024", "16777216"] {
            assert_eq!(
                warning_text(&settings_with(&[(Key::U0, u0), (Key::N, n)])),
                "",
                "{u0}, N = {n}"
            );
        }
    }
    for flags in [
        "--u0 sign(cos(27x)) --n 1024",
        "--u0 |sin(27x)| --n 1024",
        "--u0 sech(x) --length 1e4 --n 131072",
        "--u0 x^2+y^2<1 --dim 2 --n 40",
        "--u0 max(0,1-hypot(x,y)) --dim 2 --n 40",
        "--u0 sech(x-2y) --dim 2 --n 64",
        "--u0 exp(-4(x^2+y^2+z^2)) --dim 3 --n 20",
        "--u0 sign(cos(x)cos(y)cos(z)) --dim 3 --n 256",
    ] {
        assert_eq!(warning_text(&settings_from_flags(flags)), "", "{flags}");
    }
    assert_eq!(
        warning_text(&settings_with(&[
            (Key::U0, "a*sin(x)"),
            (Key::Parameter('a'.into()), "0")
        ])),
        ""
    );
}

#[test]
fn no_named_wave_preset_or_lesson_gets_a_warning() {
    let waves = WAVES
        .iter()
        .map(|wave| settings_with(&[(Key::Data, wave.id)]));
    let presets = PRESETS
        .iter()
        .chain(&SWEEPS)
        .map(|preset| preset.settings());
    let stages = LESSONS.iter().flat_map(|built_in| &built_in.lesson.stages);
    // One stage shows aliasing on purpose.
    let stages = stages.filter(|stage| stage.title != "Too few points");
    let lessons = stages.flat_map(|stage| stage.scene.runs().cloned());
    for settings in waves.chain(presets).chain(lessons) {
        assert_eq!(warning_text(&settings), "", "{:?}", settings.data);
    }
}
