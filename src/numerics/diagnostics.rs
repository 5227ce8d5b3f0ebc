//! Energy, momentum and actions, and how far they have moved.

use super::Complex;
use super::equation::Equation;
use super::error::SetupError;
use super::fourier::Fourier;
use super::state::State;

/// Below this share of its parts' sizes, the initial energy is no scale to divide by.
const CANCELLED: f64 = 1e-8;

/// Below this share of the linear part's energy, which bounds it, the initial momentum is none either.
const AT_REST: f64 = 1e-3;

/// Measures the states of a run against its initial one.
///
/// Every quantity is a mean over the domain, not an integral. Looking does not change the run.
///
/// # Panics
/// Its methods panic when given a state on another grid than the equation's.
pub struct Monitor {
    equation: Equation,
    modes: Vec<ModeWeights>,
    fourier: Fourier,
    values: Vec<f64>,
    initial_energy: f64,
    energy_scale: f64,
    energy_cancels: bool,
    initial_momentum: [f64; 3],
    momentum_scale: f64,
    momentum_cancels: bool,
}

struct ModeWeights {
    multiplicity: f64,
    /// The integer wave vector, with 0 for a Nyquist index: that mode's derivative vanishes at
    /// every grid point.
    gradient: [i32; 3],
    omega_squared: f64,
    /// ω̃ = √(ω² − f′(0)), or 0 for a mode that has no action.
    shifted_omega: f64,
    initial_action: f64,
}

