//! A column of a table, or an array of a file: anything that the user can choose as x, u or v.

use std::sync::Arc;

use itertools::Itertools;

use super::error::{ArrayFault, ImportError, UnreadableError};
use super::numbers::DecimalMarks;
use crate::Grid;
use crate::platform::files;

/// The maximum count of numbers in a file. The largest grid takes under a third of that, with its coordinates.
pub const MAX_NUMBERS: usize = 16 * Grid::MAX_POINTS;
/// The maximum number of arrays in a file.
pub const MAX_ARRAYS: usize = 1000;
/// The maximum number of rows or columns into which a lone array is split.
pub const MAX_PARTS: usize = 64;

/// The two ways to cut an array: along its first index, or along its last.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display, strum::IntoStaticStr)]
#[strum(serialize_all = "lowercase")]
pub enum Cut {
    Row,
    Column,
}

/// One row or column of an array, such as one time of a history.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ArraySlice {
    pub cut: Cut,
    pub index: usize,
}

/// A column of a table or an array of a file, as a strided view of shared numbers.
#[derive(Clone, Debug, Default)]
pub struct Array {
    /// The name in the file, which may be empty.
    pub name: String,
    /// The length of each axis, without the axes of length 1.
    pub(super) shape: Vec<usize>,
    /// Whether the array is used only if the user chooses it, as a column of row names is.
    pub(super) is_optional: bool,
    /// Whether the other arrays are this one's rows or columns. It is then there only to be cut the other way.
    pub(super) is_the_whole: bool,
    /// The reason why the array cannot be used, if there is one.
    pub fault: Option<ArrayFault>,
    pub(super) marks: DecimalMarks,
    /// The storage, which the columns of a table share.
    numbers: Arc<Vec<f64>>,
    /// The index in `numbers` of the first value.
    start: usize,
    stride: Stride,
}

/// The spacing of an array's values in its storage: runs of `run` adjacent values begin `gap` apart.
#[derive(Clone, Copy, Debug, Default)]
pub struct Stride {
    pub run: usize,
    pub gap: usize,
}

impl Stride {
    /// Returns the stride of single values that lie `gap` apart.
    pub fn every(gap: usize) -> Self {
        Self { run: 1, gap }
    }
}

/// The number and the shape of the slices that a cut gives.
struct SliceLayout<'a> {
    count: usize,
    sides: &'a [usize],
}

/// The rows, columns or layers of an array.
pub struct Parts {
    /// The word for one of them. A stack of squares has layers.
    pub noun: &'static str,
    pub arrays: Vec<Array>,
}

/// Fails if a file with this many numbers is too large.
pub fn check_total(numbers: usize) -> Result<(), ImportError> {
    if numbers > MAX_NUMBERS {
        return Err(UnreadableError::TooManyNumbers.into());
    }
    Ok(())
}

/// Fails if an array of this `shape` is too large for any grid, so that it need not be unpacked.
pub fn check_shape(shape: &[usize]) -> Result<(), ImportError> {
    let sides: Vec<usize> = shape.iter().copied().filter(|&side| side != 1).collect();
    // The last point of each axis may repeat the first.
    let fits = |sides: &[usize]| {
        let points = sides.iter().map(|&side| side.saturating_sub(1) as f64);
        points.product::<f64>() <= Grid::MAX_POINTS as f64
    };
    let is_a_stack = !sides.iter().all_equal();
    if fits(&sides) || (is_a_stack && (fits(&sides[1..]) || fits(&sides[..sides.len() - 1]))) {
        return Ok(());
    }
    let shape = sides.iter().join(" × ");
    Err(UnreadableError::ArrayTooLarge { shape }.into())
}

/// Returns an empty vector with capacity for `count` numbers. Fails unless memory has room for three times as many,
/// which allows for a copy of the chosen u and for a v.
pub fn allocate(count: usize) -> Result<Vec<f64>, ImportError> {
    check_total(count)?;
    files::check_memory(3 * (size_of::<f64>() * count) as u64)?;
    Ok(Vec::with_capacity(count))
}

