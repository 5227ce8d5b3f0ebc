//! Which modes a method makes grow at a step, by linear theory.

use super::{GrowthCause, Linearised, ModeClass};

/// A mode that a method makes grow like exp(rate·t), and why.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Growth {
    pub mode: ModeClass,
    pub rate: f64,
    pub cause: GrowthCause,
}

/// Returns how the `method` makes a mode grow at the step size `h`, if it does.
pub fn growth(mode: ModeClass, method: &Linearised, h: f64) -> Option<Growth> {
    // On an edge, round-off in h leaves a tiny rate that says nothing of the growth.
    let (rate, cause) = if method.is_on_an_edge(mode, h) {
        (0.0, GrowthCause::Edge)
    } else {
        (
            Some(method.rate(mode, h)).filter(|&rate| rate > 0.0)?,
            method.cause(mode, h),
        )
    };
    (cause != GrowthCause::Equation).then_some(Growth { mode, rate, cause })
}

/// Returns the growth of each of the `modes` that grows at the step size `h`.
pub fn growths(modes: impl Iterator<Item = ModeClass>, method: &Linearised, h: f64) -> Vec<Growth> {
    modes.filter_map(|mode| growth(mode, method, h)).collect()
}

pub fn fastest(growths: impl Iterator<Item = Growth>) -> Option<Growth> {
    growths.max_by(|a, b| a.rate.total_cmp(&b.rate))
}
