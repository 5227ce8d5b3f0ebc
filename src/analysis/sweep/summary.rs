//! Summaries of a sweep: the statistics of a measure over the seeds, and its power-law fit against one setting.

use super::{Reading, SweepCell};
use crate::analysis::fit::LineFit;
use crate::{Measure, SweepRequest, Variable};

/// A drift or an error below this value is round-off, and is left out of fits. So is one from 1 up, which has
/// saturated.
pub const ROUND_OFF: f64 = 1e-13;

/// The statistics of one method's runs that differ only in the seed. Positions are those of [`Measure::position`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Seeds {
    measure: Measure,
    pub count: u64,
    /// The number of runs with a finite value.
    pub valued: u64,
    /// The sum of the finite values' positions.
    sum: f64,
    /// The minimum and maximum of the finite values' positions.
    pub range: [f64; 2],
    /// The worst run: the first with no finite value, or else the one with the largest drift or error, or the lowest
    /// order.
    pub worst: SeedReading,
}

/// The reading of the run with one seed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SeedReading {
    /// The run's seed minus the sweep's first.
    pub seed_offset: u64,
    pub reading: Reading,
}

impl Seeds {
    pub fn new(measure: Measure) -> Self {
        Self {
            measure,
            count: 0,
            valued: 0,
            sum: 0.0,
            range: [f64::INFINITY, f64::NEG_INFINITY],
            worst: SeedReading {
                seed_offset: 0,
                reading: Ok(None),
            },
        }
    }

    /// Adds the reading of the next seed.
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
            self.worst = SeedReading {
                seed_offset: self.count,
                reading,
            };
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

    /// Whether every run has a finite value.
    pub fn are_all_valued(&self) -> bool {
        self.valued == self.count
    }

    /// Returns the mean position of the runs that have a finite value.
    pub fn mean(&self) -> Option<f64> {
        (self.valued > 0).then(|| self.sum / self.valued as f64)
    }

    /// Returns the position of the worst run's value, or `None` if that is not finite.
    #[cfg(feature = "cli")]
    pub fn worst_position(&self) -> Option<f64> {
        self.are_all_valued()
            .then(|| self.range[usize::from(self.measure != Measure::Order)])
    }
}

/// The least-squares line through one method's means over the seeds. It fits the order against the setting, and any
/// other measure on log-log axes.
#[derive(Clone, Copy, Debug, Default)]
pub struct Law {
    pub fit: LineFit,
    /// The smallest and the largest value of the setting in the fit.
    pub span: Option<[f64; 2]>,
    /// The number of values of the setting that are left out of the fit.
    pub left_out: usize,
}

impl Law {
    /// Adds the mean over the `seeds` at this `value` of the setting, unless a run failed, saturated or was round-off.
    pub fn add(&mut self, value: f64, seeds: &Seeds) {
        let [low, high] = seeds.range;
        let is_in_range = seeds.measure == Measure::Order
            || (value > 0.0 && low > ROUND_OFF.log10() && high < 0.0);
        if is_in_range
            && seeds.are_all_valued()
            && let Some(mean) = seeds.mean()
        {
            self.fit.add([seeds.measure.position(value), mean]);
            let [least, most] = self.span.unwrap_or([value; 2]);
            self.span = Some([least.min(value), most.max(value)]);
        } else {
            self.left_out += 1;
        }
    }

    /// Whether the means lie close to the fitted line.
    #[cfg(feature = "cli")]
    pub fn holds(&self) -> bool {
        self.fit.is_close()
    }
}

impl SweepRequest {
    /// Whether just one setting varies, and a line against it means something. The shift has no such line, since a
    /// drift has a minimum at some shift.
    pub(crate) fn has_laws(&self) -> bool {
        matches!(&self.axes[..], [(variable, values)] if *variable != Variable::Shift && values.count() > 1)
    }
}

/// Each method's law, gathered from the rows of a table as they pass.
pub struct Laws {
    /// One law for each method, or none unless the sweep [has laws](SweepRequest::has_laws).
    pub each: Vec<Law>,
    /// The statistics of the current value of the setting, until all its seeds have arrived.
    seeds: Seeds,
    /// The number of seeds at each value.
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

    /// Adds one row. The rows must come in the table's order.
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
