//! Finds the mode that grew in a run, by measuring every mode at every step.
//!
//! Modes also trade energy in the true solution, and one that starts nearly empty soon fills. So a mode
//! is blamed for the energy error only if its own energy rose and fell with that error.

use super::mode_reader::{self, ModeReader};
use crate::analysis::resonance::Equilibrium;
use crate::numerics::simd::dispatch::wide;
use crate::{Complex, Equation, State};

/// To be blamed, a mode's amplitude must have grown by this factor.
const MIN_GROWTH: f64 = 4.0;
/// To be blamed, a mode's energy must have at least this correlation with the energy error.
const MIN_CORRELATION: f64 = 0.7;
/// To be blamed, a mode's gain in energy, divided by the largest energy error, must lie in this range.
const SHARES_OF_THE_ERROR: std::ops::RangeInclusive<f64> = 0.02..=4.0;

/// Past this energy error the growing mode feeds all the others, so the mode to blame is chosen there for good.
const SATURATION_ERROR: f64 = 10.0;
/// A mode that saturates is followed for this many times as long as it took to saturate.
const PAST_SATURATION: u64 = 3;
/// A mode that saturates is followed for at least this many steps.
const MIN_STEPS_FOLLOWED: u64 = 20;

/// A mode with less than this share of all the modes' energy holds only round-off.
const EMPTY_SHARE: f64 = 1e-24;
/// A mode with less than this share of all the modes' energy holds too little to matter.
const NEGLIGIBLE_SHARE: f64 = 1e-12;

/// A mode that has grown.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct GrownMode {
    pub reader: ModeReader,
    /// The mode's largest amplitude up to [`Self::last_step`], divided by its first. `None` if it started empty.
    pub factor: Option<f64>,
    /// The step at which the energy error grew so large that the growing mode feeds all the others, if it has.
    pub saturated_at: Option<u64>,
}

impl GrownMode {
    /// Returns the last step at which the mode is measured and plotted, or `None` for the end of the run.
    pub fn last_step(self) -> Option<u64> {
        self.saturated_at
            .map(|step| (PAST_SATURATION * step).max(MIN_STEPS_FOLLOWED))
    }

    /// Whether the mode grew tenfold or more, or from nothing.
    pub fn is_large(self) -> bool {
        self.factor.is_none_or(|factor| factor >= 10.0)
    }
}

/// Tracks every mode's energy over a run, to find the mode that is to blame for the energy error.
pub struct GrowthDetector {
    equation: Equation,
    /// The slope f′ at the equilibrium, which the amplitudes allow for. It does not depend on the pilot run.
    lambda: f64,
    /// The constant about which the mean of u swings.
    rest: f64,
    modes: ModeStatistics,
    /// The sum of the modes' initial energies.
    total_energy: f64,
    /// The smallest initial energy of a mode that is not empty.
    min_energy: f64,
    error_sums: ErrorSums,
    largest_error: f64,
    /// The energy error at which the search for a mode to blame is next made.
    threshold: f64,
    /// The blamed mode and its slot, once that choice is final.
    settled: Option<(usize, GrownMode)>,
}

/// The sums over the steps from which the variance of the energy error follows.
struct ErrorSums {
    count: f64,
    sum: f64,
    squares: f64,
}

/// The energy statistics of each stored mode, one column for each. Energies are in units of the energy error's scale. A
/// mode's *gain* is its energy less its initial energy.
#[derive(Default)]
struct ModeStatistics {
    /// The weight of |q|² in the energy.
    q_weight: Vec<f64>,
    /// The weight of |p|² in the energy.
    p_weight: Vec<f64>,
    /// The initial energy.
    start: Vec<f64>,
    /// The largest gain.
    largest: Vec<f64>,
    /// The sum of the gains over the steps.
    sum: Vec<f64>,
    /// The sum of the squared gains.
    squares: Vec<f64>,
    /// The sum of the gain times the energy error.
    products: Vec<f64>,
}

