//! The dialog that lists the predicted resonances.

use egui::{RichText, ScrollArea, Ui};

use crate::ScanResult;
use crate::analysis::resonance::linearisation::About;
use crate::analysis::resonance::sorted_tongues;
use crate::figures::notation;
use crate::figures::text::sentences;
use crate::settings::Key;
use crate::ui::action::{Action, Dialog};
use crate::ui::widgets::dialog;
use crate::ui::widgets::switch::{Choice, switch};

const NONE: &str = "None in this range.";
const KINDS: [Choice<usize>; 3] = [
    (1, "Tongues", "One mode grows by itself."),
    (
        3,
        "Three waves",
        "Three modes trade action. It takes a force with a quadratic term.",
    ),
    (
        4,
        "Four waves",
        "Four modes trade action. It takes a force with a cubic term.",
    ),
];

const ABOUT: [Choice<About>; 2] = [
    (
        About::Wave,
        "the wave",
        "Replace f by λ̄u, where λ̄ is the mean of f′ over space and time in a short, accurate pilot run.",
    ),
    (
        About::Rest,
        "rest",
        "Replace f by its tangent at the stable constant solution, which suits only small waves.",
    ),
];

/// Lists the resonances of this many `waves`, lowest modes first.
pub fn show(
    ui: &mut Ui,
    result: Option<&ScanResult>,
    about: About,
    waves: usize,
    actions: &mut Vec<Action>,
) {
    let room = ui.content_rect().size();
    let closed = dialog::show(ui, "Predicted resonances", |ui| {
        ui.set_width(680.0_f32.min(room.x - 60.0));
        ui.horizontal(|ui| {
            ui.label(Key::About.label());
            actions.extend(
                switch(ui, about, &ABOUT).map(|about| Action::Set(Key::About, about.to_string())),
            );
        });
        let Some(result) = result else {
            ui.weak("…");
            return;
        };
        let (request, prediction) = (&result.request, &result.prediction);
        ui.label(
            sentences::of_prediction(prediction, &request.methods, [request.h_min, request.h_max])
                .join(" "),
        );
        ui.horizontal(|ui| {
            actions.extend(
                switch(ui, waves, &KINDS)
                    .map(|waves| Action::Show(Some(Dialog::Predictions(waves)))),
            );
            ui.add_space(12.0);
            ui.label(
                RichText::new("Lowest modes first. Click one to run it.")
                    .small()
                    .weak(),
            );
        });
        let height = (room.y - 340.0).clamp(60.0, 320.0);
        let picked = if waves == 1 {
            let each = request.methods.iter().zip(&prediction.tongues);
            let rows: Vec<_> = each
                .flat_map(|(method, tongues)| {
                    tongues.list.iter().map(move |tongue| (method, tongue))
                })
                .collect();
            list(ui, height, &rows, NONE, |(method, tongue)| {
                let rate = notation::rounded(tongue.rate, 2);
                (
                    format!(
                        "{}, mode {}, m = {}:  {}, rate {rate}",
                        method.name(),
                        tongue.mode,
                        tongue.m,
                        sentences::stretch(tongue)
                    ),
                    Action::Inspect {
                        h: sorted_tongues::step_in(tongue),
                        rate: tongue.rate,
                    },
                )
            })
        } else {
            let if_empty = if prediction.couples[waves - 3] {
                NONE
            } else {
                "This force has no term that couples so many waves."
            };
            list(
                ui,
                height,
                &prediction.waves[waves - 3].list,
                if_empty,
                |resonance| {
                    (
                        format!(
                            "modes {resonance}:  h = {}",
                            notation::significant(resonance.h, 7)
                        ),
                        Action::InspectWaves(resonance.clone()),
                    )
                },
            )
        };
        actions.extend(
            picked
                .into_iter()
                .flat_map(|action| [action, Action::Show(None)]),
        );
    });
    actions.extend(closed);
}

/// Returns the action of the row that was clicked.
fn list<T>(
    ui: &mut Ui,
    height: f32,
    rows: &[T],
    if_empty: &str,
    text_and_action: impl Fn(&T) -> (String, Action),
) -> Option<Action> {
    let area = ScrollArea::vertical()
        .id_salt(std::any::type_name::<T>())
        .max_height(height)
        .min_scrolled_height(height)
        .auto_shrink(false);
    let shown = area.show_rows(
        ui,
        ui.spacing().interact_size.y,
        rows.len().max(1),
        |ui, range| {
            dialog::scroll_by_keys(ui);
            if rows.is_empty() {
                ui.weak(if_empty);
                return None;
            }
            rows[range]
                .iter()
                .map(&text_and_action)
                .filter_map(|(text, action)| {
                    ui.selectable_label(false, text).clicked().then_some(action)
                })
                .last()
        },
    );
    shown.inner
}
