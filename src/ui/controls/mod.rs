//! The panel of settings.

mod data;
mod entries;
mod field;
pub mod grid_warnings;
pub mod methods;
pub mod ranges;
mod safe_step;
mod tongues;

pub use entries::Entries;
pub use field::{FieldPart, SettingsForm};
pub use safe_step::SafeStep;
pub use tongues::TongueMarks;

use egui::{
    CollapsingHeader, ComboBox, FontId, Response, RichText, ScrollArea, Shape, Stroke, Ui, pos2,
};

use super::action::{Action, emit};
use super::lab::Lab;
use super::widgets::{rows, scroll};
use crate::Nonlinearity;
use crate::figures::{Tab, Viewpoint, notation};
use crate::numerics::formula::Name;
use crate::settings::{Data, Key, Settings, values};

/// The width of the settings panel, in points.
pub const WIDTH: f32 = 276.0;
const DATA: &str = "Initial data";

/// The settings that are plain text boxes in the section "Domain and time".
const DOMAIN: &[Key] = &[Key::Rho, Key::Length];
const F_TOOLTIP: &str = "The nonlinear force on the right of the equation.";

/// Draws the settings panel. It scrolls as a whole, so that an open section can use all of its height.
pub fn show(ui: &mut Ui, form: &SettingsForm, view: &Viewpoint, tongues: &TongueMarks, lab: &Lab) {
    let shows_the_run = view.shows_the_run();
    equation(ui, form.settings);
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        // A parameter's slider stands right under the formula that it was typed into, while that is in sight.
        let is_open = ui.data(|data| data.get_temp(egui::Id::unique(DATA))) == Some(true);
        let of_the_force = |name: &Name| form.settings.f.parameters().any(|(own, _)| own == *name);
        let (above, below): (Vec<Name>, Vec<Name>) = (form.settings.parameter_names().into_iter())
            .partition(|name| of_the_force(name) || !is_open);
        force(ui, form);
        form.parameters(ui, &above);
        ui.add_space(6.0);
        main_sliders(ui, form, view.tab, tongues);
        methods::panel(ui, form);
        shift(ui, form, shows_the_run.then_some(lab));
        ui.separator();
        let data = changes_from_defaults(form.settings, &[Key::Data, Key::Seed, Key::Amplitude]);
        let domain =
            changes_from_defaults(form.settings, &[&[Key::Dim, Key::TEnd], DOMAIN].concat());
        fold(ui, DATA, &data, |ui| data::show(ui, form, lab, &below));
        fold(ui, "Domain and time", &domain, |ui| {
            dimension(ui, form);
            for &key in DOMAIN {
                form.entry(ui, key);
            }
            ui.add_enabled_ui(shows_the_run, |ui| form.entry(ui, Key::TEnd));
        });
        scroll::to_focus(ui);
    });
}

/// Describes how the settings with these `keys` differ from their defaults.
fn changes_from_defaults(settings: &Settings, keys: &[Key]) -> String {
    settings.differences_from(&settings.with_defaults(|key| keys.contains(&key)))
}

/// Draws a collapsible section. While closed it shows its `summary`, so that no changed setting is hidden. As it opens,
/// it scrolls its contents into view.
fn fold(ui: &mut Ui, title: &str, summary: &str, contents: impl FnOnce(&mut Ui)) {
    let shown = CollapsingHeader::new(title).show_unindented(ui, contents);
    ui.data_mut(|data| data.insert_temp(egui::Id::unique(title), shown.fully_open()));
    if shown.fully_closed() && !summary.is_empty() {
        ui.add_space(-6.0);
        ui.horizontal(|ui| {
            ui.add_space(ui.spacing().indent);
            ui.add(egui::Label::new(RichText::new(summary).small().weak()).truncate());
        });
    }
    let id = shown.header_response.id.with("openness");
    let before = ui.data_mut(|data| {
        std::mem::replace(data.get_temp_mut_or(id, shown.openness), shown.openness)
    });
    if shown.openness > before
        && let Some(body) = shown.body_response
    {
        let whole = shown.header_response.rect.union(body.rect);
        let fitting = whole.with_max_y(
            whole
                .bottom()
                .min(whole.top() + ui.clip_rect().height() - 12.0),
        );
        ui.scroll_to_rect_animation(fitting, None, egui::style::ScrollAnimation::none());
    }
}

/// Draws the field of the shift. An automatic shift also shows its value, once the `lab` has found it.
fn shift(ui: &mut Ui, form: &SettingsForm, lab: Option<&Lab>) {
    let is_auto = form.settings.shift.is_none();
    form.entry_with(ui, Key::Shift, |ui, form| {
        let button = ui.add(egui::Button::new("Auto").selected(is_auto));
        if button.on_hover_text(form.tooltip(Key::Shift)).clicked() {
            form.set(Key::Shift, if is_auto { "0" } else { values::AUTO });
        }
    });
    if is_auto && let Some(lab) = lab {
        let found = lab
            .curves()
            .map(|frame| frame.request.problem.equation().shift());
        let found = found.map_or("…".into(), |shift| notation::rounded(shift, 4));
        caption(ui, &format!("for this wave, σ = {found}"), 0.0);
    }
}

