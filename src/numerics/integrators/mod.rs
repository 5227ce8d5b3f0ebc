//! The time integrators. A new one is a file in this folder and an entry in [`METHODS`].

mod lr23;
mod slr;

use std::fmt;

use dyn_clone::DynClone;

use super::equation::Equation;
use super::force::Force;
use super::state::State;

/// One scheme at one step size.
///
/// Checkpoints are clones, so a stepper owns what it carries from step to step and shares
/// its tables.
pub(crate) trait Stepper: DynClone + Send + Sync {
    /// Advances `state` by h, without allocating.
    fn step(&mut self, state: &mut State, force: &mut Force);

    /// The stepper that leads from `state` back the way this one came. `None` means that
    /// the scheme carries nothing, so that a new stepper with −h serves.
    fn reversed(&self, _state: &State, _force: &mut Force) -> Option<Box<dyn Stepper>> {
        None
    }
}

dyn_clone::clone_trait_object!(Stepper);

struct Entry {
    id: &'static str,
    name: &'static str,
    summary: &'static str,
    stepper: fn(&Equation, f64) -> Box<dyn Stepper>,
}

static METHODS: [Entry; 2] = [
    Entry {
        id: "slr",
        name: "SLR",
        summary: "the symmetric low-regularity integrator of Wang, Miao and Jiang: two steps, second order",
        stepper: |equation, h| Box::new(slr::Slr::new(equation, h)),
    },
    Entry {
        id: "lr23",
        name: "LR23",
        summary: "the low-regularity integrator of Li, Schratz and Zivcovich: one step, second order, not symmetric",
        stepper: |equation, h| Box::new(lr23::Lr23::new(equation, h)),
    },
];

/// A time integrator.
#[derive(Clone)]
pub struct Method(&'static Entry);

impl Method {
    /// The symmetric low-regularity integrator of Wang, Miao and Jiang (arXiv 2312.14062).
    pub const SLR: Self = Self(&METHODS[0]);
    /// The low-regularity integrator of Li, Schratz and Zivcovich, which is not symmetric.
    pub const LR23: Self = Self(&METHODS[1]);

    /// Every method.
    pub fn all() -> impl Iterator<Item = Self> {
        METHODS.iter().map(Self)
    }

    /// The method with this id, in any letter case.
    #[must_use]
    pub fn from_id(id: &str) -> Option<Self> {
        Self::all().find(|method| method.id().eq_ignore_ascii_case(id))
    }

    /// The id, such as `slr`.
    #[must_use]
    pub fn id(&self) -> &str {
        self.0.id
    }

    /// The name in a legend, such as `SLR`.
    #[must_use]
    pub fn name(&self) -> &str {
        self.0.name
    }

    /// What the method is, in a line.
    #[doc(hidden)]
    #[must_use]
    pub fn summary(&self) -> &str {
        self.0.summary
    }

    pub(crate) fn stepper(&self, equation: &Equation, h: f64) -> Box<dyn Stepper> {
        (self.0.stepper)(equation, h)
    }
}

impl PartialEq for Method {
    fn eq(&self, other: &Self) -> bool {
        self.id() == other.id()
    }
}

impl fmt::Debug for Method {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Method").field(&self.id()).finish()
    }
}
