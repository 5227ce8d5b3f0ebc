//! Each mode's multipliers μ, the eigenvalues of its step: in the complex plane, and magnified by their size.

use super::basis::{Basis, circle, plane};
use crate::analysis::resonance::{Linearised, ModeClass};
use crate::figures::frame::Frame;
use crate::figures::model::{Axis, Figure, Ink, Interval, Mark, Scale, Shape};
use crate::figures::plots::entry::{Draw, PlotEntry, Predicts};

pub static MULTIPLIERS: PlotEntry = PlotEntry {
    predicts: Predicts::Resonances,
    remark: " The multipliers μ are the eigenvalues of a step on one mode, by linear theory. A mode with |μ| > 1 grows.",
    ..PlotEntry::new(
        "multipliers",
        "Multipliers",
        "the two factors by which a step multiplies each mode, and the unit circle",
        Draw::Theory(|frame, _| multipliers(frame)),
    )
};

pub static MODULI: PlotEntry = PlotEntry {
    predicts: Predicts::Resonances,
    remark: " μ is the larger eigenvalue of a step on one mode, by linear theory.",
    ..PlotEntry::new(
        "moduli",
        "Growth in a step",
        "how far each mode's larger multiplier lies outside the unit circle, magnified",
        Draw::Theory(|frame, _| moduli(frame)),
    )
};

const LABELS: [&str; 2] = ["Re μ", "Im μ"];
const REACHES: [f64; 3] = [1.25, 1.7, 3.0];

fn multipliers(frame: &Frame) -> Figure {
    let [x, y] = plane(LABELS, &REACHES, 1.0);
    let axes = Figure {
        is_square: true,
        marks: vec![circle("|μ| = 1")],
        pen_scale: 0.4,
        ..Figure::new("Multipliers μ", x, y)
    };
    Basis::draw(frame, axes, |basis, figure| {
        let places = |method: &Linearised, mode| {
            (method.multipliers(mode, frame.timeline.h).into_iter()).map(|mu| [mu.re, mu.im])
        };
        let (modes, mut furthest) = (basis.modes(figure), 1.0_f64);
        for method in basis.methods() {
            let dots = modes
                .iter()
                .flat_map(|&mode| places(&method, mode).map(move |at| (mode, at)));
            let dots = dots.inspect(|(_, [x, y])| furthest = furthest.max(x.hypot(*y)));
            figure
                .marks
                .push(basis.dots(method.method, dots).named(method.method.name()));
        }
        [figure.x, figure.y] = plane(LABELS, &REACHES, furthest);
        basis.mark_chosen_mode(figure, |method| places(method, basis.chosen).collect());
    })
}

fn moduli(frame: &Frame) -> Figure {
    let axes = Figure {
        marks: vec![Mark::new(Ink::Circle, Shape::HorizontalLine(0.0)).named("|μ| = 1")],
        pen_scale: 0.4,
        ..Figure::new(
            "Growth in a step",
            Axis::linear("mode", 0.0, 1.0),
            Axis::following("|μ| − 1", Scale::Linear, Interval::EMPTY).with_fractions(),
        )
    };
    Basis::draw(frame, axes, |basis, figure| {
        let h = frame.timeline.h;
        let place = |method: &Linearised, mode: ModeClass| {
            [mode.number(), (h * method.rate(mode, h)).exp_m1()]
        };
        let (modes, mut extent) = (basis.modes(figure), Interval::new(0.0, 0.0));
        for method in basis.methods() {
            let dots = modes.iter().map(|&mode| (mode, place(&method, mode)));
            let swinging = dots.clone().filter(|&(mode, _)| basis.oscillates(mode));
            extent = extent.join(Interval::around(swinging.map(|(_, [_, y])| y)));
            figure
                .marks
                .push(basis.dots(method.method, dots).named(method.method.name()));
        }
        let numbers = Interval::around(modes.iter().map(|mode| mode.number()));
        figure.x.extent = numbers.widened(0.03 * numbers.span());
        // With every multiplier on the circle there is nothing to magnify, and ±100 % would suggest a coarse view.
        figure.y.extent = if extent.span() > 0.0 {
            extent
        } else {
            extent.widened(1e-6)
        };
        basis.mark_chosen_mode(figure, |method| vec![place(method, basis.chosen)]);
    })
}
