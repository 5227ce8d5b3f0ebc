//! Reads the files that `--scheme` names.

use std::path::{Path, PathBuf};

use itertools::Itertools;

use crate::Method;
use crate::cli::failure::Failure;
use crate::formats::text;
use crate::numerics::integrators::TypedError;
use crate::settings::Pointer;

/// Returns a method for each file, whose stem is its id.
pub fn read(paths: &[PathBuf]) -> Result<Vec<Method>, Failure> {
    let schemes: Vec<Method> = paths.iter().map(|path| read_one(path)).try_collect()?;
    match schemes
        .iter()
        .duplicates_by(|scheme| scheme.id().to_ascii_lowercase())
        .next()
    {
        Some(twice) => Err(Failure::bad_input(format!(
            "--scheme: two files have the stem {}; rename one",
            twice.id()
        ))),
        None => Ok(schemes),
    }
}

fn read_one(path: &Path) -> Result<Method, Failure> {
    let refusal =
        |cause: String| Failure::bad_input(format!("--scheme: {}: {cause}", path.display()));
    let bytes = text::read_bytes(path).map_err(|error| refusal(error.to_string()))?;
    let decoded = text::decode(&bytes).map_err(|error| refusal(error.to_string()))?;
    let lines = text::lines(&decoded).join("\n");
    let id = path.file_stem().unwrap_or_default().to_string_lossy();
    Method::typed(&id, &lines).map_err(|error| match &error {
        TypedError::Text(fault) => {
            let line = lines.lines().nth(fault.place.line).unwrap_or_default();
            refusal(format!("{error}{}", Pointer::new(line, &fault.place.at)))
        }
        _ => refusal(error.to_string()),
    })
}
