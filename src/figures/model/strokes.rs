//! Cuts a mark down to what a panel can show, as the few shapes that every painter knows.

use std::sync::Arc;

use super::{Dash, Ink, Interval, Mark, Point, Raster, Shape, Spread, Trace, band, trace};

const STALE_OPACITY: f64 = 0.3;
pub const SHADING_OPACITY: f64 = 0.25;
/// The distance between the markers along a curve, in points.
const MARKER_SPACING: f64 = 130.0;
/// How far inside the edge a marker is put when its point lies beyond, in points.
const INSET: f64 = 8.0;

/// The size of the dot at each run of a scan, as a share of a marker's size.
const DOT: f64 = 0.45;
/// The runs of a scan get dots only if they are at least this many points apart on average.
const DOT_SPACING: f64 = 6.0;

/// The dots of a curve have this share of a marker's size.
const CURVE_DOT: f64 = 0.55;
/// Dots that are closer than this, in points, become a line.
const CURVE_DOT_SPACING: f64 = 0.5;
/// The width of a band that has only one x, in points.
const LONE_SPREAD: f64 = 28.0;

/// The size of a forecast's rings, as a share of a marker's size.
const RING: f64 = 0.8;
/// The distance between a forecast's rings, in points.
const RING_SPACING: f64 = 26.0;
const TONGUE_OPACITY: f64 = 0.2;
/// The length of a notch, in points.
const NOTCH: f64 = 12.0;

/// Something to draw in a mark's colour. Positions are those of the axes.
pub enum Stroke {
    Line {
        points: Vec<Point>,
        width: f64,
        dash: Dash,
        is_jagged: bool,
    },
    /// The area between each spread's ends.
    Shading(Vec<Spread>),
    Polygon {
        corners: Vec<Point>,
        filled: bool,
    },
    Label {
        at: Point,
        text: String,
        is_above: bool,
    },
    Image(Arc<Raster>),
}

impl Stroke {
    pub fn straight(ends: [Point; 2], width: f64, dash: Dash) -> Self {
        Self::Line {
            points: ends.into(),
            width,
            dash,
            is_jagged: false,
        }
    }
}

/// The part of the plane that a panel shows, and the panel's size in points.
pub struct Canvas {
    pub view: [Interval; 2],
    pub size: [f64; 2],
    pub pen_scale: f64,
    /// Whether the panel holds one method alone, whose line then needs no dashes.
    pub is_of_one_method: bool,
}

impl Canvas {
    /// Converts a `mark` to strokes, each with its opacity.
    pub fn strokes(&self, mark: &Mark) -> Vec<(Stroke, f64)> {
        let ([x, y], ink) = (self.view, &mark.ink);
        let columns = self.size[0] as usize;
        let opaque = |stroke| (stroke, 1.0);
        let mut strokes = match &mark.shape {
            Shape::Curve(curve) if mark.is_dotted => self.dotted(&curve.thinned(x, columns), ink),
            Shape::Curve(curve) => self.curve(&curve.thinned(x, columns), ink),
            Shape::Lines(lines) => lines
                .iter()
                .flat_map(|line| self.plain_line(line, ink))
                .collect(),
            Shape::Band(band) => self.band(band, mark),
            Shape::Dots { points, joined } => {
                let pinned = |&[x, y]: &Point| match ink {
                    Ink::Greyed(_) => [x, self.clamp_inside(y)],
                    _ => [x, y],
                };
                let mut strokes = if *joined {
                    self.line(points, ink)
                } else {
                    Vec::new()
                };
                strokes.extend(self.markers(ink, 1.0, points.iter().map(pinned)));
                strokes
            }
            Shape::Scatter {
                points,
                size,
                modes,
            } => {
                // Alone in its panel, a method's modes hide no other's, and need not be smaller.
                let size = if self.is_of_one_method && !modes.is_empty() {
                    1.15
                } else {
                    *size
                };
                self.markers(ink, size, points.iter().copied())
            }
            Shape::Failures(xs) => self
                .spaced(xs, 13.0)
                .flat_map(|at| self.cross([at, self.clamp_inside(y.high)]))
                .map(opaque)
                .collect(),
            Shape::Notches(xs) => self
                .spaced(xs, 4.0)
                .flat_map(|at| {
                    self.line(&[[at, y.low], self.moved([at, y.low], [0.0, -NOTCH])], ink)
                })
                .collect(),
            Shape::Runs(pieces) if matches!(ink, Ink::Forecast(_)) => {
                let columns = (self.size[0] / RING_SPACING) as usize + 1;
                let extremes = pieces.iter().flat_map(|piece| piece.thinned(x, columns));
                self.markers(ink, RING, extremes)
            }
            Shape::Runs(pieces) => self.runs(pieces, ink),
            Shape::Tongues(tongues) => {
                let stretches = tongues
                    .iter()
                    .map(|tongue| Interval::new(tongue.low, tongue.high));
                // Tongues that fill little of their bar are fainter.
                self.bars(stretches, 2.0)
                    .map(|(bar, filled)| (bar, TONGUE_OPACITY * filled.powf(0.3).max(0.3)))
                    .collect()
            }
            Shape::Beam(at) => self
                .bars([Interval::new(*at, *at)].into_iter(), 10.0)
                .map(|(bar, _)| (bar, SHADING_OPACITY))
                .collect(),
            Shape::Image(image) => vec![opaque(Stroke::Image(Arc::clone(image)))],
            Shape::VerticalLine(at) => self.line(&[[*at, y.low], [*at, y.high]], ink),
            Shape::HorizontalLine(at) => self.line(&[[x.low, *at], [x.high, *at]], ink),
            Shape::Label { at, text, is_above } => vec![opaque(Stroke::Label {
                at: *at,
                text: text.clone(),
                is_above: *is_above,
            })],
        };
        if mark.stale {
            for (_, opacity) in &mut strokes {
                *opacity *= STALE_OPACITY;
            }
        }
        strokes
    }