impl GrowthDetector {
    pub fn new(equation: &Equation, initial: &State, energy_scale: f64) -> Self {
        let mean = initial.constant_part();
        let lambda = Equilibrium::near(equation, mean).map_or(0.0, |rest| rest.lambda);
        let rest = equation.state_of_rest(mean);
        let mut modes = ModeStatistics::default();
        for (mode, (q, p)) in equation
            .grid()
            .modes()
            .zip(initial.q.iter().zip(&initial.p))
        {
            let omega = mode_reader::frequency((mode.k_squared + equation.rho()).sqrt(), lambda);
            let p_weight = mode.multiplicity / 2.0 / energy_scale;
            let q_weight = p_weight * omega * omega;
            modes.q_weight.push(q_weight);
            modes.p_weight.push(p_weight);
            modes
                .start
                .push(q_weight * q.norm_sqr() + p_weight * p.norm_sqr());
        }
        for column in [
            &mut modes.largest,
            &mut modes.sum,
            &mut modes.squares,
            &mut modes.products,
        ] {
            column.resize(modes.start.len(), 0.0);
        }
        // The mean counts by its swing about the state of rest.
        modes.start[0] = modes.q_weight[0] * (initial.q[0].re - rest).powi(2)
            + modes.p_weight[0] * initial.p[0].norm_sqr();
        let total_energy: f64 = modes.start.iter().sum();
        let filled = modes
            .start
            .iter()
            .copied()
            .filter(|&start| start > EMPTY_SHARE * total_energy);
        Self {
            equation: equation.clone(),
            lambda,
            rest,
            total_energy,
            min_energy: filled.fold(total_energy, f64::min),
            modes,
            // Step 0 counts, with no gain and no error.
            error_sums: ErrorSums {
                count: 1.0,
                sum: 0.0,
                squares: 0.0,
            },
            largest_error: 0.0,
            threshold: SATURATION_ERROR,
            settled: None,
        }
    }

    /// Records the `state` at `step`, with its signed energy `error`. Call it once for each step, in order.
    pub fn offer(&mut self, step: u64, state: &State, error: f64) {
        // An energy that has no value correlates with nothing.
        let error = if error.is_finite() { error } else { 0.0 };
        let ModeStatistics {
            q_weight,
            p_weight,
            start,
            largest,
            sum,
            squares,
            products,
        } = &mut self.modes;
        wide!(accumulate_gains(
            state.coefficients(),
            [q_weight, p_weight, start],
            largest,
            sum,
            squares,
            products,
            error
        ));
        self.error_sums.count += 1.0;
        self.error_sums.sum += error;
        self.error_sums.squares += error * error;
        self.largest_error = self.largest_error.max(error.abs());
        if self.settled.is_none() && self.largest_error > self.threshold {
            self.settled = self.slot_to_blame().map(|slot| {
                let mut grown = self.grown(slot);
                grown.saturated_at = Some(step);
                (slot, grown)
            });
            self.threshold = SATURATION_ERROR * self.largest_error;
        }
        if let Some((slot, mut grown)) = self.settled
            && Some(step) <= grown.last_step()
        {
            grown.factor = self.factor(slot);
            self.settled = Some((slot, grown));
        }
    }

    /// Returns the mode that carries the energy error, if one does.
    pub fn blamed(&self) -> Option<GrownMode> {
        match self.settled {
            Some((_, grown)) => Some(grown),
            None => self.slot_to_blame().map(|slot| self.grown(slot)),
        }
    }

