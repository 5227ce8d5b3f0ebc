//! Clears the user's choice of a mode when a change of the settings makes a different mode grow.

use super::App;
use crate::figures::frame::Frame;

/// The growing mode that was detected in a run, which the sentence under the plots names.
pub struct DetectedMode {
    generation: u64,
    /// The mode's index along each axis, or `None` if no mode grew.
    index: Option<[u32; 3]>,
}

impl DetectedMode {
    fn new(frame: &Frame) -> Self {
        let grown = frame.leader.and_then(|leader| frame.methods[leader].grown);
        Self {
            generation: frame.generation,
            index: grown.map(|grown| grown.reader.mode.index),
        }
    }
}

impl App {
    /// Clears the chosen mode once a run with new settings has finished and a different mode grew in it. A lesson keeps
    /// its mode, since its text is about that one.
    pub(super) fn clear_stale_mode_choice(&mut self) {
        let Some(frame) = self.lab.curves() else {
            return;
        };
        if self.scene.view.mode.is_none() || self.lesson.is_some() {
            return;
        }
        let now = DetectedMode::new(frame);
        match &self.detected_mode {
            Some(then) if then.generation != now.generation => {
                if frame.is_complete() && now.index.is_some() && now.index != then.index {
                    self.change_view(|view| view.mode = None);
                }
            }
            _ => self.detected_mode = Some(now),
        }
    }
}
