//! The bar that moves the playhead.

use Glyph::{Arrow, Bar};
use egui::{
    Align, Button, Color32, Label, Layout, Popup, PopupCloseBehavior, Rect, RichText, Shape,
    Slider, SliderClamping, Stroke, TextFormat, Ui, Vec2, vec2,
};

use super::Lab;
use crate::Progress;
use crate::figures::model::{Face, font};
use crate::figures::notation;
use crate::ui::action::{Action, OnClick, Transport, emit};
use crate::ui::commands::{self, Command};
use crate::ui::theme;
use crate::ui::widgets::cell::{cell, slot};
use crate::ui::widgets::{buttons, rows, slider, typeset};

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

const SPEED_TOOLTIP: &str =
    "Time units a second, from slow motion to as fast as the solver can step.";
/// The diameter of the button that plays.
const PLAY_SIZE: f32 = 36.0;
const STATUS_SIZE: f32 = 12.0;

/// A part of a playback button's icon, in a square from −1 to 1. The icons are painted, since the font lacks them.
pub enum Glyph {
    /// A triangle with its base and its tip at these x.
    Arrow(f32, f32),
    /// A vertical bar with its left and right edges at these x.
    Bar(f32, f32),
}

/// The buttons that step and jump, each with its icon.
pub const STEPS: [(&[Glyph], Command); 4] = [
    (
        &[Bar(-1.3, -1.0), Arrow(0.1, -1.0), Arrow(1.2, 0.1)],
        commands::RESTART,
    ),
    (&[Arrow(0.3, -1.0), Bar(0.55, 0.9)], commands::STEP_BACK),
    (
        &[Bar(-0.9, -0.55), Arrow(-0.3, 1.0)],
        commands::STEP_FORWARD,
    ),
    (
        &[Arrow(-1.2, -0.1), Arrow(-0.1, 1.0), Bar(1.0, 1.3)],
        commands::TO_THE_END,
    ),
];

/// Returns the icon and the command of the button that plays or pauses.
fn play(lab: &Lab) -> (&'static [Glyph], Command) {
    if lab.is_running() {
        (
            &[Bar(-0.8, -0.2), Bar(0.2, 0.8)],
            commands::PLAY.with_label("Pause"),
        )
    } else {
        (&[Arrow(-0.6, 1.1)], commands::PLAY)
    }
}

/// Draws the playback controls of a presentation, in a right-to-left layout: the time and the play button.
pub fn for_a_slide(ui: &mut Ui, lab: &Lab) {
    clock(ui, lab, false);
    button(ui, play(lab), None);
}

/// Draws the playback bar. With `has_steps`, it also has the buttons that step and jump. While a class `is_asked` to
/// predict the run, its time cannot be dragged.
pub fn show(ui: &mut Ui, lab: &Lab, has_steps: bool, is_asked: bool) {
    let is_narrow = ui.available_width() < theme::NARROW;
    let size = vec2(ui.available_width(), PLAY_SIZE);
    ui.allocate_ui_with_layout(size, Layout::left_to_right(Align::Center), |ui| {
        button(ui, play(lab), Some(theme::palette(ui.visuals()).accent));
        if has_steps && !is_narrow {
            ui.spacing_mut().item_spacing.x = 0.0;
            for each in STEPS {
                button(ui, each, None);
            }
            ui.spacing_mut().item_spacing.x = 8.0;
            ui.add_space(4.0);
        }
        clock(ui, lab, !is_narrow);
        rows::from_the_right(ui, |ui| {
            let label = if is_narrow {
                "All in 10 s"
            } else {
                commands::WHOLE_RUN.label
            };
            ui.button(label)
                .accessible_name(commands::WHOLE_RUN.label)
                .on_hover_text(
                    commands::WHOLE_RUN
                        .with_key(ui, "Plays from the start to the end in ten seconds"),
                )
                .on_click(commands::WHOLE_RUN.action);
            if !is_narrow {
                speed_menu(ui, lab.present_speed());
            }
            ui.add_enabled_ui(!is_asked, |ui| time_slider(ui, lab));
        });
    });
}

/// Adds a playback button. One with a `fill` is large and round.
fn button(ui: &mut Ui, (glyphs, command): (&[Glyph], Command), fill: Option<Color32>) {
    let colours = theme::palette(ui.visuals());
    let (response, colour, scale) = if let Some(fill) = fill {
        let button = Button::new("").min_size(Vec2::splat(PLAY_SIZE)).fill(fill);
        (
            ui.add(button.stroke((1.0, fill)).corner_radius(PLAY_SIZE / 2.0)),
            colours.paper,
            7.0,
        )
    } else {
        let button = Button::new("").min_size(vec2(ui.spacing().interact_size.y + 4.0, 26.0));
        (buttons::quiet(ui, button), colours.weak_text, 6.0)
    };
    let at = |x: f32, y: f32| response.rect.center() + scale * vec2(x, y);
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
        .accessible_name(command.label)
        .on_hover_text(command.tooltip(ui))
        .on_click(command.action);
}

/// Draws the slider that moves the playhead, across the rest of the row.
fn time_slider(ui: &mut Ui, lab: &Lab) {
    let end = lab.end_time().max(f64::MIN_POSITIVE);
    let mut time = lab.position().min(end);
    let (width, share) = ((ui.available_width() - 8.0).max(24.0), time / end);
    let slider = Slider::new(&mut time, 0.0..=end).clamping(SliderClamping::Edits);
    let response =
        slider::add(ui, slider.smart_aim(false), width, share).accessible_name("Time slider");
    if response.changed() {
        emit(ui, Action::Transport(Transport::GoTo(time)));
    }
    let under = response.rect.center().y + 8.0;
    status(
        ui,
        lab,
        Rect::from_x_y_ranges(response.rect.x_range(), under..=under + 15.0),
    );
}

