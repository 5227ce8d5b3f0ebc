//! Sampled data on their own, as the preview of an import shows them.

use std::sync::Arc;

use crate::Grid;
use crate::figures::frame::curves;
use crate::figures::model::{Axis, Figure, Ink, Mark, Scale, Shape};
use crate::figures::plots::space::{centred_on_zero, colours};
use crate::numerics::Slice;
use crate::problem::Samples;

/// Draws `samples` on their own `grid`: curves of u and v in 1D, and otherwise a colour map of u.
pub fn figure(samples: &Samples, grid: Grid) -> Figure {
    let half = grid.length() / 2.0;
    let axis = |name| Axis::linear(name, -half, half);
    if samples.dim > 1 {
        let map = curves::plane_image(grid, &samples.values[0], Slice::default());
        let title = if samples.dim == 2 {
            "u₀"
        } else {
            "u₀ at z = 0"
        };
        return Figure {
            is_square: true,
            colour: Some(colours("u", map.extent())),
            marks: vec![Mark::new(Ink::Exact, Shape::Image(Arc::new(map)))],
            ..Figure::new(title, axis("x"), axis("y"))
        };
    }
    let [u, v] = samples
        .values
        .each_ref()
        .map(|line| curves::closed(grid, line));
    let extent = u.extent().join(v.extent());
    Figure {
        marks: vec![
            Mark::new(Ink::Exact, Shape::Curve(u)).named("u₀"),
            Mark::new(Ink::Guide, Shape::Curve(v)).named("v₀"),
        ],
        pen_scale: 1.2,
        ..Figure::new(
            "Initial data",
            axis("x"),
            Axis::following("u, v", Scale::Linear, centred_on_zero(extent)),
        )
    }
}
