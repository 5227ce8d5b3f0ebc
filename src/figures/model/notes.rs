//! The words of a figure that are about its data: notes above the plot, and tags beside points.

use super::{Axis, Ink, Point};
use crate::Method;
use crate::figures::notation;

/// A remark above a plot, which may be about one method.
#[derive(Clone, Debug, PartialEq)]
pub struct Note {
    /// The remark, worded to follow the owner's name if there is an owner.
    pub text: String,
    pub owner: Option<Method>,
    /// Whether the note is about theory, and goes when the details are hidden.
    pub is_a_detail: bool,
}

/// A label beside a point, such as the end of a curve. The layout keeps tags apart and inside the panel.
#[derive(Clone, Debug, PartialEq)]
pub struct Tag {
    pub owner: Method,
    pub ink: Ink,
    pub at: Point,
    pub name: String,
    /// A number to write after the name.
    pub value: Option<TagValue>,
}

/// The number in a [`Tag`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum TagValue {
    /// The value at which a curve ends, in the unit of the y axis.
    Last(f64),
    /// A gain at which a curve ends, which is written with a plus sign.
    Gain(f64),
    /// The largest size that a curve reaches.
    Largest(f64),
    /// A fitted order of convergence.
    Order(f64),
}

impl TagValue {
    /// Returns the words that go before the number, if any.
    pub fn words(self) -> &'static str {
        match self {
            Self::Last(_) | Self::Gain(_) => "",
            Self::Largest(_) => "up to",
            Self::Order(_) => "order",
        }
    }

    /// Formats the number, in the unit of the axis `y` unless it is an order.
    pub fn number(self, y: &Axis) -> String {
        let reading = |value| y.reading(y.scale.position(value), 2);
        match self {
            Self::Last(value) | Self::Largest(value) => reading(value),
            Self::Gain(value) => format!("+{}", reading(value)),
            Self::Order(order) => notation::fixed(order, 2),
        }
    }
}

impl Note {
    pub fn plain(text: impl Into<String>) -> Self {
        Self {
            text: text.into(),
            owner: None,
            is_a_detail: false,
        }
    }

    pub fn into_detail(self) -> Self {
        Self {
            is_a_detail: true,
            ..self
        }
    }

    /// Creates a note about a `method`.
    pub fn on(method: &Method, text: String) -> Self {
        Self {
            owner: Some(method.clone()),
            ..Self::plain(text)
        }
    }

    /// Returns the note with its owner's name put before its text.
    pub fn in_full(&self) -> Self {
        match &self.owner {
            Some(method) => Self::on(method, format!("{} {}", method.name(), self.text)),
            None => self.clone(),
        }
    }

    pub fn is_blank(&self) -> bool {
        self.text.trim().is_empty()
    }
}

impl Tag {
    /// Creates a tag in the colour and the panel of the `method`.
    pub fn on(method: &Method, at: Point, name: String) -> Self {
        Self {
            owner: method.clone(),
            ink: Ink::Method(method.clone()),
            at,
            name,
            value: None,
        }
    }

    /// Converts the tag to a note for above the plot. Returns `None` unless its text begins with its method's name,
    /// since it is then about its point.
    pub fn to_note(&self, y: &Axis) -> Option<Note> {
        let text = self.text(y, false);
        Some(Note::on(
            &self.owner,
            text.strip_prefix(self.owner.name())?.trim().into(),
        ))
    }

    /// Returns the text before the tag's number, such as `SLR up to`. With `in_a_column`, a tag with a value omits the
    /// method's name, which the column already gives.
    pub fn heading(&self, in_a_column: bool) -> String {
        let Some(value) = self.value else {
            return self.name.clone();
        };
        let known = if in_a_column { self.owner.name() } else { "" };
        let name = self.name.strip_prefix(known).unwrap_or(&self.name);
        format!("{name} {}", value.words()).trim().into()
    }

    /// Returns the tag's whole text, such as `LR23 +120 %`, in the unit of the axis `y`.
    pub fn text(&self, y: &Axis, in_a_column: bool) -> String {
        let number = self.value.map(|value| value.number(y)).unwrap_or_default();
        format!("{} {number}", self.heading(in_a_column))
            .trim()
            .into()
    }
}
