//! The numbers behind a figure, as CSV.

use super::Sheet;
use crate::figures::model::{Axis, Point, Scale, Shape, Trace};
use crate::numerics::digits;

/// The value for an empty CSV cell. Any value that is not finite is written as empty.
const BLANK: f64 = f64::NAN;

/// Writes the data of every figure on the `sheet` as one CSV table, with a row for each point.
pub fn csv(sheet: &Sheet) -> csv::Result<Vec<u8>> {
    let mut table = csv::Writer::from_writer(Vec::new());
    table.write_record(["series", "x", "y", "low", "high", "value"])?;
    for figure in sheet.cells().map(|cell| &cell.figure) {
        for mark in figure.present_marks(None) {
            let name = match (&mark.name, &mark.owner, &mark.shape) {
                (Some(name), ..) => name.clone(),
                (None, Some(method), Shape::Failures(_)) => format!("{}, failed", method.name()),
                (None, Some(method), Shape::Tongues(_)) => {
                    format!("{}, predicted tongue", method.name())
                }
                (None, Some(method), Shape::Scatter { modes, .. }) if !modes.is_empty() => {
                    format!("{}, modes", method.name())
                }
                _ => continue,
            };
            let series = if sheet.cells().count() > 1 {
                format!("{}: {name}", figure.title)
            } else {
                name
            };
            let (x_of, y_of) = (|x| value_on(&figure.x, x), |y| value_on(&figure.y, y));
            let mut row = |cells: [f64; 5]| {
                table.write_field(&series)?;
                let finite = cells.map(|cell| cell.is_finite().then(|| digits::exact(cell)));
                table.write_record(finite.map(Option::unwrap_or_default))
            };
            let mut point = |&[x, y]: &Point| row([x_of(x), y_of(y), BLANK, BLANK, BLANK]);
            match &mark.shape {
                Shape::Curve(trace) => trace.points().iter().try_for_each(point),
                Shape::Runs(pieces) => pieces.iter().flat_map(Trace::points).try_for_each(point),
                Shape::Lines(lines) => lines.iter().flatten().try_for_each(point),
                Shape::Dots { points, .. } | Shape::Scatter { points, .. } => {
                    points.iter().try_for_each(point)
                }
                Shape::Failures(xs) | Shape::Notches(xs) => {
                    xs.iter().try_for_each(|&x| point(&[x, BLANK]))
                }
                Shape::Band(band) => band.iter().try_for_each(|spread| {
                    row([
                        x_of(spread.x),
                        y_of(spread.mean),
                        y_of(spread.range.low),
                        y_of(spread.range.high),
                        BLANK,
                    ])
                }),
                Shape::Tongues(tongues) => tongues.iter().try_for_each(|tongue| {
                    row([tongue.middle(), BLANK, tongue.low, tongue.high, tongue.rate])
                }),
                Shape::Image(image) => image.cells().try_for_each(|([x, y], value)| {
                    let value =
                        (figure.colour.as_ref()).map_or(BLANK, |bar| value_on(&bar.axis, value));
                    row([x_of(x), y_of(y), BLANK, BLANK, value])
                }),
                Shape::VerticalLine(_)
                | Shape::Beam(_)
                | Shape::HorizontalLine(_)
                | Shape::Label { .. } => Ok(()),
            }?;
        }
    }
    table
        .into_inner()
        .map_err(|error| error.into_error().into())
}

/// Converts a `position` on an `axis` back to the value that it stands for.
fn value_on(axis: &Axis, position: f64) -> f64 {
    let value = axis.scale.value(position);
    // The way through a logarithm and back spoils the last digits.
    if axis.scale == Scale::Log {
        digits::to_digits(value, 12)
    } else {
        value
    }
}
