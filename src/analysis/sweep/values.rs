//! The values that a sweep gives to one setting.

use std::ops::RangeInclusive;
use std::sync::Arc;

use crate::numerics::digits;

/// The values along one axis of a sweep.
#[derive(Clone, Debug, PartialEq)]
pub enum Values {
    /// At least one value, in any order.
    List(Arc<[f64]>),
    #[cfg_attr(not(feature = "cli"), expect(dead_code))]
    Even(Even),
}

/// At least two values, with equal gaps or, if `is_log`, equal ratios.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Even {
    pub low: f64,
    pub high: f64,
    pub count: usize,
    pub is_log: bool,
}

impl Even {
    /// Returns a value's coordinate on the scale on which the values are evenly spaced.
    fn position(self, value: f64) -> f64 {
        if self.is_log { value.ln() } else { value }
    }

    /// Returns the value at `index` when the range is divided into this many `gaps`. Doubling both gives the same
    /// value, to the last bit.
    fn at(self, index: u64, gaps: u64) -> f64 {
        let share = index as f64 / gaps as f64;
        match index {
            0 => self.low,
            _ if index >= gaps => self.high,
            // Rounded, so that the values from 0.025 to 0.1 hold 0.05 itself.
            _ if self.is_log => {
                digits::to_digits(self.low * (self.high / self.low).powf(share), 14)
            }
            _ => self.without_round_off(self.low + (self.high - self.low) * share),
        }
    }

    /// Removes round-off from a value, as in 0.2 for 0.19999999999999998, so that a table can be searched for it.
    fn without_round_off(self, value: f64) -> f64 {
        let short = (value * 1e9).round() / 1e9;
        let noise = 2.0 * f64::EPSILON * self.low.abs().max(self.high.abs());
        // Adding zero turns −0 into 0.
        if (short - value).abs() <= noise {
            short + 0.0
        } else {
            value
        }
    }

    /// Returns how often the gaps must be halved for a `view` to hold about as many values as the whole range.
    pub fn halvings(self, view: &RangeInclusive<f64>) -> u32 {
        let span = |low, high| self.position(high) - self.position(low);
        (span(self.low, self.high) / span(*view.start(), *view.end()))
            .log2()
            .clamp(0.0, 30.0) as u32
    }

    /// Returns the values in a `view` and next to it, with the gaps halved as [`Self::halvings`] says.
    pub fn in_view(self, view: &RangeInclusive<f64>) -> Vec<f64> {
        let gaps = (self.count as u64 - 1) << self.halvings(view);
        let start = self.position(self.low);
        let place = |value: f64| {
            (self.position(value) - start) / (self.position(self.high) - start) * gaps as f64
        };
        let first = place(*view.start()).floor() as u64;
        let last = place(*view.end()).ceil() as u64;
        let mut values: Vec<f64> = (first.min(gaps)..=last.min(gaps))
            .map(|index| self.at(index, gaps))
            .collect();
        values.dedup();
        values
    }
}

impl Values {
    pub fn count(&self) -> usize {
        match self {
            Self::List(values) => values.len(),
            Self::Even(even) => even.count,
        }
    }

    pub fn at(&self, index: usize) -> f64 {
        match self {
            Self::List(values) => values[index],
            Self::Even(even) => even.at(index as u64, even.count as u64 - 1),
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = f64> {
        (0..self.count()).map(|index| self.at(index))
    }

    /// Returns the values in rising order, without duplicates.
    #[cfg(feature = "cli")]
    pub fn sorted(&self) -> Vec<f64> {
        let mut values: Vec<f64> = self.iter().collect();
        values.sort_by(f64::total_cmp);
        values.dedup();
        values
    }

    /// Returns the minimum and the maximum.
    pub fn ends(&self) -> [f64; 2] {
        match self {
            Self::List(values) => values.iter().fold([values[0]; 2], |[low, high], &value| {
                [low.min(value), high.max(value)]
            }),
            Self::Even(even) => [even.low, even.high],
        }
    }

    /// Rounds evenly spaced values to whole numbers, and removes duplicates. A list stays as it is.
    pub fn made_whole(self) -> Self {
        if let Self::List(_) = self {
            return self;
        }
        let mut whole: Vec<f64> = self.iter().map(f64::round).collect();
        whole.dedup();
        Self::List(whole.into())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_view_gets_finer_values_among_which_are_the_coarse_ones() {
        for is_log in [false, true] {
            let even = Even {
                low: 0.025,
                high: 0.4,
                count: 65,
                is_log,
            };
            let (coarse, fine) = (Values::Even(even).sorted(), even.in_view(&(0.1..=0.12)));
            assert!((32..=67).contains(&fine.len()));
            assert!(fine[0] <= 0.1);
            assert!(fine[fine.len() - 1] >= 0.12);
            let inside: Vec<&f64> = coarse
                .iter()
                .filter(|value| (0.1..=0.12).contains(*value))
                .collect();
            assert!(inside.len() > 2);
            assert!(inside.iter().all(|value| fine.contains(value)));
            assert_eq!(even.in_view(&(0.025..=0.4)), coarse);
        }
        let octaves = Values::Even(Even {
            low: 0.025,
            high: 0.1,
            count: 3,
            is_log: true,
        });
        assert_eq!(octaves.sorted(), [0.025, 0.05, 0.1]);
        let hundredths = Values::Even(Even {
            low: -0.1,
            high: 0.3,
            count: 21,
            is_log: false,
        });
        let typed = (-5..=15).map(|count| f64::from(count) / 50.0);
        assert_eq!(hundredths.sorted(), typed.collect::<Vec<_>>());
    }
}
