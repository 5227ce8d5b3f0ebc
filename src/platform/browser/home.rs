//! The home folder in a browser's local storage.
#![expect(clippy::unnecessary_wraps, reason = "on a disk these can fail")]

use std::io::{self, ErrorKind};
use std::path::Path;

pub use crate::platform::files::exists as holds;
use crate::platform::page;

pub const NO_HOME: &str = "the browser does not let this page store anything";

/// A lock on a name among the browser's tabs, which is released on drop.
#[derive(Debug)]
pub struct Claim(String);

impl Drop for Claim {
    fn drop(&mut self) {
        page::release(&self.0);
    }
}

/// Locks a `name`. Fails with `WouldBlock` if another tab holds the lock.
pub fn claim(_folder: &Path, name: &str) -> io::Result<Claim> {
    match page::claim(name) {
        Ok(true) => Ok(Claim(name.into())),
        Ok(false) => Err(ErrorKind::WouldBlock.into()),
        Err(_) => Err(ErrorKind::StorageFull.into()),
    }
}

pub fn names_in(_folder: &Path) -> io::Result<Vec<String>> {
    Ok(page::kept_keys())
}

pub fn read(path: &Path) -> io::Result<Vec<u8>> {
    Ok(page::kept(key(path)?).ok_or(ErrorKind::NotFound)?)
}

pub fn create_empty(path: &Path) -> io::Result<()> {
    page::keep(key(path)?, &[])
}

pub fn rename(from: &Path, to: &Path) -> io::Result<()> {
    page::keep(key(to)?, &read(from)?)?;
    remove(from)
}

pub fn remove(path: &Path) -> io::Result<()> {
    key(path).map(page::forget)
}

fn key(path: &Path) -> io::Result<&str> {
    Ok(page::key_of(path).ok_or(ErrorKind::NotFound)?)
}
