//! A force given as a formula in u, with its exact derivative and its potential.

use std::sync::{Arc, OnceLock};

use super::quadrature::Quadrature;
use crate::numerics::formula::{Formula, Parameters, Polynomial, Program, Undefined};

pub struct TypedForce {
    pub formula: Formula,
    /// The values of those that f and U use.
    pub parameters: Parameters,
    force: Arc<Program>,
    /// f, f′ and −∫₀ᵘ f, if f is a sum of powers.
    polynomials: Option<[Polynomial; 3]>,
    derivative: Program,
    has_a_switch: bool,
    is_steep_at_zero: bool,
    pub potential: Option<(Formula, Program)>,
    integral: Quadrature,
    disagreement: OnceLock<Option<String>>,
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
            polynomials: Polynomial::of(force.tape())
                .map(|f| [f.clone(), f.derivative(), f.potential()]),
            is_steep_at_zero,
            formula,
            parameters,
            derivative,
            has_a_switch: force.tape().has_a_switch(),
            potential: potential.map(|potential| {
                let program = Program::new(potential.function_of('u', known));
                (potential, program)
            }),
            integral: Quadrature::new(Arc::clone(&force)),
            force,
            disagreement: OnceLock::new(),
        }
    }

    pub fn operations(&self) -> usize {
        self.force.tape().len()
    }

    /// Whether f has only a limit at 0, and f′ has none.
    pub fn is_steep_at_zero(&self) -> bool {
        self.is_steep_at_zero
    }

    pub fn apply(&self, values: &mut [f64]) -> Result<(), Undefined> {
        if let Some([force, ..]) = &self.polynomials {
            force.apply(values);
            return Ok(());
        }
        self.force.apply(values)
    }

    pub fn apply_derivative(&self, values: &mut [f64]) -> Result<(), Undefined> {
        if let Some([_, derivative, _]) = &self.polynomials {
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

    pub fn apply_potential(&self, values: &mut [f64]) {
        match (&self.potential, &self.polynomials) {
            // Where U has no value, the energy shows it.
            (Some((_, program)), _) => drop(program.apply(values)),
            (None, Some([.., potential])) => potential.apply(values),
            (None, None) => self.integral.apply(values),
        }
    }

    /// Where a typed U is not a potential of f, if there is such a place.
    pub fn disagreement(&self) -> Option<&str> {
        self.disagreement.get_or_init(|| self.compare()).as_deref()
    }

    fn compare(&self) -> Option<String> {
        let (f, potential) = (self.force.tape(), self.potential.as_ref()?.1.tape());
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
            return Some("f and U have no place where both are defined".into());
        }
        let differs = |&[u, force, minus_slope]: &[f64; 3]| {
            (force - minus_slope).abs() > 64.0 * (f.noise_at(u) + slope.noise_at(u))
        };
        if let Some([u, force, minus_slope]) = compared.into_iter().find(differs) {
            return Some(format!(
                "U disagrees with f: at u = {u:.4}, −U′ = {minus_slope:.6e} but f = {force:.6e}, a difference of {:.1e}",
                minus_slope - force
            ));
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
                    * (potential.noise_at(ends[0])
                        + potential.noise_at(ends[1])
                        + f.noise_at(ends[1]));
            (jump.abs() > noise).then(|| {
                format!(
                    "U disagrees with f: it jumps by {jump:.3e} between u = {:.4} and {:.4}",
                    ends[0], ends[1]
                )
            })
        })
    }
}
