//! Checks the extension of an output file: a name with a known extension gets that format, or is refused.

#[cfg(feature = "gui")]
use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use crate::platform::files;

/// The kind of output that is about to be written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display)]
pub enum Content {
    #[strum(to_string = "a table in CSV")]
    #[cfg_attr(target_family = "wasm", expect(dead_code))]
    Table,
    /// A table that is short enough to print.
    #[strum(to_string = "a table in CSV or LaTeX")]
    #[cfg_attr(target_family = "wasm", expect(dead_code))]
    PrintableTable,
    #[strum(to_string = "a scene or a lesson in TOML")]
    Scene,
    /// A figure. The extension chooses its format, which may be a CSV table of its numbers.
    #[strum(to_string = "a figure")]
    Figure,
    #[strum(to_string = "an archive of arrays")]
    Arrays,
}

struct KnownFormat {
    ending: &'static str,
    /// What a message calls a file of this format.
    noun: &'static str,
    /// A clause that says which command writes such a file.
    writer: &'static str,
}

#[rustfmt::skip]
const KNOWN_FORMATS: [KnownFormat; 10] = [
    KnownFormat { ending: "csv",  noun: "a table",              writer: "`kgscope run` and `kgscope figure` write one" },
    KnownFormat { ending: "tex",  noun: "a table in LaTeX",     writer: "`kgscope converge`, `sweep` and `properties` write one" },
    KnownFormat { ending: "toml", noun: "a scene or a lesson",  writer: "`kgscope scene` writes one" },
    KnownFormat { ending: "svg",  noun: "a picture",            writer: "`kgscope figure` writes one" },
    KnownFormat { ending: "pdf",  noun: "a picture",            writer: "`kgscope figure` writes one" },
    KnownFormat { ending: "png",  noun: "a picture",            writer: "`kgscope figure` writes one" },
    KnownFormat { ending: "gif",  noun: "a film",               writer: "`kgscope figure` writes one" },
    KnownFormat { ending: "npz",  noun: "an archive of arrays", writer: "`kgscope run --frames` writes one" },
    KnownFormat { ending: "npy",  noun: "an array of NumPy",    writer: "`kgscope run --frames` writes arrays as .npz" },
    KnownFormat { ending: "mat",  noun: "a file of MATLAB",     writer: "`kgscope run --frames` writes arrays as .npz" },
];

/// The error for an output file whose extension does not suit its content.
#[derive(Debug, thiserror::Error)]
#[error("“{}” must end in {}{}", path.display(), content.endings_in_words(), self.explanation())]
pub struct WrongEnding {
    path: PathBuf,
    content: Content,
}

impl WrongEnding {
    /// Returns the end of the message, which says what a file with this extension would be. It is empty for an unknown
    /// extension.
    fn explanation(&self) -> String {
        known_format(&self.path).map_or(
            String::new(),
            |KnownFormat {
                 ending,
                 noun,
                 writer,
             }| {
                let content = self.content;
                format!(", since this is {content}. A .{ending} file is {noun}, and {writer}")
            },
        )
    }
}

impl Content {
    /// Returns the extensions that suit this content, without their dots.
    pub fn endings(self) -> &'static [&'static str] {
        match self {
            Self::Table => &["csv"],
            Self::PrintableTable => &["csv", "tex"],
            Self::Scene => &["toml"],
            Self::Figure => &["svg", "pdf", "png", "gif", "csv"],
            Self::Arrays => &["npz"],
        }
    }

    /// Lists the extensions for a message, as in `.svg, .pdf or .png`.
    fn endings_in_words(self) -> String {
        match self.endings() {
            [rest @ .., last] if !rest.is_empty() => format!(".{} or .{last}", rest.join(", .")),
            one => format!(".{}", one[0]),
        }
    }

    /// Fails if the extension of `path` does not suit this content, or if `path` is a symbolic link to a file of
    /// another format.
    pub fn check(self, path: &Path) -> Result<(), WrongEnding> {
        let is_own =
            |path: &Path| known_format(path).map(|format| self.endings().contains(&format.ending));
        let allows_another_ending = match self {
            // Text is often called .txt or .dat.
            Self::Table | Self::PrintableTable | Self::Scene => true,
            // A device has no ending.
            Self::Arrays => path.extension().is_none(),
            Self::Figure => false,
        };
        let wrong = if is_own(path).unwrap_or(allows_another_ending) {
            files::link_target(path).filter(|target| is_own(target) == Some(false))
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

fn known_format(path: &Path) -> Option<KnownFormat> {
    let ending = path.extension()?;
    (KNOWN_FORMATS.into_iter()).find(|format| ending.eq_ignore_ascii_case(format.ending))
}

/// Whether the name has an extension made of letters. The `.25` of `run h=0.25` does not count.
#[cfg(feature = "gui")]
pub fn has_extension(path: &Path) -> bool {
    let ending = path.extension().map(OsStr::as_encoded_bytes);
    ending.is_some_and(|ending| !ending.is_empty() && ending.iter().all(u8::is_ascii_alphabetic))
}

/// Whether the name has the extension of a known format.
#[cfg(feature = "gui")]
pub fn is_known(path: &Path) -> bool {
    known_format(path).is_some()
}
