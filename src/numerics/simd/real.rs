//! Arithmetic that is written once, for a number and for a vector with one run's number in each lane.

use std::ops::{Add, Mul, Sub};

use pulp::{Simd, bytemuck};

/// The arithmetic shared by `f64` and [`Vector`], so that a scheme's update is written once for both.
pub trait Real: Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> {
    fn abs(self) -> Self;

    /// Returns Σ weight·value.
    fn dot<const K: usize>(weights: [Self; K], values: [Self; K]) -> Self;

    /// Returns `self` + Σ weight·value.
    fn plus_dot<const K: usize>(self, weights: [Self; K], values: [Self; K]) -> Self;
}

/// Scalars use no fused multiply-add, which would be slow on a processor that lacks it.
impl Real for f64 {
    #[inline(always)]
    fn dot<const K: usize>(weights: [Self; K], values: [Self; K]) -> Self {
        (1..K).fold(weights[0] * values[0], |sum, k| {
            sum + weights[k] * values[k]
        })
    }

    #[inline(always)]
    fn plus_dot<const K: usize>(self, weights: [Self; K], values: [Self; K]) -> Self {
        self + Self::dot(weights, values)
    }

    #[inline(always)]
    fn abs(self) -> Self {
        self.abs()
    }
}

/// A SIMD vector of `f64` with arithmetic operators. The first field is a zero-sized token, which proves that the
/// processor has the instructions.
#[derive(Clone, Copy)]
pub struct Vector<S: Simd>(pub S, pub S::f64s);

impl<S: Simd> Vector<S> {
    #[inline(always)]
    pub fn splat(simd: S, value: f64) -> Self {
        Self(simd, simd.splat_f64s(value))
    }

    #[inline(always)]
    fn plus_products(mut self, weights: &[Self], values: &[Self]) -> Self {
        for (weight, value) in weights.iter().zip(values) {
            self.1 = self.0.mul_add_e_f64s(weight.1, value.1, self.1);
        }
        self
    }

    #[inline(always)]
    pub fn lanes(&self) -> &[f64] {
        bytemuck::cast_slice(std::slice::from_ref(&self.1))
    }

    #[inline(always)]
    pub fn lanes_mut(&mut self) -> &mut [f64] {
        bytemuck::cast_slice_mut(std::slice::from_mut(&mut self.1))
    }
}

macro_rules! operators {
    ($($trait:ident: $method:ident = $instruction:ident,)*) => {$(
        impl<S: Simd> $trait for Vector<S> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(self.0, self.0.$instruction(self.1, other.1))
            }
        }
    )*};
}

operators! {
    Add: add = add_f64s,
    Sub: sub = sub_f64s,
    Mul: mul = mul_f64s,
}

impl<S: Simd> Real for Vector<S> {
    #[inline(always)]
    fn dot<const K: usize>(weights: [Self; K], values: [Self; K]) -> Self {
        (weights[0] * values[0]).plus_products(&weights[1..], &values[1..])
    }

    #[inline(always)]
    fn plus_dot<const K: usize>(self, weights: [Self; K], values: [Self; K]) -> Self {
        self.plus_products(&weights, &values)
    }

    #[inline(always)]
    fn abs(self) -> Self {
        Self(self.0, self.0.abs_f64s(self.1))
    }
}
