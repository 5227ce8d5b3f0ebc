//! u at one point, against time around the playhead.

use super::entry::{Draw, Entry};
use super::{Needs, Options, drift, space};
use crate::figures::frame::Frame;
use crate::figures::model::{Axis, Figure, Mark, Scale, Shape};
use crate::figures::notation;

pub static POINT: Entry = Entry {
    needs: Needs::Point,
    ..Entry::new(
        "point",
        "One point in time",
        "u at one point of that line against time",
        Draw::Stretch(figure),
    )
};

fn figure(frame: &Frame, options: Options) -> Figure {
    let mut marks = Vec::new();
    for run in &frame.methods {
        let band = run
            .point
            .as_ref()
            .map(|history| drift::band(frame, history, Scale::Linear))
            .unwrap_or_default();
        marks.push(Mark::of(&run.method, Shape::Band(band)));
    }
    let extent = space::balanced(frame.extent_of(&marks));
    marks.extend(options.playhead_line());
    let place = notation::rounded(frame.followed_point().unwrap_or_default(), 3);
    Figure {
        marks,
        pen_scale: 0.85,
        ..Figure::new(
            format!("u at {} = {place}", space::space_axis(frame, 0).label),
            Axis::fixed(
                drift::time_label(frame),
                Scale::Linear,
                frame.segment_and_times().1,
            ),
            Axis::following("u", Scale::Linear, extent),
        )
    }
}
