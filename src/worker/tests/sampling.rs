//! Tests that plots and films sample the wave finely enough to show no aliased motion.

use std::f64::consts::{PI, TAU};
use std::sync::Arc;

use crate::analysis::playback::{Focus, Playhead};
use crate::figures::export::{ExportOptions, Format};
use crate::figures::frame::Frame;
use crate::figures::model::{Canvas, Figure, Ink, Point, Raster, Scale, Shape, Stroke};
use crate::figures::{Options, Plot};
use crate::formats::ExportRequest;
use crate::formats::scene::Scene;
use crate::testing::{assert_within, settings_from_flags};
use crate::worker::export::film_times::{FrameTimes, default_end};
use crate::worker::scheduler::Scheduler;

const TRAVELLING: &str = "--u0 cos(20x) --v0 20sin(20x)";

/// Runs SLR to the end with these `flags`, and returns the frame with the playhead at `time`.
fn run(flags: &str, time: f64) -> Frame {
    let settings = Arc::new(settings_from_flags(&format!("--method slr {flags}")));
    let focus = Focus {
        spacetime: true,
        point: Some(0.0),
        ..Focus::default()
    };
    let playhead = Playhead::at_step(time);
    let frame = Scheduler::default().complete(&settings, playhead, focus, u64::MAX, |_| true);
    frame.unwrap().unwrap()
}

fn figure(plot: Plot, frame: &Frame) -> Figure {
    plot.figure_for_run(frame, Options::plain(Scale::Linear))
        .unwrap()
}

/// Returns the first method's space–time image.
fn picture(frame: &Frame) -> &Raster {
    frame.methods[0].spacetime.as_ref().unwrap()
}

/// Estimates the angular frequency of a line of points [t, u] from its changes of sign.
fn frequency_of(line: &[Point]) -> f64 {
    let changes = line.windows(2).filter(|pair| pair[0][1] * pair[1][1] < 0.0);
    let times: Vec<f64> = changes.map(|pair| pair[0][0]).collect();
    PI * (times.len() - 1) as f64 / (times[times.len() - 1] - times[0])
}

/// Estimates the frequency that the space–time image shows at x = 0.
fn frequency_in_the_picture(frame: &Frame) -> f64 {
    let cells = picture(frame).cells().filter(|([x, _], _)| x.abs() < 1e-9);
    frequency_of(&cells.map(|([_, t], u)| [t, u]).collect::<Vec<_>>())
}

/// Returns the strokes of the figure's first mark of a method, on a panel 480 points wide.
fn strokes(figure: &Figure) -> Vec<Stroke> {
    let [x, y] = figure.whole_view().xy();
    let canvas = Canvas {
        view: [x, y],
        size: [480.0, 300.0],
        pen_scale: 1.0,
        is_of_one_method: true,
    };
    let mark = (figure.marks.iter()).find(|mark| matches!(mark.ink, Ink::Method(_)));
    let strokes = canvas.strokes(mark.unwrap());
    strokes.into_iter().map(|(stroke, _)| stroke).collect()
}

#[test]
fn the_picture_of_space_and_time_shows_the_true_frequency() {
    let heavy = "--f cubic --rho 1e4 --length 32 --u0 exp(-x^2)";
    for (flags, frequency) in [
        (format!("{heavy} --h 0.001 --t-end 100"), 100.0),
        // The steps themselves all but freeze this wave.
        (format!("{heavy} --h 0.0625 --t-end 100"), 100.0),
        (format!("{TRAVELLING} --h 0.01 --t-end 130"), 20.0),
        ("--f -900u --u0 cos(x) --h 0.002 --t-end 80".into(), 30.0),
        // Only the force makes these fast, and the second starts where it has no slope.
        (
            "--f cubic --u0 30 --h 0.001 --t-end 100".into(),
            0.8472 * 30.0,
        ),
        (
            "--f cubic --u0 0 --v0 636.4 --h 0.001 --t-end 100".into(),
            0.8472 * 30.0,
        ),
        (
            "--dim 2 --n 32 --f zero --u0 cos(12x)cos(9y) --h 0.02 --t-end 160".into(),
            15.0,
        ),
    ] {
        let frame = run(&flags, 50.0);
        let shown = frequency_in_the_picture(&frame);
        assert_within(shown / frequency, 0.97, 1.03, &flags);
        assert!(picture(&frame).size()[1] <= 401);
        let figure = figure(Plot::Spacetime, &frame);
        assert!(figure.y.extent.contains(50.0), "{flags}");
        assert_eq!(figure.notes.len(), usize::from(flags.contains("0.0625")));
    }
}

