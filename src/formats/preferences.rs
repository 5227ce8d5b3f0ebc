//! What the user prefers in every experiment: the theme, the recent files, and the site that links lead to.

use std::error::Error;
use std::path::{Path, PathBuf};

use toml::de::{DeTable, DeValue};

#[cfg(feature = "gui")]
use super::scene;
use super::{Site, text};
use crate::platform::files;

const FORMAT: u64 = 1;
const MAX_RECENT: usize = 8;
const MAX_BYTES: usize = 1 << 20;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, strum::Display, strum::EnumString)]
#[strum(serialize_all = "lowercase")]
pub enum Theme {
    #[default]
    System,
    Light,
    Dark,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Preferences {
    pub theme: Theme,
    /// The recently used scene and data files, the latest first.
    pub recent: Vec<PathBuf>,
    /// The site that new links lead to.
    pub site: Option<Site>,
}

#[derive(Debug, thiserror::Error)]
pub enum PreferencesError {
    #[error("{0}")]
    Syntax(String),
    #[error("this kgscope does not understand its {}", text::quoted(.0))]
    Unknown(String),
    #[error("it is longer than 1 MiB")]
    TooLong,
}

impl Preferences {
    /// The name of the preferences file in the settings folder, without `.toml`.
    pub const FILE_STEM: &str = "preferences";

    /// Reads the user's preferences for a command, which leaves a damaged file for the window to set aside.
    #[cfg(not(target_family = "wasm"))]
    pub fn for_a_command() -> Option<Self> {
        let path = files::settings_folder()?.join(Self::FILE_STEM);
        Self::read(&path.with_extension("toml")).ok()
    }

    pub fn read(path: &Path) -> Result<Self, Box<dyn Error>> {
        Ok(Self::parse(&text::decode(&text::read_bytes(path)?)?)?)
    }

    /// Puts a file at the front of the recent files, unless a later session could not open it.
    #[cfg(feature = "gui")]
    pub fn remember(&mut self, path: &Path) {
        if !files::is_persistent(path) {
            return;
        }
        let path = files::absolute(path);
        self.recent.retain(|known| *known != path);
        self.recent.insert(0, path);
        self.recent.truncate(MAX_RECENT);
    }

    /// Applies the changes that lead from `old` to `new`, and keeps those that another window has made.
    #[cfg(feature = "gui")]
    pub fn merge_changes(&mut self, old: &Self, new: &Self) {
        if new.theme != old.theme {
            self.theme = new.theme;
        }
        if new.site != old.site {
            self.site.clone_from(&new.site);
        }
        // The files used since are at the front, and the rest keep their old order.
        let is_old = |rest: &[PathBuf]| {
            let mut old = old.recent.iter();
            rest.iter().all(|path| old.any(|known| known == path))
        };
        let used = (0..new.recent.len()).find(|&count| is_old(&new.recent[count..]));
        for path in new.recent[..used.unwrap_or(new.recent.len())].iter().rev() {
            self.remember(path);
        }
    }

    pub fn parse(text: &str) -> Result<Self, PreferencesError> {
        if text.len() > MAX_BYTES {
            return Err(PreferencesError::TooLong);
        }
        let table = DeTable::parse(text)
            .map_err(|error| PreferencesError::Syntax(error.message().into()))?;
        let mut preferences = Self::default();
        for (key, value) in table.get_ref() {
            let key = key.get_ref();
            (preferences.set(key, value.get_ref()))
                .ok_or_else(|| PreferencesError::Unknown(key.to_string()))?;
        }
        preferences.recent.truncate(MAX_RECENT);
        Ok(preferences)
    }

    /// Sets one preference. Returns `None` if the key or its value is not understood.
    fn set(&mut self, key: &str, value: &DeValue) -> Option<()> {
        match key {
            "format" if value.as_integer()?.as_str() == FORMAT.to_string() => {}
            "theme" => self.theme = value.as_str()?.parse().ok()?,
            "recent" => {
                let paths = value.as_array()?.iter();
                self.recent = paths
                    .map(|path| path.get_ref().as_str().map(PathBuf::from))
                    .collect::<Option<_>>()?;
            }
            "site" => self.site = Some(value.as_str()?.parse().ok()?),
            _ => return None,
        }
        Some(())
    }

    #[cfg(feature = "gui")]
    pub fn to_toml(&self) -> String {
        let recent = self.recent.iter().filter_map(|path| path.to_str());
        let site = (self.site.as_ref())
            .map(|site| format!("site = {}\n", scene::string(&site.to_string())));
        format!(
            "format = {FORMAT}\ntheme = \"{}\"\nrecent = {}\n{}",
            self.theme,
            scene::list(recent.map(scene::string)),
            site.unwrap_or_default()
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Returns the preferences after the files with these space-separated `names` were used in turn.
    fn having_used(names: &str) -> Preferences {
        let mut preferences = Preferences::default();
        for name in names.split(' ') {
            preferences.remember(Path::new(name));
        }
        preferences
    }

    #[test]
    fn two_windows_changes_to_a_full_list_are_both_kept() {
        let (old, mut kept) = (
            having_used("a b c d e f g h"),
            having_used("a b c d e f g h theirs"),
        );
        kept.merge_changes(&old, &having_used("a b c d e f g h ours c"));
        assert_eq!(kept, having_used("d e f g h theirs ours c"));
    }
}
