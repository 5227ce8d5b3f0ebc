//! Downsamples a band to the columns of a panel.
//!
//! The mean over one column of an oscillation that is too fast to draw depends on where the column's edges fall. Those
//! means would alias to a slow motion that is not there, so such an oscillation (a *swing*) is shown as its envelope
//! about a smooth mean.

use itertools::Itertools;

use super::{Interval, Spread, trace};

/// A column's neighbourhood reaches this many columns to each side.
const REACH: usize = 7;
/// A swing that takes fewer columns than this is drawn as an envelope.
const COLUMNS_PER_SWING: f64 = 5.2;
/// A stretch next to such a swing is drawn like it, unless it is slower by this factor. Otherwise a swing near the limit
/// would change its look where the run does not change.
const SLACK: f64 = 1.5;
/// Swings are counted over so many columns to each side, or a steady one would change its look from place to place.
const COUNTED_OVER: usize = 24;

/// A band with at most this many samples is drawn as it is.
const FEW_SAMPLES: usize = 200;
/// Swings smaller than this share of the panel's height cannot be seen.
const INVISIBLE: f64 = 0.004;

/// Downsamples a `band` to one spread for each of `count` columns of the view.
pub fn merged(band: &[Spread], [across, up]: [Interval; 2], count: usize) -> Vec<Spread> {
    let count = if band.len() <= FEW_SAMPLES {
        count.max(4 * FEW_SAMPLES)
    } else {
        count
    };
    // A last sample on the very edge would have a column to itself, and stand out from the means.
    let across = across.widened(1e-9 * across.span());
    let columns: Vec<&[Spread]> = trace::columns(band, |spread| spread.x, across, count).collect();
    let plain: Vec<Spread> = columns.iter().copied().map(merge).collect();
    if columns.len() <= 2 * REACH || columns.iter().all(|column| column.len() == 1) {
        return plain;
    }
    // Swings of less than a pixel cannot mislead, and most of a long run's are that small.
    if plain
        .iter()
        .all(|spread| spread.range.span() < INVISIBLE * up.span())
    {
        return plain;
    }
    let travels = travels(&columns, up);
    let width = across.span() / count as f64;
    // At the ends a neighbourhood moves inwards, since half of one would let the swing through.
    let around = |index: usize, reach: usize| {
        let size = plain.len().min(2 * reach + 1);
        let first = index.saturating_sub(reach).min(plain.len() - size);
        first..first + size
    };
    let swings_in = |index: usize| {
        let height = Spread::extent(&plain[around(index, REACH)])
            .within(up)
            .span();
        if height > 0.0 {
            travels[index] / (2.0 * height)
        } else {
            0.0
        }
    };
    let swings: Vec<f64> = (0..plain.len()).map(swings_in).collect();
    let is_fast = |swings: &[f64], slack: f64| {
        swings.iter().sum::<f64>() * COLUMNS_PER_SWING * slack > swings.len() as f64
    };
    let is_near_fast = |&index: &usize| is_fast(&swings[around(index, COUNTED_OVER)], SLACK);
    let mut is_a_swing = vec![false; plain.len()];
    for (_, stretch) in &(0..plain.len()).chunk_by(is_near_fast) {
        let stretch = stretch.collect_vec();
        let has_one =
            (stretch.iter()).any(|&index| is_fast(&swings[around(index, COUNTED_OVER)], 1.0));
        is_a_swing[stretch[0]..][..stretch.len()].fill(has_one);
    }
    let mean_about =
        |centre: usize| smooth_mean(&columns[around(centre, REACH)], plain[centre].x, width);
    // The columns at either end share one neighbourhood. The mean keeps its slope there, or it would seem to level off.
    let mean_at = |index: usize| {
        let centre = around(index, REACH).start + REACH;
        let inner = if index < centre {
            centre + COUNTED_OVER
        } else {
            centre.saturating_sub(COUNTED_OVER)
        };
        let inner = inner.clamp(REACH, plain.len() - 1 - REACH);
        if index == centre || inner == centre {
            return mean_about(centre);
        }
        let slope = (mean_about(centre) - mean_about(inner)) / (plain[centre].x - plain[inner].x);
        mean_about(centre) + slope * (plain[index].x - plain[centre].x)
    };
    let smoothed = |(index, &spread): (usize, &Spread)| {
        let near = around(index, REACH);
        // The second test keeps the shape of a slow stretch or a spike that lies among fast swings.
        if !is_a_swing[index] || !is_fast(&swings[near.clone()], 1.3 * SLACK) {
            return spread;
        }
        let range = envelope(&plain, index);
        Spread {
            x: spread.x,
            mean: mean_at(index).max(range.low).min(range.high),
            range,
        }
    };
    plain.iter().enumerate().map(smoothed).collect()
}

fn merge(column: &[Spread]) -> Spread {
    Spread {
        x: f64::midpoint(column[0].x, column[column.len() - 1].x),
        mean: column
            .iter()
            .map(|spread| spread.mean / column.len() as f64)
            .sum(),
        range: Spread::extent(column),
    }
}

