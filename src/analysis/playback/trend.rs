//! Classifies how a measured drift behaves over a run.

use crate::analysis::{Bucket, History};

/// The largest drift that is put down to round-off. In a very long run, a larger one may as well be the method's own.
const MAX_ROUNDING: f64 = 1e-9;
/// The shortest time over which the envelope of a drift is taken, so that the wave's own oscillations are not mistaken
/// for a beat.
const MIN_STRETCH: f64 = 7.0;
/// The maximum number of points in the envelope of a drift.
const MAX_STRETCHES: usize = 128;

/// The mean of a drift has moved if it changes by this share of the largest size.
const MIN_MEAN_CHANGE: f64 = 0.25;
/// The smaller share that suffices in place of [`MIN_MEAN_CHANGE`] if the mean changes at a steady pace.
const MIN_STEADY_MEAN_CHANGE: f64 = 0.1;

/// How the drift of an invariant behaves over a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trend {
    /// The drift is no larger than rounding errors can make it.
    Rounding,
    /// The drift moves off to one side from each quarter of the run to the next: its mean by a quarter of its largest
    /// size in all (a tenth, if steadily), or its size to twice that in the first quarter.
    Drifts,
    /// The drift's size falls from near its largest to under a third of that again and again, at even intervals.
    Beats,
    /// The drift reaches half its largest size in each quarter of the run, and its mean stays put.
    Level,
    /// The drift follows none of the other patterns.
    Varies,
}

/// Whether a drift is small enough to come from the loss of the last bit in each step.
pub fn is_only_rounding(history: &History) -> bool {
    let steps = history.buckets().next_back().map_or(0, |at| at.last_step);
    let bound = (f64::EPSILON * (steps as f64 + 10.0)).min(MAX_ROUNDING);
    history.largest_size().is_some_and(|size| size < bound)
}

impl Trend {
    /// Classifies the `history` of a drift in a run with step size `h`.
    pub fn classify(history: &History, h: f64) -> Self {
        let buckets: Vec<&Bucket> = history.buckets().collect();
        let steps = buckets.last().map_or(0, |last| last.last_step);
        if is_only_rounding(history) {
            return Self::Rounding;
        }
        let largest = history.largest_size().unwrap_or_default();
        let stretches = |count: usize| {
            let (buckets, count) = (&buckets, count.clamp(1, buckets.len().max(1)));
            (0..count).map(move |index| {
                &buckets[index * buckets.len() / count..(index + 1) * buckets.len() / count]
            })
        };
        let share_of_the_largest = |stretch: &[&Bucket]| {
            stretch
                .iter()
                .map(|bucket| bucket.largest_size() / largest)
                .fold(0.0, f64::max)
        };
        let quarters: Vec<f64> = stretches(4).map(share_of_the_largest).collect();
        let count = ((steps as f64 * h / MIN_STRETCH) as usize).min(MAX_STRETCHES);
        let envelope: Vec<f64> = stretches(count).map(share_of_the_largest).collect();

        let mean = |stretch: &[&Bucket]| {
            stretch
                .iter()
                .map(|bucket| bucket.mean() / largest)
                .sum::<f64>()
                / stretch.len() as f64
        };
        let means: Vec<f64> = stretches(4).map(mean).collect();
        let late = means[means.len() - 1];
        let outwards: Vec<f64> = means.iter().map(|mean| mean * late.signum()).collect();
        let spread = outwards
            .iter()
            .flat_map(|a| outwards.iter().map(move |b| a - b))
            .fold(0.0, f64::max);

        let is_steady = outwards.is_sorted_by(|early, late| late - early > spread / 4.0);
        let mean_rises = outwards.is_sorted()
            && spread
                >= if is_steady {
                    MIN_STEADY_MEAN_CHANGE
                } else {
                    MIN_MEAN_CHANGE
                };
        let size_rises = quarters.is_sorted() && quarters[0] <= 0.5 && late.abs() > 0.2;
        // In a shorter run, the first part of a swing would pass for a drift.
        let is_long_enough = count >= 2 && quarters.len() == 4;
        if is_long_enough && (mean_rises || size_rises) && envelope[envelope.len() - 1] > 0.7 {
            Self::Drifts
        } else if beats(&envelope) {
            Self::Beats
        } else if spread < MIN_MEAN_CHANGE && quarters.iter().all(|&share| share >= 0.5) {
            Self::Level
        } else {
            Self::Varies
        }
    }

    /// Whether the relative energy error is round-off or stays level, and its `largest` size is under 1.
    pub fn is_calm(self, largest: f64) -> bool {
        matches!(self, Self::Rounding | Self::Level) && largest < 1.0
    }
}

/// Whether an `envelope` rises and falls at even intervals throughout. Its values are shares of its maximum.
fn beats(envelope: &[f64]) -> bool {
    // Find where the envelope falls under a third, after having been over two thirds.
    let (mut falls, mut is_high) = (Vec::new(), false);
    for (index, &share) in envelope.iter().enumerate() {
        if is_high && share < 1.0 / 3.0 {
            falls.push(index as f64);
        }
        is_high = share > 2.0 / 3.0 || (is_high && share >= 1.0 / 3.0);
    }
    let periods: Vec<f64> = falls.windows(2).map(|pair| pair[1] - pair[0]).collect();
    let [first, .., last] = falls[..] else {
        return false;
    };
    let period = (last - first) / periods.len() as f64;
    // The beat must last from the start to the end.
    let longest_wait = first.max(envelope.len() as f64 - last);
    longest_wait <= 1.3 * period + 1.0
        && periods
            .iter()
            .all(|each| (each - period).abs() <= 0.3 * period + 1.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_kind_of_history_gets_its_word() {
        type Case = (fn(f64) -> f64, Trend);
        let cases: [Case; 10] = [
            (|t| t / 4000.0 + (3.0 * t).sin(), Trend::Drifts),
            (|t| t / 1000.0 + (3.0 * t).sin(), Trend::Drifts),
            (|t| 1e-15 * t.sin(), Trend::Rounding),
            (|t| 1e-3 * t.sin(), Trend::Level),
            (|t| 1e-3 * (t + t.sin()), Trend::Drifts),
            (|t| -t.sqrt() / 1.1 - t / 100.0, Trend::Drifts),
            (|t| (t / 70.0).sin().powi(2), Trend::Beats),
            (|t| (t / 30.0).sin() * (2.0 * t).sin(), Trend::Beats),
            (|t| t * t.sin(), Trend::Varies),
            (|t| (-((t - 300.0) / 20.0).powi(2)).exp(), Trend::Varies),
        ];
        for (index, (value, trend)) in cases.into_iter().enumerate() {
            let mut history = History::default();
            (0..=10_000).for_each(|step| history.record(step, value(0.1 * step as f64)));
            assert_eq!(Trend::classify(&history, 0.1), trend, "case {index}");
        }
    }
}
