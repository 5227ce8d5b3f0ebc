//! The description of one plot.

use std::sync::Arc;

use super::axis::{Axis, Interval};
use super::comb;
use super::pens::{Ink, Ramp};
use super::raster::Raster;
use super::trace::{Point, Trace};
use crate::Method;
use crate::resonance::tongues::Tongue;

/// A plot, independent of its size and of the painter. Marks are drawn in order.
#[derive(Clone, Debug, PartialEq)]
pub struct Figure {
    pub title: String,
    pub x: Axis,
    pub y: Axis,
    /// What colour stands for, if the figure has a colour bar.
    pub colour: Option<(Axis, Ramp)>,
    pub marks: Vec<Mark>,
    /// Remarks to print above the plot.
    pub notes: Vec<Note>,
    /// The methods that get a panel each, on shared axes. With none, all share one panel.
    pub facets: Vec<Method>,
    pub is_square: bool,
    /// Scales the pens: jagged curves need thinner ones.
    pub pen_scale: f64,
}

/// The stretches of x, y and colour that are shown.
pub type View = [Interval; 3];

#[derive(Clone, Debug, PartialEq)]
pub struct Note {
    /// It follows the owner's name.
    pub text: String,
    pub owner: Option<Method>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Mark {
    /// Its name in the legend, in readings and in tables, if it has one.
    pub name: Option<String>,
    /// The method in whose panel it belongs.
    pub owner: Option<Method>,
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
    /// Measured points, in order of x.
    Dots {
        points: Vec<Point>,
        joined: bool,
    },
    /// Crosses at the top edge, at these x.
    Failures(Vec<f64>),
    /// Upright bars in order of x, each by its stretches of x and y. However thin, they stay visible.
    Spikes(Arc<[[Interval; 2]]>),
    /// Stretches of x shaded from top to bottom, in order of their low ends.
    Tongues(Arc<[Tongue]>),
    /// A broad, faint vertical line at this x.
    Beam(f64),
    /// Short lines up from the bottom edge, at these x.
    Notches(Vec<f64>),
    Image(Arc<Raster>),
    /// A vertical line at this x.
    Rule(f64),
    /// A horizontal line at this y.
    Level(f64),
    /// Text above and to the left of a point, or below and to the right.
    Label {
        at: Point,
        text: String,
        is_above: bool,
    },
}

/// The values of a band near one x.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Spread {
    pub x: f64,
    pub mean: f64,
    pub range: Interval,
}

impl Note {
    pub fn plain(text: impl Into<String>) -> Self {
        Self {
            text: text.into(),
            owner: None,
        }
    }

    pub fn on(method: &Method, text: String) -> Self {
        Self {
            text,
            owner: Some(method.clone()),
        }
    }
}

impl Mark {
    /// A method's data carry its name.
    pub fn new(ink: Ink, shape: Shape) -> Self {
        let owner = if let Ink::Method(method) | Ink::Greyed(method) | Ink::Predicted(method) = &ink
        {
            Some(method.clone())
        } else {
            None
        };
        let name = owner.as_ref().filter(|_| {
            matches!(
                shape,
                Shape::Curve(_) | Shape::Band(_) | Shape::Dots { .. } | Shape::Image(_)
            )
        });
        Self {
            name: name.map(|method| method.name().into()),
            owner,
            ink,
            shape,
            stale: false,
        }
    }

    #[must_use]
    pub fn named(self, name: impl Into<String>) -> Self {
        Self {
            name: Some(name.into()),
            ..self
        }
    }

