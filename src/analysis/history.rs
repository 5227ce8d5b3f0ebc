//! A quantity over a run of any length, in bounded memory and with its spikes kept.

use std::sync::Arc;

const CAPACITY: usize = 4096;
const CHUNK: usize = 128;

/// A time series in bounded memory. Its samples are gathered in buckets that span equal numbers of steps, and that
/// width doubles when the buckets run out.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct History {
    /// The older buckets, in full chunks. Each frame clones the history, and the clones share these.
    chunks: Vec<Chunk>,
    /// The buckets after the last full chunk.
    latest: Vec<Bucket>,
    /// A bucket spans 2^`width_log2` steps.
    width_log2: u32,
}

#[derive(Clone, Debug, PartialEq)]
struct Chunk {
    buckets: Arc<[Bucket]>,
    /// The largest absolute value in this chunk and all earlier ones. It is cached because each frame asks for it.
    largest_so_far: f64,
}

/// The statistics of the samples in a range of steps. A sample's *size* is its absolute value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bucket {
    pub first_step: u64,
    pub last_step: u64,
    pub min: f64,
    pub max: f64,
    pub min_abs: f64,
    count: f64,
    sum: f64,
    size_sum: f64,
}

impl Bucket {
    pub fn mean(&self) -> f64 {
        self.sum / self.count
    }

    pub fn mean_size(&self) -> f64 {
        self.size_sum / self.count
    }

    pub fn largest_size(&self) -> f64 {
        self.min.abs().max(self.max.abs())
    }

    /// Merges `later` into this bucket if both lie in one block of 2^`width_log2` steps. Returns whether it did.
    fn try_merge(&mut self, later: &Self, width_log2: u32) -> bool {
        let together = self.first_step >> width_log2 == later.first_step >> width_log2;
        if together {
            self.last_step = later.last_step;
            self.min = self.min.min(later.min);
            self.max = self.max.max(later.max);
            self.min_abs = self.min_abs.min(later.min_abs);
            self.count += later.count;
            self.sum += later.sum;
            self.size_sum += later.size_sum;
        }
        together
    }
}

impl History {
    /// Adds a sample, whose `step` must be later than any before. A value that is not finite is ignored.
    pub fn record(&mut self, step: u64, value: f64) {
        if !value.is_finite() {
            return;
        }
        self.add(Bucket {
            first_step: step,
            last_step: step,
            min: value,
            max: value,
            min_abs: value.abs(),
            count: 1.0,
            sum: value,
            size_sum: value.abs(),
        });
    }

    #[inline]
    fn add(&mut self, bucket: Bucket) {
        let last = self.latest.last_mut();
        if !last.is_some_and(|last| last.try_merge(&bucket, self.width_log2)) {
            self.push(bucket);
        }
    }

    /// Appends a new bucket. If the history is full, it first doubles the width of the buckets.
    #[inline(never)]
    fn push(&mut self, bucket: Bucket) {
        if self.chunks.len() * CHUNK + self.latest.len() == CAPACITY {
            let wider = Self {
                width_log2: self.width_log2 + 1,
                ..Self::default()
            };
            std::mem::replace(self, wider)
                .buckets()
                .for_each(|&old| self.add(old));
            return self.add(bucket);
        }
        if self.latest.len() == CHUNK {
            self.chunks.push(self.latest_as_a_chunk());
            self.latest.clear();
        }
        self.latest.push(bucket);
    }

    fn latest_as_a_chunk(&self) -> Chunk {
        Chunk {
            buckets: self.latest[..].into(),
            largest_so_far: self.largest_size().unwrap_or_default(),
        }
    }

    /// Returns a copy without the buckets that reach past `step`.
    pub fn up_to(&self, step: u64) -> Self {
        let is_kept = |bucket: &Bucket| bucket.last_step <= step;
        let mut chunks = self.chunks.clone();
        chunks.push(self.latest_as_a_chunk());
        chunks.retain(|chunk| chunk.buckets.first().is_some_and(is_kept));
        let last = chunks.pop().map(|chunk| chunk.buckets).unwrap_or_default();
        Self {
            chunks,
            latest: last[..last.partition_point(is_kept)].into(),
            ..*self
        }
    }

    pub fn buckets(&self) -> impl DoubleEndedIterator<Item = &Bucket> {
        self.chunks
            .iter()
            .flat_map(|chunk| chunk.buckets.iter())
            .chain(&self.latest)
    }

    /// Returns the largest absolute value of any sample, or `None` if the history is empty.
    pub fn largest_size(&self) -> Option<f64> {
        let in_chunks = self.chunks.last().map(|chunk| chunk.largest_so_far);
        self.latest
            .iter()
            .map(Bucket::largest_size)
            .chain(in_chunks)
            .reduce(f64::max)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_history_cut_short_is_that_of_the_shorter_run() {
        let until = |last: u64| {
            let mut history = History::default();
            (1..=last).for_each(|step| history.record(step, step as f64));
            history
        };
        for step in [0, 1, 127, 128, 129, 256, 299, 300] {
            assert_eq!(until(300).up_to(step), until(step));
            assert_eq!(
                until(step).largest_size(),
                (step > 0).then_some(step as f64)
            );
        }
    }

    #[test]
    fn a_long_history_stays_bounded_and_keeps_its_spike_and_its_mean() {
        let mut history = History::default();
        for step in 0..1_000_000 {
            history.record(
                step,
                if step == 123_457 {
                    -9.0
                } else {
                    (step % 2) as f64
                },
            );
        }
        history.record(1_000_000, f64::NAN);
        let buckets: Vec<&Bucket> = history.buckets().collect();
        assert!((CAPACITY / 2..=CAPACITY).contains(&buckets.len()));
        assert!(
            buckets
                .windows(2)
                .all(|pair| pair[0].last_step + 1 == pair[1].first_step)
        );
        assert_eq!(buckets.last().unwrap().last_step, 999_999);
        assert_eq!(history.largest_size(), Some(9.0));
        let spike = buckets.iter().find(|bucket| bucket.min < 0.0).unwrap();
        assert!((spike.first_step..=spike.last_step).contains(&123_457));
        assert!((buckets[0].mean() - 0.5).abs() < 1e-15);
    }
}
