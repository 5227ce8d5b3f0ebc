//! The actions that choose h: among the predicted resonances, from the scan, and by the search for a safe step.

use super::App;
use crate::analysis::playback::Invariant;
use crate::analysis::resonance::Resonance;
use crate::analysis::safe_step::SearchAnswer;
use crate::figures::text::safe_step;
use crate::figures::{Subject, Tab};
use crate::numerics::digits;
use crate::settings::{Key, Settings};
use crate::ui::action::{Direction, Transport};
use crate::worker::JobError;

/// The number of e-foldings after which a growing mode stands out, but has not yet saturated.
const VISIBLE_E_FOLDINGS: f64 = 7.0;

impl App {
    /// Moves h to the previous or next predicted resonance. If the predictions are not ready, the jump waits for them.
    pub(crate) fn jump(&mut self, jump: Direction) {
        if let Some(h) = self.tongues.target(jump, self.settings().h) {
            self.set(Key::H, digits::exact(h));
        } else if !self.tongues.is_settled() {
            self.tongues.waiting = Some(jump);
        }
    }

    /// Runs the step size `h`, and moves the playhead to when a mode with this growth `rate` stands out. The Lab's run
    /// is made at least as long as the scan's, or the growth might lie past its end.
    pub(crate) fn inspect(&mut self, h: f64, rate: f64) {
        let (t_end, scanned) = (self.settings().t_end, self.settings().scan_t_end);
        match self.try_set_settings(Settings {
            h,
            t_end: t_end.max(scanned),
            ..self.settings().clone()
        }) {
            Ok(()) => {
                self.scene.view.show_the_run_under_the_scan();
                self.lab
                    .transport(Transport::GoTo(scanned.min(VISIBLE_E_FOLDINGS / rate)));
            }
            Err(error) => self.entries.refuse(Key::H, digits::exact(h), error),
        }
    }

    /// Runs the step size of a resonance of several waves, and shows the modes' actions in the Lab.
    pub(crate) fn inspect_waves(&mut self, resonance: &Resonance) {
        self.inspect(resonance.h, 0.0);
        self.change_view(|view| {
            (view.tab, view.subject, view.drift) = (Tab::Lab, Subject::Actions, Invariant::Actions);
        });
        self.notices.tell(format!("At this step the modes {resonance} can trade action. Hover over a line to read its mode."));
    }

    /// Sets h to the step that the search has found, if any, and reports what its runs showed.
    pub(crate) fn take_safe_step(&mut self, outcome: Result<SearchAnswer, JobError>) {
        let answer = match outcome {
            Ok(answer) => answer,
            Err(cause) => {
                return self
                    .notices
                    .warn(format!("No step could be tried: {cause}."));
            }
        };
        let verdict = safe_step::verdict(&answer, self.settings(), self.scene.view.in_per_cent);
        let Some(safe) = answer.safe else {
            return self.notices.warn(verdict);
        };
        if safe.h.to_bits() != self.settings().h.to_bits() {
            self.set(Key::H, digits::exact(safe.h));
        }
        self.notices.tell(verdict);
    }
}
