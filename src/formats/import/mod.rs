//! Initial data from a table or an array, as people really save them.
//!
//! Whatever is decided about a file is told in a notice, and what cannot be decided is an error.

mod cells;
mod columns;
pub mod error;
mod npy;
mod placement;
mod table;

use std::path::Path;
use std::sync::Arc;

use self::error::ImportError;
use crate::formats::text::{self, InFile, NPY};
use crate::numerics::digits;
use crate::problem::samples::Samples;
use crate::settings::{Key, SettingError, Settings, number};

/// What the user has said of the grid.
#[derive(Clone, Copy, Debug, Default)]
pub struct Hints {
    /// Of plain columns, which are otherwise 1D.
    pub dim: Option<usize>,
    /// A file with exactly this N keeps its last point, even if that repeats the first.
    pub n: Option<usize>,
}

impl Hints {
    /// A text that is out of range is no hint. The setting that it belongs to refuses it.
    pub fn from_texts(dim: Option<&str>, n: Option<&str>) -> Self {
        let hint =
            |text: Option<&str>, most| Some(number::whole(text?, "", 1..=most).ok()? as usize);
        Self {
            dim: hint(dim, 3),
            n: hint(n, u64::MAX),
        }
    }
}

#[derive(Debug)]
pub struct Imported {
    pub samples: Samples,
    /// The period, if the file has coordinates.
    pub length: Option<f64>,
    pub notices: Vec<String>,
}

/// Errors and notices begin with the file's name.
pub fn read(path: &Path, hints: Hints) -> Result<Imported, InFile<ImportError>> {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let mut imported = text::bytes_of(path)
        .map_err(ImportError::from)
        .and_then(|bytes| parse(&bytes, hints))
        .map_err(|error| InFile(path.into(), error))?;
    imported.samples.name = name.to_string();
    imported.samples.path = path.to_str().map(String::from);
    imported
        .notices
        .iter_mut()
        .for_each(|notice| *notice = format!("{name}: {notice}"));
    Ok(imported)
}

pub fn parse(bytes: &[u8], hints: Hints) -> Result<Imported, ImportError> {
    let columns = if bytes.starts_with(NPY) {
        npy::read(bytes)?
    } else {
        table::read(&text::text_of(bytes)?)?
    };
    placement::on_a_grid(columns, hints)
}

impl Imported {
    /// Makes these the data of `settings`, with their grid. Returns the notices.
    pub fn give_to(self, settings: &mut Settings) -> Result<Vec<String>, SettingError> {
        if let Some(length) = self.length {
            settings.set(Key::Length, &digits::exact(length))?;
        }
        settings.adopt(Arc::new(self.samples));
        Ok(self.notices)
    }
}
