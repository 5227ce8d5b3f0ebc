//! Saves the present state, the draft of a lesson and the preferences: soon after each change, and on quitting.

use std::sync::Arc;
use std::time::Duration;

use egui::{Context, Ui};

use crate::formats::Preferences;
use crate::formats::draft::{Draft, DraftFile, DraftSummary};
use crate::formats::scene::Scene;
use crate::platform::home::{Home, NoHome, Opening, SetAside};
use crate::platform::output::print_stderr;
use crate::ui::error::{NOT_SAVED, WindowError};
use crate::ui::limits;
use crate::ui::task::Task;
use crate::ui::widgets::{Notices, notices};

/// The seconds from a change to its autosave, which includes any changes made meanwhile.
const DELAY: f64 = 1.0;
/// How long the window waits for the last state, so that a small one appears in the first frame.
const FIRST_READ_TIMEOUT: Duration = Duration::from_millis(80);

/// Everything that is saved.
#[derive(Clone, Default, PartialEq)]
struct SavedState {
    /// The scene to save. `None` leaves the last state's file as it is.
    scene: Option<Scene>,
    draft: Draft,
    draft_file: Option<DraftFile>,
    preferences: Preferences,
}

/// The outcome of an attempt to write the files.
struct Written {
    /// The state that the files now hold.
    saved: SavedState,
    /// The first error, if some files could not be written.
    result: Result<(), WindowError>,
}

#[derive(Default)]
pub struct Autosave {
    pub preferences: Preferences,
    home: Option<Home>,
    /// Whether a home folder was wanted, and there is none.
    is_home_missing: bool,
    /// The task that reads the last state. Its file is not overwritten until this has finished.
    reading: Task<Result<Option<Scene>, SetAside>>,
    /// How long the next poll of `reading` may block. It is zero after the first.
    read_timeout: Duration,
    /// The marker file by which the next start can tell that this one crashed while it opened the last state.
    opening: Option<Opening>,
    /// The state that should be saved.
    latest: SavedState,
    /// The state that the files hold.
    saved: SavedState,
    /// The time of the first change that no write has yet begun to save.
    changed_at: Option<f64>,
    writing: Task<Written>,
    /// The error of the last write, if it failed.
    failure: Option<String>,
}

impl Autosave {
    /// Loads the preferences and the draft, and starts to read the last state. That is read even if it is not wanted,
    /// so that a damaged one is set aside.
    pub fn new(
        home: Option<Result<Home, NoHome>>,
        context: &Context,
        notices: &mut Notices,
    ) -> Self {
        let mut autosave = Self::default();
        let home = match home {
            Some(Ok(home)) => home,
            Some(Err(cause)) => {
                notices.warn_until_closed(format!("{NOT_SAVED}: {cause}."));
                autosave.is_home_missing = true;
                return autosave;
            }
            None => return autosave,
        };
        let preferences = home.preferences().map_err(|cause| notices.warn(cause));
        autosave.preferences = preferences.ok().flatten().unwrap_or_default();
        autosave.saved.preferences = autosave.preferences.clone();
        match home.begin_opening() {
            Ok(opening) => {
                let home = home.clone();
                (autosave.opening, autosave.read_timeout) = (Some(opening), FIRST_READ_TIMEOUT);
                (autosave.reading).start(context, move |on_progress| {
                    Ok(home.last_scene(limits::check, on_progress))
                });
            }
            Err(set_aside) => autosave.warn_set_aside(&set_aside, notices),
        }
        match home.last_draft() {
            Ok(Some((draft, file))) => autosave.adopt_draft(draft, Some(file)),
            Ok(None) => {}
            Err(set_aside) => autosave.warn_set_aside(&set_aside, notices),
        }
        if let Some(file) = home.kept_apart() {
            notices.tell(format!(
                "Another window is open, so this one's state is kept as {}, among the recent files.",
                file.file_name().unwrap_or_default().display()
            ));
            autosave.preferences.remember(&file);
        }
        autosave.home = Some(home);
        autosave
    }

