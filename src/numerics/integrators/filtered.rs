//! The filtered trigonometric methods: symmetric, and symplectic when ψ₁ = φ.
//!
//! ```text
//! p += h/2·ψ₁·g(φq);    (q, p) = R(h)(q, p);    p += h/2·ψ₁·g(φq)
//! ```
//!
//! The closing g serves the next step. Each member is its two filters ψ₁(ξ) and φ(ξ).

use std::sync::Arc;

use super::prelude::*;
use crate::numerics::integrators::card::Property;

#[derive(Clone)]
pub(super) struct Filtered {
    flow: FreeFlow,
    /// Each mode's h/2·ψ₁.
    kicks: Arc<[f64]>,
    phi: Arc<[f64]>,
    g: Aligned<Complex>,
    started: bool,
}

impl Filtered {
    pub fn boxed(
        equation: &Equation,
        h: f64,
        filters: impl Fn(f64) -> [f64; 2],
    ) -> Box<dyn Stepper> {
        let filters: Vec<[f64; 2]> = equation
            .frequencies()
            .map(|omega| filters(h * omega))
            .collect();
        Box::new(Self {
            flow: FreeFlow::new(equation, h),
            kicks: filters.iter().map(|[psi1, _]| h / 2.0 * psi1).collect(),
            phi: filters.iter().map(|&[_, phi]| phi).collect(),
            g: zeros(equation),
            started: false,
        })
    }

    fn evaluate(&mut self, state: &State, force: &mut Force) {
        self.g
            .copy_from_slice(force.at_each(state.q.iter().zip(&*self.phi).map(|(q, phi)| q * phi)));
    }

    fn kick(&self, state: &mut State) {
        for ((p, kick), g) in state.p.iter_mut().zip(&*self.kicks).zip(&self.g) {
            *p += kick * g;
        }
    }
}

impl Stepper for Filtered {
    fn step(&mut self, state: &mut State, force: &mut Force) -> Result<(), Stop> {
        if !self.started {
            self.started = true;
            if !self
                .kicks
                .iter()
                .chain(&*self.phi)
                .all(|filter| filter.is_finite())
            {
                return Err(Stop::FilterUndefined);
            }
            self.evaluate(state, force);
        }
        self.kick(state);
        self.flow.apply(state);
        self.evaluate(state, force);
        self.kick(state);
        Ok(())
    }
}

fn one(_xi: f64) -> f64 {
    1.0
}

/// tan(ξ/2)/(ξ/2), which has poles at the odd multiples of π.
fn tanc_half(xi: f64) -> f64 {
    sinc(xi / 2.0) / (xi / 2.0).cos()
}

macro_rules! formula {
    ($filters:literal) => {
        concat!(
            "p += h/2·ψ₁·g(φq);   R(h);   p += h/2·ψ₁·g(φq)\nwhere ",
            $filters
        )
    };
}

const fn card(
    title: &'static str,
    formula: &'static str,
    source: &'static str,
    watch: &'static str,
    properties: &'static [Property],
) -> Card {
    Card {
        title,
        formula,
        source,
        watch,
        order: 2,
        evaluations: 1,
        properties,
    }
}

pub(super) static TI00: Scheme = Scheme {
    id: "ti00",
    name: "TI00",
    card: card(
        "a classical trigonometric integrator",
        formula!("ψ₁ = s and φ = 1"),
        "Hairer and Lubich; our reading of the paper's citation",
        "It conserves energy well over long times, but loses order on rough data once hω passes 1 for the highest modes.",
        &[Symmetric],
    ),
    rule: Rule::Filtered {
        psi1: sinc,
        phi: one,
    },
};

pub(super) static DEUFLHARD: Scheme = Scheme {
    id: "deuflhard",
    name: "Deuflhard",
    card: card(
        "Strang splitting, or the impulse method",
        formula!("ψ₁ = 1 and φ = 1"),
        "Deuflhard",
        "Its u obeys SLR's recursion, so it has the same resonances. On rough data its error drops abruptly at hω = π for the highest mode, so one fitted slope hides its loss of order.",
        &[Symmetric, Symplectic],
    ),
    rule: Rule::Filtered {
        psi1: one,
        phi: one,
    },
};

pub(super) static GAUTSCHI: Scheme = Scheme {
    id: "gautschi",
    name: "Gautschi",
    card: card(
        "the trigonometric method that is exact for a constant force",
        formula!("ψ₁ = tan(ξ/2)/(ξ/2) and φ = 1"),
        "Gautschi",
        "ψ₁ has poles where hω is an odd multiple of π. Near one, the velocity is wrong and the mode can grow fast.",
        &[Symmetric],
    ),
    rule: Rule::Filtered {
        psi1: tanc_half,
        phi: one,
    },
};

pub(super) static GARCIA_ARCHILLA: Scheme = Scheme {
    id: "garcia-archilla",
    name: "García-Archilla",
    card: card(
        "the mollified impulse method",
        formula!("ψ₁ = s and φ = s"),
        "García-Archilla, Sanz-Serna and Skeel",
        "Both filters vanish where hω is a multiple of π, which tames those resonances at some cost in accuracy.",
        &[Symmetric, Symplectic],
    ),
    rule: Rule::Filtered {
        psi1: sinc,
        phi: sinc,
    },
};

pub(super) static HOCHBRUCK_LUBICH: Scheme = Scheme {
    id: "hochbruck-lubich",
    name: "Hochbruck–Lubich",
    card: card(
        "Gautschi's method with a filtered force",
        formula!("ψ₁ = tan(ξ/2)/(ξ/2) and φ = s·(1 + sin²(ξ/2)/3)"),
        "Hochbruck and Lubich",
        "φ tames u near the poles of ψ₁, but the velocity, and so the energy, still feels them.",
        &[Symmetric],
    ),
    rule: Rule::Filtered {
        psi1: tanc_half,
        phi: |xi| sinc(xi) * (1.0 + (xi / 2.0).sin().powi(2) / 3.0),
    },
};

pub(super) static GRIMM_HOCHBRUCK: Scheme = Scheme {
    id: "grimm-hochbruck",
    name: "Grimm–Hochbruck",
    card: card(
        "the most strongly filtered of the family",
        formula!("ψ₁ = s² and φ = s"),
        "Grimm and Hochbruck",
        "It is robust where hω is a multiple of π, but modes with a large hω hardly feel the force.",
        &[Symmetric],
    ),
    rule: Rule::Filtered {
        psi1: |xi| sinc(xi).powi(2),
        phi: sinc,
    },
};
