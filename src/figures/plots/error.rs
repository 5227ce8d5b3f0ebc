//! Each method's error against time.

use super::entry::{Draw, PlotEntry};
use super::{Needs, Options, convergence, drift};
use crate::figures::frame::{Frame, TruthKind};
use crate::figures::model::{
    Axis, EndLabels, Figure, Ink, Interval, Mark, Note, Scale, Shape, Tag, TagValue,
};
use crate::figures::text::sentences;

pub static ERROR: PlotEntry = PlotEntry {
    needs: Needs::Error,
    remark: drift::BANDS,
    ..PlotEntry::new(
        "error",
        "Error against time",
        "the error against time, from the exact solution or a reference",
        Draw::WholeRun(figure),
    )
};

/// The axis ends at this power of ten. An error of 1 already means that no digit is right.
const HIGHEST: f64 = 1.5;

fn figure(frame: &Frame, options: Options) -> Figure {
    let (mut marks, mut notes, mut tags, mut extent) =
        (Vec::new(), Vec::new(), Vec::new(), Interval::EMPTY);
    for run in &frame.methods {
        let band = run
            .error
            .as_ref()
            .map(|history| drift::band(frame, history, Scale::Log))
            .unwrap_or_default();
        extent = extent.join(drift::extent_of(&band, frame, run, Scale::Log));
        let last_measured = run
            .error
            .as_ref()
            .and_then(|history| Some(history.buckets().next_back()?.last_step));
        // Where the reference holds and the run goes on, only a tiny error goes unmeasured.
        let is_too_accurate = frame.revealed_to.is_none()
            && frame.errors.is_some_and(|errors| {
                errors.loss.is_none() && last_measured.unwrap_or(0) < errors.step
            });
        match (band.last(), run.stopped) {
            (_, None) if is_too_accurate => notes.push(Note::on(
                &run.method,
                "ends too near the reference to be measured".into(),
            )),
            (Some(last), None) => tags.push(Tag {
                value: Some(TagValue::Last(Scale::Log.value(last.mean))),
                ..Tag::on(
                    &run.method,
                    [last.x, last.mean.min(HIGHEST)],
                    run.method.name().into(),
                )
            }),
            _ => {}
        }
        marks.push(Mark::for_method(&run.method, Shape::Band(band)));
        marks.extend(drift::stop_marks(frame, run));
        notes.extend(run.stop_note(frame.timeline));
    }
    if let Some(loss) = frame.errors.and_then(|errors| errors.loss) {
        marks.insert(
            0,
            Mark::new(
                Ink::Guide,
                Shape::VerticalLine(frame.timeline.time_of(loss.step)),
            ),
        );
        notes.push(Note::plain(sentences::reference_loss(loss, frame.timeline)));
    } else if let Some(cause) = &frame.errors_refused {
        notes.push(Note::plain(format!(
            "The errors cannot be measured: {cause}."
        )));
    } else if !frame.is_complete() {
        notes.push(Note::plain(
            "The errors follow once the drifts are complete.",
        ));
    }
    marks.extend(options.playhead_line());
    if !extent.is_empty() {
        extent = extent.within(Interval::new(-17.0, HIGHEST));
        // Room for the words above the highest curve.
        extent.high = extent.at(1.14);
    }
    let is_total = frame
        .errors
        .is_some_and(|errors| errors.kind == TruthKind::Formula);
    let title = if is_total {
        "Error against the exact solution"
    } else {
        "Error of time stepping"
    };
    let y = Axis::following(
        format!("relative error in {}", convergence::sobolev_space(1.0)),
        Scale::Log,
        extent,
    );
    let mut figure = Figure {
        marks,
        notes,
        tags,
        end_labels: EndLabels::Values,
        pen_scale: 0.85,
        ..Figure::new(title, drift::time_axis(frame), y)
    };
    figure.keep_a_line_for_notes();
    figure
}