    /// Draws the line of a band's means, over its shading.
    fn band(&self, band: &[Spread], mark: &Mark) -> Vec<(Stroke, f64)> {
        let ink = &mark.ink;
        let mut band = band::merged(band, self.view, self.size[0] as usize / 2);
        let means: Vec<Point> = band.iter().map(|spread| [spread.x, spread.mean]).collect();
        if let Ink::Forecast(_) = ink {
            let count = (self.size[0] / RING_SPACING).ceil();
            let xs = (0..count as usize).map(|index| self.view[0].at((index as f64 + 0.5) / count));
            return self.markers(ink, RING, xs.filter_map(|x| trace::interpolated(&means, x)));
        }
        if let (true, &[lone]) = (mark.is_dotted, &band[..]) {
            let side = |right: f64| Spread {
                x: self.moved([lone.x, lone.mean], [right, 0.0])[0],
                ..lone
            };
            band = vec![side(-LONE_SPREAD / 2.0), side(LONE_SPREAD / 2.0)];
        }
        let shading = band.iter().map(|spread| Spread {
            range: spread.range.within(self.view[1]),
            ..*spread
        });
        let mut strokes = vec![(Stroke::Shading(shading.collect()), SHADING_OPACITY)];
        if mark.is_dotted && ink.pen().marker.is_some() {
            strokes.extend(self.line(&means, ink));
            strokes.extend(self.markers(ink, 1.0, means.into_iter()));
        } else {
            strokes.extend(self.curve(&means, ink));
        }
        strokes
    }

    /// Draws a dot for each point that stands apart, and a line through those that crowd.
    fn dotted(&self, points: &[Point], ink: &Ink) -> Vec<(Stroke, f64)> {
        let spacing = CURVE_DOT_SPACING / self.size[0] * self.view[0].span();
        let mut strokes = Vec::new();
        for crowd in points.chunk_by(|a, b| b[0] - a[0] < spacing) {
            strokes.extend(if crowd.len() > 3 {
                self.line(crowd, ink)
            } else {
                self.markers(ink, CURVE_DOT, crowd.iter().copied())
            });
        }
        strokes
    }

    /// Returns those of the increasing `xs` that are in view, with no two closer than `gap` points.
    fn spaced(&self, xs: &[f64], gap: f64) -> impl Iterator<Item = f64> {
        let (view, mut last) = (self.view[0], f64::NEG_INFINITY);
        let gap = gap / self.size[0] * view.span();
        xs.iter().copied().filter(move |&x| {
            let is_kept = view.contains(x) && x - last >= gap;
            last = if is_kept { x } else { last };
            is_kept
        })
    }

