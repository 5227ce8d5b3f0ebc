//! The second sentence of a report: the cause of what was measured.
//!
//! Each cause makes a prediction that the run could contradict, and is given only if the run bears it out.

use super::{MethodSummary, pace};
use crate::Complex;
use crate::Stop;
use crate::analysis::History;
use crate::analysis::playback::{Invariant, Trend};
use crate::analysis::resonance::{
    Doubt, Growth, GrowthCause, Linearisation, Linearised, MeanSlope, ModeClass, stability,
};
use crate::figures::frame::Frame;
use crate::figures::notation::{self, rounded};
use crate::figures::text::sentences::{self, SLOW};
use crate::numerics::digits;

/// Past this energy error, nothing is linear any more.
const LARGE: f64 = 1.0;
/// A mode is beside a tongue if its hω/π is this close to a whole number.
const BESIDE: f64 = 0.1;
/// A predicted pace of growth is confirmed if the measured one is within this factor of it.
const SAME_PACE: f64 = 2.0;
/// A run stops along with the pilot run if their times are within this factor.
const SAME_STOP: f64 = 1.25;

/// Returns the cause of what the method of this `summary` did, if theory has one that the run confirms.
pub(super) fn theory(summary: &MethodSummary, frame: &Frame) -> Option<String> {
    let linearisation = frame.focus.linearisation?;
    if let Some(blow_up) = summary.blow_up(linearisation) {
        return Some(blow_up);
    }
    let method = Linearised::new(&summary.run.method, linearisation.lambda())?;
    let cause = (summary.instability(&method))
        .or_else(|| summary.beat(&method))
        .or_else(|| summary.parasitic(&method))
        .or_else(|| summary.drift(&method))?;
    let shift = match summary.equation.shift() {
        0.0 => String::new(),
        shift => format!(", σ = {}", rounded(shift, 3)),
    };
    Some(format!(
        "{} ({}{shift}): {cause}.",
        frame.theory_label(),
        sentences::basis_in_brief(linearisation)
    ))
}

/// Whether `a` and `b` differ by at most this `factor`.
fn is_within(factor: f64, a: f64, b: f64) -> bool {
    a <= factor * b && b <= factor * a
}

