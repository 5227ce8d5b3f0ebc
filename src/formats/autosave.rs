//! Autosave: reads and writes the last scene and the preferences in the home folder.

use std::error::Error;
use std::hash::{DefaultHasher, Hasher};
use std::io::{self, Write};
use std::path::Path;

use super::import::npy;
use super::scene::{Document, Scene};
use super::{InFile, OnProgress, Preferences};
use crate::platform::home::{Home, SetAside};
use crate::problem::Samples;
use crate::settings::{SettingError, Settings};

/// Sampled data with more points than this are saved in a binary file beside the autosaved scene.
const MAX_POINTS_AS_TEXT: usize = 1 << 14;

impl Home {
    /// Reads the autosaved scene, if there is one. A scene with a run that fails `check` counts as damaged.
    pub fn last_scene(
        &self,
        check: fn(&Settings) -> Result<(), SettingError>,
        on_progress: OnProgress,
    ) -> Result<Option<Scene>, SetAside> {
        let path = self.autosave_file();
        if !Self::holds(&path) {
            return Ok(None);
        }
        let scene = Document::open(&path, on_progress)
            .map_err(|InFile(_, error)| {
                self.set_aside_unreadable(&path, &error, error.is_out_of_memory())
            })?
            .scene;
        (scene.runs().try_for_each(check))
            .map_err(|error| self.set_aside_unreadable(&path, &error.cause, false))?;
        Ok(Some(scene))
    }

    /// Reads the saved preferences, if there are any. A file that cannot be read is set aside.
    pub fn preferences(&self) -> Result<Option<Preferences>, SetAside> {
        let path = self.file(Preferences::FILE_STEM);
        let read = Self::holds(&path).then(|| Preferences::read(&path));
        read.transpose()
            .map_err(|error| self.set_aside_unreadable(&path, &*error, false))
    }

    /// Renames a file that could not be read, so that it is not overwritten. `is_sound` says that the file is probably
    /// intact, as when memory ran out.
    pub(super) fn set_aside_unreadable(
        &self,
        path: &Path,
        error: &dyn Error,
        is_sound: bool,
    ) -> SetAside {
        let name = path.file_name().unwrap_or_default().display();
        let now = if is_sound { " now" } else { "" };
        self.set_aside(
            path,
            format!("{name} could not be read{now}: {error}"),
            is_sound,
        )
    }

    /// Autosaves the scene. Files of values are written before it and deleted after it, so the saved scene never names
    /// a missing file.
    pub fn save_scene(&self, scene: &Scene) -> io::Result<()> {
        self.write(&self.autosave_file(), |out| {
            scene.write(out, &|samples| self.keep_large_samples(samples), &|_| {})
        })?;
        // What is left over is deleted the next time.
        let _ = self.delete_unused_values();
        Ok(())
    }

    /// Saves large sampled data in a `.npy` file, and returns that file's name. Returns `None` for data that are small
    /// enough to be written as text.
    pub(super) fn keep_large_samples(&self, samples: &Samples) -> io::Result<Option<String>> {
        if samples.values[0].len() <= MAX_POINTS_AS_TEXT {
            return Ok(None);
        }
        let mut digest = DefaultHasher::new();
        digest.write_usize(samples.dim);
        (samples.values.iter().flatten()).for_each(|value| digest.write_u64(value.to_bits()));
        let path = self.values_file(digest.finish());
        self.write_once(&path, |out| npy::write(out, samples))?;
        Ok(path.file_name().map(|name| name.display().to_string()))
    }

    /// Saves this window's changes from `old` to `new`, merged with any that other windows have saved.
    pub fn save_preferences(&self, old: &Preferences, new: &Preferences) -> io::Result<()> {
        let path = self.file(Preferences::FILE_STEM);
        let mut kept = Preferences::read(&path).ok();
        if let Some(kept) = &mut kept {
            kept.merge_changes(old, new);
        }
        self.write(&path, |out| {
            out.write_all(kept.as_ref().unwrap_or(new).to_toml().as_bytes())
        })
    }
}
