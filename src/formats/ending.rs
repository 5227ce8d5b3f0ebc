//! The one rule for the name of every output: an ending that names a known format gets that format, or a refusal.

#[cfg(feature = "gui")]
use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use crate::platform::files;

/// What is about to be written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display)]
pub enum Content {
    #[strum(to_string = "a table in CSV")]
    #[cfg_attr(target_family = "wasm", expect(dead_code))]
    Table,
    #[strum(to_string = "a scene or a lesson in TOML")]
    Scene,
    /// The ending chooses the format of a figure, which may be the table of its numbers.
    #[strum(to_string = "a figure")]
    Figure,
    #[strum(to_string = "an archive of arrays")]
    Arrays,
}

/// Each format's ending, its name, and what writes it.
#[rustfmt::skip]
const KNOWN: [(&str, &str, &str); 9] = [
    ("csv",  "a table",              "`kgscope run` and `kgscope figure` write one"),
    ("toml", "a scene or a lesson",  "`kgscope scene` writes one"),
    ("svg",  "a picture",            "`kgscope figure` writes one"),
    ("pdf",  "a picture",            "`kgscope figure` writes one"),
    ("png",  "a picture",            "`kgscope figure` writes one"),
    ("gif",  "a film",               "`kgscope figure` writes one"),
    ("npz",  "an archive of arrays", "`kgscope run --frames` writes one"),
    ("npy",  "an array of NumPy",    "`kgscope run --frames` writes arrays as .npz"),
    ("mat",  "a file of MATLAB",     "`kgscope run --frames` writes arrays as .npz"),
];

#[derive(Debug, thiserror::Error)]
#[error("“{}” must end in {}{}", path.display(), content.endings_in_words(), self.explanation())]
pub struct WrongEnding {
    path: PathBuf,
    content: Content,
}

impl WrongEnding {
    fn explanation(&self) -> String {
        known(&self.path).map_or(String::new(), |(ending, name, writer)| {
            let content = self.content;
            format!(", since this is {content}. A .{ending} file is {name}, and {writer}")
        })
    }
}

impl Content {
    pub fn endings(self) -> &'static [&'static str] {
        match self {
            Self::Table => &["csv"],
            Self::Scene => &["toml"],
            Self::Figure => &["svg", "pdf", "png", "gif", "csv"],
            Self::Arrays => &["npz"],
        }
    }

    fn endings_in_words(self) -> String {
        match self.endings() {
            [rest @ .., last] if !rest.is_empty() => format!(".{} or .{last}", rest.join(", .")),
            one => format!(".{}", one[0]),
        }
    }

    /// Fails if the file at `path` would pass for something else, or is a link to a file of another format.
    pub fn check(self, path: &Path) -> Result<(), WrongEnding> {
        let is_own = |path: &Path| known(path).map(|(ending, ..)| self.endings().contains(&ending));
        let allows_another_ending = match self {
            // Text is often called .txt or .dat.
            Self::Table | Self::Scene => true,
            // A device has no ending.
            Self::Arrays => path.extension().is_none(),
            Self::Figure => false,
        };
        let wrong = if is_own(path).unwrap_or(allows_another_ending) {
            files::beyond_links(path).filter(|target| is_own(target) == Some(false))
        } else {
            Some(path.into())
        };
        wrong.map_or(Ok(()), |path| {
            Err(WrongEnding {
                path,
                content: self,
            })
        })
    }
}

fn known(path: &Path) -> Option<(&'static str, &'static str, &'static str)> {
    let ending = path.extension()?;
    (KNOWN.into_iter()).find(|(known, ..)| ending.eq_ignore_ascii_case(known))
}

/// Whether the name has an ending. The `.25` of `run h=0.25` is none.
#[cfg(feature = "gui")]
pub fn has_one(path: &Path) -> bool {
    let ending = path.extension().map(OsStr::as_encoded_bytes);
    ending.is_some_and(|ending| !ending.is_empty() && ending.iter().all(u8::is_ascii_alphabetic))
}

/// Whether the name ends as a file of a known format does.
#[cfg(feature = "gui")]
pub fn is_known(path: &Path) -> bool {
    known(path).is_some()
}
