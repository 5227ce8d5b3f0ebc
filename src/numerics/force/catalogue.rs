//! The forces that have a name. A new one is an entry here.

use crate::numerics::simd::dispatch::wide;
use crate::numerics::simd::pendulum;
use crate::numerics::simd::sine::{cos, minus_cos, minus_sin, sin};

/// A force of the catalogue. Each of its functions overwrites a whole slice, so that the call is paid once and the loop
/// vectorises.
#[cfg_attr(not(feature = "gui"), expect(dead_code))]
pub struct ListedForce {
    pub id: &'static str,
    pub name: &'static str,
    pub formula: &'static str,
    pub note: &'static str,
    pub force: fn(&mut [f64]),
    pub derivative: fn(&mut [f64]),
    pub potential: fn(&mut [f64]),
    /// A function that computes f, f′ and U at once, for a force where they share most of their work.
    pub all_at_once: Option<AllAtOnce>,
}

/// A function with the arguments of [`Nonlinearity::apply_with_potential`](super::Nonlinearity::apply_with_potential).
type AllAtOnce = fn(&mut [f64], Option<&mut [f64]>, &mut [f64]);

/// Replaces each value by `function` of it, in a loop that is compiled for SIMD.
pub fn map_in_place(values: &mut [f64], function: impl Fn(f64) -> f64) {
    wide!(for value in values {
        *value = function(*value);
    });
}

/// Computes f, f′·v and U at once for f = −sin u, or f = sin u if `INVERTED`. Both have f′ = U − 1.
fn pendulum_all_at_once<const INVERTED: bool>(
    u: &mut [f64],
    v: Option<&mut [f64]>,
    potentials: &mut [f64],
) {
    pendulum::force_and_potential::<INVERTED>(u, potentials);
    if let Some(v) = v {
        wide!(for (v, potential) in v.iter_mut().zip(&*potentials) {
            *v *= potential - 1.0;
        });
    }
}

pub static CATALOGUE: [ListedForce; 8] = [
    ListedForce {
        id: "sine-gordon",
        name: "sine-Gordon",
        formula: "−sin u",
        note: "small data stay small",
        force: minus_sin,
        derivative: minus_cos,
        potential: pendulum::potential::<false>,
        all_at_once: Some(pendulum_all_at_once::<false>),
    },
    ListedForce {
        id: "sine",
        name: "sine (paper)",
        formula: "sin u",
        note: "the paper's test; u = 0 is unstable, and the mean of u wanders",
        force: sin,
        derivative: cos,
        potential: pendulum::potential::<true>,
        all_at_once: Some(pendulum_all_at_once::<true>),
    },
    ListedForce {
        id: "cubic",
        name: "cubic",
        formula: "−u³",
        note: "defocusing; the true solution stays bounded",
        force: |u| map_in_place(u, |u| -u.powi(3)),
        derivative: |u| map_in_place(u, |u| -3.0 * u * u),
        potential: |u| map_in_place(u, |u| u.powi(4) / 4.0),
        all_at_once: None,
    },
    ListedForce {
        id: "focusing",
        name: "focusing",
        formula: "u³",
        note: "the true solution can blow up",
        force: |u| map_in_place(u, |u| u.powi(3)),
        derivative: |u| map_in_place(u, |u| 3.0 * u * u),
        potential: |u| map_in_place(u, |u| -u.powi(4) / 4.0),
        all_at_once: None,
    },
    ListedForce {
        id: "quadratic",
        name: "quadratic",
        formula: "u²",
        note: "a force with a mean; the true solution blows up unless ρ holds it",
        force: |u| map_in_place(u, |u| u * u),
        derivative: |u| map_in_place(u, |u| 2.0 * u),
        potential: |u| map_in_place(u, |u| -u.powi(3) / 3.0),
        all_at_once: None,
    },
    ListedForce {
        id: "phi4",
        name: "φ⁴",
        formula: "u − u³",
        note: "a double well, with minima at ±1",
        force: |u| map_in_place(u, |u| u - u.powi(3)),
        derivative: |u| map_in_place(u, |u| 1.0 - 3.0 * u * u),
        potential: |u| map_in_place(u, |u| (1.0 - u * u).powi(2) / 4.0),
        all_at_once: None,
    },
    ListedForce {
        id: "linear",
        name: "linear",
        formula: "−u",
        note: "a mass term, stepped as a force",
        force: |u| map_in_place(u, |u| -u),
        derivative: |u| u.fill(-1.0),
        potential: |u| map_in_place(u, |u| u * u / 2.0),
        all_at_once: None,
    },
    ListedForce {
        id: "zero",
        name: "zero",
        formula: "0",
        note: "the free wave, which every method but Verlet solves exactly",
        force: |u| u.fill(0.0),
        derivative: |u| u.fill(0.0),
        potential: |u| u.fill(0.0),
        all_at_once: None,
    },
];
