//! Plucking: a drag pulls a bump out of the wave that is shown, and the run starts from there when it is let go.

use std::sync::Arc;

use crate::figures::frame::{Frame, curves};
use crate::figures::model::{Figure, Ink, Interval, Shape, Trace, View};
use crate::figures::plots::{space, walls};
use crate::numerics::Slice;
use crate::problem::{Bump, Samples, SamplesError};
use crate::ui::action::Pull;
use crate::{Grid, Method};

pub const NAME: &str = "a plucked wave";

/// The largest grid that can be plucked. The bump is computed on all of it at every move of the pointer.
const MAX_POINTS: usize = 1 << 18;

/// The width of the bump, as a share of the view.
const WIDTH: f64 = 1.0 / 14.0;

/// A drag across this share of a map pulls the bump to the end of the colour bar.
const FULL_PULL: f64 = 0.2;

/// A wave that is being held.
pub struct Pluck {
    grid: Grid,
    slice: Slice,
    /// The plot when the drag began.
    figure: Figure,
    /// The view when the drag began. Distances are measured in it, so that axes which follow the bump cannot feed back.
    view: View,
    /// The values of u and v when the drag began.
    values: [Vec<f64>; 2],
    /// The mean that the plot subtracts from u.
    offset: f64,
    /// The bump on the grid, with the height 1.
    shape: Vec<f64>,
    height: f64,
}

pub fn can_pluck(grid: Grid) -> bool {
    grid.points() <= MAX_POINTS
}

impl Pluck {
    /// Takes hold of the wave of a `frame`, which the `figure` shows. Returns `None` if no method in the panel has one.
    pub fn new(frame: &Frame, figure: Figure, pull: &Pull) -> Option<Self> {
        let is_in_the_panel =
            |method: &Method| pull.method.as_ref().is_none_or(|own| own == method);
        let (_, at) = frame
            .snapshots()
            .find(|(method, _)| is_in_the_panel(method))?;
        Some(Self {
            grid: frame.grid,
            slice: frame.focus.slice,
            figure,
            view: pull.view,
            values: [at.state.u(), at.state.v()],
            offset: if space::has_wandered(frame) {
                at.mean
            } else {
                0.0
            },
            shape: vec![0.0; frame.grid.points()],
            height: 0.0,
        })
    }

    /// Moves the bump. In 1D its top follows the pointer. On a map it stays where the drag began, and grows with the drag.
    pub fn pull(
        &mut self,
        &Pull {
            from,
            to,
            view: now,
            ..
        }: &Pull,
    ) {
        let (grid, view, mut centre) = (self.grid, self.view, [self.slice.depth; 3]);
        if grid.dim() == 1 {
            centre[0] = to[0];
            let under = self.values[0][Slice::index(grid, view.x.clamp(to[0]))] - self.offset;
            self.height = view.y.at(now.y.share(to[1]).clamp(-1.0, 2.0)) - under;
        } else {
            let [across, up] = self.slice.axes(grid.dim());
            [centre[across], centre[up]] = from;
            let [right, rise] = [0, 1].map(|axis| (to[axis] - from[axis]) / view.xy()[axis].span());
            let is_down = -rise > right.abs();
            self.height = right.hypot(rise) / FULL_PULL * view.colour.span()
                / if is_down { -2.0 } else { 2.0 };
        }
        self.shape = Bump {
            centre,
            width: WIDTH * view.x.span(),
        }
        .on(grid);
    }

    fn held_u(&self, offset: f64) -> Vec<f64> {
        self.values[0]
            .iter()
            .zip(&self.shape)
            .map(|(u, shape)| u - offset + self.height * shape)
            .collect()
    }

    /// Returns the plot of the wave as it is held. Every method shows it, since all will start from it.
    pub fn figure(&self) -> Figure {
        let (mut figure, u) = (self.figure.clone(), self.held_u(self.offset));
        let shape = if self.grid.dim() == 1 {
            Shape::Curve(curves::closed(self.grid, &u))
        } else {
            Shape::Image(Arc::new(curves::plane_image(self.grid, &u, self.slice)))
        };
        for mark in &mut figure.marks {
            match mark.ink {
                Ink::Method(_) if matches!(mark.shape, Shape::Scatter { .. }) => {
                    mark.shape = Shape::markers(Vec::new(), 0.0);
                }
                Ink::Method(_) => mark.shape = shape.clone(),
                // The legend keeps its entries, so that the plot holds still.
                Ink::Exact | Ink::Reference | Ink::Initial | Ink::Pinned(..) => {
                    mark.shape = Shape::Curve(Trace::new(Vec::new()));
                }
                _ => {}
            }
        }
        walls::move_rings(&mut figure);
        if let Shape::Curve(curve) = &shape {
            figure.y.extent = figure.y.extent.join(curve.extent());
        }
        if let Some(bar) = &mut figure.colour {
            bar.axis =
                space::colours(&bar.axis.label, Interval::around(u).join(bar.axis.extent)).axis;
        }
        figure.without_words()
    }

    /// Returns the initial data that letting go leaves. The part that was held starts at rest.
    pub fn release(self) -> Result<Samples, SamplesError> {
        let v = self.values[1]
            .iter()
            .zip(&self.shape)
            .map(|(v, shape)| v * (1.0 - shape).clamp(0.0, 1.0));
        Samples::new(
            NAME.into(),
            self.grid.dim(),
            [self.held_u(0.0), v.collect()],
        )
    }
}
