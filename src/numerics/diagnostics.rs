//! Energy, momentum and actions, and their drift from the initial values.

use std::fmt;

use super::fourier::Fourier;
use super::simd::aligned::Aligned;
use super::simd::dispatch::sum_over_modes;
#[cfg(feature = "cli")]
use super::simd::dispatch::wide;
use super::simd::real::Real;
use crate::{Complex, Equation, Grid, SetupError, State};

/// An initial energy below this fraction of the sizes of its parts has cancelled, and is too small to divide by.
const MIN_RELATIVE_ENERGY: f64 = 1e-8;

/// An initial momentum below this fraction of the linear part's energy, which bounds it, is too small to divide by.
const MIN_RELATIVE_MOMENTUM: f64 = 1e-3;

/// Measures the states of a run against its initial one.
///
/// Every quantity is a mean over the domain, not an integral. Measuring does not change the run.
///
/// # Panics
/// Its methods panic when given a state on another grid than the equation's.
#[derive(Clone)]
pub struct Monitor {
    equation: Equation,
    pub(super) weights: MonitorWeights,
    fourier: Fourier,
    scratch: Aligned<Complex>,
    pub(super) baseline: Baseline,
    energy_cancels: bool,
    momentum_cancels: bool,
}

impl fmt::Debug for Monitor {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        (formatter.debug_struct("Monitor"))
            .field("equation", &self.equation)
            .field("initial_energy", &self.baseline.energy)
            .finish_non_exhaustive()
    }
}

/// The initial values, and the scales, that turn sums over the modes into relative drifts.
#[derive(Clone, Copy)]
pub(super) struct Baseline {
    pub grid: Grid,
    energy: f64,
    energy_scale: f64,
    momentum: [f64; 3],
    momentum_scale: f64,
    /// The weighted sum of the initial actions, Σ mω̃² I(0).
    actions: f64,
}

impl Baseline {
    /// Returns the signed error of `energy`, relative to the initial energy.
    pub fn energy_error(&self, energy: f64) -> f64 {
        relative(energy - self.energy, self.energy_scale)
    }

    /// Converts the sums of [`momentum_term`] along each axis to the momentum.
    pub fn momentum(&self, sums: [f64; 3]) -> [f64; 3] {
        sums.map(|sum| sum * self.grid.wave_number_step())
    }

    /// Returns the relative change of the momentum: signed in 1D, and its length in 2D and 3D.
    pub fn momentum_error(&self, momentum: [f64; 3]) -> f64 {
        let change = [0, 1, 2].map(|axis| momentum[axis] - self.momentum[axis]);
        let change = if self.grid.dim() == 1 {
            change[0]
        } else {
            length(change)
        };
        relative(change, self.momentum_scale)
    }

    /// Converts the sum of [`action_drift_term`] to the relative drift. Returns `None` if the initial data have no
    /// action.
    pub fn action_drift(&self, sum: f64) -> Option<f64> {
        (self.actions > 0.0).then(|| sum / self.actions)
    }
}

struct EnergyParts {
    /// The energy of the linear part.
    quadratic: f64,
    /// The mean of U.
    potential: f64,
}

/// The weights of each stored mode in the sums for the energy, the momentum and the actions. In the fields, m is the
/// mode's multiplicity.
#[derive(Clone, Default)]
pub(super) struct MonitorWeights {
    /// The columns m and mω², for [`energy_term`].
    pub energy: [Vec<f64>; 2],
    /// A column for each axis: m times that component of the integer wave vector. A Nyquist index has 0, since that
    /// mode's derivative vanishes at every grid point.
    pub gradient: Vec<Vec<f64>>,
    /// The columns ω̃/2, 1/2ω̃, the initial action and mω̃², where ω̃ = √(ω² − f′(u*)). All are 0 for a mode with no
    /// action.
    pub action: [Vec<f64>; 4],
    /// The state of rest u*. The actions are those of u − u*.
    pub rest: f64,
}

