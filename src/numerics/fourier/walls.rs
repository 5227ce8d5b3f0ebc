//! The cosine and sine transforms, folded onto the real FFT of the same length (Makhoul, 1980).
//!
//! Take the even points of a line and then its odd points backwards. If the line has the cosine coefficients q, then
//! this reordered line has the Fourier coefficients
//!
//! ```text
//! V₀ = q₀,    Vₖ = wᵏ·(qₖ − i·q_{N−k}),    w = e^(iπ/2N)
//! ```
//!
//! In 2D and 3D the same is done along each axis. The sine with the index N − k is the cosine with the index k, negated
//! at every odd point. So fixed ends differ only in the order of the modes, and in the [`Signs`] of the values.

use std::f64::consts::SQRT_2;

use itertools::izip;
use pulp::Arch;

use super::folded_pairs::{FoldPairs, MixSlabs, UnfoldPairs};
use super::root_of_unity;
use crate::platform::threads::prelude::*;
use crate::{Boundary, Complex, Grid};

/// Converts between the modes of a grid with walls and the *spectrum*, which is the real FFT of its reordered values.
pub struct Folding {
    n: usize,
    is_fixed: bool,
    /// The factors wᵏ for k = 1, …, (N − 1)/2.
    twiddles: Vec<Complex>,
    /// The factors of [`FoldPairs`], for the same k.
    factors: Vec<Complex>,
}

/// The items of one axis, grouped as the formula pairs them.
struct Groups<T> {
    /// The item with k = 0.
    lone: T,
    /// The items in front of the middle. Each is paired with one of `back`, counting from its end.
    front: T,
    /// The item with k = N/2, which is its own partner. It is empty for odd N.
    middle: T,
    back: T,
}

impl<'a> Groups<&'a [Complex]> {
    /// Groups the `n` equal parts of `items`. The lone one is the first, unless it `is_last`.
    #[inline(always)]
    fn new(items: &'a [Complex], n: usize, size: usize, is_last: bool) -> Self {
        let (first, second) = items.split_at(if is_last { (n - 1) * size } else { size });
        let (lone, rest) = if is_last {
            (second, first)
        } else {
            (first, second)
        };
        let (front, rest) = rest.split_at((n - 1) / 2 * size);
        let (middle, back) = rest.split_at((n - 1) % 2 * size);
        Self {
            lone,
            front,
            middle,
            back,
        }
    }
}

impl<'a> Groups<&'a mut [Complex]> {
    /// Like [`Groups::new`], but mutable.
    #[inline(always)]
    fn new_mut(items: &'a mut [Complex], n: usize, size: usize, is_last: bool) -> Self {
        let (first, second) = items.split_at_mut(if is_last { (n - 1) * size } else { size });
        let (lone, rest) = if is_last {
            (second, first)
        } else {
            (first, second)
        };
        let (front, rest) = rest.split_at_mut((n - 1) / 2 * size);
        let (middle, back) = rest.split_at_mut((n - 1) % 2 * size);
        Self {
            lone,
            front,
            middle,
            back,
        }
    }
}

impl Folding {
    /// Returns the folding for a grid with walls, and `None` for a periodic one.
    pub fn new(grid: Grid) -> Option<Self> {
        if !grid.has_walls() {
            return None;
        }
        let (n, is_fixed) = (grid.n(), grid.boundary() == Boundary::Fixed);
        let twiddles: Vec<Complex> = (1..n.div_ceil(2))
            .map(|k| root_of_unity(k, 4 * n))
            .collect();
        let factors = twiddles
            .iter()
            .map(|&w| if is_fixed { -Complex::I * w } else { w })
            .collect();
        Some(Self {
            n,
            is_fixed,
            twiddles,
            factors,
        })
    }

    /// Returns the index that the point `j` of an axis has in the reordered line.
    pub(super) fn place_of(&self, j: usize) -> usize {
        if j.is_multiple_of(2) {
            j / 2
        } else {
            self.n - 1 - j / 2
        }
    }

    /// Returns the slots of a 1D grid's modes and the factors with which they make Vₖ, for k from 0 to N/2.
    pub fn terms_of(&self, k: usize) -> [(usize, Complex); 2] {
        let slot = |k: usize| if self.is_fixed { self.n - 1 - k } else { k };
        if k == 0 {
            return [(slot(0), Complex::ONE), (slot(0), Complex::ZERO)];
        }
        let w = root_of_unity(k, 4 * self.n);
        [(slot(k), w), (slot(self.n - k), -Complex::I * w)]
    }

    /// Returns the sign of [`FoldPairs`].
    fn sign(&self) -> f64 {
        if self.is_fixed { 1.0 } else { -1.0 }
    }

    /// Puts a pair of modes in the order (k, N − k), given the one in `front` of the middle and its partner.
    #[inline(always)]
    fn ordered<T>(&self, front: T, back: T) -> (T, T) {
        if self.is_fixed {
            (back, front)
        } else {
            (front, back)
        }
    }

    /// Computes the `spectrum` from the `modes`.
    #[inline]
    pub(super) fn fold(&self, modes: &[Complex], spectrum: &mut [Complex], in_parallel: bool) {
        if modes.len() == self.n {
            return self.fold_row(modes, spectrum);
        }
        self.fold_slabs(modes, spectrum, in_parallel);
    }

