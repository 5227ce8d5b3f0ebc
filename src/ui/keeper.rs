//! Keeps the present state for the next start: soon after each change, and on quitting.

use egui::Context;

use super::notices::Notices;
use super::task::Task;
use crate::files::home::{Home, Preferences};
use crate::files::scene::Scene;

/// A state is written once it has stood for this many seconds.
const AT_REST: f64 = 1.5;

pub struct Keeper {
    pub preferences: Preferences,
    home: Option<Home>,
    latest: Option<(Scene, Preferences)>,
    /// When `latest` came, unless it has been written since.
    changed_at: Option<f64>,
    writing: Task<()>,
    has_failed: bool,
}

impl Keeper {
    /// Also returns the last state. It is read even if it is not wanted, so that a damaged one is set aside.
    pub fn new(mut home: Option<Home>, notices: &mut Notices) -> (Self, Option<Scene>) {
        let (mut preferences, mut last) = (None, None);
        if let Some(home) = &mut home {
            preferences = home
                .preferences()
                .map_err(|cause| notices.warn(cause))
                .unwrap_or_default();
            last = home
                .last_scene()
                .map_err(|cause| notices.warn(cause))
                .unwrap_or_default();
        }
        let keeper = Self {
            preferences: preferences.unwrap_or_default(),
            home,
            latest: None,
            changed_at: None,
            writing: Task::default(),
            has_failed: false,
        };
        (keeper, last)
    }

    /// For a last state that does not return now, and holds data that may be nowhere else.
    pub fn list_the_last_as_recent(&mut self) {
        if let Some(Ok(copy)) = self.home.as_ref().map(Home::spare_the_last) {
            self.preferences.remember(&copy);
        }
    }

    pub fn follow(&mut self, scene: &Scene, context: &Context, notices: &mut Notices) {
        let Some(home) = &self.home else { return };
        let now = context.input(|input| input.time);
        if self
            .latest
            .as_ref()
            .is_none_or(|(kept, preferences)| (kept, preferences) != (scene, &self.preferences))
        {
            self.latest = Some((scene.clone(), self.preferences.clone()));
            self.changed_at = Some(now);
        }
        if let Some(Err(cause)) = self.writing.take_outcome()
            && !std::mem::replace(&mut self.has_failed, true)
        {
            notices.warn(cause);
        }
        match self.changed_at.filter(|_| !self.writing.is_running()) {
            Some(then) if now < then + AT_REST => {
                context.request_repaint_after_secs((then + AT_REST - now) as f32);
            }
            Some(_) => {
                let (home, latest) = (home.clone(), self.latest.clone());
                self.changed_at = None;
                self.writing
                    .start(context, move || keep(&home, latest.as_ref()));
            }
            None => {}
        }
    }
}

fn keep(home: &Home, state: Option<&(Scene, Preferences)>) -> Result<(), String> {
    let kept = state.map_or(Ok(()), |(scene, preferences)| {
        let mut scene = scene.clone();
        // At the end of its run the wave would stand still.
        scene.view.time = 0.0;
        // Without its lesson, a hidden curve would be a puzzle.
        scene.view.reveals = false;
        home.keep(&scene, preferences)
    });
    kept.map_err(|error| format!("The present state cannot be kept for the next start: {error}"))
}

impl Drop for Keeper {
    fn drop(&mut self) {
        super::tell_failure(self.writing.wait());
        if let Some(home) = self.home.as_ref().filter(|_| self.changed_at.is_some()) {
            super::tell_failure(Some(keep(home, self.latest.as_ref())));
        }
    }
}
