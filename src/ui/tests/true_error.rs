//! The views of the true error: against time, against N, and as a floor.

use super::Window;
use crate::figures::model::{Ink, Shape};
use crate::figures::{Plot, Subject, Tab};
use crate::settings::Key;
use crate::testing::{assert_within, settings_from_flags};
use crate::ui::action::Action;

const DESKTOP: [f32; 2] = [1280.0, 720.0];

impl Window {
    fn shapes(&mut self, plot: Plot, ink: &Ink) -> Vec<Shape> {
        let marks = self.0.state_mut().figure(plot).unwrap().marks.into_iter();
        marks
            .filter(|mark| mark.ink == *ink)
            .map(|mark| mark.shape)
            .collect()
    }
}

#[test]
fn the_reference_runs_only_once_the_error_is_asked_for() {
    let mut window = Window::open(settings_from_flags("--t-end 20"), DESKTOP);
    assert!(window.0.state().wave_frame().unwrap().errors.is_none());
    assert_eq!(window.shapes(Plot::Wave, &Ink::Reference), []);

    window.act(Action::ChangeView(|view| view.subject = Subject::Error));
    window.settle();
    assert_eq!(
        window.0.state().wave_frame().unwrap().errors.unwrap().step,
        200
    );
    assert!(
        matches!(&window.shapes(Plot::Cut, &Ink::Reference)[..], [Shape::Curve(curve)] if curve.points().len() == 129)
    );
    assert!(
        matches!(&window.shapes(Plot::Error, &Ink::Method(crate::Method::SLR))[..], [Shape::Band(band)] if band.len() == 200)
    );
}

#[test]
fn the_accuracy_tab_has_the_grids_error_as_a_floor_and_against_n() {
    let mut window = Window::open(
        settings_from_flags("--t-end 1 --n 32 --method slr"),
        DESKTOP,
    );
    window.act(Action::Set(Key::HList, "1/4,1/8".into()));
    window.act(Action::ChangeView(|view| {
        (view.tab, view.shows_floor, view.is_against_n) = (Tab::Accuracy, true, true);
    }));
    window.settle();
    let Shape::Dots { points, .. } =
        &window.shapes(Plot::Grids, &Ink::Method(crate::Method::SLR))[0]
    else {
        panic!("the errors are dots");
    };
    assert_eq!(points.len(), 8);
    assert_within(
        10_f64.powf(points[2][1]),
        0.375,
        0.385,
        "the total error at N = 32",
    );
    assert!(window.0.state().convergence_result().is_none());

    window.act(Action::ChangeView(|view| view.is_against_n = false));
    window.settle();
    assert!(
        matches!(&window.shapes(Plot::Convergence, &Ink::Reference)[..], [Shape::Curve(level)] if (level.points()[0][1] - points[2][1]).abs() < 1e-3)
    );

    // This study takes minutes, and until it ends the floor of the old grid must not be drawn.
    window.act(Action::Set(Key::HList, "1/4,2^-28".into()));
    window.act(Action::Set(Key::N, "64".into()));
    assert!(window.shapes(Plot::Convergence, &Ink::Reference).is_empty());
}

#[test]
fn a_coarse_grid_shows_its_points_and_their_alias_over_the_typed_data() {
    let mut window = Window::open(
        settings_from_flags("--u0 cos(10x) --n 16 --t-end 1 --method slr"),
        DESKTOP,
    );
    let follows = |shape: &Shape, mode: f64| matches!(shape, Shape::Curve(curve) if curve.points().len() > 1000 && curve.points().iter().all(|[x, y]| (y - (mode * x).cos()).abs() < 1e-12));
    assert!(follows(&window.shapes(Plot::Wave, &Ink::Initial)[0], 10.0));
    let own = window.shapes(Plot::Wave, &Ink::Method(crate::Method::SLR));
    assert!(follows(&own[0], 6.0));
    assert!(matches!(&own[1], Shape::Scatter { points, .. } if points.len() == 16));
}
