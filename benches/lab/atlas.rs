//! Times an atlas of 400 × 200 short runs in the real application.

use std::time::Instant;

use kgscope::internals::{App, Key, SWEEPS, Start};

use crate::measure::report;
use crate::window::Window;

/// Times the first coarse outline of the atlas, the whole atlas, and the frames drawn meanwhile.
pub fn short_runs() {
    for force in ["sine-gordon", "cubic"] {
        let mut settings = SWEEPS[3].settings();
        settings.set(Key::F, force).unwrap();
        let mut start = Start::with(settings);
        let scene = &mut start.document.as_mut().unwrap().scene;
        scene.view = scene.view.clone().showing_the_sweep(&scene.settings);
        let (mut outlines, mut wholes, mut frames) = (Vec::new(), Vec::new(), Vec::new());
        for _ in 0..3 {
            let (began, mut window) = (Instant::now(), Window::start(start.clone()));
            // The outline has every eighth cell along each axis.
            let has_an_outline = |app: &App| {
                app.picture()
                    .is_some_and(|picture| picture.whole.readings(0).count() >= 50 * 25)
            };
            window.run_until(has_an_outline);
            outlines.push(1e3 * began.elapsed().as_secs_f64());
            window.settle();
            wholes.push(1e3 * began.elapsed().as_secs_f64());
            frames.extend(window.times.drain(1..));
        }
        report(
            &format!("the outline of an atlas, {force}, ms"),
            outlines,
            Some(500.0),
        );
        report("all of it, ms", wholes, Some(10_000.0));
        report("a frame meanwhile, ms", frames, Some(4.0));
    }
}
