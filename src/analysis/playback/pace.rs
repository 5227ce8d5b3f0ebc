//! How fast a wave oscillates, and how often a picture must sample it to avoid aliasing.

use std::f64::consts::TAU;
use std::sync::Arc;

use crate::numerics::fourier::Fourier;
use crate::{Equation, State};

/// An energy drift beyond any that a resonance settles at.
pub const RUNAWAY: f64 = 1e12;

/// The samples that a picture takes of each swing.
const SAMPLES_PER_SWING: f64 = 8.0;
/// If the steps are fewer than this to a swing, pictures interpolate between them.
const MIN_STEPS_PER_SWING: f64 = 5.0;
const MAX_PARTS: f64 = 1e6;

/// Frequencies are gathered in bands, so that a wave packet counts as one motion and not as many faint ones.
const BANDS_PER_OCTAVE: f64 = 8.0;
const BANDS: usize = 256;
/// A band with less than this share of the largest one's amplitude cannot be seen.
const MIN_VISIBLE_SHARE: f64 = 0.03;
/// A band's frequency counts by its share of the amplitude to this power. That leaves the faintest visible
/// band two samples of each swing.
const SHARE_EXPONENT: f64 = 0.4;

/// The frequency of a run's visible motion, which is measured at ever longer intervals.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Pace {
    readings: Arc<Vec<FrequencyReading>>,
    next_step: u64,
    /// What the force adds to each mode's ω², as a mean over the latest readings.
    stiffness: f64,
    /// The first step with an energy error of more than 1.
    strayed_at: Option<u64>,
    has_run_away: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct FrequencyReading {
    step: u64,
    /// The highest angular frequency up to this step.
    highest: f64,
}

/// The modes whose frequencies lie in one narrow range.
#[derive(Clone, Copy, Default)]
struct Band {
    /// The sum of the modes' squared amplitudes.
    power: f64,
    /// The sum of each mode's squared amplitude times its frequency.
    moment: f64,
}

impl Pace {
    /// Records the `state` at `step` of a run with step size `h`. Call it once for each step, in order.
    pub fn offer(
        &mut self,
        equation: &Equation,
        h: f64,
        step: u64,
        state: &State,
        energy_error: f64,
    ) {
        let is_within = |bound: f64| energy_error.abs() <= bound;
        if !is_within(1.0) {
            self.strayed_at.get_or_insert(step);
            self.has_run_away |= !is_within(RUNAWAY);
        }
        if step == self.next_step && !self.has_run_away {
            self.next_step += (step / 8).max(32);
            let read = self.read(equation, h, state).unwrap_or(0.0);
            let highest = self
                .readings
                .last()
                .map_or(read, |last| last.highest.max(read));
            Arc::make_mut(&mut self.readings).push(FrequencyReading { step, highest });
        }
    }

    /// Returns the highest angular frequency up to `step`. The fast motion before a blow-up does not count, since it
    /// would leave a picture room for nothing else.
    pub fn frequency(&self, step: u64, stopped_at: Option<u64>) -> f64 {
        let has_failed = self.has_run_away || stopped_at.is_some();
        let last = match self.strayed_at.or(stopped_at) {
            Some(failure) if has_failed => step.min(failure / 2),
            _ => step,
        };
        let mut readings = self.readings.iter();
        (readings.rfind(|reading| reading.step <= last)).map_or(0.0, |reading| reading.highest)
    }

    /// Estimates the highest visible angular frequency in `state`. Each mode is treated as an oscillator, whose
    /// velocity and acceleration give its amplitude, so a kink at rest has none. Returns `None` where the force is
    /// undefined.
    fn read(&mut self, equation: &Equation, h: f64, state: &State) -> Option<f64> {
        let grid = equation.grid();
        let mut fourier = Fourier::new(grid);
        let mut u = fourier.transform_to_values(&state.q);
        // The steps resolve what the force does, or the run would not last.
        let stiffness = stiffness(equation, u.clone(), &fourier.transform_to_values(&state.p))?;
        let memory = (self.readings.len() + 1).min(8) as f64;
        self.stiffness += (stiffness.min(0.5 / (h * h)) - self.stiffness) / memory;
        equation.f().apply(&mut u).ok()?;
        let force = fourier.transform_to_modes(&u);

        let highest = equation.highest_frequency().powi(2) + self.stiffness;
        let (mut bands, mut variance) = ([Band::default(); BANDS], 0.0);
        for (slot, mode) in grid.modes().enumerate() {
            let (q, p) = (state.q[slot], state.p[slot]);
            let squared = mode.k_squared + equation.mass() + self.stiffness;
            if mode.index != [0; 3] {
                variance += mode.multiplicity * q.norm_sqr();
            }
            if squared > 0.0 {
                let acceleration = force[slot] - q * (mode.k_squared + equation.rho());
                let power = mode.multiplicity * (p.norm_sqr() + acceleration.norm_sqr() / squared)
                    / squared;
                let index = (BANDS_PER_OCTAVE / 2.0 * (highest / squared).log2()) as usize;
                let band = &mut bands[index.min(BANDS - 1)];
                band.power += power;
                band.moment += power * squared.sqrt();
            }
        }
        // A faint oscillation on top of a large static wave is invisible, even if it is the strongest motion.
        let largest = (bands.iter().map(|band| band.power)).fold(0.01 * variance, f64::max);
        let counted = |&Band { power, moment }: &Band| {
            let share = (power / largest).sqrt();
            (share >= MIN_VISIBLE_SHARE).then(|| moment / power * share.powf(SHARE_EXPONENT))
        };
        let frequency = bands.iter().filter_map(counted).fold(0.0, f64::max);
        frequency.is_finite().then_some(frequency)
    }
}

/// Returns the mean of |f′(u) + σ|, the slope of the force that the methods approximate, weighted by v².
fn stiffness(equation: &Equation, mut u: Vec<f64>, v: &[f64]) -> Option<f64> {
    equation.f().move_off_zero(&mut u);
    equation.f().apply_derivative(&mut u).ok()?;
    let (mut sum, mut weights) = (0.0, 0.0);
    for (slope, v) in u.iter().zip(v) {
        // In a wave that starts at rest, all points count alike.
        let weight = v * v + 1e-200;
        sum += weight * (slope + equation.shift()).abs();
        weights += weight;
    }
    Some(sum / weights)
}

/// The longest interval between the samples of a picture that still follows the wave.
///
/// Time is counted in ticks. A tick is a step, or a part of one if the steps themselves are too far apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sampling {
    /// The ticks in a step.
    pub parts: u64,
    /// The ticks from one sample to the next.
    pub stride: u64,
}

impl Sampling {
    /// Chooses the sampling for a wave of this angular `frequency`, in a run with step size `h`.
    pub fn new(frequency: f64, h: f64) -> Self {
        let steps = Self::interval(frequency) / h;
        let is_coarse = steps * SAMPLES_PER_SWING < MIN_STEPS_PER_SWING;
        Self {
            parts: if is_coarse {
                steps.recip().ceil().min(MAX_PARTS) as u64
            } else {
                1
            },
            stride: (steps as u64).max(1),
        }
    }

    /// Returns the time between samples that resolves an oscillation of this angular `frequency`.
    pub fn interval(frequency: f64) -> f64 {
        TAU / (SAMPLES_PER_SWING * frequency)
    }
}
