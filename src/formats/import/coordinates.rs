//! The grid and the period that a file's coordinates give.

use std::f64::consts::PI;

use super::FileContents;
use super::array::Array;
use super::error::{ImportError, PlacementError};
use crate::numerics::{AXES, digits};
use crate::problem::Samples;

/// The fraction of the spacing by which a coordinate may always be off. Coordinates with few digits may be off by their
/// last printed digit.
const SPACING_TOLERANCE: f64 = 0.02;

/// Evenly spaced coordinates.
pub struct Coordinates {
    /// The lowest coordinate on each axis.
    starts: Vec<f64>,
    spacing: f64,
    /// The largest distance of a coordinate from its grid point.
    scatter: f64,
}

/// The length of the domain that coordinates imply.
#[derive(Clone, Copy)]
pub struct Period {
    pub length: f64,
    /// The number of significant digits in the length, or in its ratio to π.
    pub digits: usize,
}

impl Coordinates {
    /// Fits an even grid to the coordinates, and sorts the `samples` into its order. Each of the `axes` has a value for
    /// every point of the grid, or one for every index along that axis.
    pub fn fit(
        contents: &FileContents,
        axes: &[&Array],
        samples: &mut Samples,
    ) -> Result<Self, ImportError> {
        let (n, points) = (samples.n, samples.values[0].len());
        let starts: Vec<f64> = axes
            .iter()
            .map(|axis| axis.values().fold(f64::INFINITY, f64::min))
            .collect();
        let end = axes[0].values().fold(f64::MIN, f64::max);
        let spacing = (end - starts[0]) / (n - 1) as f64;
        if !spacing.is_normal() {
            return Err(PlacementError::NoDomain.into());
        }
        let size = end.abs().max(starts[0].abs());
        let is_single = axes[0]
            .values()
            .all(|x| f64::from(x as f32).to_bits() == x.to_bits());
        let rounding = if is_single {
            f64::from(f32::EPSILON) * size
        } else {
            0.0
        };
        // A larger tolerance would hide a missing row.
        let tolerance = (last_digit(axes[0], size).max(rounding))
            .clamp(SPACING_TOLERANCE * spacing, 0.4 * spacing);

        let (mut rows, mut scatter) = (vec![u32::MAX; points], rounding / 2.0);
        for row in 0..points {
            let mut point = 0;
            for (axis, (values, start)) in axes.iter().zip(&starts).enumerate() {
                let place = if values.len() == points {
                    row
                } else {
                    row / n.pow((axes.len() - 1 - axis) as u32) % n
                };
                let from_the_start = values.at(place) - start;
                let index = ((from_the_start / spacing).round() as usize).min(n - 1);
                let miss = (from_the_start - index as f64 * spacing).abs();
                if miss > tolerance {
                    return Err(uneven_spacing_error(contents, axes, axis, place, spacing).into());
                }
                (point, scatter) = (point * n + index, scatter.max(miss));
            }
            let earlier = std::mem::replace(&mut rows[point], row as u32);
            if earlier != u32::MAX {
                return Err(PlacementError::RepeatedPoint {
                    place: contents.place(row),
                    earlier: contents.place(earlier as usize),
                }
                .into());
            }
        }
        if !rows.is_sorted() {
            for values in &mut samples.values {
                *values = rows.iter().map(|&row| values[row as usize]).collect();
            }
        }
        Ok(Self {
            starts,
            spacing,
            scatter,
        })
    }

    /// Whether the coordinates start this many `spacings` from 0. The midpoints of cells start at ½.
    pub fn starts_at(&self, spacings: f64) -> bool {
        (self.starts.iter()).all(|start| (start / self.spacing - spacings).abs() < 0.05)
    }

    /// Whether the coordinates start at minus half the length of `n` spacings.
    pub fn is_centred(&self, n: usize) -> bool {
        self.starts
            .iter()
            .all(|start| (start / self.spacing + n as f64 / 2.0).abs() < 0.2)
    }

    /// Returns the period with the fewest digits, as a plain number or a multiple of π, that fits a grid of `n` points.
    pub fn period(&self, n: usize) -> Period {
        let length = n as f64 * self.spacing;
        let tolerance = 4.0 * self.scatter + 1e-14 * length;
        let simplest = |unit: f64, tolerance: f64| {
            (1..=17)
                .map(|digits| Period {
                    length: unit * digits::to_digits(length / unit, digits),
                    digits,
                })
                .find(|short| (short.length - length).abs() <= tolerance)
                .unwrap_or(Period { length, digits: 17 })
        };
        // Rounded coordinates may be evenly spaced by chance, but nobody means 6.2831853072 rather than 2π.
        let of_pi = simplest(PI, tolerance.max(1e-9 * length));
        let plain = simplest(1.0, tolerance);
        let is_of_pi = of_pi.digits < plain.digits.min(4);
        let Period {
            length: short,
            digits,
        } = if is_of_pi { of_pi } else { plain };
        // A grid that starts at −L/2 gives L to the last bit, unless that start is a rounded multiple of π.
        let is_rounded = is_of_pi && (short - length).abs() > 1e-13 * length;
        let own = -2.0 * self.starts[0];
        let is_exact = (own - length).abs() < 1e-13 * length && !is_rounded;
        Period {
            length: if is_exact { own } else { short },
            digits,
        }
    }
}

/// Returns the unit of the last digit with which coordinates up to this `size` were printed, or 0 if they have many.
/// They may have had a fixed number of decimals, or of significant digits.
fn last_digit(axis: &Array, size: f64) -> f64 {
    let some: Vec<f64> = axis.values().step_by(axis.len() / 500 + 1).collect();
    let is_a_multiple = |x: f64, unit: f64| (x / unit - (x / unit).round()).abs() < 1e-6;
    let unit_of =
        |x: f64, digits: i32| 10_f64.powi(x.abs().max(1e-300).log10().floor() as i32 + 1 - digits);
    let fixed = (2..8)
        .map(|decimals| 0.1_f64.powi(decimals))
        .find(|&unit| some.iter().all(|&x| is_a_multiple(x, unit)));
    let significant =
        (3..9).find(|&digits| some.iter().all(|&x| is_a_multiple(x, unit_of(x, digits))));
    (significant.map_or(0.0, |digits| unit_of(size, digits))).max(fixed.unwrap_or(0.0))
}

/// Makes the error for a coordinate that is off the grid. In 1D it names the first unusual gap between two rows, since
/// one missing row shifts all the others.
fn uneven_spacing_error(
    contents: &FileContents,
    axes: &[&Array],
    which: usize,
    row: usize,
    spacing: f64,
) -> PlacementError {
    let values = axes[which];
    let gap = |row: usize| values.at(row) - values.at(row - 1);
    let mut some: Vec<f64> = (1..values.len())
        .step_by(values.len() / 1000 + 1)
        .map(gap)
        .collect();
    some.sort_by(f64::total_cmp);
    let usual = some[some.len() / 2];
    match (1..values.len()).find(|&row| (gap(row) / usual - 1.0).abs() > SPACING_TOLERANCE) {
        Some(row)
            if axes.len() == 1 && row > 1 && values.at(row).to_bits() == values.at(0).to_bits() =>
        {
            PlacementError::StartsAgain {
                place: contents.place(row),
            }
        }
        Some(row) if axes.len() == 1 => PlacementError::UnevenGap {
            place: contents.place(row),
            gap: gap(row),
            usual,
        },
        _ => PlacementError::OffGrid {
            place: contents.place(row),
            axis: AXES[which],
            value: values.at(row),
            spacing,
        },
    }
}
