//! What is kept from one start to the next, in the user's folder for settings.

use std::error::Error;
use std::fs::{self, File, TryLockError};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use thiserror::Error;

use crate::platform::output::Output;

const LAST: &str = "last";

#[derive(Clone, Debug, Error)]
#[error("there is no home folder; KGSCOPE_HOME can name another")]
pub struct NoHome;

/// A kept file could not be read.
#[derive(Debug, Error)]
#[error("{name} could not be read: {cause}. {}", match .aside {
    Ok(aside) => format!("It is kept as {}.", aside.display()),
    Err(error) => format!("It could not be set aside ({error}), and is left as it is."),
})]
pub struct Damaged {
    name: String,
    cause: Box<dyn Error>,
    aside: io::Result<PathBuf>,
}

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
            spared: Vec::new(),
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
    pub fn spare_the_last(&mut self) -> io::Result<PathBuf> {
        self.set_aside(&self.last_file(), "earlier")
    }

    pub fn write(&self, path: &Path, text: &str) -> io::Result<()> {
        if self.spared.iter().any(|spared| spared == path) {
            return Ok(());
        }
        Output::create_with_folders(path)?.deliver(text.as_bytes())
    }

    /// `None` if there is no such file. One that `read` refuses is set aside.
    pub fn load<T>(
        &mut self,
        path: &Path,
        read: impl FnOnce(&Path) -> Result<T, Box<dyn Error>>,
    ) -> Result<Option<T>, Damaged> {
        if fs::symlink_metadata(path).is_err() {
            return Ok(None);
        }
        read(path).map(Some).map_err(|cause| Damaged {
            name: path.file_name().unwrap_or_default().display().to_string(),
            cause,
            aside: self.set_aside(path, "damaged"),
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
