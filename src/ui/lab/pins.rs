//! The pinned runs. Each has a worker of its own, which follows the Lab's playhead.

use std::sync::Arc;

use crate::analysis::playback::{Focus, Playhead};
use crate::figures::frame::{Frame, FrameRequest};
use crate::settings::Settings;
use crate::ui::action::waker;
use crate::worker::jobs::LabJob;
use crate::worker::{JobError, Worker};

#[derive(Default)]
pub struct Pins {
    runs: Vec<Pin>,
    /// The newest frame of each pinned run.
    pub frames: Vec<Option<Frame>>,
}

struct Pin {
    settings: Arc<Settings>,
    worker: Worker<LabJob>,
    last_request: Option<(Playhead, Focus)>,
    has_failed: bool,
}

impl Pins {
    /// Starts the runs that are new among the `pinned`, and ends those that are gone.
    pub fn sync(&mut self, pinned: &[Settings], context: &egui::Context) {
        if self.runs.iter().map(|pin| &*pin.settings).eq(pinned) {
            return;
        }
        let mut old: Vec<_> = self.runs.drain(..).zip(self.frames.drain(..)).collect();
        for settings in pinned {
            let (pin, frame) =
                if let Some(index) = old.iter().position(|(pin, _)| *pin.settings == *settings) {
                    old.swap_remove(index)
                } else {
                    let pin = Pin {
                        settings: Arc::new(settings.clone()),
                        worker: Worker::new(waker(context)),
                        last_request: None,
                        has_failed: false,
                    };
                    (pin, None)
                };
            self.runs.push(pin);
            self.frames.push(frame);
        }
    }

    /// Returns why a run has failed, if one just has.
    pub fn receive(&mut self) -> Option<JobError> {
        let mut failure = None;
        for (pin, frame) in self.runs.iter_mut().zip(&mut self.frames) {
            match pin.worker.take_report() {
                Some(Ok(newer)) => *frame = Some(newer),
                Some(Err(cause)) => (failure, pin.has_failed) = (Some(cause), true),
                None => {}
            }
        }
        failure
    }

    /// Sends each run's worker the playhead and the focus, if they have changed. The workers pause unless `in_sight`.
    pub fn send(&mut self, playhead: Playhead, focus: Focus, in_sight: bool) {
        let focus = focus.for_a_pin();
        for pin in self.runs.iter_mut().filter(|pin| !pin.has_failed) {
            pin.worker.set_paused(!in_sight);
            if pin.last_request.replace((playhead, focus)) != pin.last_request {
                pin.worker.submit(FrameRequest {
                    generation: 0,
                    settings: Arc::clone(&pin.settings),
                    playhead,
                    focus,
                });
            }
        }
    }

    /// Whether each run has a frame or has failed.
    pub fn have_answered(&self) -> bool {
        self.all(|_| true)
    }

    /// Whether each run has reached `playhead` or has failed.
    pub fn have_arrived(&self, playhead: Playhead) -> bool {
        self.all(|frame| frame.arrived && frame.playhead == playhead)
    }

    /// Whether each run has failed, or has a frame that `is_done`.
    pub fn all(&self, is_done: impl Fn(&Frame) -> bool) -> bool {
        self.runs
            .iter()
            .zip(&self.frames)
            .all(|(pin, frame)| pin.has_failed || frame.as_ref().is_some_and(&is_done))
    }
}
