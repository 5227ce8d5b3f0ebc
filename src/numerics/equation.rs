//! The equation on its grid: ρ, the force f, the shift σ, and the modes' frequencies.

#[cfg(feature = "cli")]
use std::f64::consts::PI;

use super::error::require;
use super::force::wells::nearest_wells;
use crate::{Grid, Nonlinearity, SetupError};

/// `uₜₜ − Δu + ρu = f(u)`, collocated on a grid.
#[derive(Clone, Debug, PartialEq)]
pub struct Equation {
    grid: Grid,
    rho: f64,
    f: Nonlinearity,
    shift: f64,
}

impl Equation {
    /// The equation with the mass term `rho`, which is solved exactly, and the force `f`.
    ///
    /// # Errors
    /// If `rho` is negative or not finite.
    pub fn new(grid: Grid, rho: f64, f: Nonlinearity) -> Result<Self, SetupError> {
        require(rho >= 0.0, "ρ", rho, "zero or positive")?;
        Ok(Self {
            grid,
            rho,
            f,
            shift: 0.0,
        })
    }

    /// Returns this equation, written for the methods as `uₜₜ − Δu + (ρ + σ)u = f(u) + σu` with the `shift` σ.
    ///
    /// The methods solve the left side exactly, so a σ near `−f′(u)` leaves them less to approximate. The solution, its
    /// energy, [`Self::rho`] and [`Self::f`] do not change.
    ///
    /// # Errors
    /// If `shift` is below `−ρ` or not finite.
    pub fn with_shift(self, shift: f64) -> Result<Self, SetupError> {
        require(shift >= -self.rho, "the shift σ", shift, "at least −ρ")?;
        Ok(Self { shift, ..self })
    }

    /// The [shift](Self::with_shift) `σ`, which is 0 unless it has been set.
    #[must_use]
    pub fn shift(&self) -> f64 {
        self.shift
    }

    pub(crate) fn unshifted(&self) -> Self {
        Self {
            shift: 0.0,
            ..self.clone()
        }
    }

    /// ρ + σ, the coefficient of u in the part that is solved exactly.
    pub(crate) fn mass(&self) -> f64 {
        self.rho + self.shift
    }

    /// The grid.
    #[must_use]
    pub fn grid(&self) -> Grid {
        self.grid
    }

    /// The coefficient `ρ`.
    #[must_use]
    pub fn rho(&self) -> f64 {
        self.rho
    }

    /// The force.
    #[must_use]
    pub fn f(&self) -> &Nonlinearity {
        &self.f
    }

    /// Whether the constant `u` is a solution from which no mode grows exponentially.
    pub(crate) fn is_stable_at(&self, u: f64) -> bool {
        let lowest_omega_squared = self.grid.mode(0).k_squared + self.rho;
        (u == 0.0 || self.grid.has_constant_mode())
            && self.acceleration(u).abs() < 1e-9 * (1.0 + self.rho) * u.abs().max(1.0)
            && (f64::MIN..=lowest_omega_squared).contains(&self.f.derivative_at(u))
    }

    /// Returns the stable constant solution that is nearest to a wave's `mean`, as the equilibrium for the analysis
    /// of resonances, or `None` if none is found. Unlike [`Self::state_of_rest`], it returns 0 only if 0 is itself a
    /// stable solution.
    pub(crate) fn stable_constant_near(&self, mean: f64) -> Option<f64> {
        // Under f = u³, no mode grows from 0, though 0 lies in no well.
        if self.acceleration(0.0) == 0.0 && self.is_stable_at(0.0) {
            Some(self.state_of_rest(mean))
        } else {
            self.stable_constant_within(f64::INFINITY, mean)
        }
    }

    /// Returns the state u* about which a wave with this `mean` oscillates: the nearest among 0 and the stable constant
    /// solutions.
    pub(crate) fn state_of_rest(&self, mean: f64) -> f64 {
        self.stable_constant_within(mean.abs(), mean).unwrap_or(0.0)
    }

    /// Returns the stable constant solution that is nearest to `mean`, among those closer to it than `reach`.
    fn stable_constant_within(&self, reach: f64, mean: f64) -> Option<f64> {
        if !self.grid.has_constant_mode() {
            return self.is_stable_at(0.0).then_some(0.0);
        }
        // Under f = (u − 1)³, no mode grows from 1, though 1 lies in no well.
        if self.acceleration(mean).abs() < f64::EPSILON.powi(2) && self.is_stable_at(mean) {
            return Some(mean);
        }
        let wells = nearest_wells(
            |u| self.acceleration(u),
            mean,
            reach,
            |u| self.is_stable_at(u),
        );
        wells.first().copied()
    }

    /// Returns uₜₜ = f(u) − ρu for the constant state `u`.
    fn acceleration(&self, u: f64) -> f64 {
        self.f.at(u) - self.rho * u
    }

    /// Returns the mode number |j|, not necessarily whole, at which hω = mπ. It is NaN if even mode 0 has a larger hω.
    #[cfg(feature = "cli")]
    pub(crate) fn resonant_number(&self, m: f64, h: f64) -> f64 {
        ((m * PI / h).powi(2) - self.mass()).sqrt() / self.grid.wave_number_step()
    }

    /// Returns the frequency ω of the fastest mode.
    pub(crate) fn highest_frequency(&self) -> f64 {
        let k = f64::from(self.grid.highest_number()) * self.grid.wave_number_step();
        (self.grid.dim() as f64 * k * k + self.mass()).sqrt()
    }

    /// The frequency `ω = √(|k|² + ρ + σ)` of each mode that has a [coefficient](crate::State::coefficients).
    #[must_use]
    pub fn frequencies(&self) -> impl ExactSizeIterator<Item = f64> {
        self.grid
            .modes()
            .map(|mode| (mode.k_squared + self.mass()).sqrt())
    }
}
