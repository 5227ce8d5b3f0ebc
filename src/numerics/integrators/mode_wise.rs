//! The interface that a scheme implements so that several of its runs can share the lanes of a SIMD vector.

use super::prelude::*;

/// A scheme whose every step after the first evaluates the force once, and then updates each mode on its own.
///
/// A mode has `K` real weights. Its real and its imaginary part each carry `V` values from step to step. `F` fields go
/// to the grid: u for g, and if there are two, v for g′. `is_odd` alternates from step to step, and starts as `false`.
pub trait ModeWise<const K: usize, const V: usize, const F: usize>:
    Stepper + Sized + 'static
{
    /// Creates the stepper. Only a member of the filtered family has `filters`.
    fn with_filters(filters: Option<&Filters>, equation: &Equation, h: f64) -> Self;

    fn force_at(&self) -> ForceAt;

    /// Returns the weights and the values of all modes, after a step that has led to `state`.
    fn contents<'a>(&'a self, state: &'a State) -> (&'a Table<K>, [&'a [Complex]; V]);

    /// The coefficients of the fields at which the next step evaluates the force.
    fn arguments<T: Real>(weights: &[T; K], values: &[T; V]) -> [T; F];

    /// Advances one mode's `values` by a step, given the `forces` at its [arguments](Self::arguments).
    fn update<T: Real>(weights: &[T; K], values: &mut [T; V], forces: [T; F], is_odd: bool);

    /// Returns `[q, p]` from one mode's `values`, where `is_odd` is that of the next step.
    fn state<T: Real>(values: &[T; V], is_odd: bool) -> [T; 2];
}

/// A callback that is generic over the [`ModeWise`] form of a method, which a closure cannot be.
pub trait ModeWiseWork {
    type Output;

    /// Does the work for the scheme `R`.
    fn with<R: ModeWise<K, V, F>, const K: usize, const V: usize, const F: usize>(
        self,
    ) -> Self::Output;
}

/// The callback that does nothing. It serves to ask whether a method has a [`ModeWise`] form.
impl ModeWiseWork for () {
    type Output = ();

    fn with<R: ModeWise<K, V, F>, const K: usize, const V: usize, const F: usize>(self) {}
}
