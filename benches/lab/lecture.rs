//! Measures how soon a stage of the lecture is on screen, and whether the plots of linear theory keep up with a slider.

use std::thread::sleep;
use std::time::Duration;

use egui::{Event, Key, Modifiers, PointerButton, pos2};
use kgscope::internals::{Document, Settings, Start};

use crate::measure::{milliseconds, report};
use crate::window::{BETWEEN_FRAMES, Window};

/// Times how soon each stage of the lecture is drawn, and then measures a drag of the h slider.
pub fn stages() {
    let text = include_str!("../../assets/lessons/lecture.toml");
    let document = Document::parse(text, None).unwrap();
    let count = document.lesson.as_ref().unwrap().lesson.stages.len();
    let mut window = Window::start(Start {
        document: Some(document),
        ..Start::default()
    });
    let mut next = |_| {
        // The previous stage is still computing, as when a lecturer skips it.
        sleep(Duration::from_millis(200));
        milliseconds(|| {
            window.press_with(Modifiers::SHIFT, Key::PageDown);
            while !window.app.is_drawn() {
                sleep(BETWEEN_FRAMES);
                window.frame(Vec::new());
            }
            window.frame(Vec::new());
        })
    };
    report(
        "a stage's first results are drawn, ms",
        (1..count).map(&mut next).collect(),
        Some(300.0),
    );
    dragging();
}

/// Times the frames of the “Why” view while the h slider is dragged.
fn dragging() {
    const FRAMES: u16 = 120;
    let mut window = Window::open(Settings::default());
    window.settle();
    for _ in 0..6 {
        window.press(Key::V);
    }
    let along_h = |frame: u16| pos2(160.0 + 0.7 * f32::from(frame), 298.0);
    window.frame(vec![Event::PointerMoved(along_h(0))]);
    window.frame(vec![Event::PointerButton {
        pos: along_h(0),
        button: PointerButton::Primary,
        pressed: true,
        modifiers: Modifiers::NONE,
    }]);
    let (mut times, mut fresh, first) = (Vec::new(), 0, window.app.settings().h);
    for frame in 1..=FRAMES {
        sleep(BETWEEN_FRAMES);
        window.app.take_reports(0.0);
        fresh += u16::from(window.app.is_drawn());
        times.push(milliseconds(|| {
            window.frame(vec![Event::PointerMoved(along_h(frame))]);
        }));
    }
    assert!(window.app.settings().h > 5.0 * first, "h did not move");
    // The target is the frame rate.
    report(
        "build a frame of “Why” while h is dragged, ms",
        times,
        Some(1e3 * BETWEEN_FRAMES.as_secs_f64()),
    );
    report(
        "    frames that show the last h, %",
        vec![100.0 * f64::from(fresh) / f64::from(FRAMES)],
        None,
    );
}
