//! Initial data from a table or from arrays, as people really save them.
//!
//! A reader for each format gives the file's `contents`. Then `roles` chooses x, u and v among them, and
//! `placement` puts those on a grid. Whatever is decided on the way is told in a notice, and the user's `hints`
//! overrule it. What cannot be decided is an error.

mod advice;
mod array;
mod blocks;
mod contents;
mod coordinates;
mod ends;
mod error;
mod hints;
mod mat;
mod names;
pub mod npy;
mod numbers;
mod per_role;
mod placement;
mod remarks;
mod roles;
mod table;
mod walls;

pub use contents::Roles;
pub use contents::{ArrayChoice, FileContents, PreviewRow};
pub use ends::notices_for_new_ends;
pub use error::ImportError;
pub use hints::{Hint, Hints, LastPoint, Layout};
pub use per_role::Role;
pub use placement::Imported;

use std::path::Path;

use self::contents::FIRST_ROWS;
use self::numbers::starts_like_a_number;
use super::text::{self, Signature, shortened};
use super::{InFile, OnProgress};
use crate::platform::files;

/// Imports initial data from a file. Errors and notices begin with the file's name.
pub fn read(
    path: &Path,
    hints: &Hints,
    on_progress: OnProgress,
) -> Result<Imported, InFile<ImportError>> {
    let contents = open(path, hints.skip_lines, on_progress)?;
    let mut imported = contents
        .import(hints)
        .map_err(|error| InFile(path.into(), error))?;
    imported.name_after(path);
    for notice in &mut imported.notices {
        notice.text = format!("{}: {}", imported.samples.name, notice.text);
    }
    Ok(imported)
}

/// Reads the columns or arrays of a file, without choosing among them.
pub fn open(
    path: &Path,
    skip_lines: Option<usize>,
    on_progress: OnProgress,
) -> Result<FileContents, InFile<ImportError>> {
    let is_readable = |head: &[u8]| match Signature::detect(head) {
        Some(Signature::Npy | Signature::Zip | Signature::Mat) => Ok(()),
        _ => text::decode_loosely(head).map(drop),
    };
    files::read(path, is_readable)
        .map_err(ImportError::from)
        .and_then(|bytes| parse(&bytes, skip_lines, on_progress))
        .map_err(|error| InFile(path.into(), error))
}

/// Like [`open`], but for the bytes of a file.
pub fn parse(
    bytes: &[u8],
    skip_lines: Option<usize>,
    on_progress: OnProgress,
) -> Result<FileContents, ImportError> {
    FileContents::from_several(match Signature::detect(bytes) {
        Some(Signature::Npy) => npy::arrays(bytes)?,
        Some(Signature::Zip) => npy::archive(bytes)?,
        Some(Signature::Mat) => mat::arrays(bytes)?,
        _ => {
            return Ok(read_text(
                &text::decode_loosely(bytes)?,
                skip_lines,
                on_progress,
            ));
        }
    })
}

/// Reads named blocks or a table. A text that cannot be read still gets its first rows, from which the user can see
/// what to skip.
fn read_text(text: &str, skip_lines: Option<usize>, on_progress: OnProgress) -> FileContents {
    let read = match blocks::arrays(text, skip_lines.unwrap_or(0)) {
        Some(arrays) => arrays.and_then(FileContents::from_several),
        None => table::read(text, skip_lines, on_progress),
    };
    let contents = read.unwrap_or_else(|error| FileContents {
        fault: Some(error.into()),
        ..FileContents::default()
    });
    FileContents {
        first_rows: first_rows(text),
        is_text: true,
        ..contents
    }
}

/// Returns the first lines that are not blank, with their numbers. Of a long preamble, only the start and the end are
/// included.
fn first_rows(text: &str) -> Vec<PreviewRow> {
    let lines = (1..)
        .zip(text::lines(text))
        .filter(|(_, line)| !line.trim().is_empty());
    let start = lines
        .clone()
        .take(500)
        .position(|(_, line)| starts_like_a_number(line));
    let rest = lines.clone().skip(start.unwrap_or(0).max(3) - 1);
    let shown = lines.take(2).chain(rest).take(FIRST_ROWS);
    shown
        .map(|(number, line)| PreviewRow {
            number,
            text: shortened(line, 200),
        })
        .collect()
}
