//! The runs of a sweep's picture on one mesh of values: the whole of it, or the part that a zoom shows.

use super::{Reading, Seeds, SweepCell};
use crate::{Measure, SweepRequest};

/// An index along each axis.
pub type CellIndex = [usize; 2];

/// The readings of one measure on a mesh of values, for every method and seed.
#[derive(Clone, Debug)]
pub struct Layer {
    /// The values along each axis, in rising order. If the sweep has one axis, the second holds just 0.
    pub values: [Vec<f64>; 2],
    seeds: usize,
    measure: Measure,
    /// The readings by method, then along each axis, and then by seed. `None` marks a run that is not yet made.
    readings: Vec<Option<Reading>>,
}

impl Layer {
    pub const BYTES_PER_RUN: u64 = size_of::<Option<Reading>>() as u64;

    /// Makes an empty layer for the first of the request's measures.
    pub fn new(request: &SweepRequest, values: [Vec<f64>; 2]) -> Self {
        let seeds = request.seeds as usize;
        let runs = request.methods.len() * values[0].len() * values[1].len() * seeds;
        Self {
            values,
            seeds,
            measure: request.measures[0],
            readings: vec![None; runs],
        }
    }

    pub fn size(&self) -> [usize; 2] {
        self.values.each_ref().map(Vec::len)
    }

    /// Returns the number of methods.
    fn methods(&self) -> usize {
        self.readings.len() / self.runs_of(1, [0; 2]).start
    }

    /// Returns the indices of a method's runs at one point of the mesh, one for each seed.
    fn runs_of(&self, method: usize, [x, y]: CellIndex) -> std::ops::Range<usize> {
        let [across, up] = self.size();
        let first = ((method * across + x) * up + y) * self.seeds;
        first..first + self.seeds
    }

    pub fn values_at(&self, [x, y]: CellIndex) -> [f64; 2] {
        [self.values[0][x], self.values[1][y]]
    }

    /// Returns the cell of the run with this index, which is also the cell's tag.
    pub fn cell(&self, run: usize) -> SweepCell {
        let ([across, up], point) = (self.size(), run / self.seeds);
        SweepCell {
            method: point / up / across,
            values: self.values_at([point / up % across, point % up]),
            seed_offset: (run % self.seeds) as u64,
            tag: run,
        }
    }

    pub fn is_missing(&self, run: usize) -> bool {
        self.readings[run].is_none()
    }

    /// Iterates over the indices of the runs that are not yet made.
    pub fn missing(&self) -> impl Iterator<Item = usize> {
        (0..self.readings.len()).filter(|&run| self.is_missing(run))
    }

    /// Iterates over the readings of a method's finished runs.
    pub fn readings(&self, method: usize) -> impl Iterator<Item = Reading> {
        let runs = self.runs_of(method, [0; 2]).start..self.runs_of(method + 1, [0; 2]).start;
        self.readings[runs].iter().flatten().copied()
    }

    pub fn set(&mut self, run: usize, reading: Reading) {
        self.readings[run] = Some(reading);
    }

    /// Copies the readings that an `other` layer has at the same values.
    pub fn copy_readings_from(&mut self, other: &Self) {
        let [columns, rows] = [0, 1].map(|axis| {
            let theirs = |value: &f64| {
                other.values[axis]
                    .binary_search_by(|their| their.total_cmp(value))
                    .ok()
            };
            let pairs = self.values[axis]
                .iter()
                .enumerate()
                .filter_map(|(ours, value)| Some((ours, theirs(value)?)));
            pairs.collect::<Vec<_>>()
        });
        for method in 0..self.methods() {
            for (x, y) in columns
                .iter()
                .flat_map(|x| rows.iter().map(move |y| (x, y)))
            {
                for (ours, theirs) in self
                    .runs_of(method, [x.0, y.0])
                    .zip(other.runs_of(method, [x.1, y.1]))
                {
                    self.readings[ours] = self.readings[ours].or(other.readings[theirs]);
                }
            }
        }
    }

    /// Iterates over every run once, from coarse to fine, as the stride of its pass and its index.
    pub fn coarse_to_fine(&self) -> impl Iterator<Item = (usize, usize)> + Send + use<> {
        let ([across, up], seeds, methods) = (self.size(), self.seeds, self.methods());
        let widest = across.max(up).next_power_of_two();
        let pass = move |stride: usize| {
            let places = (0..across)
                .step_by(stride)
                .flat_map(move |x| (0..up).step_by(stride).map(move |y| [x, y]));
            let new = places.filter(move |[x, y]| stride == widest || (x | y) & stride != 0);
            let firsts = new.flat_map(move |[x, y]| {
                (0..methods).map(move |method| ((method * across + x) * up + y) * seeds)
            });
            firsts.flat_map(move |first| (first..first + seeds).map(move |run| (stride, run)))
        };
        std::iter::successors(Some(widest), |stride| {
            Some(stride / 2).filter(|&half| half > 0)
        })
        .flat_map(pass)
    }

    /// Returns the statistics over the seeds at one point of the mesh, or `None` until every seed's run is made.
    pub fn seeds_at(&self, method: usize, place: CellIndex) -> Option<Seeds> {
        let mut seeds = Seeds::new(self.measure);
        for reading in &self.readings[self.runs_of(method, place)] {
            seeds.add((*reading)?);
        }
        Some(seeds)
    }

    /// Returns the statistics to draw at a `place`, and where they come from. While its own runs are missing, they are
    /// those of the nearest point of a coarser pass, up to this `stride`.
    pub fn nearest_finished(
        &self,
        method: usize,
        place: CellIndex,
        stride: usize,
    ) -> Option<(CellIndex, Seeds)> {
        let size = self.size();
        (0..=stride.ilog2()).find_map(|power| {
            let nearest = [0, 1]
                .map(|axis| (place[axis] + (1 << power) / 2).min(size[axis] - 1) >> power << power);
            Some((nearest, self.seeds_at(method, nearest)?))
        })
    }

    /// Returns the index of the value along an `axis` whose `position` is nearest to that of this `value`.
    pub fn nearest(&self, axis: usize, value: f64, position: impl Fn(f64) -> f64) -> usize {
        let values = &self.values[axis];
        let after = values
            .partition_point(|&other| other < value)
            .min(values.len() - 1);
        let distance = |index: usize| (position(values[index]) - position(value)).abs();
        if after > 0 && distance(after - 1) < distance(after) {
            after - 1
        } else {
            after
        }
    }
}
