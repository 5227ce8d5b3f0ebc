//! The list of keys and mouse gestures.

use egui::{Grid, ScrollArea, Ui};

use super::action::Action;
use super::dialog;
use super::keys::SHORTCUTS;

const POINTER: [(&str, &str); 7] = [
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

pub fn show(ui: &mut Ui, actions: &mut Vec<Action>) {
    actions.extend(dialog::show(
        ui,
        concat!("kgscope ", env!("CARGO_PKG_VERSION")),
        |ui| {
            ui.label("SLR is the integrator of Wang, Miao and Jiang, arXiv 2312.14062.");
            ScrollArea::vertical()
                .max_height(ui.content_rect().height() - 170.0)
                .show(ui, |ui| {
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
