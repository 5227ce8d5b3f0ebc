//! Sums up a run in words: what was measured and, where the run confirms one, its cause.

mod theory;

use itertools::Itertools;
use theory::theory;

use crate::Equation;
use crate::analysis::Timeline;
use crate::analysis::playback::{GrownMode, Invariant, Trend};
use crate::figures::frame::{Frame, MethodFrame};
use crate::figures::notation::{self, rounded};

/// The word for an energy error that shows no pattern.
const VARYING: &str = "varying";

/// A method does not lead the report if its energy error is under this share of both 1 and the largest error of any
/// method, whatever its trend.
const NEGLIGIBLE: f64 = 1e-4;

/// The report on a run, in sentences.
pub struct RunReport {
    /// What was measured. This text uses no theory.
    pub measured: String,
    /// The cause, if theory has one that the run confirms.
    pub theory: Option<String>,
    /// Whether a method stopped, or a mode grew tenfold and took the energy with it.
    #[cfg_attr(not(feature = "gui"), expect(dead_code))]
    pub is_alarming: bool,
}

/// One method's run, with what has been read from its energy error.
struct MethodSummary<'a> {
    run: &'a MethodFrame,
    equation: &'a Equation,
    timeline: Timeline,
    /// The step that the run has reached.
    ahead: u64,
    trend: Trend,
    /// The largest absolute value of the energy error.
    largest: f64,
    in_per_cent: bool,
}

impl RunReport {
    pub fn new(frame: &Frame, in_per_cent: bool) -> Self {
        let mut summaries: Vec<MethodSummary> = frame
            .methods
            .iter()
            .map(|run| MethodSummary::new(run, frame, in_per_cent))
            .collect();
        // What needs explaining most comes first; the other methods keep their order.
        let largest = (summaries.iter()).fold(0.0, |largest, summary| summary.largest.max(largest));
        let matters = |summary: &MethodSummary| {
            summary.has_failed()
                || (summary.trend != Trend::Rounding
                    && summary.largest >= NEGLIGIBLE * largest.min(1.0))
        };
        let notable =
            (summaries.iter()).positions(|summary| matters(summary) && summary.is_notable());
        let worst =
            notable.max_by(|&a, &b| summaries[a].severity().total_cmp(&summaries[b].severity()));
        let telling = summaries.iter().position(matters);
        let is_resonant = |&index: &usize| {
            frame.methods[index].method.is_geometric() && matters(&summaries[index])
        };
        let lead = frame.leader.filter(is_resonant).or(worst).or(telling);
        summaries[..=lead.unwrap_or(0)].rotate_right(1);

        let so_far = if frame.is_complete() {
            String::new()
        } else {
            format!(
                "Up to t = {}: ",
                rounded(frame.timeline.time_of(frame.ahead), 2)
            )
        };
        Self {
            measured: so_far + &measured(&summaries),
            theory: theory(&summaries[0], frame),
            is_alarming: summaries.iter().any(|summary| {
                summary.run.stopped.is_some()
                    || (summary.run.grown.is_some_and(GrownMode::is_large) && !summary.is_calm())
            }),
        }
    }
}

/// Describes the first method in full. For several others there is room only for a word each. A single other gets a
/// brief sentence, or only a word if a mode grew in the first method and that word says something.
fn measured(summaries: &[MethodSummary]) -> String {
    let mut sentences = vec![summaries[0].in_full()];
    if let [first, only] = summaries
        && (first.run.grown.is_none() || only.in_a_word() == VARYING)
    {
        sentences.push(only.in_brief());
    } else {
        let others = || summaries[1..].iter();
        for word in others().map(MethodSummary::in_a_word).unique() {
            let alike = others().filter(|other| other.in_a_word() == word);
            sentences.push(format!(
                "{}: {word}.",
                alike.map(MethodSummary::name).join(", ")
            ));
        }
    }
    sentences.join(" ")
}

impl<'a> MethodSummary<'a> {
    fn new(run: &'a MethodFrame, frame: &'a Frame, in_per_cent: bool) -> Self {
        let history = run.record.drift(Invariant::Energy);
        Self {
            run,
            equation: frame.request.problem.equation(),
            timeline: frame.timeline,
            ahead: frame.ahead,
            trend: Trend::classify(history, frame.timeline.h),
            largest: history.largest_size().unwrap_or_default(),
            in_per_cent,
        }
    }

    /// Formats an energy error.
    fn format_error(&self, error: f64) -> String {
        notation::fraction(error, 2, self.in_per_cent)
    }