impl MonitorWeights {
    fn new(equation: &Equation, initial: &State) -> Self {
        let rest = equation.state_of_rest(initial.constant_part());
        let (grid, slope) = (equation.grid(), equation.f().derivative_at(rest));
        let mut weights = Self {
            gradient: vec![Vec::new(); grid.dim()],
            rest,
            ..Self::default()
        };
        let push = |columns: &mut [Vec<f64>], values: &[f64]| {
            columns
                .iter_mut()
                .zip(values)
                .for_each(|(column, &value)| column.push(value));
        };
        for (mode, (&q, &p)) in grid.modes().zip(initial.q.iter().zip(&initial.p)) {
            let (m, omega_squared) = (mode.multiplicity, mode.k_squared + equation.rho());
            push(&mut weights.energy, &[m, m * omega_squared]);
            push(
                &mut weights.gradient,
                &mode.index.map(|j| {
                    if grid.is_nyquist(j) {
                        0.0
                    } else {
                        m * f64::from(j)
                    }
                }),
            );
            let omega = (omega_squared - slope).sqrt();
            let [of_q, of_p, weight] = if omega > 0.0 {
                [omega / 2.0, 0.5 / omega, m * omega * omega]
            } else {
                [0.0; 3]
            };
            let centre = if mode.index == [0; 3] { rest } else { 0.0 };
            let first = action([q.re - centre, q.im], [p.re, p.im], of_q, of_p);
            push(&mut weights.action, &[of_q, of_p, first, weight]);
        }
        weights
    }
}

#[inline(always)]
fn squared<T: Real>([re, im]: [T; 2]) -> T {
    T::dot([re, im], [re, im])
}

/// Returns a mode's action, `of_q`·|q|² + `of_p`·|p|². Each of `q` and `p` is a real and an imaginary part.
#[inline(always)]
pub(super) fn action<T: Real>(q: [T; 2], p: [T; 2], of_q: T, of_p: T) -> T {
    T::dot([of_q, of_p], [squared(q), squared(p)])
}

/// Returns a mode's term in twice the linear part's energy. Each of `q` and `p` is a real and an imaginary part.
#[inline(always)]
pub(super) fn energy_term<T: Real>(q: [T; 2], p: [T; 2], [m, m_omega_squared]: [T; 2]) -> T {
    T::dot([m, m_omega_squared], [squared(p), squared(q)])
}

/// Returns a mode's term in the momentum along one axis, in units of 2π/L.
#[inline(always)]
pub(super) fn momentum_term<T: Real>(q: [T; 2], p: [T; 2], [gradient]: [T; 1]) -> T {
    gradient * (q[0] * p[1] - q[1] * p[0])
}

/// Returns a mode's term in the drift of the actions: the weighted distance of its `action` from its `first` one.
#[inline(always)]
pub(super) fn action_drift_term<T: Real>(action: T, first: T, weight: T) -> T {
    weight * (action - first).abs()
}

impl Monitor {
    /// A monitor for runs of `equation` that start from `initial`.
    ///
    /// # Errors
    /// If `initial` is not on the equation's grid, or its energy overflows.
    pub fn new(equation: &Equation, initial: &State) -> Result<Self, SetupError> {
        let grid = equation.grid();
        if initial.grid != grid {
            return Err(SetupError::GridMismatch);
        }

        let weights = MonitorWeights::new(equation, initial);
        let [.., first, weight] = &weights.action;
        let mut monitor = Self {
            baseline: Baseline {
                grid,
                energy: 0.0,
                energy_scale: 0.0,
                momentum: [0.0; 3],
                momentum_scale: 0.0,
                actions: weight
                    .iter()
                    .zip(first)
                    .map(|(weight, first)| weight * first)
                    .sum(),
            },
            equation: equation.clone(),
            weights,
            fourier: Fourier::new(grid),
            scratch: Aligned::zeros(grid.mode_count()),
            energy_cancels: false,
            momentum_cancels: false,
        };
        let EnergyParts {
            quadratic,
            potential,
        } = monitor.energy_parts(initial);
        let (energy, sizes) = (quadratic + potential, quadratic + potential.abs());
        if !sizes.is_finite() {
            let objection = equation.f().domain_error(&initial.u());
            return Err(objection.map_or(SetupError::EnergyOverflow, |cause| {
                SetupError::Undefined { cause }
            }));
        }
        monitor.baseline.energy = energy;
        monitor.energy_cancels = energy.abs() < MIN_RELATIVE_ENERGY * sizes;
        // A state of rest such as u = π has only the energy of its rounding error, which counts as zero.
        let is_at_rest = sizes < (4.0 * f64::EPSILON * initial.constant_part()).powi(2);
        monitor.baseline.energy_scale = if is_at_rest {
            0.0
        } else if monitor.energy_cancels {
            sizes
        } else {
            energy.abs()
        };
        monitor.baseline.momentum = monitor.momentum(initial);
        let momentum = length(monitor.baseline.momentum);
        monitor.momentum_cancels = momentum < MIN_RELATIVE_MOMENTUM * quadratic;
        monitor.baseline.momentum_scale = if monitor.momentum_cancels {
            quadratic
        } else {
            momentum
        };
        Ok(monitor)
    }

