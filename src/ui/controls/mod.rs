//! The panel of settings.

pub mod data;
pub mod doubts;
pub mod entries;
pub mod field;
pub mod hypotheses;
pub mod methods;
pub mod safe_step;
pub mod tongue_ticks;

use egui::{
    CollapsingHeader, ComboBox, FontId, Response, RichText, ScrollArea, Shape, Stroke, Ui, pos2,
};
use field::{Form, SliderRange};
use tongue_ticks::TongueTicks;

use crate::Nonlinearity;
use crate::figures::notation;
use crate::figures::viewpoint::{Tab, Viewpoint};
use crate::numerics::digits::to_digits;
use crate::settings::{Data, Key, Settings, text};
use crate::ui::action::Action;
use crate::ui::lab::Lab;
use crate::ui::widgets::form_row;

pub const WIDTH: f32 = 276.0;
/// With less height than this, the four main controls scroll with the rest.
const ROOM_TO_PIN: f32 = 510.0;

/// The plain fields of the fold "Domain and time".
const DOMAIN: &[Key] = &[Key::Rho, Key::Length];
const F_TOOLTIP: &str = "The nonlinear force on the right of the equation.";

const THETA_RANGE: SliderRange = SliderRange {
    range: 1.0..=10.0,
    logarithmic: true,
    snap: |theta| to_digits(theta, 3),
    nudge: |theta, share| to_digits(theta * 10_f64.powf(10.0 * share), 5),
};
const H_RANGE: SliderRange = SliderRange {
    range: tongue_ticks::SLIDER,
    logarithmic: true,
    snap: |h| to_digits(h, 3),
    nudge: |h, share| to_digits(h * 1e3_f64.powf(share), 6),
};
/// The end of N's slider in each dimension.
const LARGEST_N: [f64; 3] = [16384.0, 512.0, 64.0];

/// The nearest of 8, 12, 16, 24, 32, …, on which transforms are fastest.
fn to_fast_size(n: f64) -> f64 {
    let octaves = (2.0 * n.log2()).round() / 2.0;
    octaves.floor().exp2() * (1.0 + octaves.fract())
}

fn n_range(settings: &Settings) -> SliderRange {
    SliderRange {
        range: 8.0..=LARGEST_N[settings.dim - 1],
        logarithmic: true,
        snap: to_fast_size,
        nudge: |n, share| (n + share.signum()).max(4.0),
    }
}

/// For a presentation: the controls that do something, on one line.
pub fn strip(ui: &mut Ui, form: &mut Form, tab: Tab) {
    let settings = form.settings;
    let mut sliders = Vec::new();
    sliders.extend(matches!(settings.data, Data::Rough(_)).then_some((
        Key::Theta,
        settings.theta,
        THETA_RANGE,
    )));
    sliders.extend((tab != Tab::Accuracy).then_some((Key::H, settings.h, H_RANGE)));
    sliders.push((Key::N, settings.n as f64, n_range(settings)));
    ui.horizontal_wrapped(|ui| {
        ui.label("f");
        force_menu(ui, form, settings.f.formula(), 100.0);
        let (letters, room) = (settings.letters(), ui.available_size_before_wrap().x - 36.0);
        let width = (room / (sliders.len() + letters.len()) as f32 - 8.0).max(180.0);
        let cell = |ui: &mut Ui, contents: &mut dyn FnMut(&mut Ui)| {
            ui.allocate_ui_with_layout(
                egui::vec2(width, 24.0),
                egui::Layout::left_to_right(egui::Align::Center),
                contents,
            )
        };
        for (key, value, range) in &sliders {
            cell(ui, &mut |ui| form.compact(ui, *key, *value, range));
        }
        for &letter in &letters {
            cell(ui, &mut |ui| form.parameter(ui, letter));
        }
        let leave = ui
            .button("×")
            .accessible_name("End the presentation")
            .on_hover_text("End the presentation (Escape)");
        form.actions
            .extend(leave.clicked().then_some(Action::Present));
    });
}

pub fn show(ui: &mut Ui, form: &mut Form, view: &Viewpoint, ticks: &TongueTicks, lab: &Lab) {
    let (tab, shows_the_run) = (view.tab, view.shows_the_run());
    let pinned = ui.available_height() >= ROOM_TO_PIN;
    if pinned {
        main_controls(ui, form, tab, ticks);
    }
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        if !pinned {
            main_controls(ui, form, tab, ticks);
        }
        parameters(ui, form);
        methods::panel(ui, form);
        shift(ui, form, shows_the_run.then_some(lab));
        ui.separator();
        let [data, domain] = folded_changes(form.settings);
        fold(ui, "Initial data", &data, |ui| {
            data::show(ui, form, lab);
        });
        fold(ui, "Domain and time", &domain, |ui| {
            dimension(ui, form);
            for &key in DOMAIN {
                form.entry(ui, key);
            }
            ui.add_enabled_ui(shows_the_run, |ui| form.entry(ui, Key::TEnd));
        });
        fold(ui, "Long-time theorem", "", |ui| {
            ui.add_enabled_ui(shows_the_run, |ui| {
                hypotheses::show(ui, form, lab.curves().map(|frame| &frame.hypotheses));
            });
        });
        crate::ui::widgets::dialog::scroll_to_focus(ui);
    });
}

/// How the data, and the domain and time, differ from the defaults.
fn folded_changes(settings: &Settings) -> [String; 2] {
    let folds: [&[Key]; 2] = [
        &[Key::Data, Key::Seed, Key::Amplitude],
        &[&[Key::Dim, Key::TEnd], DOMAIN].concat(),
    ];
    folds.map(|keys| settings.differences_from(&settings.with_defaults(|key| keys.contains(&key))))
}

