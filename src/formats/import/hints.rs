//! What the user has said about a file, by flags, in a scene or in the preview.

use crate::Boundary;
use crate::settings::{Key, ValueError, number};

/// An option that applies only to an imported file. It converts to the name of its flag.
#[derive(Clone, Copy, strum::IntoStaticStr, strum::VariantArray)]
#[strum(serialize_all = "kebab-case")]
pub enum Hint {
    Columns,
    LastPoint,
    Layout,
    SkipLines,
}

impl Hint {
    /// Returns the hint's key in a scene.
    pub const fn key(self) -> &'static str {
        match self {
            Self::Columns => "columns",
            Self::LastPoint => "last_point",
            Self::Layout => "layout",
            Self::SkipLines => "skip_lines",
        }
    }
}

/// What to do with the last point of each axis.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, strum::Display, strum::EnumString)]
#[strum(serialize_all = "lowercase", ascii_case_insensitive)]
pub enum LastPoint {
    Keep,
    /// Drop the last point, because it repeats the first.
    Drop,
}

/// Where the points of a file lie between walls.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, strum::Display, strum::EnumString)]
#[strum(serialize_all = "lowercase", ascii_case_insensitive)]
pub enum Layout {
    /// The points are the middles of the cells, as on our own grid.
    Middles,
    /// The points are the edges of the cells, with both walls.
    Ends,
    /// The points are the edges of the cells, without the walls.
    Interior,
}

/// The user's instructions for reading a file, which overrule every guess.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Hints {
    /// The dimension of columns that have no coordinates. The default is 1.
    pub dim: Option<usize>,
    /// The N that the user gives. A file with exactly this N keeps its last point, even if that repeats the first.
    pub n: Option<usize>,
    /// The length that the user gives, in place of the one that the coordinates imply.
    pub length: Option<String>,
    /// Which arrays are x, u and v, such as `x=1,u=phi`.
    pub columns: Option<String>,
    pub boundary: Boundary,
    /// What to do with the last point of a periodic axis.
    pub last_point: Option<LastPoint>,
    /// Where the points lie between walls.
    pub layout: Option<Layout>,
    /// The number of lines to skip at the top of a text. If it is given, no row of numbers is taken for labels.
    pub skip_lines: Option<usize>,
}

impl Hints {
    /// Makes hints from the texts of the grid's settings that are `given` beside the file. An invalid text is ignored,
    /// since the setting itself refuses it. The `boundary` applies unless another is given.
    pub fn for_the_grid(given: impl Fn(Key) -> Option<String>, boundary: Boundary) -> Self {
        let hint = |key, most| Some(number::whole(&given(key)?, "", 1..=most).ok()? as usize);
        Self {
            dim: hint(Key::Dim, 3),
            n: hint(Key::N, u64::MAX),
            length: given(Key::Length),
            boundary: given(Key::Boundary)
                .and_then(|text| text.trim().parse().ok())
                .unwrap_or(boundary),
            ..Self::default()
        }
    }

    /// Parses the `text` of a flag or a scene's key into that hint.
    pub fn set(&mut self, hint: Hint, text: &str) -> Result<(), ValueError> {
        match hint {
            Hint::Columns => self.columns = Some(text.into()),
            Hint::LastPoint => {
                let unknown = |_| ValueError::NotOneOf(text.into(), vec!["keep", "drop"]);
                self.last_point = Some(text.trim().parse().map_err(unknown)?);
            }
            Hint::Layout => {
                let unknown =
                    |_| ValueError::NotOneOf(text.into(), vec!["middles", "ends", "interior"]);
                self.layout = Some(text.trim().parse().map_err(unknown)?);
            }
            Hint::SkipLines => {
                self.skip_lines =
                    Some(number::whole(text, "the count", 0..=1_000_000_000)? as usize);
            }
        }
        Ok(())
    }

    /// Returns the name and the value of the flag for each [`Hint`] that is set.
    pub(super) fn flags(&self) -> Vec<(&'static str, String)> {
        let texts = [
            (Hint::Columns, self.columns.clone()),
            (
                Hint::LastPoint,
                self.last_point.map(|last_point| last_point.to_string()),
            ),
            (Hint::Layout, self.layout.map(|layout| layout.to_string())),
            (
                Hint::SkipLines,
                self.skip_lines.map(|count| count.to_string()),
            ),
        ];
        texts
            .into_iter()
            .filter_map(|(hint, text)| Some((hint.into(), text?)))
            .collect()
    }
}
