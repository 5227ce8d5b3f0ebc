//! Axes. Positions along a logarithmic axis are the base-10 logarithms of the values.

use crate::figures::notation;

/// The position of zero on a logarithmic axis: below any view.
const LOG_FLOOR: f64 = -330.0;

/// A closed interval of positions.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Interval {
    pub low: f64,
    pub high: f64,
}

impl Interval {
    pub const EMPTY: Self = Self {
        low: f64::INFINITY,
        high: f64::NEG_INFINITY,
    };

    pub fn new(low: f64, high: f64) -> Self {
        Self { low, high }
    }

    /// Returns the smallest interval that holds the finite ones among `positions`.
    pub fn around(positions: impl IntoIterator<Item = f64>) -> Self {
        let finite = positions
            .into_iter()
            .filter(|position| position.is_finite());
        // With no NaN to mind, comparing is faster than `min` and `max`.
        finite.fold(Self::EMPTY, |Self { low, high }, at| Self {
            low: if at < low { at } else { low },
            high: if at > high { at } else { high },
        })
    }

    /// Returns the smallest interval that holds both intervals.
    pub fn join(self, other: Self) -> Self {
        Self::new(self.low.min(other.low), self.high.max(other.high))
    }

    /// Returns the interval with both ends moved into `bounds`.
    pub fn within(self, bounds: Self) -> Self {
        if self.is_empty() {
            self
        } else {
            Self::new(bounds.clamp(self.low), bounds.clamp(self.high))
        }
    }

    /// Returns the interval with each end moved outwards by `by`.
    pub fn widened(self, by: f64) -> Self {
        Self::new(self.low - by, self.high + by)
    }

    pub fn shifted(self, by: f64) -> Self {
        Self::new(self.low + by, self.high + by)
    }

    /// Returns the position a `share` of the way from the low end to the high.
    pub fn at(self, share: f64) -> f64 {
        self.low + share * self.span()
    }

    /// Returns how far along the interval a `position` lies, from 0 at the low end to 1 at the high. This is the
    /// inverse of [`Self::at`].
    pub fn share(self, position: f64) -> f64 {
        (position - self.low) / self.span()
    }

    pub fn clamp(self, position: f64) -> f64 {
        position.clamp(self.low, self.high)
    }

    pub fn is_empty(self) -> bool {
        self.low > self.high
    }

    pub fn span(self) -> f64 {
        self.high - self.low
    }

    /// Returns the larger of the absolute values of the two ends.
    pub fn reach(self) -> f64 {
        self.low.abs().max(self.high.abs())
    }

    pub fn contains(self, position: f64) -> bool {
        (self.low..=self.high).contains(&position)
    }

    pub fn covers(self, other: Self) -> bool {
        self.join(other) == self
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Scale {
    Linear,
    /// Linear, with ticks at fractions of π.
    Pi,
    Log,
}

impl Scale {
    /// Converts a value to its position on the axis: log₁₀ of its absolute value on a logarithmic scale, and otherwise
    /// the value itself.
    pub fn position(self, value: f64) -> f64 {
        if self == Self::Log {
            value.abs().log10().clamp(LOG_FLOOR, f64::INFINITY)
        } else {
            value
        }
    }

    /// Converts a position on the axis back to its value.
    pub fn value(self, position: f64) -> f64 {
        if self == Self::Log {
            10_f64.powf(position)
        } else {
            position
        }
    }

    /// Returns limits that show `extent` with a margin, and that are never empty.
    pub fn limits(self, extent: Interval) -> Interval {
        let extent = extent.within(Interval::new(-1e300, 1e300));
        match self {
            Self::Log if extent.is_empty() => Interval::new(-16.0, 0.0),
            Self::Log => Interval::new((extent.low - 0.05).floor(), (extent.high + 0.05).ceil()),
            _ if extent.is_empty() || extent.reach() < 1e-300 => Interval::new(-1.0, 1.0),
            _ => {
                let margin = 0.12 * extent.span().max(1e-3 * extent.reach());
                extent.widened(margin)
            }
        }
    }
}

/// How an axis writes its values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AxisUnit {
    Plain,
    /// A relative quantity, such as an error or a drift. It is written as a plain number, unless per cent are asked
    /// for.
    Fraction,
    PerCent,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Axis {
    pub label: String,
    pub scale: Scale,
    /// The positions that a view should cover.
    pub extent: Interval,
    /// Whether the extent is that of changing data, so that limits should leave room and hold steady.
    pub follows_data: bool,
    pub unit: AxisUnit,
}

impl Axis {
    /// Creates an axis whose limits are exactly `extent`.
    pub fn fixed(label: impl Into<String>, scale: Scale, extent: Interval) -> Self {
        Self {
            label: label.into(),
            scale,
            extent,
            follows_data: false,
            unit: AxisUnit::Plain,
        }
    }

    pub fn linear(label: impl Into<String>, low: f64, high: f64) -> Self {
        Self::fixed(label, Scale::Linear, Interval::new(low, high))
    }

    /// Creates an axis whose limits follow changing data with this `extent`.
    pub fn following(label: impl Into<String>, scale: Scale, extent: Interval) -> Self {
        Self {
            follows_data: true,
            ..Self::fixed(label, scale, extent)
        }
    }

    /// Marks the axis' values as relative quantities, which may be shown in per cent.
    pub fn with_fractions(self) -> Self {
        Self {
            unit: AxisUnit::Fraction,
            ..self
        }
    }

    /// Whether the two axes have the same name and write their ticks alike.
    pub fn reads_like(&self, other: &Self) -> bool {
        (&self.label, self.scale, self.unit) == (&other.label, other.scale, other.unit)
    }

    pub fn limits(&self) -> Interval {
        if self.follows_data {
            self.scale.limits(self.extent)
        } else {
            self.extent
        }
    }

    /// Formats the value at a `position` in the axis' unit, to at most `digits` significant digits.
    pub fn reading(&self, position: f64, digits: usize) -> String {
        let value = self.scale.value(position);
        notation::rounded_fraction(value, digits, self.unit == AxisUnit::PerCent)
    }
}