#[test]
fn a_faint_ripple_and_a_mode_that_grows_later_are_followed_too() {
    let row_time = |frame: &Frame| picture(frame).edges[1].span() / picture(frame).size()[1] as f64;
    let rippled = run("--u0 cos(x)+0.05cos(30x) --h 0.01 --t-end 150", 0.0);
    assert!(row_time(&rippled) < PI / 30.0);
    // Mode 10 is in resonance, and starts too small to see.
    let grown = run("--n 32 --h 0.3126 --t-end 3000", 3000.0);
    assert!(grown.frequency(0) < 4.0);
    assert!(row_time(&grown) < 0.25 * TAU / 10.0);
}

#[test]
fn slow_waves_and_blow_ups_are_shown_whole() {
    for flags in [
        "--t-end 100",
        "--data collision --h 0.02 --t-end 150",
        "--data kinks --t-end 100",
        "--data breather --t-end 200",
        "--f focusing --u0 1+0.1cos(x) --h 0.0005 --t-end 5",
        "--method slr,verlet --t-end 60",
    ] {
        let frame = run(flags, 0.0);
        assert_eq!(frame.line_stretch.ticks, 0..=frame.end, "{flags}");
    }
}

#[test]
fn a_point_that_swings_too_fast_to_draw_is_an_envelope_with_no_spikes() {
    let flags = "--f 2u^3 --rho 4 --length 200 --n 512 --u0 0.23sech(x/5) --h 0.01 --t-end 800";
    let figure = figure(Plot::Point, &run(flags, 800.0));
    assert_within(figure.x.extent.span(), 799.9, 800.1, "the time");
    let [Stroke::Shading(band), Stroke::Line { points, .. }] = &strokes(&figure)[..] else {
        panic!("a band is a shading and a line");
    };
    // The spikes were 0.025 high.
    assert!(points.iter().all(|[_, mean]| mean.abs() < 0.001));
    assert!((band.iter()).all(|spread| (spread.range.span() - 0.46).abs() < 0.005));
}

#[test]
fn a_point_shows_the_true_frequency_even_if_the_steps_do_not() {
    for h in [0.001, 0.0625] {
        let frame = run(&format!("--rho 1e4 --u0 cos(x) --h {h} --t-end 150"), 0.0);
        let Shape::Band(band) = &figure(Plot::Point, &frame).marks[0].shape else {
            panic!("a point is a band");
        };
        let line: Vec<Point> = band.iter().map(|spread| [spread.x, spread.mean]).collect();
        assert_within(frequency_of(&line), 99.5, 100.5, "the frequency");
    }
}

#[test]
fn a_wave_that_is_finer_than_a_map_fades_and_is_no_coarser_wave() {
    for (plot, flags) in [
        (
            Plot::Spacetime,
            "--n 4096 --u0 cos(500x) --h 0.001 --t-end 0.01",
        ),
        (Plot::Wave, "--dim 2 --n 1024 --u0 cos(500y) --t-end 0"),
    ] {
        let figure = figure(plot, &run(flags, 0.0));
        let Shape::Image(image) = &figure.marks[0].shape else {
            panic!("a map is an image");
        };
        assert!(figure.colour.as_ref().unwrap().axis.extent.high > 0.99);
        assert!(image.values().all(|u| u.abs() < 0.01), "{flags}");
        assert!(figure.notes[0].text.contains("finer"));
    }
}

/// Returns the frame times of a film of one `plot` (or of the whole view), and whether it is a time-lapse.
fn film(flags: &str, plot: Option<Plot>, until: Option<f64>) -> (Vec<f64>, bool) {
    let frame = run(flags, 0.0);
    let scene = Scene {
        settings: (*frame.settings).clone(),
        ..Scene::default()
    };
    let options = ExportOptions {
        plot,
        ..ExportOptions::default()
    };
    let request = ExportRequest::new(scene, options, Format::Gif);
    let until = until.unwrap_or_else(|| default_end(&request, Some(&frame)));
    let times = FrameTimes::new(&request, until, &frame, None);
    let time = |&tick: &u64| frame.timeline.time_of(tick) / times.parts as f64;
    (
        times.ticks.iter().map(time).collect(),
        times.is_a_time_lapse,
    )
}

