//! The description of one plot.

use std::sync::Arc;

use itertools::Itertools;

use super::axis::AxisUnit;
use super::{Axis, Ink, Interval, Note, Point, Ramp, Raster, Tag, Trace};
use crate::analysis::resonance::ModeClass;
use crate::{Method, Tongue};

/// A plot, independent of its size and of the painter. Marks are drawn in order.
#[derive(Clone, Debug, PartialEq)]
#[expect(
    clippy::struct_excessive_bools,
    reason = "each is a property of its own"
)]
pub struct Figure {
    pub title: String,
    pub x: Axis,
    pub y: Axis,
    /// What colour stands for, if the figure has a colour bar.
    pub colour: Option<ColourBar>,
    pub marks: Vec<Mark>,
    /// Remarks to print above the plot.
    pub notes: Vec<Note>,
    pub tags: Vec<Tag>,
    /// The methods that get a panel each, on shared axes. If the list is empty, all share one panel.
    pub facets: Vec<Method>,
    /// Whether the figure's one panel stands in a column that names the method.
    pub is_in_a_column: bool,
    /// Whether the data are hidden until a class has predicted them. A y axis that follows its data then has no tick
    /// labels, which would give them away.
    pub is_covered: bool,
    pub is_square: bool,
    /// Whether a file should give its panels more room than usual.
    pub is_detailed: bool,
    /// What stands at the ends of the methods' curves on the screen, in place of a legend.
    pub end_labels: EndLabels,
    /// A factor on the widths of lines: jagged curves need thinner ones.
    pub pen_scale: f64,
    pub placement: Placement,
}

/// How a figure stands among others on an exported page.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Placement {
    /// Whether the figure below it labels its x axis.
    pub shares_x: bool,
    /// Whether the figure to its left labels its y axis.
    pub shares_y: bool,
    /// The index of the letter of its first facet, counted from 0 for (a), if its facets are lettered.
    pub first_letter: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EndLabels {
    None,
    Names,
    /// The names, each over the value of its [`Tag`].
    Values,
}

/// The intervals of x, y and colour that are shown.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct View {
    pub x: Interval,
    pub y: Interval,
    pub colour: Interval,
}

impl View {
    /// Returns the intervals of x and y, in the order of a [`Point`]'s coordinates.
    pub fn xy(self) -> [Interval; 2] {
        [self.x, self.y]
    }
}

/// The quantity that a figure shows as colour, and its colour map.
#[derive(Clone, Debug, PartialEq)]
pub struct ColourBar {
    pub axis: Axis,
    pub ramp: Ramp,
}