    /// Computes the `modes` from the `spectrum`, which it overwrites.
    #[inline]
    pub(super) fn unfold(
        &self,
        spectrum: &mut [Complex],
        modes: &mut [Complex],
        in_parallel: bool,
    ) {
        if modes.len() == self.n {
            return self.unfold_row(spectrum, modes);
        }
        self.unfold_slabs(spectrum, modes, in_parallel);
    }

    fn fold_row(&self, modes: &[Complex], spectrum: &mut [Complex]) {
        let modes = Groups::new(modes, self.n, 1, self.is_fixed);
        spectrum[0] = modes.lone[0];
        if let [middle] = modes.middle {
            spectrum[self.n / 2] = SQRT_2 * middle;
        }
        let spectrum = &mut spectrum[1..=self.twiddles.len()];
        Arch::new().dispatch(FoldPairs {
            front: modes.front,
            back: modes.back,
            factors: &self.factors,
            sign: self.sign(),
            spectrum,
        });
    }

    fn unfold_row(&self, spectrum: &[Complex], modes: &mut [Complex]) {
        let modes = Groups::new_mut(modes, self.n, 1, self.is_fixed);
        modes.lone[0] = spectrum[0].re.into();
        if let [middle] = modes.middle {
            *middle = (spectrum[self.n / 2].re / SQRT_2).into();
        }
        let spectrum = &spectrum[1..=self.twiddles.len()];
        Arch::new().dispatch(UnfoldPairs {
            front: modes.front,
            back: modes.back,
            factors: &self.factors,
            sign: self.sign(),
            spectrum,
        });
    }

    /// Folds each slab across the first axis, and then mixes the slabs in pairs.
    fn fold_slabs(&self, modes: &[Complex], spectrum: &mut [Complex], in_parallel: bool) {
        let [from_size, to_size] = [modes.len(), spectrum.len()].map(|length| length / self.n);
        let from = Groups::new(modes, self.n, from_size, self.is_fixed);
        let to = Groups::new_mut(spectrum, self.n, to_size, false);
        self.fold(from.lone, to.lone, false);
        if !to.middle.is_empty() {
            self.fold(from.middle, to.middle, false);
            to.middle.iter_mut().for_each(|v| *v *= SQRT_2);
        }
        let pair =
            |(front, back, low, high, w): (_, _, &mut [Complex], &mut [Complex], &Complex)| {
                let (a, b) = self.ordered(front, back);
                self.fold(a, low, false);
                self.fold(b, high, false);
                let matrix = [[*w, -Complex::I * w], [w.conj(), Complex::I * w.conj()]];
                Arch::new().dispatch(MixSlabs {
                    slabs: [low, high],
                    matrix,
                });
            };
        if in_parallel {
            (
                from.front.par_chunks(from_size),
                from.back.par_rchunks(from_size),
                to.front.par_chunks_mut(to_size),
                to.back.par_rchunks_mut(to_size),
                &self.twiddles,
            )
                .into_par_iter()
                .for_each(pair);
        } else {
            izip!(
                from.front.chunks(from_size),
                from.back.rchunks(from_size),
                to.front.chunks_mut(to_size),
                to.back.rchunks_mut(to_size),
                &self.twiddles
            )
            .for_each(pair);
        }
    }

    /// Undoes [`Self::fold_slabs`].
    fn unfold_slabs(&self, spectrum: &mut [Complex], modes: &mut [Complex], in_parallel: bool) {
        let [from_size, to_size] = [spectrum.len(), modes.len()].map(|length| length / self.n);
        let from = Groups::new_mut(spectrum, self.n, from_size, false);
        let to = Groups::new_mut(modes, self.n, to_size, self.is_fixed);
        self.unfold(from.lone, to.lone, false);
        if !from.middle.is_empty() {
            from.middle.iter_mut().for_each(|v| *v /= SQRT_2);
            self.unfold(from.middle, to.middle, false);
        }
        let pair =
            |(low, high, front, back, w): (&mut [Complex], &mut [Complex], _, _, &Complex)| {
                let w = w / 2.0;
                let matrix = [[w.conj(), w], [Complex::I * w.conj(), -Complex::I * w]];
                Arch::new().dispatch(MixSlabs {
                    slabs: [&mut *low, &mut *high],
                    matrix,
                });
                let (a, b) = self.ordered(front, back);
                self.unfold(low, a, false);
                self.unfold(high, b, false);
            };
        if in_parallel {
            (
                from.front.par_chunks_mut(from_size),
                from.back.par_rchunks_mut(from_size),
                to.front.par_chunks_mut(to_size),
                to.back.par_rchunks_mut(to_size),
                &self.twiddles,
            )
                .into_par_iter()
                .for_each(pair);
        } else {
            izip!(
                from.front.chunks_mut(from_size),
                from.back.rchunks_mut(from_size),
                to.front.chunks_mut(to_size),
                to.back.rchunks_mut(to_size),
                &self.twiddles
            )
            .for_each(pair);
        }
    }
}
