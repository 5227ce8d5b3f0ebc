//! The time integrators. Each is the text of its step, and a few have a tuned step in Rust as well.

mod amplification;
mod card;
mod catalogue;
mod filter;
mod filtered;
mod from_text;
mod lawson4;
mod linear;
mod lr23;
mod method;
mod mode_wise;
mod own;
mod quartic;
mod slr;
mod slr_c;
mod stepper;
mod ti19;

pub use amplification::Amplification;
pub use card::Properties;
#[cfg(feature = "cli")]
pub use filter::Filter;
pub use linear::{LinearMode, StepMatrix, product};
pub use method::Method;
pub use mode_wise::{ModeWise, ModeWiseWork};
#[cfg(feature = "cli")]
pub use own::TypedError;
pub use stepper::Stepper;

/// The imports that every stepper's file needs.
mod prelude {
    pub(super) use itertools::izip;

    pub(super) use super::filter::Filters;
    pub(super) use super::mode_wise::ModeWise;
    pub(super) use super::stepper::Stepper;
    pub(super) use crate::numerics::free_flow::{FreeFlow, Rotation};
    pub(super) use crate::numerics::scheme::ForceAt;
    pub(super) use crate::numerics::simd::aligned::Aligned;
    pub(super) use crate::numerics::simd::dispatch::{Bits, Table, each_part};
    pub(super) use crate::numerics::simd::real::Real;
    pub(super) use crate::numerics::sinc::sinc;
    pub(super) use crate::{Complex, Equation, Force, State, Stop};

    /// Returns a buffer with a zero coefficient for each mode.
    pub(super) fn zeros(equation: &Equation) -> Aligned<Complex> {
        Aligned::zeros(equation.grid().mode_count())
    }
}
