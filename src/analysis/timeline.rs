//! The steps of a run, and their times.

use crate::SetupError;
use crate::numerics::error::require;

/// The most steps that a run may have.
pub const MAX_STEPS: f64 = 1e12;

/// The step size and the end of a run, which convert between steps and times.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Timeline {
    pub h: f64,
    pub t_end: f64,
    /// The time at which the run reverses its direction. It then ends when it is back at t = 0.
    pub turn: Option<f64>,
}

impl Timeline {
    /// Returns the first step at or past `time`.
    pub fn step_at(self, time: f64) -> u64 {
        steps_to(time, self.h)
    }

    /// Returns the step after which the run reverses its direction, if it does.
    pub fn turning_step(self) -> Option<u64> {
        self.turn.map(|turn| self.step_at(turn).max(1))
    }

    /// Returns the equation's t after this much time has `elapsed`. The two differ once the run has reversed.
    pub fn true_time(self, elapsed: f64) -> f64 {
        let turn = self
            .turning_step()
            .map_or(f64::INFINITY, |step| self.time_of(step));
        elapsed.min(2.0 * turn - elapsed)
    }

    /// The time that has elapsed at `step`.
    pub fn time_of(self, step: u64) -> f64 {
        step as f64 * self.h
    }

    /// The time that has elapsed at the last step.
    pub fn end_time(self) -> f64 {
        self.time_of(self.last_step())
    }

    pub fn last_step(self) -> u64 {
        self.turning_step()
            .map_or_else(|| self.step_at(self.t_end), |turn| 2 * turn)
    }
}

/// Returns the first step of size `h` at or past `time`, within 10⁻⁹ of a step.
pub fn steps_to(time: f64, h: f64) -> u64 {
    let step = (time / h - 1e-9).ceil() as u64;
    // Past 10⁶ steps, the quotient's round-off alone exceeds the tolerance.
    if step > 0 && (step - 1) as f64 * h >= time {
        step - 1
    } else {
        step
    }
}

/// Checks that steps of size `h` reach `t_end` within the limit on their number.
pub fn check(h: f64, t_end: f64) -> Result<(), SetupError> {
    require(h > 0.0, "h", h, "positive")?;
    require(t_end >= 0.0, "the end time", t_end, "zero or positive")?;
    if t_end / h > MAX_STEPS {
        return Err(SetupError::TooManySteps { h, t_end });
    }
    Ok(())
}

/// Returns the number of steps of size `h` in a run to `t_end`. It is at least one, so that there is something to
/// measure.
pub fn steps_of(t_end: f64, h: f64) -> u64 {
    steps_to(t_end, h).max(1)
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use crate::analysis::Timeline;

    #[test]
    fn a_run_ends_at_the_first_step_at_or_past_its_end() {
        for (h, t_end, steps) in [
            (0.1, 1e4, 100_000),
            (0.1, 0.3, 3),
            (0.3, 1.0, 4),
            (0.1, 0.0, 0),
            (2.0, 1e-3, 1),
            (0.1, 1.0 + 1e-11, 10),
            (0.1, 1.0 + 1e-9, 11),
        ] {
            assert_eq!(
                Timeline {
                    h,
                    t_end,
                    turn: None
                }
                .last_step(),
                steps
            );
        }
    }

    #[test]
    fn the_time_of_a_step_leads_back_to_that_step() {
        for h in [0.1, 1e-3, PI / 10.0, 0.7] {
            let timeline = Timeline {
                h,
                t_end: 0.0,
                turn: None,
            };
            for step in (0..1000).chain(999_999_999_000..1_000_000_000_000) {
                assert_eq!(timeline.step_at(timeline.time_of(step)), step);
            }
        }
    }
}
