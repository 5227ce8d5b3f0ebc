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
        if let (Some(last), None) = (band.last(), run.stopped) {
            tags.push(Tag {
                value: Some(TagValue::Last(Scale::Log.value(last.mean))),
                ..Tag::on(
                    &run.method,
                    [last.x, last.mean.min(HIGHEST)],
                    run.method.name().into(),
                )
            });
        }
        let is_unmeasured = run
            .error
            .as_ref()
            .is_some_and(|history| history.largest_size().is_none());
        let has_had_time = frame
            .errors
            .is_some_and(|errors| errors.loss.is_none() && errors.step > 0)
            && frame.revealed_to.is_none();
        if is_unmeasured && has_had_time && run.stopped.is_none() {
            notes.push(Note::on(
                &run.method,
                "is too accurate for the reference".into(),
            ));
        }
        marks.push(Mark::for_method(&run.method, Shape::Band(band)));
        marks.extend(drift::stop_marks(frame, run));
        notes.extend(run.stop_note(frame.timeline));
    }
    match frame.errors.map(|errors| errors.loss) {
        Some(Some(loss)) => {
            marks.insert(
                0,
                Mark::new(
                    Ink::Guide,
                    Shape::VerticalLine(frame.timeline.time_of(loss.step)),
                ),
            );
            notes.push(Note::plain(sentences::reference_loss(loss, frame.timeline)));
        }
        None if frame.ahead > 0 => notes.push(Note::plain(
            "The error is measured once the run is complete.",
        )),
        _ => {}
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
