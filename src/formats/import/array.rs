//! A column of a table, or an array of a file: anything that the user can choose as x, u or v.

use std::sync::Arc;

use itertools::Itertools;

use super::error::ImportError::{self, Unreadable};
use super::numbers::Marks;
use crate::Grid;
use crate::platform::files;

/// The most numbers in a file. The largest grid takes under a third of them, with its coordinates.
pub const MOST_NUMBERS: usize = 16 * Grid::MAX_POINTS;
/// The most arrays in a file, and the most rows or columns of one array that are offered singly.
pub const MOST_ARRAYS: usize = 1000;
pub const MOST_PARTS: usize = 64;

#[derive(Clone, Debug, Default)]
pub struct Array {
    /// As in the file. It may be empty.
    pub name: String,
    /// Without the axes of length 1.
    pub(super) shape: Vec<usize>,
    /// Whether it is used only if the user says so, as a column of row names is.
    pub(super) is_optional: bool,
    /// Why it cannot be used.
    pub fault: Option<String>,
    pub(super) marks: Marks,
    /// The columns of a table share their numbers. From `start` on, runs of `run` of them begin `gap` apart.
    numbers: Arc<Vec<f64>>,
    start: usize,
    run: usize,
    gap: usize,
}

pub fn check_total(numbers: usize) -> Result<(), ImportError> {
    if numbers > MOST_NUMBERS {
        return Err(Unreadable(
            "it holds more than 2^28 numbers, and a grid may have at most 2^24 points".into(),
        ));
    }
    Ok(())
}

/// An empty list with room for `count` numbers, if they fit in memory with a chosen copy and a v beside it.
pub fn room_for(count: usize) -> Result<Vec<f64>, ImportError> {
    check_total(count)?;
    files::check_room(3 * (size_of::<f64>() * count) as u64)?;
    Ok(Vec::with_capacity(count))
}

pub fn largest_size(values: &[f64]) -> f64 {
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
    /// The `values` have the last axis fastest, and fill the `shape`. If they are the real parts of complex ones, the
    /// largest `imaginary` part must be round-off, in single or double precision.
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
        let is_real = imaginary <= 1e3 * precision * largest_size(&values);
        if !is_real {
            let fault = format!(
                "its values are complex, with imaginary parts up to {imaginary:.1e}, and not real numbers; save their real part"
            );
            return Self::unusable(name, fault);
        }
        let fault = values
            .iter()
            .position(|value| !value.is_finite())
            .map(|place| {
                let (mut rest, mut indices) = (place, vec![0; shape.len()]);
                for (index, side) in indices.iter_mut().zip(shape).rev() {
                    (*index, rest) = (rest % side, rest / side);
                }
                format!(
                    "its value at {indices:?} is {}, which is not a finite number",
                    values[place]
                )
            });
        Self {
            name: name.into(),
            fault,
            ..Self::within(&Arc::new(values), 0, shape, [1, 1])
        }
    }

    pub(super) fn unusable(name: &str, fault: String) -> Self {
        Self {
            name: name.into(),
            shape: vec![0],
            is_optional: true,
            fault: Some(fault),
            ..Self::default()
        }
    }

    pub(super) fn within(
        numbers: &Arc<Vec<f64>>,
        start: usize,
        shape: &[usize],
        [run, gap]: [usize; 2],
    ) -> Self {
        Self {
            shape: shape.iter().copied().filter(|&side| side != 1).collect(),
            numbers: Arc::clone(numbers),
            start,
            run,
            gap,
            ..Self::default()
        }
    }

    pub(super) fn len(&self) -> usize {
        self.shape.iter().product()
    }

    fn place(&self, index: usize) -> usize {
        match self.run {
            1 => self.start + index * self.gap,
            run => self.start + index / run * self.gap + index % run,
        }
    }

    pub(super) fn at(&self, index: usize) -> f64 {
        self.numbers[self.place(index)]
    }

    pub(super) fn values(&self) -> impl Iterator<Item = f64> + Clone {
        (0..self.len()).map(|index| self.at(index))
    }

    /// Whether its values fill a line, a square or a cube.
    pub(super) fn is_a_grid(&self) -> bool {
        (1..=3).contains(&self.shape.len())
            && self
                .shape
                .iter()
                .all(|&side| side == self.shape[0] && side >= 4)
    }

    /// How many of its first values rise in even steps, as coordinates do.
    pub(super) fn even_rise(&self) -> usize {
        let mut steps = (1..self.len())
            .map(|index| self.at(index) - self.at(index - 1))
            .peekable();
        let first = steps.peek().copied().unwrap_or_default();
        1 + steps
            .take_while(|step| (step - first).abs() < 0.05 * first)
            .count()
    }

    /// Whether it is 0, 1, 2, … or 1, 2, 3, ….
    pub(super) fn counts_its_rows(&self) -> bool {
        [0, 1]
            .into_iter()
            .any(|first| self.values().eq((first..).map(f64::from).take(self.len())))
    }

    /// Its rows or its columns, whichever are fewer, with the word for one of them. A stack of squares has layers.
    pub(super) fn parts(&self) -> Option<(&'static str, Vec<Self>)> {
        let (&first, &last) = (self.shape.first()?, self.shape.last()?);
        let along_the_first = self.shape.len() > 1 && first < last;
        let (count, sides) = if along_the_first {
            (first, &self.shape[1..])
        } else {
            (last, &self.shape[..self.shape.len() - 1])
        };
        if self.is_a_grid() || count > MOST_PARTS || self.len() == 0 {
            return None;
        }
        let part = |index: usize| {
            let (start, gap) = if along_the_first {
                (self.place(index * self.len() / count), 1)
            } else {
                (
                    self.place(index),
                    self.place(count.min(self.len() - 1)) - self.start,
                )
            };
            Self {
                fault: self.fault.clone(),
                marks: self.marks.clone(),
                ..Self::within(&self.numbers, start, sides, [1, gap])
            }
        };
        let noun = match (sides.len(), along_the_first) {
            (1, true) => "row",
            (1, false) => "column",
            _ => "layer",
        };
        let parts: Vec<Self> = (0..count).map(part).collect();
        parts[0].is_a_grid().then_some((noun, parts))
    }

    /// A line of values, cut into `count` equal stretches, which get this `name` and a number.
    pub(super) fn stretches(&self, count: usize, name: &str) -> impl Iterator<Item = Self> {
        let length = self.len() / count;
        (0..count).map(move |index| Self {
            name: format!("{name}{}", index + 1),
            shape: vec![length],
            is_optional: true,
            start: self.place(index * length),
            ..self.clone()
        })
    }

    /// Such as `16 × 3`.
    pub(super) fn size(&self) -> String {
        if self.shape.is_empty() {
            "1".into()
        } else {
            self.shape.iter().join(" × ")
        }
    }
}
