//! The scheduler, driven by hand: the playhead and the look-ahead.

use std::sync::Arc;

use rayon::prelude::*;

use crate::Method;
use crate::analysis::playback::{Focus, Invariant, Playhead, Replay};
use crate::figures::frame::{Frame, FrameRequest, curves};
use crate::figures::model::{Scale, Shape};
use crate::figures::plots::drift;
use crate::figures::{Options, Plot};
use crate::settings::{Key, Settings};
use crate::testing::{assert_within, final_frame, settings_from_flags, settings_with, simulation};
use crate::worker::scheduler::Scheduler;

/// Builds a request whose playhead moves between the times `from` and `to`.
pub fn request(
    generation: u64,
    settings: &Settings,
    from: f64,
    to: f64,
    playing: bool,
) -> FrameRequest {
    FrameRequest {
        generation,
        settings: Arc::new(settings.clone()),
        playhead: Playhead {
            leap: 0,
            from,
            to,
            playing,
        },
        focus: Focus::default(),
    }
}

pub fn paused_at(time: f64, generation: u64, settings: &Settings) -> FrameRequest {
    request(generation, settings, time, time, false)
}

/// Sends the `request`, and collects every frame until the scheduler is idle.
fn frames(scheduler: &mut Scheduler, request: FrameRequest, budget: u64) -> Vec<Frame> {
    scheduler.accept(request);
    std::iter::from_fn(|| scheduler.work(budget))
        .map(Result::unwrap)
        .collect()
}

/// Sends the `request`, and returns the last frame before the scheduler is idle.
pub fn settled(scheduler: &mut Scheduler, request: FrameRequest, budget: u64) -> Frame {
    frames(scheduler, request, budget).pop().unwrap()
}

/// Checks each wave, bit for bit, against a plain run of the frame's settings.
#[track_caller]
pub fn assert_true_step(frame: &Frame, step: u64) {
    assert_eq!(frame.step, step);
    for run in &frame.methods {
        let mut plain = simulation(&frame.settings, &run.method);
        plain.advance(step).unwrap();
        assert_eq!(
            run.snapshot.as_ref().unwrap().wave,
            curves::closed(plain.state().grid(), &plain.state().u())
        );
    }
}

#[test]
fn a_sought_state_equals_the_played_one_bit_for_bit() {
    // Chaotic, so the least difference would grow; and long enough for checkpoints to thin out.
    let settings = settings_with(&[(Key::F, "sine"), (Key::N, "8"), (Key::TEnd, "5000")]);
    Method::all().par_bridge().for_each(|method| {
        let mut replay = Replay::new(
            &settings.run_request().unwrap(),
            &method,
            &settings.initial_state().unwrap(),
        )
        .unwrap();
        replay.look_ahead_to(40_000);
        for step in [
            31_337, 31_336, 0, 1, 2, 32, 33, 50_000, 16_384, 40_000, 40_001, 39_999,
        ] {
            replay.seek(step, step);
            let mut played = simulation(&settings, &method);
            played.advance(step).unwrap();
            assert_eq!(
                replay.state(),
                played.state(),
                "{} at step {step}",
                method.id()
            );
        }
    });
}

#[test]
fn curves_stream_ahead_while_the_playhead_stays() {
    let frames = frames(
        &mut Scheduler::default(),
        paused_at(2.5, 0, &settings_with(&[(Key::TEnd, "100")])),
        100,
    );
    assert_eq!(
        frames.iter().map(|frame| frame.ahead).collect::<Vec<_>>(),
        (1..=10).map(|i| 100 * i).collect::<Vec<_>>()
    );
    for frame in &frames {
        assert!(frame.arrived);
        assert_eq!(frame.step, 25);
    }
    assert!(frames[9].is_complete());
    assert!(!frames[8].is_complete());
    assert_true_step(&frames[9], 25);
}

#[test]
fn the_playhead_has_priority_and_catches_up_in_sight() {
    let settings = settings_with(&[(Key::TEnd, "300")]);
    let mut scheduler = Scheduler::default();
    let seen = frames(&mut scheduler, paused_at(25.0, 0, &settings), 100);
    let progress: Vec<_> = seen[..3]
        .iter()
        .map(|frame| (frame.step, frame.ahead, frame.arrived))
        .collect();
    assert_eq!(
        progress,
        [(100, 100, false), (200, 200, false), (250, 300, true)]
    );
    // Now that there are checkpoints, any step is one slice away.
    assert_eq!(
        frames(&mut scheduler, paused_at(290.0, 0, &settings), 100).len(),
        1
    );
    // Playing, unlike leaping, passes through the run.
    settled(&mut scheduler, paused_at(0.0, 0, &settings), 100);
    assert_eq!(
        frames(&mut scheduler, request(0, &settings, 0.0, 300.0, true), 100).len(),
        30
    );
}

