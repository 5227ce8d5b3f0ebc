//! The plots of linear theory, against formulas and against real runs under a linear force.

use std::f64::consts::{PI, TAU};

use crate::Method;
use crate::figures::frame::Frame;
use crate::figures::model::{Figure, Point, Scale, Shape};
use crate::figures::{Options, Plot};
use crate::testing::{assert_within, final_frame, settings_from_flags, simulation};

fn figure(plot: Plot, frame: &Frame) -> Figure {
    plot.figure_for_run(frame, Options::plain(Scale::Linear))
        .unwrap()
}

/// Returns the points of the mark with this `name`.
fn points(figure: &Figure, name: &str) -> Vec<Point> {
    let mark = figure
        .marks
        .iter()
        .find(|mark| mark.name.as_deref() == Some(name));
    match &mark.unwrap().shape {
        Shape::Lines(lines) => lines.concat(),
        Shape::Scatter { points, .. } => points.clone(),
        shape => panic!("{shape:?}"),
    }
}

#[test]
fn the_plotted_growth_of_lr23_is_that_of_its_determinant() {
    let (h, lambda) = (0.1_f64, -1.0_f64);
    let frame = final_frame(&settings_from_flags("--about rest --t-end 1"));
    let half_the_logarithm = |xi: f64| {
        let (c, s) = (xi.cos(), xi.sin() / xi);
        let b = (s - c) / (xi * xi);
        (h.powi(4) * lambda * lambda / 4.0 * (s * s - b * (c + s))).ln_1p() / 2.0
    };
    let mut curve = points(&figure(Plot::Amplification, &frame), "LR23");
    // Near a multiple of π the multipliers are real, and the determinant is not the square of their size.
    curve.retain(|[xi, _]| (xi / PI - (xi / PI).round()).abs() > 0.01);
    assert!(curve.len() > 400);
    for [xi, rate] in curve {
        assert_within(
            rate * h / half_the_logarithm(xi),
            1.0 - 1e-4,
            1.0 + 1e-4,
            "the rate",
        );
    }
    let moduli = figure(Plot::Moduli, &frame);
    for [mode, excess] in &points(&moduli, "LR23")[1..] {
        assert_within(
            excess / half_the_logarithm(h * mode).exp_m1(),
            1.0 - 1e-4,
            1.0 + 1e-4,
            "|μ| − 1",
        );
    }
    assert!(points(&moduli, "SLR").iter().all(|point| point[1] == 0.0));
}

#[test]
fn the_orbit_of_every_method_passes_through_its_real_steps() {
    for (method, shift) in Method::all().flat_map(|method| [(method.clone(), 0.0), (method, 0.4)]) {
        let flags = format!(
            "--f -u --u0 cos(x) --n 4 --h 0.7 --t-end 14 --about rest --shift {shift} --method {}",
            method.id()
        );
        let settings = settings_from_flags(&flags);
        let orbit = points(&figure(Plot::Phase, &final_frame(&settings)), method.name());
        let mut run = simulation(&settings, &method);
        for _ in 0..20 {
            run.step().unwrap();
            // At x = 0, u and v are the mode's own.
            let (q, p) = (run.state().u()[2], run.state().v()[2] / 2_f64.sqrt());
            let nearest = orbit
                .iter()
                .map(|[x, y]| (x - q).hypot(y - p))
                .fold(f64::MAX, f64::min);
            assert!(nearest < 1e-10, "{flags}: {nearest}");
        }
    }
}

#[test]
fn in_a_tongue_two_multipliers_leave_the_circle_and_the_curve_has_its_peak() {
    let sizes = |h: &str| {
        let frame = final_frame(&settings_from_flags(&format!(
            "--method slr --n 32 --about rest --t-end 100 --h {h}"
        )));
        let figure = figure(Plot::Multipliers, &frame);
        let mut off = points(&figure, "SLR");
        assert_eq!(off.len(), 34);
        off.retain(|[x, y]| (x.hypot(*y) - 1.0).abs() > 1e-14);
        (off, figure.tags[0].name.clone(), frame)
    };
    let (off, chosen, _) = sizes("0.3");
    assert!(off.is_empty(), "{off:?}");
    assert_eq!(chosen, "mode 1");
    let (off, chosen, frame) = sizes("0.3126");
    let [[inside, 0.0], [outside, 0.0]] = off[..] else {
        panic!("{off:?}")
    };
    assert_eq!(chosen, "mode 10");
    assert!(outside < -1.01, "{outside}");
    assert!((inside * outside - 1.0).abs() < 1e-13);
    let curve = points(&figure(Plot::Amplification, &frame), "SLR");
    let [xi, rate] = curve
        .into_iter()
        .max_by(|a, b| a[1].total_cmp(&b[1]))
        .unwrap();
    // The middle of the first tongue has the rate |λ|h/2π.
    assert!((3.1..PI).contains(&xi));
    assert_within(rate * TAU / 0.3126, 0.99, 1.01, "the peak");
}

#[test]
fn a_signed_field_has_zero_in_the_middle_of_its_colours_and_curves_end_in_their_values() {
    let map = figure(
        Plot::Wave,
        &final_frame(&settings_from_flags("--data ring --t-end 0.1")),
    );
    let colours = map.whole_view().colour;
    assert_eq!(colours.low.to_bits(), (-colours.high).to_bits());
    assert!(map.ramp().at(0.5, false).iter().all(|&level| level > 0xe8));
    let drift = figure(Plot::Energy, &final_frame(&settings_from_flags(""))).with_per_cent(true);
    let ends: Vec<String> = drift
        .tags
        .iter()
        .map(|tag| tag.text(&drift.y, false))
        .collect();
    assert_eq!(ends, ["SLR up to 0.12 %", "LR23 +120 %"]);
}
