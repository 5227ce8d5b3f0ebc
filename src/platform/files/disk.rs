//! Files on a disk.

use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};

use same_file::Handle;

use crate::platform::files::{HEAD, MEMORY_PER_BYTE, ReadError, check_room};

/// More than the largest grid takes to write.
const MAX_BYTES: u64 = 2 << 30;

/// A file's bytes. `check` sees the first of them, and so can refuse an endless device or a huge file of the wrong kind.
pub fn read<E: From<ReadError>>(
    path: &Path,
    check: fn(&[u8]) -> Result<(), E>,
) -> Result<Vec<u8>, E> {
    let (file, mut bytes) = (File::open(path).map_err(ReadError::from)?, Vec::new());
    (&file)
        .take(HEAD as u64)
        .read_to_end(&mut bytes)
        .map_err(ReadError::from)?;
    check(&bytes)?;
    if bytes.len() == HEAD {
        read_the_rest(&file, &mut bytes)?;
    }
    Ok(bytes)
}

/// A pipe does not tell its size, so it is read in parts that double.
fn read_the_rest(file: &File, bytes: &mut Vec<u8>) -> Result<(), ReadError> {
    let size = file.metadata()?.len();
    loop {
        let most = (size + 1).max(2 * bytes.len() as u64).min(MAX_BYTES);
        if size >= MAX_BYTES || bytes.len() as u64 >= MAX_BYTES {
            return Err(ReadError::TooLarge);
        }
        check_room(MEMORY_PER_BYTE * most)?;
        let part = most as usize - bytes.len();
        bytes.reserve_exact(part);
        if file.take(part as u64).read_to_end(bytes)? < part {
            return Ok(());
        }
    }
}

/// Whether both lead to one ordinary file, by whatever links. With no `other`, whether standard output does.
pub fn are_the_same(one: &Path, other: Option<&Path>) -> bool {
    // Opening a pipe would wait for its other end.
    let open = |path: &Path| {
        path.is_file()
            .then(|| Handle::from_path(path).ok())
            .flatten()
    };
    let other = other.map_or_else(|| Handle::stdout().ok(), open);
    other.is_some() && open(one) == other
}

/// The file that a link leads to, whether or not that exists. Returns `None` if the `path` is no link.
pub fn beyond_links(path: &Path) -> Option<PathBuf> {
    let next = |link: &PathBuf| Some(folder_of(link).join(fs::read_link(link).ok()?));
    // Links may form a circle.
    let chain = std::iter::successors(next(&path.into()), next).take(64);
    chain.last()
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."))
}

/// Everything in the folder of this `path`.
pub fn beside(path: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder_of(path))
        .into_iter()
        .flatten()
        .flatten();
    entries
        .map(|entry| path.with_file_name(entry.file_name()))
        .collect()
}

pub fn exists(path: &Path) -> bool {
    path.exists()
}

/// The whole path, or the same one if the present folder is unknown.
#[cfg(feature = "gui")]
pub fn absolute(path: &Path) -> PathBuf {
    std::path::absolute(path).unwrap_or_else(|_| path.into())
}

/// With the home folder in the place of a leading `~`.
#[cfg(feature = "gui")]
pub fn expanded(path: &Path) -> PathBuf {
    let in_home = path.strip_prefix("~").ok().zip(std::env::home_dir());
    in_home.map_or_else(|| path.into(), |(rest, home)| home.join(rest))
}

/// Whether a later start could open it again.
#[cfg(feature = "gui")]
pub fn lasts(_: &Path) -> bool {
    true
}

/// The folder for the last state and the preferences: `KGSCOPE_HOME`, or else the system's place for settings.
pub fn settings_folder() -> Option<PathBuf> {
    let chosen = std::env::var_os("KGSCOPE_HOME").filter(|folder| !folder.is_empty());
    let usual = || Some(directories::BaseDirs::new()?.config_dir().join("kgscope"));
    chosen.map(PathBuf::from).or_else(usual)
}
