//! The actions of presenting: full screen, Escape, maximising a plot, pinning a run and reversing time.

use super::App;
use crate::analysis::memory;
use crate::formats::scene::MAX_PINNED;
use crate::numerics::digits;
use crate::platform::window;
use crate::settings::Key;
use crate::settings::refusal::with_advice;
use crate::ui::action::Transport;

impl App {
    pub(crate) fn toggle_presenting(&mut self) {
        self.is_presenting = !self.is_presenting;
        window::set_full_screen(&self.context, self.is_presenting);
    }

    /// Handles the Escape key, which cancels one thing at a time: a refused entry and the notices, then drawing, then
    /// the presentation, then a maximised plot.
    pub(crate) fn escape(&mut self) {
        let has_left = self.lab.pluck.take().is_some()
            || self.entries.dismiss_refusal()
            || !self.notices.is_empty()
            || self.pencil.take().is_some();
        self.notices.clear();
        // A lesson's maximised plot is part of its stage.
        if !has_left && self.is_presenting {
            self.toggle_presenting();
        } else if !has_left {
            self.scene.view.maximised = None;
        }
    }

    /// Maximises the next plot of the tab. After the last plot, shows them all again.
    pub(crate) fn maximise_next(&mut self) {
        let plots: Vec<_> = self
            .scene
            .view
            .arrangement(self.settings())
            .plots()
            .collect();
        let maximised = &mut self.scene.view.maximised;
        let next = plots
            .iter()
            .position(|plot| Some(*plot) == *maximised)
            .map_or(0, |index| index + 1);
        *maximised = plots.get(next).copied();
    }

    /// Pins the current run for comparison, or says why it cannot be pinned.
    pub(crate) fn pin(&mut self) {
        let settings = self.settings().for_the_lab();
        if self.scene.pinned.contains(&settings) {
            self.notices
                .tell("This run is pinned already. Change a setting to compare.");
        } else if self.scene.pinned.len() == MAX_PINNED {
            self.notices.warn(format!(
                "At most {MAX_PINNED} runs can be pinned; unpin one first."
            ));
        } else if let Err(error) =
            memory::check_after_release(self.scene.lab_memory() + settings.lab_memory())
        {
            self.notices.warn(format!(
                "The run cannot be pinned: {}.",
                with_advice(&error)
            ));
        } else {
            self.scene.pinned.push(settings);
        }
    }

    /// Removes the pinned run with this index, or the latest for `None`.
    pub(crate) fn unpin(&mut self, index: Option<usize>) {
        let pinned = &mut self.scene.pinned;
        if let Some(index) = index
            .or(pinned.len().checked_sub(1))
            .filter(|&index| index < pinned.len())
        {
            pinned.remove(index);
        }
    }

    /// Makes the run reverse time at the playhead. If it already reverses, removes the reversal.
    pub(crate) fn reverse(&mut self) {
        let (settings, step) = (self.settings(), self.playhead_step());
        let (elapsed, h) = (settings.timeline().time_of(step), settings.h);
        if settings.turn.is_some() {
            let now = settings.timeline().true_time(elapsed);
            self.set(Key::ReverseAt, String::new());
            self.lab.transport(Transport::GoTo(now));
        } else if step == 0 {
            self.notices
                .tell("Play on first: at t = 0 there is no way back to run.");
        } else {
            let turn = digits::simplest(elapsed, 1e-10 * h);
            self.set(Key::ReverseAt, digits::exact(turn));
            self.lab.transport(Transport::Play);
        }
    }
}
