//! Keeps the present state for the next start: soon after each change, and on quitting.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use egui::{Context, Ui};

use crate::formats::Preferences;
use crate::formats::scene::{Lesson, Scene};
use crate::platform::home::{Home, NoHome, Opening, SetAside};
use crate::ui::error::{self, NOT_KEPT, WindowError};
use crate::ui::limits;
use crate::ui::task::Task;
use crate::ui::widgets::{Notices, notices};

/// A state is written once it has stood for this many seconds.
const AT_REST: f64 = 1.5;
/// The window waits this long for the last state, so that a small one is in its first frame.
const PATIENCE: Duration = Duration::from_millis(80);

#[derive(Default)]
pub struct Autosave {
    pub preferences: Preferences,
    /// The lesson that is being written, and the file that keeps it.
    draft: Option<(Arc<Lesson>, PathBuf)>,
    /// As they were read or last written.
    kept_preferences: Preferences,
    home: Option<Home>,
    /// Of the last state. Nothing is written until it is done.
    reading: Task<Result<Option<Scene>, SetAside>>,
    patience: Duration,
    opening: Option<Opening>,
    latest: Option<(Scene, Preferences)>,
    /// When `latest` came, unless its writing has begun.
    changed_at: Option<f64>,
    writing: Task<Preferences>,
    /// Whether the last writing failed.
    has_failed: bool,
}

impl Autosave {
    /// Starts to read the last state. That is done even if it is not wanted, so that a damaged one is set aside.
    pub fn new(
        home: Option<Result<Home, NoHome>>,
        context: &Context,
        notices: &mut Notices,
    ) -> Self {
        let mut autosave = Self::default();
        let home = home.and_then(|home| {
            home.map_err(|cause| notices.warn_until_closed(format!("{NOT_KEPT}: {cause}.")))
                .ok()
        });
        let Some(home) = home else {
            return autosave;
        };
        let preferences = home.preferences().map_err(|cause| notices.warn(cause));
        autosave.preferences = preferences.ok().flatten().unwrap_or_default();
        autosave.kept_preferences = autosave.preferences.clone();
        match home.begin_opening() {
            Ok(opening) => {
                let home = home.clone();
                (autosave.opening, autosave.patience) = (Some(opening), PATIENCE);
                (autosave.reading).start(context, move |on_progress| {
                    Ok(home.last_scene(limits::check, on_progress))
                });
            }
            Err(set_aside) => autosave.tell_of(&set_aside, notices),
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

    /// The last state, once it has been read.
    pub fn take_the_last(&mut self, notices: &mut Notices) -> Option<Scene> {
        match self.reading.wait_for(std::mem::take(&mut self.patience))? {
            Ok(Ok(scene)) => return scene,
            Ok(Err(set_aside)) => self.tell_of(&set_aside, notices),
            Err(cause) => {
                notices.warn(format!(
                    "The last state is among the recent files, but could not be read: {cause}."
                ));
                self.list_the_last_as_recent(notices);
            }
        }
        None
    }

    fn tell_of(&mut self, set_aside: &SetAside, notices: &mut Notices) {
        notices.warn_until_closed(set_aside);
        if let (Ok(file), true) = (&set_aside.aside, set_aside.is_sound) {
            self.preferences.remember(file);
        }
    }

    pub fn is_reading(&self) -> bool {
        self.reading.is_running()
    }

    pub fn show_work(&self, ui: &mut Ui) {
        notices::of_work(ui, "Reading the last state…", &self.reading);
    }

    /// Records that this start has worked, unless the last state is still to come.
    pub fn end_the_opening(&mut self) {
        self.opening.take_if(|_| !self.reading.is_running());
    }

    /// For a last state that does not return now, and should not be lost.
    pub fn list_the_last_as_recent(&mut self, notices: &mut Notices) {
        match self.home.as_ref().map(Home::spare_the_last) {
            Some(Ok(file)) => self.preferences.remember(&file),
            Some(Err(error)) => notices.warn_until_closed(format!(
                "{NOT_KEPT}: the last one could not be set aside ({error})."
            )),
            None => {}
        }
    }

    /// A lesson that is being written is kept with the state, and listed among the recent files.
    pub fn follow_the_draft(&mut self, lesson: &Arc<Lesson>, now: f64) {
        let is_kept = self.draft.as_ref().is_some_and(|(kept, _)| kept == lesson);
        if let Some(home) = self
            .home
            .as_ref()
            .filter(|_| !is_kept && !lesson.stages.is_empty())
        {
            let path = self
                .draft
                .take()
                .map_or_else(|| home.free_file_for_a_draft(), |(_, path)| path);
            self.preferences.remember(&path);
            (self.draft, self.changed_at) = (Some((Arc::clone(lesson), path)), Some(now));
        }
    }

    pub fn follow(&mut self, scene: &Scene, context: &Context, notices: &mut Notices) {
        let now = context.time();
        if self
            .latest
            .as_ref()
            .is_none_or(|(kept, preferences)| (kept, preferences) != (scene, &self.preferences))
        {
            self.latest = Some((scene.clone(), self.preferences.clone()));
            self.changed_at = Some(now);
        }
        if let Some(outcome) = self.writing.take_outcome() {
            let had_failed = std::mem::replace(&mut self.has_failed, outcome.is_err());
            match outcome {
                Ok(preferences) => self.kept_preferences = preferences,
                Err(cause) if !had_failed => {
                    notices.warn_until_closed(cause);
                    context.request_repaint();
                }
                Err(_) => {}
            }
        }
        match self
            .changed_at
            .filter(|_| !self.writing.is_running() && !self.is_reading())
        {
            Some(then) if now < then + AT_REST => {
                context.request_repaint_after_secs((then + AT_REST - now) as f32);
            }
            Some(_) => {
                self.changed_at = None;
                if let Some(writing) = self.writing_of_the_latest() {
                    self.writing.start(context, |_| writing());
                }
            }
            None => {}
        }
    }

    pub fn write_now(&mut self) {
        // After a failure, the disk may have room again.
        let has_failed = self
            .writing
            .wait()
            .map_or(self.has_failed, |outcome| outcome.is_err());
        if (has_failed || self.changed_at.is_some()) && !self.is_reading() {
            error::tell_failure(self.writing_of_the_latest().map(|writing| writing()));
        }
    }

    fn writing_of_the_latest(
        &self,
    ) -> Option<impl FnOnce() -> Result<Preferences, WindowError> + use<>> {
        let (home, (mut scene, preferences)) = (self.home.clone()?, self.latest.clone()?);
        let (old, draft) = (self.kept_preferences.clone(), self.draft.clone());
        // At the end of its run the wave would stand still.
        scene.view.time = 0.0;
        // Without its lesson, a hidden curve would be a puzzle.
        (scene.view.reveals, scene.view.is_covered) = (false, false);
        Some(move || {
            let mut kept = home.keep_scene(&scene);
            if let Some((lesson, path)) = draft {
                kept = kept.and(home.write(&path, |out| lesson.write(out)));
            }
            if preferences != old {
                kept = kept.and(home.keep_preferences(&old, &preferences));
            }
            kept.map(|()| preferences).map_err(WindowError::NotKept)
        })
    }
}

impl Drop for Autosave {
    fn drop(&mut self) {
        self.write_now();
    }
}
