//! The dialog that lists the predicted resonances.

use egui::Ui;

use crate::analysis::resonance::{About, Resonance, sorted_tongues};
use crate::figures::model::Face;
use crate::figures::notation;
use crate::figures::text::sentences;
use crate::settings::Key;
use crate::ui::action::{Action, Dialog, emit};
use crate::ui::widgets::switch::switch;
use crate::ui::widgets::table::{self, Column};
use crate::ui::widgets::{SwitchOption, dialog, label, typeset};
use crate::{ScanResult, Tongue};

const NONE: &str = "None in this range.";
const KINDS: [SwitchOption<usize>; 3] = [
    SwitchOption {
        value: 1,
        label: "Tongues",
        tooltip: "One mode grows by itself.",
    },
    SwitchOption {
        value: 3,
        label: "Three waves",
        tooltip: "Three modes trade action. It takes a force with a quadratic term.",
    },
    SwitchOption {
        value: 4,
        label: "Four waves",
        tooltip: "Four modes trade action. It takes a force with a cubic term.",
    },
];

const ABOUT: [SwitchOption<About>; 2] = [
    SwitchOption {
        value: About::Wave,
        label: "the wave",
        tooltip: "Replace f by λ̄u, where λ̄ is the mean of f′ over space and time in a short, accurate pilot run.",
    },
    SwitchOption {
        value: About::Rest,
        label: "rest",
        tooltip: "Replace f by its tangent at the stable constant solution, which suits only small waves.",
    },
];

/// Draws the dialog with the resonances of this many `waves`, lowest modes first. One wave means the tongues.
pub fn show(ui: &mut Ui, result: Option<&ScanResult>, about: About, waves: usize) {
    let room = ui.content_rect().size();
    dialog::show(ui, "Predicted resonances", |ui| {
        dialog::set_width(ui, 680.0);
        ui.horizontal(|ui| {
            ui.label(Key::About.label());
            if let Some(about) = switch(ui, about, &ABOUT) {
                emit(ui, Action::Set(Key::About, about.to_string()));
            }
        });
        let Some(result) = result else {
            ui.weak("…");
            return;
        };
        let (request, prediction) = (&result.request, &result.prediction);
        let range = [request.h_min, request.h_max];
        let text = sentences::about_prediction(prediction, &request.methods, range).join(" ");
        let job = typeset::sentence(&text, Face::Regular, 14.0, ui.visuals().text_color());
        typeset::add(ui, egui::Label::new(job).wrap(), &text);

        ui.horizontal(|ui| {
            if let Some(waves) = switch(ui, waves, &KINDS) {
                emit(ui, Action::Show(Dialog::Predictions(waves)));
            }
            ui.add_space(12.0);
            label::small_print(ui, "Click a row to run it, or a heading to sort.");
        });
        let height = (room.y - 370.0).clamp(60.0, 320.0);
        let picked = if waves == 1 {
            tongues(ui, height, result)
        } else {
            resonances(ui, height, result, waves)
        };
        if let Some(action) = picked {
            emit(ui, action);
            emit(ui, Action::CloseDialog);
        }
    });
}

/// Draws the table of tongues. Returns the action of the row that was clicked.
fn tongues(ui: &mut Ui, height: f32, result: &ScanResult) -> Option<Action> {
    struct Row<'a> {
        /// The index of the method.
        method: usize,
        tongue: &'a Tongue,
    }
    let each = result.prediction.tongues.iter().enumerate();
    let rows: Vec<Row> = each
        .flat_map(|(method, tongues)| {
            tongues
                .list
                .iter()
                .map(move |tongue| Row { method, tongue })
        })
        .collect();
    let columns: [Column<Row>; 6] = [
        Column {
            heading: "method",
            share: 0.23,
            text: &|row| result.request.methods[row.method].name().into(),
            key: &|row| row.method as f64,
        },
        Column {
            heading: "mode",
            share: 0.12,
            text: &|row| row.tongue.mode.to_string(),
            key: &|row| row.tongue.mode.omega,
        },
        Column {
            heading: "m",
            share: 0.07,
            text: &|row| row.tongue.m.to_string(),
            key: &|row| row.tongue.m as f64,
        },
        Column {
            heading: "h from",
            share: 0.22,
            text: &|row| sentences::ends(row.tongue)[0].clone(),
            key: &|row| row.tongue.low,
        },
        Column {
            heading: "to",
            share: 0.22,
            text: &|row| sentences::ends(row.tongue)[1].clone(),
            key: &|row| row.tongue.high,
        },
        Column {
            heading: "rate",
            share: 0.14,
            text: &|row| notation::rounded(row.tongue.rate, 2),
            key: &|row| row.tongue.rate,
        },
    ];
    let Row { tongue, .. } = table::show(ui, height, &columns, &rows, NONE)?;
    Some(Action::Inspect {
        h: sorted_tongues::step_in(tongue),
        rate: tongue.rate,
    })
}

/// Draws the table of resonances of three or four `waves`. Returns the action of the row that was clicked.
fn resonances(
    ui: &mut Ui,
    height: f32,
    ScanResult { prediction, .. }: &ScanResult,
    waves: usize,
) -> Option<Action> {
    struct Row<'a> {
        /// The place in the predicted list, which has the lowest modes first.
        index: usize,
        resonance: &'a Resonance,
    }
    let if_empty = if *prediction.couples.get(waves) {
        NONE
    } else {
        "This force has no term that couples so many waves."
    };
    let rows: Vec<Row> = prediction
        .waves
        .get(waves)
        .list
        .iter()
        .enumerate()
        .map(|(index, resonance)| Row { index, resonance })
        .collect();
    let columns: [Column<Row>; 2] = [
        Column {
            heading: "modes",
            share: 0.5,
            text: &|row| row.resonance.to_string(),
            key: &|row| row.index as f64,
        },
        Column {
            heading: "h",
            share: 0.5,
            text: &|row| notation::significant(row.resonance.h, 7),
            key: &|row| row.resonance.h,
        },
    ];
    table::show(ui, height, &columns, &rows, if_empty)
        .map(|row| Action::InspectWaves(row.resonance.clone()))
}
