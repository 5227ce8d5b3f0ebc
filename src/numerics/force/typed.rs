//! A force given as a formula in u, with its exact derivative and its potential.

use std::sync::{Arc, OnceLock};

use super::quadrature::Quadrature;
use super::wells::nearest_wells;
use crate::numerics::formula::{Formula, Parameters, Polynomial, Program, Undefined};
use crate::numerics::simd::dispatch::wide;

/// The number of values whose potential is computed at a time, so that their copies fit on the stack.
const BLOCK: usize = 128;

/// The depth of the deepest well that may serve as the zero of U, if f and f′ vanish at 0. It is that of sin u.
///
/// With such an f, any mass holds a small wave near 0. A far, deep well, as u² − u³/100 has, would then give that wave
/// an energy that hides all drift.
const MAX_WELL_DEPTH: f64 = 2.0;

/// Why a typed U is not a potential of f.
#[cfg(feature = "cli")]
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
pub enum PotentialMismatch {
    #[error("f and U have no place where both are defined")]
    NoCommonDomain,
    #[error(
        "U disagrees with f: at u = {u:.4}, −U′ = {minus_slope:.6e} but f = {force:.6e}, a difference of {:.1e}",
        .minus_slope - .force
    )]
    Slope {
        u: f64,
        force: f64,
        minus_slope: f64,
    },
    #[error("U disagrees with f: it jumps by {jump:.3e} between u = {from:.4} and {to:.4}")]
    Jump { jump: f64, from: f64, to: f64 },
}

/// The local minimum of the potential at which it is zero.
struct Well {
    u: f64,
    /// The value of −∫₀ᵘ f at the well.
    level: f64,
}

/// A polynomial force, with its derivative and its integral.
struct Polynomials {
    force: Polynomial,
    derivative: Polynomial,
    /// −∫₀ᵘ f.
    potential: Polynomial,
}

/// A potential U that the user has typed, and its compiled form.
pub struct TypedPotential {
    pub formula: Formula,
    program: Program,
}

/// A force given as a formula, compiled together with its derivative and its potential.
pub struct TypedForce {
    pub formula: Formula,
    /// The values of the parameters that f and U use.
    pub parameters: Parameters,
    force: Arc<Program>,
    /// A faster form of f, f′ and the integral, if f is a polynomial.
    polynomials: Option<Polynomials>,
    derivative: Program,
    has_a_switch: bool,
    is_steep_at_zero: bool,
    /// The potential that the user typed, if any.
    pub potential: Option<TypedPotential>,
    /// −∫₀ᵘ f, if that has a closed form.
    exact_integral: Option<Program>,
    integral: Quadrature,
    /// The well at which U is zero, found on first use. It holds `None` if U(0) = 0.
    well: OnceLock<Option<Well>>,
    #[cfg(feature = "cli")]
    disagreement: OnceLock<Option<PotentialMismatch>>,
}

impl TypedForce {
    pub fn new(formula: Formula, potential: Option<Formula>, known: &Parameters) -> Self {
        let mut parameters = formula.parameters("u", known);
        parameters.extend(
            potential
                .iter()
                .flat_map(|potential| potential.parameters("u", known)),
        );
        let tape = formula.function_of('u', known);
        let derivative = Program::new(tape.derivative());
        let force = Arc::new(Program::new(tape));
        let is_steep_at_zero = force.tape().is_undefined_at(0.0)
            && force.apply(&mut [0.0]).is_ok()
            && derivative.apply(&mut [0.0]).is_err();
        Self {
            polynomials: Polynomial::from_tape(force.tape()).map(|f| Polynomials {
                derivative: f.derivative(),
                potential: f.potential(),
                force: f,
            }),
            is_steep_at_zero,
            formula,
            parameters,
            derivative,
            has_a_switch: force.tape().has_a_switch(),
            potential: potential.map(|formula| TypedPotential {
                program: Program::new(formula.function_of('u', known)),
                formula,
            }),
            exact_integral: force.tape().potential().map(Program::without_limits),
            integral: Quadrature::new(Arc::clone(&force)),
            force,
            well: OnceLock::new(),
            #[cfg(feature = "cli")]
            disagreement: OnceLock::new(),
        }
    }