    /// The energy `H = ½ Σ (|v̂|² + ω²|û|²) + mean U(u)`.
    pub fn energy(&mut self, state: &State) -> f64 {
        let EnergyParts {
            quadratic,
            potential,
        } = self.energy_parts(state);
        quadratic + potential
    }

    /// The signed relative error `(H − H₀)/|H₀|` of an [energy](Monitor::energy) `H`.
    ///
    /// See [`Monitor::energy_cancels`] for a vanishing `H₀`. Data with no energy at all give
    /// `H − H₀`.
    #[must_use]
    pub fn energy_error(&self, energy: f64) -> f64 {
        self.baseline.energy_error(energy)
    }

    /// Returns the scale that [`Monitor::energy_error`] divides by.
    pub(crate) fn energy_scale(&self) -> f64 {
        if self.baseline.energy_scale > 0.0 {
            self.baseline.energy_scale
        } else {
            1.0
        }
    }

    /// Whether `|H₀|` is below 10⁻⁸ of the sum of its parts' sizes. If so,
    /// [`Monitor::energy_error`] divides by that sum.
    #[must_use]
    pub fn energy_cancels(&self) -> bool {
        self.energy_cancels
    }

    /// The momentum, the mean of `v ∇u`, along `x`, `y` and `z`; zero on axes that the grid lacks.
    ///
    /// Walls do not conserve it, so between walls it is not measured, and is NaN.
    #[must_use]
    pub fn momentum(&self, state: &State) -> [f64; 3] {
        if self.equation.grid().has_walls() {
            return [f64::NAN; 3];
        }
        let mut momentum = [0.0; 3];
        for (sum, gradient) in momentum.iter_mut().zip(&self.weights.gradient) {
            *sum = sum_over_modes(self.coefficients_of(state), [gradient], momentum_term);
        }
        self.baseline.momentum(momentum)
    }

    /// The relative error `(K − K₀)/|K₀|` of a [momentum](Monitor::momentum) `K`. In 2D and 3D
    /// it is the length of that vector. See [`Monitor::momentum_cancels`] for a vanishing `K₀`.
    #[must_use]
    pub fn momentum_error(&self, momentum: [f64; 3]) -> f64 {
        self.baseline.momentum_error(momentum)
    }

    /// Whether `|K₀|` is below 10⁻³ of the linear part's initial energy, which is the most that it
    /// could be. If so, [`Monitor::momentum_error`] divides by that energy.
    #[must_use]
    pub fn momentum_cancels(&self) -> bool {
        self.momentum_cancels
    }

    /// Each mode's integer wave vector and its action `I = (ω̃|û|² + |v̂|²/ω̃)/2`, where
    /// `ω̃² = ω² − f′(u*)`, and `û` is a coefficient of `u − u*`. The state of rest `u*` is the nearest to the initial
    /// mean of `u` among 0 and the stable constant solutions.
    ///
    /// Modes with `ω̃² ≤ 0` have no action. Those with a negative index on the grid's last axis
    /// are left out too, since they mirror the rest.
    pub fn actions(&self, state: &State) -> impl Iterator<Item = ([i32; 3], f64)> {
        let modes = self.equation.grid().modes().zip(self.each_action(state));
        modes.filter_map(|(mode, action)| Some((mode.index, action?)))
    }

