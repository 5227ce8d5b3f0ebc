//! A row of buttons, of which one is selected.

use egui::Ui;

/// One button of a [`switch`]: its value, its label and its tooltip.
pub type SwitchOption<T> = (T, &'static str, &'static str);

/// Draws a button for each of the `choices`. Returns the value of the one that was clicked.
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
