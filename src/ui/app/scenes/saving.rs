//! Hands the window's state to the autosave, and keeps the window open for a draft that could not be saved.

use egui::ViewportCommand;

use crate::platform::window;
use crate::ui::action::{Action, Writing};
use crate::ui::app::App;

impl App {
    fn note_the_state(&mut self) {
        let own = self.visit.is_none().then_some(&self.scene);
        self.autosave.note(own, &self.draft, self.context.time());
    }

    pub(crate) fn follow_the_autosave(&mut self) {
        self.note_the_state();
        self.autosave.follow(&self.context, &mut self.notices);
        self.note_unsaved_work();
    }

    /// Saves at once, for a window that may be about to end.
    pub(crate) fn save_now(&mut self) {
        self.note_the_state();
        // An end that the user has asked for is no crash.
        self.autosave.end_the_opening();
        if let Some(cause) = self.autosave.write_now() {
            self.notices.warn_until_closed(cause);
        }
        self.note_unsaved_work();
    }

    fn note_unsaved_work(&self) {
        let is_unsaved = self.exporter.saving.is_running() || self.would_lose_the_draft();
        window::note_unsaved_work(&self.context, is_unsaved);
    }

    pub(crate) fn would_lose_the_draft(&self) -> bool {
        self.autosave.has_an_unsaved_draft() && self.draft.lesson != self.dispensable_draft
    }

    /// Refuses a request to close the window if that would lose the draft.
    pub(crate) fn save_before_closing(&mut self) {
        if !(self.context).input(|input| input.viewport().close_requested()) {
            return;
        }
        self.save_now();
        if self.would_lose_the_draft() {
            self.context.send_viewport_cmd(ViewportCommand::CancelClose);
            self.close_dialog();
            self.show_the_writer();
            self.notices.offer(
                "The draft of your lesson was not saved, so the window stays open. Use Save the lesson… to put it elsewhere.",
                "Quit without it",
                Action::Write(Writing::QuitUnsaved),
            );
        }
    }
}
