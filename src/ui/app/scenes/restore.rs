//! Restores the autosaved state of the last session, once it has been read.

use super::Undo;
use crate::figures::Tab;
use crate::formats::scene::Scene;
use crate::settings::Settings;
use crate::ui::action::Action;
use crate::ui::app::App;

impl App {
    /// Restores the autosaved scene once it has been read. If another scene is open by then, keeps it as the one to go
    /// back to. Also marks the start as successful once there are results.
    pub(crate) fn restore_last_session(&mut self) {
        // Computing the first results is what takes the memory, so the start counts as successful only after that.
        let has_results = match self.scene.view.tab {
            Tab::Accuracy => self.accuracy.has_answered() || self.grids.has_answered(),
            _ if !self.scene.view.shows_the_run() => self.sweeps.computation.has_answered(),
            _ => self.lab.wave_frame().is_some() || self.lab.failure.is_some(),
        };
        if has_results || self.was_given_a_scene {
            self.autosave.mark_start_successful();
        }
        let last = self.autosave.take_last_scene(&mut self.notices);
        let Some(last) = last.filter(|last| *last != Scene::fresh()) else {
            return;
        };
        // The user may have gone to work while a large state was read.
        let is_wanted = !self.was_given_a_scene && self.scene.settings == Settings::default();
        match is_wanted.then(|| self.check_scene(&last)) {
            Some(Ok(())) => {
                let notices = std::mem::take(&mut self.notices);
                self.replace_scene(last);
                (self.notices, self.undo) = (notices, Undo::starting_at(self.undo_state()));
                self.notices.offer(
                    "This is where you left off.",
                    "Back to the defaults",
                    Action::ResetSettings,
                );
            }
            Some(Err(error)) => {
                let cause = error.cause;
                self.notices.warn(format!(
                    "The last state is among the recent files, but cannot be run now: {cause}."
                ));
                self.autosave.move_last_scene_to_recent(&mut self.notices);
            }
            // After a reload, the link in the address is the last state itself.
            None if last.has_the_runs_of(&self.scene) => self.visit = None,
            None => {
                if self.visit.is_none() && last.has_samples_beyond(&self.scene) {
                    self.autosave.move_last_scene_to_recent(&mut self.notices);
                }
                self.own_scene = Some(last);
                self.offer_own_scene();
            }
        }
    }
}
