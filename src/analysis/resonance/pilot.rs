//! The pilot: one short, accurate run that finds λ̄, the mean of f′(u) over space and time.
//!
//! A high mode feels f′ averaged over the wave, which can be far from its value at rest. The pilot
//! depends on the equation and the data alone, so λ̄ is the same for every method, step size and shift.
//!
//! The window's thread must not wait for a pilot. So a `Problem` may just record that it wants an automatic shift, and
//! each experiment begins by calling `with_shift_found`.

use super::{About, Doubt, Linearisation, MeanSlope};
use crate::analysis::{Watch, experiment, memory};
use crate::numerics::fourier::Fourier;
use crate::numerics::simd::aligned::Aligned;
use crate::problem::Shift;
use crate::{
    Complex, Equation, ExperimentError, Grid, Method, Problem, Progress, SetupError, Simulation,
    State, Stop,
};

/// The pilot's longest step.
const MAX_STEP: f64 = 0.02;
/// The maximum angle, in radians, by which the force may turn the wave in one step.
const MAX_TURN: f64 = 0.1;
/// The number of steps is `WORK` over the number of grid points, kept within this range.
const STEP_COUNTS: std::ops::RangeInclusive<u64> = 2500..=25_000;
const WORK: u64 = 1 << 25;
/// The number of steps between two samples of f′.
const STRIDE: u64 = 5;

/// A coarser grid holds the wave if it leaves out less than this share of the variance of u.
const MAX_LOST_VARIANCE: f64 = 1e-4;
/// If the finest grid allowed leaves out more than this, λ̄ is in doubt.
const DOUBTFUL_LOST_VARIANCE: f64 = 0.1;
/// The range of N for the pilot's grid in 1D, 2D and 3D. No grid is coarsened below it, and none stays finer.
const N_RANGES: [[usize; 2]; 3] = [[128, 1 << 16], [32, 256], [16, 48]];

/// The approximate length of the parts of the run whose means are compared.
const STEPS_IN_A_PART: u64 = 2500;
/// The mean has settled if that of each part of the run is within this share of the overall mean.
const SETTLED_TOLERANCE: f64 = 0.2;

/// Returns the linear force that predictions use. For `About::Wave`, it blocks until a pilot run has finished.
pub fn linearise(
    problem: &Problem,
    about: About,
    watch: Watch,
) -> Result<Linearisation, ExperimentError> {
    memory::check(memory::bytes_for_pilot(problem.grid()))?;
    let problem = &problem.clone().with_shift_found()?;
    let initial = problem.initial_state()?;
    if about == About::Rest {
        return Ok(Linearisation::at_rest(problem.equation(), &initial));
    }
    let mut pilot = Pilot::new(problem.equation(), &initial);
    loop {
        let share = pilot.run.steps() as f64 / pilot.last_step as f64;
        experiment::report(watch, Progress::at(share))?;
        if let Some(mean) = pilot.advance(1 << 22) {
            return Ok(Linearisation::Wave(mean));
        }
    }
}

impl Problem {
    /// Returns the problem with the [shift](Equation::with_shift) `σ = −λ̄`, or `−ρ` if that is larger. `λ̄` is the mean of
    /// `f′(u)` over a short, accurate run, which this call makes. If `f′` has no finite mean, `σ` is 0.
    ///
    /// # Errors
    /// If the data are not finite, or the memory does not suffice.
    pub fn with_auto_shift(self) -> Result<Self, SetupError> {
        Self {
            shift: Shift::AutoPending,
            ..self
        }
        .with_shift_found()
    }

    /// Runs the pilot and sets the automatic shift, if that is still pending. Each experiment begins with this call.
    pub(crate) fn with_shift_found(self) -> Result<Self, SetupError> {
        let Some(mut pilot) = self.pending_shift_pilot()? else {
            return Ok(self);
        };
        self.with_shift_from_slope(pilot.advance(u64::MAX).and_then(|mean| mean.lambda))
    }

    /// Returns the pilot run that a pending automatic shift needs, or `None` if no shift is pending.
    pub(crate) fn pending_shift_pilot(&self) -> Result<Option<Pilot>, SetupError> {
        if self.shift != Shift::AutoPending {
            return Ok(None);
        }
        memory::check(memory::bytes_for_pilot(self.grid()))?;
        Ok(Some(Pilot::new(&self.equation, &self.initial_state()?)))
    }

