//! What a scheme says of itself so that several of its runs can share the lanes of a vector.

use super::prelude::*;

/// Where a step evaluates f. If that is at a state of the run, the energy takes U from the same values on the grid.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ForceAt {
    /// At the q from which the step starts.
    Start,
    /// At the q to which the step leads.
    End,
    Elsewhere,
}

/// A scheme whose every step after the first evaluates the force once, and then updates each mode on its own.
///
/// A mode has `K` real weights. Its real and its imaginary part each carry `V` values from step to step. `F` fields go
/// to the grid: u for g, and if there are two, v for g′. `is_odd` alternates from step to step, and starts as `false`.
pub trait ModeWise<const K: usize, const V: usize, const F: usize>:
    Stepper + Sized + 'static
{
    fn for_method(method: &Method, equation: &Equation, h: f64) -> Self;

    fn force_at(&self) -> ForceAt;

    /// The weights and the values, after a step that has led to `state`.
    fn contents<'a>(&'a self, state: &'a State) -> (&'a Table<K>, [&'a [Complex]; V]);

    /// The coefficients of the fields at which the next step evaluates the force.
    fn arguments<T: Real>(weights: &[T; K], values: &[T; V]) -> [T; F];

    /// Takes a step, given the `forces` at those arguments.
    fn update<T: Real>(weights: &[T; K], values: &mut [T; V], forces: [T; F], is_odd: bool);

    /// q and p.
    fn state<T: Real>(values: &[T; V], is_odd: bool) -> [T; 2];
}

/// Work that is generic over the [`ModeWise`] form of a method.
pub trait ModeWiseWork {
    type Output;

    fn with<R: ModeWise<K, V, F>, const K: usize, const V: usize, const F: usize>(
        self,
    ) -> Self::Output;
}

/// Does nothing, which tells whether a method has that form.
impl ModeWiseWork for () {
    type Output = ();

    fn with<R: ModeWise<K, V, F>, const K: usize, const V: usize, const F: usize>(self) {}
}
