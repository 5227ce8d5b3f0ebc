//! Measures the window's frame times, its memory, and its processor use while paused.

use std::process::Command;
use std::thread::sleep;
use std::time::Duration;

use kgscope::internals::{Plot, Settings};

use crate::measure::{milliseconds, report, time_waiting_for_a_core, usage};
use crate::window::{BETWEEN_FRAMES, Window};

const FRAMES: usize = 121;

/// Times frames while the wave plays. A frame that is fast because the worker is starved shows in the last row.
fn play(window: &mut Window, case: &str) {
    window.press(egui::Key::Space);
    let (mut times, mut waits, mut waves) = (Vec::new(), Vec::new(), Vec::new());
    for _ in 0..FRAMES {
        sleep(BETWEEN_FRAMES);
        let before = time_waiting_for_a_core();
        times.push(milliseconds(|| window.frame(Vec::new())));
        waits.extend(
            time_waiting_for_a_core()
                .zip(before)
                .map(|(after, before)| after - before),
        );
        waves.extend(window.app.wave_frame().map(|frame| frame.time));
    }
    report(&format!("build a frame, {case}, ms"), times, Some(4.0));
    if !waits.is_empty() {
        report("    waiting for a core, ms", waits, None);
    }
    let fresh = waves.windows(2).filter(|pair| pair[1] > pair[0]).count();
    assert!(fresh > 0, "the wave stood still");
    report(
        "    frames with a new wave, %",
        vec![100.0 * fresh as f64 / (FRAMES - 1) as f64],
        None,
    );
}

/// Times frames during playback in 1D, for several grids and step sizes.
pub fn in_one_dimension() {
    // With h = 0.001, each frame needs many steps.
    for (n, h, side_by_side) in [
        (128, 0.1, false),
        (16384, 0.1, false),
        (16384, 0.1, true),
        (16384, 0.001, false),
        (16381, 0.1, false),
    ] {
        let mut window = Window::open(Settings {
            n,
            h,
            t_end: 5000.0 * h,
            ..Settings::default()
        });
        window.settle();
        if side_by_side {
            window.click_side_by_side();
            assert!(!window.app.figure(Plot::Wave).unwrap().facets.is_empty());
        }
        let layout = if side_by_side { ", side by side" } else { "" };
        play(&mut window, &format!("N = {n}, h = {h}{layout}"));
    }

    // The worst case: the look-ahead keeps one core busy for each method throughout.
    let mut window = Window::open(Settings {
        n: 16384,
        ..Settings::default()
    });
    window.run_until(|app| app.wave_frame().is_some_and(|frame| frame.ahead >= 5000));
    play(&mut window, "N = 16384, while the curves grow");
    assert!(!window.app.wave_frame().unwrap().is_complete());
}

/// Measures the frame times after 10⁸ steps, and whether memory has grown since 10⁷ steps.
pub fn long_run() {
    let mut window = Window::open(Settings {
        n: 16,
        h: 1e-3,
        t_end: 1e5,
        ..Settings::default()
    });
    let [early, late] = [10_000_000, 100_000_000].map(|steps| {
        window.run_until(|app| app.wave_frame().is_some_and(|frame| frame.ahead >= steps));
        usage(std::process::id()).resident_megabytes
    });
    play(&mut window, "after 10⁸ steps");
    report(
        "memory after 10⁸ steps ÷ after 10⁷",
        vec![late / early],
        Some(1.05),
    );
}

/// Measures frame times and peak memory in 2D and 3D. The memory is that of the whole process, over a run long enough
/// for the checkpoints to fill up and be thinned.
pub fn large_grids() {
    for (dim, n, steps) in [(2, 256, 2100), (3, 64, 600)] {
        let mut window = Window::open(Settings {
            dim,
            n,
            ..Settings::default()
        });
        let mut memory = Vec::new();
        for reached in (0..=steps).step_by(20) {
            window.run_until(|app| app.wave_frame().is_some_and(|frame| frame.ahead >= reached));
            memory.push(usage(std::process::id()).resident_megabytes);
        }
        play(&mut window, &format!("N = {n} in {dim}D"));
        report(
            &format!("largest memory, N = {n} in {dim}D, MB"),
            vec![memory.into_iter().fold(0.0, f64::max)],
            Some(500.0),
        );
    }
}

/// Measures the processor use of the built program while it is paused in a real window.
pub fn paused() {
    let home = tempfile::tempdir().unwrap();
    let mut program = Command::new(env!("CARGO_BIN_EXE_kgscope"))
        .arg("--paused")
        .env("KGSCOPE_HOME", home.path())
        .spawn()
        .unwrap();
    sleep(Duration::from_secs(4));
    if program.try_wait().unwrap().is_some() {
        return println!(
            "paused: not measured, since the window did not open; try `xvfb-run cargo bench`"
        );
    }
    let before = usage(program.id()).cpu_milliseconds;
    let elapsed = milliseconds(|| sleep(Duration::from_secs(5)));
    report(
        "paused, % of a core",
        vec![100.0 * (usage(program.id()).cpu_milliseconds - before) / elapsed],
        Some(1.0),
    );
    program.kill().and_then(|()| program.wait()).unwrap();
}
