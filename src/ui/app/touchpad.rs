//! Makes a touchpad's quick tap count as a click.
//!
//! egui's sliders miss a press that is released within one frame, so the release is held back until the next.

use egui::{Context, Event, RawInput};

#[derive(Default)]
pub struct Touchpad {
    held_back: Vec<Event>,
}

impl Touchpad {
    /// Delays a button's release, and all later events, to the next frame if the press is in the same `input`.
    pub fn delay_quick_release(&mut self, context: &Context, input: &mut RawInput) {
        input.events.splice(..0, self.held_back.drain(..));
        let mut buttons =
            input
                .events
                .iter()
                .enumerate()
                .filter_map(|(index, event)| match event {
                    Event::PointerButton { pressed, .. } => Some((index, *pressed)),
                    _ => None,
                });
        if buttons.any(|(_, pressed)| pressed)
            && let Some((release, _)) = buttons.find(|(_, pressed)| !pressed)
        {
            self.held_back = input.events.split_off(release);
            context.request_repaint();
        }
    }
}
