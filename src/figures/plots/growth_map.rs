//! How much each mode grew at each step size, under the curves hω = mπ.

use std::sync::Arc;

use super::entry::{Draw, PlotEntry, Predicts};
use super::{scan, spectrum};
use crate::analysis::sweep::measurement;
use crate::figures::model::{
    Axis, ColourBar, FAILED, Figure, Ink, Interval, Mark, Ramp, Raster, Scale, Shape, Trace,
};
use crate::figures::notation;
use crate::figures::text::sentences;
use crate::{ScanPoint, ScanResult};

pub static GROWTH_MAP: PlotEntry = PlotEntry {
    predicts: Predicts::Resonances,
    remark: " Each cell shows the largest growth of an amplitude in its runs. A cross marks a run that stopped, and a column is grey if all its runs did.",
    ..PlotEntry::new(
        "growth-map",
        "Growth map",
        "the measured growth by h and mode, under the curves hω = mπ",
        Draw::Scan(figure),
    )
};

/// The maximum number of columns, which keeps cells wide enough for a lone sample to show.
const COLUMNS: usize = 160;
const MAX_CURVES: usize = 24;
/// The colours run from no growth to this power of ten.
const DECADES: f64 = 3.0;

fn figure(result: &ScanResult) -> Figure {
    let request = &result.request;
    let steps = result.zoom.clone().unwrap_or(request.steps());
    let steps = Interval::new(*steps.start(), *steps.end());
    let shells = request.problem.grid().highest_shell();
    let in_a_row = measurement::shells_in_a_row(shells);
    let rows = shells.div_ceil(in_a_row);
    let edges = [steps, Interval::new(0.5, 0.5 + (rows * in_a_row) as f64)];
    // No more columns than a finished scan fills.
    let columns = COLUMNS
        .min((request.points - 1) / if result.zoom.is_some() { 2 } else { 1 })
        .max(1);
    let (mut marks, mut notes) = (Vec::new(), Vec::new());
    for (method, samples) in request.methods.iter().zip(&result.samples) {
        let image = Raster::new(cells(samples, steps, [columns, rows]), edges);
        marks.push(Mark::for_method(method, Shape::Image(Arc::new(image))));
        let stopped = samples.iter().filter(|sample| sample.stop.is_some());
        marks.push(Mark::for_method(
            method,
            Shape::Failures(stopped.map(|sample| sample.h).collect()),
        ));
        notes.extend(sentences::failures(
            method,
            samples.iter().filter_map(|sample| sample.stop),
        ));
    }

    let number = |m: usize, h: f64| request.problem.equation().resonant_number(m as f64, h);
    for m in (1..=MAX_CURVES).take_while(|&m| number(m, steps.high).max(0.0) < edges[1].high) {
        let points = (0..=100)
            .map(|index| steps.at(f64::from(index) / 100.0))
            .map(|h| [h, number(m, h)]);
        marks.push(Mark::new(
            Ink::Faint,
            Shape::Curve(Trace::new(points.collect())),
        ));
    }
    let label = spectrum::mode_or_shell(request.problem.grid());
    Figure {
        colour: Some(ColourBar {
            axis: Axis::fixed("growth factor", Scale::Log, Interval::new(0.0, DECADES)),
            ramp: Ramp::Glow,
        }),
        facets: request.methods.clone(),
        marks,
        notes,
        ..Figure::new(
            format!(
                "Measured growth up to t = {}, under the curves hω = mπ",
                notation::rounded(request.t_end, 6)
            ),
            scan::step_axis(result),
            Axis::linear(label, 0.5, 0.5 + shells as f64),
        )
    }
}

/// Returns log₁₀ of the largest growth in each cell; the largest, because tongues are far narrower than a cell. A cell
/// with no run yet is NaN.
fn cells(samples: &[ScanPoint], steps: Interval, [columns, rows]: [usize; 2]) -> Vec<Vec<f64>> {
    let mut cells = vec![vec![f64::NAN; columns]; rows];
    let mut has_stopped = vec![false; columns];
    for sample in samples.iter().filter(|sample| steps.contains(sample.h)) {
        // An even point on the edge of a cell must not slip into the one before.
        let column = ((steps.share(sample.h) * columns as f64 + 1e-9) as usize).min(columns - 1);
        for (row, growth) in cells.iter_mut().zip(&*sample.growth) {
            row[column] = row[column].max(f64::from(*growth));
        }
        has_stopped[column] |= sample.stop.is_some();
    }
    for row in &mut cells {
        for (cell, &has_stopped) in row.iter_mut().zip(&has_stopped) {
            *cell = if cell.is_nan() && has_stopped {
                FAILED
            } else {
                cell.log10()
            };
        }
    }
    cells
}
