//! The file that a command draws into.

use std::path::Path;

use super::failure::Failure;
use crate::figures::export::{Format, NOT_A_FILM, Sheet};
use crate::platform::output::Output;

/// Fails before any work is done if a figure cannot be saved at `path`.
pub fn open(path: &Path, can_be_filmed: bool) -> Result<(Format, Output), Failure> {
    let format = Format::of(path).and_then(|format| {
        if format == Format::Gif && !can_be_filmed {
            Err(NOT_A_FILM.into())
        } else {
            Ok(format)
        }
    });
    let format = format.map_err(|cause| Failure::BadInput(format!("--out: {cause}")))?;
    Ok((format, Output::create(path)?))
}

pub fn save(sheet: &Sheet, format: Format, out: Output) -> Result<(), Failure> {
    Ok(out.deliver(&sheet.render(format).map_err(Failure::System)?)?)
}
