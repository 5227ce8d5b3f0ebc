//! A stepper is one method at one step size.

use dyn_clone::DynClone;

use crate::{Force, State, Stop};

/// One scheme at one step size.
///
/// Checkpoints are clones, so a stepper owns what it carries from step to step and shares
/// its tables.
pub trait Stepper: DynClone + Send + Sync {
    /// Advances `state` by h, without allocating.
    fn step(&mut self, state: &mut State, force: &mut Force) -> Result<(), Stop>;

    /// Takes a [step](Self::step), and returns whether the state is finite. A stepper may override it to save a pass
    /// over the state.
    fn step_and_check(&mut self, state: &mut State, force: &mut Force) -> Result<bool, Stop> {
        self.step(state, force).map(|()| state.is_finite())
    }

    /// Returns the stepper that retraces this one's steps from `state`. `None` means that the scheme keeps no earlier
    /// time levels, so that a new stepper with −h serves.
    fn reversed(&self, _state: &State, _force: &mut Force) -> Option<Box<dyn Stepper>> {
        None
    }
}

dyn_clone::clone_trait_object!(Stepper);

/// A closure can serve as the stepper of any scheme that a new stepper with −h reverses.
impl<Step> Stepper for Step
where
    Step: FnMut(&mut State, &mut Force) -> Result<(), Stop> + Clone + Send + Sync,
{
    fn step(&mut self, state: &mut State, force: &mut Force) -> Result<(), Stop> {
        self(state, force)
    }
}
