//! Puts a file's values on a periodic grid: in order, with a period, and with no point twice.

use std::f64::consts::PI;

use crate::Grid;
use crate::formats::import::columns::Columns;
use crate::formats::import::error::ImportError::{self, Placement};
use crate::formats::import::{Hints, Imported};
use crate::numerics::digits;
use crate::numerics::slice::AXES;
use crate::problem::samples::Samples;

/// Coordinates may be off by this share of the spacing, or else by their last printed digit.
const SPACING_TOLERANCE: f64 = 0.02;

pub(super) fn on_a_grid(mut columns: Columns, hints: Hints) -> Result<Imported, ImportError> {
    let dim = match columns.coordinates.len() {
        0 => columns.dim.or(hints.dim).unwrap_or(1),
        axes => axes,
    };
    columns.v.resize(columns.u.len(), 0.0);
    let values = [
        std::mem::take(&mut columns.u),
        std::mem::take(&mut columns.v),
    ];
    let mut samples = Samples::new(String::new(), dim, values)?;
    let given = (!columns.coordinates.is_empty())
        .then(|| Coordinates::of(&columns, &mut samples))
        .transpose()?;

    let mut notices = columns.notices;
    let n = samples.n;
    if n > 4 && hints.n != Some(n) && repeats_its_start(&samples, given.as_ref()) {
        let grid = shape_of(&samples);
        let is_kept = |point: usize| (0..dim).all(|axis| grid.index_along(axis, point) < n - 1);
        for values in &mut samples.values {
            let mut kept = (0..).map(is_kept);
            values.retain(|_| kept.next() == Some(true));
        }
        samples.n -= 1;
        notices.push(format!("its last point repeats the first, as from linspace, and is dropped, so N = {}; --n {n}, or x from −L/2 on, keeps it", n - 1));
    }
    let length = given.as_ref().map(|given| given.period(samples.n).0);
    if let Some(length) = length.filter(|_| given.is_some_and(|given| !given.is_centred(samples.n)))
    {
        notices.push(format!(
            "its coordinates are shifted to start at −L/2, with the period L = {}",
            digits::exact(length)
        ));
    }
    Ok(Imported {
        samples,
        length,
        notices,
    })
}

fn shape_of(samples: &Samples) -> Grid {
    Grid::new(samples.dim, samples.n, 1.0).expect("samples fill a grid")
}

fn repeats_its_start(samples: &Samples, given: Option<&Coordinates>) -> bool {
    let (grid, n) = (shape_of(samples), samples.n);
    // The largest difference between the first layer of points and another, on any axis.
    let difference = |values: &[f64], layer: usize| {
        let on_axis = |axis: usize| {
            let stride = n.pow((samples.dim - 1 - axis) as u32);
            let firsts = (0..grid.points() / n)
                .map(move |index| index / stride * stride * n + index % stride);
            firsts.map(move |point| (values[point + layer * stride] - values[point]).abs())
        };
        (0..samples.dim).flat_map(on_axis).fold(0.0, f64::max)
    };
    let size = samples
        .values
        .iter()
        .flatten()
        .fold(0.0, |size, value| value.abs().max(size));
    let [last, second] = [n - 1, 1].map(|layer| {
        difference(&samples.values[0], layer).max(difference(&samples.values[1], layer))
    });
    // Where the data are flat at the ends, equal values show nothing.
    let is_telling = second > 1e3 * last;
    last <= 1e-6 * size
        && given.map_or(is_telling, |given| {
            // People choose round periods.
            let [without, with] = [n - 1, n].map(|count| given.period(count).1);
            !given.is_centred(n) && (without < with || (without == with && is_telling))
        })
}

/// Evenly spaced coordinates.
struct Coordinates {
    starts: Vec<f64>,
    spacing: f64,
    /// How far the worst of them is from its place.
    scatter: f64,
}

