//! Output to a stream, or to a file that is replaced atomically.

use std::fs::{self, File, OpenOptions};
use std::io::{self, BufWriter, ErrorKind, IsTerminal, Seek, Write};
use std::path::{Path, PathBuf};

use super::files::{folder_of, link_target};

/// Standard output, a device or pipe, or a file that is replaced on [`Output::commit`].
pub struct Output {
    name: String,
    sink: Sink,
}

/// An anonymous temporary file, which is deleted when it is dropped or the program ends.
pub type Scratch = File;

enum Sink {
    Direct {
        writer: BufWriter<Box<dyn Write + Send + Sync>>,
        is_terminal: bool,
    },
    /// A temporary file that replaces `target` on commit. It has no name until then, so even a killed run leaves
    /// nothing behind.
    Draft {
        writer: BufWriter<File>,
        target: PathBuf,
    },
}

impl Output {
    pub fn standard() -> Self {
        let sink = Sink::Direct {
            writer: BufWriter::new(Box::new(io::stdout())),
            is_terminal: io::stdout().is_terminal(),
        };
        Self {
            name: "standard output".into(),
            sink,
        }
    }

    /// Opens an output to `path`, where `-` means standard output. Fails at once if the path cannot be written.
    pub fn create(path: &Path) -> io::Result<Self> {
        if path == Path::new("-") {
            return Ok(Self::standard());
        }
        let name = path.display().to_string();
        let sink = Sink::open(path).map_err(|error| failure(&name, &error))?;
        Ok(Self { name, sink })
    }

    /// Like [`Self::create`], but first creates any missing parent folders.
    pub fn create_with_folders(path: &Path) -> io::Result<Self> {
        let folder = folder_of(path);
        fs::create_dir_all(folder).map_err(|error| {
            io::Error::new(
                error.kind(),
                format!("cannot make {}: {error}", folder.display()),
            )
        })?;
        Self::create(path)
    }

    /// Opens an output to `path`, or to standard output if there is none.
    pub fn to(path: Option<&Path>) -> io::Result<Self> {
        path.map_or_else(|| Ok(Self::standard()), Self::create)
    }

    /// Writes `bytes`, and commits.
    pub fn deliver(mut self, bytes: &[u8]) -> io::Result<()> {
        self.write_all(bytes)?;
        self.commit()
    }

    pub fn is_terminal(&self) -> bool {
        matches!(
            self.sink,
            Sink::Direct {
                is_terminal: true,
                ..
            }
        )
    }

    /// Returns whether both outputs would replace the same file.
    pub fn collides_with(&self, other: &Self) -> bool {
        matches!((&self.sink, &other.sink), (Sink::Draft { target: a, .. }, Sink::Draft { target: b, .. }) if a == b)
    }

    /// Returns the folder for this output's temporary files.
    fn folder(&self) -> PathBuf {
        match &self.sink {
            Sink::Direct { .. } => std::env::temp_dir(),
            Sink::Draft { target, .. } => folder_of(target).into(),
        }
    }

    /// Creates a temporary file. For a file output it is on the same disk, since the system's temporary folder may be
    /// held in memory.
    pub fn scratch(&self) -> io::Result<Scratch> {
        tempfile::tempfile_in(self.folder()).map_err(|error| self.failure(&error))
    }

    /// Returns the free bytes on the disk that holds this output's temporary files, if the system reports them.
    pub fn free_space(&self) -> Option<u64> {
        fs4::available_space(self.folder()).ok()
    }

    /// Returns the `error` with this output's name added to its message.
    pub fn failure(&self, error: &io::Error) -> io::Error {
        failure(&self.name, error)
    }

    /// Finishes the output. Without this, a file keeps its old contents.
    pub fn commit(mut self) -> io::Result<()> {
        self.flush()?;
        match &mut self.sink {
            Sink::Direct { .. } => Ok(()),
            Sink::Draft { writer, target } => {
                replace(target, writer.get_mut()).map_err(|error| failure(&self.name, &error))
            }
        }
    }

