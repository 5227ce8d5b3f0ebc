//! What a scan of step sizes is asked for.

use std::ops::RangeInclusive;

use crate::analysis::resonance::{About, Steps};
use crate::analysis::sweep::Even;
use crate::analysis::{experiment, timeline};
use crate::numerics::error::require;
use crate::{Measure, Method, Problem, SetupError, SweepRequest, Variable};

pub const MAX_SCAN_POINTS: u64 = 1_000_000;

/// Asks for each method's largest drifts over a run, at many step sizes. A resonance shows as a spike.
///
/// Each run is measured at every step.
#[derive(Clone, Debug, PartialEq)]
pub struct ScanRequest {
    pub(crate) problem: Problem,
    pub(crate) methods: Vec<Method>,
    pub(crate) h_min: f64,
    pub(crate) h_max: f64,
    pub(crate) points: usize,
    pub(crate) t_end: f64,
    pub(crate) about: About,
    pub(crate) extras: Extras,
    /// Whether each point gets the forecast of its energy error.
    pub(crate) with_forecast: bool,
}

/// What a scan does beyond its even points.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extras {
    /// Only the even points.
    None,
    /// A sample in every predicted tongue.
    Tongues,
    /// The growth of each mode, and samples in and beside as many tongues as a picture can use.
    Pictures,
}

impl ScanRequest {
    /// Makes a request for `points` evenly spaced step sizes in `steps`, including both ends, and for runs up to the
    /// time `t_end`.
    ///
    /// # Errors
    /// If there is no method, if `steps` is not a rising range of positive numbers, if `points` is not from 2
    /// to 10⁶, if the time is not positive, or if a run would take more than 10¹² steps.
    pub fn new(
        problem: &Problem,
        methods: impl IntoIterator<Item = Method>,
        steps: RangeInclusive<f64>,
        points: usize,
        t_end: f64,
    ) -> Result<Self, SetupError> {
        experiment::check_range(&steps)?;
        let is_allowed = (2..=MAX_SCAN_POINTS).contains(&(points as u64));
        require(
            is_allowed,
            "the number of points",
            points as f64,
            "from 2 to 10^6",
        )?;
        require(t_end > 0.0, "the end time", t_end, "positive")?;
        let (h_min, h_max) = steps.into_inner();
        timeline::check(h_min, t_end)?;
        Ok(Self {
            problem: problem.clone(),
            methods: experiment::collect_methods(methods)?,
            h_min,
            h_max,
            points,
            t_end,
            about: About::Wave,
            extras: Extras::None,
            with_forecast: false,
        })
    }

    /// Adds a step size in the middle of each [`Tongue`](crate::Tongue) that is predicted for any of the methods.
    /// Evenly spaced points miss most tongues.
    ///
    /// Every method runs at all these steps. So a method from [`Method::from_fn`], which has no predicted
    /// tongues, can be tried in those of SLR. At most 10⁶ tongues are taken, from the lowest modes up.
    #[must_use]
    pub fn refined(self) -> Self {
        Self {
            extras: Extras::Tongues,
            ..self
        }
    }

    /// Makes the scan give each point its [forecast](crate::ScanPoint::forecast) too.
    #[must_use]
    pub fn with_forecast(self) -> Self {
        Self {
            with_forecast: true,
            ..self
        }
    }

    /// Asks for what the plots of a scan show: each mode's growth, samples around the tongues, and perhaps forecasts.
    #[cfg(feature = "cli")]
    pub(crate) fn for_pictures(self, with_forecast: bool) -> Self {
        Self {
            extras: Extras::Pictures,
            with_forecast,
            ..self
        }
    }

    pub(super) fn even_steps(&self) -> Even {
        Even {
            low: self.h_min,
            high: self.h_max,
            count: self.points,
            is_log: false,
        }
    }

    /// Returns the sweep whose engine makes the scan's runs. It lists only the two ends of the range of h, since the
    /// scan supplies the points.
    pub(super) fn sweep(&self) -> Result<SweepRequest, SetupError> {
        SweepRequest::new(&self.problem, self.methods.clone(), self.h_min, self.t_end)?
            .vary(Variable::H, [self.h_min, self.h_max])?
            .measuring([Measure::MaxEnergyError, Measure::MaxActionDrift])
    }

    /// Returns the intersection of `low..=high` with the scan's range, unless it is empty or a single point.
    #[cfg(feature = "cli")]
    pub(crate) fn part_of_the_range(&self, low: f64, high: f64) -> Option<Steps> {
        Some(low.max(self.h_min)..=high.min(self.h_max)).filter(|steps| steps.start() < steps.end())
    }

    pub(crate) fn steps(&self) -> Steps {
        self.h_min..=self.h_max
    }
}
