//! Tells a finger that moves a slider from one that only began to scroll on it.

use egui::Ui;

use crate::platform::window;

/// A finger shows its way within this many points.
const THRESHOLD: f32 = 8.0;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Swipe {
    /// So is a tap, a key, and all that is done where there is no touch screen.
    #[default]
    Horizontal,
    Undecided,
    Vertical,
}

/// The way that the finger first went, until it is lifted.
pub fn current(ui: &Ui) -> Swipe {
    let id = egui::Id::unique("swipe");
    let before = ui.data(|data| data.get_temp(id)).unwrap_or_default();
    let swipe = ui.input(|input| {
        let pointer = &input.pointer;
        let offset = (pointer.latest_pos().zip(pointer.press_origin())).map(|(to, from)| to - from);
        match (before, offset) {
            // A browser tells of the press before it tells that a finger made it.
            _ if pointer.any_pressed() && (input.has_touch_screen() || window::is_touched()) => {
                Swipe::Undecided
            }
            (Swipe::Undecided, Some(offset)) if offset.length() < THRESHOLD => Swipe::Undecided,
            (Swipe::Undecided, Some(offset)) if offset.y.abs() > offset.x.abs() => Swipe::Vertical,
            (Swipe::Vertical, _) if pointer.any_down() || pointer.any_released() => Swipe::Vertical,
            _ => Swipe::Horizontal,
        }
    });
    ui.data_mut(|data| data.insert_temp(id, swipe));
    swipe
}
