//! The time integrators. A new one is a file in this folder and a line in [`SCHEMES`].

mod amplification;
mod card;
mod custom;
mod erkn;
mod filtered;
mod from_fn;
mod lawson4;
mod lie;
mod lr23;
mod mode_wise;
mod slr;
mod slr_c;
pub mod step_matrix;
mod ti19;
mod verlet;

pub use amplification::{Amplification, LinearMode};
pub use card::{Card, Property};
pub use custom::Filter;
pub use mode_wise::{ForceAt, ModeWise, ModeWiseWork};

use std::fmt;
use std::sync::Arc;

use dyn_clone::DynClone;
use from_fn::FromFn;
use prelude::*;

use super::formula::Name;

/// The imports that every scheme's file needs.
mod prelude {
    pub(super) use itertools::izip;

    pub(super) use super::amplification::{Amplification, LinearMode};
    pub(super) use super::card::Card;
    pub(super) use super::card::Property::{Implicit, Symmetric, Symplectic};
    pub(super) use super::mode_wise::{ForceAt, ModeWise};
    pub(super) use super::step_matrix::{self, StepMatrix};
    pub(super) use super::{Method, Rule, Scheme, Stepper};
    pub(super) use crate::numerics::free_flow::{FreeFlow, Rotation};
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

/// Every built-in scheme. The paper's four come first.
static SCHEMES: &[&Scheme] = &[
    &slr::SLR,
    &lr23::LR23,
    &filtered::TI00,
    &ti19::TI19,
    &slr_c::SLR_C,
    &filtered::DEUFLHARD,
    &filtered::GAUTSCHI,
    &filtered::GARCIA_ARCHILLA,
    &filtered::HOCHBRUCK_LUBICH,
    &filtered::GRIMM_HOCHBRUCK,
    &erkn::ERKN,
    &lie::LIE,
    &verlet::VERLET,
    &lawson4::LAWSON4,
];

/// The static description of a time integrator: its names, its card and how it steps.
struct Scheme {
    id: &'static str,
    name: &'static str,
    card: Card,
    rule: Rule,
}

/// How a scheme's step and its linear theory are defined.
enum Rule {
    /// A scheme with its own stepper, and its own amplification and matrix under a linear force.
    Own {
        stepper: fn(&Equation, f64) -> Box<dyn Stepper>,
        amplification: fn(LinearMode) -> Amplification,
        matrix: fn(LinearMode) -> StepMatrix,
    },
    /// A member of the filtered family, by its functions of ξ.
    Filtered {
        psi1: fn(f64) -> f64,
        phi: fn(f64) -> f64,
    },
    /// A scheme whose filters or stepper the user has [`Supplied`].
    Supplied,
}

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

/// A time integrator.
///
/// Besides the two constants, [`Method::from_id`] knows `ti00`, `ti19`, `slr-c`, `deuflhard`,
/// `gautschi`, `garcia-archilla`, `hochbruck-lubich`, `grimm-hochbruck`, `erkn`, `lie`, `verlet`
/// and `lawson4`. [`Method::from_fn`] makes one of your own.
#[derive(Clone)]
pub struct Method {
    scheme: &'static Scheme,
    supplied: Option<Arc<Supplied>>,
}

/// What a user has supplied to complete a scheme.
#[derive(PartialEq)]
enum Supplied {
    /// The typed filters ψ₁ and φ of the custom method.
    Filters([Filter; 2]),
    /// The callback of [`Method::from_fn`].
    Steps(FromFn),
}

impl Method {
    /// The symmetric low-regularity integrator of Wang, Miao and Jiang (arXiv 2312.14062).
    pub const SLR: Self = Self {
        scheme: &slr::SLR,
        supplied: None,
    };
    /// The low-regularity integrator of Li, Schratz and Zivcovich, which is not symmetric.
    pub const LR23: Self = Self {
        scheme: &lr23::LR23,
        supplied: None,
    };
    /// The method of the pilot run.
    pub(crate) const TI00: Self = Self {
        scheme: &filtered::TI00,
        supplied: None,
    };
    /// The reference solver.
    pub(crate) const LAWSON4: Self = Self {
        scheme: &lawson4::LAWSON4,
        supplied: None,
    };

    /// Every method.
    pub fn all() -> impl Iterator<Item = Self> {
        SCHEMES.iter().map(|scheme| Self {
            scheme,
            supplied: None,
        })
    }

    /// The filtered method with these ψ₁ and φ.
    pub(crate) fn custom(filters: [Filter; 2]) -> Self {
        Self {
            scheme: &custom::CUSTOM,
            supplied: Some(Arc::new(Supplied::Filters(filters))),
        }
    }

    pub(crate) fn is_custom(&self) -> bool {
        matches!(self.supplied.as_deref(), Some(Supplied::Filters(_)))
    }

