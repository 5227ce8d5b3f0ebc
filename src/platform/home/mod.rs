//! The files that persist between sessions, in the user's configuration folder or in the browser's local storage.

#[cfg_attr(not(target_family = "wasm"), path = "disk.rs")]
#[cfg_attr(target_family = "wasm", path = "../browser/home.rs")]
mod store;

use std::collections::HashSet;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use thiserror::Error;

use crate::platform::output::Output;
use crate::platform::threads::lock;
use crate::platform::{IN_A_BROWSER, files};

/// The file stem of the first window's autosave.
const LAST: &str = "last";

#[derive(Clone, Debug, Error)]
#[error("{}", store::NO_HOME)]
pub struct NoHome;

/// The error for a stored file that was not read, and was renamed so that nothing overwrites it.
#[derive(Debug, Error)]
#[error("{cause}. {}", match .aside {
    Ok(aside) => format!("It is kept as {}.", aside.display()),
    Err(error) => format!("It could not be set aside ({error}), and is left as it is."),
})]
pub struct SetAside {
    cause: String,
    /// The file's new path, or the reason that it could not be renamed.
    pub aside: io::Result<PathBuf>,
    /// Whether nothing is known to be wrong with the file itself.
    pub is_sound: bool,
}

/// A guard whose marker file says that the autosave is being opened. A crash leaves that file behind.
#[derive(Debug)]
pub struct Opening(PathBuf);

impl Drop for Opening {
    fn drop(&mut self) {
        if !std::thread::panicking() {
            let _ = store::remove(&self.0);
        }
    }
}

/// A guard that keeps other windows from reserving the same name, until it and all its clones are dropped.
#[derive(Clone, Debug)]
pub struct Reservation {
    /// The lock, or `None` if none could be made. In that case the first attempt to write reports the cause.
    _claim: Option<Arc<store::Claim>>,
}

fn reserve(folder: &Path, name: &str) -> Option<Reservation> {
    match store::claim(folder, name) {
        Err(error) if error.kind() == ErrorKind::WouldBlock => None,
        claim => Some(Reservation {
            _claim: claim.ok().map(Arc::new),
        }),
    }
}

/// The folder in which a window stores its autosave, the preferences and the drafts of lessons.
#[derive(Clone, Debug)]
pub struct Home {
    folder: PathBuf,
    /// The file stem of this window's autosave. Each open window has its own, which a lock reserves.
    last: String,
    _reservation: Option<Reservation>,
    /// The files that could not be set aside, and so must never be overwritten.
    protected: Arc<Mutex<HashSet<PathBuf>>>,
    /// The files that [`Self::write_once`] has written in this session.
    written: Arc<Mutex<HashSet<PathBuf>>>,
}

impl Home {
    pub fn for_the_user() -> Result<Self, NoHome> {
        files::settings_folder().map(Self::at).ok_or(NoHome)
    }

    /// Uses this `folder`, and reserves the first autosave name that no other window holds.
    pub fn at(folder: PathBuf) -> Self {
        let (mut last, mut windows) = (LAST.to_owned(), 0);
        let mut reservation = None;
        // A browser's tabs need no names of their own, since `page.js` keeps a copy of the state for each.
        while !IN_A_BROWSER && reservation.is_none() {
            windows += 1;
            if windows > 1 {
                last = format!("{LAST}-{windows}");
            }
            reservation = reserve(&folder, &last);
        }
        Self {
            folder,
            last,
            _reservation: reservation,
            protected: Arc::default(),
            written: Arc::default(),
        }
    }

    pub fn file(&self, name: &str) -> PathBuf {
        self.folder.join(format!("{name}.toml"))
    }

    /// Returns the path of this window's autosave.
    pub fn autosave_file(&self) -> PathBuf {
        self.file(&self.last)
    }

    /// Returns the path of the file that records which draft of a lesson this window has open.
    pub fn writer_file(&self) -> PathBuf {
        self.file(&format!("{}.writer", self.last))
    }

    /// Reserves a `name` for this window, or returns `None` if another window has reserved it.
    pub fn reserve(&self, name: &str) -> Option<Reservation> {
        reserve(&self.folder, name)
    }

    /// Lists the names of the files in the folder.
    pub fn names(&self) -> Vec<String> {
        store::names_in(&self.folder).unwrap_or_default()
    }