fn speed_text(speed: f64) -> String {
    if speed.is_finite() {
        format!("{}×", notation::rounded(speed, 4))
    } else {
        "max".into()
    }
}

/// Draws the button that shows the speed, and opens its slider.
fn speed_menu(ui: &mut Ui, speed: f64) {
    let button = Button::new(speed_text(speed)).min_size(vec2(68.0, 0.0));
    let button = buttons::quiet(ui, button).accessible_name("Speed");
    Popup::from_toggle_button_response(&button.on_hover_text(SPEED_TOOLTIP))
        .close_behavior(PopupCloseBehavior::CloseOnClickOutside)
        .align(egui::RectAlign::TOP)
        .gap(6.0)
        .show(|ui| ui.horizontal(|ui| speed_slider(ui, speed)));
}

pub fn speed_slider(ui: &mut Ui, speed: f64) {
    let (mut index, last) = (
        SPEEDS.partition_point(|&slower| slower < speed),
        SPEEDS.len() - 1,
    );
    ui.weak("Play at").on_hover_text(SPEED_TOOLTIP);
    let share = index as f64 / last as f64;
    if slider::add(ui, Slider::new(&mut index, 0..=last), 170.0, share)
        .accessible_name("Speed slider")
        .changed()
    {
        emit(ui, Action::Transport(Transport::Speed(SPEEDS[index])));
    }
    cell(ui, 52.0, speed_text(speed).into());
}

/// Draws the wave's time in a cell of fixed width and, if `in_full`, the end or the turning time after it.
fn clock(ui: &mut Ui, lab: &Lab, in_full: bool) {
    let (settings, colours) = (lab.settings(), theme::palette(ui.visuals()));
    let timeline = settings.timeline();
    let now = (lab.wave_frame()).map(|frame| (timeline.true_time(frame.time), frame.time));
    let text = |time: f64| format!("t = {}", notation::time(time.max(0.0), settings.h));
    let time = now.map_or("t = …".into(), |(time, _)| text(time));
    let turn = settings.turn.map(|turn| notation::rounded(turn, 6));
    let rest = |is_back: bool| match &turn {
        _ if !in_full => String::new(),
        None => format!(" of {}", notation::rounded(settings.t_end, 7)),
        Some(turn) if is_back => format!(", back from {turn}"),
        Some(turn) => format!(", turning at {turn}"),
    };
    let width = 1.04 * theme::width(&(text(timeline.end_time()) + &rest(true))) as f32 + 4.0;
    let rest = rest(now.is_some_and(|(time, elapsed)| time < elapsed));
    let size = theme::BODY_SIZE as f32;
    let mut job = typeset::sentence(&time, Face::Bold, size, colours.text);
    job.append(
        &rest,
        0.0,
        TextFormat::simple(theme::font(Face::Regular, size), colours.weak_text),
    );
    slot(ui, vec2(width, ui.spacing().interact_size.y), |ui| {
        ui.add(Label::new(job).extend())
    });
}

/// Shows what the worker is still busy with, or that playback is slowed, in `rect`.
fn status(ui: &mut Ui, lab: &Lab, rect: Rect) {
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
    let measuring = lab
        .curves()
        .filter(|frame| frame.focus.error || frame.focus.reference)
        .and_then(|frame| {
            let goal = if frame.focus.error {
                frame.end
            } else {
                frame.step
            };
            let step = frame
                .errors
                .filter(|errors| !errors.has_ended && errors.step < goal)?
                .step;
            Some(format!(
                "reference {}",
                notation::progress(Progress::at(step as f64 / goal as f64))
            ))
        });
    let preparing = lab.preparing_for().map(|seconds| {
        ui.request_repaint_after_secs(0.25);
        format!("preparing the run, {seconds:.0} s")
    });
    // While a slider is dragged, the run is always being prepared.
    let preparing = if lab.is_at_rest() { preparing } else { None };
    let status = preparing
        .or(catching_up)
        .or(computing)
        .or(measuring)
        .or(lab.is_slowed().then(|| "slowed, to follow the wave".into()));
    let Some(status) = status else { return };
    // On a phone the slider is too short for it, so it may reach under the time as well.
    let width = font::width(&status, STATUS_SIZE.into()) as f32 + 4.0;
    let rect = rect.with_min_x(rect.left().min(rect.right() - width).max(0.0));
    let ui = &mut ui.new_child(rows::within(rect));
    let label = ui.add(Label::new(RichText::new(status).size(STATUS_SIZE).weak()).extend());
    if let Some(target) = target {
        label.on_hover_text(format!(
            "The wave is on its way to the playhead, at t = {}. Choose an earlier time to see it sooner.",
            notation::time(target, settings.h),
        ));
    }
}

/// Returns the speed that is `places` notches along the slider from `speed`.
pub fn shifted_speed(speed: f64, places: isize) -> f64 {
    let place = SPEEDS
        .partition_point(|&slower| slower < speed)
        .saturating_add_signed(places);
    SPEEDS[place.min(SPEEDS.len() - 1)]
}
