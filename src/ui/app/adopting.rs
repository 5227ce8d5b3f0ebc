//! Checks new settings and scenes, and then makes them the present ones.

use super::{App, Viewpoint};
use crate::analysis::memory;
use crate::figures::{PlotSource, Tab};
use crate::formats::scene::Scene;
use crate::settings::{SettingError, Settings};
use crate::ui::action::{Dialog, Transport};
use crate::ui::controls::Entries;
use crate::ui::limits;

impl App {
    /// Fails unless the window can run this scene in place of the present one.
    pub(crate) fn check_scene(&self, scene: &Scene) -> Result<(), SettingError> {
        for settings in scene.runs().filter(|run| !self.scene.pinned.contains(run)) {
            limits::check(settings)?;
            settings.check_start()?;
        }
        // A change that needs less memory is always allowed, however little is free.
        if scene.lab_memory() > self.scene.lab_memory() {
            memory::check_after_release(scene.lab_memory())?;
        }
        Ok(())
    }

    /// Checks `settings`, and makes them the current ones if the window can run them.
    pub(crate) fn try_set_settings(&mut self, settings: Settings) -> Result<(), SettingError> {
        let scene = Scene {
            settings,
            ..self.scene.clone()
        };
        self.check_scene(&scene)?;
        self.set_settings(scene.settings);
        Ok(())
    }

    /// Makes `settings` the current ones without checking them, and updates the state that depends on them.
    pub(crate) fn set_settings(&mut self, mut settings: Settings) {
        self.deduplicate_data(&mut settings);
        if settings.scan_range() != self.settings().scan_range()
            || settings.vary != self.settings().vary
        {
            self.plots.reset_zooms();
        }
        if settings.seed != self.settings().seed {
            self.scene.view.sweep_seed = None;
        }
        self.lab.change_settings(&settings);
        self.entries.follow(&settings);
        self.notices.remove_outdated();
        self.pencil = self
            .pencil
            .take()
            .and_then(|pencil| pencil.following(&settings));
        self.scene.settings = settings;
    }

    /// Replaces the viewpoint, and updates the state that depends on it.
    pub(crate) fn set_view(&mut self, view: Viewpoint) {
        let old = std::mem::replace(&mut self.scene.view, view);
        self.scene.view.follow_the_switches(&old);
        let new = &self.scene.view;
        if old.mode != new.mode {
            self.detected_mode = None;
        }
        if old.scan_plot != new.scan_plot
            && [&old, new]
                .iter()
                .all(|view| view.scan_plot.source() == PlotSource::Scan)
        {
            self.plots.carry_zoom_across(old.scan_plot, new.scan_plot);
        }
        if (old.tab, old.subject) != (new.tab, new.subject) {
            self.pencil = None;
        }
        if old.tab != new.tab && new.tab == Tab::Resonances {
            self.return_to_sweep();
        }
    }

    pub(crate) fn change_view(&mut self, change: impl FnOnce(&mut Viewpoint)) {
        let mut view = self.scene.view.clone();
        change(&mut view);
        self.set_view(view);
    }

    /// If `settings` has the same data as the current settings, makes both share one `Arc`. Two copies of the same
    /// samples would be compared in full at every frame.
    fn deduplicate_data(&self, settings: &mut Settings) {
        if settings.data == self.settings().data {
            settings.data.clone_from(&self.settings().data);
        }
    }

    /// Replaces the whole state by a scene that has passed [`Self::check_scene`].
    pub(crate) fn replace_scene(&mut self, mut scene: Scene) {
        self.deduplicate_data(&mut scene.settings);
        scene.go_to_the_end_of_its_film();
        self.lab.change_settings(&scene.settings);
        self.lab.transport(Transport::Speed(scene.view.speed));
        if std::mem::take(&mut scene.view.is_paused) {
            self.lab.transport(Transport::Pause);
        }
        self.lab
            .transport(Transport::GoTo(std::mem::take(&mut scene.view.time)));
        (self.lesson, self.detected_mode) = (None, None);
        self.plots.set_zoom(&std::mem::take(&mut scene.view.zooms));
        self.exporter.adopt(scene.figure.take());
        (self.entries, self.pencil) = (Entries::default(), None);
        self.entries.follow(&scene.settings);
        self.notices.remove_outdated();
        // An open Share dialog would show the old scene's link.
        self.dialog.take_if(|dialog| *dialog == Dialog::Share);
        self.scene = scene;
    }
}