    /// Returns the path of this window's autosave, if another window holds the default one.
    pub fn kept_apart(&self) -> Option<PathBuf> {
        (self.last != LAST).then(|| self.autosave_file())
    }

    /// Renames the autosave, so that the next one does not replace it, and returns its new path. This needs no free
    /// space.
    pub fn back_up_autosave(&self) -> io::Result<PathBuf> {
        self.move_aside(&self.autosave_file(), "earlier")
    }

    /// Marks the autosave as being opened. Fails, and sets the autosave aside, if the previous session ended while
    /// opening it.
    pub fn begin_opening(&self) -> Result<Opening, SetAside> {
        let marker = self.autosave_file().with_extension("opening");
        if files::exists(&marker) && files::exists(&self.autosave_file()) {
            let cause = "The last start ended while it opened the last state, so that state is not opened again";
            let set_aside = self.set_aside(&self.autosave_file(), cause.into(), true);
            if set_aside.aside.is_ok() {
                let _ = store::remove(&marker);
            }
            return Err(set_aside);
        }
        // If the folder cannot be written, the first autosave reports that.
        let _ = store::create_empty(&marker);
        Ok(Opening(marker))
    }

    /// Writes a file whose `path` determines its contents, unless this session has already done so. A copy from an
    /// earlier session is replaced, since it may be damaged.
    pub fn write_once(
        &self,
        path: &Path,
        contents: impl FnOnce(&mut Output) -> io::Result<()>,
    ) -> io::Result<()> {
        let mut written = lock(&self.written);
        if !(written.contains(path) && files::exists(path)) {
            self.write(path, contents)?;
            written.insert(path.into());
        }
        Ok(())
    }

    /// Replaces a file by what `contents` writes. Does nothing for a file that could not be set aside.
    pub fn write(
        &self,
        path: &Path,
        contents: impl FnOnce(&mut Output) -> io::Result<()>,
    ) -> io::Result<()> {
        if lock(&self.protected).contains(path) {
            return Ok(());
        }
        let mut out = Output::create_with_folders(path)?;
        contents(&mut out)?;
        out.commit()
    }

    /// Returns the path of a file for the large arrays of this window's autosave. A `digest` of the values makes the
    /// name unique.
    pub fn values_file(&self, digest: u64) -> PathBuf {
        self.folder
            .join(format!("{}.values-{digest:016x}.npy", self.last))
    }

    /// Deletes those of this window's [files of values](Self::values_file) that no state in the folder names.
    pub fn delete_unused_values(&self) -> io::Result<()> {
        let (mut states, mut values) = (Vec::new(), Vec::new());
        for name in store::names_in(&self.folder)? {
            let path = self.folder.join(&name);
            match path.extension().and_then(|ending| ending.to_str()) {
                Some("npy") if name.starts_with(&format!("{}.values-", self.last)) => {
                    values.push(name);
                }
                Some("toml") => states.push(path),
                _ => {}
            }
        }
        for state in states {
            if !values.is_empty() {
                let text = store::read(&state)?;
                values.retain(|name| memchr::memmem::find(&text, name.as_bytes()).is_none());
            }
        }
        values
            .iter()
            .try_for_each(|name| store::remove(&self.folder.join(name)))
    }

    /// Returns whether anything exists at the `path`, even a dangling link.
    pub fn holds(path: &Path) -> bool {
        store::holds(path)
    }

    /// Renames a file that was not read for this `cause`, and returns the error that says so.
    pub fn set_aside(&self, path: &Path, cause: String, is_sound: bool) -> SetAside {
        SetAside {
            cause,
            aside: self.move_aside(path, if is_sound { "earlier" } else { "damaged" }),
            is_sound,
        }
    }

    /// Renames a file to the first free name `STEM.LABEL-N.toml`. If that fails, protects the file from
    /// [`Self::write`].
    fn move_aside(&self, path: &Path, label: &str) -> io::Result<PathBuf> {
        let mut names =
            (1..10_000).map(|count| path.with_extension(format!("{label}-{count}.toml")));
        let aside = names
            .find(|name| !files::exists(name))
            .ok_or(ErrorKind::AlreadyExists.into());
        let moved = aside.and_then(|aside| store::rename(path, &aside).map(|()| aside));
        moved.inspect_err(|_| _ = lock(&self.protected).insert(path.into()))
    }
}
