//! Loops that run in the widest vector instructions (SIMD) that the processor has.

pub mod aligned;
pub mod dispatch;
pub mod pendulum;
pub mod real;
pub mod sine;
