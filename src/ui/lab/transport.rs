//! The bar that moves the playhead.

use Glyph::{Arrow, Bar};
use egui::{Button, Rect, Shape, Slider, Stroke, Ui, vec2};

use super::Lab;
use crate::figures::notation;
use crate::ui::action::{Action, OnClick, Transport, emit};
use crate::ui::commands::{self, Command};
use crate::ui::theme;
use crate::ui::widgets::cell::cell;
use crate::ui::widgets::rows;

/// The notches of the speed slider, in time units per second.
const SPEEDS: [f64; 17] = [
    0.01,
    0.02,
    0.05,
    0.1,
    0.2,
    0.5,
    1.0,
    2.0,
    5.0,
    10.0,
    20.0,
    50.0,
    100.0,
    200.0,
    500.0,
    1000.0,
    f64::INFINITY,
];

/// A part of a playback button's icon, in a square from −1 to 1. The icons are painted, since the font lacks them.
enum Glyph {
    /// A triangle with its base and its tip at these x.
    Arrow(f32, f32),
    /// A vertical bar with its left and right edges at these x.
    Bar(f32, f32),
}

/// Returns the icon and the command of the button that plays or pauses.
fn play(lab: &Lab) -> (&'static [Glyph], Command) {
    if lab.is_running() {
        (
            &[Bar(-0.8, -0.2), Bar(0.2, 0.8)],
            commands::PLAY.with_label("Pause"),
        )
    } else {
        (&[Arrow(-0.7, 1.0)], commands::PLAY)
    }
}

/// Draws the playback controls of a presentation, in a right-to-left layout: the time and the play button.
pub fn compact(ui: &mut Ui, lab: &Lab) {
    time(ui, lab);
    button(ui, play(lab));
}

/// Draws the playback controls of a small screen: the buttons and the time.
pub fn short(ui: &mut Ui, lab: &Lab) {
    buttons(ui, lab);
    time(ui, lab);
}

/// Draws the wave's time, in a cell of fixed width.
fn time(ui: &mut Ui, lab: &Lab) {
    let settings = lab.settings();
    let text = |time: f64| format!("t = {}", notation::time(time.max(0.0), settings.h));
    let now = lab
        .wave_frame()
        .map(|frame| text(settings.timeline().true_time(frame.time)));
    let widest = theme::width(&text(settings.timeline().end_time()));
    cell(ui, widest as f32 + 6.0, now.unwrap_or_default().into());
}

fn buttons(ui: &mut Ui, lab: &Lab) {
    let buttons: [(&[Glyph], Command); 5] = [
        (
            &[Bar(-1.3, -1.0), Arrow(0.1, -1.0), Arrow(1.2, 0.1)],
            commands::RESTART,
        ),
        (&[Arrow(0.3, -1.0), Bar(0.55, 0.9)], commands::STEP_BACK),
        play(lab),
        (
            &[Bar(-0.9, -0.55), Arrow(-0.3, 1.0)],
            commands::STEP_FORWARD,
        ),
        (
            &[Arrow(-1.2, -0.1), Arrow(-0.1, 1.0), Bar(1.0, 1.3)],
            commands::TO_THE_END,
        ),
    ];
    ui.spacing_mut().item_spacing.x = 4.0;
    for each in buttons {
        button(ui, each);
    }
    ui.spacing_mut().item_spacing.x = 8.0;
    ui.add_space(10.0);
}

/// Draws the full playback bar: the buttons, the speed, the time and the worker's progress.
pub fn show(ui: &mut Ui, lab: &Lab) {
    ui.horizontal_wrapped(|ui| {
        buttons(ui, lab);
        rows::wrap_unless(ui, 240.0);
        speed(ui, lab.speed());
        clock(ui, lab);
    });
}

fn button(ui: &mut Ui, (glyphs, command): (&[Glyph], Command)) {
    let response = ui
        .add(Button::new("").min_size(vec2(ui.spacing().interact_size.y + 12.0, 28.0)))
        .accessible_name(command.label);
    let colour = ui.style().interact(&response).text_color();
    let at = |x: f32, y: f32| response.rect.center() + 7.0 * vec2(x, y);
    ui.painter().extend(glyphs.iter().map(|glyph| match *glyph {
        Arrow(base, tip) => {
            // Smooth edges need the corners in clockwise order.
            let up = (base - tip).signum();
            Shape::convex_polygon(
                vec![at(base, up), at(tip, 0.0), at(base, -up)],
                colour,
                Stroke::NONE,
            )
        }
        Bar(left, right) => Shape::rect_filled(
            Rect::from_min_max(at(left, -1.0), at(right, 1.0)),
            0.0,
            colour,
        ),
    }));
    response
        .on_hover_text(command.tooltip(ui))
        .on_click(command.action);
}

