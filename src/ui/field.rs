//! The widgets of one setting: its typed entry, its slider and the message when it is refused.

use std::collections::HashMap;
use std::ops::RangeInclusive;

use egui::text::{CCursor, CCursorRange};
use egui::{Align, Layout, Response, RichText, Slider, SliderClamping, TextEdit, Ui};

use super::action::Action;
use crate::experiments::number;
use crate::experiments::settings::{Key, Settings};
use crate::figures::{font, notation};

const ENTRY_WIDTH: f32 = 88.0;
/// With Shift, a slider moves this many times less than the pointer.
const FINER: f64 = 200.0;

/// What the user has typed.
#[derive(Default)]
pub struct Entries {
    /// So that `pi/10` stays `pi/10`.
    spellings: HashMap<Key, String>,
    refusal: Option<Refusal>,
    /// Why the last change set more than was asked.
    pub notice: Option<String>,
}

/// An entry that stays in its field, to be mended.
struct Refusal {
    key: Key,
    text: String,
    cause: String,
}

impl Entries {
    pub fn accept(&mut self, key: Key, text: String) {
        self.spellings.insert(key, text);
        (self.refusal, self.notice) = (None, None);
    }

    pub fn accept_with_notice(&mut self, key: Key, text: String, notice: String) {
        self.accept(key, text);
        self.notice = Some(notice);
    }

    pub fn refuse(&mut self, key: Key, text: String, cause: String) {
        self.refusal = Some(Refusal { key, text, cause });
    }

    pub fn dismiss_refusal(&mut self) {
        self.refusal = None;
    }

    fn refusal(&self, key: Key) -> Option<&Refusal> {
        self.refusal.as_ref().filter(|refusal| refusal.key == key)
    }
}

/// A setting that takes a typed value.
pub struct Field {
    pub key: Key,
    pub label: &'static str,
    pub tooltip: &'static str,
}

/// A slider's travel. A typed value may lie outside it.
pub struct Travel {
    pub range: RangeInclusive<f64>,
    pub logarithmic: bool,
    /// The round value to take for a position.
    pub snap: fn(f64) -> f64,
    /// A value moved by a tiny share of the slider's length.
    pub nudge: fn(f64, f64) -> f64,
}

/// Draws the fields of one set of settings, and gathers what is done to them.
pub struct Form<'a> {
    pub settings: &'a Settings,
    pub entries: &'a Entries,
    pub actions: &'a mut Vec<Action>,
}

