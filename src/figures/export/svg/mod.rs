//! A painted sheet as an SVG document, with its size and metadata.

mod painter;

use std::collections::BTreeSet;

pub use painter::draw;

use super::page::PIXELS_PER_POINT;
use super::sheet::CREATOR;
use super::{Length, LengthUnit, Sheet};
use crate::figures::model::{Colour, font};
use crate::numerics::digits;

pub struct SvgDrawing {
    elements: String,
    /// In the units of the layout.
    size: [f64; 2],
    points_per_unit: f64,
    pub ground: Colour,
    /// Whether some text overlaps or is clipped, or a panel is too small to read.
    pub is_crowded: bool,
    /// Its characters that the bundled font lacks.
    pub foreign: BTreeSet<char>,
}

impl SvgDrawing {
    pub fn points(&self) -> [f64; 2] {
        self.size.map(|units| units * self.points_per_unit)
    }

    /// At 300 an inch. Half a pixel is dropped.
    pub fn pixels(&self) -> [u32; 2] {
        (self.points()).map(|points| (points * PIXELS_PER_POINT + 0.49) as u32)
    }

    /// With no metadata, for the libraries that make the other formats.
    pub fn in_units(&self) -> String {
        self.document(self.size.map(|units| units.to_string()), "")
    }

    pub fn file(&self, sheet: &Sheet) -> String {
        let page = &sheet.page;
        let unit = (page.width.or(page.height)).map_or(LengthUnit::Pt, |length| length.unit);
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
<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" width="{outer_width}" height="{outer_height}" viewBox="0 0 {width} {height}" font-family="{}, Verdana, sans-serif" stroke-linejoin="round">
{metadata}
<rect width="{width}" height="{height}" fill="{}"/>
{}
</svg>
"#,
            font::FAMILY,
            hex(self.ground),
            self.elements,
        )
    }
}

fn hex([red, green, blue]: Colour) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}

/// Users' text, such as a file's name, stays text.
fn escaped(text: &str) -> String {
    font::printable(text)
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
}
