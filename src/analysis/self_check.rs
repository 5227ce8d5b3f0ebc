//! Checks a known result, since some browsers have compiled vector instructions wrongly.

use crate::{Method, Problem, Simulation};

/// Whether a few steps follow the exact breather as closely as they should. They use the transforms, the sine and the
/// update of the modes.
pub fn computes_correctly() -> bool {
    let error = || {
        let problem = Problem::named("breather")?;
        let mut run = Simulation::new(
            problem.equation(),
            Method::SLR,
            0.01,
            problem.initial_state().ok()?,
        )
        .ok()?;
        run.advance(50).ok()?;
        run.state().error(&problem.exact()?.at(run.time())?).ok()
    };
    error().is_some_and(|error| error < 1e-4)
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_correct_processor_passes() {
        assert!(super::computes_correctly());
    }
}
