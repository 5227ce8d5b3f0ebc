//! u at one point, against time around the playhead.

use super::entry::{Draw, PlotEntry};
use super::{Needs, Options, drift, space};
use crate::figures::frame::Frame;
use crate::figures::model::{Axis, Figure, Mark, Scale, Shape};
use crate::figures::notation;

pub static POINT: PlotEntry = PlotEntry {
    needs: Needs::Point,
    remark: drift::BANDS,
    ..PlotEntry::new(
        "point",
        "One point in time",
        "u at one point of that line against time",
        Draw::Stretch(figure),
    )
};

fn figure(frame: &Frame, options: Options) -> Figure {
    let (stretch, times) = (&frame.point_stretch, frame.times_of(&frame.point_stretch));
    let mut marks = Vec::new();
    for run in &frame.methods {
        let mut band = run
            .point
            .as_ref()
            .map(|history| drift::band(frame, history, Scale::Linear))
            .unwrap_or_default();
        // The history counts ticks, not steps.
        for spread in &mut band {
            spread.x /= stretch.parts as f64;
        }
        marks.push(Mark::for_method(&run.method, Shape::Band(band)));
    }
    let extent = space::centred_on_zero(frame.extent_of(&marks));
    marks.extend(options.playhead_line());
    let place = notation::rounded(frame.followed_point().unwrap_or_default(), 3);
    Figure {
        marks,
        notes: space::interpolation_note(stretch).into_iter().collect(),
        pen_scale: 0.85,
        ..Figure::new(
            format!("u at {} = {place}", space::space_axis(frame, 0).label),
            Axis::fixed(drift::time_label(frame), Scale::Linear, times),
            Axis::following("u", Scale::Linear, extent),
        )
    }
}