impl MethodSummary<'_> {
    fn errors(&self) -> &History {
        self.run.record.drift(Invariant::Energy)
    }

    /// Whether the forecast and the run take about as long to reach half the run's largest error, or [`LARGE`].
    fn forecast_keeps_pace(&self) -> bool {
        let level = (self.largest / 2.0).min(LARGE);
        let passage = |history: &History| {
            let bucket = history.buckets().find(|at| at.largest_size() > level)?;
            Some([bucket.first_step, bucket.last_step].map(|step| step as f64))
        };
        let forecast = (self.run.stability.as_ref()).and_then(|theory| passage(&theory.forecast));
        // A history knows each time only to within a bucket.
        (forecast.zip(passage(self.errors())))
            .is_some_and(|(a, b)| a[0] <= SAME_PACE * b[1] && b[0] <= SAME_PACE * a[1])
    }

    /// Blames the equation if the pilot run stopped in the same way, at about the same time.
    fn blow_up(&self, linearisation: Linearisation) -> Option<String> {
        let Linearisation::Wave(MeanSlope { time, doubt, .. }) = linearisation else {
            return None;
        };
        let stopped = self.run.stopped?;
        let (reason, own_time) = (stopped.reason, self.timeline.time_of(stopped.step));
        if doubt != Some(Doubt::Stopped(reason)) || !is_within(SAME_STOP, own_time, time) {
            return None;
        }
        let cause = if reason == Stop::Diverged {
            "blows up"
        } else {
            "does so"
        };
        Some(format!(
            "The pilot run, with short steps, {reason} too, at t = {}: probably the true solution {cause}.",
            rounded(time, 3)
        ))
    }

    /// Blames a tongue, its edge or a stability limit, if its mode grew at the predicted pace.
    fn instability(&self, method: &Linearised) -> Option<String> {
        let h = self.timeline.h;
        let Growth { mode, rate, cause } = match self.run.grown {
            Some(grown) => stability::growth(grown.reader.mode, method, h)?,
            // Past a limit, so many modes may explode together that none carries the error.
            None => (self.run.stability.as_ref()?.instability)
                .filter(|growth| growth.cause == GrowthCause::Limit && self.largest > LARGE)?,
        };
        let is_confirmed = match self.run.exponential {
            Some(stretch) if cause != GrowthCause::Edge => {
                is_within(SAME_PACE, stretch.steps_per_folding * h, 1.0 / rate)
            }
            _ => self.forecast_keeps_pace(),
        };
        let (place, how) = match cause {
            GrowthCause::Tongue => (
                format!("{} lies in a tongue", phase_text(mode, h)),
                pace(1.0 / rate),
            ),
            GrowthCause::Edge => (
                format!("{} is the edge of a tongue", phase_text(mode, h)),
                "like a power of t".into(),
            ),
            GrowthCause::Limit => ("h is past a stability limit".into(), pace(1.0 / rate)),
            GrowthCause::Drift | GrowthCause::Equation => return None,
        };
        is_confirmed.then(|| format!("{place}, so mode {mode} should grow {how}"))
    }

    /// Blames a nearby tongue, if its mode grew, and the error beats and first rises as forecast.
    fn beat(&self, method: &Linearised) -> Option<String> {
        let (mode, h) = (self.run.grown?.reader.mode, self.timeline.h);
        let is_beside = mode.half_turns(h) > 0.5 && mode.detuning(h) < BESIDE;
        let is_stable = stability::growth(mode, method, h).is_none();
        (is_beside && is_stable && self.trend == Trend::Beats && self.forecast_keeps_pace()).then(
            || {
                let phase = phase_text(mode, h);
                format!("{phase} is just outside a tongue, so the mode swells and sinks")
            },
        )
    }

    /// Blames the method's lack of symmetry, if the error drifts in the forecast direction and at the forecast pace.
    fn drift(&self, method: &Linearised) -> Option<String> {
        let lowest = || {
            ModeClass::all(self.equation)
                .find(|mode| mode.omega > 0.0 && mode.true_omega(method.lambda) > 0.0)
        };
        let grown = self.run.grown.map(|grown| grown.reader.mode);
        let (mode, h) = (grown.or_else(lowest)?, self.timeline.h);
        let (rate, last) = (method.rate(mode, h), self.errors().buckets().next_back()?);
        let is_confirmed = !method.method.is_geometric()
            && method.cause(mode, h) == GrowthCause::Drift
            && (self.trend == Trend::Drifts || self.largest > LARGE)
            && rate * last.mean() > 0.0
            && self.forecast_keeps_pace();
        let way = if rate > 0.0 { "grow" } else { "shrink" };
        is_confirmed.then(|| {
            let name = self.name();
            // A typed scheme may instead drive its highest modes, and fast.
            if rate.abs() < SLOW && method.rate(ModeClass::highest(self.equation), h).abs() < SLOW {
                format!("{name} is not symmetric, and its low modes {way} slowly at any h")
            } else {
                format!("{name} is not symmetric, and its modes {way} at any h")
            }
        })
    }

    /// Blames a two-step method's further multipliers, if they make a mode grow fast enough to explain the error.
    fn parasitic(&self, method: &Linearised) -> Option<String> {
        let mode = self
            .run
            .grown
            .map_or(ModeClass::lowest(self.equation), |grown| grown.reader.mode);
        let multipliers = method.multipliers(mode, self.timeline.h);
        let (principal, others) = multipliers.split_at(2);
        let largest = |pair: &[Complex]| pair.iter().map(|mu| mu.norm()).fold(1.0, f64::max);
        // The forecast is no guide, since the mode may start at 0. Its seed lies between round-off and the wave's size.
        let passage = self
            .errors()
            .buckets()
            .find(|at| at.largest_size() > LARGE)?;
        let e_folds = passage.first_step as f64 * largest(others).ln();
        let is_confirmed = largest(others) > largest(principal) && (1.0..40.0).contains(&e_folds);
        is_confirmed.then(|| {
            let size = rounded(largest(others), 4);
            format!(
                "{}'s second time level gives mode {mode} a parasitic multiplier of size {size}",
                self.name()
            )
        })
    }
}

/// Formats the angle by which a `mode` turns in a step, as in `h·ω₁₀ = 0.995π`. It has enough digits to tell it from
/// the nearest multiple of π, or is written as that multiple if nine decimals cannot.
fn phase_text(mode: ModeClass, h: f64) -> String {
    let lowered = |c| digits::subscript(c).unwrap_or(',');
    let decimals = (-mode.detuning(h).log10()).ceil().clamp(3.0, 9.0);
    let multiple = match mode.multiple_of_pi(h) {
        Some(1) => String::new(),
        Some(m) => m.to_string(),
        None => notation::fixed(mode.half_turns(h), decimals as usize),
    };
    let index: String = mode.to_string().chars().map(lowered).collect();
    format!("h·ω{index} = {multiple}π")
}