#[test]
fn a_pause_stops_where_the_player_is() {
    let settings = settings_with(&[(Key::TEnd, "300")]);
    let mut scheduler = Scheduler::default();
    scheduler.accept(request(0, &settings, 0.0, 300.0, true));
    scheduler.work(500);
    assert_true_step(
        &settled(
            &mut scheduler,
            request(0, &settings, 20.0, 300.0, false),
            500,
        ),
        500,
    );
}

#[test]
fn between_steps_the_wave_is_carried_by_the_free_flow() {
    let coarse = settings_with(&[(Key::F, "zero"), (Key::H, "1"), (Key::TEnd, "10")]);
    let blended = settled(
        &mut Scheduler::default(),
        request(0, &coarse, 0.0, 2.25, true),
        100,
    );
    let exact = settled(
        &mut Scheduler::default(),
        paused_at(2.25, 0, &Settings { h: 0.25, ..coarse }),
        100,
    );
    assert_eq!(
        (blended.step, blended.time.to_bits()),
        (3, exact.time.to_bits())
    );
    let [blended, exact] = [blended, exact].map(|frame| frame.methods[0].snapshot.clone().unwrap());
    for (ours, theirs) in blended.wave.points().iter().zip(exact.wave.points()) {
        assert_within(ours[1] - theirs[1], -1e-14, 1e-14, "the blend's error");
    }
}

#[test]
fn results_depend_on_neither_the_slices_nor_the_playhead_nor_the_other_methods() {
    let both = settings_with(&[(Key::F, "sine"), (Key::N, "16"), (Key::TEnd, "4000")]);
    let alone = Settings {
        methods: vec![Method::LR23],
        ..both.clone()
    };
    let plain = settled(
        &mut Scheduler::default(),
        paused_at(0.0, 0, &alone),
        u64::MAX,
    );
    let mut scheduler = Scheduler::default();
    for time in [50.0, 3.0, 700.0, 699.9] {
        scheduler.accept(paused_at(time, 0, &both));
        scheduler.work(333);
    }
    let restless = settled(&mut scheduler, paused_at(3999.0, 0, &both), 77);
    assert_eq!(restless.methods[1].record, plain.methods[0].record);
}

#[test]
fn the_mode_that_grew_and_the_forecast_do_not_depend_on_the_slices() {
    let settings = settings_from_flags("--n 32 --h 0.3126 --t-end 500");
    let whole = final_frame(&settings);
    let mut scheduler = Scheduler::default();
    // The growth plot and the pilot's result come late, as in the window.
    scheduler.accept(paused_at(0.0, 0, &settings));
    scheduler.work(333);
    let sliced = settled(
        &mut scheduler,
        FrameRequest {
            focus: whole.focus,
            ..paused_at(0.0, 0, &settings)
        },
        7,
    );
    assert!(whole.methods[0].exponential.is_some());
    for (a, b) in whole.methods.iter().zip(&sliced.methods) {
        assert_eq!((a.grown, a.exponential), (b.grown, b.exponential));
        assert_eq!((&a.amplitude, &a.stability), (&b.amplitude, &b.stability));
    }
}

#[test]
fn new_settings_cancel_an_endless_run_at_the_next_slice() {
    let mut scheduler = Scheduler::default();
    scheduler.accept(paused_at(1e10, 0, &settings_with(&[(Key::TEnd, "1e11")])));
    assert!(!scheduler.work(1000).unwrap().unwrap().arrived);
    let frames = frames(
        &mut scheduler,
        paused_at(
            1.0,
            1,
            &settings_with(&[(Key::TEnd, "5"), (Key::Theta, "3")]),
        ),
        1000,
    );
    assert_eq!((frames.len(), frames[0].generation), (1, 1));
    assert_true_step(&frames[0], 10);
}

#[test]
fn one_method_diverging_leaves_the_other_running() {
    // LR23 gains energy until the cubic force makes its step unstable.
    let settings = settings_with(&[
        (Key::F, "cubic"),
        (Key::Amplitude, "2"),
        (Key::N, "16"),
        (Key::TEnd, "2000"),
    ]);
    let frame = settled(
        &mut Scheduler::default(),
        paused_at(2000.0, 0, &settings),
        999,
    );
    let [slr, lr23] = &frame.methods[..] else {
        panic!("two methods run")
    };
    assert!(slr.stopped.is_none());
    assert!(slr.snapshot.is_some());
    assert_eq!(frame.end, 20_000);
    let mut plain = simulation(&settings, &Method::LR23);
    assert_eq!(plain.advance(20_000), Err(lr23.stopped.unwrap().reason));
    assert_eq!(
        (lr23.stopped.unwrap().step, &lr23.snapshot),
        (plain.steps(), &None)
    );
}

