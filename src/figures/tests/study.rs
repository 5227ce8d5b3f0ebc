//! The plot of the accuracy study.

use crate::Stop;
use crate::figures::model::{Ink, Shape};
use crate::figures::plots::convergence;
use crate::settings::Key;
use crate::testing::{assert_within, convergence_study, settings_with};

#[test]
fn points_near_the_references_error_are_greyed_and_left_out_of_the_fit() {
    let found = convergence_study(&settings_with(&[
        (Key::Method, "lawson4"),
        (Key::N, "16"),
        (Key::Theta, "10"),
    ]));
    let (series, floor) = (&found.series[0], found.reference.unwrap().error);
    let near = series
        .points
        .iter()
        .filter(|point| point.error.unwrap() <= 10.0 * floor)
        .count();
    assert!((2..6).contains(&near), "{near}");
    // The last point is the reference itself, whose error of zero would wreck any fit.
    assert_within(found.order(&series.method).unwrap(), 3.9, 4.1, "the order");
    assert_eq!(
        found
            .local_orders(series)
            .iter()
            .filter(|order| order.is_none())
            .count(),
        near
    );
    let figure = convergence::convergence(&found);
    let greyed = figure
        .marks
        .iter()
        .find(|mark| matches!(mark.ink, Ink::Greyed(_)))
        .unwrap();
    assert!(matches!(&greyed.shape, Shape::Dots { points, .. } if points.len() == near));
}

#[test]
fn a_failed_run_is_a_marked_point_and_the_study_goes_on() {
    let found = convergence_study(&settings_with(&[
        (Key::Method, "verlet"),
        (Key::ConvergeTEnd, "50"),
        (Key::HList, "1/8,1/16,1/1024,1/2048"),
    ]));
    let series = &found.series[0];
    let stops: Vec<_> = series
        .points
        .iter()
        .map(|point| (point.stop, point.error.is_some()))
        .collect();
    assert_eq!(
        stops,
        [[(Some(Stop::Diverged), false); 2], [(None, true); 2]].concat()
    );
    assert_within(found.order(&series.method).unwrap(), 1.8, 2.1, "the order");
    let crosses = Shape::Failures([0.0625, 0.125].map(f64::log10).into());
    assert!(
        convergence::convergence(&found)
            .marks
            .iter()
            .any(|mark| mark.shape == crosses)
    );
}
