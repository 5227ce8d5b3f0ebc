//! What is kept from one start to the next, in the user's folder for settings.

use std::fs;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use toml::de::DeTable;

use super::output::Output;
use super::scene::{self, Document, FORMAT, Scene};
use super::source;
use crate::experiments::settings::Settings;

const LAST: &str = "last.toml";
const PREFERENCES: &str = "preferences.toml";
const MOST_RECENT: usize = 8;
pub const THEMES: [&str; 3] = ["system", "light", "dark"];

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Preferences {
    /// An index into [`THEMES`].
    pub theme: usize,
    /// Scenes and data, the latest first.
    pub recent: Vec<PathBuf>,
}

#[derive(Clone, Debug)]
pub struct Home {
    folder: PathBuf,
    /// Damaged files that could not be set aside, and so are never written.
    spared: Vec<&'static str>,
}

impl Home {
    /// `KGSCOPE_HOME`, or else the system's place. `None` if there is no home folder.
    pub fn of_the_user() -> Option<Self> {
        let chosen = std::env::var_os("KGSCOPE_HOME").filter(|folder| !folder.is_empty());
        let usual = || Some(directories::BaseDirs::new()?.config_dir().join("kgscope"));
        chosen.map(PathBuf::from).or_else(usual).map(Self::at)
    }

    pub fn at(folder: PathBuf) -> Self {
        Self {
            folder,
            spared: Vec::new(),
        }
    }

    /// An error says that the file was damaged, and where it is now.
    pub fn last_scene(&mut self) -> Result<Option<Scene>, String> {
        self.load(LAST, |text| {
            let scene = Document::parse(text, None)?.scene;
            scene
                .runs()
                .try_for_each(Settings::check_for_the_window)
                .map_err(|error| error.cause)?;
            Ok(scene)
        })
    }

    pub fn preferences(&mut self) -> Result<Option<Preferences>, String> {
        self.load(PREFERENCES, Preferences::parse)
    }

    /// Copies the last state to where the next one will not replace it.
    pub fn spare_the_last(&self) -> io::Result<PathBuf> {
        let copy = self.folder.join("earlier-state.toml");
        Output::create(&copy)?.deliver(&fs::read(self.folder.join(LAST))?)?;
        Ok(copy)
    }

    pub fn keep(&self, scene: &Scene, preferences: &Preferences) -> io::Result<()> {
        fs::create_dir_all(&self.folder).map_err(|error| {
            io::Error::new(
                error.kind(),
                format!("cannot make {}: {error}", self.folder.display()),
            )
        })?;
        for (name, text) in [
            (LAST, scene.to_toml()),
            (PREFERENCES, preferences.to_toml()),
        ] {
            if !self.spared.contains(&name) {
                Output::create(&self.folder.join(name))?.deliver(text.as_bytes())?;
            }
        }
        Ok(())
    }

    fn load<T>(
        &mut self,
        name: &'static str,
        parse: impl Fn(&str) -> Result<T, String>,
    ) -> Result<Option<T>, String> {
        let path = self.folder.join(name);
        if fs::symlink_metadata(&path).is_err_and(|error| {
            matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory)
        }) {
            return Ok(None);
        }
        let parsed = source::bytes_of(&path).and_then(|bytes| parse(&source::text_of(&bytes)?));
        parsed.map(Some).map_err(|cause| {
            let fate = match set_aside(&path) {
                Ok(aside) => format!("It is kept as {}.", aside.display()),
                Err(error) => {
                    self.spared.push(name);
                    format!("It could not be set aside ({error}), and is left as it is.")
                }
            };
            format!("{name} could not be read: {cause}. {fate}")
        })
    }
}

fn set_aside(path: &Path) -> io::Result<PathBuf> {
    let mut names = (1..10_000).map(|count| path.with_extension(format!("damaged-{count}.toml")));
    let aside = names
        .find(|name| !name.exists())
        .ok_or(ErrorKind::AlreadyExists)?;
    fs::rename(path, &aside).map(|()| aside)
}

impl Preferences {
    pub fn remember(&mut self, path: &Path) {
        let path = std::path::absolute(path).unwrap_or_else(|_| path.into());
        self.recent.retain(|known| *known != path);
        self.recent.insert(0, path);
        self.recent.truncate(MOST_RECENT);
    }

    fn parse(text: &str) -> Result<Self, String> {
        let mut preferences = Self::default();
        for (key, value) in DeTable::parse(text)
            .map_err(|error| error.message().to_owned())?
            .get_ref()
        {
            let (key, value) = (key.get_ref().as_ref(), value.get_ref());
            let understood = match key {
                "format" => value
                    .as_integer()
                    .filter(|format| format.as_str() == FORMAT.to_string())
                    .map(drop),
                "theme" => THEMES
                    .iter()
                    .position(|&name| Some(name) == value.as_str())
                    .map(|theme| preferences.theme = theme),
                "recent" => (value.as_array().and_then(|paths| {
                    paths
                        .iter()
                        .map(|path| path.get_ref().as_str().map(PathBuf::from))
                        .collect()
                }))
                .map(|recent| preferences.recent = recent),
                _ => None,
            };
            understood.ok_or_else(|| {
                format!(
                    "this kgscope does not understand its {}",
                    source::quoted(key)
                )
            })?;
        }
        Ok(preferences)
    }

    fn to_toml(&self) -> String {
        let recent: Vec<String> = self
            .recent
            .iter()
            .filter_map(|path| path.to_str())
            .map(scene::string)
            .collect();
        format!(
            "format = {FORMAT}\ntheme = \"{}\"\nrecent = [{}]\n",
            THEMES[self.theme],
            recent.join(", ")
        )
    }
}
