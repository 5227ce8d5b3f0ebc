//! Finds out whether data that are given by a formula or a named wave suit the boundary.

use std::f64::consts::SQRT_2;
use std::fmt;

use strum::VariantArray;

use super::profile::Profile;
use crate::numerics::{AXES, digits};
use crate::problem::{InitialData, NAMES, Problem};
use crate::{Boundary, Grid};

/// The shares of its largest size by which a value, and a slope, may miss the condition at an end.
const TOLERANCES: [f64; 2] = [1e-5, 1e-3];

/// A way in which u₀ or v₀ breaks the condition at the ends of an axis.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct EndMismatch {
    /// The field: u₀ (0) or v₀ (1).
    pub which: usize,
    pub grid: Grid,
    pub axis: usize,
    /// Whether the slope is at fault, and not the value.
    pub is_of_the_slope: bool,
    /// The size of the jump across periodic ends, or of what should vanish at a wall.
    pub size: f64,
    /// A boundary that suits both fields, if there is one.
    pub suitable: Option<Boundary>,
}

impl Problem {
    fn mismatches_under(&self, boundary: Boundary) -> impl Iterator<Item = EndMismatch> {
        (0..2).filter_map(move |which| mismatch(&Profile::new(self, which)?, which, boundary))
    }

    /// Returns how the data break the boundary's condition: at most one mismatch for u₀, and one for v₀.
    pub(crate) fn end_mismatches(&self) -> Vec<EndMismatch> {
        let own = self.grid().boundary();
        let under = |boundary| self.mismatches_under(boundary);
        let has_a_corner_by_design = matches!(self.data, InitialData::Named(wave, _) if wave.settings.boundary == own
            && Self::named(wave.id).is_some_and(|usual| usual.mismatches_under(own).next().is_some()));
        if has_a_corner_by_design {
            return Vec::new();
        }
        // The tail of a pulse outside the domain misses the condition too, but the warning about the pulse names the cause.
        let found = under(own).filter(|found| !self.domain_misses(found.which));
        let suitable = || {
            Boundary::VARIANTS
                .iter()
                .copied()
                .find(|&other| under(other).next().is_none())
        };
        found
            .map(|found| EndMismatch {
                suitable: suitable(),
                ..found
            })
            .collect()
    }
}

fn mismatch(profile: &Profile, which: usize, boundary: Boundary) -> Option<EndMismatch> {
    let length = profile.grid.length();
    // A wave could vanish at every one of some evenly spaced places.
    let uneven = (1..64).map(|j| (f64::from(j) * SQRT_2).fract() - 0.5);
    let places: Vec<f64> = [-0.5, 0.5, 0.0]
        .into_iter()
        .chain(uneven)
        .map(|share| share * length)
        .collect();
    (0..profile.grid.dim()).find_map(|axis| {
        // The largest misses of the value and of the slope, and the largest sizes of each.
        let (mut misses, mut sizes) = ([0.0_f64; 2], [0.0_f64; 2]);
        for share in [0.0, 0.137, -0.291, 0.443] {
            let mut through = [0.0; 3];
            through[..profile.grid.dim()].fill(share * length);
            for (order, values) in profile
                .values_and_slopes(axis, through, &places)
                .iter()
                .enumerate()
            {
                let miss = match (boundary, order) {
                    (Boundary::Periodic, _) => (values[1] - values[0]).abs(),
                    (Boundary::Fixed, 0) | (Boundary::Free, 1) => {
                        values[0].abs().max(values[1].abs())
                    }
                    _ => 0.0,
                };
                misses[order] = misses[order].max(miss);
                let finite = values.iter().filter(|value| value.is_finite());
                sizes[order] = finite.fold(sizes[order], |size, value| size.max(value.abs()));
            }
        }
        let order = (0..2).find(|&order| misses[order] > TOLERANCES[order] * sizes[order])?;
        Some(EndMismatch {
            which,
            grid: profile.grid,
            axis,
            is_of_the_slope: order == 1,
            size: misses[order],
            suitable: None,
        })
    })
}

impl fmt::Display for EndMismatch {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (name, axis) = (NAMES[self.which], AXES[self.axis]);
        let part = if self.is_of_the_slope {
            "its slope"
        } else {
            "it"
        };
        let [size, end] = [(self.size, 3), (self.grid.length() / 2.0, 4)]
            .map(|(value, count)| digits::exact(digits::to_digits(value, count)));
        match self.grid.boundary() {
            Boundary::Periodic => write!(
                out,
                "{name} is not periodic in {axis}: {part} jumps by {size} at {axis} = ±{end}"
            ),
            walls => write!(
                out,
                "{name} does not suit {}: {part} misses 0 by {size} at an end of {axis}",
                walls.phrase()
            ),
        }?;
        write!(out, ", which makes the data rough")?;
        self.suitable
            .iter()
            .try_for_each(|boundary| write!(out, "; {} would suit them", boundary.phrase()))
    }
}