    /// Returns the number of operations in the formula for f.
    #[cfg(feature = "gui")]
    pub fn operations(&self) -> usize {
        self.force.tape().len()
    }

    /// Whether f is defined at 0 only as a limit, and f′ has no limit there.
    pub fn is_steep_at_zero(&self) -> bool {
        self.is_steep_at_zero
    }

    /// Replaces each u by f(u).
    pub fn apply(&self, values: &mut [f64]) -> Result<(), Undefined> {
        if let Some(Polynomials { force, .. }) = &self.polynomials {
            force.apply(values);
            return Ok(());
        }
        self.force.apply(values)
    }

    /// Replaces each u by f′(u).
    pub fn apply_derivative(&self, values: &mut [f64]) -> Result<(), Undefined> {
        if let Some(Polynomials { derivative, .. }) = &self.polynomials {
            derivative.apply(values);
            return Ok(());
        }
        // sign(u)·tanh|u| has its true slope at 0 only from one side.
        if self.has_a_switch {
            values
                .iter_mut()
                .filter(|u| **u == 0.0)
                .for_each(|u| *u = f64::MIN_POSITIVE);
        }
        self.derivative.apply(values)
    }

    /// Replaces each u by U(u). Unless U is typed, it is zero at its local minimum nearest to u = 0, or at 0 if it has
    /// none.
    pub fn apply_potential(&self, values: &mut [f64]) {
        if let Some(TypedPotential { program, .. }) = &self.potential {
            // Where U has no value, the energy shows it.
            _ = program.apply(values);
        } else if let Some(well) = self.well.get_or_init(|| self.find_the_well()) {
            for block in values.chunks_mut(BLOCK) {
                self.integrate_from(well, block);
            }
        } else {
            self.integrate_from_zero(values);
        }
    }

    /// Replaces each u by −∫₀ᵘ f, in the fastest way that this force allows.
    fn integrate_from_zero(&self, values: &mut [f64]) {
        match (&self.polynomials, &self.exact_integral) {
            (Some(Polynomials { potential, .. }), _) => potential.apply(values),
            // The closed form is defined wherever f is.
            (None, Some(exact)) => _ = exact.apply(values),
            (None, None) => self.integral.apply(values),
        }
    }

    /// Replaces each u by the integral of −f from the `well` to u, for at most [`BLOCK`] values.
    ///
    /// Close to the well, subtracting the well's level would cancel all the digits of a small wave. There f is
    /// integrated directly, by Gauss's rule with two nodes.
    fn integrate_from(&self, well: &Well, values: &mut [f64]) {
        let (close, mut offsets) = (1e-3 * well.u.abs().min(1.0), [0.0; BLOCK]);
        let offsets = &mut offsets[..values.len()];
        let is_any_close = wide!(offsets.iter_mut().zip(&*values).fold(
            false,
            |any, (offset, u)| {
                *offset = u - well.u;
                any | (offset.abs() < close)
            }
        ));
        self.integrate_from_zero(values);
        wide!(for value in &mut *values {
            *value -= well.level;
        });
        if !is_any_close {
            return;
        }
        let forces = [-1.0, 1.0].map(|side| {
            let (share, mut nodes) = (0.5 + side / 12_f64.sqrt(), [well.u; BLOCK]);
            for (node, offset) in nodes.iter_mut().zip(&*offsets) {
                *node += share * offset.clamp(-close, close);
            }
            // Where f has no value, the energy shows it.
            _ = self.apply(&mut nodes[..offsets.len()]);
            nodes
        });
        for (index, (value, offset)) in values.iter_mut().zip(offsets).enumerate() {
            if offset.abs() < close {
                *value = -*offset * forces[0][index].midpoint(forces[1][index]);
            }
        }
    }

