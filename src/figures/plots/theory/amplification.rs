//! The rate at which a method makes a mode grow, against the angle hω by which the mode turns in a step.

use std::f64::consts::PI;

use super::basis::Basis;
use crate::analysis::resonance::{Linearised, ModeClass};
use crate::figures::frame::Frame;
use crate::figures::model::{Axis, Figure, Interval, Mark, Scale, Shape};
use crate::figures::plots::entry::{Draw, PlotEntry, Predicts};

pub static AMPLIFICATION: PlotEntry = PlotEntry {
    predicts: Predicts::Resonances,
    remark: " By linear theory, a mode grows like exp(rate·t). The dots are the grid's modes.",
    ..PlotEntry::new(
        "amplification",
        "Growth rate against hω",
        "the rate at which a mode grows against hω, with the grid's modes marked",
        Draw::Theory(|frame, _| figure(frame)),
    )
};

/// The bounds on the end of the axis, in multiples of π. The axis holds between one and twelve tongues.
const HALF_TURNS: Interval = Interval {
    low: 1.15,
    high: 12.15,
};
const EVEN_POINTS: u32 = 400;

fn figure(frame: &Frame) -> Figure {
    let h = frame.timeline.h;
    let highest = ModeClass::highest(frame.request.problem.equation());
    let end = PI * HALF_TURNS.clamp(1.03 * highest.half_turns(h));
    let axes = Figure {
        pen_scale: 0.7,
        ..Figure::new(
            "Growth rate",
            Axis::fixed("hω", Scale::Pi, Interval::new(0.0, end)),
            Axis::following("ln |μ| / h", Scale::Linear, Interval::EMPTY),
        )
    };
    Basis::draw(frame, axes, |basis, figure| {
        let place = |method: &Linearised, mode: ModeClass| [h * mode.omega, method.rate(mode, h)];
        let (modes, mut extent) = (basis.modes(figure), Interval::new(0.0, 0.0));
        for method in basis.methods() {
            let angles = angles(
                end,
                highest.stepped_slope(method.lambda).abs() * h * h,
                &modes,
                h,
            );
            let line: Vec<_> = (angles.iter())
                .map(|angle| place(&method, highest.with_omega(angle / h)))
                .collect();
            let swinging = line
                .iter()
                .filter(|point| basis.oscillates(highest.with_omega(point[0] / h)));
            extent = extent.join(Interval::around(swinging.map(|point| point[1])));
            figure
                .marks
                .push(Mark::for_method(method.method, Shape::Lines([line].into())));
        }
        for method in basis.methods() {
            let in_view = modes.iter().filter(|mode| h * mode.omega <= end);
            figure.marks.push(basis.dots(
                method.method,
                in_view.map(|&mode| (mode, place(&method, mode))),
            ));
        }
        figure.y.extent = extent;
        basis.mark_chosen_mode(figure, |method| vec![place(method, basis.chosen)]);
    })
}

/// Returns the values of hω up to `end` at which the curve is drawn. A tongue at mπ is about z/mπ wide, where z =
/// |λ|h², so they crowd there. The curve also passes through each of the `modes`.
fn angles(end: f64, z: f64, modes: &[ModeClass], h: f64) -> Vec<f64> {
    let even = (0..=EVEN_POINTS).map(|index| end * f64::from(index) / f64::from(EVEN_POINTS));
    let mut angles: Vec<f64> = even
        .chain(modes.iter().map(|mode| h * mode.omega))
        .collect();
    for centre in (1..=(end / PI) as u32).map(|m| f64::from(m) * PI) {
        let near = (0..=24).map(|index| f64::from(index) / 16.0);
        let far = (1..12).map(|index| 1.5 * 1.5_f64.powi(index));
        angles.extend(
            near.chain(far)
                .flat_map(|widths| [-1.0, 1.0].map(|side| centre + side * widths * z / centre)),
        );
    }
    angles.retain(|angle| (0.0..=end).contains(angle));
    angles.sort_by(f64::total_cmp);
    angles.dedup();
    angles
}
