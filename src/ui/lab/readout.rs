//! The footer of the Lab: each method's present and largest drift as numbers, and the sentences about them.

use egui::{Align, Color32, Label, Layout, Rect, Response, RichText, Ui, vec2};

use super::Lab;
use crate::figures::frame::{Frame, MethodFrame};
use crate::figures::model::{Face, Ink, font};
use crate::figures::plots::pins;
use crate::figures::text::report::RunReport;
use crate::figures::text::sentences;
use crate::figures::{Viewpoint, notation};
use crate::settings::Settings;
use crate::ui::action::{Action, OnClick};
use crate::ui::plot::legend;
use crate::ui::widgets::cell::{cell, remark, slot};
use crate::ui::widgets::{label, rows, typeset};
use crate::ui::{commands, theme};

const NOW: &str = "The drift that is plotted above, at the playhead.";
const LARGEST: &str =
    "The largest size of that drift at any step of the run, as far as it is computed.";

const LANDING: &str = "The relative distance in H¹ × L² between the initial data and the state after the way there and back.";

const MEASURED: &str = "What this run did. A mode is named if it grew at least fourfold, and its energy rose and fell with the energy error.";
const THEORY: &str = "A cause is given only where the run bears out what it predicts. A tongue is a stretch of resonant h, near hω = mπ, in which a method makes a mode grow.";
/// A sentence that does not fit is set smaller, down to this size, before it takes a second line.
const SMALLEST_SENTENCE: f64 = 12.0;
const LARGEST_SENTENCE: f64 = 14.0;

/// The width of the current drift's cell. It is fixed, so that changing digits move nothing.
const NOW_WIDTH: f32 = 110.0;
/// The width of the largest drift's cell.
const LARGEST_WIDTH: f32 = 140.0;
/// The most width that is added to each of the two cells, if that needs no further line.
const MAX_SLACK: f32 = 18.0;

/// Draws each method's name with its current and largest drift, or the error if the run has failed.
pub fn show(ui: &mut Ui, lab: &Lab, view: &Viewpoint) {
    if let Some(failure) = &lab.failure {
        label::error(ui, format!("These settings could not be run: {failure}."));
        return;
    }
    let methods = &lab.settings().methods;
    let name_width = methods
        .iter()
        .map(|method| theme::width(method.name()))
        .fold(0.0, f64::max) as f32
        + 4.0;
    let width = legend::SAMPLE_WIDTH
        + name_width
        + NOW_WIDTH
        + LARGEST_WIDTH
        + 3.0 * ui.spacing().item_spacing.x;
    let (room, pitch) = (ui.available_width(), width + ui.spacing().item_spacing.x);
    let on_a_line = (room / pitch)
        .floor()
        .clamp(1.0, methods.len().max(1) as f32);
    let slack = ((room / on_a_line - pitch) / 2.0)
        .floor()
        .clamp(0.0, MAX_SLACK);
    let width = width + 2.0 * slack;
    ui.spacing_mut().interact_size.y = 20.0;
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing.y = 1.0;
        for (index, method) in methods.iter().enumerate() {
            slot(ui, vec2(width, 20.0), |ui| {
                legend::sample(ui, &Ink::Method(method.clone()), false);
                cell(ui, name_width, RichText::new(method.name()));
                drift_cells(ui, lab, index, view, slack);
            });
        }
    });
}

/// Draws the name of a column's method, and its drifts if they are `wanted` and fit. The end of the method's curve is
/// labelled with one of them anyway.
pub fn heading(ui: &mut Ui, rect: Rect, lab: &Lab, index: usize, view: &Viewpoint, wanted: bool) {
    let ui = &mut ui.new_child(rows::within(rect));
    ui.shrink_clip_rect(rect);
    let method = &lab.settings().methods[index];
    let colour = theme::text_colour(ui.visuals(), &Ink::Method(method.clone()));
    let fitting = rect.width() / (1.08 * font::width(method.name(), 1.0) as f32);
    let size = fitting.clamp(11.0, 20.0).floor();
    let has_numbers = wanted && rect.width() > NOW_WIDTH + LARGEST_WIDTH + 75.0;
    if !has_numbers {
        ui.add_space((rect.width() * (1.0 - size / fitting) / 2.0).max(0.0));
    }
    let font = theme::font(Face::Bold, size);
    ui.add(Label::new(RichText::new(method.name()).font(font).color(colour)).truncate());
    if has_numbers {
        ui.add_space(12.0);
        drift_cells(ui, lab, index, view, MAX_SLACK / 2.0);
    }
}

/// Draws a line for each pinned run: how its settings differ, its largest drifts, and the button that removes it.
pub fn pins(ui: &mut Ui, lab: &Lab, pinned: &[Settings], view: &Viewpoint) {
    ui.spacing_mut().interact_size.y = 20.0;
    for (index, (settings, frame)) in pinned.iter().zip(lab.pinned()).enumerate() {
        let label = pins::label(settings, lab.settings());
        let relation = if frame.as_ref().is_some_and(Frame::is_complete) {
            ""
        } else {
            "≥ "
        };
        let largest = |run: &MethodFrame| {
            let size = run.record.drift(view.drift).largest_size()?;
            let size = notation::fraction(size, 2, view.in_per_cent);
            Some(format!("   {} {relation}{size}", run.method.name()))
        };
        let drifts: String = frame
            .iter()
            .flat_map(|frame| &frame.methods)
            .filter_map(largest)
            .collect();
        ui.horizontal(|ui| {
            legend::sample(ui, &Ink::Pinned(None, index), false);
            ui.small_button("Unpin")
                .accessible_name(format!("Unpin {label}"))
                .on_click(Action::Unpin(Some(index)));
            remark(ui, format!("{label}, largest:{drifts}").into());
        });
    }
}

