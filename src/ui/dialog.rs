//! The frame that every dialog shares.

use egui::{Modal, Ui};

use super::action::Action;

/// Returns the action that closes the dialog, if the user has asked for that.
pub fn show(ui: &mut Ui, title: &str, contents: impl FnOnce(&mut Ui)) -> Option<Action> {
    let frame = egui::Frame::popup(ui.style()).inner_margin(14.0);
    let modal = Modal::new(egui::Id::unique(title))
        .frame(frame)
        .show(ui, |ui| {
            ui.heading(title);
            ui.separator();
            contents(ui);
            ui.separator();
            ui.button("Close").clicked()
        });
    (modal.inner || modal.should_close()).then_some(Action::Show(None))
}