    /// Sets the automatic shift from the λ̄ that the pilot has found.
    pub(crate) fn with_shift_from_slope(self, lambda: Option<f64>) -> Result<Self, SetupError> {
        // A negation would make −0 of 0.
        let shift = 0.0 - lambda.unwrap_or(0.0).min(self.equation.rho());
        Ok(Self {
            equation: self.equation.with_shift(shift)?,
            shift: Shift::AutoFound,
            ..self
        })
    }
}

/// The pilot's work between two checks of the clock, in grid points times steps.
pub const WORK_PER_CLOCK_CHECK: u64 = 1 << 16;

/// A pilot run in progress. It works in slices, so it can be cancelled.
pub struct Pilot {
    /// The equation on the pilot's grid, without the shift.
    equation: Equation,
    run: Simulation,
    last_step: u64,
    /// A doubt that is known before the run starts.
    doubt: Option<Doubt>,
    fourier: Fourier,
    /// Scratch space for the FFT.
    scratch: Aligned<Complex>,
    /// One sample for every [`STRIDE`]-th step.
    samples: Vec<Sample>,
    stop: Option<Stop>,
}

/// What the pilot measures at one step.
struct Sample {
    /// The mean of f′(u) over the grid.
    slope: f64,
    /// The mean of u over the grid.
    mean_u: f64,
    /// The size of v, as the 1-norm of its Fourier coefficients.
    speed: f64,
}

impl Pilot {
    pub fn new(equation: &Equation, initial: &State) -> Self {
        let (grid, left_out) = pilot_grid(equation, initial);
        let initial = initial.resampled(grid);
        let equation = Equation::new(grid, equation.rho(), equation.f().clone())
            .expect("ρ is that of an equation");
        let doubt = (left_out > DOUBTFUL_LOST_VARIANCE)
            .then_some(Doubt::TooFine)
            .or(has_discontinuity(&equation, &initial).then_some(Doubt::Jump));
        let h = MAX_STEP.min(MAX_TURN * time_scale(&equation, &initial));
        Self {
            // TI00 has no tongues of its own, whatever the grid.
            run: Simulation::new(&equation, Method::TI00, h, initial)
                .expect("the step is positive and the state is on the grid")
                .on_threads(1),
            last_step: (WORK / grid.points() as u64)
                .clamp(*STEP_COUNTS.start(), *STEP_COUNTS.end()),
            doubt,
            fourier: Fourier::new(grid),
            scratch: Aligned::zeros(grid.mode_count()),
            samples: Vec::new(),
            stop: None,
            equation,
        }
    }

    /// Does about this much `work`, in grid points times steps. Returns the result, once there is one.
    pub fn advance(&mut self, work: u64) -> Option<MeanSlope> {
        let steps = (work / self.equation.grid().points() as u64).max(1);
        let until = self.run.steps().saturating_add(steps).min(self.last_step);
        while self.stop.is_none() && self.run.steps() < until {
            self.stop = self.sample().and_then(|()| self.run.advance(STRIDE)).err();
        }
        (self.stop.is_some() || self.run.steps() >= self.last_step).then(|| self.result())
    }

    /// Records a sample of the current state. Fails if the mean of f′ is not finite.
    fn sample(&mut self) -> Result<(), Stop> {
        let (f, q) = (self.equation.f(), &self.run.state().q);
        // Where f′ has no value, the mean shows it.
        let slope = (self.fourier).mean_of(q, &mut self.scratch, |u| _ = f.apply_derivative(u));
        if !slope.is_finite() {
            return Err(if slope.is_nan() && !f.is_listed() {
                Stop::LeftDomain
            } else {
                Stop::Diverged
            });
        }
        let speed = self.run.state().p.iter().map(Complex::l1_norm).sum();
        self.samples.push(Sample {
            slope,
            mean_u: self.run.state().constant_part(),
            speed,
        });
        Ok(())
    }