    /// Returns the action of each stored mode, in storage order, with `None` for a mode that has none.
    pub(super) fn each_action(&self, state: &State) -> impl Iterator<Item = Option<f64>> {
        let ([q, p], [of_q, of_p, ..]) = (self.coefficients_of(state), &self.weights.action);
        (0..q.len()).map(move |i| {
            let q = if i == 0 {
                q[0] - self.weights.rest
            } else {
                q[i]
            };
            (of_q[i] > 0.0).then(|| action([q.re, q.im], [p[i].re, p[i].im], of_q[i], of_p[i]))
        })
    }

    /// Adds each mode's action to its entry in `first` with `weights[0]`, and in `second` with `weights[1]`.
    #[cfg(feature = "cli")]
    pub(crate) fn add_actions(
        &self,
        state: &State,
        weights: [f64; 2],
        first: &mut [f64],
        second: &mut [f64],
    ) {
        let ([q, p], [of_q, of_p, ..]) = (self.coefficients_of(state), &self.weights.action);
        let mean = self.each_action(state).next().flatten().unwrap_or(0.0);
        let actions = itertools::izip!(q, p, of_q, of_p)
            .map(|(q, p, of_q, of_p)| of_q * q.norm_sqr() + of_p * p.norm_sqr());
        let starts = [first[0], second[0]];
        wide!(
            for (action, first, second) in itertools::izip!(actions, &mut *first, &mut *second) {
                *first += weights[0] * action;
                *second += weights[1] * action;
            }
        );
        [first[0], second[0]] = [0, 1].map(|sum| starts[sum] + weights[sum] * mean);
    }

    /// The actions, summed over each shell of |j|.
    pub(crate) fn shell_actions(&self, state: &State) -> Vec<f64> {
        let actions = self.each_action(state).map(Option::unwrap_or_default);
        self.equation.grid().shell_sums(actions)
    }

    /// The drift `Σ ω̃²|I − I(0)| / Σ ω̃² I(0)` of the [actions](Monitor::actions), or `None`
    /// where the initial data have no action.
    #[must_use]
    pub fn action_drift(&self, state: &State) -> Option<f64> {
        let [.., first, weight] = &self.weights.action;
        let mean = self.each_action(state).next().flatten().unwrap_or(0.0);
        let others = sum_over_modes(
            self.coefficients_of(state).map(|modes| &modes[1..]),
            self.weights.action.each_ref().map(|column| &column[1..]),
            |q, p, [of_q, of_p, first, weight]| {
                action_drift_term(action(q, p, of_q, of_p), first, weight)
            },
        );
        self.baseline
            .action_drift(action_drift_term(mean, first[0], weight[0]) + others)
    }

    /// Whether the initial data have any action. If not, [`Monitor::action_drift`] is undefined.
    pub(crate) fn has_actions(&self) -> bool {
        self.baseline.actions > 0.0
    }

    fn energy_parts(&mut self, state: &State) -> EnergyParts {
        let weights = self.weights.energy.each_ref().map(Vec::as_slice);
        let twice_quadratic = sum_over_modes(self.coefficients_of(state), weights, energy_term);
        let f = self.equation.f();
        EnergyParts {
            quadratic: twice_quadratic / 2.0,
            potential: self
                .fourier
                .mean_of(&state.q, &mut self.scratch, |u| f.apply_potential(u)),
        }
    }

    /// Returns the state's coefficients `[q, p]`, after checking that it is on the monitor's grid.
    fn coefficients_of<'a>(&self, state: &'a State) -> [&'a [Complex]; 2] {
        assert_eq!(
            state.grid,
            self.equation.grid(),
            "the state is not on the monitor's grid"
        );
        state.coefficients()
    }
}

/// Divides `change` by `scale`, unless the scale is zero.
fn relative(change: f64, scale: f64) -> f64 {
    if scale > 0.0 { change / scale } else { change }
}

fn length([x, y, z]: [f64; 3]) -> f64 {
    x.hypot(y).hypot(z)
}