/// Whether the `shape` is a line, a square or a cube with at least 4 points a side.
fn is_a_grid(shape: &[usize]) -> bool {
    (1..=3).contains(&shape.len()) && shape.iter().all(|&side| side == shape[0] && side >= 4)
}

pub fn max_abs(values: &[f64]) -> f64 {
    values.iter().fold(0.0, |size, value| value.abs().max(size))
}

/// Reorders `values` that have the first axis fastest, as in Fortran and MATLAB, to have the last fastest.
pub fn from_fortran_order(shape: &[usize], values: Vec<f64>) -> Vec<f64> {
    let sides: Vec<usize> = shape.iter().copied().filter(|&side| side != 1).collect();
    if sides.len() < 2 {
        return values;
    }
    let stored_at = |mut place: usize| {
        sides.iter().rev().fold(0, |stored, side| {
            let index = place % side;
            place /= side;
            stored * side + index
        })
    };
    (0..values.len())
        .map(|place| values[stored_at(place)])
        .collect()
}

impl Array {
    /// Makes an array from `values` that fill the `shape`, last axis fastest. If they are the real parts of complex
    /// numbers, the largest `imaginary` part must be round-off, in single or double precision. Otherwise, or if a value
    /// is not finite, the array gets a fault.
    pub(super) fn new(
        name: &str,
        shape: &[usize],
        values: Vec<f64>,
        imaginary: f64,
        is_single: bool,
    ) -> Self {
        let precision = if is_single {
            f32::EPSILON.into()
        } else {
            f64::EPSILON
        };
        let is_real = imaginary <= 1e3 * precision * max_abs(&values);
        if !is_real {
            return Self::unusable(name, ArrayFault::Complex { imaginary });
        }
        let fault = values
            .iter()
            .position(|value| !value.is_finite())
            .map(|place| {
                let (mut rest, mut indices) = (place, vec![0; shape.len()]);
                for (index, side) in indices.iter_mut().zip(shape).rev() {
                    (*index, rest) = (rest % side, rest / side);
                }
                ArrayFault::NotFinite {
                    indices,
                    value: values[place],
                }
            });
        Self {
            name: name.into(),
            fault,
            ..Self::view(&Arc::new(values), 0, shape, Stride::every(1))
        }
    }

    /// Makes an empty placeholder for an array that cannot be used.
    pub(super) fn unusable(name: &str, fault: ArrayFault) -> Self {
        Self {
            name: name.into(),
            shape: vec![0],
            is_optional: true,
            fault: Some(fault),
            ..Self::default()
        }
    }

    /// Makes a nameless view of the `numbers` from the index `start` on.
    pub(super) fn view(
        numbers: &Arc<Vec<f64>>,
        start: usize,
        shape: &[usize],
        stride: Stride,
    ) -> Self {
        Self {
            shape: shape.iter().copied().filter(|&side| side != 1).collect(),
            numbers: Arc::clone(numbers),
            start,
            stride,
            ..Self::default()
        }
    }

    pub(super) fn len(&self) -> usize {
        self.shape.iter().product()
    }

    /// Returns the index in `numbers` of the value with this `index`.
    fn storage_index(&self, index: usize) -> usize {
        let Stride { run, gap } = self.stride;
        match run {
            1 => self.start + index * gap,
            _ => self.start + index / run * gap + index % run,
        }
    }

    pub(super) fn at(&self, index: usize) -> f64 {
        self.numbers[self.storage_index(index)]
    }

    pub(super) fn values(&self) -> impl Iterator<Item = f64> + Clone {
        (0..self.len()).map(|index| self.at(index))
    }

    /// Whether the values fill a line, a square or a cube.
    pub(super) fn is_a_grid(&self) -> bool {
        is_a_grid(&self.shape)
    }

