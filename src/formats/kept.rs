//! The last state and the preferences, as they are kept in the home folder.

use std::error::Error;
use std::io;
use std::path::Path;

use crate::formats::preferences::Preferences;
use crate::formats::scene::{Document, Scene};
use crate::formats::text;
use crate::platform::home::{Damaged, Home};
use crate::settings::{SettingError, Settings};

const PREFERENCES: &str = "preferences";

impl Home {
    /// A scene with a run that fails the `check` counts as damaged.
    pub fn last_scene(
        &mut self,
        check: fn(&Settings) -> Result<(), SettingError>,
    ) -> Result<Option<Scene>, Damaged> {
        self.load(&self.last_file(), |path| {
            let scene = Document::parse(&text::text_of(&text::bytes_of(path)?)?, None)?.scene;
            scene
                .runs()
                .try_for_each(check)
                .map_err(|error| *error.cause)?;
            Ok(scene)
        })
    }

    pub fn preferences(&mut self) -> Result<Option<Preferences>, Damaged> {
        self.load(&self.file(PREFERENCES), read_preferences)
    }

    pub fn keep_scene(&self, scene: &Scene) -> io::Result<()> {
        self.write(&self.last_file(), &scene.to_toml())
    }

    /// Keeps what this window has changed since they were `old`.
    pub fn keep_preferences(&self, old: &Preferences, new: &Preferences) -> io::Result<()> {
        let path = self.file(PREFERENCES);
        let mut kept = read_preferences(&path).ok();
        if let Some(kept) = &mut kept {
            kept.change(old, new);
        }
        self.write(&path, &kept.as_ref().unwrap_or(new).to_toml())
    }
}

fn read_preferences(path: &Path) -> Result<Preferences, Box<dyn Error>> {
    Ok(Preferences::parse(&text::text_of(&text::bytes_of(path)?)?)?)
}