/// Draws the speed slider.
pub fn speed(ui: &mut Ui, speed: f64) {
    const TOOLTIP: &str =
        "Time units a second, from slow motion to as fast as the solver can step.";
    let mut index = SPEEDS.partition_point(|&slower| slower < speed);
    ui.label("Speed").on_hover_text(TOOLTIP);
    ui.spacing_mut().slider_width = 120.0;
    if ui
        .add(Slider::new(&mut index, 0..=SPEEDS.len() - 1).show_value(false))
        .accessible_name("Speed slider")
        .on_hover_text(TOOLTIP)
        .changed()
    {
        emit(ui, Action::Transport(Transport::Speed(SPEEDS[index])));
    }
    let text = if speed.is_finite() {
        format!("{speed}×")
    } else {
        "max".into()
    };
    cell(ui, 56.0, text.into());
}

/// Draws the wave's time with the end or turning time, and then the worker's status.
fn clock(ui: &mut Ui, lab: &Lab) {
    let settings = lab.settings();
    let end = notation::rounded(settings.t_end, 7);
    let now = lab
        .wave_frame()
        .map(|frame| (settings.timeline().true_time(frame.time), frame.time));
    let time = now.map_or("…".into(), |(time, _)| {
        notation::time(time.max(0.0), settings.h)
    });
    let text = match settings.turn.map(|turn| notation::rounded(turn, 6)) {
        None => format!("t = {time} of {end}"),
        Some(turn) if now.is_some_and(|(time, elapsed)| time < elapsed) => {
            format!("t = {time}, back from {turn}")
        }
        Some(turn) => format!("t = {time}, turning at {turn}"),
    };
    ui.add(egui::Label::new(egui::RichText::new(text).heading()).extend());
    status(ui, lab);
}

/// Shows what the worker is still busy with, or that playback is slowed.
fn status(ui: &mut Ui, lab: &Lab) {
    let settings = lab.settings();
    let target = lab.catching_up_to();
    let catching_up = target.map(|target| {
        let step = settings.timeline().step_at(target);
        match lab.progress_to(step) {
            Some(progress) => format!("catching up: {}", notation::progress(progress)),
            None => "catching up".into(),
        }
    });
    let computing = lab.curves().and_then(|frame| lab.progress_to(frame.end));
    let computing = computing.map(|progress| format!("computed {}", notation::progress(progress)));
    let preparing = lab.preparing_for().map(|seconds| {
        ui.request_repaint_after_secs(0.25);
        format!("preparing the run, {seconds:.0} s")
    });
    // While a slider is dragged, the run is always being prepared.
    let preparing = if lab.is_at_rest() { preparing } else { None };
    let status = preparing
        .or(catching_up)
        .or(computing)
        .or(lab.is_slowed().then(|| "slowed, to follow the wave".into()));
    // It is cut short rather than wrapped, which would make the plots jump.
    let room = vec2(ui.available_size_before_wrap().x - 8.0, 20.0);
    if let Some(status) = status
        && room.x > 60.0
    {
        let layout = egui::Layout::left_to_right(egui::Align::Center);
        ui.allocate_ui_with_layout(room, layout, |ui| {
            let label = ui.add(egui::Label::new(egui::RichText::new(status).weak()).truncate());
            if let Some(target) = target {
                label.on_hover_text(format!(
                    "The wave is on its way to the playhead, at t = {}. {}, or click an earlier time, to see it sooner.", notation::time(target, settings.h), commands::RESTART.tooltip(ui)
                ));
            }
        });
    }
}

/// Returns the speed that is `places` notches along the slider from `speed`.
pub fn shifted_speed(speed: f64, places: isize) -> f64 {
    let place = SPEEDS
        .partition_point(|&slower| slower < speed)
        .saturating_add_signed(places);
    SPEEDS[place.min(SPEEDS.len() - 1)]
}
