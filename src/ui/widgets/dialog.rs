//! The frame that every dialog shares.

use egui::{Align, Button, Layout, Modal, Ui};

use crate::ui::action::{Action, emit};

/// The button that does what a dialog is for.
pub struct MainButton {
    pub label: &'static str,
    pub is_enabled: bool,
    pub takes_the_focus: bool,
}

pub struct DialogResponse {
    pub is_clicked: bool,
    pub close: Option<Action>,
}

pub fn show(ui: &mut Ui, title: &str, contents: impl FnOnce(&mut Ui)) {
    let response = with_main_button(ui, title, |ui| {
        contents(ui);
        None
    });
    emit(ui, response.close);
}

/// The `contents` give the main button, which stands last in the one row of buttons. Returns whether it was
/// clicked, and the action that closes the dialog if the user has asked for that.
pub fn with_main_button(
    ui: &mut Ui,
    title: &str,
    contents: impl FnOnce(&mut Ui) -> Option<MainButton>,
) -> DialogResponse {
    let frame = egui::Frame::popup(ui.style()).inner_margin(14.0);
    // A dialog remembers its width, which may not fit after a zoom or a turn of the phone.
    let modal = Modal::new(egui::Id::unique((title, ui.content_rect().width() as u32)))
        .frame(frame)
        .show(ui, |ui| {
            ui.heading(title);
            ui.separator();
            let main = contents(ui);
            ui.separator();
            let row = egui::vec2(ui.min_rect().width(), 26.0);
            let buttons =
                ui.allocate_ui_with_layout(row, Layout::right_to_left(Align::Center), |ui| {
                    let is_clicked = main.is_some_and(|main| {
                        let button = Button::new(main.label)
                            .fill(ui.visuals().selection.bg_fill)
                            .min_size(egui::vec2(80.0, 0.0));
                        let button = ui.add_enabled(main.is_enabled, button);
                        if main.takes_the_focus {
                            button.request_focus();
                        }
                        button.clicked()
                    });
                    (is_clicked, ui.button("Close").clicked())
                });
            buttons.inner
        });
    let (is_clicked, is_closed) = modal.inner;
    DialogResponse {
        is_clicked,
        close: (is_closed || modal.should_close()).then_some(Action::CloseDialog),
    }
}

/// Makes the contents this `wide`, if the window has room for that.
pub fn set_width(ui: &mut Ui, wide: f32) {
    ui.set_width(wide.min(ui.content_rect().width() - 60.0));
}

/// Sets the `parts` side by side if there `is_row`, and else one under another.
pub fn row_or_column(ui: &mut Ui, is_row: bool, parts: impl FnOnce(&mut Ui)) {
    if is_row {
        ui.horizontal_top(parts);
    } else {
        ui.vertical(parts);
    }
}
