//! Each mode's action against time.

use super::entry::{Draw, PlotEntry};
use super::spectrum::{mode_or_shell, wave_number_axis};
use super::{Options, drift};
use crate::figures::frame::Frame;
use crate::figures::model::{
    Axis, ColourBar, Figure, Ink, Interval, Mark, Note, Ramp, Scale, Shape, Tag, Trace,
};
use crate::figures::notation;

pub static ACTIONS: PlotEntry = PlotEntry {
    remark: " Each curve is a running mean, without the swings that are too fast to draw.",
    ..PlotEntry::new(
        "actions",
        "Action of each mode",
        "each mode's action against time",
        Draw::WholeRun(figure),
    )
};

/// Below this many decades under the largest action there is only round-off.
const DECADES: f64 = 34.0;
/// An action that has grown by this factor is named.
const NOTABLE: f64 = 4.0;

fn figure(frame: &Frame, options: Options) -> Figure {
    let (highest, unit) = (frame.grid.highest_shell(), frame.grid.wave_number_step());
    let wave_numbers = Interval::new(unit.log10(), (highest as f64 * unit).log10());
    let (mut marks, mut notes, mut extent) = (Vec::new(), Vec::new(), Interval::EMPTY);
    let (mut tags, mut has_mean) = (Vec::new(), false);
    let kind = mode_or_shell(frame.grid);
    for run in &frame.methods {
        let actions = &run.record.actions;
        let rows = &actions.rows();
        // The mean and the Nyquist mode often start empty, and the axis need not follow them down.
        let filled = rows[0].iter().filter(|&&action| action > 0.0);
        let initial = Interval::around(filled.map(|action| action.log10()));
        let mut top = initial.high;
        let (picked, mut on_top) = (picked(&actions.shells, rows, frame.focus.mode), Vec::new());
        // The mean fluctuates most, so it goes beneath the rest, and the highest modes next.
        for column in [0].into_iter().chain((1..actions.shells.len()).rev()) {
            let shell = actions.shells[column];
            if !rows.iter().any(|values| values[column] > 0.0) {
                continue;
            }
            let point = |row: usize| {
                [
                    frame.timeline.time_of(row as u64 * actions.stride),
                    Scale::Log.position(rows[row][column]),
                ]
            };
            let k = shell as f64 * unit;
            let trace = Trace::new((0..rows.len()).map(point).collect());
            top = top.max(trace.extent().high);
            has_mean |= shell == 0;
            let rank = picked.iter().position(|&other| other == column);
            let is_picked = rank.is_some();
            let ink = match rank {
                Some(rank) => Ink::Picked(rank),
                None if shell == 0 => Ink::Limit,
                None => Ink::Shade(wave_numbers.share(k.log10())),
            };
            if is_picked && let Some(&at) = trace.points().last() {
                tags.push(Tag {
                    ink: ink.clone(),
                    ..Tag::on(&run.method, at, format!("{kind} {shell}"))
                });
            }
            let name = format!("{} k = {}", run.method.name(), notation::rounded(k, 4));
            let mark = Mark::new(ink, Shape::Curve(trace)).named(name);
            if is_picked { &mut on_top } else { &mut marks }.push(Mark {
                mode: Some(shell as u32),
                ..mark.owned_by(&run.method)
            });
        }
        marks.append(&mut on_top);
        if !run.is_sound() {
            top = top.min(initial.high + 4.0);
        }
        extent = extent.join(Interval::new(initial.low.max(initial.high - DECADES), top));
        notes.extend(run.stop_note(frame.timeline));
    }
    let shown = frame.methods[0].record.actions.shells.len() - 1;
    if marks.is_empty() {
        notes.push(Note::plain("No mode has an action."));
    }
    marks.extend(has_mean.then(|| Mark::legend_entry(Ink::Limit, "k = 0")));
    marks.extend(options.playhead_line());
    let title = if shown < highest {
        format!("Actions of {shown} of the {highest} {kind}s")
    } else {
        format!("Action of each {kind}")
    };
    Figure {
        colour: Some(ColourBar {
            axis: wave_number_axis(frame.grid, wave_numbers),
            ramp: Ramp::Lines,
        }),
        facets: frame.request.methods.clone(),
        marks,
        notes,
        tags,
        ..Figure::new(
            title,
            drift::time_axis(frame),
            Axis::following("action I", Scale::Log, extent),
        )
    }
}

/// Returns the columns of `rows` to highlight and label: those of up to three modes that have grown most, and the
/// `chosen` mode's.
fn picked(shells: &[usize], rows: &[Vec<f64>], chosen: Option<u32>) -> Vec<usize> {
    let columns = 1..shells.len();
    // A mode that starts empty grows in the true solution too.
    let least = 10_f64.powf(-DECADES / 2.0) * rows[0].iter().copied().fold(0.0, f64::max);
    let factor =
        |column: usize| rows.iter().map(|row| row[column]).fold(0.0, f64::max) / rows[0][column];
    let filled = columns.clone().filter(|&column| rows[0][column] > least);
    let mut grown: Vec<(usize, f64)> = filled.map(|column| (column, factor(column))).collect();
    grown.retain(|&(_, factor)| factor >= NOTABLE);
    grown.sort_by(|a, b| b.1.total_cmp(&a.1));
    let chosen = columns.filter(|&column| Some(shells[column] as u32) == chosen);
    grown
        .iter()
        .take(3)
        .map(|&(column, _)| column)
        .chain(chosen)
        .collect()
}
