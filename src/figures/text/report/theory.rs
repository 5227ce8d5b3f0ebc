//! The second sentence of a report: the cause of what was measured, if theory has one.

use super::{MethodSummary, pace};
use crate::Stop;
use crate::analysis::resonance::{
    AGREES, Cause, Doubt, Growth, Linearisation, Linearised, MeanSlope, Mode, stability,
};
use crate::analysis::run::Trend;
use crate::figures::notation::{self, rounded};
use crate::figures::text::sentences;

/// Past this energy error, nothing is linear any more.
const LARGE: f64 = 1.0;
/// A mode is beside a tongue if its hω/π is this close to a whole number.
const BESIDE: f64 = 0.1;
/// A run that lasts more steps than this has gained its energy slowly.
const SLOW: u64 = 500;
/// A linear force or a forecast below this is none.
const ROUND_OFF: f64 = 1e-9;

/// It is about the first of the `summaries`, unless that has nothing to explain.
pub(super) fn theory(summaries: &[MethodSummary], linearisation: Linearisation) -> String {
    let Some(lambda) = linearisation.lambda() else {
        return sentences::basis(linearisation);
    };
    let first = &summaries[0];
    if let Some(blow_up) = first.blow_up(linearisation) {
        return blow_up;
    }
    let unseen = |summary: &MethodSummary| {
        Some(format!(
            "{} in {}, but its energy does not show that.",
            prediction(summary.instability()?, summary.timeline.h),
            summary.name()
        ))
    };
    let shift = first.equation.shift();
    let is_cancelled = shift != 0.0
        && (lambda + shift).abs() < ROUND_OFF
        && first.forecast().is_some_and(|error| error < ROUND_OFF);
    let statement = match first.run.grown {
        _ if is_cancelled && first.is_notable() => first.mean_force().unwrap_or_else(|| {
            "the shift cancels λ̄, so this error comes from the rest of the force, which has no forecast.".into()
        }),
        Some(grown) => first.cause_of_growth(grown.reader.mode, lambda),
        None if first.is_notable() => first.cause_of_error(lambda),
        None => {
            summaries.iter().find_map(unseen).unwrap_or_else(|| "no tongue should make a mode grow within this run.".into())
        }
    };
    let heading = if linearisation.is_rough() {
        "Rough theory"
    } else {
        "Theory"
    };
    let shift = match shift {
        0.0 => String::new(),
        shift => format!(", σ = {}", rounded(shift, 3)),
    };
    format!(
        "{heading} ({}{shift}): {statement}",
        sentences::basis_in_brief(linearisation)
    )
}

