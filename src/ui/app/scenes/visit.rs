//! A *visit* is the time during which a link's scene is open and unchanged.
//! That scene does not replace the user's own autosaved one until the user changes it.

use crate::formats::scene::{Document, Scene};
use crate::ui::action::Action;
use crate::ui::app::App;

/// The label of the button and the menu item that end a visit.
pub const BACK: &str = "Back to my last state";

impl App {
    /// Remembers the `link`, and the user's own scene to go back to. Call it just before the link's scene is opened.
    pub(crate) fn begin_visit(&mut self, link: &Document) {
        if self.visit.is_none() && self.scene != Scene::fresh() {
            self.own_scene = Some(self.scene.clone());
        }
        self.visit = Some(link.clone());
    }

    /// During a visit, shows a notice with a button that returns to the user's own scene.
    pub(crate) fn offer_own_scene(&mut self) {
        // A lesson needs the room, and the File menu has the same command.
        if self.visit.is_some() && self.own_scene.is_some() && self.lesson.is_none() {
            self.notices.offer(
                "This scene comes from a link. Your own last state is kept until you change a setting.",
                BACK,
                Action::BackToOwnScene,
            );
        }
    }

    /// Ends the visit once the runs are neither those of the link nor those of a stage of its lesson.
    pub(crate) fn end_visit_if_changed(&mut self) {
        let is_changed = |link: &mut Document| {
            !link
                .scenes()
                .any(|scene| scene.has_the_runs_of(&self.scene))
        };
        if self.visit.take_if(is_changed).is_some()
            && (self.own_scene.as_ref()).is_some_and(|own| own.has_samples_beyond(&self.scene))
        {
            self.autosave.move_last_scene_to_recent(&mut self.notices);
        }
    }

    pub(crate) fn return_to_own_scene(&mut self) {
        let own = self.own_scene.clone().unwrap_or_else(Scene::fresh);
        match self.check_scene(&own) {
            Ok(()) => {
                (self.visit, self.own_scene) = (None, None);
                self.replace_scene(own);
            }
            Err(error) => {
                let cause = error.cause;
                (self.notices).warn(format!("The last state cannot be run now: {cause}."));
            }
        }
    }
}