/// Returns how much of the `view` each column covers, from the sample before it on. A small jitter adds little to
/// that however fast it is, so it does not hide a slow swing that carries it.
fn travels(columns: &[&[Spread]], view: Interval) -> Vec<f64> {
    let mut last = columns[0][0].mean;
    let travel = |column: &&[Spread]| {
        let before = std::mem::replace(&mut last, column[column.len() - 1].mean);
        (Spread::extent(column).join(Interval::new(before, before)))
            .within(view)
            .span()
    };
    columns.iter().map(travel).collect()
}

/// Returns the mean about `x`, with weights that fall smoothly to 0 at the edge of the neighbourhood.
fn smooth_mean(columns: &[&[Spread]], x: f64, width: f64) -> f64 {
    let per_unit = 1.0 / ((REACH as f64 + 0.5) * width);
    let (mut sum, mut weights) = (0.0, 0.0);
    for spread in columns.iter().copied().flatten() {
        let distance = (spread.x - x) * per_unit;
        let weight = (1.0 - distance * distance).max(0.0).powi(3);
        sum += weight * spread.mean;
        weights += weight;
    }
    sum / weights
}

/// Returns the range of a column, without the notch that it has if it holds only a part of a swing. A peak keeps its
/// width.
fn envelope(columns: &[Spread], index: usize) -> Interval {
    let last = columns.len() - 1;
    let firsts = index.saturating_sub(REACH)..=index.min(last - REACH);
    let ranges = firsts.map(|first| Spread::extent(&columns[first..=first + REACH]));
    let common = |a: Interval, b: Interval| Interval::new(a.low.max(b.low), a.high.min(b.high));
    ranges.reduce(common).unwrap_or(columns[index].range)
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use super::*;

    /// Samples a function at 4000 points of [0, 1], and merges them into 250 columns.
    fn drawn(value: impl Fn(f64) -> f64) -> Vec<Spread> {
        let sample = |index: i32| {
            let x = f64::from(index) / 3999.0;
            Spread {
                x,
                mean: value(x),
                range: Interval::new(value(x), value(x)),
            }
        };
        let band: Vec<Spread> = (0..4000).map(sample).collect();
        let view = [Interval::new(0.0, 1.0), Interval::new(-10.0, 10.0)];
        merged(&band, view, 250)
    }

    #[test]
    fn a_swing_that_is_too_fast_to_draw_is_an_even_envelope_about_its_mean() {
        for swings in [54.0, 64.0, 84.0, 100.0, 124.0, 170.0, 245.0, 255.0, 380.0] {
            for spread in drawn(|x| 0.5 + (TAU * swings * x).cos()) {
                assert!((spread.mean - 0.5).abs() < 0.04, "{swings}: {spread:?}");
                assert!(spread.range.span() > 1.9, "{swings}: {spread:?}");
            }
        }
    }

    #[test]
    fn a_swing_near_the_limit_keeps_one_look_and_a_jitter_does_not_hide_a_slow_one() {
        let heights = |band: &[Spread]| -> Vec<f64> {
            let height =
                |part: &[Spread]| Interval::around(part.iter().map(|spread| spread.mean)).span();
            band.chunks_exact(25).map(height).collect()
        };
        // From 40 to 54 swings across the view.
        let quickening = drawn(|x| (TAU * (40.0 + 7.0 * x) * x).cos());
        assert!(heights(&quickening).iter().all(|&height| height < 0.2));
        let jittery = drawn(|x| (TAU * 25.0 * x).cos() + 0.1 * (TAU * 900.0 * x).cos());
        assert!(heights(&jittery).iter().all(|&height| height > 1.8));
    }

    #[test]
    fn a_few_samples_are_drawn_as_they_are_however_narrow_the_panel() {
        let sample = |index: i32| {
            let (x, mean) = (f64::from(index), f64::from(index % 2));
            Spread {
                x,
                mean,
                range: Interval::new(mean, mean),
            }
        };
        let band: Vec<Spread> = (0..200).map(sample).collect();
        assert_eq!(
            merged(
                &band,
                [Interval::new(0.0, 199.0), Interval::new(0.0, 1.0)],
                50
            ),
            band
        );
    }

    #[test]
    fn a_rising_mean_does_not_level_off_at_the_ends() {
        for spread in drawn(|x| 8.0 * x + (TAU * 380.0 * x).cos()) {
            assert!((spread.mean - 8.0 * spread.x).abs() < 0.04, "{spread:?}");
        }
    }

    #[test]
    fn a_slow_swing_and_a_spike_are_drawn_as_they_are() {
        let wave = |x: f64| (TAU * 25.0 * x).cos();
        for spread in drawn(wave) {
            assert!((spread.mean - wave(spread.x)).abs() < 0.02, "{spread:?}");
        }
        let spiked = drawn(|x| {
            let spike = if (0.501..0.502).contains(&x) {
                5.0
            } else {
                0.0
            };
            spike + (1500.0 * x).cos()
        });
        let peaks = spiked.iter().filter(|spread| spread.range.high > 1.0);
        assert_eq!(peaks.count(), 1);
    }
}
