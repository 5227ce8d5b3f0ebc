//! All that a file holds, before anything is chosen from it.

use std::sync::Arc;

use itertools::Itertools;

use super::array::{Array, ArraySlice, MAX_ARRAYS};
use super::error::{ImportError, UnreadableError};
use super::names;
use super::per_role::PerRole;
use crate::formats::text::{quoted, shortened};
use crate::numerics::digits;
use crate::settings::Notice;

/// The number of rows that a preview shows.
pub(super) const FIRST_ROWS: usize = 6;

/// One of a file's arrays by its index, or a slice of that array.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ArrayChoice {
    pub array: usize,
    pub slice: Option<ArraySlice>,
}

impl From<usize> for ArrayChoice {
    fn from(array: usize) -> Self {
        Self { array, slice: None }
    }
}

/// The array that is chosen for each of x, y, z, u and v, if any is.
pub type Roles = PerRole<Option<ArrayChoice>>;

/// Whether the array with this `index`, or a slice of it, has one of the `roles`.
pub(super) fn has_a_role(roles: &Roles, index: usize) -> bool {
    roles.values().any(|chosen| chosen.array == index)
}

/// The roles that a title or a comment above a table seems to give its columns.
#[derive(Clone, Copy, Debug)]
pub(super) struct ListedRoles {
    pub line: usize,
    pub roles: Roles,
}

/// A row of a table at which a run of consecutive lines begins.
#[derive(Clone, Copy, Debug)]
pub(super) struct RowBreak {
    /// The index of the row.
    pub row: u32,
    /// The number of its line in the file.
    pub line: u32,
}

/// One line of a file's preview.
#[derive(Debug)]
#[cfg_attr(not(feature = "gui"), expect(dead_code))]
pub struct PreviewRow {
    /// The number of the line or the array, counted from 1.
    pub number: usize,
    pub text: String,
}

/// The columns or arrays of a file, before any are chosen as x, u and v.
#[derive(Debug, Default)]
pub struct FileContents {
    /// The columns or arrays, which flags number from 1.
    pub arrays: Vec<Array>,
    /// The numbered lines of a preview: the first lines of a text, or else a summary of each of the first arrays.
    pub first_rows: Vec<PreviewRow>,
    #[cfg_attr(not(feature = "gui"), expect(dead_code))]
    pub is_text: bool,
    /// The word for one of the arrays, such as `column`.
    pub(super) noun: &'static str,
    /// Whether the arrays' names say nothing, so that their order may decide their roles.
    pub(super) goes_by_order: bool,
    /// The first row of a table, and each row that does not directly follow the one before it in the file.
    pub(super) breaks: Vec<RowBreak>,
    pub(super) listed: Option<ListedRoles>,
    pub(super) notices: Vec<Notice>,
    /// The reason why nothing can be chosen from a text until other lines of it are skipped.
    pub(super) fault: Option<Arc<ImportError>>,
}

impl FileContents {
    /// Makes the contents of a file with one array, whose shape alone says what it holds.
    pub(super) fn from_one(array: Array) -> Self {
        let mut contents = Self {
            noun: "array",
            goes_by_order: true,
            ..Self::default()
        };
        match array.parts() {
            Some(parts) => {
                contents.noun = parts.noun;
                contents.arrays = parts.arrays;
                contents.add_the_whole(array);
            }
            None => contents.arrays.push(array),
        }
        contents
    }

    /// Adds the array of which the others are the rows or the columns, if it can be cut the other way too.
    pub(super) fn add_the_whole(&mut self, mut whole: Array) {
        if whole.name.is_empty() {
            whole.name = "all".into();
        }
        (whole.is_optional, whole.is_the_whole) = (true, true);
        if whole.cuts().len() > 1 || whole.name != "all" {
            self.arrays.push(whole);
        }
    }

    /// Returns the chosen array or slice.
    pub(super) fn array(&self, choice: ArrayChoice) -> Array {
        let array = &self.arrays[choice.array];
        choice
            .slice
            .map_or_else(|| array.clone(), |slice| array.slice(slice))
    }

    /// Makes the contents of a file whose arrays may have names. If only one is usable, it may be split as by
    /// [`Self::from_one`].
    pub(super) fn from_several(mut arrays: Vec<Array>) -> Result<Self, ImportError> {
        check_count(arrays.len())?;
        let first_rows = arrays
            .iter()
            .take(FIRST_ROWS)
            .enumerate()
            .map(|(index, array)| PreviewRow {
                number: index + 1,
                text: summary(index, array),
            })
            .collect();
        for array in &mut arrays {
            array.is_optional |= array.len() < 4;
        }
        let only = arrays
            .iter()
            .filter(|array| !array.is_optional)
            .exactly_one()
            .ok();
        let mut contents = if let Some(only) = only.filter(|only| only.parts().is_some()) {
            let mut contents = Self::from_one(only.clone());
            // The whole comes last, and leaves the numbers of the others as they are.
            let whole = contents.arrays.pop_if(|array| array.is_the_whole);
            let others = arrays.iter().filter(|array| array.is_optional).cloned();
            contents.arrays.extend(others.chain(whole));
            contents
        } else {
            let names = || arrays.iter().map(|array| &array.name);
            Self {
                goes_by_order: names().all(String::is_empty) || names::are_numbered(names()),
                noun: "array",
                arrays,
                ..Self::default()
            }
        };
        contents.first_rows = first_rows;
        Ok(contents)
    }

    /// Names an array for a message, as in `column “phi”`, `row 2` or `row 3 of array “u”`.
    pub fn title(&self, choice: impl Into<ArrayChoice>) -> String {
        let ArrayChoice {
            array: index,
            slice,
        } = choice.into();
        let array = &self.arrays[index];
        let whole = match &*array.name {
            "" => format!("{} {}", self.noun, index + 1),
            _ if array.is_the_whole => "the whole".into(),
            name => format!("{} {}", self.noun, quoted(name)),
        };
        match slice {
            Some(ArraySlice { cut, index }) => format!("{cut} {} of {whole}", index + 1),
            None => whole,
        }
    }

    /// Returns all that can be chosen: each array, and the first slice of each of its cuts.
    #[cfg(feature = "gui")]
    pub fn choices(&self) -> impl Iterator<Item = ArrayChoice> {
        self.arrays.iter().enumerate().flat_map(|(index, array)| {
            let slices = array
                .cuts()
                .into_iter()
                .map(|cut| Some(ArraySlice { cut, index: 0 }));
            let plain = (!array.is_the_whole).then_some(None);
            (plain.into_iter().chain(slices)).map(move |slice| ArrayChoice {
                array: index,
                slice,
            })
        })
    }

    /// Says for a message where the value with this `index` is in the file, as in `line 7` or `value 7`.
    pub(super) fn place(&self, index: usize) -> String {
        let before = self.breaks.partition_point(|gap| gap.row as usize <= index);
        match before.checked_sub(1).map(|last| self.breaks[last]) {
            Some(RowBreak { row, line }) => {
                format!("line {}", line as usize + index - row as usize)
            }
            None => format!("value {}", index + 1),
        }
    }
}

/// Fails if a file with this many arrays has too many.
pub(super) fn check_count(arrays: usize) -> Result<(), ImportError> {
    if arrays > MAX_ARRAYS {
        return Err(UnreadableError::TooManyArrays { max: MAX_ARRAYS }.into());
    }
    Ok(())
}

/// Describes an array for the preview, as in `u, 16 values: -0.44  -0.29 …`.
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
            array.shape_text(),
            if count > 5 { "   …" } else { "" }
        ),
    }
}
