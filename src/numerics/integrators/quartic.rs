//! Finds the four multipliers of a two-step method whose q and p depend on each other.

use super::amplification::Pair;
use crate::Complex;

/// Returns the roots of μ⁴ + c₀μ³ + c₁μ² + c₂μ + c₃ in two pairs. The first has the root that is nearest to `exact`.
pub fn pairs(coefficients: [f64; 4], exact: Complex) -> [Pair; 2] {
    let value = |mu: Complex| {
        coefficients
            .iter()
            .fold(Complex::ONE, |sum, c| sum * mu + c)
    };
    let size = |mu: Complex| {
        coefficients
            .iter()
            .fold(1.0, |sum, c| sum * mu.norm() + c.abs())
    };
    let slope = |roots: &[Complex; 4], i: usize| {
        (1..4)
            .map(|k| roots[i] - roots[(i + k) % 4])
            .product::<Complex>()
    };

    // The iteration of Durand and Kerner, until each value is round-off.
    let mut roots = [1, 2, 3, 4].map(|power| Complex::new(0.4, 0.9).powi(power));
    for _ in 0..200 {
        if !roots
            .iter()
            .any(|&mu| value(mu).norm() > 2.0 * f64::EPSILON * size(mu))
        {
            break;
        }
        for i in 0..4 {
            let correction = value(roots[i]) / slope(&roots, i);
            roots[i] -= correction;
        }
    }
    // Close roots are ill-conditioned, and their errors must not pass for growth.
    let mut roots: Vec<Complex> = (0..4)
        .map(|i| {
            let mu = roots[i];
            let error = (32.0 * f64::EPSILON * size(mu) / slope(&roots, i).norm()).min(1e-3);
            let mu = if mu.im.abs() < error {
                mu.re.into()
            } else {
                mu
            };
            if (mu.norm() - 1.0).abs() < error {
                mu / mu.norm()
            } else {
                mu
            }
        })
        .collect();

    let mut take_nearest = |distance: &dyn Fn(Complex) -> f64| {
        roots.sort_by(|a, b| distance(*b).total_cmp(&distance(*a)));
        roots.pop().unwrap_or_default()
    };
    let first = take_nearest(&|mu| (mu - exact).norm());
    // The partner of a real root is real too.
    let partner = take_nearest(&|mu| {
        (mu - first.conj()).norm()
            + if (mu.im == 0.0) == (first.im == 0.0) {
                0.0
            } else {
                1e9
            }
    });
    [
        Pair::from_roots(first, partner),
        Pair::from_roots(roots[0], roots[1]),
    ]
}
