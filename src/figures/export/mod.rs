//! Figures as files. A sheet is one page of figures with a caption; it is written as SVG, and PDF, PNG and GIF
//! are made from that.

pub mod caption;
mod convert;
pub mod error;
pub mod gif;
mod numbers;
pub mod print;
mod svg;

use std::path::Path;

use caption::Caption;
use strum::VariantArray;

use self::error::{ExportError, UnknownEnding, encoding};
use crate::figures::model::figure::{Figure, View};

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::IntoStaticStr, strum::VariantArray)]
#[strum(serialize_all = "lowercase")]
pub enum Format {
    Svg,
    Pdf,
    Png,
    Gif,
    Csv,
}

impl Format {
    pub fn extension(self) -> &'static str {
        self.into()
    }

    pub fn of(path: &Path) -> Result<Self, UnknownEnding> {
        let is_named = |format: &Self| {
            path.extension()
                .is_some_and(|ending| ending.eq_ignore_ascii_case(format.extension()))
        };
        Self::VARIANTS
            .iter()
            .copied()
            .find(is_named)
            .ok_or_else(|| UnknownEnding(path.into()))
    }
}

/// Figures in rows, above one caption.
pub struct Sheet {
    pub title: String,
    pub figures: Vec<(Figure, View)>,
    pub columns: usize,
    pub caption: Caption,
}

impl Sheet {
    pub fn render(&self, format: Format) -> Result<Vec<u8>, ExportError> {
        match format {
            Format::Svg => Ok(svg::write(self).into_bytes()),
            Format::Pdf => convert::pdf(self, &svg::write(self)),
            Format::Png => convert::png(self, &svg::write(self)),
            Format::Gif => Err(ExportError::NotAFilm),
            Format::Csv => numbers::csv(self).map_err(encoding),
        }
    }

    /// The caption and the command, for a file's metadata.
    fn description(&self) -> String {
        format!(
            "{} Command: kgscope {}",
            self.caption.text, self.caption.arguments
        )
    }
}

const CREATOR: &str = concat!("kgscope ", env!("CARGO_PKG_VERSION"));
