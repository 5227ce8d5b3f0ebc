//! The hover text of a plot, and the mode under the pointer.

use super::scan_reading;
use crate::Method;
use crate::analysis::resonance::ModeClass;
use crate::figures::model::{ColourBar, Figure, Ink, Interval, Mark, Point, Shape, Spread, View};

/// A dot that stands for a mode.
struct ModeDot<'a> {
    mark: &'a Mark,
    mode: ModeClass,
    at: Point,
}

impl Figure {
    /// Returns the hover text for a point in the panel of `facet`, if there are data to read there.
    pub fn reading(&self, facet: Option<&Method>, view: View, [x, y]: Point) -> Option<String> {
        let heading = |x| format!("{} = {}", self.x.label, self.x.reading(x, 5));
        let place = |[x, y]: Point| {
            format!(
                "{}\n{} = {}",
                heading(x),
                self.y.label,
                self.y.reading(y, 5)
            )
        };
        let data = || {
            self.present_marks(facet)
                .filter(|mark| !matches!(mark.ink, Ink::Guide | Ink::Faint | Ink::Predicted(_)))
        };
        if let Some(ModeDot { mark, mode, at }) = self.dot_near(facet, view, [x, y]) {
            let owner = mark.owner.as_ref().map_or("", Method::name);
            return Some(format!("{owner}, mode {mode}\n{}", place(at)));
        }
        let pixel = data().find_map(|mark| match &mark.shape {
            Shape::Image(image) => image.cell_at([x, y]),
            _ => None,
        });
        if let Some(((at, value), ColourBar { axis, .. })) = pixel.zip(self.colour.as_ref()) {
            let value = axis.reading(value, 4);
            return Some(format!("{}\n{} = {value}", place(at), axis.label));
        }
        if data().any(|mark| matches!(mark.shape, Shape::Runs(_))) {
            return scan_reading::reading(self, facet, view.x, x);
        }
        let mut found: Vec<_> = data()
            .filter_map(|mark| Some((mark, mark.values_near(x)?)))
            .collect();
        // Of scattered points or a crowd of curves, only the nearest is read.
        if found.iter().any(|(mark, _)| {
            matches!(
                (&mark.ink, &mark.shape),
                (Ink::Shade(_) | Ink::Picked(_), _) | (_, Shape::Dots { .. })
            )
        }) {
            let distance = |spread: &Spread| distance(view, [spread.x, spread.mean], [x, y]);
            found.sort_by(|a, b| distance(&a.1).total_cmp(&distance(&b.1)));
            found.truncate(1);
        }
        let is_measured = |mark: &Mark| !matches!(mark.ink, Ink::Forecast(_));
        let (_, last) = found.iter().rfind(|(mark, _)| is_measured(mark))?;
        let mut lines = vec![heading(last.x)];
        for (mark, spread) in found {
            let [low, high] =
                [spread.range.low, spread.range.high].map(|end| self.y.reading(end, 2));
            let value = if low == high {
                self.y.reading(spread.mean, 4)
            } else {
                format!("{low} to {high}")
            };
            lines.push(format!(
                "{}:  {value}",
                mark.name.as_deref().unwrap_or(&self.y.label)
            ));
        }
        Some(lines.join("\n"))
    }

    /// Returns the number of the mode whose dot or line is nearest to a point of the panel of `facet`.
    pub fn mode_near(&self, facet: Option<&Method>, view: View, [x, y]: Point) -> Option<u32> {
        let of_a_line = || {
            let lines = self.present_marks(facet);
            let each =
                lines.filter_map(|mark| Some((mark.mode?, (mark.values_near(x)?.mean - y).abs())));
            Some(each.min_by(|a, b| a.1.total_cmp(&b.1))?.0)
        };
        let dot = self.dot_near(facet, view, [x, y]);
        dot.map(|dot| dot.mode.number().round() as u32)
            .or_else(of_a_line)
    }

    /// Returns the nearest of the dots that stand for modes.
    fn dot_near(&self, facet: Option<&Method>, view: View, point: Point) -> Option<ModeDot<'_>> {
        let dots = self.present_marks(facet).flat_map(|mark| {
            let (points, modes): (&[Point], &[ModeClass]) = match &mark.shape {
                Shape::Scatter { points, modes, .. } => (points, modes),
                _ => (&[], &[]),
            };
            modes
                .iter()
                .zip(points)
                .map(move |(&mode, &at)| ModeDot { mark, mode, at })
        });
        dots.min_by(|a, b| distance(view, a.at, point).total_cmp(&distance(view, b.at, point)))
    }
}

impl Mark {
    /// Returns the mark's values nearest to `x`, or `None` if it does not reach that far.
    fn values_near(&self, x: f64) -> Option<Spread> {
        let exact = |&[x, y]: &Point| Spread {
            x,
            mean: y,
            range: Interval::new(y, y),
        };
        match &self.shape {
            Shape::Curve(trace) => nearest(trace.points(), |point| point[0], x).map(exact),
            Shape::Band(band) => nearest(band, |spread| spread.x, x).copied(),
            Shape::Dots { points, .. } => points
                .iter()
                .min_by(|a, b| (a[0] - x).abs().total_cmp(&(b[0] - x).abs()))
                .map(exact),
            _ => None,
        }
    }
}

/// Returns the distance between two points, with each axis measured in shares of the `view`.
fn distance(view: View, at: Point, [x, y]: Point) -> f64 {
    ((at[0] - x) / view.x.span()).hypot((at[1] - y) / view.y.span())
}

fn nearest<T>(items: &[T], x_of: impl Fn(&T) -> f64, x: f64) -> Option<&T> {
    let after = items.partition_point(|item| x_of(item) < x);
    let (left, right) = (items.get(after.saturating_sub(1))?, items.get(after)?);
    Some(if x - x_of(left) < x_of(right) - x {
        left
    } else {
        right
    })
}
