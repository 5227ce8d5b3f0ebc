//! The forces that have a name. A new one is an entry here.

use crate::numerics::simd::dispatch::wide;
use crate::numerics::simd::sine::{cos, minus_cos, minus_sin, sin};

/// Each function overwrites a whole slice, so that the call is paid once and the loop vectorises.
pub struct Entry {
    pub id: &'static str,
    pub name: &'static str,
    pub formula: &'static str,
    pub note: &'static str,
    pub force: fn(&mut [f64]),
    pub derivative: fn(&mut [f64]),
    pub potential: fn(&mut [f64]),
}

pub fn each(values: &mut [f64], function: impl Fn(f64) -> f64) {
    wide!(for value in values {
        *value = function(*value);
    });
}

/// 1 − cos u = 2 sin²(u/2) and 1 + cos u = 2 cos²(u/2), with no digits lost in the wells.
fn twice_the_square_at_half(function: fn(&mut [f64]), values: &mut [f64]) {
    each(values, |u| u / 2.0);
    function(values);
    each(values, |value| 2.0 * value * value);
}

pub static CATALOGUE: [Entry; 8] = [
    Entry {
        id: "sine-gordon",
        name: "sine-Gordon",
        formula: "−sin u",
        note: "small data stay small",
        force: minus_sin,
        derivative: minus_cos,
        potential: |u| twice_the_square_at_half(sin, u),
    },
    Entry {
        id: "sine",
        name: "sine (paper)",
        formula: "sin u",
        note: "the paper's test; u = 0 is unstable, and the mean of u wanders",
        force: sin,
        derivative: cos,
        potential: |u| twice_the_square_at_half(cos, u),
    },
    Entry {
        id: "cubic",
        name: "cubic",
        formula: "−u³",
        note: "defocusing; the true solution stays bounded",
        force: |u| each(u, |u| -u.powi(3)),
        derivative: |u| each(u, |u| -3.0 * u * u),
        potential: |u| each(u, |u| u.powi(4) / 4.0),
    },
    Entry {
        id: "focusing",
        name: "focusing",
        formula: "u³",
        note: "the true solution can blow up",
        force: |u| each(u, |u| u.powi(3)),
        derivative: |u| each(u, |u| 3.0 * u * u),
        potential: |u| each(u, |u| -u.powi(4) / 4.0),
    },
    Entry {
        id: "quadratic",
        name: "quadratic",
        formula: "u²",
        note: "a force with a mean; the true solution blows up unless ρ holds it",
        force: |u| each(u, |u| u * u),
        derivative: |u| each(u, |u| 2.0 * u),
        potential: |u| each(u, |u| -u.powi(3) / 3.0),
    },
    Entry {
        id: "phi4",
        name: "φ⁴",
        formula: "u − u³",
        note: "a double well, with minima at ±1",
        force: |u| each(u, |u| u - u.powi(3)),
        derivative: |u| each(u, |u| 1.0 - 3.0 * u * u),
        potential: |u| each(u, |u| (1.0 - u * u).powi(2) / 4.0),
    },
    Entry {
        id: "linear",
        name: "linear",
        formula: "−u",
        note: "a mass term, stepped as a force",
        force: |u| each(u, |u| -u),
        derivative: |u| u.fill(-1.0),
        potential: |u| each(u, |u| u * u / 2.0),
    },
    Entry {
        id: "zero",
        name: "zero",
        formula: "0",
        note: "the free wave, which every method but Verlet solves exactly",
        force: |u| u.fill(0.0),
        derivative: |u| u.fill(0.0),
        potential: |u| u.fill(0.0),
    },
];