/// Closed, it shows its `summary`, so that no setting acts unseen. As it opens, it scrolls up to show what it holds.
fn fold(ui: &mut Ui, title: &str, summary: &str, contents: impl FnOnce(&mut Ui)) {
    let shown = CollapsingHeader::new(title).show_unindented(ui, contents);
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
    if let Some(body) = shown.body_response.filter(|_| shown.openness > before) {
        let whole = shown.header_response.rect.union(body.rect);
        let fitting = whole.with_max_y(
            whole
                .bottom()
                .min(whole.top() + ui.clip_rect().height() - 12.0),
        );
        ui.scroll_to_rect_animation(fitting, None, egui::style::ScrollAnimation::none());
    }
}

/// An automatic shift shows its number once the Lab has found it.
fn shift(ui: &mut Ui, form: &mut Form, lab: Option<&Lab>) {
    let is_auto = form.settings.shift.is_none();
    form.entry_with(ui, Key::Shift, |ui, form| {
        let button = ui.add(egui::Button::new("Auto").selected(is_auto));
        if button.on_hover_text(form.tooltip(Key::Shift)).clicked() {
            form.set(Key::Shift, if is_auto { "0" } else { text::AUTO });
        }
    });
    if let Some(lab) = lab.filter(|_| is_auto) {
        let found = lab
            .curves()
            .map(|frame| frame.request.problem.equation().shift());
        let found = found.map_or("…".into(), |shift| notation::rounded(shift, 4));
        caption(ui, &format!("for this wave, σ = {found}"), 0.0);
    }
}

fn parameters(ui: &mut Ui, form: &mut Form) {
    let letters = form.settings.letters();
    for &letter in &letters {
        ui.horizontal(|ui| form.parameter(ui, letter));
    }
    if !letters.is_empty() {
        ui.separator();
    }
}

fn main_controls(ui: &mut Ui, form: &mut Form, tab: Tab, ticks: &TongueTicks) {
    let settings = form.settings;
    equation(ui, settings);
    force(ui, form);
    ui.add_space(6.0);

    ui.add_enabled_ui(matches!(settings.data, Data::Rough(_)), |ui| {
        form.entry(ui, Key::Theta);
        let slider = form.slider(
            ui,
            ui.available_width(),
            Key::Theta,
            settings.theta,
            &THETA_RANGE,
        );
        threshold(ui, &slider, 1.0 + settings.dim as f64 / 4.0);
    });
    ui.add_space(6.0);

    // The study has step sizes of its own.
    ui.add_enabled_ui(tab != Tab::Accuracy, |ui| {
        form.entry(ui, Key::H);
        let slider = form.slider(ui, ui.available_width(), Key::H, settings.h, &H_RANGE);
        ticks.show(ui, rail(&slider), form);
    });
    ui.add_space(6.0);

    form.entry(ui, Key::N);
    form.slider(
        ui,
        ui.available_width(),
        Key::N,
        settings.n as f64,
        &n_range(settings),
    );
    let papers = if settings.n.is_multiple_of(2) {
        format!("the paper's Nₓ = N/2 = {}", settings.n / 2)
    } else {
        "the paper has only even N = 2Nₓ".into()
    };
    caption(ui, form.entries.notice.as_ref().unwrap_or(&papers), 0.0);
    ui.separator();
}

fn caption(ui: &mut Ui, text: &str, indent: f32) -> Response {
    ui.add_space(-4.0);
    let mut job = egui::text::LayoutJob::default();
    job.append(
        text,
        indent,
        egui::TextFormat::simple(
            egui::TextStyle::Small.resolve(ui.style()),
            ui.visuals().weak_text_color(),
        ),
    );
    ui.label(job)
}

/// As large as fits on one line.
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

/// A formula stays in its box even if it is one of the catalogue's.
fn is_typed(form: &Form) -> bool {
    Nonlinearity::from_id(form.spelling(Key::F).trim()).is_none() || !form.settings.f.is_listed()
}

fn force_menu(ui: &mut Ui, form: &mut Form, shown: &str, width: f32) {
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
            ui.separator();
            if ui
                .selectable_label(!chosen.is_listed(), "Type your own…")
                .clicked()
            {
                if !is_typed(form) {
                    form.set(Key::F, chosen.formula());
                }
                form.actions.push(Action::Focus(Key::F));
            }
        });
    menu.response
        .accessible_name("f  force")
        .on_hover_text(F_TOOLTIP);
}

fn force(ui: &mut Ui, form: &mut Form) {
    let chosen = &form.settings.f;
    form_row::row(ui, "f  force", F_TOOLTIP, |ui| {
        force_menu(ui, form, chosen.name(), 164.0);
    });
    if is_typed(form) {
        form.formula(ui, Key::F, "");
        form.formula(
            ui,
            Key::Potential,
            if chosen.is_listed() {
                "as in the catalogue"
            } else {
                "−∫₀ᵘ f"
            },
        );
    }
}

/// Where a slider's handle can be.
fn rail(slider: &Response) -> egui::Rangef {
    slider.rect.x_range().shrink(slider.rect.height() / 2.5)
}

/// Points at the θ from which the paper proves second order.
fn threshold(ui: &mut Ui, slider: &Response, theta: f64) {
    let x = egui::lerp(rail(slider), theta.log(*THETA_RANGE.range.end()) as f32);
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

fn dimension(ui: &mut Ui, form: &mut Form) {
    form_row::row(ui, &Key::Dim.label(), &form.tooltip(Key::Dim), |ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        for dim in [3, 2, 1] {
            if ui
                .selectable_label(dim == form.settings.dim, format!("{dim}D"))
                .clicked()
                && dim != form.settings.dim
            {
                form.actions.push(Action::SetDimension(dim));
            }
        }
        form.message(ui, Key::Dim, ui.min_rect());
    });
}
