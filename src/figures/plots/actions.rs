//! Each mode's action against time.

use std::f64::consts::TAU;

use crate::figures::frame::Frame;
use crate::figures::model::axis::{Axis, Interval, Scale};
use crate::figures::model::figure::{Figure, Mark, Note, Shape};
use crate::figures::model::pens::{Ink, Ramp};
use crate::figures::model::trace::Trace;
use crate::figures::notation;
use crate::figures::plots::drift;
use crate::figures::plots::entry::{Draw, Entry};

pub static ACTIONS: Entry = Entry::new(
    "actions",
    "each mode's action against time",
    Draw::WholeRun(|frame, options| figure(frame, options.playhead)),
);

/// Below this many decades under the largest action there is only round-off.
const DECADES: f64 = 34.0;

fn figure(frame: &Frame, playhead: Option<f64>) -> Figure {
    let (highest, unit) = (frame.grid.highest_shell(), TAU / frame.grid.length());
    let wave_numbers = Interval::new(unit.log10(), (highest as f64 * unit).log10());
    let (mut marks, mut notes, mut extent) = (Vec::new(), Vec::new(), Interval::EMPTY);
    let mut has_mean = false;
    for run in &frame.methods {
        let actions = &run.record.actions;
        let rows = &actions.rows;
        // The mean and the Nyquist mode often start empty, and the axis need not follow them down.
        let initial = Interval::around(
            rows[0]
                .iter()
                .filter(|&&action| action > 0.0)
                .map(|action| action.log10()),
        );
        let mut top = initial.high;
        // The restless mean goes beneath the rest, and the highest modes next.
        for column in [0].into_iter().chain((1..actions.shells.len()).rev()) {
            let shell = actions.shells[column];
            let point = |row: usize| {
                [
                    frame.timeline.time_of(row as u64 * actions.stride),
                    Scale::Log.position(rows[row][column]),
                ]
            };
            if rows.iter().any(|values| values[column] > 0.0) {
                let (k, trace) = (
                    shell as f64 * unit,
                    Trace::new((0..rows.len()).map(point).collect()),
                );
                top = top.max(trace.extent().high);
                has_mean |= shell == 0;
                let ink = if shell == 0 {
                    Ink::Limit
                } else {
                    Ink::Shade(wave_numbers.share(k.log10()))
                };
                let mark = Mark::new(ink, Shape::Curve(trace));
                marks.push(Mark {
                    owner: Some(run.method.clone()),
                    name: Some(format!(
                        "{} k = {}",
                        run.method.name(),
                        notation::rounded(k, 4)
                    )),
                    ..mark
                });
            }
        }
        let top = if run.is_sound() {
            top
        } else {
            top.min(initial.high + 4.0)
        };
        extent = extent.join(Interval::new(initial.low.max(initial.high - DECADES), top));
        notes.extend(run.stop_note(frame.timeline));
    }
    let shown = frame.methods[0].record.actions.shells.len() - 1;
    let kind = if frame.grid.dim() == 1 {
        "mode"
    } else {
        "shell"
    };
    if marks.is_empty() {
        notes.push(Note::plain("No mode has an action."));
    }
    marks.extend(
        has_mean
            .then(|| Mark::new(Ink::Limit, Shape::Curve(Trace::new(Vec::new()))).named("k = 0")),
    );
    marks.extend(playhead.map(|time| Mark::new(Ink::Playhead, Shape::Rule(time))));
    let title = if shown < highest {
        format!("Actions of {shown} of the {highest} {kind}s")
    } else {
        format!("Action of each {kind}")
    };
    Figure {
        colour: Some((
            Axis::fixed(
                if frame.grid.dim() == 1 { "k" } else { "|k|" },
                Scale::Log,
                wave_numbers,
            ),
            Ramp::Lines,
        )),
        facets: frame.request.methods.clone(),
        marks,
        notes,
        ..Figure::new(
            title,
            drift::time_axis(frame),
            Axis::following("action I", Scale::Log, extent),
        )
    }
}