/// Draws the sliders of θ, h and N.
fn main_sliders(ui: &mut Ui, form: &SettingsForm, tab: Tab, tongues: &TongueMarks) {
    let settings = form.settings;
    ui.add_enabled_ui(matches!(settings.data, Data::Rough(_)), |ui| {
        let slider = form.entry_and_slider(ui, Key::Theta);
        second_order_marker(ui, &slider, 1.0 + settings.dim as f64 / 4.0);
    });
    ui.add_space(6.0);
    // The study has step sizes of its own.
    ui.add_enabled_ui(tab != Tab::Accuracy, |ui| {
        form.entry_and_slider(ui, Key::H);
        tongues.show(ui, form);
    });
    ui.add_space(6.0);
    form.entry_and_slider(ui, Key::N);
    if let Some(notice) = &form.entries.notice {
        caption(ui, notice, 0.0);
    }
    ui.separator();
}

/// Draws small, weak text close under the previous widget.
fn caption(ui: &mut Ui, text: &str, indent: f32) -> Response {
    ui.add_space(-4.0);
    let font = egui::TextStyle::Small.resolve(ui.style());
    let format = egui::TextFormat::simple(font, ui.visuals().weak_text_color());
    let mut job = egui::text::LayoutJob::default();
    job.append(text, indent, format);
    ui.label(job)
}

/// Draws the equation, as large as fits on one line.
fn equation(ui: &mut Ui, settings: &Settings) {
    const SIZE: f32 = 23.0;
    let text = notation::equation(settings, &[]);
    let natural = ui.painter().layout_no_wrap(
        text.clone(),
        FontId::proportional(SIZE),
        egui::Color32::PLACEHOLDER,
    );
    let size = (SIZE * (ui.available_width() - 4.0) / natural.size().x)
        .clamp(13.0, SIZE)
        .floor();
    ui.add_sized(
        [ui.available_width(), 38.0],
        egui::Label::new(RichText::new(text).size(size)).truncate(),
    );
}

/// Returns whether the force is shown as a formula in a text box. A typed formula stays in its box even if the
/// catalogue has the same force.
fn is_force_typed(form: &SettingsForm) -> bool {
    Nonlinearity::from_id(form.spelling(Key::F).trim()).is_none() || !form.settings.f.is_listed()
}

/// Draws the menu of forces, with `shown` as its text. Set `offers_typing` only if the settings panel, which has the
/// box for a typed force, can be shown.
pub fn force_menu(ui: &mut Ui, form: &SettingsForm, shown: &str, width: f32, offers_typing: bool) {
    let chosen = &form.settings.f;
    let menu = ComboBox::from_id_salt("f")
        .width(width)
        .selected_text(shown)
        .show_ui(ui, |ui| {
            for f in Nonlinearity::all() {
                let item = egui::Button::selectable(f == *chosen, f.name()).right_text(f.formula());
                if ui.add(item).on_hover_text(f.note()).clicked() {
                    form.set(Key::F, f.id());
                }
            }
            if !offers_typing {
                return;
            }
            ui.separator();
            if ui
                .selectable_label(!chosen.is_listed(), "Type your own…")
                .clicked()
            {
                if !is_force_typed(form) {
                    form.set(Key::F, chosen.formula());
                }
                emit(ui, Action::Focus(Key::F));
            }
        });
    menu.response
        .accessible_name("f  force")
        .on_hover_text(F_TOOLTIP);
}

/// Draws the menu of forces and, for a typed force, the boxes for f and its potential.
fn force(ui: &mut Ui, form: &SettingsForm) {
    let chosen = &form.settings.f;
    rows::labelled(ui, "f  force", F_TOOLTIP, |ui| {
        force_menu(ui, form, chosen.name(), 164.0, true);
    });
    if is_force_typed(form) {
        form.formula(ui, Key::F, "");
        let usual = if chosen.is_listed() {
            "as in the catalogue"
        } else {
            "−∫f, zero in its well"
        };
        form.formula(ui, Key::Potential, usual);
    }
}

/// Returns the range of x over which a slider's handle moves.
fn rail(slider: &Response) -> egui::Rangef {
    slider.rect.x_range().shrink(slider.rect.height() / 2.5)
}

/// Marks on the θ `slider` the value from which the paper proves second order.
fn second_order_marker(ui: &mut Ui, slider: &Response, theta: f64) {
    let x = egui::lerp(rail(slider), theta.log(*ranges::THETA.range.end()) as f32);
    let text = caption(
        ui,
        &format!("2nd order from θ = {theta}"),
        x - slider.rect.left() + 10.0,
    );
    let top = text.rect.top() + 1.0;
    let arrow = vec![
        pos2(x, top),
        pos2(x + 5.0, top + 10.0),
        pos2(x - 5.0, top + 10.0),
    ];
    ui.painter().add(Shape::convex_polygon(
        arrow,
        ui.visuals().weak_text_color(),
        Stroke::NONE,
    ));
    text.on_hover_text(
        "The paper proves that SLR has second order for θ ≥ 1 + d/4, in d dimensions.",
    );
}

fn dimension(ui: &mut Ui, form: &SettingsForm) {
    rows::labelled(ui, &Key::Dim.label(), &form.tooltip(Key::Dim), |ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        for dim in [3, 2, 1] {
            if ui
                .selectable_label(dim == form.settings.dim, format!("{dim}D"))
                .clicked()
                && dim != form.settings.dim
            {
                emit(ui, Action::SetDimension(dim));
            }
        }
        form.message(ui, Key::Dim, ui.min_rect());
    });
}
