//! Opening a link, and making one of the present state.

use crate::figures::notation;
use crate::formats::scene::{Document, ExcessiveCost, LessonAtStage};
use crate::formats::{Site, link};
use crate::ui::action::{Action, Dialog, LinkAction};
use crate::ui::app::App;
use crate::ui::dialogs::LinkContent;
use crate::ui::error::WindowError;

/// The label of the button that opens a link in spite of its cost.
const RUN: &str = "Open it";

impl App {
    /// Opens a document, and returns whether it is open now. A link that would start a huge computation waits for the
    /// user's consent instead.
    pub(crate) fn open_document(&mut self, document: Document) -> Result<bool, WindowError> {
        let effort = if document.is_from_a_link {
            document.excessive_cost()
        } else {
            None
        };
        let Some(effort) = effort else {
            return self.open_document_now(document).map(|()| true);
        };
        let need = match effort {
            ExcessiveCost::Bytes(bytes) => format!("{} MB of memory", bytes / 1_000_000),
            ExcessiveCost::Seconds(seconds) => notation::duration(seconds),
        };
        self.notices.withdraw(RUN);
        self.notices.offer(
            format!("The link has not been opened, because its runs may take about {need}."),
            RUN,
            Action::Link(LinkAction::Run(Box::new(document))),
        );
        Ok(false)
    }

    /// Checks a document's scene and opens it, whatever it costs to compute.
    fn open_document_now(&mut self, document: Document) -> Result<(), WindowError> {
        let checked = self.check_scene(&document.scene);
        checked.map_err(if document.is_from_a_link {
            WindowError::LinkCannotRun
        } else {
            WindowError::Setting
        })?;
        let notices = document.notices.clone();
        let is_from_a_link = document.is_from_a_link;
        if is_from_a_link {
            self.begin_visit(&document);
        }
        self.enter_document(document);
        if is_from_a_link {
            self.offer_own_scene();
        }
        for notice in &notices {
            self.notices.pass_on(notice);
        }
        Ok(())
    }

    /// Returns the state that a link holds: the scene with its playhead and zooms, and the place in the lesson.
    pub(crate) fn current_document(&self) -> Document {
        let (mut scene, place) = (self.scene.clone(), self.lesson.as_ref());
        scene.view.time = scene.settings.timeline().time_of(self.playhead_step());
        scene.view.is_paused = !self.lab.is_playing();
        scene.view.zooms = self.plots.zooms();
        Document {
            scene,
            lesson: place.map(|place| LessonAtStage {
                lesson: place.lesson.clone(),
                index: place.index,
            }),
            step: place.map(|place| place.step).unwrap_or_default(),
            ..Document::default()
        }
    }

    /// Returns the step that the playhead is at. The wave that is shown may still be catching up.
    pub(crate) fn playhead_step(&self) -> u64 {
        let timeline = self.settings().timeline();
        timeline
            .step_at(self.lab.position())
            .min(timeline.last_step())
    }

    /// Returns the address that links begin with, if one is known.
    pub(crate) fn site(&self) -> Option<&Site> {
        self.share.site(self.autosave.preferences.site.as_ref())
    }

    /// Returns the draft at its first question, or `None` if it has no stages.
    fn draft_document(&self) -> Option<Document> {
        Document::at_stage(&self.draft.lesson, 0)
    }

    /// Like [`Self::draft_document`], but returns `None` unless the user is working on the draft.
    fn active_draft_document(&self) -> Option<Document> {
        let is_active = self.draft.is_open && !self.is_presenting && !self.shows_another_lesson();
        if is_active {
            self.draft_document()
        } else {
            None
        }
    }

    /// Returns the full link to a document, or `None` if it is too long or no site is known.
    fn link_to(&self, document: &Document) -> Option<String> {
        let fragment = link::fragment(document).ok()?;
        Some(format!("{}{fragment}", self.site()?))
    }

    /// Fills the Share dialog with the draft, if the user is working on it, or else with the current state.
    pub(crate) fn prepare_to_share(&mut self) {
        let (document, shared) = match self.active_draft_document() {
            Some(draft) => (draft, LinkContent::Draft),
            None => (self.current_document(), LinkContent::Present),
        };
        (self.share).prepare(&document, shared, self.autosave.preferences.site.as_ref());
    }

    pub(crate) fn share_draft(&mut self) {
        if let Some(draft) = self.draft_document() {
            let site = self.autosave.preferences.site.as_ref();
            self.share.prepare(&draft, LinkContent::Draft, site);
            self.dialog = Some(Dialog::Share);
        }
    }

    fn copy_link(&mut self) {
        let (document, what) = match self.active_draft_document() {
            Some(draft) => (
                draft,
                "the link to your lesson, which opens at its first question",
            ),
            None if self.lesson.is_some() => (
                self.current_document(),
                "the link, which opens the lesson at this stage",
            ),
            None => (self.current_document(), "the link"),
        };
        match self.link_to(&document) {
            Some(link) => self.copy(Ok(link), what),
            // The dialog says why there is none, and what to do.
            None => self.show_dialog(Dialog::Share),
        }
    }

    /// Carries out an action that concerns a link.
    pub(crate) fn apply_link_action(&mut self, linking: LinkAction) {
        match linking {
            LinkAction::Copy => self.copy_link(),
            LinkAction::OpenInFull => match self.link_to(&self.current_document()) {
                Some(link) => self.context.open_url(egui::OpenUrl::new_tab(link)),
                None => self.notices.warn(format!("Not opened: {}.", link::TooLong)),
            },
            LinkAction::Run(document) => {
                self.notices.withdraw(RUN);
                if let Err(cause) = self.open_document_now(*document) {
                    self.notices.warn(cause);
                }
            }
            LinkAction::SetSite(site) => self.autosave.preferences.site = site,
        }
    }
}