impl Coordinates {
    /// Also sorts the `samples` by their coordinates.
    fn of(columns: &Columns, samples: &mut Samples) -> Result<Self, ImportError> {
        let (n, coordinates) = (samples.n, &columns.coordinates);
        let lowest = |values: &Vec<f64>| values.iter().copied().fold(f64::INFINITY, f64::min);
        let starts: Vec<f64> = coordinates.iter().map(lowest).collect();
        let spacing =
            (coordinates[0].iter().copied().fold(f64::MIN, f64::max) - starts[0]) / (n - 1) as f64;
        if !spacing.is_normal() {
            return Err(Placement("its x do not span a domain".into()));
        }
        let is_last_digit = |unit: &f64| {
            coordinates[0]
                .iter()
                .all(|x| (x / unit - (x / unit).round()).abs() < 1e-6)
        };
        let unit = (2..8)
            .map(|digits| 0.1_f64.powi(digits))
            .find(is_last_digit)
            .filter(|&unit| unit < spacing / 4.0);
        let tolerance = unit.unwrap_or(0.0).max(SPACING_TOLERANCE * spacing);

        let (mut rows, mut scatter) = (vec![usize::MAX; coordinates[0].len()], 0.0_f64);
        for row in 0..rows.len() {
            let mut point = 0;
            for (axis, (values, start)) in coordinates.iter().zip(&starts).enumerate() {
                let index = (((values[row] - start) / spacing).round() as usize).min(n - 1);
                let miss = (values[row] - start - index as f64 * spacing).abs();
                if miss > tolerance {
                    return Err(Placement(uneven(columns, axis, row, spacing)));
                }
                (point, scatter) = (point * n + index, scatter.max(miss));
            }
            let earlier = std::mem::replace(&mut rows[point], row);
            if earlier != usize::MAX {
                return Err(Placement(format!(
                    "{}: this point was already given, at {}",
                    columns.place(row),
                    columns.place(earlier)
                )));
            }
        }
        for values in &mut samples.values {
            *values = rows.iter().map(|&row| values[row]).collect();
        }
        Ok(Self {
            starts,
            spacing,
            scatter,
        })
    }

    /// Whether `n` points start at −L/2.
    fn is_centred(&self, n: usize) -> bool {
        self.starts
            .iter()
            .all(|start| (start / self.spacing + n as f64 / 2.0).abs() < 0.2)
    }

    /// The simplest period that `n` points allow, and how many digits it has, or its multiple of π.
    fn period(&self, n: usize) -> (f64, usize) {
        let length = n as f64 * self.spacing;
        let tolerance = 4.0 * self.scatter + 1e-14 * length;
        let simplest = |unit: f64| {
            let rounded =
                (1..=17).map(|digits| (unit * digits::to_digits(length / unit, digits), digits));
            rounded
                .into_iter()
                .find(|(short, _)| (short - length).abs() <= tolerance)
                .unwrap_or((length, 17))
        };
        let (plain, of_pi) = (simplest(1.0), simplest(PI));
        let (short, digits) = if of_pi.1 < plain.1.min(4) {
            of_pi
        } else {
            plain
        };
        // A grid that starts at −L/2 gives L to the last bit.
        let own = -2.0 * self.starts[0];
        (
            if (own - length).abs() < 1e-13 * length {
                own
            } else {
                short
            },
            digits,
        )
    }
}

/// In 1D the fault is put where the gap between two rows is unusual, since one missing row moves all.
fn uneven(columns: &Columns, axis: usize, row: usize, spacing: f64) -> String {
    let (values, name) = (&columns.coordinates[axis], AXES[axis]);
    let gaps: Vec<f64> = values.windows(2).map(|pair| pair[1] - pair[0]).collect();
    let mut sorted = gaps.clone();
    let usual = *sorted
        .select_nth_unstable_by(gaps.len() / 2, f64::total_cmp)
        .1;
    match gaps
        .iter()
        .position(|gap| (gap / usual - 1.0).abs() > SPACING_TOLERANCE)
    {
        Some(gap) if columns.coordinates.len() == 1 => format!(
            "{}: x moves by {:.6} from the row before, but elsewhere by {usual:.6}; the points must be evenly spaced",
            columns.place(gap + 1),
            gaps[gap]
        ),
        _ => format!(
            "{}: {name} = {} is off the grid; the points must be evenly spaced, {spacing:.6} apart on every axis",
            columns.place(row),
            values[row]
        ),
    }
}
