//! Files on a disk.

use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};

use same_file::Handle;

use crate::platform::files::{HEAD, MEMORY_PER_BYTE, ReadError, check_memory};

/// The size limit of an input file. It is more than a file of the largest grid needs.
const MAX_BYTES: u64 = 2 << 30;

/// Reads a file. `check` gets the first [`HEAD`] bytes, and so can refuse an endless device or a huge file of the wrong
/// kind.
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

/// Appends the rest of the `file` to `bytes`, if memory allows. A pipe has no known size, so it is read in parts that
/// double.
fn read_the_rest(file: &File, bytes: &mut Vec<u8>) -> Result<(), ReadError> {
    let size = file.metadata()?.len();
    loop {
        let most = (size + 1).max(2 * bytes.len() as u64).min(MAX_BYTES);
        if size >= MAX_BYTES || bytes.len() as u64 >= MAX_BYTES {
            return Err(ReadError::TooLarge);
        }
        check_memory(MEMORY_PER_BYTE * most)?;
        let part = most as usize - bytes.len();
        bytes.reserve_exact(part);
        if file.take(part as u64).read_to_end(bytes)? < part {
            return Ok(());
        }
    }
}

/// Returns whether two paths lead to the same regular file, through any links. An `other` of `None` means standard
/// output.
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

/// Follows symbolic links to their final target, which need not exist. Returns `None` if the `path` is not a link.
pub fn link_target(path: &Path) -> Option<PathBuf> {
    let next = |link: &PathBuf| Some(folder_of(link).join(fs::read_link(link).ok()?));
    // Links may form a circle.
    let chain = std::iter::successors(next(&path.into()), next).take(64);
    chain.last()
}

/// Returns the parent folder of a `path`, which is `.` for a bare file name.
pub fn folder_of(path: &Path) -> &Path {
    path.parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."))
}

/// Lists all the entries of the folder that contains this `path`.
pub fn siblings(path: &Path) -> Vec<PathBuf> {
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

/// Returns the absolute path, or the `path` unchanged if the working directory is unknown.
#[cfg(feature = "gui")]
pub fn absolute(path: &Path) -> PathBuf {
    std::path::absolute(path).unwrap_or_else(|_| path.into())
}

/// Replaces a leading `~` by the user's home folder.
#[cfg(feature = "gui")]
pub fn expanded(path: &Path) -> PathBuf {
    let in_home = path.strip_prefix("~").ok().zip(std::env::home_dir());
    in_home.map_or_else(|| path.into(), |(rest, home)| home.join(rest))
}

/// Returns whether a later session could open this file again, which on a disk it always can.
#[cfg(feature = "gui")]
pub fn is_persistent(_: &Path) -> bool {
    true
}

/// Returns the folder for the autosave and the preferences: `KGSCOPE_HOME`, or else `kgscope` in the system's
/// configuration folder.
pub fn settings_folder() -> Option<PathBuf> {
    let chosen = std::env::var_os("KGSCOPE_HOME").filter(|folder| !folder.is_empty());
    let usual = || Some(directories::BaseDirs::new()?.config_dir().join("kgscope"));
    chosen.map(PathBuf::from).or_else(usual)
}
