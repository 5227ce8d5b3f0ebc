//! From runs to laws: the spread of a measure over the seeds, and the line through it against one setting.

use super::{Reading, SweepCell};
use crate::analysis::fit::LineFit;
use crate::{Measure, SweepRequest, Variable};

/// Below this, a drift or an error is round-off. From 1 up it has saturated.
pub const ROUND_OFF: f64 = 1e-13;

/// The runs of one method that differ only in the seed. Positions are those of [`Measure::position`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Seeds {
    measure: Measure,
    pub count: u64,
    /// How many of them have a finite value, and the sum and the ends of those values' positions.
    pub valued: u64,
    sum: f64,
    pub range: [f64; 2],
    /// The first run with no finite value; or else the one with the largest drift or error, or the lowest order.
    /// The number says how much later its seed is.
    pub worst: (u64, Reading),
}

impl Seeds {
    pub fn new(measure: Measure) -> Self {
        Self {
            measure,
            count: 0,
            valued: 0,
            sum: 0.0,
            range: [f64::INFINITY, f64::NEG_INFINITY],
            worst: (0, Ok(None)),
        }
    }

    /// To be given each seed in turn.
    pub fn add(&mut self, reading: Reading) {
        let mut is_the_worst = self.are_all_valued();
        if let Some(position) = Self::position(self.measure, reading) {
            let [low, high] = self.range;
            is_the_worst &= if self.measure == Measure::Order {
                position < low
            } else {
                position > high
            };
            (self.valued, self.sum) = (self.valued + 1, self.sum + position);
            self.range = [low.min(position), high.max(position)];
        }
        if is_the_worst {
            self.worst = (self.count, reading);
        }
        self.count += 1;
    }

    fn position(measure: Measure, reading: Reading) -> Option<f64> {
        reading
            .ok()
            .flatten()
            .filter(|value| value.is_finite())
            .map(|value| measure.position(value))
    }

    pub fn are_all_valued(&self) -> bool {
        self.valued == self.count
    }

    /// The mean position of those that have a value.
    pub fn mean(&self) -> Option<f64> {
        (self.valued > 0).then(|| self.sum / self.valued as f64)
    }

    /// `None` if the worst has no finite value.
    #[cfg(feature = "cli")]
    pub fn worst_position(&self) -> Option<f64> {
        self.are_all_valued()
            .then(|| self.range[usize::from(self.measure != Measure::Order)])
    }
}

/// The line through one method's means: of the order against the setting, and else of logarithm against logarithm.
#[derive(Clone, Copy, Debug, Default)]
pub struct Law {
    pub fit: LineFit,
    /// The least and the largest value of the setting that count, and how many others do not.
    pub span: Option<[f64; 2]>,
    pub left_out: usize,
}

impl Law {
    pub fn add(&mut self, value: f64, seeds: &Seeds) {
        let [low, high] = seeds.range;
        let is_in_range = seeds.measure == Measure::Order
            || (value > 0.0 && low > ROUND_OFF.log10() && high < 0.0);
        match seeds
            .mean()
            .filter(|_| is_in_range && seeds.are_all_valued())
        {
            Some(mean) => {
                self.fit.add([seeds.measure.position(value), mean]);
                let [least, most] = self.span.unwrap_or([value; 2]);
                self.span = Some([least.min(value), most.max(value)]);
            }
            None => self.left_out += 1,
        }
    }

    #[cfg(feature = "cli")]
    pub fn holds(&self) -> bool {
        self.fit.is_close()
    }
}

impl SweepRequest {
    /// Whether just one setting varies, and a line against it means something. A drift is least at some shift.
    pub(crate) fn has_laws(&self) -> bool {
        matches!(&self.axes[..], [(variable, values)] if *variable != Variable::Shift && values.count() > 1)
    }
}

/// Each method's law, gathered from the rows of a table as they pass.
pub struct Laws {
    /// Empty unless the sweep has laws.
    pub each: Vec<Law>,
    seeds: Seeds,
    count: u64,
}

impl Laws {
    pub fn new(request: &SweepRequest, measure: Measure) -> Self {
        let methods = if request.has_laws() {
            request.methods.len()
        } else {
            0
        };
        Self {
            each: vec![Law::default(); methods],
            seeds: Seeds::new(measure),
            count: request.seeds,
        }
    }

    pub fn add(&mut self, cell: &SweepCell, reading: Reading) {
        let Some(law) = self.each.get_mut(cell.method) else {
            return;
        };
        self.seeds.add(reading);
        if self.seeds.count == self.count {
            law.add(cell.values[0], &self.seeds);
            self.seeds = Seeds::new(self.seeds.measure);
        }
    }
}
