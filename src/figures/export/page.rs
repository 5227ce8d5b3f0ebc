//! The size, font size and background of an exported picture.
//!
//! A sheet is laid out in abstract units, in which tick labels have the size [`TICK_SIZE`]. The font size in points
//! thus fixes the length of a unit on paper.

use std::fmt;
use std::str::FromStr;

use strum::VariantArray;

use crate::figures::model::TICK_SIZE;
use crate::figures::model::layout::Medium;
use crate::numerics::digits;
use crate::settings::{ValueError, number};

pub const PIXELS_PER_POINT: f64 = 300.0 / 72.0;
/// The smallest font size that journals accept, in points.
const MIN_LEGIBLE_SIZE: f64 = 7.0;

/// The default width of a slide, and the ratio of its height to its width.
const SLIDE_WIDTH: Length = Length::new(1920.0, LengthUnit::Px);
const SLIDE_SHAPE: f64 = 9.0 / 16.0;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Page {
    /// The width of the page. If it or the height is `None`, the plots determine that length.
    pub width: Option<Length>,
    pub height: Option<Length>,
    /// The font size of the legend and the tick labels, in points.
    pub font_size: Option<f64>,
    /// Whether the titles, the remarks and the caption are only in the metadata.
    pub is_bare: bool,
    pub is_dark: bool,
    /// Whether the picture looks like a slide of the lecture, rather than a figure in a paper.
    pub is_a_slide: bool,
}

impl Page {
    /// Whether the user chose a width, a height, a font size or a slide.
    pub fn is_sized(&self) -> bool {
        self.size() != [None; 2] || self.font_size.is_some()
    }

    /// Returns the width and the height, where they are fixed.
    pub fn size(&self) -> [Option<Length>; 2] {
        let scaled = |length: Length, by: f64| Some(Length::new(by * length.value, length.unit));
        match (self.width, self.height) {
            (None, None) if self.is_a_slide => {
                [Some(SLIDE_WIDTH), scaled(SLIDE_WIDTH, SLIDE_SHAPE)]
            }
            (Some(width), None) if self.is_a_slide => [self.width, scaled(width, SLIDE_SHAPE)],
            (None, Some(height)) if self.is_a_slide => {
                [scaled(height, 1.0 / SLIDE_SHAPE), self.height]
            }
            (width, height) => [width, height],
        }
    }

    pub fn medium(&self) -> Medium {
        if self.is_a_slide {
            Medium::Screen
        } else {
            Medium::Page
        }
    }

    /// Returns the default font size, in points.
    pub fn default_font_size(&self, is_a_film: bool, has_several_plots: bool) -> f64 {
        if let (true, [Some(width), Some(height)]) = (self.is_a_slide, self.size()) {
            // A slide is enlarged to fill a screen, so its type goes with its size.
            let width = width.points().min(height.points() / SLIDE_SHAPE);
            return TICK_SIZE * width / if has_several_plots { 960.0 } else { 768.0 };
        }
        match (is_a_film, has_several_plots) {
            // A single plot then comes out about 13 cm wide.
            (false, _) => 8.4,
            // These are 21 and 17.5 pixels, since a film is seen on a screen.
            (true, false) => 5.04,
            (true, true) => 4.2,
        }
    }

    /// Returns the minimum size of any text, in layout units. If the chosen font size is at least [`MIN_LEGIBLE_SIZE`],
    /// no text falls below that.
    pub fn min_font_size(&self) -> f64 {
        let chosen = self.font_size.filter(|&size| size >= MIN_LEGIBLE_SIZE);
        chosen.map_or(12.0, |size| {
            (TICK_SIZE * MIN_LEGIBLE_SIZE / size).ceil().max(12.0)
        })
    }
}

/// A length on the page, in the unit in which the user gave it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Length {
    pub value: f64,
    pub unit: LengthUnit,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::IntoStaticStr, strum::VariantArray)]
#[strum(serialize_all = "lowercase")]
pub enum LengthUnit {
    Cm,
    Mm,
    In,
    Pt,
    Px,
}

impl Length {
    pub const fn new(value: f64, unit: LengthUnit) -> Self {
        Self { value, unit }
    }

    /// Converts the length to points, of which an inch has 72.
    pub fn points(self) -> f64 {
        self.value
            * match self.unit {
                LengthUnit::Cm => 72.0 / 2.54,
                LengthUnit::Mm => 7.2 / 2.54,
                LengthUnit::In => 72.0,
                LengthUnit::Pt => 1.0,
                LengthUnit::Px => 1.0 / PIXELS_PER_POINT,
            }
    }
}

impl FromStr for Length {
    type Err = ValueError;

    fn from_str(text: &str) -> Result<Self, ValueError> {
        let lower = text.trim().to_lowercase();
        let read = |&unit: &LengthUnit| {
            let value = number::parse(lower.strip_suffix(<&str>::from(unit))?.trim()).ok()?;
            Some(Self::new(value, unit))
        };
        let length = (LengthUnit::VARIANTS.iter().find_map(read))
            .ok_or_else(|| ValueError::NoLength(text.into()))?;
        let [least, most] =
            [1.9999, 100.0001].map(|value| Self::new(value, LengthUnit::Cm).points());
        (least..=most)
            .contains(&length.points())
            .then_some(length)
            .ok_or_else(|| ValueError::LengthOutOfRange(length.to_string()))
    }
}

impl fmt::Display for Length {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let unit: &str = self.unit.into();
        write!(out, "{}{unit}", digits::exact(self.value))
    }
}
