//! Figures as files.
//!
//! A sheet is one page of figures with a caption. It is written as SVG, and PDF, PNG and GIF are made from that.

pub mod caption;
mod compose;
pub mod convert;
mod error;
mod gif;
mod numbers;
mod options;
pub mod page;
mod sheet;
pub mod svg;
pub mod typeset;

pub use compose::{Composer, Results};
pub use convert::Pixels;
pub use error::ExportError;
pub use gif::{Gif, Palette};
pub use options::{ExportOptions, FilmOptions};
pub use page::{Length, LengthUnit, Page};
pub use sheet::{Sheet, SheetCell};

use std::path::Path;

use self::error::{UnknownEnding, encoding};

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::IntoStaticStr, strum::EnumString)]
#[strum(serialize_all = "lowercase", ascii_case_insensitive)]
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

    pub fn from_path(path: &Path) -> Result<Self, UnknownEnding> {
        path.extension()
            .and_then(|ending| ending.to_str()?.parse().ok())
            .ok_or_else(|| UnknownEnding(path.into()))
    }
}

/// A file's bytes, and the warnings to show to the user who exports it.
pub struct Rendered {
    pub bytes: Vec<u8>,
    pub flaws: Vec<ExportWarning>,
}

/// A warning about an export that was nevertheless written.
#[derive(Clone, Debug, PartialEq, Eq, strum::Display)]
pub enum ExportWarning {
    #[strum(
        to_string = "the figure is too small for its text; make it larger or bare, or its type smaller"
    )]
    Crowded,
    #[strum(
        to_string = "the figure is {0} cm tall, which is more than a page; make it wider or bare, or give it fewer panels"
    )]
    Tall(u32),
    #[strum(to_string = "no font of this system has the character “{0}”, which shows as a box")]
    NoFont(char),
    #[strum(
        to_string = "the data are too many for the file to hold its scene; save the scene to draw it again"
    )]
    NoScene,
    #[strum(to_string = "{0} is older, and is no frame of this film")]
    Stray(String),
    #[strum(
        to_string = "this is a time-lapse, whose frames are too few to follow the swings; give it a longer duration or an earlier end"
    )]
    TimeLapse,
}

impl Sheet {
    /// Encodes the sheet as a file in a still `format`. A GIF is refused, since it needs a film.
    pub fn render(&self, format: Format) -> Result<Rendered, ExportError> {
        if format == Format::Csv {
            let (bytes, flaws) = (numbers::csv(self).map_err(encoding)?, Vec::new());
            return Ok(Rendered { bytes, flaws });
        }
        let drawing = match format {
            Format::Svg | Format::Pdf => svg::draw_for_a_viewer(self),
            _ => svg::draw(self),
        };
        let bytes = match format {
            Format::Svg => drawing.file(self).into_bytes(),
            Format::Pdf => convert::pdf(self, &drawing)?,
            Format::Png => convert::png(self, &drawing)?,
            Format::Gif | Format::Csv => return Err(ExportError::NotAFilm),
        };
        let mut flaws = self.flaws(&drawing);
        // A viewer sets the text of an SVG in fonts of its own.
        flaws.retain(|flaw| format != Format::Svg || !matches!(flaw, ExportWarning::NoFont(_)));
        Ok(Rendered { bytes, flaws })
    }

    /// Returns the warnings about this sheet and its `drawing`.
    pub fn flaws(&self, drawing: &svg::SvgDrawing) -> Vec<ExportWarning> {
        let [width, height] = drawing
            .points()
            .map(|points| points / Length::new(1.0, LengthUnit::Cm).points());
        // A figure that is wider than a page is not meant for one.
        let is_tall =
            self.is_for_print() && self.page.height.is_none() && width < 21.0 && height > 25.0;
        let flaws = [
            is_tall.then_some(ExportWarning::Tall(height.round() as u32)),
            drawing.is_crowded.then_some(ExportWarning::Crowded),
            convert::missing_character(drawing).map(ExportWarning::NoFont),
            self.link.is_none().then_some(ExportWarning::NoScene),
        ];
        flaws.into_iter().flatten().collect()
    }
}
