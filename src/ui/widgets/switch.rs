//! A row of buttons, of which one is selected.

use egui::Ui;

/// One button of a [`switch`].
pub struct SwitchOption<T> {
    pub value: T,
    pub label: &'static str,
    pub tooltip: &'static str,
}

/// Draws a button for each of the `choices`. Returns the value of the one that was clicked.
pub fn switch<T: Copy + PartialEq>(
    ui: &mut Ui,
    chosen: T,
    choices: &[SwitchOption<T>],
) -> Option<T> {
    ui.spacing_mut().item_spacing.x = 2.0;
    let clicked = choices.iter().filter(|option| {
        ui.selectable_label(option.value == chosen, option.label)
            .on_hover_text(option.tooltip)
            .clicked()
    });
    clicked.map(|option| option.value).reduce(|first, _| first)
}
