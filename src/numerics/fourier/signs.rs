//! The signs that turn the values of a cosine transform into those of a sine transform.
//!
//! They are −1 at the odd points of each axis. The folding puts those in the second half of the axis, and the FFT may
//! then leave them in any order.

use super::root_of_unity;
use super::rows::{Order, Rows};
use crate::Complex;
use crate::numerics::simd::aligned::Aligned;
use crate::numerics::simd::dispatch::{parts, wide};

pub(super) struct Signs {
    /// The signs along a row, for each [`Order`].
    along_a_row: [Aligned<f64>; 2],
    /// The sign of each row as a whole, in the order of storage.
    of_the_rows: Vec<f64>,
}

/// Returns the Fourier coefficient with the index `k` of a wave on `n` points that is positive on the first half of
/// them, and negative on the second. Its transform shows where an FFT leaves each half.
pub fn marker_of_the_halves(k: usize, n: usize) -> Complex {
    if k == 1 {
        -Complex::I * root_of_unity(1, 4 * n)
    } else {
        Complex::ZERO
    }
}

impl Signs {
    pub fn new(n: usize, rows: &Rows, of_the_rows: Vec<f64>) -> Self {
        let marker: Vec<Complex> = (0..=n / 2).map(|k| marker_of_the_halves(k, n)).collect();
        let signs = |order| {
            let mut line = Aligned::zeros(rows.line_length());
            rows.transform_to_values(
                &marker,
                &mut line,
                &mut Aligned::zeros(rows.scratch_length()),
                order,
            );
            parts(&line)[..n]
                .iter()
                .map(|value| value.signum())
                .collect()
        };
        Self {
            along_a_row: [Order::Natural, Order::Any].map(signs),
            of_the_rows,
        }
    }

    /// Multiplies the `values` of the stored `row` with this index by their signs.
    #[inline]
    pub fn apply(&self, row: usize, order: Order, values: &mut [f64]) {
        let (signs, of_the_row) = (&self.along_a_row[order as usize], self.of_the_rows[row]);
        wide!(
            values
                .iter_mut()
                .zip(signs)
                .for_each(|(value, sign)| *value *= of_the_row * sign)
        );
    }
}