    /// Counts the leading values that rise in even steps, as coordinates do.
    pub(super) fn evenly_rising_len(&self) -> usize {
        let mut steps = (1..self.len())
            .map(|index| self.at(index) - self.at(index - 1))
            .peekable();
        let first = steps.peek().copied().unwrap_or_default();
        1 + steps
            .take_while(|step| (step - first).abs() < 0.05 * first)
            .count()
    }

    /// Whether the values are 0, 1, 2, … or 1, 2, 3, ….
    pub(super) fn is_row_index(&self) -> bool {
        [0, 1]
            .into_iter()
            .any(|first| self.values().eq((first..).map(f64::from).take(self.len())))
    }

    /// Whether no value is below the one before it, or none is above it, as along an axis.
    pub(super) fn is_monotonic(&self) -> bool {
        self.values().is_sorted() || self.values().is_sorted_by(|a, b| a >= b)
    }

    fn layout(&self, cut: Cut) -> SliceLayout<'_> {
        let split = match cut {
            Cut::Row => self.shape.split_first(),
            Cut::Column => self.shape.split_last(),
        };
        let (&count, sides) = split.unwrap_or((&0, &[]));
        SliceLayout { count, sides }
    }

    pub fn slice_count(&self, cut: Cut) -> usize {
        self.layout(cut).count
    }

    /// Returns the cuts whose slices fill a grid, the one with fewer slices first.
    pub fn cuts(&self) -> Vec<Cut> {
        let fills_a_grid = |&cut: &Cut| is_a_grid(self.layout(cut).sides) && self.len() > 0;
        let cuts = [Cut::Row, Cut::Column].into_iter().filter(fills_a_grid);
        cuts.sorted_by_key(|&cut| self.slice_count(cut)).collect()
    }

    /// Returns the number of points on each axis of the slices of a `cut`.
    pub(super) fn side_after(&self, cut: Cut) -> Option<usize> {
        self.layout(cut).sides.first().copied()
    }

    pub(super) fn slice(&self, ArraySlice { cut, index }: ArraySlice) -> Self {
        let SliceLayout { count, sides } = self.layout(cut);
        let (start, gap) = match cut {
            Cut::Row => (self.storage_index(index * (self.len() / count)), 1),
            Cut::Column => (
                self.storage_index(index),
                self.storage_index(count) - self.start,
            ),
        };
        let mut slice = Self::view(&self.numbers, start, sides, Stride::every(gap));
        slice.marks = self.marks.clone();
        // A run that has blown up still has its earlier times.
        if self.fault.is_some() && !slice.values().all(f64::is_finite) {
            slice.fault.clone_from(&self.fault);
        }
        slice
    }

    /// Splits the array into its rows or its columns, whichever are fewer. Returns `None` if it is itself a grid, if no
    /// slices of it are, or if there would be too many.
    pub(super) fn parts(&self) -> Option<Parts> {
        let cut = *self.cuts().first()?;
        let SliceLayout { count, sides } = self.layout(cut);
        let noun = match cut {
            _ if self.is_a_grid() || count > MAX_PARTS => return None,
            _ if sides.len() > 1 => "layer",
            Cut::Row => "row",
            Cut::Column => "column",
        };
        let part = |index| self.slice(ArraySlice { cut, index });
        Some(Parts {
            noun,
            arrays: (0..count).map(part).collect(),
        })
    }

    /// Splits a one-dimensional array into `count` equal segments, which get this `name` and a number.
    pub(super) fn segments(&self, count: usize, name: &str) -> impl Iterator<Item = Self> {
        let length = self.len() / count;
        (0..count).map(move |index| Self {
            name: format!("{name}{}", index + 1),
            shape: vec![length],
            is_optional: true,
            start: self.storage_index(index * length),
            ..self.clone()
        })
    }

    /// Formats the shape, as in `16 × 3`.
    pub(super) fn shape_text(&self) -> String {
        if self.shape.is_empty() {
            "1".into()
        } else {
            self.shape.iter().join(" × ")
        }
    }
}
