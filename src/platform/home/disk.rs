//! The home folder on a disk.

use std::fs::{self, File};
use std::io;
use std::path::Path;

pub const NO_HOME: &str = "there is no home folder; KGSCOPE_HOME can name another";

#[derive(Debug)]
pub struct Claim(File);

/// Closing is not enough while a process that we have just started still shares the file.
impl Drop for Claim {
    fn drop(&mut self) {
        let _ = self.0.unlock();
    }
}

/// Fails with `WouldBlock` if another window has this `name`.
pub fn claim(folder: &Path, name: &str) -> io::Result<Claim> {
    fs::create_dir_all(folder)?;
    let file = File::create(folder.join(format!("{name}.lock")))?;
    file.try_lock()?;
    Ok(Claim(file))
}

/// Even a link that leads nowhere counts.
pub fn holds(path: &Path) -> bool {
    fs::symlink_metadata(path).is_ok()
}

pub fn names_in(folder: &Path) -> io::Result<Vec<String>> {
    fs::read_dir(folder)?
        .map(|entry| Ok(entry?.file_name().display().to_string()))
        .collect()
}

/// Anything but an ordinary file reads as empty.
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
