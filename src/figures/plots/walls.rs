//! Draws walls: solid lines with pins at fixed ends, and dashed ones with rings at free ends.

use crate::figures::model::{Figure, Ink, Mark, Shape};
use crate::{Boundary, Grid};

/// The room beside each wall, as a share of the domain. A pin on the very edge would be cut in half.
const MARGIN: f64 = 0.02;
const PIN_SIZE: f64 = 1.4;

/// Adds the walls to a plot of curves along a line, with a pin or a ring where the curves meet them.
pub fn add_to_curves(figure: &mut Figure, grid: Grid) {
    if !grid.has_walls() {
        return;
    }
    let (ink, end) = (Ink::Wall(grid.boundary()), grid.length() / 2.0);
    let walls = [-end, end].map(|x| Mark::new(ink.clone(), Shape::VerticalLine(x)));
    figure.marks.splice(..0, walls);
    figure.x.extent = figure.x.extent.widened(MARGIN * grid.length());
    if grid.boundary() == Boundary::Fixed {
        figure.marks.push(Mark::new(
            ink,
            Shape::markers(vec![[-end, 0.0], [end, 0.0]], PIN_SIZE),
        ));
    }
    move_rings(figure);
}

/// Puts a ring where each method's curve meets a free end, in place of any earlier rings.
pub fn move_rings(figure: &mut Figure) {
    let free = Ink::Wall(Boundary::Free);
    figure
        .marks
        .retain(|mark| mark.ink != free || mark.owner.is_none());
    let rings = |mark: &Mark| {
        let (Shape::Curve(curve), Ink::Method(method)) = (&mark.shape, &mark.ink) else {
            return None;
        };
        let ends = vec![*curve.points().first()?, *curve.points().last()?];
        Some(Mark::new(free.clone(), Shape::markers(ends, PIN_SIZE)).owned_by(method))
    };
    if figure.marks.iter().any(|mark| mark.ink == free) {
        let rings: Vec<Mark> = figure.marks.iter().filter_map(rings).collect();
        figure.marks.extend(rings);
    }
}

/// Adds the walls to a colour map: all round a square one, and otherwise at its sides.
pub fn add_to_map(figure: &mut Figure, grid: Grid) {
    if !grid.has_walls() {
        return;
    }
    let (end, margin) = (grid.length() / 2.0, MARGIN / 2.0 * grid.length());
    let walls = if figure.is_square {
        figure.y.extent = figure.y.extent.widened(margin);
        vec![Shape::Lines(
            [vec![
                [-end, -end],
                [end, -end],
                [end, end],
                [-end, end],
                [-end, -end],
            ]]
            .into(),
        )]
    } else {
        vec![Shape::VerticalLine(-end), Shape::VerticalLine(end)]
    };
    figure.marks.extend(
        walls
            .into_iter()
            .map(|shape| Mark::new(Ink::Wall(grid.boundary()), shape)),
    );
    figure.x.extent = figure.x.extent.widened(margin);
}
