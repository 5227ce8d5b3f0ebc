//! Finds out whether the grid holds data that are given by a formula or a named wave.
//!
//! The data are examined along a few lines, and on the whole grid only if they are constant along those.

mod ends;
mod outside;
mod profile;
mod resolution;

use std::fmt;

pub use ends::EndMismatch;
use profile::Profile;
use resolution::{HighestMode, Resolution};

use super::{NAMES, Problem, typed};
use crate::Grid;
use crate::numerics::{AXES, digits};

/// A way in which sampling on the grid fails to represent u₀ or v₀.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SamplingLoss {
    name: &'static str,
    grid: Grid,
    axis: usize,
    kind: LossKind,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum LossKind {
    /// A pulse has its peak at this coordinate, outside the domain.
    Outside(f64),
    TooCoarse(HighestMode),
    /// The formula depends on the position, but has this value at every grid point.
    Constant(f64),
}

impl Problem {
    /// Returns what the grid loses of the data: at most one loss for u₀, and one for v₀.
    pub(crate) fn sampling_losses(&self) -> Vec<SamplingLoss> {
        let loss_of = |which: usize| {
            let (axis, kind) = examine(&Profile::new(self, which)?)?;
            Some(SamplingLoss {
                name: NAMES[which],
                grid: self.grid(),
                axis,
                kind,
            })
        };
        (0..2).filter_map(loss_of).collect()
    }

    /// Returns whether the domain misses u₀ (`which` = 0) or v₀ (1): its pulse lies outside, or it is constant on the
    /// grid.
    fn domain_misses(&self, which: usize) -> bool {
        let loss = Profile::new(self, which).and_then(|profile| examine(&profile));
        matches!(
            loss,
            Some((_, LossKind::Outside(_) | LossKind::Constant(_)))
        )
    }
}

/// Returns the axis along which the grid loses the `profile`, and the kind of loss.
fn examine(profile: &Profile) -> Option<(usize, LossKind)> {
    let through = profile.highest_point();
    if let Some((axis, at)) = outside::find_peak(profile, through) {
        return Some((axis, LossKind::Outside(at)));
    }
    let resolutions: Vec<(usize, Resolution)> = (profile.axes())
        .map(|axis| (axis, resolution::measure(profile, axis, through)))
        .collect();
    if (resolutions.iter()).all(|(_, found)| *found == Resolution::Constant) {
        if !profile.ought_to_vary() {
            return None;
        }
        let (axis, _) = resolutions.first()?;
        return Some((*axis, LossKind::Constant(profile.constant_on_the_grid()?)));
    }
    let modes = resolutions
        .into_iter()
        .filter_map(|(axis, found)| match found {
            Resolution::Needs(mode) if mode.needed_n > profile.grid.n() => Some((axis, mode)),
            _ => None,
        });
    let (axis, mode) = modes.rev().max_by_key(|(_, mode)| mode.needed_n)?;
    Some((axis, LossKind::TooCoarse(mode)))
}

impl SamplingLoss {
    /// Returns the smallest N that resolves the data, if the grid is too coarse and a grid with that N is allowed.
    pub fn needed_n(&self) -> Option<usize> {
        let LossKind::TooCoarse(mode) = self.kind else {
            return None;
        };
        self.grid.with_n(mode.needed_n).ok().map(|grid| grid.n())
    }
}

impl fmt::Display for SamplingLoss {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (name, axis) = (self.name, AXES[self.axis]);
        let range = typed::range_of(self.axis, self.grid);
        let rounded = |value: f64| digits::exact(digits::to_digits(value, 4)).replace('-', "−");
        match self.kind {
            LossKind::Outside(at) => write!(
                out,
                "{name} has a peak at {axis} = {}, outside the domain: {range}",
                rounded(at)
            ),
            LossKind::Constant(value) => write!(
                out,
                "{name} is {} at every grid point: {range}, in steps of {}",
                rounded(value + 0.0),
                rounded(self.grid.length() / self.grid.n() as f64)
            ),
            LossKind::TooCoarse(HighestMode { number, needed_n }) => {
                write!(
                    out,
                    "N = {} cannot hold {name}, which reaches mode {number} in {axis} and needs N ≥ {needed_n}",
                    self.grid.n()
                )?;
                if self.needed_n().is_none() {
                    write!(out, ", more than a {}D grid may have", self.grid.dim())?;
                }
                Ok(())
            }
        }
    }
}
