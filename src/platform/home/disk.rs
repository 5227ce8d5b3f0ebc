//! The home folder on a disk.

use std::fs::{self, File};
use std::io;
use std::path::Path;

pub const NO_HOME: &str = "there is no home folder; KGSCOPE_HOME can name another";

/// A lock file that reserves a name among the open windows, and is unlocked on drop.
#[derive(Debug)]
pub struct Claim(File);

/// Unlocks explicitly, since closing the file is not enough while a child process that has just started still shares
/// it.
impl Drop for Claim {
    fn drop(&mut self) {
        let _ = self.0.unlock();
    }
}

/// Locks a `name` in the `folder`. Fails with `WouldBlock` if another window holds the lock.
pub fn claim(folder: &Path, name: &str) -> io::Result<Claim> {
    fs::create_dir_all(folder)?;
    let file = File::create(folder.join(format!("{name}.lock")))?;
    file.try_lock()?;
    Ok(Claim(file))
}

/// Returns whether anything exists at the `path`, even a dangling link.
pub fn holds(path: &Path) -> bool {
    fs::symlink_metadata(path).is_ok()
}

pub fn names_in(folder: &Path) -> io::Result<Vec<String>> {
    fs::read_dir(folder)?
        .map(|entry| Ok(entry?.file_name().display().to_string()))
        .collect()
}

/// Reads a file. Anything but a regular file reads as empty.
pub fn read(path: &Path) -> io::Result<Vec<u8>> {
    if path.is_file() {
        fs::read(path)
    } else {
        Ok(Vec::new())
    }
}

pub fn create_empty(path: &Path) -> io::Result<()> {
    File::create(path).map(drop)
}

pub fn rename(from: &Path, to: &Path) -> io::Result<()> {
    fs::rename(from, to)
}

pub fn remove(path: &Path) -> io::Result<()> {
    fs::remove_file(path)
}
