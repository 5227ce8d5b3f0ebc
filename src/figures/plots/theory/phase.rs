//! One mode's orbit in the plane of q and p/ω̃, beside the exact one.

use std::f64::consts::TAU;

use super::basis::{Basis, circle, plane};
use crate::analysis::resonance::Orbit;
use crate::figures::frame::Frame;
use crate::figures::model::{Figure, Mark, Point, Shape};
use crate::figures::plots::entry::{Draw, PlotEntry, Predicts};
use crate::figures::{Options, notation};

pub static PHASE: PlotEntry = PlotEntry {
    predicts: Predicts::Resonances,
    remark: " The orbit starts at q = 1 and p = 0, and is that of linear theory. Arcs join the steps.",
    ..PlotEntry::new(
        "phase",
        "Orbit of one mode",
        "one mode's orbit in the plane of q and p/ω̃, beside the exact one",
        Draw::Theory(figure),
    )
};

const LABELS: [&str; 2] = ["q", "p / ω̃"];
const REACHES: [f64; 4] = [1.3, 1.7, 2.4, 4.0];
/// More turns than this would merge. Then only [`RINGS`] of them are drawn, evenly spaced in time.
const MAX_TURNS: f64 = 30.0;
const RINGS: u64 = 9;
/// The angle between two points of a line. Shorter steps are skipped, and longer ones joined by arcs.
const SMOOTH: f64 = 0.08;
/// Up to this many steps each get a dot.
const MAX_DOTS: usize = 200;

fn figure(frame: &Frame, options: Options) -> Figure {
    let [x, y] = plane(LABELS, &REACHES, 1.0);
    let axes = Figure {
        is_square: true,
        marks: vec![circle("exact")],
        pen_scale: 0.6,
        ..Figure::new("Orbit of a mode", x, y)
    };
    Basis::draw(frame, axes, |basis, figure| {
        let (timeline, mut furthest) = (frame.timeline, 1.0_f64);
        let last = timeline.turning_step().unwrap_or(timeline.last_step());
        figure.title = format!("Orbit of mode {}", basis.chosen);
        if !basis.oscillates(basis.chosen) {
            figure.marks.clear();
            return figure.note("This mode does not swing, so it has no orbit.");
        }
        // A mode that grows is followed until it is well out of sight.
        let growth = basis
            .methods()
            .map(|method| timeline.h * method.rate(basis.chosen, timeline.h))
            .fold(1e-300, f64::max);
        let end = last.min(((2.0 * REACHES[3]).ln() / growth).ceil() as u64);
        let (mut heads, mut has_gaps) = (Vec::new(), false);
        for method in basis.methods() {
            let Some(orbit) = Orbit::new(&method, basis.chosen, timeline.h) else {
                continue;
            };
            let stretches = stretches(&orbit, end);
            has_gaps |= stretches.len() > 1;
            // An odd stride also shows an error that alternates from step to step.
            let stride = (SMOOTH / orbit.angle) as u64 | 1;
            let mut lines: Vec<Vec<Point>> = Vec::new();
            for [first, last] in stretches {
                let mut points: Vec<Point> = orbit
                    .points(first, stride)
                    .take(((last - first) / stride) as usize + 1)
                    .collect();
                furthest = points
                    .iter()
                    .fold(furthest, |most, [q, p]| most.max(q.hypot(*p)));
                if let Some(revealed) = frame.revealed_to {
                    points.truncate(
                        revealed
                            .checked_sub(first)
                            .map_or(0, |steps| (steps / stride) as usize + 1),
                    );
                }
                lines.push(points);
            }
            let dots = |points, size| Mark::for_method(method.method, Shape::markers(points, size));
            let arcs = Shape::Lines(lines.iter().map(|line| joined_by_arcs(line)).collect());
            figure.marks.push(Mark::for_method(method.method, arcs));
            if stride == 1
                && orbit.angle > 3.0 * SMOOTH
                && lines.len() == 1
                && end as usize <= MAX_DOTS
            {
                figure.marks.push(dots(lines.concat(), 0.45));
            }
            let now = options
                .playhead
                .map(|time| timeline.step_at(timeline.true_time(time)).min(last));
            heads.extend(now.map(|step| dots(orbit.points(step, 1).take(1).collect(), 1.6)));
        }
        figure.marks.append(&mut heads);
        let until = notation::rounded(timeline.time_of(end), 3);
        if has_gaps {
            figure.note(format!("{RINGS} sample turns, to t = {until}."));
        } else if end < last {
            figure.note(format!("Up to t = {until}."));
        }
        [figure.x, figure.y] = plane(LABELS, &REACHES, furthest);
    })
}

/// Returns the first and the last step of each part of the orbit that is drawn, in a run to the step `end`.
fn stretches(orbit: &Orbit, end: u64) -> Vec<[u64; 2]> {
    // A step that turns by more than a whole turn looks like one that turns by less.
    let steps_of_a_turn = (TAU / orbit.angle).max(2.0);
    if end as f64 <= MAX_TURNS * steps_of_a_turn {
        return vec![[0, end]];
    }
    let length = (1.02 * steps_of_a_turn).ceil() as u64;
    let ring = |index: u64| (end - length) / (RINGS - 1) * index;
    (0..RINGS)
        .map(ring)
        .map(|first| [first, first + length])
        .collect()
}

/// Returns the `steps`, with points between them that turn clockwise as the exact orbit does. Chords would cut across
/// it.
fn joined_by_arcs(steps: &[Point]) -> Vec<Point> {
    let mut line: Vec<Point> = steps.first().copied().into_iter().collect();
    for pair in steps.windows(2) {
        let [(from, start), (to, end)] = [pair[0], pair[1]].map(|[q, p]| (q.hypot(p), p.atan2(q)));
        // A small turn the other way is an error of the method, and no whole turn.
        let turn = (start - end + 2.0 * SMOOTH).rem_euclid(TAU) - 2.0 * SMOOTH;
        let count = (turn / SMOOTH) as u32;
        line.extend((1..count).map(|index| {
            let share = f64::from(index) / f64::from(count);
            let ((sin, cos), radius) =
                ((start - share * turn).sin_cos(), from + share * (to - from));
            [radius * cos, radius * sin]
        }));
        line.push(pair[1]);
    }
    line
}
