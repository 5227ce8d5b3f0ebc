//! The short piece of a mark that stands for it in a legend.

use super::strokes::SHADING_OPACITY;
use super::{Dash, Ink, Mark, Shape, Stroke};

/// Returns a mark's sample for a legend, as lines and polygons with their opacities. Coordinates are in points from the
/// sample's centre, with y downwards.
pub fn strokes(mark: &Mark) -> Vec<(Stroke, f64)> {
    let pen = mark.ink.pen();
    let (across, upright) = ([[-13.0, 0.0], [13.0, 0.0]], [[7.0, -7.0], [7.0, 7.0]]);
    let marker = match mark.shape {
        Shape::Tongues(_) | Shape::Beam(_) => {
            return vec![(
                Stroke::straight(upright, 12.0, Dash::Solid),
                SHADING_OPACITY,
            )];
        }
        Shape::Notches(_) => return vec![(Stroke::straight(upright, pen.width, Dash::Solid), 1.0)],
        Shape::Dots { .. } | Shape::Scatter { .. } => pen.marker,
        Shape::Band(_) | Shape::Curve(_) if mark.is_dotted => pen.marker,
        Shape::Runs(_) | Shape::Lines(_) => None,
        _ => mark.ink.curve_marker(),
    };
    let marker = marker.map(|marker| Stroke::Polygon {
        corners: marker.corners().collect(),
        filled: marker.filled,
    });
    let has_a_line =
        !matches!(mark.shape, Shape::Scatter { .. }) && !matches!(mark.ink, Ink::Forecast(_));
    (has_a_line.then(|| Stroke::straight(across, pen.width, pen.dash)))
        .into_iter()
        .chain(marker)
        .map(|stroke| (stroke, 1.0))
        .collect()
}