    /// The values of the mark nearest to `x`, unless it is stale or does not reach that far.
    fn values_near(&self, x: f64) -> Option<Spread> {
        let exact = |&[x, y]: &Point| Spread {
            x,
            mean: y,
            range: Interval::new(y, y),
        };
        match &self.shape {
            _ if self.stale => None,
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

fn nearest<T>(items: &[T], x_of: impl Fn(&T) -> f64, x: f64) -> Option<&T> {
    let after = items.partition_point(|item| x_of(item) < x);
    let (left, right) = (items.get(after.saturating_sub(1))?, items.get(after)?);
    Some(if x - x_of(left) < x_of(right) - x {
        left
    } else {
        right
    })
}

impl Figure {
    /// Bare axes.
    pub fn new(title: impl Into<String>, x: Axis, y: Axis) -> Self {
        Self {
            title: title.into(),
            x,
            y,
            colour: None,
            marks: Vec::new(),
            notes: Vec::new(),
            facets: Vec::new(),
            is_square: false,
            pen_scale: 1.0,
        }
    }

    /// The same figure, marked as belonging to earlier settings.
    #[must_use]
    pub fn into_stale(mut self) -> Self {
        for mark in &mut self.marks {
            mark.stale = true;
        }
        // A blank keeps the note's line, so that the plot does not jump.
        self.notes.truncate(1);
        self.notes
            .iter_mut()
            .for_each(|note| *note = Note::plain(" "));
        self
    }

    /// The view that shows all the data.
    pub fn whole_view(&self) -> View {
        [
            self.x.limits(),
            self.y.limits(),
            self.colour
                .as_ref()
                .map_or(Interval::EMPTY, |(axis, _)| axis.limits()),
        ]
    }

    pub fn ramp(&self) -> Ramp {
        self.colour.as_ref().map_or(Ramp::Image, |(_, ramp)| *ramp)
    }

    /// The marks in the panel of `facet`.
    pub fn marks_in(&self, facet: Option<&Method>) -> impl Iterator<Item = &Mark> {
        self.marks.iter().filter(move |mark| {
            facet.is_none() || mark.owner.is_none() || mark.owner.as_ref() == facet
        })
    }

    /// The marks that a legend should name. Panels name their own methods.
    pub fn legend(&self) -> impl Iterator<Item = (&str, &Mark)> {
        let is_listed = |mark: &&Mark| {
            mark.owner.is_none() || (self.facets.is_empty() && matches!(mark.ink, Ink::Method(_)))
        };
        self.marks
            .iter()
            .filter(is_listed)
            .filter_map(|mark| Some((mark.name.as_deref()?, mark)))
    }

    /// What the plot reads at a point of the panel of `facet`.
    pub fn reading(&self, facet: Option<&Method>, view: View, [x, y]: Point) -> Option<String> {
        let heading = |x| format!("{} = {}", self.x.label, self.x.reading(x, 5));
        let data = || {
            self.marks_in(facet).filter(|mark| {
                !matches!(mark.ink, Ink::Guide | Ink::Faint | Ink::Predicted(_)) && !mark.stale
            })
        };
        let pixel = data().find_map(|mark| {
            if let Shape::Image(image) = &mark.shape {
                image.cell_at([x, y])
            } else {
                None
            }
        });
        if let Some((([x, y], value), (axis, _))) = pixel.zip(self.colour.as_ref()) {
            return Some(format!(
                "{}\n{} = {}\n{} = {}",
                heading(x),
                self.y.label,
                self.y.reading(y, 5),
                axis.label,
                axis.reading(value, 4)
            ));
        }
        if let Some(reading) = comb::reading(self, facet, view[0], x) {
            return Some(reading);
        }
        let mut found: Vec<_> = data()
            .filter_map(|mark| Some((mark, mark.values_near(x)?)))
            .collect();
        // Of scattered points or a crowd of curves, only the nearest is read.
        if found.iter().any(|(mark, _)| {
            matches!(
                (&mark.ink, &mark.shape),
                (Ink::Shade(_), _) | (_, Shape::Dots { .. })
            )
        }) {
            let distance = |spread: &Spread| {
                ((spread.x - x) / view[0].span()).hypot((spread.mean - y) / view[1].span())
            };
            found.sort_by(|a, b| distance(&a.1).total_cmp(&distance(&b.1)));
            found.truncate(1);
        }
        let mut lines = vec![heading(found.last()?.1.x)];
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
}
