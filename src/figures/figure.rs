//! The description of one plot.

use super::axis::{Axis, Interval};
use super::pens::Ink;
use super::trace::{self, Point, Trace};

/// A plot, independent of its size and of the painter. Marks are drawn in order.
#[derive(Clone, Debug, PartialEq)]
pub struct Figure {
    pub title: String,
    pub x: Axis,
    pub y: Axis,
    pub marks: Vec<Mark>,
    /// Remarks to print inside the plot.
    pub notes: Vec<Note>,
    /// Scales the pens: jagged curves need thinner ones.
    pub pen_scale: f32,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Note {
    pub text: String,
    pub ink: Ink,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Mark {
    /// Its name in the legend and in readings, if it has one.
    pub name: Option<String>,
    pub ink: Ink,
    pub shape: Shape,
    /// Whether it belongs to earlier settings.
    pub stale: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Shape {
    Curve(Trace),
    /// A curve with a spread about it, in order of x.
    Band(Vec<Spread>),
    /// A vertical line at this x.
    Rule(f64),
}

/// The values of a band near one x.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Spread {
    pub x: f64,
    pub mean: f64,
    pub range: Interval,
}

impl Spread {
    /// The stretch that is shaded.
    pub fn hull(&self) -> Interval {
        self.range.join(Interval::new(self.mean, self.mean))
    }
}

impl Mark {
    pub fn new(ink: Ink, shape: Shape) -> Self {
        let name = if let Ink::Method(method) = &ink {
            Some(method.name().into())
        } else {
            None
        };
        Self {
            name,
            ink,
            shape,
            stale: false,
        }
    }

    #[must_use]
    pub fn named(self, name: Option<String>) -> Self {
        Self { name, ..self }
    }

    /// The values of the mark nearest to `x`, unless it is stale or does not reach that far.
    fn values_near(&self, x: f64) -> Option<Spread> {
        let exact = |&[x, y]: &Point| Spread {
            x,
            mean: y,
            range: Interval::EMPTY,
        };
        match &self.shape {
            _ if self.stale => None,
            Shape::Curve(trace) => nearest(trace.points(), |point| point[0], x).map(exact),
            Shape::Band(band) => nearest(band, |spread| spread.x, x).copied(),
            Shape::Rule(_) => None,
        }
    }
}

fn nearest<T>(items: &[T], x_of: impl Fn(&T) -> f64, x: f64) -> Option<&T> {
    let after = items.partition_point(|item| x_of(item) < x);
    let (left, right) = (&items.get(after.saturating_sub(1))?, items.get(after)?);
    Some(if x - x_of(left) < x_of(right) - x {
        left
    } else {
        right
    })
}

/// A band with one spread for each of `count` columns of `view`.
pub fn merged(band: &[Spread], view: Interval, count: usize) -> Vec<Spread> {
    let merge = |column: &[Spread]| Spread {
        x: f64::midpoint(column[0].x, column[column.len() - 1].x),
        mean: column
            .iter()
            .map(|spread| spread.mean / column.len() as f64)
            .sum(),
        range: column
            .iter()
            .fold(Interval::EMPTY, |range, spread| range.join(spread.range)),
    };
    trace::columns(band, |spread| spread.x, view, count)
        .map(merge)
        .collect()
}

impl Figure {
    /// The same figure, marked as belonging to earlier settings.
    #[must_use]
    pub fn into_stale(mut self) -> Self {
        for mark in &mut self.marks {
            mark.stale = true;
        }
        self.notes.clear();
        self
    }

    /// The figure with the marks and notes of one method, and those of none.
    #[must_use]
    pub fn of_method(&self, method: &crate::Method) -> Self {
        let belongs = |ink: &Ink| !matches!(ink, Ink::Method(other) if other != method);
        let mut figure = self.clone();
        figure.title = format!("{}: {}", method.name(), self.title);
        figure.marks.retain(|mark| belongs(&mark.ink));
        figure.notes.retain(|note| belongs(&note.ink));
        figure
    }

    /// What the named marks read at `x`, a line each.
    pub fn reading(&self, x: f64) -> Option<String> {
        let data = self.marks.iter().filter(|mark| mark.ink != Ink::Guide);
        let found: Vec<_> = data
            .filter_map(|mark| mark.name.as_ref().zip(mark.values_near(x)))
            .collect();
        let mut lines = vec![format!(
            "{} = {}",
            self.x.label,
            self.x.reading(found.last()?.1.x, 5)
        )];
        for (name, spread) in found {
            let [low, high] =
                [spread.hull().low, spread.hull().high].map(|end| self.y.reading(end, 2));
            lines.push(if low == high {
                format!("{name}:  {}", self.y.reading(spread.mean, 4))
            } else {
                format!("{name}:  {low} to {high}")
            });
        }
        Some(lines.join("\n"))
    }
}
