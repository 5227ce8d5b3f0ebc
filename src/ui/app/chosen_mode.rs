//! A chosen mode is let go when a change of the settings makes the foot name another.

use super::App;
use crate::figures::frame::Frame;

/// What the foot said of the run in which the mode was chosen.
pub struct NamedMode {
    generation: u64,
    index: Option<[u32; 3]>,
}

impl NamedMode {
    fn new(frame: &Frame) -> Self {
        let grown = frame.leader.and_then(|leader| frame.methods[leader].grown);
        Self {
            generation: frame.generation,
            index: grown.map(|grown| grown.reader.mode.index),
        }
    }
}

impl App {
    /// A lesson keeps its mode, since its words are about that one.
    pub(super) fn follow_the_named_mode(&mut self) {
        let Some(frame) = self.lab.curves() else {
            return;
        };
        if self.scene.view.mode.is_none() || self.lesson.is_some() {
            return;
        }
        let now = NamedMode::new(frame);
        match &self.named_mode {
            Some(then) if then.generation != now.generation => {
                if frame.is_complete() && now.index.is_some() && now.index != then.index {
                    self.change_view(|view| view.mode = None);
                }
            }
            _ => self.named_mode = Some(now),
        }
    }
}
