//! The widgets of one setting: its text box, its slider, and the message shown when a value is refused.

use egui::style::ScrollAnimation;
use egui::{Align2, Context, Id, Response, RichText, Slider, SliderClamping, TextEdit, Ui};

use super::Entries;
use super::ranges::{self, SliderRange};
use crate::figures::model::{Face, spans};
use crate::figures::notation;
use crate::numerics::digits;
use crate::numerics::formula::Name;
use crate::problem::Parameter;
use crate::settings::{Data, Key, Pointer, Settings, Syntax, number};
use crate::ui::action::{Action, emit};
use crate::ui::theme;
use crate::ui::widgets::cell::slot;
use crate::ui::widgets::swipe::{self, Swipe};
use crate::ui::widgets::{label, rows, slider, text_box, typeset};

const ENTRY_WIDTH: f32 = 98.0;
/// With Shift, a slider moves this many times less than the pointer.
const FINE_DRAG_DIVISOR: f64 = 200.0;

/// A formula applies once typing has paused for this many seconds.
const TYPING_PAUSE: f64 = 0.35;

/// The contents of one text box, which holds a setting's whole text or one of several parts of it.
pub struct FieldPart<'a> {
    /// The box's position among the setting's boxes. Error messages appear beside box 0.
    pub index: usize,
    /// The box's name for screen readers.
    pub name: &'a str,
    pub tooltip: &'a str,
    pub text: &'a str,
    /// The side of the box for its text, if it stands by a slider. It then looks like a bold number until it is
    /// pointed at.
    pub readout: Option<Align2>,
    /// Builds the setting's whole text from the text in this box.
    pub whole: &'a dyn Fn(&str) -> String,
}

/// Draws the fields of one set of settings, and emits an [`Action`] for each edit.
pub struct SettingsForm<'a> {
    pub settings: &'a Settings,
    pub entries: &'a Entries,
    pub context: &'a Context,
}