#[test]
fn when_all_diverge_the_run_ends_at_the_last_finite_state() {
    let settings = settings_with(&[(Key::F, "focusing"), (Key::Amplitude, "50")]);
    let mut scheduler = Scheduler::default();
    let frame = settled(&mut scheduler, paused_at(500.0, 0, &settings), 999);
    let last_stop = frame
        .methods
        .iter()
        .map(|run| run.stopped.unwrap().step)
        .max()
        .unwrap();
    assert_eq!(
        (frame.step, frame.end, frame.arrived),
        (last_stop - 1, last_stop - 1, true)
    );
    assert_true_step(
        &settled(&mut scheduler, paused_at(0.2, 0, &settings), 999),
        2,
    );
}

#[test]
fn earlier_curves_fill_only_what_the_present_run_has_not_reached() {
    let mut scheduler = Scheduler::default();
    let earlier = settled(
        &mut scheduler,
        paused_at(0.0, 0, &settings_with(&[(Key::TEnd, "100")])),
        999,
    );
    scheduler.accept(paused_at(
        0.0,
        1,
        &settings_with(&[(Key::TEnd, "100"), (Key::H, "0.2")]),
    ));
    let present = scheduler.work(150).unwrap().unwrap();
    let options = Options {
        earlier: Some(&earlier),
        ..Options::plain(Scale::Linear)
    };
    let stretches: Vec<_> = drift::figure(&present, Invariant::Energy, options)
        .marks
        .iter()
        .map(|mark| {
            let Shape::Band(band) = &mark.shape else {
                panic!("there are only bands")
            };
            format!(
                "{:.1} to {:.1}, stale: {}",
                band[0].x,
                band[band.len() - 1].x,
                mark.stale
            )
        })
        .collect();
    assert_eq!(
        stretches,
        [
            ["30.1 to 100.0, stale: true"; 2],
            ["0.0 to 30.0, stale: false"; 2]
        ]
        .concat()
    );
}

#[test]
fn the_picture_of_space_and_time_follows_the_playhead_and_holds_true_steps() {
    let settings = settings_with(&[(Key::N, "16"), (Key::TEnd, "1000")]);
    let mut scheduler = Scheduler::default();
    for time in [0.0, 700.0, 1000.0, 30.0] {
        let focus = Focus {
            spacetime: true,
            ..Focus::default()
        };
        let frame = settled(
            &mut scheduler,
            FrameRequest {
                focus,
                ..paused_at(time, 0, &settings)
            },
            333,
        );
        for run in &frame.methods {
            let (picture, wave) = (
                run.spacetime.as_ref().unwrap(),
                &run.snapshot.as_ref().unwrap().wave,
            );
            for &[x, u] in wave.points() {
                assert_eq!(picture.cell_at([x, time]).map(|(_, value)| value), Some(u));
            }
        }
    }
}

#[test]
fn a_method_on_its_way_to_overflow_does_not_flatten_the_others() {
    // Verlet's state is still finite at the end.
    let settings = settings_with(&[(Key::Method, "slr,verlet"), (Key::TEnd, "2")]);
    let frame = settled(&mut Scheduler::default(), paused_at(2.0, 0, &settings), 99);
    assert!(frame.methods[1].stopped.is_none());
    assert!(
        frame.methods[1]
            .snapshot
            .as_ref()
            .unwrap()
            .wave
            .extent()
            .high
            > 1e15
    );
    for plot in [
        Plot::Wave,
        Plot::Velocity,
        Plot::Spectrum,
        Plot::Energy,
        Plot::Actions,
    ] {
        let figure = plot
            .figure_for_run(&frame, Options::plain(Scale::Linear))
            .unwrap();
        assert_within(figure.y.extent.high, -2.0, 10.0, plot.id());
    }
}

#[test]
fn the_spectrum_shows_a_resonance_in_the_corner_of_the_grid() {
    // Mode 25:19 has hω = 0.9995π, and lies beyond |k| = N/2.
    let settings = settings_with(&[
        (Key::Method, "slr"),
        (Key::Dim, "2"),
        (Key::N, "52"),
        (Key::TEnd, "1000"),
    ]);
    let frame = settled(
        &mut Scheduler::default(),
        paused_at(1000.0, 0, &settings),
        9999,
    );
    assert_eq!(frame.plotted.reader.mode.to_string(), "19:25");
    let spectrum = frame.methods[0]
        .snapshot
        .as_ref()
        .unwrap()
        .spectrum
        .all
        .points()
        .to_vec();
    assert!(spectrum[30][1] > spectrum[20][1] + 2.0);
}
