//! What linear theory expects of one run: its unstable mode, and the forecast of its energy error.

use std::sync::Arc;

use super::forecast::Forecast;
use super::stability::{Growth, fastest, growths};
use super::{GrowthCause, Linearisation, Linearised, ModeClass, Oscillators};
use crate::analysis::{History, Timeline};
use crate::{Equation, Method, State};

/// On a larger grid a forecast would take about as much memory as the run.
const MAX_POINTS_TO_FORECAST: usize = 1 << 20;
/// The number of steps that a forecast takes at a time, so that their sums stay in the CPU cache.
const STEPS_AT_A_TIME: u64 = 256;

/// What theory expects of one method. Cloning shares the forecast.
#[derive(Clone, Debug, PartialEq)]
pub struct Stability {
    /// The mode in a tongue, on its edge or beyond a limit that matters most in this run.
    pub instability: Option<Growth>,
    /// The forecast energy error at every step so far.
    pub forecast: Arc<History>,
}

/// A forecast accounts for a measured error if it is within this factor of it.
const AGREEMENT_FACTOR: f64 = 3.0;

/// Whether a forecast is far from the measured error. Past an error of 1 no linear theory holds, so sizes there are all alike.
pub fn misses(forecast: f64, measured: f64) -> bool {
    let [forecast, measured] = [forecast, measured].map(|error| error.clamp(1e-9, 1.0));
    !(1.0 / AGREEMENT_FACTOR..AGREEMENT_FACTOR).contains(&(forecast / measured))
}

/// Returns the instability that matters most in a run: the fastest growing mode. A mode on a tongue's edge comes first
/// if no mode grows by a factor e in the whole run.
pub fn instability(equation: &Equation, method: &Linearised, timeline: Timeline) -> Option<Growth> {
    let growths = growths(ModeClass::all(equation), method, timeline.h);
    let all = || {
        growths
            .iter()
            .copied()
            .filter(|growth| growth.cause != GrowthCause::Drift)
    };
    fastest(all().filter(|growth| growth.rate * timeline.end_time() > 1.0))
        .or_else(|| all().find(|growth| growth.cause == GrowthCause::Edge))
        .or_else(|| fastest(all()))
}

/// What theory expects of each method of a run. The forecasts advance step by step with the run.
pub struct Forecaster {
    pub linearisation: Linearisation,
    pub stabilities: Vec<Stability>,
    forecasts: Vec<Option<Forecast>>,
    steps: u64,
    /// Nothing is forecast past the step at which the run turns round.
    last_step: u64,
}

impl Forecaster {
    pub fn new(
        equation: &Equation,
        methods: &[Method],
        timeline: Timeline,
        initial: &State,
        linearisation: Linearisation,
    ) -> Self {
        let last_step = timeline.turning_step().unwrap_or(timeline.last_step());
        let oscillators = (equation.grid().points() <= MAX_POINTS_TO_FORECAST)
            .then(|| Oscillators::new(equation, initial, linearisation))
            .flatten();
        let stability = |method: &Method| {
            let mut forecast = History::default();
            forecast.record(0, 0.0);
            Stability {
                instability: Linearised::new(method, linearisation.lambda())
                    .and_then(|method| instability(equation, &method, timeline)),
                forecast: Arc::new(forecast),
            }
        };
        let forecast = |method| oscillators.as_ref()?.forecast(method, timeline.h, 1);
        Self {
            linearisation,
            stabilities: methods.iter().map(stability).collect(),
            forecasts: methods.iter().map(forecast).collect(),
            steps: 0,
            last_step,
        }
    }

    pub fn has_reached(&self, step: u64) -> bool {
        self.steps >= step.min(self.last_step)
    }

    /// Advances the forecasts by at most `budget` steps towards `step`.
    pub fn advance_to(&mut self, step: u64, budget: u64) {
        let last = step
            .min(self.last_step)
            .min(self.steps.saturating_add(budget));
        while self.steps < last {
            let count = STEPS_AT_A_TIME.min(last - self.steps);
            for (forecast, stability) in self.forecasts.iter_mut().zip(&mut self.stabilities) {
                let Some(forecast) = forecast else { continue };
                let history = Arc::make_mut(&mut stability.forecast);
                for (step, error) in (self.steps + 1..).zip(forecast.advance(count as usize)) {
                    history.record(step, error);
                }
            }
            self.steps += count;
        }
    }
}
