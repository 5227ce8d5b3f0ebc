//! The real FFT along the last axis, by the algorithm that suits its length.

use pulp::Arch;
use rustfft::FftPlanner;

use super::pairs::Pairs;
use super::primes::Prime;
use super::quarters::Quarters;
use super::{ComplexFfts, root_of_unity};
use crate::Complex;
use crate::numerics::simd::aligned::Aligned;
use crate::numerics::simd::dispatch::parts_mut;

/// The order of the values in a transformed line.
#[derive(Clone, Copy)]
pub(super) enum Order {
    /// The order of the grid's points.
    Natural,
    /// Whichever order is fastest. It is the same for the inverse and the forward transform.
    Any,
}

/// The plan for the real FFT of a row of N points.
pub(super) struct Rows {
    n: usize,
    transform: RowTransform,
    /// 1 over the number of points of the whole grid.
    scale: f64,
}

enum RowTransform {
    /// For even N, a complex FFT of half the length; see [`Pairs`].
    Even {
        ffts: ComplexFfts,
        quarters: Option<Quarters>,
        inverse_twiddles: Aligned<Complex>,
        forward_twiddles: Aligned<Complex>,
    },
    /// For a large enough prime N, Rader's algorithm.
    Prime(Prime),
    /// For any other odd N, a complex FFT of the whole length.
    Odd(ComplexFfts),
}

impl Rows {
    pub fn new(n: usize, points: usize, planner: &mut FftPlanner<f64>) -> Self {
        let transform = if n.is_multiple_of(2) {
            let inverse_twiddles: Aligned<Complex> = (0..n.div_ceil(4))
                .map(|k| Complex::I * root_of_unity(k, n))
                .collect();
            let forward_twiddles = inverse_twiddles.iter().map(Complex::conj).collect();
            RowTransform::Even {
                ffts: ComplexFfts::new(n / 2, planner),
                quarters: Quarters::new(n / 2),
                inverse_twiddles,
                forward_twiddles,
            }
        } else {
            Prime::new(n, planner).map_or_else(
                || RowTransform::Odd(ComplexFfts::new(n, planner)),
                RowTransform::Prime,
            )
        };
        Self {
            n,
            transform,
            scale: 1.0 / points as f64,
        }
    }

    /// Returns the length of the complex buffer in which a row is transformed. Its first N real numbers hold the
    /// values.
    pub fn line_length(&self) -> usize {
        match self.transform {
            RowTransform::Odd(_) => self.n,
            _ => self.n / 2 + 1,
        }
    }

    pub fn scratch_length(&self) -> usize {
        match &self.transform {
            RowTransform::Even {
                ffts,
                quarters: Some(_),
                ..
            } => ffts.scratch_length().max(self.line_length()),
            RowTransform::Even { ffts, .. } | RowTransform::Odd(ffts) => ffts.scratch_length(),
            RowTransform::Prime(prime) => prime.scratch_length(),
        }
    }

    /// Does the inverse transform, from the `modes` to the values in `line`. It ignores the imaginary parts of the mean
    /// and of the Nyquist mode, which are round-off.
    #[inline]
    pub fn transform_to_values(
        &self,
        modes: &[Complex],
        line: &mut [Complex],
        scratch: &mut [Complex],
        order: Order,
    ) {
        let (n, half) = (self.n, self.n / 2);
        match &self.transform {
            RowTransform::Even {
                ffts,
                quarters,
                inverse_twiddles: twiddles,
                ..
            } => {
                let quarters = match order {
                    Order::Any => quarters.as_ref(),
                    Order::Natural => None,
                };
                let to = if quarters.is_some() {
                    &mut scratch[..=half]
                } else {
                    &mut *line
                };
                Arch::new().dispatch(Pairs::<false> {
                    from: modes,
                    to,
                    twiddles,
                    scale: 1.0,
                });
                to[0] = Complex::new(modes[0].re + modes[half].re, modes[0].re - modes[half].re);
                match quarters {
                    Some(quarters) => quarters.inverse(&scratch[..half], &mut line[..half]),
                    None => ffts
                        .inverse
                        .process_with_scratch(&mut line[..half], scratch),
                }
            }
            RowTransform::Prime(prime) => {
                prime.transform_to_values(modes, &mut parts_mut(line)[..n], scratch);
            }
            RowTransform::Odd(ffts) => {
                line[0] = modes[0].re.into();
                for k in 1..=half {
                    (line[k], line[n - k]) = (modes[k], modes[k].conj());
                }
                ffts.inverse.process_with_scratch(line, scratch);
                let parts = parts_mut(line);
                (0..n).for_each(|j| parts[j] = parts[2 * j]);
            }
        }
    }

    /// Does the forward transform, from the values in `line` to the `modes`, and divides by the grid's number of
    /// points.
    #[inline]
    pub fn transform_to_modes(
        &self,
        line: &mut [Complex],
        modes: &mut [Complex],
        scratch: &mut [Complex],
        order: Order,
    ) {
        let (n, half) = (self.n, self.n / 2);
        match &self.transform {
            RowTransform::Even {
                ffts,
                quarters,
                forward_twiddles: twiddles,
                ..
            } => {
                let from = if let (Some(quarters), Order::Any) = (quarters, order) {
                    quarters.forward(&mut line[..half], &mut scratch[..half]);
                    &mut scratch[..=half]
                } else {
                    ffts.forward
                        .process_with_scratch(&mut line[..half], scratch);
                    line
                };
                from[half] = from[0];
                Arch::new().dispatch(Pairs::<true> {
                    from,
                    to: modes,
                    twiddles,
                    scale: self.scale / 2.0,
                });
            }
            RowTransform::Prime(prime) => {
                prime.transform_to_modes(&parts_mut(line)[..n], modes, self.scale, scratch);
            }
            RowTransform::Odd(ffts) => {
                for j in (0..n).rev() {
                    line[j] = (self.scale * parts_mut(line)[j]).into();
                }
                ffts.forward.process_with_scratch(line, scratch);
                modes.copy_from_slice(&line[..=half]);
                modes[0].im = 0.0;
            }
        }
    }
}