    /// Does the `work` with the method's [`ModeWise`] form. Returns `None` if it has none, and so cannot share lanes.
    pub(crate) fn in_mode_wise_form<W: ModeWiseWork>(&self, work: W) -> Option<W::Output> {
        if *self == Self::SLR {
            Some(work.with::<slr::Slr, _, _, _>())
        } else if *self == Self::LR23 {
            Some(work.with::<lr23::Lr23, _, _, _>())
        } else if self.is_custom() || matches!(self.scheme.rule, Rule::Filtered { .. }) {
            Some(work.with::<filtered::Filtered, _, _, _>())
        } else {
            None
        }
    }

    /// Returns a copy whose typed filters have the parameter `name` set to `value`. Any other method is unchanged.
    pub(crate) fn with_parameter(&self, name: Name, value: f64) -> Self {
        match self.supplied.as_deref() {
            Some(Supplied::Filters(filters)) => Self::custom(
                filters
                    .each_ref()
                    .map(|filter| filter.with_parameter(name, value)),
            ),
            _ => self.clone(),
        }
    }

    pub(crate) fn has_parameter(&self, name: Name) -> bool {
        matches!(self.supplied.as_deref(), Some(Supplied::Filters(filters)) if filters.iter().any(|filter| filter.has_parameter(name)))
    }

    /// The method with this id, in any letter case.
    #[must_use]
    pub fn from_id(id: &str) -> Option<Self> {
        Self::all().find(|method| method.id().eq_ignore_ascii_case(id))
    }

    /// The id, such as `slr`.
    #[must_use]
    pub fn id(&self) -> &str {
        self.closure()
            .map_or(self.scheme.id, |closure| &closure.name)
    }

    /// The name in a legend, such as `SLR`.
    #[must_use]
    pub fn name(&self) -> &str {
        self.closure()
            .map_or(self.scheme.name, |closure| &closure.name)
    }

    /// Returns the method's card: its formula, source, order and properties.
    pub(crate) fn card(&self) -> &Card {
        &self.scheme.card
    }

    /// Returns the user's callback, if the method was made by [`Self::from_fn`].
    fn closure(&self) -> Option<&FromFn> {
        match self.supplied.as_deref()? {
            Supplied::Steps(closure) => Some(closure),
            Supplied::Filters(_) => None,
        }
    }

    /// Whether linear theory can predict the method's resonances. It cannot for one made by [`Self::from_fn`], which
    /// may have any number of time levels.
    pub(crate) fn is_predictable(&self) -> bool {
        self.closure().is_none()
    }

    /// Returns ψ₁(ξ) and φ(ξ). The method must be a member of the filtered family.
    fn filters(&self, xi: f64) -> [f64; 2] {
        match (&self.scheme.rule, self.supplied.as_deref()) {
            (Rule::Filtered { psi1, phi }, _) => [psi1(xi), phi(xi)],
            (_, Some(Supplied::Filters(typed))) => typed.each_ref().map(|filter| filter.at(xi)),
            _ => unreachable!("only the filtered family has filters"),
        }
    }

    pub(crate) fn stepper(&self, equation: &Equation, h: f64) -> Box<dyn Stepper> {
        match (&self.scheme.rule, self.closure()) {
            (Rule::Own { stepper, .. }, _) => stepper(equation, h),
            (_, Some(closure)) => (closure.prepare)(equation, h),
            _ => Box::new(filtered::Filtered::for_method(self, equation, h)),
        }
    }

    /// Returns the eigenvalues of a step on one mode under a linear force. The method must be
    /// [predictable](Self::is_predictable).
    pub(crate) fn amplification(&self, mode: LinearMode) -> Amplification {
        if let Rule::Own { amplification, .. } = self.scheme.rule {
            return amplification(mode);
        }
        let [psi1, phi] = self.filters(mode.xi);
        mode.weighted_recursion(mode.s() * psi1 * phi)
    }

    /// Returns the matrix of a step on one mode under a linear force, or `None` for a method made by [`Self::from_fn`].
    pub(crate) fn step_matrix(&self, mode: LinearMode) -> Option<StepMatrix> {
        if let Rule::Own { matrix, .. } = self.scheme.rule {
            return Some(matrix(mode));
        }
        self.is_predictable().then(|| {
            let [psi1, phi] = self.filters(mode.xi);
            let kick = step_matrix::kick(mode.z / 2.0 * psi1 * phi);
            StepMatrix::from_parts([kick, step_matrix::flow(mode, 1.0), kick])
        })
    }
}

impl PartialEq for Method {
    fn eq(&self, other: &Self) -> bool {
        self.id() == other.id() && self.supplied == other.supplied
    }
}

impl fmt::Debug for Method {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Method").field(&self.id()).finish()
    }
}
