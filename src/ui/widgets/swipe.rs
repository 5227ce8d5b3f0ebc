//! Tells a finger that moves a slider from one that only began to scroll on it.

use egui::Ui;

/// A finger shows its way within this many points.
const REACH: f32 = 8.0;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Swipe {
    /// So is all that a mouse, a key or a tap does.
    #[default]
    Sideways,
    Undecided,
    Upright,
}

/// The way that the finger first went, until it is lifted.
pub fn present(ui: &Ui) -> Swipe {
    let id = egui::Id::unique("swipe");
    let before = ui.data(|data| data.get_temp(id)).unwrap_or_default();
    let swipe = ui.input(|input| {
        let pointer = &input.pointer;
        let way = (pointer.latest_pos().zip(pointer.press_origin())).map(|(to, from)| to - from);
        match (before, way) {
            _ if pointer.any_pressed() && input.any_touches() => Swipe::Undecided,
            (Swipe::Undecided, Some(way)) if way.length() < REACH => Swipe::Undecided,
            (Swipe::Undecided, Some(way)) if way.y.abs() > way.x.abs() => Swipe::Upright,
            (Swipe::Upright, _) if pointer.any_down() || pointer.any_released() => Swipe::Upright,
            _ => Swipe::Sideways,
        }
    });
    ui.data_mut(|data| data.insert_temp(id, swipe));
    swipe
}
