//! What is kept from one start to the next, in the user's folder for settings.

use std::fs::{self, File, TryLockError};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::output::Output;
use crate::formats::preferences::Preferences;
use crate::formats::scene::{Document, Scene};
use crate::formats::text;
use crate::settings::Settings;

const LAST: &str = "last";
const PREFERENCES: &str = "preferences";

#[derive(Clone, Debug)]
pub struct Home {
    folder: PathBuf,
    /// The name of this window's state. Each window that is open has its own, which a lock reserves.
    last: String,
    _claim: Option<Arc<Claim>>,
    /// Files that could not be set aside, and so are never written.
    spared: Vec<PathBuf>,
}

#[derive(Debug)]
struct Claim(File);

/// Closing is not enough while a process that we have just started still shares the file.
impl Drop for Claim {
    fn drop(&mut self) {
        let _ = self.0.unlock();
    }
}

impl Home {
    /// `KGSCOPE_HOME`, or else the system's place.
    pub fn of_the_user() -> Result<Self, String> {
        let chosen = std::env::var_os("KGSCOPE_HOME").filter(|folder| !folder.is_empty());
        let usual = || Some(directories::BaseDirs::new()?.config_dir().join("kgscope"));
        let folder = chosen.map(PathBuf::from).or_else(usual);
        Ok(Self::at(folder.ok_or(
            "there is no home folder; KGSCOPE_HOME can name another",
        )?))
    }

    pub fn at(folder: PathBuf) -> Self {
        let (mut last, mut windows) = (LAST.to_owned(), 1);
        let claim = loop {
            // Where there can be no lock, the first attempt to keep the state says why.
            let lock = fs::create_dir_all(&folder)
                .and_then(|()| File::create(folder.join(format!("{last}.lock"))));
            match lock.map(|file| (file.try_lock(), file)) {
                Ok((Err(TryLockError::WouldBlock), _)) => windows += 1,
                lock => break lock.ok().map(|(_, file)| Arc::new(Claim(file))),
            }
            last = format!("{LAST}-{windows}");
        };
        Self {
            folder,
            last,
            _claim: claim,
            spared: Vec::new(),
        }
    }

    fn file(&self, name: &str) -> PathBuf {
        self.folder.join(format!("{name}.toml"))
    }

    /// Where the state is kept, if another window has the usual place.
    pub fn kept_apart(&self) -> Option<PathBuf> {
        (self.last != LAST).then(|| self.file(&self.last))
    }

    /// An error says that the file was damaged, and where it is now.
    pub fn last_scene(&mut self) -> Result<Option<Scene>, String> {
        self.load(&self.file(&self.last), |text| {
            let scene = Document::parse(text, None)?.scene;
            scene
                .runs()
                .try_for_each(Settings::check_for_the_window)
                .map_err(|error| error.cause)?;
            Ok(scene)
        })
    }

    pub fn preferences(&mut self) -> Result<Option<Preferences>, String> {
        self.load(&self.file(PREFERENCES), Preferences::parse)
    }

    /// Moves the last state to where the next one will not replace it. That needs no room on the disk.
    pub fn spare_the_last(&mut self) -> io::Result<PathBuf> {
        self.set_aside(&self.file(&self.last), "earlier")
    }

    pub fn keep_scene(&self, scene: &Scene) -> io::Result<()> {
        self.write(&self.file(&self.last), &scene.to_toml())
    }

    /// Keeps what this window has changed since they were `old`.
    pub fn keep_preferences(&self, old: &Preferences, new: &Preferences) -> io::Result<()> {
        let path = self.file(PREFERENCES);
        let kept = read(&path, Preferences::parse).map_or_else(
            |_| new.clone(),
            |mut kept| {
                kept.change(old, new);
                kept
            },
        );
        self.write(&path, &kept.to_toml())
    }

    fn write(&self, path: &Path, text: &str) -> io::Result<()> {
        if self.spared.iter().any(|spared| spared == path) {
            return Ok(());
        }
        Output::create_with_folders(path)?.deliver(text.as_bytes())
    }

    fn load<T>(
        &mut self,
        path: &Path,
        parse: impl Fn(&str) -> Result<T, String>,
    ) -> Result<Option<T>, String> {
        if fs::symlink_metadata(path).is_err() {
            return Ok(None);
        }
        read(path, parse).map(Some).map_err(|cause| {
            let fate = match self.set_aside(path, "damaged") {
                Ok(aside) => format!("It is kept as {}.", aside.display()),
                Err(error) => format!("It could not be set aside ({error}), and is left as it is."),
            };
            let name = path.file_name().unwrap_or_default().display();
            format!("{name} could not be read: {cause}. {fate}")
        })
    }

    fn set_aside(&mut self, path: &Path, label: &str) -> io::Result<PathBuf> {
        let mut names =
            (1..10_000).map(|count| path.with_extension(format!("{label}-{count}.toml")));
        let aside = names
            .find(|name| !name.exists())
            .ok_or(ErrorKind::AlreadyExists.into());
        let moved = aside.and_then(|aside| fs::rename(path, &aside).map(|()| aside));
        moved.inspect_err(|_| self.spared.push(path.into()))
    }
}

fn read<T>(path: &Path, parse: impl Fn(&str) -> Result<T, String>) -> Result<T, String> {
    parse(&text::text_of(&text::bytes_of(path)?)?)
}
