//! Random initial data of a chosen roughness.
//!
//! Users keep seeds, so the way a seed becomes a wave is fixed for good.

use std::f64::consts::TAU;

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use crate::numerics::error::require;
use crate::numerics::fourier::Fourier;
use crate::numerics::simd::aligned::Aligned;
use crate::numerics::state::norm;
use crate::{Complex, Grid, SetupError, State};

/// A way to draw `u` with regularity `θ` and `v` with regularity `θ − 1`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Recipe {
    /// `|û(k)| ∝ |k|^(−θ−d/2)`, which lies in `Hʳ` for `r < θ`. Each phase depends on the seed
    /// and the wave vector alone, so another `N` or `θ` refines or smooths the same wave.
    Rough,
    /// Uniform noise on the grid, with mode `k` multiplied by `|k|^−θ`, which lies in `Hʳ` for
    /// `r < θ − d/2`. Another `N` is another wave.
    RoughPaper,
}

impl Recipe {
    /// Every recipe.
    pub fn all() -> impl Iterator<Item = Self> {
        [Self::Rough, Self::RoughPaper].into_iter()
    }

    /// The recipe with this id, in any letter case.
    #[must_use]
    pub fn from_id(id: &str) -> Option<Self> {
        Self::all().find(|recipe| recipe.id().eq_ignore_ascii_case(id))
    }

    /// The id: `rough` or `rough-paper`.
    #[must_use]
    pub fn id(self) -> &'static str {
        match self {
            Self::Rough => "rough",
            Self::RoughPaper => "rough-paper",
        }
    }

    /// Returns a one-line description of the recipe.
    #[cfg(feature = "cli")]
    pub(crate) fn summary(self) -> &'static str {
        match self {
            Self::Rough => {
                "random phases under a power law; N and θ refine and smooth the same wave"
            }
            Self::RoughPaper => {
                "smoothed noise on the grid, our reading of the paper's recipe; each N is another wave"
            }
        }
    }

    /// The exponent a in |û(k)| ~ |k|^−a.
    pub(crate) fn decay(self, theta: f64, dim: usize) -> f64 {
        match self {
            Self::Rough => theta + dim as f64 / 2.0,
            Self::RoughPaper => theta,
        }
    }

    /// Draws data with no constant mode and `‖u‖₁ = ‖v‖₀ = amplitude`.
    ///
    /// A seed gives the same data, to round-off, on every platform and in every release.
    ///
    /// # Errors
    /// If `theta` or `amplitude` is negative or not finite, or if the data overflow.
    pub fn draw(
        self,
        grid: Grid,
        theta: f64,
        seed: u64,
        amplitude: f64,
    ) -> Result<State, SetupError> {
        require(theta >= 0.0, "θ", theta, "zero or positive")?;
        require(
            amplitude >= 0.0,
            "the amplitude",
            amplitude,
            "zero or positive",
        )?;
        let field = |stream: u64, regularity: f64, r: f64| {
            let mut modes = match self {
                Self::Rough => random_phases(grid, seed, stream),
                Self::RoughPaper => uniform_noise(grid, seed, stream),
            };
            let decay = self.decay(regularity, grid.dim());
            // |j| stands in for |k|: the scaling below removes the factor.
            for (mode, z) in grid.modes().zip(&mut modes) {
                *z = if mode.index == [0; 3] {
                    Complex::ZERO
                } else {
                    *z * mode.number().powf(-decay)
                };
            }
            let scale = amplitude / norm(grid, r, modes.iter().copied());
            modes.iter().map(|z| z * scale).collect()
        };
        State {
            grid,
            q: field(0, theta, 1.0),
            p: field(1, theta - 1.0, 0.0),
        }
        .check_finite()
    }
}

/// Returns Fourier coefficients of modulus 1 with random phases, or between walls with random signs. Those at any
/// axis' Nyquist index are 0.
fn random_phases(grid: Grid, seed: u64, stream: u64) -> Aligned<Complex> {
    let mut generator = generator(seed);
    let last = grid.dim() - 1;
    let phase = |index: [i32; 3]| {
        if index.iter().any(|&j| grid.is_nyquist(j)) {
            return Complex::ZERO;
        }
        // A real field has û(−k) = conj û(k), so of each pair only one draws.
        let mirrored = index.iter().rfind(|&&j| j != 0).is_some_and(|&j| j < 0);
        let index = if mirrored { index.map(|j| -j) } else { index };
        // Each line of modes along the last axis reads a stream of its own, from its start.
        let line = index[..last]
            .iter()
            .fold(0, |line, &j| line << 16 | u64::from(j as u16));
        let (stream, word) = (line << 1 | stream, 2 * index[last] as u128);
        if (generator.get_stream(), generator.get_word_pos()) != (stream, word) {
            generator.set_stream(stream);
            generator.set_word_pos(word);
        }
        let phase = Complex::cis(TAU * uniform(&mut generator));
        if grid.has_walls() {
            phase.im.signum().into()
        } else if mirrored {
            phase.conj()
        } else {
            phase
        }
    };
    grid.modes().map(|mode| mode.index).map(phase).collect()
}

