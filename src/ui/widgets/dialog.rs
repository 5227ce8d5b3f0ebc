//! The frame that every dialog shares.

use egui::{Align, Layout, Modal, Ui};

use super::buttons;
use crate::ui::action::{Action, emit};
use crate::ui::theme;

/// A dialog's primary button, such as Save or Import.
pub struct MainButton {
    pub label: &'static str,
    pub is_enabled: bool,
    pub takes_the_focus: bool,
}

pub struct DialogResponse {
    /// Whether the main button was clicked.
    pub is_clicked: bool,
    /// The action that closes the dialog, if the user asked to close it. The caller emits it.
    pub close: Option<Action>,
}

/// Shows a modal dialog whose only button is Close.
pub fn show(ui: &mut Ui, title: &str, contents: impl FnOnce(&mut Ui)) {
    let response = with_main_button(ui, title, |ui| {
        contents(ui);
        None
    });
    emit(ui, response.close);
}

/// Shows a modal dialog. If the `contents` return a main button, it is drawn to the right of Close.
pub fn with_main_button(
    ui: &mut Ui,
    title: &str,
    contents: impl FnOnce(&mut Ui) -> Option<MainButton>,
) -> DialogResponse {
    let margin = if theme::is_narrow(ui) {
        14
    } else {
        theme::MARGIN
    };
    let frame = egui::Frame::popup(ui.style()).inner_margin(egui::Margin::symmetric(margin, 14));
    // A dialog remembers its width, which may not fit after a zoom or the rotation of a phone.
    let modal = Modal::new(egui::Id::unique((title, ui.content_rect().width() as u32)))
        .frame(frame)
        .show(ui, |ui| {
            ui.label(egui::RichText::new(title).heading().size(19.0));
            ui.add_space(4.0);
            let main = contents(ui);
            ui.add_space(6.0);
            let row = egui::vec2(ui.min_rect().width(), 26.0);
            let row = ui.allocate_ui_with_layout(row, Layout::right_to_left(Align::Center), |ui| {
                let is_clicked = main.is_some_and(|main| {
                    let button = buttons::primary(ui, main.label).min_size(egui::vec2(80.0, 0.0));
                    let button = ui.add_enabled(main.is_enabled, button);
                    if main.takes_the_focus {
                        button.request_focus();
                    }
                    button.clicked()
                });
                (is_clicked, ui.button("Close").clicked())
            });
            row.inner
        });
    let (is_clicked, is_closed) = modal.inner;
    DialogResponse {
        is_clicked,
        close: (is_closed || modal.should_close()).then_some(Action::CloseDialog),
    }
}

/// Sets the width of a dialog's contents to `wide`, or less if the window is too narrow.
pub fn set_width(ui: &mut Ui, wide: f32) {
    ui.set_width(wide.min(ui.content_rect().width() - 60.0));
}

/// Lays out the `parts` side by side if `is_row`, and otherwise one under another.
pub fn row_or_column(ui: &mut Ui, is_row: bool, parts: impl FnOnce(&mut Ui)) {
    if is_row {
        ui.horizontal_top(parts);
    } else {
        ui.vertical(parts);
    }
}