    /// Draws full-height bars over the `stretches`, which are in order of x. Each bar is at least `least` points wide,
    /// and comes with the share of it that the stretches really cover. Thin bars that crowd are merged.
    fn bars(
        &self,
        stretches: impl Iterator<Item = Interval>,
        least: f64,
    ) -> impl Iterator<Item = (Stroke, f64)> {
        let [x, y] = self.view;
        let least = least / self.size[0] * x.span();
        let mut bars: Vec<(Interval, f64)> = Vec::new();
        for across in stretches.filter(|across| across.high >= x.low && across.low <= x.high) {
            let across = across.within(x);
            match bars.last_mut() {
                Some((bar, real)) if bar.join(across).span() < least => {
                    *bar = bar.join(across);
                    *real += across.span();
                }
                _ => bars.push((across, across.span())),
            }
        }
        bars.into_iter().map(move |(across, real)| {
            let across = across.widened((least - across.span()).max(0.0) / 2.0);
            let side = |x| Spread {
                x,
                mean: y.low,
                range: y,
            };
            (
                Stroke::Shading(vec![side(across.low), side(across.high)]),
                (real / across.span()).min(1.0),
            )
        })
    }

    /// Draws the line through a scan's runs. Dots show where it was measured, unless they would crowd.
    fn runs(&self, pieces: &[Trace], ink: &Ink) -> Vec<(Stroke, f64)> {
        let thinned = pieces
            .iter()
            .map(|piece| piece.thinned(self.view[0], self.size[0] as usize));
        let pieces: Vec<Vec<Point>> = thinned.collect();
        let in_view = pieces
            .iter()
            .flatten()
            .filter(|point| self.view[0].contains(point[0]));
        let is_sparse = in_view.count() as f64 * DOT_SPACING < self.size[0];
        let mut strokes: Vec<_> = pieces
            .iter()
            .flat_map(|piece| self.plain_line(piece, ink))
            .collect();
        // A run between two failures has no line to show it.
        let dotted = pieces
            .iter()
            .filter(|piece| is_sparse || piece.len() == 1)
            .flatten();
        strokes.extend(self.markers(ink, DOT, dotted.copied()));
        strokes
    }

    /// Draws a line that is never marked as jagged. A painter may draw a jagged line as a band, which would turn each
    /// thin spike into a wedge.
    fn plain_line(&self, points: &[Point], ink: &Ink) -> Vec<(Stroke, f64)> {
        let mut strokes = self.uniform_line(points, ink);
        for (stroke, _) in &mut strokes {
            if let Stroke::Line { is_jagged, .. } = stroke {
                *is_jagged = false;
            }
        }
        strokes
    }

    /// Draws a line with its ink's marker at regular intervals.
    fn curve(&self, points: &[Point], ink: &Ink) -> Vec<(Stroke, f64)> {
        let mut strokes = self.line(points, ink);
        if let Some(marker) = ink.curve_marker() {
            let count = (self.size[0] / MARKER_SPACING).ceil();
            // Each method's markers start at a place of their own, so that they do not pile up.
            let places = (0..count as usize)
                .map(|index| self.view[0].at((index as f64 + marker.phase) / count));
            let centres = places.filter_map(|x| trace::interpolated(points, x));
            strokes.extend(self.markers(ink, 1.0, centres));
        }
        strokes
    }

    /// Draws a line. If it starts with points far apart and then becomes jagged, the two parts are drawn separately.
    fn line(&self, points: &[Point], ink: &Ink) -> Vec<(Stroke, f64)> {
        // Along a logarithmic axis, the points of a line can be far apart at its start and dense at its end.
        let column = self.view[0].span() / self.size[0];
        let apart = points
            .windows(2)
            .take_while(|pair| pair[1][0] - pair[0][0] > 2.0 * column)
            .count();
        if apart > 0 && self.is_jagged(&points[apart..]) {
            [&points[..=apart], &points[apart..]]
                .into_iter()
                .flat_map(|part| self.uniform_line(part, ink))
                .collect()
        } else {
            self.uniform_line(points, ink)
        }
    }