impl ModeWeights {
    fn action(&self, q: Complex, p: Complex) -> Option<f64> {
        let omega = self.shifted_omega;
        (omega > 0.0).then(|| f64::midpoint(omega * q.norm_sqr(), p.norm_sqr() / omega))
    }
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
        let shift = equation.f().derivative_at(0.0);
        let modes = grid
            .modes()
            .zip(initial.q.iter().zip(&initial.p))
            .map(|(mode, (&q, &p))| {
                let omega_squared = mode.k_squared + equation.rho();
                let shifted_omega = (omega_squared - shift).max(0.0).sqrt();
                let weights = ModeWeights {
                    multiplicity: mode.multiplicity,
                    gradient: mode.index.map(|j| if grid.is_nyquist(j) { 0 } else { j }),
                    omega_squared,
                    shifted_omega,
                    initial_action: 0.0,
                };
                ModeWeights {
                    initial_action: weights.action(q, p).unwrap_or(0.0),
                    ..weights
                }
            });
        let mut monitor = Self {
            equation: equation.clone(),
            modes: modes.collect(),
            fourier: Fourier::new(grid),
            values: vec![0.0; grid.points()],
            initial_energy: 0.0,
            energy_scale: 0.0,
            energy_cancels: false,
            initial_momentum: [0.0; 3],
            momentum_scale: 0.0,
            momentum_cancels: false,
        };
        let [quadratic, potential] = monitor.energy_parts(initial);
        let (energy, sizes) = (quadratic + potential, quadratic + potential.abs());
        if !sizes.is_finite() {
            let objection = equation.f().objection_to(&initial.u());
            return Err(objection.map_or(SetupError::EnergyOverflow, |cause| {
                SetupError::Undefined { cause }
            }));
        }
        monitor.initial_energy = energy;
        monitor.energy_cancels = energy.abs() < CANCELLED * sizes;
        monitor.energy_scale = if monitor.energy_cancels {
            sizes
        } else {
            energy.abs()
        };
        monitor.initial_momentum = monitor.momentum(initial);
        let momentum = length(monitor.initial_momentum);
        monitor.momentum_cancels = momentum < AT_REST * quadratic;
        monitor.momentum_scale = if monitor.momentum_cancels {
            quadratic
        } else {
            momentum
        };
        Ok(monitor)
    }

    /// The energy `H = ½ Σ (|v̂|² + ω²|û|²) + mean U(u)`.
    pub fn energy(&mut self, state: &State) -> f64 {
        let [quadratic, potential] = self.energy_parts(state);
        quadratic + potential
    }

    /// The signed relative error `(H − H₀)/|H₀|` of an [energy](Monitor::energy) `H`.
    ///
    /// See [`Monitor::energy_cancels`] for a vanishing `H₀`. Data with no energy at all give
    /// `H − H₀`.
    #[must_use]
    pub fn energy_error(&self, energy: f64) -> f64 {
        relative(energy - self.initial_energy, self.energy_scale)
    }

    /// Whether `|H₀|` is below 10⁻⁸ of the sum of its parts' sizes. If so,
    /// [`Monitor::energy_error`] divides by that sum.
    #[must_use]
    pub fn energy_cancels(&self) -> bool {
        self.energy_cancels
    }

    /// The momentum, the mean of `v ∇u`, along `x`, `y` and `z`; zero on axes that the grid lacks.
    #[must_use]
    pub fn momentum(&self, state: &State) -> [f64; 3] {
        let mut momentum = [0.0; 3];
        for (mode, q, p) in self.modes_of(state) {
            let flux = mode.multiplicity * (q.conj() * p).im;
            for (sum, j) in momentum.iter_mut().zip(mode.gradient) {
                *sum += f64::from(j) * flux;
            }
        }
        momentum.map(|sum| sum * self.equation.grid().wave_number_step())
    }

    /// The relative error `(K − K₀)/|K₀|` of a [momentum](Monitor::momentum) `K`. In 2D and 3D
    /// it is the length of that vector. See [`Monitor::momentum_cancels`] for a vanishing `K₀`.
    #[doc(hidden)]
    #[must_use]
    pub fn momentum_error(&self, momentum: [f64; 3]) -> f64 {
        let change = [0, 1, 2].map(|axis| momentum[axis] - self.initial_momentum[axis]);
        let change = if self.equation.grid().dim() == 1 {
            change[0]
        } else {
            length(change)
        };
        relative(change, self.momentum_scale)
    }

    /// Whether `|K₀|` is below 10⁻³ of the linear part's initial energy, which is the most that it
    /// could be. If so, [`Monitor::momentum_error`] divides by that energy.
    #[doc(hidden)]
    #[must_use]
    pub fn momentum_cancels(&self) -> bool {
        self.momentum_cancels
    }

    /// Each mode's integer wave vector and its action `I = (ω̃|û|² + |v̂|²/ω̃)/2`, where
    /// `ω̃² = ω² − f′(0)`.
    ///
    /// Modes with `ω̃² ≤ 0` have no action. Those with a negative index on the grid's last axis
    /// are left out too, since they mirror the rest.
    pub fn actions(&self, state: &State) -> impl Iterator<Item = ([i32; 3], f64)> {
        let modes = self.equation.grid().modes().zip(self.modes_of(state));
        modes.filter_map(|(mode, (weights, q, p))| Some((mode.index, weights.action(q, p)?)))
    }

    /// The actions, summed over each shell of |j|.
    pub(crate) fn shell_actions(&self, state: &State) -> Vec<f64> {
        let actions = self
            .modes_of(state)
            .map(|(mode, q, p)| mode.action(q, p).unwrap_or(0.0));
        self.equation.grid().shell_sums(actions)
    }

    /// The drift `Σ ω̃²|I − I(0)| / Σ ω̃² I(0)` of the [actions](Monitor::actions), or `None`
    /// where the initial data have no action.
    #[must_use]
    pub fn action_drift(&self, state: &State) -> Option<f64> {
        let (mut drift, mut total) = (0.0, 0.0);
        for (mode, q, p) in self.modes_of(state) {
            if let Some(action) = mode.action(q, p) {
                let weight = mode.multiplicity * mode.shifted_omega.powi(2);
                drift += weight * (action - mode.initial_action).abs();
                total += weight * mode.initial_action;
            }
        }
        (total > 0.0).then(|| drift / total)
    }

    /// The energy of the linear part, and the mean of U.
    fn energy_parts(&mut self, state: &State) -> [f64; 2] {
        let twice_quadratic: f64 = (self.modes_of(state))
            .map(|(mode, q, p)| {
                mode.multiplicity * (p.norm_sqr() + mode.omega_squared * q.norm_sqr())
            })
            .sum();
        self.fourier.inverse(&state.q, &mut self.values);
        self.equation.f().apply_potential(&mut self.values);
        [
            twice_quadratic / 2.0,
            self.values.iter().sum::<f64>() / self.values.len() as f64,
        ]
    }

    fn modes_of(&self, state: &State) -> impl Iterator<Item = (&ModeWeights, Complex, Complex)> {
        assert_eq!(
            state.grid,
            self.equation.grid(),
            "the state is not on the monitor's grid"
        );
        self.modes
            .iter()
            .zip(state.q.iter().zip(&state.p))
            .map(|(mode, (&q, &p))| (mode, q, p))
    }
}

fn relative(change: f64, scale: f64) -> f64 {
    if scale > 0.0 { change / scale } else { change }
}

fn length([x, y, z]: [f64; 3]) -> f64 {
    x.hypot(y).hypot(z)
}