/// One element of a plot: a shape, and the ink that it is drawn in.
#[derive(Clone, Debug, PartialEq)]
pub struct Mark {
    /// The mark's name in the legend, in readings and in tables, if it has one.
    pub name: Option<String>,
    /// The method in whose panel the mark belongs. A mark with no owner is in every panel.
    pub owner: Option<Method>,
    pub ink: Ink,
    pub shape: Shape,
    /// Whether the mark belongs to earlier settings, and is drawn dimmed.
    pub stale: bool,
    /// Whether each point of a band or a curve gets a marker. Such a curve has a line only where its points crowd.
    pub is_dotted: bool,
    /// Whether the mark only annotates the data with theory, and goes when the details are hidden.
    pub is_a_detail: bool,
    /// The number of the mode that a click on the mark selects.
    pub mode: Option<u32>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Shape {
    Curve(Trace),
    /// Lines through points in any order of x.
    Lines(Arc<[Vec<Point>]>),
    /// A curve with a spread about it, in order of x.
    Band(Vec<Spread>),
    /// Measured points, in order of x.
    Dots {
        points: Vec<Point>,
        joined: bool,
    },
    /// Markers in no order, scaled by `size`. `modes` is empty, or has the mode that each point stands for.
    Scatter {
        points: Vec<Point>,
        modes: Vec<ModeClass>,
        size: f64,
    },
    /// Crosses at the top edge, at these x.
    Failures(Vec<f64>),
    /// A line through the runs of a scan, in pieces that break off wherever a run has no value.
    Runs(Vec<Trace>),
    /// Stretches of x shaded from top to bottom, in order of their low ends.
    Tongues(Arc<[Tongue]>),
    /// A broad, faint vertical line at this x.
    Beam(f64),
    /// Short lines up from the bottom edge, at these x.
    Notches(Vec<f64>),
    Image(Arc<Raster>),
    /// A vertical line at this x.
    VerticalLine(f64),
    /// A horizontal line at this y.
    HorizontalLine(f64),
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

impl Spread {
    /// Returns the interval that the ranges of a `band` cover.
    pub fn extent(band: &[Self]) -> Interval {
        let ranges = band.iter().map(|spread| spread.range);
        ranges.fold(Interval::EMPTY, Interval::join)
    }
}

impl Shape {
    /// Creates markers that stand for no modes, scaled by `size`.
    pub fn markers(points: Vec<Point>, size: f64) -> Self {
        Self::Scatter {
            points,
            modes: Vec::new(),
            size,
        }
    }
}

impl Mark {
    /// Creates a mark. If the `ink` is a method's, that method owns the mark, and gives it its name if the `shape` is
    /// data rather than an annotation.
    pub fn new(ink: Ink, shape: Shape) -> Self {
        let owner = match &ink {
            Ink::Method(method) | Ink::Greyed(method) | Ink::Predicted(method) => {
                Some(method.clone())
            }
            Ink::Forecast(method) => method.clone(),
            _ => None,
        };
        let is_data = matches!(
            shape,
            Shape::Curve(_)
                | Shape::Lines(_)
                | Shape::Band(_)
                | Shape::Runs(_)
                | Shape::Dots { .. }
                | Shape::Image(_)
        );
        let name = match &owner {
            Some(method) if is_data => Some(method.name().into()),
            _ => None,
        };
        Self {
            name,
            owner,
            ink,
            shape,
            stale: false,
            is_dotted: false,
            is_a_detail: false,
            mode: None,
        }
    }

    /// Returns the interval that the curves, bands and images among the `marks` cover with their values.
    pub fn extent<'a>(marks: impl IntoIterator<Item = &'a Self>) -> Interval {
        let join = |all: Interval, mark: &Self| match &mark.shape {
            Shape::Curve(trace) => all.join(trace.extent()),
            Shape::Runs(pieces) => pieces.iter().map(Trace::extent).fold(all, Interval::join),
            Shape::Band(band) => all.join(Spread::extent(band)),
            Shape::Image(image) => all.join(image.extent()),
            _ => all,
        };
        marks.into_iter().fold(Interval::EMPTY, join)
    }

    /// Creates a mark in the pen and the panel of the `method`.
    pub fn for_method(method: &Method, shape: Shape) -> Self {
        Self::new(Ink::Method(method.clone()), shape)
    }

    /// Creates an empty curve, which only adds an entry to the legend.
    pub fn legend_entry(ink: Ink, name: impl Into<String>) -> Self {
        Self::new(ink, Shape::Curve(Trace::new(Vec::new()))).named(name)
    }

    pub fn forecast(method: &Method, shape: Shape) -> Self {
        Self::new(Ink::Forecast(Some(method.clone())), shape)
            .named(format!("{}, forecast", method.name()))
    }

    /// Creates the one legend entry that stands for all forecasts. `is_rough` says that the pilot run or the
    /// measurement casts doubt on them.
    pub fn forecast_legend_entry(is_rough: bool) -> Self {
        let name = if is_rough {
            "rough forecast"
        } else {
            "forecast"
        };
        Self::legend_entry(Ink::Forecast(None), name)
    }

    pub fn named(self, name: impl Into<String>) -> Self {
        Self {
            name: Some(name.into()),
            ..self
        }
    }

    pub fn into_detail(self) -> Self {
        Self {
            is_a_detail: true,
            ..self
        }
    }

    /// Assigns the mark to the panel of the `method`.
    pub fn owned_by(self, method: &Method) -> Self {
        Self {
            owner: Some(method.clone()),
            ..self
        }
    }
}

impl Figure {
    /// Creates a figure with axes and no marks.
    pub fn new(title: impl Into<String>, x: Axis, y: Axis) -> Self {
        Self {
            title: title.into(),
            x,
            y,
            colour: None,
            marks: Vec::new(),
            notes: Vec::new(),
            tags: Vec::new(),
            facets: Vec::new(),
            is_in_a_column: false,
            is_covered: false,
            is_square: false,
            is_detailed: false,
            end_labels: EndLabels::None,
            pen_scale: 1.0,
            placement: Placement::default(),
        }
    }

    /// Marks the figure as belonging to earlier settings, and removes its tags and notes.
    pub fn into_stale(mut self) -> Self {
        for mark in &mut self.marks {
            mark.stale = true;
        }
        self.without_words()
    }

    /// Returns a copy with only the axes and the [`Ink::Circle`] guides, for a class that is still to predict the rest.
    pub fn covered(&self) -> Self {
        let mut figure = Self {
            is_covered: true,
            ..self.clone()
        };
        figure.marks.retain(|mark| mark.ink == Ink::Circle);
        figure.without_words()
    }

    /// Removes the tags and the words of the notes.
    pub fn without_words(mut self) -> Self {
        self.tags.clear();
        // A blank keeps the note's line, so that the plot does not jump.
        self.notes.sort_by_key(|note| note.is_a_detail);
        self.notes.truncate(1);
        for note in &mut self.notes {
            (note.text, note.owner) = (" ".into(), None);
        }
        self
    }

