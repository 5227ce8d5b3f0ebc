//! The files that a page can read: those that the user has just chosen or dropped, and those in its local storage.

use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use crate::platform::files::{HEAD, MEMORY_PER_BYTE, ReadError, check_memory};
use crate::platform::page;

/// Reads a file. `check` gets the first [`HEAD`] bytes, and can refuse the file.
pub fn read<E: From<ReadError>>(
    path: &Path,
    check: fn(&[u8]) -> Result<(), E>,
) -> Result<Vec<u8>, E> {
    let bytes = if let Some(key) = page::key_of(path) {
        page::kept(key)
    } else {
        // A page is told the names of files, but not their folders.
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        check_memory(MEMORY_PER_BYTE * page::size_of_given(&name) as u64)?;
        page::given(&name)
    };
    let cause = "a page reads only the files that you give it; choose or drop a scene and its data together";
    let bytes = bytes.ok_or_else(|| ReadError::from(io::Error::new(ErrorKind::NotFound, cause)))?;
    check(&bytes[..bytes.len().min(HEAD)])?;
    Ok(bytes)
}

/// Returns whether local storage has this file. No other file counts, since a download never replaces one.
pub fn exists(path: &Path) -> bool {
    page::key_of(path).is_some_and(|key| page::kept_keys().iter().any(|kept| kept == key))
}

/// Returns `None`, since a page has no symbolic links.
pub fn link_target(_: &Path) -> Option<PathBuf> {
    None
}

/// Returns no paths, since a page cannot list a folder.
pub fn siblings(_: &Path) -> Vec<PathBuf> {
    Vec::new()
}

pub fn absolute(path: &Path) -> PathBuf {
    path.into()
}

pub fn expanded(path: &Path) -> PathBuf {
    path.into()
}

/// Returns whether a later session could open this file again.
pub fn is_persistent(path: &Path) -> bool {
    page::key_of(path).is_some()
}

/// Returns the folder that stands for the browser's local storage, if the page may use it.
pub fn settings_folder() -> Option<PathBuf> {
    page::can_keep().then(|| page::STORAGE.into())
}
