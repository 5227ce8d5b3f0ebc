//! All that a file holds, before anything is chosen from it.

use itertools::Itertools;

use super::array::{Array, MOST_ARRAYS};
use super::error::ImportError::{self, Unreadable};
use super::names;
use crate::formats::text::{quoted, shortened};
use crate::numerics::digits;
use crate::settings::Notice;

/// How many rows a preview shows.
pub(super) const FIRST_ROWS: usize = 6;

#[derive(Debug, Default)]
pub struct Contents {
    /// Flags count them from 1.
    pub arrays: Vec<Array>,
    /// For a preview: the first lines of a text, or else a line on each of the first arrays. Each has its number.
    pub first_rows: Vec<(usize, String)>,
    pub is_text: bool,
    /// The word for one of the arrays, such as `column`.
    pub(super) noun: &'static str,
    /// Whether their names say nothing, so that their order may say what they are.
    pub(super) goes_by_order: bool,
    /// Where the rows of a table stop following each other: each such row's index, and its line.
    pub(super) breaks: Vec<[u32; 2]>,
    pub(super) notices: Vec<Notice>,
    /// Why nothing can be chosen from a text, until other lines of it are skipped.
    pub(super) fault: Option<ImportError>,
}

impl Contents {
    /// Of one array, whose shape alone says what it holds.
    pub(super) fn of_one(array: Array) -> Self {
        let (noun, arrays) = array.parts().unwrap_or_else(|| ("array", vec![array]));
        Self {
            arrays,
            noun,
            goes_by_order: true,
            ..Self::default()
        }
    }

    /// Of arrays that may have names.
    pub(super) fn of_several(mut arrays: Vec<Array>) -> Result<Self, ImportError> {
        check_count(arrays.len())?;
        let first_rows = arrays
            .iter()
            .take(FIRST_ROWS)
            .enumerate()
            .map(|(index, array)| (index + 1, summary(index, array)))
            .collect();
        for array in &mut arrays {
            array.is_optional |= array.len() < 4;
        }
        let only = arrays
            .iter()
            .filter(|array| !array.is_optional)
            .exactly_one()
            .ok();
        let mut contents = match only.filter(|only| only.parts().is_some()) {
            Some(only) => {
                let mut contents = Self::of_one(only.clone());
                contents
                    .arrays
                    .extend(arrays.iter().filter(|array| array.is_optional).cloned());
                contents
            }
            None => Self::with_parts_on_offer(arrays),
        };
        contents.first_rows = first_rows;
        Ok(contents)
    }

    fn with_parts_on_offer(mut arrays: Vec<Array>) -> Self {
        let names = || arrays.iter().map(|array| &array.name);
        let goes_by_order = names().all(String::is_empty) || names::only_count(names());
        let offers = arrays.iter().flat_map(|whole| {
            let parts = whole.parts().map(|(_, parts)| parts).unwrap_or_default();
            parts.into_iter().zip(1..).map(|(mut part, number)| {
                (part.name, part.is_optional) = (format!("{}:{number}", whole.name), true);
                part
            })
        });
        let offers: Vec<Array> = offers.take(MOST_ARRAYS).collect();
        arrays.extend(offers);
        Self {
            arrays,
            noun: "array",
            goes_by_order,
            ..Self::default()
        }
    }

    /// Such as `column “phi”` or `row 2`.
    pub fn title(&self, index: usize) -> String {
        match &*self.arrays[index].name {
            "" => format!("{} {}", self.noun, index + 1),
            name => format!("{} {}", self.noun, quoted(name)),
        }
    }

    /// Such as `line 7`.
    pub(super) fn place(&self, index: usize) -> String {
        let before = self
            .breaks
            .partition_point(|&[row, _]| row as usize <= index);
        match before.checked_sub(1).map(|last| self.breaks[last]) {
            Some([row, line]) => format!("line {}", line as usize + index - row as usize),
            None => format!("value {}", index + 1),
        }
    }
}

pub(super) fn check_count(arrays: usize) -> Result<(), ImportError> {
    if arrays > MOST_ARRAYS {
        return Err(Unreadable(format!(
            "it holds more than {MOST_ARRAYS} arrays; save only x, u and v"
        )));
    }
    Ok(())
}

/// Such as `u, 16 values: -0.44  -0.29 …`.
fn summary(index: usize, array: &Array) -> String {
    let name = if array.name.is_empty() {
        format!("array {}", index + 1)
    } else {
        shortened(&array.name, 30)
    };
    if let Some(fault) = &array.fault {
        return format!("{name}: {fault}");
    }
    let first = array
        .values()
        .take(5)
        .map(|value| digits::exact(digits::to_digits(value, 4)))
        .join("   ");
    match array.len() {
        1 => format!("{name} = {first}"),
        count => format!(
            "{name}, {} values:   {first}{}",
            array.size(),
            if count > 5 { "   …" } else { "" }
        ),
    }
}
