//! Keeps the present state for the next start: soon after each change, and on quitting.

use egui::Context;

use crate::formats::preferences::Preferences;
use crate::formats::scene::Scene;
use crate::platform::home::{Home, NoHome};
use crate::ui::error::{self, NOT_KEPT, WindowError};
use crate::ui::limits;
use crate::ui::task::Task;
use crate::ui::widgets::notices::Notices;

/// A state is written once it has stood for this many seconds.
const AT_REST: f64 = 1.5;

#[derive(Default)]
pub struct Autosave {
    pub preferences: Preferences,
    /// As they were read or last written.
    kept_preferences: Preferences,
    home: Option<Home>,
    latest: Option<(Scene, Preferences)>,
    /// When `latest` came, unless its writing has begun.
    changed_at: Option<f64>,
    writing: Task<Preferences>,
    /// Whether the last writing failed.
    has_failed: bool,
}

impl Autosave {
    /// Also returns the last state. It is read even if it is not wanted, so that a damaged one is set aside.
    pub fn new(home: Option<Result<Home, NoHome>>, notices: &mut Notices) -> (Self, Option<Scene>) {
        let mut autosave = Self::default();
        let home = home.and_then(|home| {
            home.map_err(|cause| notices.warn_until_closed(format!("{NOT_KEPT}: {cause}.")))
                .ok()
        });
        let Some(mut home) = home else {
            return (autosave, None);
        };
        let preferences = home.preferences().map_err(|cause| notices.warn(cause));
        autosave.preferences = preferences.ok().flatten().unwrap_or_default();
        autosave.kept_preferences = autosave.preferences.clone();
        let last = home
            .last_scene(limits::check)
            .map_err(|cause| notices.warn(cause));
        if let Some(file) = home.kept_apart() {
            notices.tell(format!(
                "Another window is open, so this one's state is kept as {}, among the recent files.",
                file.file_name().unwrap_or_default().display()
            ));
            autosave.preferences.remember(&file);
        }
        autosave.home = Some(home);
        (autosave, last.ok().flatten())
    }

    /// For a last state that does not return now, and should not be lost.
    pub fn list_the_last_as_recent(&mut self, notices: &mut Notices) {
        match self.home.as_mut().map(Home::spare_the_last) {
            Some(Ok(file)) => self.preferences.remember(&file),
            Some(Err(error)) => notices.warn_until_closed(format!(
                "{NOT_KEPT}: the last one could not be set aside ({error})."
            )),
            None => {}
        }
    }

    pub fn follow(&mut self, scene: &Scene, context: &Context, notices: &mut Notices) {
        let now = context.input(|input| input.time);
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
        match self.changed_at.filter(|_| !self.writing.is_running()) {
            Some(then) if now < then + AT_REST => {
                context.request_repaint_after_secs((then + AT_REST - now) as f32);
            }
            Some(_) => {
                self.changed_at = None;
                if let Some(writing) = self.writing_of_the_latest() {
                    self.writing.start(context, writing);
                }
            }
            None => {}
        }
    }

    fn writing_of_the_latest(
        &self,
    ) -> Option<impl FnOnce() -> Result<Preferences, WindowError> + use<>> {
        let (home, (mut scene, preferences)) = (self.home.clone()?, self.latest.clone()?);
        let old = self.kept_preferences.clone();
        // At the end of its run the wave would stand still.
        scene.view.time = 0.0;
        // Without its lesson, a hidden curve would be a puzzle.
        scene.view.reveals = false;
        Some(move || {
            let mut kept = home.keep_scene(&scene);
            if preferences != old {
                kept = kept.and(home.keep_preferences(&old, &preferences));
            }
            kept.map(|()| preferences).map_err(WindowError::NotKept)
        })
    }
}

impl Drop for Autosave {
    fn drop(&mut self) {
        // After a failure, the disk may have room again.
        let has_failed = self
            .writing
            .wait()
            .map_or(self.has_failed, |outcome| outcome.is_err());
        if has_failed || self.changed_at.is_some() {
            error::tell_failure(self.writing_of_the_latest().map(|writing| writing()));
        }
    }
}