    fn writer(&mut self) -> &mut dyn Write {
        match &mut self.sink {
            Sink::Direct { writer, .. } => writer,
            Sink::Draft { writer, .. } => writer,
        }
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer()
            .write(bytes)
            .map_err(|error| self.failure(&error))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer().flush().map_err(|error| self.failure(&error))
    }
}

impl Sink {
    fn open(path: &Path) -> io::Result<Self> {
        // Opening an existing path also detects a folder or a read-only file.
        let target = match OpenOptions::new().append(true).open(path) {
            // /dev/stdout and its kin may lead to an ordinary file that the shell holds open.
            Ok(file)
                if !file.metadata()?.is_file()
                    || path.starts_with("/dev/fd")
                    || path.parent() == Some(Path::new("/dev")) =>
            {
                return Ok(Self::Direct {
                    is_terminal: file.is_terminal(),
                    writer: BufWriter::new(Box::new(file)),
                });
            }
            Ok(_) => fs::canonicalize(path)?,
            Err(error) if error.kind() == ErrorKind::NotFound => {
                // Write to the target of a symbolic link, so that the link itself stays.
                let path = &link_target(path).unwrap_or_else(|| path.into());
                let missing = || io::Error::new(ErrorKind::NotFound, "its folder does not exist");
                if path.to_string_lossy().ends_with(std::path::is_separator) {
                    return Err(missing());
                }
                fs::canonicalize(folder_of(path))
                    .map_err(|_| missing())?
                    .join(path.file_name().ok_or_else(missing)?)
            }
            Err(error) => return Err(error),
        };
        Ok(Self::Draft {
            writer: BufWriter::new(tempfile::tempfile_in(folder_of(&target))?),
            target,
        })
    }
}

/// Writes a line to standard error. Unlike `eprintln!`, it does not panic if that is closed.
pub fn print_stderr(line: &str) {
    let _ = writeln!(io::stderr(), "{line}");
}

/// Syncs the `draft` to the disk and atomically puts it in the place of `target`, whose permissions it keeps.
fn replace(target: &Path, draft: &mut File) -> io::Result<()> {
    let (old, folder) = (fs::metadata(target).ok(), folder_of(target));
    let finish = |file: &File| {
        if let Some(old) = &old {
            file.set_permissions(old.permissions())?;
        }
        file.sync_all()
    };
    #[cfg(target_os = "linux")]
    {
        finish(draft)?;
        if old.is_none() && link_anonymous_file(draft, target).is_ok() {
            return Ok(());
        }
        if let Ok(named) =
            tempfile::Builder::new().make_in(folder, |path| link_anonymous_file(draft, path))
        {
            return Ok(named.persist(target)?);
        }
    }
    // Unlike a temporary file, one made this way gets the user's usual permissions.
    let mut beside = tempfile::Builder::new().make_in(folder, |path| File::create_new(path))?;
    draft.rewind()?;
    io::copy(draft, beside.as_file_mut())?;
    finish(beside.as_file())?;
    beside.persist(target)?;
    Ok(())
}

/// Links an anonymous file into a folder, which most Linux file systems allow. This avoids a copy, during which an
/// interrupt would leave a temporary file behind.
#[cfg(target_os = "linux")]
fn link_anonymous_file(file: &File, path: &Path) -> io::Result<()> {
    use std::os::fd::AsRawFd;

    use rustix::fs::{AtFlags, CWD, linkat};
    let open = format!("/proc/self/fd/{}", file.as_raw_fd());
    Ok(linkat(CWD, open, CWD, path, AtFlags::SYMLINK_FOLLOW)?)
}

fn failure(name: &str, error: &io::Error) -> io::Error {
    io::Error::new(error.kind(), format!("cannot write {name}: {error}"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_changes_only_on_commit_and_no_draft_is_left() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("table.csv");
        fs::write(&path, "old").unwrap();
        for (commit, expected) in [(false, "old"), (true, "new")] {
            let mut output = Output::create(&path).unwrap();
            output
                .write_all(b"new")
                .and_then(|()| output.flush())
                .unwrap();
            if commit {
                output.commit().unwrap();
            } else {
                drop(output);
            }
            assert_eq!(fs::read_to_string(&path).unwrap(), expected);
            assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
        }
    }
}