    /// Returns the last session's scene, once only, when it has been read. Errors become notices.
    pub fn take_last_scene(&mut self, notices: &mut Notices) -> Option<Scene> {
        match self
            .reading
            .wait_for(std::mem::take(&mut self.read_timeout))?
        {
            Ok(Ok(scene)) => return scene,
            Ok(Err(set_aside)) => self.warn_set_aside(&set_aside, notices),
            Err(cause) => {
                notices.warn(format!(
                    "The last state is among the recent files, but could not be read: {cause}."
                ));
                self.move_last_scene_to_recent(notices);
            }
        }
        None
    }

    /// Warns that a file was set aside, and adds it to the recent files if it is not damaged.
    fn warn_set_aside(&mut self, set_aside: &SetAside, notices: &mut Notices) {
        notices.warn_until_closed(set_aside);
        if let (Ok(file), true) = (&set_aside.aside, set_aside.is_sound) {
            self.preferences.remember(file);
        }
    }

    pub fn is_reading(&self) -> bool {
        self.reading.is_running()
    }

    /// Shows the progress of reading the last state, if that takes a while.
    pub fn show_work(&self, ui: &mut Ui) {
        notices::show_work(ui, "Reading the last state…", &self.reading);
    }

    /// Records that this start has succeeded, unless the last state is still being read.
    pub fn mark_start_successful(&mut self) {
        if !self.is_reading() {
            self.opening = None;
        }
    }

    /// Moves the last state to a file of its own among the recent files, so that the next autosave does not overwrite a
    /// state that was not restored.
    pub fn move_last_scene_to_recent(&mut self, notices: &mut Notices) {
        self.write_now();
        (self.latest.scene, self.saved.scene) = (None, None);
        match self.home.as_ref().map(Home::back_up_autosave) {
            Some(Ok(file)) => self.preferences.remember(&file),
            Some(Err(error)) => notices.warn_until_closed(format!(
                "{NOT_SAVED}: the last one could not be set aside ({error})."
            )),
            None => {}
        }
    }

    /// Returns the draft that was last passed to [`Self::record`], or that has just been loaded.
    pub fn draft(&self) -> &Draft {
        &self.latest.draft
    }

    /// Reads the summaries of all saved drafts except the current one.
    pub fn other_drafts(&self) -> Vec<DraftSummary> {
        let own = self.latest.draft_file.as_ref().map(|file| file.number);
        let all = self.home.iter().flat_map(Home::drafts);
        all.filter(|draft| Some(draft.number) != own).collect()
    }

    /// Loads the draft with this `number`, or starts a new one for `None`. The current one must have been saved.
    pub fn switch_draft(&mut self, number: Option<usize>) -> Result<(), SetAside> {
        let opened = (self.home.as_ref().zip(number)).map(|(home, number)| home.open_draft(number));
        let (lesson, file) = opened.transpose()?.unzip();
        let draft = Draft {
            lesson: lesson.unwrap_or_default(),
            chosen: 0,
            is_open: true,
        };
        self.adopt_draft(draft, file);
        Ok(())
    }

    /// Makes a draft that was just loaded or created the current one, and counts its lesson as saved.
    fn adopt_draft(&mut self, draft: Draft, file: Option<DraftFile>) {
        self.saved.draft.lesson = Arc::clone(&draft.lesson);
        (self.latest.draft, self.latest.draft_file) = (draft, file);
        self.changed_at = Some(0.0);
    }

    /// Whether the draft has changes that should be in its file, and are not.
    pub fn has_unsaved_draft(&self) -> bool {
        (self.home.is_some() || self.is_home_missing)
            && self.latest.draft.lesson != self.saved.draft.lesson
    }

