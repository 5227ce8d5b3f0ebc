//! A strip above the plots that warns of what the formulas may say against the user's will.

use egui::{Align, Label, Layout, RichText, Ui};

use super::Entries;
use crate::settings::Key;
use crate::ui::action::{Action, OnClick};
use crate::ui::widgets::notices;

/// More would leave no room for the plots.
const MOST: usize = 3;

pub fn show(ui: &mut Ui, entries: &Entries) {
    if entries.doubts().next().is_none() {
        return;
    }
    notices::bar(ui, "doubts", |ui| {
        for (index, doubt) in entries.doubts().take(MOST).enumerate() {
            ui.with_layout(Layout::right_to_left(Align::Min), |ui| {
                if index == 0 {
                    ui.button("×")
                        .accessible_name("Close the warnings")
                        .on_click(Action::DismissDoubts);
                }
                if let Some(letter) = doubt.letter {
                    ui.button(format!("Keep {letter} = 1"))
                        .on_hover_text("Says that a constant is meant.")
                        .on_click(Action::Set(Key::Parameter(letter), "1".into()));
                }
                ui.vertical(|ui| {
                    ui.add_space(3.0);
                    let text = RichText::new(format!("Warning: {}.", doubt.text));
                    ui.add(Label::new(text.color(ui.visuals().error_fg_color)).wrap());
                });
            });
        }
    });
}
