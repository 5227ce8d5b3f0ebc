//! Hands the window's state to the autosave, and keeps the window open for a draft that could not be saved.

use egui::ViewportCommand;

use crate::platform::window;
use crate::ui::action::{Action, WriterAction};
use crate::ui::app::App;

impl App {
    /// Passes the scene and the draft to the autosave. The scene of an unchanged link is left out.
    fn record_for_autosave(&mut self) {
        let own = self.visit.is_none().then_some(&self.scene);
        self.autosave.record(own, &self.draft, self.context.time());
    }

    /// Passes the current state to the autosave, and lets it write if that is due. Called in every frame.
    pub(crate) fn poll_autosave(&mut self) {
        self.record_for_autosave();
        self.autosave.poll(&self.context, &mut self.notices);
        self.note_unsaved_work();
    }

    /// Autosaves at once and waits for the result, since the window may be about to close.
    pub(crate) fn save_now(&mut self) {
        self.record_for_autosave();
        // Quitting during start-up must not be taken for a crash at the next start.
        self.autosave.mark_start_successful();
        if let Some(cause) = self.autosave.write_now() {
            self.notices.warn_until_closed(cause);
        }
        self.note_unsaved_work();
    }

    /// Tells the platform whether closing now would lose an export or the draft.
    fn note_unsaved_work(&self) {
        let is_unsaved = self.exporter.saving.is_running() || self.would_lose_draft();
        window::note_unsaved_work(&self.context, is_unsaved);
    }

    /// Whether the draft has changes that are saved nowhere, and that the user has not given up.
    pub(crate) fn would_lose_draft(&self) -> bool {
        self.autosave.has_unsaved_draft() && self.draft.lesson != self.discardable_draft
    }

    /// Autosaves when the window is asked to close, and cancels the closing if that would lose the draft.
    pub(crate) fn save_before_closing(&mut self) {
        if !(self.context).input(|input| input.viewport().close_requested()) {
            return;
        }
        self.save_now();
        if self.would_lose_draft() {
            self.context.send_viewport_cmd(ViewportCommand::CancelClose);
            self.close_dialog();
            self.show_writer();
            self.notices.offer(
                "The draft of your lesson was not saved, so the window stays open. Use Save the lesson… to put it elsewhere.",
                "Quit without it",
                Action::Write(WriterAction::QuitUnsaved),
            );
        }
    }
}