    /// Records the state that is to be saved. If `scene` is `None`, the last state's file stays as it is.
    pub fn record(&mut self, scene: Option<&Scene>, draft: &Draft, now: f64) {
        let mut new = self.latest.clone();
        if let Some(scene) = scene
            && !self.is_reading()
        {
            let scene = new.scene.insert(scene.clone());
            // A scene that was restored at the end of its run would not move.
            scene.view.time = 0.0;
            // Without its lesson, a hidden curve would be a puzzle.
            (scene.view.reveals, scene.view.is_covered) = (false, false);
        }
        if let Some(home) = &self.home
            && draft.lesson != new.draft.lesson
        {
            let own = new.draft_file.take().filter(DraftFile::is_ours);
            let file = own.unwrap_or_else(|| home.new_draft_file());
            self.preferences.remember(&home.draft_path(file.number));
            new.draft_file = Some(file);
        }
        (new.draft, new.preferences) = (draft.clone(), self.preferences.clone());
        if new != self.latest {
            self.changed_at.get_or_insert(now);
        }
        self.latest = new;
    }

    /// Starts a background write if one is due, and warns if the last one failed.
    pub fn poll(&mut self, context: &Context, notices: &mut Notices) {
        let (now, old_failure) = (context.time(), self.failure.clone());
        if let Some(outcome) = self.writing.take_outcome() {
            self.receive(outcome);
        }
        if let Some(cause) = &self.failure
            && self.failure != old_failure
        {
            notices.warn_until_closed(cause);
            context.request_repaint();
        }
        if self.writing.is_running() {
            return;
        }
        match self.changed_at {
            Some(then) if now < then + DELAY => {
                context.request_repaint_after_secs((then + DELAY - now) as f32);
            }
            Some(_) => {
                self.changed_at = None;
                if let Some(home) = self.home.clone() {
                    let (saved, latest) = (self.saved.clone(), self.latest.clone());
                    (self.writing).start(context, move |_| Ok(write(&home, saved, latest)));
                }
            }
            None => {}
        }
    }

    /// Records the result of a write.
    fn receive(&mut self, outcome: Result<Written, WindowError>) {
        let outcome = outcome.and_then(|Written { saved, result }| {
            self.saved = saved;
            result
        });
        self.failure = outcome.err().map(|cause| cause.to_string());
    }

    /// Writes what is unsaved, and blocks until that is done. Returns the error's message if it failed.
    pub fn write_now(&mut self) -> Option<&str> {
        if let Some(outcome) = self.writing.wait() {
            self.receive(outcome);
        }
        if let Some(home) = &self.home {
            let written = write(home, self.saved.clone(), self.latest.clone());
            self.receive(Ok(written));
        }
        self.failure.as_deref()
    }
}

/// Writes the parts of the `latest` contents that differ from the `saved` ones.
fn write(home: &Home, mut saved: SavedState, latest: SavedState) -> Written {
    // The draft comes first, since it is the hardest to make again.
    let draft_result = write_draft(home, &mut saved, &latest);
    let mut other_result = Ok(());
    if let Some(scene) = &latest.scene
        && latest.scene != saved.scene
    {
        other_result = home.save_scene(scene).map(|()| saved.scene = latest.scene);
    }
    if latest.preferences != saved.preferences {
        let outcome = home.save_preferences(&saved.preferences, &latest.preferences);
        other_result = other_result.and(outcome.map(|()| saved.preferences = latest.preferences));
    }
    let result = draft_result.and(other_result.map_err(WindowError::AutosaveFailed));
    Written { saved, result }
}

/// Writes the draft and the editor's state if they have changed, and updates `saved` to match.
fn write_draft(
    home: &Home,
    saved: &mut SavedState,
    latest: &SavedState,
) -> Result<(), WindowError> {
    let (draft, file) = (&latest.draft, latest.draft_file.as_ref());
    if let Some(file) = file
        && (draft.lesson != saved.draft.lesson || !Home::holds(&home.draft_path(file.number)))
    {
        (home.save_draft(&draft.lesson, file)).map_err(WindowError::DraftNotSaved)?;
        saved.draft.lesson = Arc::clone(&draft.lesson);
    }
    if (draft, file) != (&saved.draft, saved.draft_file.as_ref()) {
        (home.save_writer_state(draft, file)).map_err(WindowError::AutosaveFailed)?;
        (saved.draft, saved.draft_file) = (draft.clone(), file.cloned());
    }
    Ok(())
}

impl Drop for Autosave {
    fn drop(&mut self) {
        if let Some(cause) = self.write_now() {
            print_stderr(&format!("error: {cause}"));
        }
    }
}
