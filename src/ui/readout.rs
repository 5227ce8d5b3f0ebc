//! Each method's present and largest drift, in figures.

use egui::{Align, Label, Layout, Response, RichText, Ui, vec2};

use super::lab::Lab;
use super::legend;
use crate::figures::frame::{Frame, MethodFrame};
use crate::figures::notation;
use crate::figures::pens::Ink;

const NOW: &str = "The relative energy drift at the playhead.";
const LARGEST: &str = "The largest size of the relative energy drift over the whole run, as far as it is computed; after step 1024, every seventh step is measured.";

/// Fixed, so that changing digits move nothing.
const WIDTHS: [f32; 3] = [46.0, 128.0, 196.0];

pub fn show(ui: &mut Ui, lab: &Lab) {
    if let Some(failure) = lab.failure() {
        ui.colored_label(
            ui.visuals().error_fg_color,
            format!("These settings could not be run: {failure}."),
        );
        return;
    }
    let width =
        WIDTHS.iter().sum::<f32>() + legend::SAMPLE_WIDTH + 3.0 * ui.spacing().item_spacing.x;
    ui.horizontal_wrapped(|ui| {
        for (index, method) in lab.settings().methods.iter().enumerate() {
            ui.allocate_ui_with_layout(
                vec2(width, ui.spacing().interact_size.y),
                Layout::left_to_right(Align::Center),
                |ui| {
                    ui.set_min_width(width);
                    legend::sample(ui, &Ink::Method(method.clone()));
                    cell(ui, WIDTHS[0], RichText::new(method.name()).strong());
                    figures(ui, lab, index);
                },
            );
        }
    });
}

fn figures(ui: &mut Ui, lab: &Lab, index: usize) {
    let run = |frame: &'_ Frame| -> MethodFrame { frame.methods[index].clone() };
    let (curves, scene) = (lab.curves().map(run), lab.scene().map(run));
    let now = scene
        .as_ref()
        .and_then(|run| run.snapshot.as_ref())
        .map(|snapshot| snapshot.energy_error);
    let absent = if scene.is_some() { "–" } else { "…" };
    let text = now.map_or(absent.into(), |now| notation::significant(now, 2));
    cell(ui, WIDTHS[1], format!("now {text}").into()).on_hover_text(NOW);

    if let Some(stop) = curves
        .as_ref()
        .and_then(|run| run.stop_text(lab.settings()))
    {
        cell(
            ui,
            WIDTHS[2],
            RichText::new(stop).color(ui.visuals().error_fg_color),
        );
    } else {
        // The playhead may stand on a step that the history skipped.
        let largest = curves.map(|run| {
            run.energy_errors
                .largest_size()
                .max(now.unwrap_or(0.0).abs())
        });
        let text = largest.map_or("…".into(), |largest| notation::significant(largest, 2));
        let relation = if lab.curves().is_some_and(|frame| !frame.is_complete()) {
            "≥ "
        } else {
            ""
        };
        cell(ui, WIDTHS[2], format!("largest {relation}{text}").into()).on_hover_text(LARGEST);
    }
}

/// Text at the left of a space at least `width` wide.
pub fn cell(ui: &mut Ui, width: f32, text: RichText) -> Response {
    let size = vec2(width, ui.spacing().interact_size.y);
    let contents = |ui: &mut Ui| {
        ui.set_min_width(width);
        ui.add(Label::new(text).extend())
    };
    ui.allocate_ui_with_layout(size, Layout::left_to_right(Align::Center), contents)
        .inner
}
