//! What is kept from one start to the next, in the user's folder for settings or in the browser's storage.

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

const LAST: &str = "last";

#[derive(Clone, Debug, Error)]
#[error("{}", store::NO_HOME)]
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
            let _ = store::remove(&self.0);
        }
    }
}

/// While it or a clone lasts, no other window can reserve the same name.
#[derive(Clone, Debug)]
pub struct Reservation {
    /// Where there can be no lock, the first attempt to write says why.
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

#[derive(Clone, Debug)]
pub struct Home {
    folder: PathBuf,
    /// The name of this window's state. Each window that is open has its own, which a lock reserves.
    last: String,
    _reservation: Option<Reservation>,
    /// Files that could not be set aside, and so are never written.
    spared: Arc<Mutex<HashSet<PathBuf>>>,
    written: Arc<Mutex<HashSet<PathBuf>>>,
}

impl Home {
    pub fn for_the_user() -> Result<Self, NoHome> {
        files::settings_folder().map(Self::at).ok_or(NoHome)
    }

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

    /// The file that says which draft of a lesson this window has.
    pub fn writer_file(&self) -> PathBuf {
        self.file(&format!("{}.writer", self.last))
    }

    /// Returns `None` if another window has reserved the `name`.
    pub fn reserve(&self, name: &str) -> Option<Reservation> {
        reserve(&self.folder, name)
    }

    /// The names of the files in the folder.
    pub fn names(&self) -> Vec<String> {
        store::names_in(&self.folder).unwrap_or_default()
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
        if files::exists(&marker) && files::exists(&self.last_file()) {
            let cause = "The last start ended while it opened the last state, so that state is not opened again";
            let set_aside = self.set_aside(&self.last_file(), cause.into(), true);
            if set_aside.aside.is_ok() {
                let _ = store::remove(&marker);
            }
            return Err(set_aside);
        }
        // Where nothing can be written, the first attempt to keep the state says why.
        let _ = store::create_empty(&marker);
        Ok(Opening(marker))
    }

    /// Writes contents that their `path` determines. They are written once in each start, since
    /// what an earlier one left may be damaged.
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

    /// Replaces a file by what `contents` writes.
    pub fn write(
        &self,
        path: &Path,
        contents: impl FnOnce(&mut Output) -> io::Result<()>,
    ) -> io::Result<()> {
        if lock(&self.spared).contains(path) {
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

    pub fn holds(path: &Path) -> bool {
        store::holds(path)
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
            .find(|name| !files::exists(name))
            .ok_or(ErrorKind::AlreadyExists.into());
        let moved = aside.and_then(|aside| store::rename(path, &aside).map(|()| aside));
        moved.inspect_err(|_| _ = lock(&self.spared).insert(path.into()))
    }
}
