//! The frame that every dialog shares.

use egui::{Align, Button, Layout, Modal, Ui};

use crate::ui::action::Action;

/// The button that does what a dialog is for.
pub struct MainButton {
    pub label: &'static str,
    pub is_enabled: bool,
    pub takes_the_focus: bool,
}

/// Returns the action that closes the dialog, if the user has asked for that.
pub fn show(ui: &mut Ui, title: &str, contents: impl FnOnce(&mut Ui)) -> Option<Action> {
    let contents = |ui: &mut Ui| {
        contents(ui);
        None
    };
    with_a_button(ui, title, contents).1
}

/// The `contents` give the main button, which stands last in the one row of buttons. Also returns whether it was
/// clicked.
pub fn with_a_button(
    ui: &mut Ui,
    title: &str,
    contents: impl FnOnce(&mut Ui) -> Option<MainButton>,
) -> (bool, Option<Action>) {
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
    (
        is_clicked,
        (is_closed || modal.should_close()).then_some(Action::CloseDialog),
    )
}

/// Lets the arrow and page keys move the scroll area that `ui` is in.
pub fn scroll_by_keys(ui: &Ui) {
    use egui::Key::{ArrowDown, ArrowUp, PageDown, PageUp};
    let page = 0.8 * ui.clip_rect().height();
    let moves = [
        (ArrowUp, 40.0),
        (ArrowDown, -40.0),
        (PageUp, page),
        (PageDown, -page),
    ];
    let by: f32 = ui.input(|input| {
        moves
            .iter()
            .map(|&(key, by)| by * input.num_presses(key) as f32)
            .sum()
    });
    if by != 0.0 {
        ui.scroll_with_delta(egui::vec2(0.0, by));
    }
}

/// Scrolls to the control that Tab has just reached, if it lies in `ui`.
pub fn scroll_to_focus(ui: &Ui) {
    let focused = ui
        .memory(egui::Memory::focused)
        .and_then(|id| ui.read_response(id));
    if let Some(response) = focused.filter(|response| {
        response.gained_focus()
            && response.layer_id == ui.layer_id()
            && ui.min_rect().contains(response.rect.center())
    }) {
        ui.scroll_to_rect(response.rect.expand(4.0), None);
    }
}