    /// Reduces the figure to the panel of one `method`, for that method's column.
    pub fn into_column(self, method: &Method) -> Self {
        Self {
            facets: vec![method.clone()],
            is_in_a_column: true,
            ..self
        }
    }

    /// Shows the figure's errors and drifts in per cent, if that is `wanted`.
    pub fn with_per_cent(mut self, wanted: bool) -> Self {
        let colour = self.colour.iter_mut().map(|bar| &mut bar.axis);
        for axis in colour.chain([&mut self.y]) {
            if wanted && axis.unit == AxisUnit::Fraction {
                axis.unit = AxisUnit::PerCent;
            }
        }
        self
    }

    /// Removes the marks and notes that are details, unless they are `shown`.
    pub fn with_details(mut self, shown: bool) -> Self {
        if !shown {
            self.marks.retain(|mark| !mark.is_a_detail);
            self.notes.retain(|note| !note.is_a_detail);
        }
        self
    }

    /// Removes the figure's forecasts, unless they are `shown`.
    pub fn with_forecast(mut self, shown: bool) -> Self {
        self.marks
            .retain(|mark| shown || !matches!(mark.ink, Ink::Forecast(_)));
        self
    }

    pub fn has_forecast(&self) -> bool {
        self.marks
            .iter()
            .any(|mark| matches!(mark.ink, Ink::Forecast(_)))
    }

    /// Returns the view that shows all the data.
    pub fn whole_view(&self) -> View {
        View {
            x: self.x.limits(),
            y: self.y.limits(),
            colour: self
                .colour
                .as_ref()
                .map_or(Interval::EMPTY, |bar| bar.axis.limits()),
        }
    }

    pub fn ramp(&self) -> Ramp {
        self.colour.as_ref().map_or(Ramp::Image, |bar| bar.ramp)
    }

    /// Returns the marks in the panel of `facet`, or all marks if that is `None`.
    pub fn marks_in(&self, facet: Option<&Method>) -> impl Iterator<Item = &Mark> {
        (self.marks.iter()).filter(move |mark| {
            facet.is_none() || mark.owner.is_none() || mark.owner.as_ref() == facet
        })
    }

    /// Like [`Self::marks_in`], but without the stale marks.
    pub fn present_marks(&self, facet: Option<&Method>) -> impl Iterator<Item = &Mark> {
        self.marks_in(facet).filter(|mark| !mark.stale)
    }

    /// Returns the tags in the panel of `facet`, or all tags if that is `None`.
    pub fn tags_in(&self, facet: Option<&Method>) -> impl Iterator<Item = &Tag> {
        (self.tags.iter()).filter(move |tag| facet.is_none_or(|method| tag.owner == *method))
    }

    /// Adds a note that is about no one method.
    pub fn note(&mut self, text: impl Into<String>) {
        self.notes.push(Note::plain(text));
    }

    /// Turns the tags at the ends of curves into notes above the plot, where they hide nothing. Tags outside the x
    /// interval `across` are dropped.
    pub fn tags_to_notes(&mut self, across: Interval) {
        let Self { tags, notes, y, .. } = self;
        tags.retain(|tag| across.widened(1e-9 * across.span()).contains(tag.at[0]));
        notes.retain(|note| !note.is_blank() || tags.is_empty());
        tags.retain(|tag| tag.to_note(y).map(|note| notes.push(note)).is_none());
    }

    /// Adds a blank note if there is no other, so that the plot does not jump when one comes.
    pub fn keep_a_line_for_notes(&mut self) {
        if self.notes.is_empty() {
            self.note(" ");
        }
    }

    /// Returns the legend's entries, each a name and a mark. Methods that have their own panels are left out, since
    /// those name them.
    pub fn legend(&self) -> impl Iterator<Item = (&str, &Mark)> {
        let is_listed = |mark: &&Mark| {
            mark.owner.is_none() || (self.facets.is_empty() && matches!(mark.ink, Ink::Method(_)))
        };
        self.marks
            .iter()
            .filter(is_listed)
            .filter_map(|mark| Some((mark.name.as_deref()?, mark)))
            .unique_by(|&(name, _)| name)
    }

    /// Like [`Self::legend`], but without the entries that labels make needless: the figure's own, if it
    /// `has_end_labels`, or another plot's, if the methods `are_named_elsewhere`.
    pub fn legend_beside_labels(
        &self,
        has_end_labels: bool,
        are_named_elsewhere: bool,
    ) -> impl Iterator<Item = (&str, &Mark)> {
        self.legend().filter(move |(_, mark)| match mark.ink {
            Ink::Method(_) => !(has_end_labels || are_named_elsewhere),
            Ink::Pinned(..) => !(has_end_labels && self.end_labels == EndLabels::Values),
            _ => true,
        })
    }
}