impl Form<'_> {
    pub fn set(&mut self, key: Key, text: impl Into<String>) {
        self.actions.push(Action::Set(key, text.into()));
    }

    /// The label on the left, and the entry on the right.
    pub fn entry(&mut self, ui: &mut Ui, field: &Field) {
        self.entry_with(ui, field, |_, _| {});
    }

    /// An [entry](Self::entry) with something more `beside` its box.
    pub fn entry_with(
        &mut self,
        ui: &mut Ui,
        field: &Field,
        beside: impl FnOnce(&mut Ui, &mut Self),
    ) {
        row(ui, field.label, field.tooltip, |ui| {
            self.text_box(ui, field, ENTRY_WIDTH);
            beside(ui, self);
        });
    }

    /// The label, and an entry of this `width` right after it.
    pub fn inline_entry(&mut self, ui: &mut Ui, field: &Field, width: f32) {
        ui.label(field.label).on_hover_text(field.tooltip);
        self.text_box(ui, field, width);
    }

    /// Says why the last entry for `key` was refused, if it was. It floats beside the `control`,
    /// so that nothing moves.
    pub fn message(&self, ui: &Ui, key: Key, control: egui::Rect) {
        let Some(refusal) = self.entries.refusal(key) else {
            return;
        };
        let colour = ui.visuals().error_fg_color;
        let is_in_the_panel = control.right() < super::controls::WIDTH;
        let corner = if is_in_the_panel {
            control.right_top() + egui::vec2(8.0, -4.0)
        } else {
            control.left_bottom() + egui::vec2(0.0, 4.0)
        };
        egui::Area::new(egui::Id::unique("refusal"))
            .fixed_pos(corner)
            .order(egui::Order::Tooltip)
            .interactable(false)
            .show(ui, |ui| {
                egui::Frame::popup(ui.style())
                    .stroke((1.0, colour))
                    .show(ui, |ui| {
                        ui.set_max_width(340.0);
                        ui.label(
                            RichText::new(format!(
                                "{}. It is still {}.",
                                refusal.cause,
                                self.settings.text(key)
                            ))
                            .color(colour),
                        );
                    });
            });
    }

    /// Applies on Enter or on leaving the box, never at each keystroke. Escape gives up.
    fn text_box(&mut self, ui: &mut Ui, field: &Field, width: f32) {
        let id = egui::Id::unique(field.key);
        let refusal = self.entries.refusal(field.key);
        let spelling = refusal
            .map(|refusal| &refusal.text)
            .or(self.entries.spellings.get(&field.key));
        let whole = spelling
            .cloned()
            .unwrap_or_else(|| self.settings.text(field.key));
        // A number cut off at the box's edge would pass for another.
        let is_cut = font::width(&whole, 15.0) > f64::from(width - 8.0)
            && !ui.memory(|memory| memory.has_focus(id));
        let short = number::parse(&whole)
            .ok()
            .filter(|_| is_cut && field.key != Key::HList)
            .map(|value| format!("≈{}", notation::rounded(value, 2)));
        let shown = short.unwrap_or_else(|| whole.clone());
        let mut text = ui
            .data_mut(|data| data.remove_temp(id))
            .unwrap_or_else(|| shown.clone());
        let edit = TextEdit::singleline(&mut text)
            .id(id)
            .desired_width(width)
            .align(egui::Align2::LEFT_CENTER)
            .text_color_opt(refusal.map(|_| ui.visuals().error_fg_color));
        let mut output = edit.show(ui);
        let response = output
            .response
            .response
            .accessible_name(field.label)
            .on_hover_text(field.tooltip);
        self.message(ui, field.key, response.rect);
        if response.gained_focus() {
            output.state.cursor.set_char_range(Some(CCursorRange::two(
                CCursor::new(0),
                CCursor::new(whole.chars().count().max(text.chars().count())),
            )));
            output.state.store(ui, id);
        }
        if response.lost_focus() && ui.input(|input| input.key_pressed(egui::Key::Escape)) {
            self.actions.push(Action::DismissRefusal);
        } else if response.lost_focus() && text != shown {
            self.set(field.key, text.trim());
        } else if response.has_focus() && text != shown {
            ui.data_mut(|data| data.insert_temp(id, text));
        }
    }

    /// A slider across the panel. It changes the setting only when it is moved.
    pub fn slider(&mut self, ui: &mut Ui, field: &Field, value: f64, travel: &Travel) -> Response {
        let (mut moved, is_fine) = (
            value,
            ui.input(|input| input.modifiers.shift && input.pointer.any_down()),
        );
        ui.spacing_mut().slider_width = ui.available_width();
        let position = |set: Option<f64>| {
            moved = set.filter(|_| !is_fine).unwrap_or(moved);
            moved
        };
        let slider = Slider::from_get_set(travel.range.clone(), position)
            .logarithmic(travel.logarithmic)
            .clamping(SliderClamping::Edits)
            .smart_aim(false)
            .show_value(false);
        let response = ui
            .add(slider)
            .accessible_name(format!("{} slider", field.label))
            .on_hover_text(field.tooltip);
        if is_fine && response.drag_delta().x != 0.0 {
            let share = f64::from(response.drag_delta().x / response.rect.width()) / FINER;
            self.set(field.key, number::exact((travel.nudge)(value, share)));
        } else if response.changed() {
            // An arrow key moves by less than a snap, so go on until the value changes.
            let reach = if response.is_pointer_button_down_on()
                || response.clicked()
                || response.drag_stopped()
            {
                1
            } else {
                64
            };
            let further = |times: i32| {
                (value + f64::from(times) * (moved - value))
                    .clamp(*travel.range.start(), *travel.range.end())
            };
            if let Some(snapped) = (1..=reach)
                .map(further)
                .map(travel.snap)
                .find(|snapped| snapped.to_bits() != value.to_bits())
            {
                self.set(field.key, number::exact(snapped));
            }
        }
        response
    }
}

/// A label on the left, and `contents` laid out from the right.
pub fn row(ui: &mut Ui, label: &str, tooltip: &str, contents: impl FnOnce(&mut Ui)) {
    ui.horizontal(|ui| {
        ui.label(label).on_hover_text(tooltip);
        ui.with_layout(Layout::right_to_left(Align::Center), contents);
    });
}