    /// Finds the well nearest to u = 0, at which U is to be zero. Returns `None` if U is to be zero at 0. Of two
    /// equally near wells it takes the deeper. A well beyond a pole of f does not count.
    fn find_the_well(&self) -> Option<Well> {
        let force = |u: f64| {
            let mut value = [u];
            self.apply(&mut value).map_or(f64::NAN, |()| value[0])
        };
        let level = |u: f64| {
            let mut value = [u];
            self.integrate_from_zero(&mut value);
            value[0]
        };
        let mut slope = [0.0];
        let is_flat_at_zero =
            force(0.0) == 0.0 && self.apply_derivative(&mut slope).is_ok() && slope[0] == 0.0;
        let places = nearest_wells(force, 0.0, f64::INFINITY, |u| level(u).is_finite());
        let wells = places.into_iter().map(|u| Well { u, level: level(u) });
        wells
            .min_by(|a, b| a.level.total_cmp(&b.level))
            .filter(|well| well.u != 0.0 && !(is_flat_at_zero && well.level < -MAX_WELL_DEPTH))
    }

    /// Returns why a typed U is not a potential of f, if it is not. The result is cached.
    #[cfg(feature = "cli")]
    pub fn disagreement(&self) -> Option<PotentialMismatch> {
        *self.disagreement.get_or_init(|| self.find_disagreement())
    }

    /// Compares a typed U with f at many sample points, and returns the first mismatch of −U′ or jump of U.
    #[cfg(feature = "cli")]
    fn find_disagreement(&self) -> Option<PotentialMismatch> {
        let (f, potential) = (self.force.tape(), self.potential.as_ref()?.program.tape());
        let slope = potential.derivative();
        // Round places first, which make a message easy to check; then from 10⁻⁴ to 10⁴.
        let sizes = (-80..=80).map(|i| 10_f64.powf(f64::from(i) / 20.0 + 0.003));
        let places = [0.5, 1.5]
            .into_iter()
            .chain(sizes.clone())
            .flat_map(|u| [u, -u]);
        let compared: Vec<[f64; 3]> = places
            .filter(|&u| potential.at(u).is_finite())
            .map(|u| [u, f.at(u), -slope.at(u)])
            .filter(|values| values.iter().all(|value| value.is_finite()))
            .collect();
        if compared.is_empty() {
            return Some(PotentialMismatch::NoCommonDomain);
        }
        let differs = |&[u, force, minus_slope]: &[f64; 3]| {
            (force - minus_slope).abs() > 64.0 * (f.round_off_at(u) + slope.round_off_at(u))
        };
        if let Some([u, force, minus_slope]) = compared.into_iter().find(differs) {
            return Some(PotentialMismatch::Slope {
                u,
                force,
                minus_slope,
            });
        }
        // A jump in U leaves no trace in U′.
        let near: Vec<f64> = sizes.take_while(|&size| size < 100.0).collect();
        let line: Vec<f64> = near
            .iter()
            .rev()
            .map(|size| -size)
            .chain(near.clone())
            .collect();
        line.windows(2).find_map(|ends| {
            let [typed, found] = [
                [0, 1].map(|i| potential.at(ends[i])),
                [0, 1].map(|i| self.integral.at(ends[i])),
            ];
            let jump = (typed[1] - typed[0]) - (found[1] - found[0]);
            let noise = 1e-7 * (found[0].abs() + found[1].abs())
                + 64.0
                    * (potential.round_off_at(ends[0])
                        + potential.round_off_at(ends[1])
                        + f.round_off_at(ends[1]));
            (jump.abs() > noise).then_some(PotentialMismatch::Jump {
                jump,
                from: ends[0],
                to: ends[1],
            })
        })
    }
}
