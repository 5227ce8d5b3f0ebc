//! The numbers behind a figure, as CSV.

use super::Sheet;
use crate::experiments::number;
use crate::figures::axis::{Axis, Scale};
use crate::figures::figure::Shape;

pub fn csv(sheet: &Sheet) -> csv::Result<Vec<u8>> {
    let mut table = csv::Writer::from_writer(Vec::new());
    table.write_record(["series", "x", "y", "low", "high", "value"])?;
    for (figure, _) in &sheet.figures {
        for mark in figure.marks.iter().filter(|mark| !mark.stale) {
            let name = match (&mark.name, &mark.owner, &mark.shape) {
                (Some(name), ..) => name.clone(),
                (None, Some(method), Shape::Failures(_)) => format!("{}, failed", method.name()),
                _ => continue,
            };
            let series = if sheet.figures.len() > 1 {
                format!("{}: {name}", figure.title)
            } else {
                name
            };
            let mut row = |x: f64, ys: &[f64], value: Option<f64>| {
                let y = |index: usize| ys.get(index).map(|&y| value_on(&figure.y, y));
                let cells = [Some(value_on(&figure.x, x)), y(0), y(1), y(2), value];
                table.write_field(&series)?;
                table.write_record(cells.map(|cell| {
                    cell.filter(|value| value.is_finite())
                        .map(number::exact)
                        .unwrap_or_default()
                }))
            };
            match &mark.shape {
                Shape::Curve(trace) => trace
                    .points()
                    .iter()
                    .try_for_each(|&[x, y]| row(x, &[y], None)),
                Shape::Dots { points, .. } => {
                    points.iter().try_for_each(|&[x, y]| row(x, &[y], None))
                }
                Shape::Band(band) => band.iter().try_for_each(|spread| {
                    row(
                        spread.x,
                        &[spread.mean, spread.range.low, spread.range.high],
                        None,
                    )
                }),
                Shape::Image(image) => image
                    .cells()
                    .try_for_each(|([x, y], value)| row(x, &[y], Some(value))),
                Shape::Rule(x) => row(*x, &[], None),
                Shape::Failures(xs) => xs.iter().try_for_each(|&x| row(x, &[], None)),
                Shape::Level(_) | Shape::Label { .. } => Ok(()),
            }?;
        }
    }
    table
        .into_inner()
        .map_err(|error| error.into_error().into())
}

fn value_on(axis: &Axis, position: f64) -> f64 {
    let value = axis.scale.value(position);
    // The way through a logarithm and back spoils the last digits.
    if axis.scale == Scale::Log {
        number::to_digits(value, 12)
    } else {
        value
    }
}
