//! What the user has said about a file, by flags, in a scene or in the preview.

use crate::settings::{ValueError, number};

/// An option that applies only to an imported file. It converts to the name of its flag.
#[derive(Clone, Copy, strum::IntoStaticStr, strum::VariantArray)]
#[strum(serialize_all = "kebab-case")]
pub enum Hint {
    Columns,
    LastPoint,
    SkipLines,
}

impl Hint {
    /// Returns the hint's key in a scene.
    pub const fn key(self) -> &'static str {
        match self {
            Self::Columns => "columns",
            Self::LastPoint => "last_point",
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

/// The user's instructions for reading a file, which overrule every guess.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Hints {
    /// The dimension of columns that have no coordinates. The default is 1.
    pub dim: Option<usize>,
    /// The N that the user gives. A file with exactly this N keeps its last point, even if that repeats the first.
    pub n: Option<usize>,
    /// The period that the user gives, in place of the one that the coordinates imply.
    pub length: Option<String>,
    /// Which arrays are x, u and v, such as `x=1,u=phi`.
    pub columns: Option<String>,
    pub last_point: Option<LastPoint>,
    /// The number of lines to skip at the top of a text. If it is given, no row of numbers is taken for labels.
    pub skip_lines: Option<usize>,
}

impl Hints {
    /// Makes hints from the texts of the settings `dim` and `n`. An invalid text is ignored, since the setting itself
    /// refuses it.
    pub fn for_the_grid(dim: Option<&str>, n: Option<&str>) -> Self {
        let hint =
            |text: Option<&str>, most| Some(number::whole(text?, "", 1..=most).ok()? as usize);
        Self {
            dim: hint(dim, 3),
            n: hint(n, u64::MAX),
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