    /// Returns the mode that grew by the largest factor, whether or not it is to blame, and that factor. The mean is
    /// left out, and a mode that starts empty counts as if it had started like the smallest one that does not.
    pub fn most_grown(&self) -> (ModeReader, f64) {
        let min_energy = self.min_energy.max(NEGLIGIBLE_SHARE * self.total_energy);
        let gains = self
            .modes
            .largest
            .iter()
            .zip(&self.modes.start)
            .map(|(gain, start)| gain / start.max(min_energy));
        let first_of_the_largest =
            |best: (usize, f64), next: (usize, f64)| if next.1 > best.1 { next } else { best };
        let (slot, gain) = gains
            .enumerate()
            .skip(self.first_wave())
            .fold((self.first_wave(), 0.0), first_of_the_largest);
        (self.grown(slot).reader, (1.0 + gain).sqrt())
    }

    /// Returns a reader for the mode with this `number` on the last axis, and the lowest on the others, or for the
    /// nearest if the grid has no such mode.
    pub fn reader_for_mode(&self, number: u32) -> ModeReader {
        let (lowest, highest) = self.equation.grid().mode_numbers().into_inner();
        let slot = (number.clamp(lowest, highest) - lowest) as usize;
        ModeReader::at_slot(&self.equation, slot, self.lambda).about(self.rest)
    }

    /// Returns the first slot after that of the mean, if the grid has one.
    fn first_wave(&self) -> usize {
        self.equation.grid().has_constant_mode().into()
    }

    /// Returns the factor by which the amplitude at `slot` has grown, or `None` if it started empty.
    fn factor(&self, slot: usize) -> Option<f64> {
        let (start, gain) = (self.modes.start[slot], self.modes.largest[slot]);
        (start > EMPTY_SHARE * self.total_energy).then(|| (1.0 + gain / start).sqrt())
    }

    fn grown(&self, slot: usize) -> GrownMode {
        GrownMode {
            reader: ModeReader::at_slot(&self.equation, slot, self.lambda),
            factor: self.factor(slot),
            saturated_at: None,
        }
    }

    /// Among the modes whose energy correlates with the energy error, finds the one that gained most. Returns its slot
    /// if that gain is large enough to explain the error.
    fn slot_to_blame(&self) -> Option<usize> {
        let modes = &self.modes;
        let ErrorSums {
            count,
            sum: errors,
            squares: squared_errors,
        } = self.error_sums;
        let error_spread = (squared_errors - errors * errors / count).sqrt();
        let follows_the_error = |&slot: &usize| {
            let spread = (modes.squares[slot] - modes.sum[slot].powi(2) / count).sqrt();
            modes.products[slot] - modes.sum[slot] * errors / count
                > MIN_CORRELATION * spread * error_spread
        };
        // The mean of u is left out, since it moves off in many a true solution.
        let slot = (self.first_wave()..modes.start.len())
            .filter(follows_the_error)
            .max_by(|&a, &b| modes.largest[a].total_cmp(&modes.largest[b]))?;
        let is_to_blame = SHARES_OF_THE_ERROR.contains(&(modes.largest[slot] / self.largest_error))
            && self.factor(slot).is_none_or(|factor| factor >= MIN_GROWTH);
        is_to_blame.then_some(slot)
    }
}

/// Adds one step to each mode's statistics. The output slices are separate arguments so that the compiler knows that
/// they do not overlap, and vectorises the loop.
#[inline(always)]
fn accumulate_gains(
    [q, p]: [&[Complex]; 2],
    fixed: [&[f64]; 3],
    largest: &mut [f64],
    sum: &mut [f64],
    squares: &mut [f64],
    products: &mut [f64],
    error: f64,
) {
    let count = q.len();
    let (p, [q_weight, p_weight, start]) = (&p[..count], fixed.map(|column| &column[..count]));
    let (largest, sum) = (&mut largest[..count], &mut sum[..count]);
    let (squares, products) = (&mut squares[..count], &mut products[..count]);
    for i in 0..count {
        let gain = q_weight[i] * q[i].norm_sqr() + p_weight[i] * p[i].norm_sqr() - start[i];
        largest[i] = if gain > largest[i] { gain } else { largest[i] };
        sum[i] += gain;
        squares[i] += gain * gain;
        products[i] += gain * error;
    }
}
