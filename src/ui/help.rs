//! The list of keys and mouse gestures.

use egui::{Grid, ScrollArea, Ui};

use super::action::Action;
use super::dialog;
use super::keys::SHORTCUTS;

const POINTER: [(&str, &str); 9] = [
    ("Ctrl+C, Ctrl+V", "copy or paste the scene as text"),
    ("Drop a file", "open a scene, or import data"),
    ("Drag a slider with Shift", "move it finely"),
    ("Hover", "read the values"),
    ("Click a plot against time", "move the playhead there"),
    ("Click a colour map", "move the line cut there"),
    (
        "Scroll",
        "zoom; with Shift only across, with Alt only upwards",
    ),
    ("Drag with the right button", "pan"),
    ("Double click", "reset the zoom"),
];

pub fn formulas(ui: &mut Ui) {
    ui.heading("Formulas");
    ui.label("Write −u^3, u**3, u³, 2u, sin u, sin²u, |u|, pi or e. The force is in u, the data in x, y, z and the period L, and a filter in xi. Any other letter gets a slider. The functions are:");
    ui.weak(
        crate::formula::function_names()
            .collect::<Vec<_>>()
            .join("  "),
    );
}

pub fn show(ui: &mut Ui, actions: &mut Vec<Action>) {
    actions.extend(dialog::show(
        ui,
        concat!("kgscope ", env!("CARGO_PKG_VERSION")),
        |ui| {
            ui.set_width(560.0_f32.min(ui.content_rect().width() - 60.0));
            ui.label("SLR is the integrator of Wang, Miao and Jiang, arXiv 2312.14062.");
            ScrollArea::vertical()
                .max_height(ui.content_rect().height() - 170.0)
                .show(ui, |ui| {
                    formulas(ui);
                    ui.heading("Keys and mouse");
                    Grid::new("keys").spacing([24.0, 2.0]).show(ui, |ui| {
                        for (input, meaning) in SHORTCUTS
                            .iter()
                            .map(|key| (key.label, key.meaning))
                            .chain(POINTER)
                        {
                            ui.weak(input);
                            ui.label(meaning);
                            ui.end_row();
                        }
                    });
                });
        },
    ));
}
