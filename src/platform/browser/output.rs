//! Output from a page: a download, or a file in the browser's local storage.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use crate::platform::page;

/// An output that is buffered in memory until [`Output::commit`].
pub struct Output {
    path: PathBuf,
    bytes: Vec<u8>,
}

pub type Scratch = io::Cursor<Vec<u8>>;

impl Output {
    #[expect(clippy::unnecessary_wraps, reason = "on a disk it can fail")]
    pub fn create(path: &Path) -> io::Result<Self> {
        Ok(Self {
            path: path.into(),
            bytes: Vec::new(),
        })
    }

    pub fn create_with_folders(path: &Path) -> io::Result<Self> {
        Self::create(path)
    }

    /// Writes `bytes`, and commits.
    pub fn deliver(mut self, bytes: &[u8]) -> io::Result<()> {
        self.write_all(bytes)?;
        self.commit()
    }

    #[expect(
        clippy::unnecessary_wraps,
        clippy::unused_self,
        reason = "a disk needs them"
    )]
    pub fn scratch(&self) -> io::Result<Scratch> {
        Ok(Scratch::default())
    }

    #[expect(clippy::unused_self, reason = "a disk needs it")]
    pub fn free_space(&self) -> Option<u64> {
        None
    }

    /// Returns the `error` with this output's path added to its message.
    pub fn failure(&self, error: &io::Error) -> io::Error {
        io::Error::new(
            error.kind(),
            format!("cannot write {}: {error}", self.path.display()),
        )
    }

    pub fn commit(self) -> io::Result<()> {
        if let Some(key) = page::key_of(&self.path) {
            return page::keep(key, &self.bytes);
        }
        page::download(&self.path.to_string_lossy(), &self.bytes);
        Ok(())
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.bytes.try_reserve(bytes.len())?;
        self.bytes.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Writes a line to the browser's console.
pub fn print_stderr(line: &str) {
    page::warn(line);
}