    fn name(&self) -> &'a str {
        self.run.method.name()
    }

    fn has_failed(&self) -> bool {
        self.run.stopped.is_some() || self.run.record.energy_lost_at.is_some()
    }

    fn is_calm(&self) -> bool {
        self.trend.is_calm(self.largest)
    }

    /// Whether there is anything to explain.
    fn is_notable(&self) -> bool {
        self.has_failed() || self.run.grown.is_some() || !self.is_calm()
    }

    /// Returns a key for ranking the methods by how badly they did. A stop counts for more than any error, and an
    /// earlier stop for more than a later.
    fn severity(&self) -> f64 {
        self.run
            .stopped
            .map_or(self.largest.ln(), |stopped| 1e3 + 1.0 / stopped.step as f64)
    }

    /// Returns a sentence on the mode that grew, if one did, and on the energy error or the stop.
    fn in_full(&self) -> String {
        let Some(grown) = self.run.grown else {
            return self.in_brief();
        };
        let (name, mode) = (self.name(), grown.reader.mode);
        let pace = self
            .run
            .exponential
            .map(|stretch| pace(stretch.steps_per_folding * self.timeline.h));
        if let Some(stop) = self.run.stop_text(self.timeline) {
            let pace = pace.map_or(String::new(), |pace| format!(" {pace}"));
            return format!("In {name}, mode {mode} grew{pace}, and the run {stop}.");
        }
        let pace = pace.map_or(String::new(), |pace| format!(", {pace}"));
        let is_cut_short =
            grown.factor.is_some() && grown.last_step().is_some_and(|step| step < self.ahead);
        let when = if is_cut_short {
            "in the whole run "
        } else {
            ""
        };
        format!(
            "In {name}, mode {mode} grew {}{pace}, and {when}the energy error {}.",
            self.growth_factor_text(grown),
            self.energy_text()
        )
    }

    /// Whether a mode that grew says more than the energy does. In a steady drift it does not.
    fn is_told_by_its_mode(&self) -> bool {
        self.run.grown.is_some() && (self.run.method.is_geometric() || self.trend != Trend::Drifts)
    }

    /// Returns a short sentence on the most important fact: the stop, the mode that grew, or the energy error.
    fn in_brief(&self) -> String {
        let name = self.name();
        match (self.run.stop_text(self.timeline), self.run.grown) {
            (Some(stop), _) => format!("{name} {stop}."),
            (None, Some(grown)) if self.is_told_by_its_mode() => {
                format!(
                    "In {name}, mode {} grew {}.",
                    grown.reader.mode,
                    self.growth_factor_text(grown)
                )
            }
            (None, _) => format!("{name}'s energy error {}.", self.energy_text()),
        }
    }

    /// Returns a word or two for what the method did, such as `drifting`.
    fn in_a_word(&self) -> String {
        if let Some(stopped) = self.run.stopped {
            return stopped.reason.to_string();
        }
        match self.trend {
            _ if self.is_told_by_its_mode() => "a mode grew",
            _ if self.has_failed() => "no finite energy",
            Trend::Rounding => "only rounding",
            Trend::Drifts => "drifting",
            Trend::Beats => "beating",
            Trend::Level if !self.is_notable() => "level",
            Trend::Level | Trend::Varies => VARYING,
        }
        .into()
    }

    /// Says what the energy error does, as in `drifts, reaching 1.2`.
    fn energy_text(&self) -> String {
        if let Some(step) = self.run.record.energy_lost_at {
            return format!(
                "has no finite value at t = {}",
                notation::time(self.timeline.time_of(step), self.timeline.h)
            );
        }
        let size = self.format_error(self.largest);
        match self.trend {
            Trend::Rounding => "is no more than rounding".into(),
            // A resonance must not be taken for the drift of a method that is not symmetric.
            Trend::Drifts if !self.is_told_by_its_mode() => format!("drifts, reaching {size}"),
            Trend::Beats => format!("beats, reaching {size}"),
            Trend::Level if self.is_calm() => format!("stays level, within {size}"),
            Trend::Drifts | Trend::Level | Trend::Varies => format!("reaches {size}"),
        }
    }

    /// Says how much a mode grew, as in `1600-fold up to t = 1140`. It covers the same time as the plot of that mode.
    fn growth_factor_text(&self, grown: GrownMode) -> String {
        let factor = match grown.factor {
            None => return "from almost nothing".into(),
            Some(factor) if factor.is_finite() => rounded(factor, 2),
            Some(_) => return "past all bounds".into(),
        };
        match grown.last_step() {
            Some(step) if step < self.ahead => {
                let time = rounded(self.timeline.time_of(step), 4);
                format!("{factor}-fold up to t = {time}")
            }
            _ => format!("{factor}-fold"),
        }
    }
}

/// Describes exponential growth with this e-folding `time`.
fn pace(time: f64) -> String {
    format!("by a factor e every {} time units", rounded(time, 2))
}
