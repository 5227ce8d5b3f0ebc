//! The strip at the bottom of a presentation: a few sliders, the time, and the place in the lesson.
//!
//! A small screen has the same sliders.

use egui::{Align, Color32, Layout, Ui, vec2};

use super::{LessonPlace, lesson_bar};
use crate::figures::{Plot, Viewpoint, notation};
use crate::settings::{Data, Key, Settings};
use crate::ui::action::{Action, OnClick};
use crate::ui::controls::{self, SettingsForm, ranges};
use crate::ui::lab::{Lab, transport};
use crate::ui::widgets::{buttons, rows, typeset};

/// The minimum width of a slider with its entry.
const MIN_SLIDER_WIDTH: f32 = 175.0;
const MAX_SLIDER_WIDTH: f32 = 300.0;

/// Draws the strip. The sliders get a second row if they do not fit in the first.
pub fn show(
    ui: &mut Ui,
    form: &SettingsForm,
    view: &Viewpoint,
    lab: &Lab,
    place: Option<&LessonPlace>,
) {
    let settings = form.settings;
    let keys = keys(view, settings);
    let first_row = ui.horizontal(|ui| {
        rows::from_the_right(ui, |ui| {
            ui.spacing_mut().item_spacing.x = 4.0;
            buttons::close(ui, "End the presentation")
                .on_hover_text("End the presentation (Escape)")
                .on_click(Action::Present);
            if let Some(place) = place {
                lesson_bar::navigation(ui, place);
            }
            ui.add_space(6.0);
            let has_a_time = view
                .arrangement(settings)
                .plots()
                .any(Plot::depends_on_playhead);
            if has_a_time && !place.is_some_and(LessonPlace::is_a_summary) {
                transport::for_a_slide(ui, lab);
            }
            rows::from_the_left(ui, |ui| {
                let fits = ui.available_width() >= keys.len() as f32 * (MIN_SLIDER_WIDTH + 10.0);
                if fits {
                    sliders(ui, form, &keys);
                }
                fits
            })
        })
    });
    if !first_row.inner {
        ui.horizontal_wrapped(|ui| sliders(ui, form, &keys));
    }
}

/// Draws the equation, with a letter for each setting that a sweep varies.
pub fn equation(ui: &mut Ui, settings: &Settings, view: &Viewpoint, size: f32, colour: Color32) {
    let varied = view.sweep_plot(settings).map(|_| settings.varied_keys());
    let equation = notation::equation(settings, &varied.unwrap_or_default());
    typeset::formula(ui, &equation, size, colour);
}

/// Draws the force's menu and the equation for a small screen, in a right-to-left layout. `has_settings` is whether the
/// full settings can be reached.
pub fn equation_and_force(ui: &mut Ui, form: &SettingsForm, view: &Viewpoint, has_settings: bool) {
    if keys(view, form.settings).contains(&Key::F) {
        controls::force_menu(ui, form, "force", 84.0, has_settings);
    }
    rows::from_the_left(ui, |ui| {
        equation(ui, form.settings, view, 18.0, ui.visuals().text_color());
    });
}

/// Draws the sliders for a small screen. On a phone each has its own row, to be long enough for a finger, and N has a
/// slider only if the view asks for it.
pub fn main_sliders(ui: &mut Ui, form: &SettingsForm, view: &Viewpoint) {
    let across = (ui.available_width() / 240.0).max(1.0) as usize;
    let mut keys = keys(view, form.settings);
    keys.retain(|&key| key != Key::F && (key != Key::N || across > 2 || view.sliders.is_some()));
    ui.spacing_mut().item_spacing.x = 6.0;
    for row in keys.chunks(across) {
        let width = (ui.available_width() + 6.0) / row.len() as f32 - 6.0;
        ui.horizontal(|ui| row.iter().for_each(|&key| slider(ui, form, key, width)));
    }
}

/// Returns the settings that get a control: those that the view names, or else the default ones, and the parameters.
/// Settings that have no effect here are left out.
fn keys(view: &Viewpoint, settings: &Settings) -> Vec<Key> {
    let mut keys =
        (view.sliders.clone()).unwrap_or_else(|| vec![Key::F, Key::Theta, Key::H, Key::N]);
    keys.retain(|key| match key {
        Key::Theta | Key::Amplitude => matches!(settings.data, Data::Rough(_)),
        Key::H => view.depends_on_h(settings),
        _ => true,
    });
    keys.extend(settings.parameter_names().into_iter().map(Key::Parameter));
    keys
}

fn sliders(ui: &mut Ui, form: &SettingsForm, keys: &[Key]) {
    ui.spacing_mut().item_spacing.x = 6.0;
    if keys.contains(&Key::F) {
        typeset::formula(ui, "f", 16.0, ui.visuals().text_color());
        controls::force_menu(ui, form, form.settings.f.formula(), 110.0, true);
    }
    let keys: Vec<Key> = keys.iter().copied().filter(|&key| key != Key::F).collect();
    let width = (ui.available_size_before_wrap().x / keys.len() as f32 - 10.0)
        .clamp(MIN_SLIDER_WIDTH, MAX_SLIDER_WIDTH);
    for key in keys {
        slider(ui, form, key, width);
    }
}

fn slider(ui: &mut Ui, form: &SettingsForm, key: Key, width: f32) {
    ui.allocate_ui_with_layout(
        vec2(width, ui.spacing().interact_size.y),
        Layout::left_to_right(Align::Center),
        |ui| match (key, ranges::for_key(key, form.settings)) {
            (Key::Parameter(name), _) => form.parameter(ui, name),
            (_, Some((value, range))) => form.compact(ui, key, value, &range),
            _ => {}
        },
    );
}
