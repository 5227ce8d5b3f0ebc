//! Messages above the plots, which stay until they are closed or out of date.

use std::fmt::Display;

use egui::{Align, Label, Layout, Panel, RichText, Ui};

use crate::settings::notice;
use crate::ui::action::{Action, OnClick, emit};
use crate::ui::task::Task;

const MAX_NOTICES: usize = 4;

#[derive(Default)]
pub struct Notices(Vec<ShownNotice>);

struct ShownNotice {
    text: String,
    is_error: bool,
    /// Whether the notice survives a change of the settings.
    is_lasting: bool,
    /// A button's label and what it does.
    offer: Option<Offer>,
}

/// A button beside a notice.
struct Offer {
    label: &'static str,
    action: Action,
}

impl Notices {
    /// Adds a plain notice.
    pub fn tell(&mut self, text: impl Display) {
        self.push(text.to_string(), false, None);
    }

    /// Adds a notice in the error colour.
    pub fn warn(&mut self, text: impl Display) {
        self.push(text.to_string(), true, None);
    }

    /// Adds a notice that came from reading settings or a file.
    pub fn pass_on(&mut self, notice: &notice::Notice) {
        self.push(notice.text.clone(), notice.is_warning, None);
    }

    /// Adds a warning that [`Self::remove_outdated`] does not remove.
    pub fn warn_until_closed(&mut self, text: impl Display) {
        self.warn(text);
        if let Some(notice) = self.0.last_mut() {
            notice.is_lasting = true;
        }
    }

    /// Adds a notice with a button that emits the `action`.
    pub fn offer(&mut self, text: impl Display, label: &'static str, action: Action) {
        self.push(text.to_string(), false, Some(Offer { label, action }));
    }

    /// Adds a notice, replacing any with the same text and dropping the oldest beyond [`MAX_NOTICES`].
    fn push(&mut self, text: String, is_error: bool, offer: Option<Offer>) {
        self.0.retain(|notice| notice.text != text);
        self.0
            .drain(..(self.0.len() + 1).saturating_sub(MAX_NOTICES));
        self.0.push(ShownNotice {
            text,
            is_error,
            is_lasting: false,
            offer,
        });
    }

    #[cfg(target_family = "wasm")]
    pub fn texts(&self) -> Vec<String> {
        self.0.iter().map(|notice| notice.text.clone()).collect()
    }

    /// Inserts the `earlier` notices before the current ones.
    pub fn put_first(&mut self, earlier: Self) {
        self.0.splice(..0, earlier.0);
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Removes the notices that a change of the settings makes out of date.
    pub fn remove_outdated(&mut self) {
        self.0.retain(|notice| notice.is_lasting);
    }

    /// Removes the notices whose button has this `label`.
    pub fn withdraw(&mut self, label: &str) {
        self.0.retain(|notice| {
            notice
                .offer
                .as_ref()
                .is_none_or(|offer| offer.label != label)
        });
    }

    /// Removes all notices, including the lasting ones.
    pub fn clear(&mut self) {
        self.0.clear();
    }

    pub fn show(&self, ui: &mut Ui) {
        if self.0.is_empty() {
            return;
        }

        bar(ui, "notices", |ui| {
            ui.with_layout(Layout::right_to_left(Align::Min), |ui| {
                super::buttons::close(ui, "Close the notice")
                    .on_hover_text("Close (Escape)")
                    .on_click(Action::Dismiss);
                for Offer { label, action } in
                    self.0.iter().filter_map(|notice| notice.offer.as_ref())
                {
                    if ui.button(*label).clicked() {
                        emit(ui, action.clone());
                    }
                }
                ui.vertical(|ui| {
                    ui.add_space(3.0);
                    for ShownNotice { text, is_error, .. } in &self.0 {
                        let colour = if *is_error {
                            ui.visuals().error_fg_color
                        } else {
                            ui.visuals().text_color()
                        };
                        // Only the first line is shown, since the carets under a formula would need a monospace font.
                        let text = text.lines().next().unwrap_or_default();
                        ui.add(Label::new(RichText::new(text).color(colour)).wrap());
                    }
                });
            });
        });
    }
}

/// Draws a tinted strip above the plots. Its `name` serves as its id.
pub fn bar(ui: &mut Ui, name: &'static str, contents: impl FnOnce(&mut Ui)) {
    let frame = crate::ui::theme::panel(ui, 4);
    Panel::top(name).frame(frame).show(ui, contents);
}

/// Draws a strip with the `text` and the progress of a `task`, once the task has been running for a while.
pub fn show_work<T: Send + 'static>(ui: &mut Ui, text: &'static str, task: &Task<T>) {
    if task.is_slow(ui) {
        bar(ui, text, |ui| {
            ui.horizontal(|ui| {
                ui.label(text);
                task.show_progress(ui);
            });
        });
    }
}
