//! Distinguishes a finger that drags a slider from one that starts on the slider but scrolls the page.

use egui::{Rect, Ui};

use crate::platform::{IN_A_BROWSER, window};

/// The distance, in points, that a finger must move before its direction is decided.
const THRESHOLD: f32 = 8.0;

/// The direction in which a touch first moved.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Swipe {
    /// A drag along the slider. Taps, keys and all input without a touch screen count as this too.
    #[default]
    Horizontal,
    Undecided,
    Vertical,
}

/// Returns the direction in which the finger first moved. It stays the same until the finger is lifted.
pub fn current(ui: &Ui) -> Swipe {
    let id = egui::Id::unique("swipe");
    let before = ui.data(|data| data.get_temp(id)).unwrap_or_default();
    let swipe = ui.input(|input| {
        let pointer = &input.pointer;
        let offset = (pointer.latest_pos().zip(pointer.press_origin())).map(|(to, from)| to - from);
        match (before, offset) {
            // A browser reports the press before it reports that it was a touch.
            _ if pointer.any_pressed()
                && (input.has_touch_screen() || window::is_touch_device()) =>
            {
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

/// The areas in which this frame has a use for an upright swipe. A course page scrolls by all others. Each is its left,
/// top, right and bottom, and then 1 or 0 for whether it wants a swipe up, and one down.
#[derive(Clone, Default)]
pub struct KeptSwipes(pub Vec<[f32; 6]>);

/// Keeps a finger's swipes in `area`, if they go `up` and if they go `down`.
pub fn keep(ui: &Ui, area: Rect, [up, down]: [bool; 2]) {
    if IN_A_BROWSER {
        let area = area.intersect(ui.clip_rect()) * ui.zoom_factor();
        let entry = [
            area.left(),
            area.top(),
            area.right(),
            area.bottom(),
            up.into(),
            down.into(),
        ];
        ui.data_mut(|data| {
            data.get_temp_mut_or_default::<KeptSwipes>(egui::Id::NULL)
                .0
                .push(entry);
        });
    }
}
