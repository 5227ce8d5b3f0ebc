//! The file that a command draws into.

use std::path::Path;

use crate::cli::failure::Failure;
use crate::figures::export::error::ExportError;
use crate::figures::export::{Format, Sheet};
use crate::platform::output::Output;

/// Fails before any work is done if a figure cannot be saved at `path`.
pub fn open(path: &Path, can_be_filmed: bool) -> Result<(Format, Output), Failure> {
    match Format::of(path).map_err(Failure::of_flag("out"))? {
        Format::Gif if !can_be_filmed => Err(Failure::of_flag("out")(ExportError::NotAFilm)),
        format => Ok((format, Output::create(path)?)),
    }
}

pub fn save(sheet: &Sheet, format: Format, out: Output) -> Result<(), Failure> {
    Ok(out.deliver(&sheet.render(format)?)?)
}
