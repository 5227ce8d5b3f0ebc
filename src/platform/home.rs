//! What is kept from one start to the next, in the user's folder for settings.

use std::collections::HashSet;
use std::fs::{self, File, TryLockError};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use thiserror::Error;

use crate::platform::output::Output;

const LAST: &str = "last";

#[derive(Clone, Debug, Error)]
#[error("there is no home folder; KGSCOPE_HOME can name another")]
pub struct NoHome;

/// A kept file was not read, and has been moved to where nothing will replace it.
#[derive(Debug, Error)]
#[error("{cause}. {}", match .aside {
    Ok(aside) => format!("It is kept as {}.", aside.display()),
    Err(error) => format!("It could not be set aside ({error}), and is left as it is."),
})]
pub struct SetAside {
    cause: String,
    pub aside: io::Result<PathBuf>,
    /// Whether nothing is known to be wrong with the file itself.
    pub is_sound: bool,
}

/// While it lasts, a file marks that the last state is being opened. A crash leaves that file behind.
#[derive(Debug)]
pub struct Opening(PathBuf);

impl Drop for Opening {
    fn drop(&mut self) {
        if !std::thread::panicking() {
            let _ = fs::remove_file(&self.0);
        }
    }
}

#[derive(Clone, Debug)]
pub struct Home {
    folder: PathBuf,
    /// The name of this window's state. Each window that is open has its own, which a lock reserves.
    last: String,
    _claim: Option<Arc<Claim>>,
    /// Files that could not be set aside, and so are never written.
    spared: Arc<Mutex<Vec<PathBuf>>>,
    written: Arc<Mutex<HashSet<PathBuf>>>,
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
    pub fn of_the_user() -> Result<Self, NoHome> {
        let chosen = std::env::var_os("KGSCOPE_HOME").filter(|folder| !folder.is_empty());
        let usual = || Some(directories::BaseDirs::new()?.config_dir().join("kgscope"));
        let folder = chosen.map(PathBuf::from).or_else(usual);
        Ok(Self::at(folder.ok_or(NoHome)?))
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
            spared: Arc::default(),
            written: Arc::default(),
        }
    }

    pub fn file(&self, name: &str) -> PathBuf {
        self.folder.join(format!("{name}.toml"))
    }

    /// The file of this window's state.
    pub fn last_file(&self) -> PathBuf {
        self.file(&self.last)
    }

    /// Where the state is kept, if another window has the usual place.
    pub fn kept_apart(&self) -> Option<PathBuf> {
        (self.last != LAST).then(|| self.last_file())
    }

    /// Moves the last state to where the next one will not replace it. That needs no room on the disk.
    pub fn spare_the_last(&self) -> io::Result<PathBuf> {
        self.moved_aside(&self.last_file(), "earlier")
    }

    /// Fails, and sets the last state aside, if the start before this one never got past opening it.
    pub fn begin_opening(&self) -> Result<Opening, SetAside> {
        let marker = self.last_file().with_extension("opening");
        if marker.exists() && self.last_file().exists() {
            let cause = "The last start ended while it opened the last state, so that state is not opened again";
            let set_aside = self.set_aside(&self.last_file(), cause.into(), true);
            if set_aside.aside.is_ok() {
                let _ = fs::remove_file(marker);
            }
            return Err(set_aside);
        }
        // Where nothing can be written, the first attempt to keep the state says why.
        let _ = File::create(&marker);
        Ok(Opening(marker))
    }

    /// Writes contents that their `path` determines. They are written once in each start, since
    /// what an earlier one left may be damaged.
    pub fn write_once(
        &self,
        path: &Path,
        contents: impl FnOnce(&mut Output) -> io::Result<()>,
    ) -> io::Result<()> {
        let mut written = self.written.lock().unwrap_or_else(PoisonError::into_inner);
        if !(written.contains(path) && path.exists()) {
            self.write(path, contents)?;
            written.insert(path.into());
        }
        Ok(())
    }

    /// Replaces a file by what `contents` writes.
    pub fn write(
        &self,
        path: &Path,
        contents: impl FnOnce(&mut Output) -> io::Result<()>,
    ) -> io::Result<()> {
        if self.spared().iter().any(|spared| spared == path) {
            return Ok(());
        }
        let mut out = Output::create_with_folders(path)?;
        contents(&mut out)?;
        out.commit()
    }

    /// A file for the large arrays of this window's states. They are told apart by a `digest` of their values.
    pub fn values_file(&self, digest: u64) -> PathBuf {
        self.folder
            .join(format!("{}.values-{digest:016x}.npy", self.last))
    }

    /// Deletes those of this window's [files of values](Self::values_file) that no state in the folder names.
    pub fn delete_unused_values(&self) -> io::Result<()> {
        let (mut states, mut values) = (Vec::new(), Vec::new());
        for entry in fs::read_dir(&self.folder)? {
            let (path, name) =
                entry.map(|entry| (entry.path(), entry.file_name().display().to_string()))?;
            match path.extension().and_then(|ending| ending.to_str()) {
                Some("npy") if name.starts_with(&format!("{}.values-", self.last)) => {
                    values.push(name);
                }
                // A state that names such a file holds few values itself.
                Some("toml") if path.is_file() && fs::metadata(&path)?.len() < 1 << 24 => {
                    states.push(path);
                }
                _ => {}
            }
        }
        for state in states {
            if !values.is_empty() {
                let text = fs::read(state)?;
                values.retain(|name| !String::from_utf8_lossy(&text).contains(name));
            }
        }
        values
            .iter()
            .try_for_each(|name| fs::remove_file(self.folder.join(name)))
    }

    pub fn holds(path: &Path) -> bool {
        fs::symlink_metadata(path).is_ok()
    }

    pub fn set_aside(&self, path: &Path, cause: String, is_sound: bool) -> SetAside {
        SetAside {
            cause,
            aside: self.moved_aside(path, if is_sound { "earlier" } else { "damaged" }),
            is_sound,
        }
    }

    fn moved_aside(&self, path: &Path, label: &str) -> io::Result<PathBuf> {
        let mut names =
            (1..10_000).map(|count| path.with_extension(format!("{label}-{count}.toml")));
        let aside = names
            .find(|name| !name.exists())
            .ok_or(ErrorKind::AlreadyExists.into());
        let moved = aside.and_then(|aside| fs::rename(path, &aside).map(|()| aside));
        moved.inspect_err(|_| self.spared().push(path.into()))
    }

    fn spared(&self) -> MutexGuard<'_, Vec<PathBuf>> {
        self.spared.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
