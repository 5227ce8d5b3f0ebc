//! Turns one mark of a figure into `egui_plot`'s items.

use egui::Color32;
use egui_plot::{FilledArea, Line, LineStyle, PlotUi};

use crate::figures::axis::Interval;
use crate::figures::figure::{self, Mark, Shape};
use crate::figures::pens::Dash;
use crate::figures::trace::{self, Point};

const STALE_OPACITY: f32 = 0.3;

/// The part of the plane in view, and its size in points.
pub struct Canvas {
    pub view: [Interval; 2],
    pub size: [f64; 2],
    pub pen_scale: f32,
}

impl Canvas {
    pub fn draw(&self, plot: &mut PlotUi, mark: &Mark, colour: Color32) {
        let colour = if mark.stale {
            colour.gamma_multiply(STALE_OPACITY)
        } else {
            colour
        };
        let [x, y] = self.view;
        let columns = self.size[0] as usize;
        let points = match &mark.shape {
            Shape::Curve(curve) => trace::thinned(curve.points(), x, columns),
            Shape::Rule(at) => vec![[*at, y.low], [*at, y.high]],
            Shape::Band(band) => {
                let band = figure::merged(band, x, columns / 2);
                let xs: Vec<f64> = band.iter().map(|spread| spread.x).collect();
                let (lows, highs): (Vec<f64>, Vec<f64>) = band
                    .iter()
                    .map(|spread| (y.clamp(spread.hull().low), y.clamp(spread.hull().high)))
                    .unzip();
                plot.add(
                    FilledArea::new("", &xs, &lows, &highs)
                        .fill_color(colour.gamma_multiply(0.3))
                        .allow_hover(false),
                );
                band.iter().map(|spread| [spread.x, spread.mean]).collect()
            }
        };
        let pen = mark.ink.pen();
        // `egui_plot` can draw dense points as a band, which is quick but turns a steep line into a wedge.
        let is_jagged = self.is_jagged(&points);
        let mut stroke = |points: &[Point], colour: Color32, style: LineStyle| {
            for piece in trace::clipped(points, self.view) {
                plot.line(
                    Line::new("", piece)
                        .color(colour)
                        .width(pen.width * self.pen_scale)
                        .style(style)
                        .allow_band(is_jagged)
                        .allow_hover(false),
                );
            }
        };
        match pen.dash {
            Dash::Solid => stroke(&points, colour, LineStyle::Solid),
            // Dashes along a very jagged line would merge, and hide the line beneath. Stripes do not.
            Dash::Dashed(length) if is_jagged => {
                stroke(&points, colour.gamma_multiply(0.3), LineStyle::Solid);
                let stripes = trace::columns(
                    &points,
                    |point| point[0],
                    x,
                    (1.5 * self.size[0] / f64::from(length)) as usize,
                );
                stripes
                    .step_by(2)
                    .for_each(|stripe| stroke(stripe, colour, LineStyle::Solid));
            }
            Dash::Dashed(length) => stroke(&points, colour, LineStyle::Dashed { length }),
        }
    }

    fn is_jagged(&self, points: &[Point]) -> bool {
        let y = self.view[1];
        let climb: f64 = points
            .windows(2)
            .map(|pair| (y.clamp(pair[1][1]) - y.clamp(pair[0][1])).abs())
            .sum();
        climb / y.span() * self.size[1] > 6.0 * self.size[0]
    }
}