    /// Draws a line in one style throughout, clipped to the view.
    fn uniform_line(&self, points: &[Point], ink: &Ink) -> Vec<(Stroke, f64)> {
        let (pen, is_jagged) = (ink.pen(), self.is_jagged(points));
        let width = pen.width * self.pen_scale;
        let pieces = |points: &[Point], dash: Dash, opacity: f64| {
            let line = move |points| Stroke::Line {
                points,
                width,
                dash,
                is_jagged,
            };
            let pieces = trace::clipped(points, self.view).into_iter();
            pieces.map(move |points| (line(points), opacity))
        };
        match pen.dash {
            _ if self.is_of_one_method && matches!(ink, Ink::Method(_)) => {
                pieces(points, Dash::Solid, 1.0).collect()
            }
            // Dashes along a very jagged line would merge, and hide the line beneath. Stripes do not.
            Dash::Dashed(length) if is_jagged => {
                let count = (1.5 * self.size[0] / length.max(6.0)) as usize;
                let stripes = trace::columns(points, |point| point[0], self.view[0], count)
                    .step_by(2)
                    .flat_map(|stripe| pieces(stripe, Dash::Solid, 1.0));
                pieces(points, Dash::Solid, 0.3).chain(stripes).collect()
            }
            dash => pieces(points, dash, 1.0).collect(),
        }
    }

    /// Whether a line goes up and down so much that it fills an area: by more than six times the panel's width in all.
    fn is_jagged(&self, points: &[Point]) -> bool {
        let y = self.view[1];
        let climb: f64 = points
            .windows(2)
            .map(|pair| (y.clamp(pair[1][1]) - y.clamp(pair[0][1])).abs())
            .sum();
        climb / y.span() * self.size[1] > 6.0 * self.size[0]
    }

    /// Draws the ink's marker, if it has one, at each of the `centres` that is in view.
    fn markers(
        &self,
        ink: &Ink,
        size: f64,
        centres: impl Iterator<Item = Point>,
    ) -> Vec<(Stroke, f64)> {
        let Some(marker) = ink.pen().marker else {
            return Vec::new();
        };
        let in_view =
            centres.filter(|&[x, y]| self.view[0].contains(x) && self.view[1].contains(y));
        let polygon = |centre| Stroke::Polygon {
            corners: marker
                .corners()
                .map(|by| self.moved(centre, by.map(|by| size * by)))
                .collect(),
            filled: marker.filled,
        };
        in_view.map(|centre| (polygon(centre), 1.0)).collect()
    }

    fn cross(&self, centre: Point) -> [Stroke; 2] {
        [5.0, -5.0].map(|rise| {
            let ends = [[-5.0, -rise], [5.0, rise]].map(|by| self.moved(centre, by));
            Stroke::straight(ends, 2.4, Dash::Solid)
        })
    }

    /// Returns a position moved right and down by a distance in points.
    fn moved(&self, [x, y]: Point, [right, down]: Point) -> Point {
        [
            x + right / self.size[0] * self.view[0].span(),
            y - down / self.size[1] * self.view[1].span(),
        ]
    }

    /// Clamps `y` to lie at least [`INSET`] points inside the panel.
    fn clamp_inside(&self, y: f64) -> f64 {
        let inset = (INSET / self.size[1]).min(0.5);
        y.max(self.view[1].at(inset))
            .min(self.view[1].at(1.0 - inset))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Method;

    #[test]
    fn a_spectrum_keeps_its_dashes_until_its_modes_crowd() {
        let canvas = Canvas {
            view: [Interval::new(0.0, 3.0), Interval::new(-1.0, 1.0)],
            size: [400.0, 200.0],
            pen_scale: 1.0,
            is_of_one_method: false,
        };
        let points: Vec<Point> = (1..1000)
            .map(|k| [f64::from(k).log10(), 0.1 * f64::from(k % 2)])
            .collect();
        let strokes = canvas.line(&points, &Ink::Method(Method::LR23));
        let [
            (
                Stroke::Line {
                    points: head,
                    dash: Dash::Dashed(_),
                    is_jagged: false,
                    ..
                },
                _,
            ),
            rest @ ..,
        ] = &strokes[..]
        else {
            panic!("the line does not begin with dashes");
        };
        // From k = 29, neighbours are less than two points apart.
        assert_eq!(head[..], points[..29]);
        assert!(matches!(
            rest[0].0,
            Stroke::Line {
                is_jagged: true,
                ..
            }
        ));
    }
}
