//! Finds the highest Fourier mode that a grid must hold, from the spectrum of the data on finer *probes*.
//!
//! The spectrum of a corner or a jump falls slowly and never ends, so no N resolves it, and such a tail is ignored. A
//! mode is needed only if the spectrum falls steeply or ends after it, or if much of the wave lies beyond it.

use std::f64::consts::TAU;

use super::profile::{Position, Profile, positions};
use crate::numerics::fourier::Fourier;
use crate::{Complex, Grid};

/// The numbers of points of the probe grids, which are tried in turn. They share no factor, so no period fits all of
/// them.
const PROBES: [usize; 3] = [3_usize.pow(7), 7_usize.pow(5), 11_usize.pow(5)];
/// The fraction of the period by which a probe is shifted for a second sampling. The phase by which a mode then turns
/// gives its true number, even if the probe is too coarse for it.
const SHIFT: f64 = 1.0 / (1 << 26) as f64;

/// The fraction of the variance that may not be lost even from rough data. It is a third of the wave's size.
const MAX_LOST_VARIANCE: f64 = 0.1;
/// The smallest fraction of the variance that counts as noticeable. It is 1 % of the wave's size.
const NOTICEABLE: f64 = 1e-4;
/// A tail falls steeply if an octave leaves less than this of it. That of a jump leaves ½, and that of a corner ⅛.
const STEEP: f64 = 1.0 / 64.0;
/// The spectrum ends at a mode if leaving that mode out shrinks the tail by this factor.
const END: f64 = 1e-8;
/// A squared amplitude this far below the square of the largest value is round-off.
const ROUND_OFF: f64 = 1e-24;

/// The resolution that the data need along one axis.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Resolution {
    Constant,
    Needs(HighestMode),
    /// The data have no finite value somewhere, which the run reports.
    Unknown,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct HighestMode {
    pub number: usize,
    /// The smallest N whose grid holds this mode.
    pub needed_n: usize,
}

/// Examines the `profile` along an `axis`, on the line `through` a point and on two others.
pub fn measure(profile: &Profile, axis: usize, through: Position) -> Resolution {
    let mut lines = vec![through];
    if profile.axes().count() > 1 {
        for shares in [[0.137, -0.291, 0.443], [-0.379, 0.071, -0.193]] {
            let mut point = shares.map(|share| share * profile.grid.length());
            point[profile.grid.dim()..].fill(0.0);
            lines.push(point);
        }
    }
    // In 2D and 3D no grid is as fine as the second probe.
    let probes = &PROBES[..if profile.grid.dim() == 1 { 3 } else { 2 }];
    let mut found = Resolution::Constant;
    for &size in probes {
        let Some(spectrum) = ProbeSpectrum::new(profile, axis, &lines, size) else {
            return Resolution::Unknown;
        };
        match spectrum.highest_mode(profile.grid) {
            Some(mode) if 4 * mode.number <= size => return Resolution::Needs(mode),
            Some(mode) => found = Resolution::Needs(mode),
            // A narrow pulse may lie between the probe's points.
            None if profile.ought_to_vary() => {}
            None => break,
        }
    }
    found
}

/// One mode of a probe, summed over the lines.
#[derive(Clone, Copy, Default)]
struct Bin {
    /// The squared amplitude, as a share of the largest value's square.
    power: f64,
    /// The part of the power that belongs to the sine.
    sine: f64,
    /// A number whose argument is the phase by which [`SHIFT`] turns the mode.
    turn: Complex,
}

struct ProbeSpectrum {
    bins: Vec<Bin>,
    /// For each mode, the total power of that mode and all higher ones.
    tails: Vec<f64>,
}

impl ProbeSpectrum {
    /// Samples the `profile` at `size` points on each of the `lines`, and sums their spectra. Returns `None` if some
    /// value is not finite.
    fn new(profile: &Profile, axis: usize, lines: &[Position], size: usize) -> Option<Self> {
        let length = TAU / profile.grid.wave_number_step();
        let mut places = positions(size, length);
        places.rotate_left(size / 2);
        // Neither probe has a point at 0 itself, where formulas like to jump or to divide by zero.
        let probe = |through: Position, shifts: f64| {
            let shifted = places.iter().map(|x| x + shifts * SHIFT * length);
            profile.along_a_period(axis, through, shifted.collect())
        };
        let mut pairs: Vec<[Vec<f64>; 2]> = (lines.iter())
            .map(|&through| [probe(through, 1.0), probe(through, 2.0)])
            .collect();
        let mut scale = f64::MIN_POSITIVE;
        for value in pairs.iter().flatten().flatten() {
            scale = value.is_finite().then(|| scale.max(value.abs()))?;
        }
        (pairs.iter_mut().flatten().flatten()).for_each(|value| *value /= scale);

        let mut fourier = Fourier::new(Grid::new(1, size, length).ok()?);
        let mut bins = vec![Bin::default(); size / 2 + 1];
        for pair in &pairs {
            let [modes, shifted] = pair
                .each_ref()
                .map(|values| fourier.transform_to_modes(values));
            for (bin, (mode, shifted)) in bins.iter_mut().zip(modes.iter().zip(shifted.iter())) {
                bin.power += mode.norm_sqr();
                bin.sine += mode.im * mode.im;
                bin.turn += shifted * mode.conj();
            }
        }
        let mut tails = vec![0.0; bins.len() + 1];
        for (j, bin) in bins.iter().enumerate().rev() {
            tails[j] = tails[j + 1] + bin.power;
        }
        Some(Self { bins, tails })
    }

    /// Returns whether a grid must hold mode `j`: much of the wave lies at or beyond it, or the spectrum falls steeply
    /// or ends there.
    fn is_needed(&self, j: usize) -> bool {
        let (tail, variance) = (self.tails[j], self.tails[1]);
        let last = self.bins.len() - 1;
        let octave_up = self.tails[(2 * j).min(j.midpoint(last))];
        tail > MAX_LOST_VARIANCE * variance
            || (tail > NOTICEABLE * variance && octave_up < STEEP * tail)
            || (tail > ROUND_OFF && j < last && self.tails[j + 1] < END * tail + ROUND_OFF * 1e-4)
    }

    /// Returns the highest mode that a grid like this one must hold, or `None` if the data are constant.
    fn highest_mode(&self, grid: Grid) -> Option<HighestMode> {
        let (variance, last) = (self.tails[1], self.bins.len() - 1);
        if variance < ROUND_OFF {
            return None;
        }
        let highest = (1..=last).rfind(|&j| self.is_needed(j))?;
        let true_number =
            |j: usize| (self.bins[j].turn.arg().abs() / (TAU * SHIFT)).round() as usize;
        let aliased = (1..=highest)
            .filter(|&j| j == highest || self.bins[j].power > NOTICEABLE * variance)
            .map(true_number)
            .filter(|&number| number > last)
            .max();
        // A grid of 2j points holds the cosine of mode j, while the sine vanishes on it.
        let Bin { power, sine, .. } = self.bins[highest];
        let is_a_cosine = aliased.is_none() && sine < NOTICEABLE * power;
        let number = aliased.unwrap_or(highest);
        Some(HighestMode {
            number,
            needed_n: if grid.has_walls() {
                number + usize::from(grid.has_constant_mode())
            } else {
                2 * number + usize::from(!is_a_cosine)
            },
        })
    }
}