/// Draws a sentence on what the run did. While the run is hidden, it gives the reason instead.
pub fn measurement(ui: &mut Ui, lab: &Lab, view: &Viewpoint) {
    let weak = ui.visuals().weak_text_color();
    if view.is_covered {
        let why = commands::PLAY.with_key(ui, "The plots are covered until you play them");
        fitted_line(ui, &(why + "."), weak);
    } else if lab.is_revealing() {
        let why = commands::REVEAL.with_key(
            ui,
            "What lies beyond the playhead is hidden until it is played",
        );
        fitted_line(ui, &(why + "."), weak);
    } else {
        let report = (lab.curves()).map(|frame| RunReport::new(frame, view.in_per_cent));
        let colour = match &report {
            Some(report) if report.is_alarming => ui.visuals().error_fg_color,
            _ => weak,
        };
        let measured = report.as_ref().map_or("", |report| &report.measured);
        fitted_line(ui, measured, colour).on_hover_text(MEASURED);
    }
}

/// Draws the cause of what the run did, if the run confirms one and is not hidden.
pub fn theory(ui: &mut Ui, lab: &Lab, view: &Viewpoint) {
    let weak = ui.visuals().weak_text_color();
    let (Some(frame), false) = (lab.curves(), view.is_covered || lab.is_revealing()) else {
        fitted_line(ui, "", weak);
        return;
    };
    let basis = (frame.focus.linearisation)
        .map(sentences::basis)
        .unwrap_or_default();
    let theory = RunReport::new(frame, view.in_per_cent)
        .theory
        .unwrap_or_default();
    fitted_line(ui, &theory, weak).on_hover_text(format!("{THEORY} {basis}"));
}

/// Draws `text` on one line, so that the plots keep their size, in a smaller font if necessary. It wraps only if the
/// smallest font is too wide.
pub fn fitted_line(ui: &mut Ui, text: &str, colour: Color32) -> Response {
    let fitting = theme::BODY_SIZE * f64::from(ui.available_width() - 8.0) / theme::width(text);
    // In half points, so that few sizes of the font are ever drawn.
    let size = ((2.0 * fitting).floor() / 2.0).clamp(SMALLEST_SENTENCE, LARGEST_SENTENCE);
    let label = Label::new(typeset::sentence(text, Face::Regular, size as f32, colour));
    let label = if fitting < SMALLEST_SENTENCE {
        label.wrap()
    } else {
        label.truncate()
    };
    let room = vec2(ui.available_width(), 17.0);
    let contents = |ui: &mut Ui| {
        ui.set_min_height(room.y);
        typeset::add(ui, label, text)
    };
    ui.allocate_ui_with_layout(room, Layout::top_down(Align::Min), contents)
        .inner
}

/// Draws the current and the largest drift of the method with this `index`. A run that stopped shows why instead, and a
/// reversed run shows how far from its start it lands.
fn drift_cells(ui: &mut Ui, lab: &Lab, index: usize, view: &Viewpoint, slack: f32) {
    if view.is_covered {
        return;
    }
    let invariant = view.drift;
    let [curves, wave] =
        [lab.curves(), lab.wave_frame()].map(|frame| frame.map(|frame| &frame.methods[index]));
    if let Some(stop) = curves.and_then(|run| run.stop_text(lab.settings().timeline())) {
        ui.add(Label::new(RichText::new(stop).color(ui.visuals().error_fg_color)).truncate());
        return;
    }
    let text = |value: Option<f64>| {
        value.map_or("none".into(), |value| {
            notation::fraction(value, 2, view.in_per_cent)
        })
    };
    if lab.settings().turn.is_some() {
        let landing = curves
            .and_then(|run| run.landing)
            .map_or("…".into(), |distance| notation::significant(distance, 2));
        cell(
            ui,
            NOW_WIDTH + LARGEST_WIDTH,
            format!("lands {landing} from its start").into(),
        )
        .on_hover_text(LANDING);
        return;
    }
    let now = wave
        .and_then(|run| run.snapshot.as_ref())
        .map_or("…".into(), |snapshot| text(snapshot.drifts[invariant]));
    cell(ui, NOW_WIDTH + slack, format!("now {now}").into()).on_hover_text(NOW);
    let known = curves.map(|run| run.record.drift(invariant).largest_size());
    let largest = known
        .filter(|size| size.is_some() || !lab.is_revealing())
        .map_or("…".into(), text);
    let relation = if lab.curves().is_some_and(|frame| !frame.is_complete()) {
        "≥ "
    } else {
        ""
    };
    cell(
        ui,
        LARGEST_WIDTH,
        format!("largest {relation}{largest}").into(),
    )
    .on_hover_text(LARGEST);
}
