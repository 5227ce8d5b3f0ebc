//! A row of buttons, of which one is down.

use egui::Ui;

/// A value, its label and its tooltip.
pub type SwitchOption<T> = (T, &'static str, &'static str);

/// Returns the one clicked.
pub fn switch<T: Copy + PartialEq>(
    ui: &mut Ui,
    chosen: T,
    choices: &[SwitchOption<T>],
) -> Option<T> {
    ui.spacing_mut().item_spacing.x = 2.0;
    let clicked = choices.iter().filter(|(value, label, tooltip)| {
        ui.selectable_label(*value == chosen, *label)
            .on_hover_text(*tooltip)
            .clicked()
    });
    clicked.map(|(value, ..)| *value).reduce(|first, _| first)
}
