//! u₀ and v₀ as formulas in x, y and z, where L is the length.

use crate::numerics::AXES;
#[cfg(feature = "cli")]
use crate::numerics::digits;
#[cfg(feature = "cli")]
use crate::numerics::formula::Name;
use crate::numerics::formula::{Formula, Parameters, Program};
use crate::{Grid, SetupError, State};

/// The letters that are not parameters in a formula for the data.
pub const VARIABLES: &str = "xyzL";
pub const NAMES: [&str; 2] = ["u₀", "v₀"];
pub(super) const LETTERS: [char; 3] = ['x', 'y', 'z'];

/// Evaluates the `formulas` for u₀ and v₀ on the `grid`.
pub fn state(
    formulas: &[Formula; 2],
    grid: Grid,
    parameters: &Parameters,
) -> Result<State, SetupError> {
    let [u, v] =
        [0, 1].map(|which| values(NAMES[which], &formulas[which], grid, parameters.clone()));
    State::from_values(grid, &u?, &v?)
}

/// Returns the first axis that a formula uses and the grid lacks.
#[cfg(feature = "cli")]
pub fn missing_axis(formula: &Formula, dim: usize) -> Option<char> {
    formula
        .names()
        .filter_map(Name::letter)
        .find(|letter| LETTERS[dim..].contains(letter))
}

/// Evaluates a `formula` on the `grid`. Takes its limit at the points where it has no value, or has lost it to
/// round-off.
fn values(
    name: &str,
    formula: &Formula,
    grid: Grid,
    mut letters: Parameters,
) -> Result<Vec<f64>, SetupError> {
    letters.insert('L'.into(), grid.length());
    let mut values = values_without_limits(formula, grid, letters.clone());
    let divisors = (formula.divisor(&LETTERS, &letters))
        .map(|divisor| values_without_limits(&divisor, grid, letters.clone()));
    // A grid point may miss the zero of a divisor only by round-off, as 0.1 + 0.2 misses 0.3.
    let is_on_a_zero = |divisors: &Vec<f64>, point: usize| {
        (0..grid.dim() as u32)
            .map(|power| grid.n().pow(power))
            .any(|stride| {
                let beside =
                    [point.wrapping_sub(stride), point + stride].map(|other| divisors.get(other));
                beside
                    .into_iter()
                    .flatten()
                    .all(|other| divisors[point].abs() < 1e-9 * other.abs())
            })
    };
    for (point, value) in values.iter_mut().enumerate() {
        if value.is_finite()
            && !divisors
                .as_ref()
                .is_some_and(|divisors| is_on_a_zero(divisors, point))
        {
            continue;
        }
        let place =
            (0..grid.dim()).map(|axis| (axis, grid.coordinate(grid.index_along(axis, point))));
        letters.extend(place.clone().map(|(axis, at)| (LETTERS[axis].into(), at)));
        *value = formula.limit_at(&LETTERS, &letters).unwrap_or(*value);
        if !value.is_finite() {
            let place: Vec<String> = place
                .map(|(axis, at)| format!("{} = {at:.4}", AXES[axis]))
                .collect();
            return Err(SetupError::Undefined {
                cause: format!("{name} has no finite value at {}", place.join(", ")),
            });
        }
    }
    Ok(values)
}

/// Evaluates a `formula` on the `grid` without taking limits, so some values may not be finite.
fn values_without_limits(formula: &Formula, grid: Grid, mut letters: Parameters) -> Vec<f64> {
    let (n, last) = (grid.n(), grid.dim() - 1);
    let mut values: Vec<f64> = (0..grid.points())
        .map(|point| grid.coordinate(point % n))
        .collect();
    for (index, line) in values.chunks_mut(n).enumerate() {
        letters.extend((0..last).map(|axis| {
            (
                LETTERS[axis].into(),
                grid.coordinate(grid.index_along(axis, index * n)),
            )
        }));
        // The error is not needed, since a point with no value is left non-finite.
        let _ = Program::without_limits(formula.function_of(LETTERS[last], &letters)).apply(line);
    }
    values
}

/// Describes the domain along an `axis`, such as `x runs from −3.142 to 3.142`.
#[cfg(feature = "cli")]
pub(super) fn range_of(axis: usize, grid: Grid) -> String {
    let end = digits::exact(digits::to_digits(grid.length() / 2.0, 4));
    format!("{} runs from −{end} to {end}", AXES[axis])
}