impl MethodSummary<'_> {
    /// The predicted instability, unless it would gain less than a factor e in the whole run, and so cannot show.
    fn instability(&self) -> Option<Growth> {
        let growth = self.run.stability.as_ref()?.instability?;
        (growth.cause == Cause::Edge || growth.rate * self.timeline.end_time() > 1.0)
            .then_some(growth)
    }

    /// The largest size of the forecast, for as long as this run lasted.
    fn forecast(&self) -> Option<f64> {
        let steps = self.run.stopped.map_or(u64::MAX, |stopped| stopped.step);
        self.run
            .stability
            .as_ref()?
            .forecast
            .up_to(steps)
            .largest_size()
    }

    fn agrees_with(&self, expected: f64) -> bool {
        !self.has_failed() && (1.0 / AGREES..AGREES).contains(&(expected / self.largest))
    }

    fn forecast_agrees(&self) -> bool {
        self.forecast()
            .is_some_and(|forecast| self.agrees_with(forecast))
    }

    /// Says so if the pilot run fared as badly, so that the method is not to blame.
    fn blow_up(&self, linearisation: Linearisation) -> Option<String> {
        let Linearisation::Wave(MeanSlope { time, doubt, .. }) = linearisation else {
            return None;
        };
        match doubt? {
            Doubt::Unbounded if self.has_failed() || self.largest > LARGE => Some(
                "The pilot run, with short steps, grows without bound: so does the true solution, and any error grows with it.".into(),
            ),
            Doubt::Stopped(reason) => {
                let stopped = self.timeline.time_of(self.run.stopped?.step);
                let cause = if reason == Stop::Diverged { "blows up" } else { "does so" };
                (0.5..2.0).contains(&(stopped / time)).then(|| {
                    format!("The pilot run, with short steps, {reason} too, at t = {}: probably the true solution {cause}.", rounded(time, 3))
                })
            }
            _ => None,
        }
    }

    fn cause_of_growth(&self, mode: Mode, lambda: f64) -> String {
        let (h, method) = (self.timeline.h, &self.run.method);
        let growth = stability::growth(mode, &Linearised { method, lambda }, h);
        let is_near = mode.half_turns(h) > 0.5 && mode.detuning(h) < BESIDE;
        match growth {
            Some(growth) if growth.cause != Cause::Drift => format!("{}.", prediction(growth, h)),
            Some(_) => self.cause_of_error(lambda),
            None if is_near && self.forecast_agrees() => {
                format!(
                    "{} is just outside a tongue, so the mode swells and sinks.{}",
                    phase(mode, h),
                    self.beside_the_forecast()
                )
            }
            None => self.mean_force().unwrap_or_else(|| {
                let near = is_near.then(|| format!(" {} lies in no tongue.", phase(mode, h)));
                format!(
                    "no cause is predicted for this growth.{}",
                    near.unwrap_or_default()
                )
            }),
        }
    }

    /// Where no single mode is to blame.
    fn cause_of_error(&self, lambda: f64) -> String {
        let (h, name, method) = (self.timeline.h, self.name(), &self.run.method);
        let is_enough = self
            .forecast()
            .is_none_or(|forecast| AGREES * forecast > self.largest.min(LARGE));
        if let Some(growth) = self
            .instability()
            .filter(|growth| is_enough || growth.cause == Cause::Limit)
        {
            return format!("{} in {name}.", prediction(growth, h));
        }
        let lowest =
            Mode::all(self.equation).find(|mode| mode.omega > 0.0 && mode.true_omega(lambda) > 0.0);
        let rate = lowest.map_or(0.0, |mode| Linearised { method, lambda }.rate(mode, h));
        // A divergence within a few steps has not come from a slow gain.
        let is_slow = match self.run.stopped {
            Some(stopped) => stopped.step > SLOW,
            None => self.trend == Trend::Drifts || self.run.grown.is_some(),
        };
        let cause = if rate != 0.0 && is_slow && !method.card().is_geometric() {
            let way = if rate > 0.0 { "grow" } else { "shrink" };
            format!("{name} is not symmetric, and its low modes {way} slowly at any h.")
        } else if let Some(cause) = self.mean_force() {
            return cause;
        } else if is_enough && !self.has_failed() && self.largest < LARGE {
            format!("no tongue should make a mode of {name} grow within this run.")
        } else {
            format!("no cause is predicted for what {name} does here.")
        };
        cause + &self.beside_the_forecast()
    }

    /// Says so if the time mean of the force accounts for the error.
    fn mean_force(&self) -> Option<String> {
        let expected = self.run.stability.as_ref()?.from_a_mean_force?;
        self.agrees_with(expected).then(|| {
            let (name, size) = (self.name(), self.size(expected));
            format!("the force has a mean over time, which makes the velocity of {name} drift. That should take its mean error to {size}.")
        })
    }

    /// The forecast, which yields to the measurement where the two differ.
    fn beside_the_forecast(&self) -> String {
        let Some(forecast) = self
            .forecast()
            .filter(|&forecast| forecast > 0.0 && self.timeline.turn.is_none())
        else {
            return String::new();
        };
        let size = self.size(forecast);
        if self.run.stopped.is_some() {
            format!(" When it stops, the forecast is only {size}.")
        } else if self.has_failed() || self.forecast_agrees() {
            // A run that has lost its energy cannot show the forecast to be too low or too high.
            format!(" The forecast is {size}.")
        } else if forecast < self.largest {
            format!(" The forecast, {size}, is too low.")
        } else {
            format!(" The forecast, {size}, is too high.")
        }
    }
}

/// What is predicted of an unstable mode.
fn prediction(Growth { mode, rate, cause }: Growth, h: f64) -> String {
    let phase = phase(mode, h);
    match cause {
        Cause::Edge => {
            format!("{phase} is the edge of a tongue, so mode {mode} should grow like a power of t")
        }
        Cause::Tongue => format!(
            "{phase} lies in a tongue, so mode {mode} should grow {}",
            pace(1.0 / rate)
        ),
        _ => format!(
            "h is past a stability limit, so mode {mode} should grow {}",
            pace(1.0 / rate)
        ),
    }
}

/// Such as `h·ω₁₀ = 0.995π`, with enough digits to tell it from the multiple of π beside it,
/// or as that multiple if nine decimals cannot.
fn phase(mode: Mode, h: f64) -> String {
    let lowered = |c: char| {
        c.to_digit(10)
            .and_then(|digit| char::from_u32('₀' as u32 + digit))
            .unwrap_or(',')
    };
    let decimals = (-mode.detuning(h).log10()).ceil().clamp(3.0, 9.0);
    let multiple = match mode.multiple_of_pi(h) {
        Some(1) => String::new(),
        Some(m) => m.to_string(),
        None => notation::fixed(mode.half_turns(h), decimals as usize),
    };
    let index: String = mode.to_string().chars().map(lowered).collect();
    format!("h·ω{index} = {multiple}π")
}