impl SettingsForm<'_> {
    /// Emits the action that sets `key` to `text`.
    pub fn set(&self, key: Key, text: impl Into<String>) {
        emit(self.context, Action::Set(key, text.into()));
    }

    /// Returns the text to show in the field of `key`. See [`Entries::spelling`].
    pub fn spelling(&self, key: Key) -> String {
        self.entries.spelling(key, self.settings)
    }

    /// Returns the parameter of the chosen named wave, if it has this `name`.
    fn wave_parameter(&self, name: Name) -> Option<&'static Parameter> {
        let Data::Named(wave) = self.settings.data else {
            return None;
        };
        wave.parameter
            .as_ref()
            .filter(|parameter| name == parameter.letter)
    }

    pub fn tooltip(&self, key: Key) -> String {
        match key {
            Key::Parameter(name) => self
                .wave_parameter(name)
                .map_or("A parameter of your formulas.".into(), |parameter| {
                    format!("The wave's {}.", parameter.meaning)
                }),
            Key::N if self.settings.n.is_multiple_of(2) && !self.settings.boundary.has_walls() => {
                format!(
                    "{} The paper's Nₓ is N/2 = {}.",
                    key.tooltip(),
                    self.settings.n / 2
                )
            }
            _ => key.tooltip().into(),
        }
    }

    /// Draws a label, and a text box across the rest of the row whose formula applies as it is typed. An empty box
    /// shows the hint `if_empty`.
    pub fn formula(&self, ui: &mut Ui, key: Key, if_empty: &str) {
        ui.horizontal(|ui| {
            let width = if theme::width(&key.label()) < 40.0 {
                36.0
            } else {
                50.0
            };
            self.symbol(ui, key, &key.label(), width);
            self.text_box(ui, key, ui.available_width(), Some(if_empty));
        });
    }

    /// Draws the `symbol` of a setting as mathematics, in a space at least `width` wide.
    fn symbol(&self, ui: &mut Ui, key: Key, symbol: &str, width: f32) {
        let colour = ui.visuals().text_color();
        let text = typeset::job(&spans::formula(symbol), theme::HEADING_SIZE, colour);
        slot(ui, egui::vec2(width, ui.spacing().interact_size.y), |ui| {
            typeset::add(ui, egui::Label::new(text).extend(), symbol)
                .on_hover_text(self.tooltip(key));
        });
    }

    /// Draws a setting's symbol, slider and value across the rest of a row.
    pub fn compact(&self, ui: &mut Ui, key: Key, value: f64, range: &SliderRange) {
        const NARROW: f32 = 78.0;
        self.symbol(ui, key, &key.symbol(), 14.0);
        self.slider(ui, ui.available_width() - NARROW - 10.0, key, value, range);
        self.whole_box(ui, key, NARROW, None, Some(Align2::LEFT_CENTER));
    }

    /// Draws the slider and text box of a formula's or a wave's parameter. A wave's parameter has a fixed range; the
    /// range of any other widens to hold the typed value.
    pub fn parameter(&self, ui: &mut Ui, name: Name) {
        let (parameter, value) = (self.wave_parameter(name), self.settings.parameter(name));
        let reach = ui.data_mut(|data| {
            let reach = data.get_temp_mut_or(Id::unique(("reach", name)), 2.0_f64);
            if value.abs() > *reach {
                *reach = digits::to_digits(2.0 * value.abs().min(1e300), 1);
            }
            *reach
        });
        let [low, high] = parameter.map_or([-reach, reach], |parameter| parameter.range);
        let range = SliderRange {
            range: low..=high,
            logarithmic: false,
            snap: |value| digits::to_digits((1e3 * value).round() / 1e3, 3) + 0.0,
            nudge: |value, share| digits::to_digits(value + 4.0 * share * value.abs().max(0.1), 6),
        };
        self.compact(ui, Key::Parameter(name), value, &range);
    }

    /// Draws a row for each of the parameters with these `names`.
    pub fn parameters(&self, ui: &mut Ui, names: &[Name]) {
        for &name in names {
            ui.horizontal(|ui| self.parameter(ui, name));
        }
    }

    /// Draws a setting's label and value, with its slider under them. Returns the slider's response.
    pub fn entry_and_slider(&self, ui: &mut Ui, key: Key) -> Response {
        rows::labelled(ui, &key.label(), &self.tooltip(key), |ui| {
            self.whole_box(ui, key, ENTRY_WIDTH, None, Some(Align2::RIGHT_CENTER));
        });
        ui.add_space(-4.0);
        let (value, range) = ranges::for_key(key, self.settings).expect("the setting has a slider");
        self.slider(ui, ui.available_width(), key, value, &range)
    }

    /// Draws a row with a setting's label on the left and its text box on the right.
    pub fn entry(&self, ui: &mut Ui, key: Key) {
        self.entry_with(ui, key, |_, _| {});
    }

    /// Draws an [entry](Self::entry), and calls `beside` to add widgets to the left of its box.
    pub fn entry_with(&self, ui: &mut Ui, key: Key, beside: impl FnOnce(&mut Ui, &Self)) {
        rows::labelled(ui, &key.label(), &self.tooltip(key), |ui| {
            self.text_box(ui, key, ENTRY_WIDTH, None);
            beside(ui, self);
        });
    }

    /// Draws a setting's label, directly followed by a text box of this `width`.
    pub fn inline_entry(&self, ui: &mut Ui, key: Key, width: f32) {
        // The label stays on the line of its box.
        let whole = theme::width(&key.label()) as f32 + ui.spacing().item_spacing.x + width;
        if ui.layout().main_wrap {
            rows::wrap_unless(ui, whole);
        }
        label::setting(ui, &key.label()).on_hover_text(self.tooltip(key));
        self.text_box(ui, key, width, None);
    }

    /// Shows why the last entry for `key` was refused, if it was. The message floats beside the `control`, so that the
    /// layout does not move.
    pub fn message(&self, ui: &Ui, key: Key, control: egui::Rect) {
        let Some(refusal) = self.entries.refusal(key) else {
            return;
        };
        let colour = ui.visuals().error_fg_color;
        let is_in_the_panel = control.right() < crate::ui::controls::WIDTH;
        let corner = if is_in_the_panel {
            control.right_top() + egui::vec2(8.0, -4.0)
        } else {
            control.left_bottom() + egui::vec2(0.0, 4.0)
        };
        let unset = refusal.error.name_without_a_value();
        egui::Area::new(Id::unique("refusal"))
            .fixed_pos(corner)
            .order(egui::Order::Tooltip)
            .interactable(unset.is_some())
            .show(ui, |ui| {
                egui::Frame::popup(ui.style())
                    .stroke((1.0, colour))
                    .show(ui, |ui| {
                        ui.set_max_width(340.0);
                        let (cause, pointer) =
                            (refusal.error.cause.to_string(), refusal.error.pointer());
                        if let Some(Pointer {
                            before,
                            fault,
                            after,
                        }) = pointer
                        {
                            ui.horizontal_wrapped(|ui| {
                                ui.spacing_mut().item_spacing.x = 0.0;
                                let fault =
                                    RichText::new(if fault.is_empty() { "  " } else { fault });
                                ui.label(before);
                                ui.label(
                                    fault
                                        .color(ui.visuals().panel_fill)
                                        .background_color(colour),
                                );
                                ui.label(after);
                            });
                        }
                        let stop = if cause.ends_with('?') { "" } else { "." };
                        let kept = self.settings.text(key);
                        let kept = if kept.is_empty() || kept.len() > 60 {
                            String::new()
                        } else {
                            format!(" It is still {kept}.")
                        };
                        ui.colored_label(colour, format!("{cause}{stop}{kept}"));
                        if let Some(name) = unset
                            && ui.button(format!("Make {name} a constant")).clicked()
                        {
                            self.set(Key::Parameter(name), "1");
                            self.set(key, &refusal.text);
                        }
                    });
            });
    }

    /// Draws a [box](Self::part_box) that holds the whole text of a setting.
    fn text_box(&self, ui: &mut Ui, key: Key, width: f32, formula: Option<&str>) {
        self.whole_box(ui, key, width, formula, None);
    }

    fn whole_box(
        &self,
        ui: &mut Ui,
        key: Key,
        width: f32,
        formula: Option<&str>,
        readout: Option<Align2>,
    ) {
        let part = FieldPart {
            index: 0,
            name: &key.label(),
            tooltip: &self.tooltip(key),
            text: &self.spelling(key),
            readout,
            whole: &|text| text.into(),
        };
        self.part_box(ui, key, &part, width, formula);
    }

    /// Draws a text box for one `part` of a setting. The text applies on Enter or when the box loses focus, and Escape
    /// discards it. For a formula, `formula` is the hint of the empty box, and the text also applies when typing
    /// pauses.
    pub fn part_box(
        &self,
        ui: &mut Ui,
        key: Key,
        part: &FieldPart,
        width: f32,
        formula: Option<&str>,
    ) {
        let id = if part.index == 0 {
            Id::unique(key)
        } else {
            Id::unique((key, part.index))
        };
        let refusal = self.entries.refusal(key);
        let whole = part.text;
        // A number cut off at the box's edge would pass for another.
        let fits = |text: &str| {
            theme::width(text)
                <= f64::from(width - if part.readout.is_some() { 13.0 } else { 18.0 })
        };
        let is_cut = !fits(whole) && !ui.memory(|memory| memory.has_focus(id));
        let short = if is_cut
            && key.syntax() == Syntax::Number
            && let Ok(value) = number::parse(whole)
        {
            (1..8)
                .rev()
                .map(|digits| format!("≈{}", notation::rounded(value, digits)))
                .find(|short| fits(short))
        } else {
            None
        };
        let shown = short.unwrap_or_else(|| whole.into());
        let now = ui.time();
        let (mut text, typed_at) = ui
            .data_mut(|data| data.remove_temp(id))
            .unwrap_or_else(|| (shown.clone(), now));
        let mut edit = TextEdit::singleline(&mut text)
            .id(id)
            .desired_width(width)
            .hint_text(formula.unwrap_or_default())
            .align(Align2::LEFT_CENTER)
            .text_color_opt(refusal.map(|_| ui.visuals().error_fg_color));
        if let Some(side) = part.readout {
            let is_active = ui
                .read_response(id)
                .is_some_and(|box_| box_.hovered() || box_.has_focus());
            let frame = egui::Frame::new()
                .inner_margin(egui::Margin::symmetric(4, 2))
                .corner_radius(theme::RADIUS);
            let colours = theme::palette(ui.visuals());
            let (fill, edge) = if is_active {
                (colours.control, colours.edge)
            } else {
                Default::default()
            };
            edit = edit
                .font(theme::font(Face::Bold, theme::BODY_SIZE as f32))
                .align(side)
                .frame(frame.fill(fill).stroke((1.0, edge)));
        }
        let response = ui
            .add(edit)
            .accessible_name(part.name)
            .on_hover_text(part.tooltip);
        if part.index == 0 {
            self.message(ui, key, response.rect);
        }
        if response.gained_focus() {
            let longer = if whole.len() > text.len() {
                whole
            } else {
                &text
            };
            text_box::select_all(ui, id, longer);
        }
        if response.lost_focus() && ui.input(|input| input.key_pressed(egui::Key::Escape)) {
            emit(ui, Action::Dismiss);
        } else if response.lost_focus() && text != shown {
            self.set(key, (part.whole)(text.trim()));
        } else if response.has_focus() && text != shown {
            let typed_at = if response.changed() { now } else { typed_at };
            if formula.is_some() && now - typed_at >= TYPING_PAUSE {
                self.set(key, (part.whole)(&text));
            } else if formula.is_some() {
                ui.request_repaint_after_secs((TYPING_PAUSE - (now - typed_at)) as f32);
            }
            ui.data_mut(|data| data.insert_temp(id, (text, typed_at)));
        }
    }

    /// Draws a setting's slider, which changes the setting only when the user moves it. Dragging with Shift moves it
    /// finely.
    pub fn slider(
        &self,
        ui: &mut Ui,
        width: f32,
        key: Key,
        value: f64,
        range: &SliderRange,
    ) -> Response {
        let mut moved = value;
        let is_fine = ui.input(|input| input.modifiers.shift && input.pointer.any_down());
        let swipe = swipe::current(ui);
        let position = |set: Option<f64>| {
            if !is_fine
                && swipe == Swipe::Horizontal
                && let Some(set) = set
            {
                moved = set;
            }
            moved
        };
        let slider = Slider::from_get_set(range.range.clone(), position)
            .logarithmic(range.logarithmic)
            .clamping(SliderClamping::Edits)
            .smart_aim(false);
        let response = slider::add(ui, slider, width, range.share(value))
            .accessible_name(format!("{} slider", key.label()))
            .on_hover_text(self.tooltip(key));
        slider::note_as_a_setting(ui, &response);
        if swipe == Swipe::Vertical && response.dragged() {
            ui.scroll_with_delta_animation(
                response.drag_delta() * egui::Vec2::Y,
                ScrollAnimation::none(),
            );
        } else if is_fine && response.drag_delta().x != 0.0 {
            let share =
                f64::from(response.drag_delta().x / response.rect.width()) / FINE_DRAG_DIVISOR;
            self.set(key, digits::exact((range.nudge)(value, share)));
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
                    .clamp(*range.range.start(), *range.range.end())
            };
            if let Some(snapped) = (1..=reach)
                .map(further)
                .map(range.snap)
                .find(|snapped| snapped.to_bits() != value.to_bits())
            {
                self.set(key, digits::exact(snapped));
            }
        }
        response
    }
}
