//! A run in two sentences: what was measured, and what linear theory makes of that.

mod theory;

use itertools::Itertools;
use theory::theory;

use crate::Equation;
use crate::analysis::Timeline;
use crate::analysis::run::{GrownMode, Invariant, Trend};
use crate::figures::frame::{Frame, MethodFrame};
use crate::figures::notation::{self, rounded};

/// The word for an energy error that shows no pattern.
const VARYING: &str = "varying";

pub struct Report {
    /// It comes from the run alone.
    pub measured: String,
    /// `None` while the pilot runs.
    pub theory: Option<String>,
    /// Whether a method stopped, or a mode grew tenfold and took the energy with it.
    pub is_alarming: bool,
}

/// One method's run, with what has been read from its energy error.
struct MethodSummary<'a> {
    run: &'a MethodFrame,
    equation: &'a Equation,
    timeline: Timeline,
    trend: Trend,
    largest: f64,
    in_per_cent: bool,
}

impl Report {
    pub fn of(frame: &Frame, in_per_cent: bool) -> Self {
        let mut summaries: Vec<MethodSummary> = frame
            .methods
            .iter()
            .map(|run| MethodSummary::new(run, frame, in_per_cent))
            .collect();
        // What needs explaining most comes first; the other methods keep their order.
        let notable = summaries.iter().positions(MethodSummary::is_notable);
        let worst =
            notable.max_by(|&a, &b| summaries[a].severity().total_cmp(&summaries[b].severity()));
        let is_resonant = |&index: &usize| frame.methods[index].method.card().is_geometric();
        summaries[..=frame.leader.filter(is_resonant).or(worst).unwrap_or(0)].rotate_right(1);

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
            theory: frame
                .focus
                .linearisation
                .map(|linearisation| theory(&summaries, linearisation)),
            is_alarming: summaries.iter().any(|summary| {
                summary.run.stopped.is_some()
                    || (summary.run.grown.is_some_and(GrownMode::is_large) && !summary.is_calm())
            }),
        }
    }
}

/// The first method in full. For several others there is room only for a word each. Beside a mode that grew, a single
/// other gets a word too, unless that word would say nothing.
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
            trend: Trend::of(history, frame.timeline.h),
            largest: history.largest_size().unwrap_or_default(),
            in_per_cent,
        }
    }

    fn size(&self, error: f64) -> String {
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

    /// A stop counts for more than any error, and an earlier stop for more than a later.
    fn severity(&self) -> f64 {
        self.run
            .stopped
            .map_or(self.largest.ln(), |stopped| 1e3 + 1.0 / stopped.step as f64)
    }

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
        format!(
            "In {name}, mode {mode} grew {}{pace}, and the energy error {}.",
            how_much(grown),
            self.energy()
        )
    }

    /// Whether a mode that grew says more than the energy does. In a steady drift it does not.
    fn is_told_by_its_mode(&self) -> bool {
        self.run.grown.is_some()
            && (self.run.method.card().is_geometric() || self.trend != Trend::Drifts)
    }

    fn in_brief(&self) -> String {
        let name = self.name();
        match (self.run.stop_text(self.timeline), self.run.grown) {
            (Some(stop), _) => format!("{name} {stop}."),
            (None, Some(grown)) if self.is_told_by_its_mode() => {
                format!(
                    "In {name}, mode {} grew {}.",
                    grown.reader.mode,
                    how_much(grown)
                )
            }
            (None, _) => format!("{name}'s energy error {}.", self.energy()),
        }
    }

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

    /// What the energy error does.
    fn energy(&self) -> String {
        if let Some(step) = self.run.record.energy_lost_at {
            return format!(
                "has no finite value at t = {}",
                notation::time(self.timeline.time_of(step), self.timeline.h)
            );
        }
        let size = self.size(self.largest);
        match self.trend {
            Trend::Rounding => "is no more than rounding".into(),
            // A resonance must not be taken for the drift of a method that is not symmetric.
            Trend::Drifts if !self.is_told_by_its_mode() => format!("drifts, reaching {size}"),
            Trend::Beats => format!("beats, reaching {size}"),
            Trend::Level if self.is_calm() => format!("stays level, within {size}"),
            Trend::Drifts | Trend::Level | Trend::Varies => format!("reaches {size}"),
        }
    }
}

fn how_much(grown: GrownMode) -> String {
    match grown.factor {
        None => "from almost nothing".into(),
        Some(factor) if factor.is_finite() => format!("{}-fold", rounded(factor, 2)),
        Some(_) => "past all bounds".into(),
    }
}

fn pace(time: f64) -> String {
    format!("by a factor e every {} time units", rounded(time, 2))
}
