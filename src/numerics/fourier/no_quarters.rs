//! Stands in for `quarters.rs` on processors other than x86-64.

use crate::numerics::Complex;

/// A type with no values: [`Quarters::new`] always returns `None`, so rustfft does the transform.
pub(super) enum Quarters {}

impl Quarters {
    pub fn new(_: usize) -> Option<Self> {
        None
    }

    pub fn inverse(&self, _: &[Complex], _: &mut [Complex]) {
        match *self {}
    }

    pub fn forward(&self, _: &mut [Complex], _: &mut [Complex]) {
        match *self {}
    }
}
