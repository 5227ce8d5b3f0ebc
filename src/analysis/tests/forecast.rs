//! The forecast, against real runs.

use crate::analysis::playback::Invariant;
use crate::analysis::resonance::Oscillators;
use crate::testing::{assert_within, final_frame, settings_from_flags, simulation};
use crate::{Method, Monitor};

#[test]
fn under_a_linear_force_it_is_each_methods_real_energy_error_at_every_step() {
    for problem in [
        "--f -0.8u --u0 1+sin(x)+cos(5x) --v0 exp(sin(x)) --n 12",
        "--f 0.3u --rho 1 --dim 2 --n 6",
        "--f linear --dim 3 --n 5",
    ] {
        for h in ["0.001", "0.13", "0.3", "pi/5", "0.61"] {
            let settings = settings_from_flags(&format!("{problem} --about rest --h {h}"));
            let (equation, initial) = (
                settings.equation().unwrap(),
                settings.initial_state().unwrap(),
            );
            let oscillators =
                Oscillators::new(&equation, &initial, settings.linearisation().unwrap()).unwrap();
            let mut monitor = Monitor::new(&equation, &initial).unwrap();
            // The poles of their filter, and the limit of Verlet, magnify round-off.
            let is_sound = |method: &Method| {
                settings.h < 0.5
                    || !["gautschi", "hochbruck-lubich", "verlet"].contains(&method.id())
            };
            for method in settings.every_method().filter(is_sound) {
                let forecast = |stride, count| {
                    oscillators
                        .forecast(&method, settings.h, stride)
                        .unwrap()
                        .advance(count)
                };
                let (each, mut run) = (forecast(1, 70), simulation(&settings, &method));
                let what = format!(
                    "the forecast's miss for {} at h = {h} with {problem}",
                    method.id()
                );
                for (step, expected) in (1..).zip(&each) {
                    run.step().unwrap();
                    let energy = monitor.energy(run.state());
                    let tolerance = 1e-11 * (1.0 + expected.abs());
                    assert_within(
                        monitor.energy_error(energy) - expected,
                        -tolerance,
                        tolerance,
                        &what,
                    );
                    assert_within(
                        forecast(step, 1)[0] - expected,
                        -tolerance,
                        tolerance,
                        &what,
                    );
                }
            }
        }
    }
}

#[test]
fn it_has_the_beat_just_outside_a_tongue() {
    let run = &final_frame(&settings_from_flags("--h 0.07854 --method slr")).methods[0];
    let sizes = [
        run.record.drift(Invariant::Energy),
        &run.stability.as_ref().unwrap().forecast,
    ];
    for size in sizes.map(|history| history.largest_size().unwrap()) {
        assert_within(size, 3.35, 3.45, "the top of the beat");
    }
}
