//! Interprets a data file according to the choices made in the import preview.

use std::path::PathBuf;
use std::sync::Arc;

use crate::figures::model::Figure;
use crate::figures::plots::data::samples;
use crate::formats::import::{FileContents, Hints, ImportError, Imported, Roles};
use crate::formats::{OnProgress, import};
use crate::settings::{Key, Notice, SettingError, Settings};
use crate::ui::error::WindowError;
use crate::{Grid, SetupError};

/// A file's path, and the user's choices of how to interpret it.
#[derive(Clone, PartialEq)]
pub struct Choices {
    pub path: PathBuf,
    pub hints: Hints,
    /// The length that the user typed, if any.
    pub typed_length: Option<String>,
    /// The length for a file with no coordinates.
    pub default_length: f64,
}

/// Why the preview has no data to show. The messages give no advice about flags.
#[derive(Debug, thiserror::Error)]
pub enum PreviewError {
    #[error("{}", .0.cause())]
    Import(ImportError),
    /// The typed length is not a valid L.
    #[error("{}", .0.cause)]
    Period(SettingError),
    #[error(transparent)]
    Grid(SetupError),
    /// The background task that reads the file failed.
    #[error(transparent)]
    Task(WindowError),
}

/// The result of interpreting a file with one set of [`Choices`]. It is computed off the GUI thread.
pub struct FileReading {
    pub choices: Choices,
    pub contents: Arc<FileContents>,
    pub roles: Roles,
    /// The data, with their length, and their plot; or why there are none.
    pub result: Result<(Imported, Figure), PreviewError>,
}

impl FileReading {
    /// Reads a file for the `current` domain, with the default choices. If the file does not say which column is u, uses the likeliest choice and
    /// adds a warning.
    pub fn open(
        path: PathBuf,
        current: &Settings,
        on_progress: OnProgress,
    ) -> Result<Self, WindowError> {
        let contents = Arc::new(import::open(&path, None, on_progress)?);
        let choices = Choices {
            path,
            hints: Hints {
                boundary: current.boundary,
                ..Hints::default()
            },
            typed_length: None,
            default_length: current.length,
        };
        let usual = Self::new(choices.clone(), Arc::clone(&contents));
        if !matches!(
            usual.result,
            Err(PreviewError::Import(ImportError::Undecided { .. }))
        ) {
            return Ok(usual);
        }
        let hints = Hints {
            columns: contents.likely_columns(&choices.hints),
            ..choices.hints.clone()
        };
        let mut likely = Self::new(Choices { hints, ..choices }, contents);
        let (Err(cause), Ok((imported, _))) = (&usual.result, &mut likely.result) else {
            return Ok(usual);
        };
        let warning = format!("{cause}. The choices above are only a suggestion, so check them");
        imported.notices.insert(0, Notice::warning(warning));
        Ok(likely)
    }

    pub fn imported(&self) -> Option<&Imported> {
        self.result.as_ref().ok().map(|(imported, _)| imported)
    }

    pub fn notices(&self) -> impl Iterator<Item = &Notice> {
        self.imported().into_iter().flat_map(|data| &data.notices)
    }

    pub fn warnings(&self) -> impl Iterator<Item = &Notice> {
        self.notices().filter(|notice| notice.is_warning)
    }

    /// Interprets the `contents`, which have already been read, with these `choices`.
    pub fn new(choices: Choices, contents: Arc<FileContents>) -> Self {
        let roles = contents.roles(&choices.hints).unwrap_or_default();
        let hints = Hints {
            length: choices.typed_length.clone(),
            ..choices.hints.clone()
        };
        let placed = contents.import(&hints).map_err(PreviewError::Import);
        let result = placed.and_then(|mut imported| {
            let mut settings = Settings {
                length: imported.length.unwrap_or(choices.default_length),
                ..Settings::default()
            };
            if let Some(text) = &choices.typed_length {
                settings
                    .set(Key::Length, text)
                    .map_err(PreviewError::Period)?;
            }
            imported.length = Some(settings.length);
            let grid = Grid::new(imported.samples.dim, imported.samples.n, settings.length)
                .map(|grid| grid.with_boundary(imported.boundary));
            let figure = samples::figure(&imported.samples, grid.map_err(PreviewError::Grid)?);
            imported.name_after(&choices.path);
            Ok((imported, figure))
        });
        Self {
            choices,
            contents,
            roles,
            result,
        }
    }
}