/// Returns the Fourier coefficients of independent uniform values in [0, 1) at the grid points.
fn uniform_noise(grid: Grid, seed: u64, stream: u64) -> Aligned<Complex> {
    let mut generator = generator(seed);
    generator.set_stream(stream);
    // With no mode of its own, the mean would outweigh the noise in the sines.
    let mean = if grid.has_constant_mode() { 0.0 } else { 0.5 };
    let values: Vec<f64> = (0..grid.points())
        .map(|_| uniform(&mut generator) - mean)
        .collect();
    Fourier::new(grid).transform_to_modes(&values)
}

/// Creates the random number generator. The seed is used directly as the cipher's key, so that no crate's seeding
/// routine can change a draw.
fn generator(seed: u64) -> ChaCha8Rng {
    let mut key = [0; 32];
    key[..8].copy_from_slice(&seed.to_le_bytes());
    ChaCha8Rng::from_seed(key)
}

/// Draws a number in [0, 1) from the top 53 bits of the next word.
fn uniform(generator: &mut ChaCha8Rng) -> f64 {
    (generator.next_u64() >> 11) as f64 / (1_u64 << 53) as f64
}

#[cfg(test)]
mod tests {
    use super::*;

    fn draw(recipe: Recipe, dim: usize, n: usize, theta: f64) -> State {
        recipe
            .draw(Grid::new(dim, n, 5.0).unwrap(), theta, 7, 0.25)
            .unwrap()
    }

    #[test]
    fn data_are_real_with_zero_mean_and_the_given_norms() {
        for recipe in Recipe::all() {
            for (dim, n) in [(1, 4), (1, 33), (2, 8), (2, 7), (3, 6)] {
                let state = draw(recipe, dim, n, 1.5);
                assert!((state.u_norm(1.0) - 0.25).abs() < 1e-15);
                assert!((state.v_norm(0.0) - 0.25).abs() < 1e-15);
                assert_eq!([state.q[0], state.p[0]], [Complex::ZERO; 2]);
                // Only the coefficients of a real field survive the trip to the grid.
                let again = State::from_values(state.grid, &state.u(), &state.v()).unwrap();
                assert!(
                    again.error(&state).unwrap() < 1e-14,
                    "{recipe:?} in {dim}D, N = {n}"
                );
            }
        }
    }

    /// The values come from an independent script that follows docs/numerics.md.
    #[test]
    fn a_seed_gives_the_same_data_for_good() {
        let cases = [
            (
                Recipe::Rough,
                1,
                32,
                [-0.227_556_608_805_190_32, 0.544_245_783_652_848_4],
            ),
            (
                Recipe::Rough,
                3,
                6,
                [-0.317_889_582_507_518_75, 0.570_444_083_765_046_4],
            ),
            (
                Recipe::RoughPaper,
                1,
                32,
                [0.045_459_589_002_841_96, -0.008_583_222_256_316_733],
            ),
            (
                Recipe::RoughPaper,
                2,
                6,
                [0.066_771_670_044_885_32, -0.180_422_257_813_720_57],
            ),
        ];
        for (recipe, dim, n, [u, v]) in cases {
            let state = recipe
                .draw(Grid::new(dim, n, TAU).unwrap(), 1.5, 1, 0.25)
                .unwrap();
            assert!((state.u()[7] - u).abs() < 1e-14, "{recipe:?} in {dim}D");
            assert!((state.v()[7] - v).abs() < 1e-14, "{recipe:?} in {dim}D");
        }
    }

    #[test]
    fn n_and_theta_refine_and_smooth_the_same_rough_wave() {
        for dim in 1..=3 {
            let (coarse, fine) = (
                draw(Recipe::Rough, dim, 8, 1.2),
                draw(Recipe::Rough, dim, 13, 4.0),
            );
            for (slot, mode) in coarse.grid.modes().enumerate().skip(1) {
                if mode.index.contains(&4) {
                    assert_eq!([coarse.q[slot], coarse.p[slot]], [Complex::ZERO; 2]);
                    continue;
                }
                let twin = fine.grid.slot(mode.index);
                assert!((coarse.q[slot] / fine.q[twin]).arg().abs() < 1e-14);
                assert!((coarse.p[slot] / fine.p[twin]).arg().abs() < 1e-14);
                assert!(
                    (coarse.q[slot] / coarse.p[slot]).arg().abs() > 1e-6,
                    "v has its own draw"
                );
                let power = |modes: &[Complex], exponent: f64| {
                    modes[slot].norm() / modes[1].norm() * mode.number().powf(exponent)
                };
                assert!((power(&coarse.q, 1.2 + dim as f64 / 2.0) - 1.0).abs() < 1e-13);
                assert!((power(&coarse.p, 0.2 + dim as f64 / 2.0) - 1.0).abs() < 1e-13);
            }
        }
    }
}
