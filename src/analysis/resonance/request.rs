//! The predicted resonances, as one call.

use std::ops::{ControlFlow, RangeInclusive};

use super::{About, Linearised, Prediction, Steps, Tongues, pilot};
use crate::analysis::experiment;
use crate::{ExperimentError, Method, Problem, Progress, SetupError, Tongue};

/// The limit on the search for tongues. It is above [`super::EFFORT`], since a table can list more than a plot can
/// show.
const EFFORT: usize = 100_000;

/// Asks at which step sizes each method should resonate.
///
/// Linear theory replaces the force by `λu`, where `λ` is the mean of `f′(u)` over a short, accurate run of
/// the problem. A [`ScanRequest`](crate::ScanRequest) measures what this predicts.
#[derive(Clone, Debug, PartialEq)]
pub struct ResonanceRequest {
    pub(crate) problem: Problem,
    pub(crate) methods: Vec<Method>,
    pub(crate) steps: Steps,
    pub(crate) about: About,
}

/// The resonances that linear theory predicts in a range of step sizes.
#[derive(Clone, Debug)]
pub struct ResonanceResult {
    methods: Vec<Method>,
    pub(crate) prediction: Prediction,
}

impl ResonanceRequest {
    /// Makes a request for the step sizes in `steps`.
    ///
    /// # Errors
    /// If there is no method, or `steps` is not a rising range of positive numbers.
    pub fn new(
        problem: &Problem,
        methods: impl IntoIterator<Item = Method>,
        steps: RangeInclusive<f64>,
    ) -> Result<Self, SetupError> {
        experiment::check_range(&steps)?;
        Ok(Self {
            problem: problem.clone(),
            methods: experiment::collect_methods(methods)?,
            steps,
            about: About::Wave,
        })
    }

    /// Makes the prediction.
    ///
    /// # Errors
    /// If the data are not finite, or the memory does not suffice.
    pub fn compute(&self) -> Result<ResonanceResult, ExperimentError> {
        self.compute_with(|_| ControlFlow::Continue(()))
    }

    /// Like [`Self::compute`], but reports progress to `watch` during the short run that finds `λ`.
    ///
    /// # Errors
    /// As for [`Self::compute`], and if `watch` returns [`ControlFlow::Break`].
    pub fn compute_with(
        &self,
        mut watch: impl FnMut(Progress) -> ControlFlow<()>,
    ) -> Result<ResonanceResult, ExperimentError> {
        let problem = self.problem.clone().with_shift_found()?;
        let linearisation = pilot::linearise(&problem, self.about, &mut watch)?;
        let prediction = Prediction::new(
            problem.equation(),
            &self.methods,
            &self.steps,
            linearisation,
            EFFORT,
        );
        Ok(ResonanceResult {
            methods: self.methods.clone(),
            prediction,
        })
    }
}

impl ResonanceResult {
    /// The methods that were asked for.
    #[must_use]
    pub fn methods(&self) -> &[Method] {
        &self.methods
    }

    /// The `λ` of the linear force, or `None` if `f′` has no finite mean, so that nothing is predicted.
    /// It does not include the equation's shift, which the tongues take into account.
    #[must_use]
    pub fn lambda(&self) -> Option<f64> {
        self.prediction.linearisation.lambda()
    }

    /// Whether the prediction is only a rough guide, as when the mean of `f′` does not settle.
    #[must_use]
    pub fn is_rough(&self) -> bool {
        self.prediction.linearisation.is_rough()
    }

    /// A method's tongues, those of the lowest modes first. `None` if the method was not asked for, if it is
    /// from [`Method::from_fn`], or if there is no [`λ`](Self::lambda).
    #[must_use]
    pub fn tongues(&self, method: &Method) -> Option<&[Tongue]> {
        Some(&self.tongues_for(method)?.list)
    }

    /// Whether [`Self::tongues`] lists all of a method's tongues in the range. On a fine grid, the list ends after
    /// about 10⁵.
    #[must_use]
    pub fn lists_every_tongue(&self, method: &Method) -> bool {
        self.tongues_for(method)
            .is_some_and(|tongues| tongues.cut_at.is_none())
    }

    /// The step above which a method is unstable at every `h`, if it has one up to the end of the range.
    #[must_use]
    pub fn stability_limit(&self, method: &Method) -> Option<f64> {
        Some(self.tongues_for(method)?.limit?.h)
    }

    fn tongues_for(&self, method: &Method) -> Option<&Tongues> {
        let index = self.methods.iter().position(|other| other == method)?;
        Linearised::new(method, self.lambda()).map(|_| &self.prediction.tongues[index])
    }
}