    fn result(&self) -> MeanSlope {
        // If the run stopped, drop its second half: the approach to a blow-up would outweigh all before it.
        let count = self
            .samples
            .len()
            .div_ceil(if self.stop.is_some() { 2 } else { 1 });
        let samples = &self.samples[..count];
        let mean = |samples: &[Sample], field: fn(&Sample) -> f64| {
            samples.iter().map(field).sum::<f64>() / samples.len() as f64
        };
        let parts = (self.last_step / STEPS_IN_A_PART).max(4) as usize;
        let range_of_part_means = |field: fn(&Sample) -> f64| {
            let means = samples
                .chunks(count.div_ceil(parts).max(1))
                .map(|part| mean(part, field));
            means.fold([f64::MAX, f64::MIN], |[low, high], mean| {
                [low.min(mean), high.max(mean)]
            })
        };
        let [low, high] = range_of_part_means(|sample| sample.slope);
        let lambda = mean(samples, |sample| sample.slope);
        let is_settled = (high - lambda).max(lambda - low) <= SETTLED_TOLERANCE * lambda.abs();
        let [lowest_u, highest_u] = range_of_part_means(|sample| sample.mean_u);
        let (early, late) = samples.split_at(count / 2);
        let top_speed = |samples: &[Sample]| {
            samples
                .iter()
                .map(|sample| sample.speed)
                .fold(0.0, f64::max)
        };
        let is_unbounded = count > 1000 && top_speed(late) > 1e6 * top_speed(early);
        MeanSlope {
            // Adding zero turns −0 into 0.
            lambda: lambda.is_finite().then_some(lambda + 0.0),
            centre: (count > 0 && highest_u - lowest_u < 1.0)
                .then(|| mean(samples, |sample| sample.mean_u)),
            time: self.run.time(),
            doubt: (self.doubt)
                .or(is_unbounded.then_some(Doubt::Unbounded))
                .or(self.stop.map(Doubt::Stopped))
                .or((!is_settled).then_some(Doubt::Unsettled([low, high]))),
        }
    }
}

/// Whether f jumps within the likely reach of u: from one point of a fine mesh to the next, it changes by far more than f′ allows.
fn has_discontinuity(equation: &Equation, initial: &State) -> bool {
    let (f, mean) = (equation.f(), initial.constant_part());
    let reach = initial
        .u()
        .iter()
        .zip(initial.v())
        .map(|(u, v)| (u - mean).abs() + v.abs())
        .fold(0.0, f64::max);
    let gap = reach / 499.5;
    let mesh = (0..1000).map(|i| mean - reach + gap * f64::from(i));
    let values: Vec<f64> = mesh.clone().map(|u| f.at(u)).collect();
    let size = values.iter().map(|value| value.abs()).fold(0.0, f64::max);
    let slope = mesh.map(|u| f.derivative_at(u).abs()).fold(0.0, f64::max);
    values
        .windows(2)
        .any(|pair| (pair[1] - pair[0]).abs() > 4.0 * gap * slope + 0.01 * size)
}

/// Returns a time τ ≤ 1 in which the force turns the wave by about a radian at most: τ²|f′| ≤ 1 from u to u + τv.
fn time_scale(equation: &Equation, initial: &State) -> f64 {
    let (u, v) = (initial.u(), initial.v());
    let is_short_enough = |tau: &f64| {
        let moved = u.iter().zip(&v).map(|(u, v)| u + tau * v);
        let mut slopes: Vec<f64> = moved.chain(u.iter().copied()).collect();
        // Where f′ has no value, it does not count.
        let _ = equation.f().apply_derivative(&mut slopes);
        !slopes.iter().any(|slope| tau * tau * slope.abs() > 1.0)
    };
    let mut halvings = (0..80).map(|count| 0.5_f64.powi(count));
    halvings.find(is_short_enough).unwrap_or(1.0)
}

/// Returns the data's own grid or a coarser one that still resolves the wave, and the share of the variance that it
/// leaves out.
fn pilot_grid(equation: &Equation, initial: &State) -> (Grid, f64) {
    let grid = equation.grid();
    let [least, most] = N_RANGES[grid.dim() - 1];
    // By the largest index of a mode, the mean square that it gives u as it swings.
    let mut variances = vec![0.0; grid.highest_number() as usize + 1];
    for (mode, (q, p)) in grid
        .modes()
        .zip(initial.q.iter().zip(&initial.p))
        .skip(grid.has_constant_mode().into())
    {
        let index = mode
            .index
            .map(i32::unsigned_abs)
            .into_iter()
            .fold(0, u32::max);
        variances[index as usize] +=
            mode.multiplicity * (q.norm_sqr() + p.norm_sqr() / (mode.k_squared + equation.rho()));
    }
    let whole: f64 = variances.iter().sum();
    let left_out = |n: usize| {
        let beyond: f64 = variances
            .iter()
            .skip(if grid.has_walls() { n } else { n / 2 })
            .sum();
        if n < grid.n() && beyond > 0.0 {
            beyond / whole
        } else {
            0.0
        }
    };
    let mut sides = std::iter::successors(Some(least), |n| Some(2 * n)).take_while(|&n| n < most);
    let n = sides
        .find(|&n| left_out(n) <= MAX_LOST_VARIANCE)
        .unwrap_or(most)
        .min(grid.n());
    let coarser = grid.with_n(n);
    (
        coarser.expect("it is no finer than a grid that exists"),
        left_out(n),
    )
}
