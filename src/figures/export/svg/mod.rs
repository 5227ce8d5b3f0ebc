//! A painted sheet as an SVG document, with its size and metadata.

mod colour_map;
mod painter;

use std::collections::BTreeSet;

pub use painter::{draw, draw_for_a_viewer};

use super::page::PIXELS_PER_POINT;
use super::sheet::CREATOR;
use super::{Length, LengthUnit, Sheet};
use crate::figures::model::{Colour, Face, font};
use crate::numerics::digits;

/// The SVG elements of a painted sheet, from which every picture format is made.
pub struct SvgDrawing {
    elements: String,
    /// The width and height, in layout units.
    size: [f64; 2],
    points_per_unit: f64,
    /// The background colour.
    pub background: Colour,
    /// Whether some text overlaps or is clipped, or a panel is too small to read.
    pub is_crowded: bool,
    /// The characters in the drawing that the bundled fonts lack.
    pub missing_glyphs: BTreeSet<char>,
}

impl SvgDrawing {
    /// Returns the width and height in points.
    pub fn points(&self) -> [f64; 2] {
        self.size.map(|units| units * self.points_per_unit)
    }

    /// Returns the width and height in pixels at 300 dpi. Half a pixel is rounded down.
    pub fn pixels(&self) -> [u32; 2] {
        (self.points()).map(|points| (points * PIXELS_PER_POINT + 0.49) as u32)
    }

    /// Returns the SVG document sized in layout units and without metadata, as input for the PDF and PNG libraries.
    pub fn without_metadata(&self) -> String {
        self.document(self.size.map(|units| units.to_string()), "")
    }

    /// Returns the contents of an SVG file, with the `sheet`'s page size and metadata.
    pub fn file(&self, sheet: &Sheet) -> String {
        let page = &sheet.page;
        let unit =
            (page.size().into_iter().flatten().next()).map_or(LengthUnit::Pt, |length| length.unit);
        let length = |points: f64| {
            let value = digits::to_digits(points / Length::new(1.0, unit).points(), 6);
            Length::new(value, unit).to_string()
        };
        let size = if page.is_sized() {
            self.points().map(length)
        } else {
            self.size.map(|units| units.to_string())
        };
        let metadata = format!(
            "<title>{}</title>\n<desc>{}</desc>\n<metadata>{CREATOR} {}</metadata>",
            escaped(&sheet.title),
            escaped(&sheet.description()),
            sheet.link.as_deref().unwrap_or_default()
        );
        self.document(size, &metadata)
    }

    fn document(&self, [outer_width, outer_height]: [String; 2], metadata: &str) -> String {
        let [width, height] = self.size.map(|units| digits::to_digits(units, 8));
        format!(
            r#"<?xml version="1.0" encoding="UTF-8"?>
<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" width="{outer_width}" height="{outer_height}" viewBox="0 0 {width} {height}" font-family="{}, Helvetica, Arial, sans-serif" xml:space="preserve" stroke-linejoin="round">
{metadata}
<rect width="{width}" height="{height}" fill="{}"/>
{}
</svg>
"#,
            font::FONTS[Face::Regular as usize].family,
            hex(self.background),
            self.elements,
        )
    }
}

fn hex([red, green, blue]: Colour) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}

/// Escapes `text` for XML, so that a user's text, such as a file's name, cannot become markup.
fn escaped(text: &str) -> String {
    font::printable(text)
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
}