#[test]
fn a_travelling_wave_runs_forwards_in_a_film() {
    for h in [0.001, 0.05, 0.3] {
        for (plot, until) in [(Some(Plot::Wave), None), (None, None), (None, Some(40.0))] {
            let (times, is_a_time_lapse) =
                film(&format!("{TRAVELLING} --h {h} --t-end 100"), plot, until);
            assert!(!is_a_time_lapse);
            assert!((200..=1001).contains(&times.len()));
            for pair in times.windows(2) {
                assert_within(
                    20.0 * (pair[1] - pair[0]),
                    0.1,
                    TAU / 4.0,
                    "the turn in a frame",
                );
            }
        }
    }
}

#[test]
fn a_slow_wave_and_a_drift_keep_their_hundred_frames() {
    let (times, _) = film("--t-end 500", Some(Plot::Wave), None);
    assert_eq!((times.len(), times[84].round() as u64), (85, 25));
    let (times, is_a_time_lapse) = film("--t-end 500", Some(Plot::Energy), None);
    assert_eq!(
        (times.len(), times[100] as u64, is_a_time_lapse),
        (101, 500, false)
    );
}

#[test]
fn a_time_lapse_shows_no_steady_motion() {
    // Even frames would each be ten swings apart, so that the wave would stand still.
    let (times, is_a_time_lapse) = film(
        &format!("{TRAVELLING} --h 0.05 --t-end 315"),
        None,
        Some(100.0 * PI),
    );
    assert!(is_a_time_lapse);
    assert_eq!(times.len(), 101);
    assert!(times.is_sorted());
    let turns = times
        .windows(2)
        .map(|pair| crate::Complex::cis(20.0 * (pair[1] - pair[0])));
    assert!(turns.sum::<crate::Complex>().norm() < 25.0);
}

#[test]
fn a_spectrum_leaves_out_its_empty_modes() {
    for (flags, is_filled) in [
        ("--data plucked", (|k| k % 2 == 1) as fn(u32) -> bool),
        ("--data square", |k| k % 2 == 1),
        ("--u0 abs(sin(x)) --f cubic --n 90", |k| k % 2 == 0),
        ("--u0 3+1e-6cos(5x) --f zero", |k| k == 5),
        (
            "--dim 2 --n 24 --u0 cos(3x)cos(4y)+cos(x) --f linear",
            |k| k == 1 || k == 5,
        ),
    ] {
        for time in [0.0, 20.0] {
            let frame = run(&format!("{flags} --t-end 20"), time);
            let figure = figure(Plot::Spectrum, &frame);
            let expected: Vec<u32> = (1..frame.grid.n() as u32 / 2)
                .filter(|&k| is_filled(k))
                .collect();
            let is_a_spectrum = |ink: &Ink| matches!(ink, Ink::Method(_) | Ink::Initial);
            for mark in figure.marks.iter().filter(|mark| is_a_spectrum(&mark.ink)) {
                let Shape::Curve(curve) = &mark.shape else {
                    continue;
                };
                let modes = curve
                    .points()
                    .iter()
                    .map(|point| 10_f64.powf(point[0]).round() as u32);
                assert_eq!(modes.collect::<Vec<_>>(), expected, "{flags} at {time}");
            }
            assert!(matches!(strokes(&figure)[0], Stroke::Polygon { .. }));
        }
    }
}

#[test]
fn a_spectrum_that_decays_evenly_stays_whole() {
    for flags in ["--theta 10", "--theta 1.5", "--dim 2 --n 24"] {
        let frame = run(&format!("{flags} --t-end 1"), 1.0);
        for spectrum in [
            &frame.initial_spectrum,
            &frame.methods[0].snapshot.as_ref().unwrap().spectrum,
        ] {
            assert!(!spectrum.has_gaps);
            assert!(spectrum.filled.points().len() >= frame.grid.n() / 2 - 1);
        }
    }
}
