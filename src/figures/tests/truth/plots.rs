//! Checks the plotted values of a run against a plain run.

use super::ReferenceRun;
use crate::analysis::playback::Invariant;
use crate::figures::frame::{Frame, MethodFrame};
use crate::figures::model::{Ink, Scale, Shape};
use crate::figures::{Options, Plot};

fn is_close(a: f64, b: f64) -> bool {
    (a - b).abs() <= 1e-9 * b.abs() || a.to_bits() == b.to_bits()
}

/// Returns the shape of the first mark of a `plot` that has this `ink`.
fn shape_of(frame: &Frame, plot: Plot, ink: &Ink) -> Shape {
    let marks = plot
        .figure_for_run(frame, Options::plain(Scale::Linear))
        .unwrap()
        .marks;
    marks
        .into_iter()
        .find(|mark| mark.ink == *ink)
        .unwrap()
        .shape
}

/// Checks one method's plots of the drifts and of a mode's growth against the `plain` run.
pub fn check_the_plots(frame: &Frame, run: &MethodFrame, plain: &ReferenceRun) {
    let (settings, ink) = (&frame.settings, Ink::Method(run.method.clone()));
    for invariant in Invariant::ALL {
        let drifts = &plain.drifts[invariant];
        let Shape::Band(band) = shape_of(frame, Plot::drift(invariant), &ink) else {
            panic!("a drift is a band")
        };
        let (buckets, mut covered) = (run.record.drift(invariant).buckets(), 0);
        for (spread, bucket) in band.iter().zip(buckets) {
            let steps = bucket.first_step as usize..=bucket.last_step as usize;
            let own: Vec<f64> = drifts[steps]
                .iter()
                .copied()
                .filter(|drift| drift.is_finite())
                .collect();
            let extremes =
                [f64::min, f64::max].map(|pick| own.iter().copied().reduce(pick).unwrap());
            assert_eq!(
                [spread.range.low, spread.range.high].map(f64::to_bits),
                extremes.map(f64::to_bits)
            );
            // The mean of a swing may cancel, so round-off is measured by the swing's size.
            let mean = own.iter().sum::<f64>() / own.len() as f64;
            assert!(
                (spread.mean - mean).abs() <= 1e-14 * spread.range.reach() || mean.is_infinite()
            );
            assert!(is_close(
                spread.x,
                settings.h * (bucket.first_step + bucket.last_step) as f64 / 2.0
            ));
            covered += own.len();
        }
        assert_eq!(
            covered,
            drifts.iter().filter(|drift| drift.is_finite()).count()
        );
    }

    let Shape::Band(band) = shape_of(frame, Plot::Growth, &ink) else {
        panic!("an amplitude is a band")
    };
    let buckets = || {
        run.amplitude
            .as_ref()
            .unwrap()
            .buckets()
            .filter(|bucket| bucket.mean() > 0.0)
    };
    let is_drawn = |amplitudes: &Vec<f64>| {
        band.iter().zip(buckets()).all(|(spread, bucket)| {
            let own = &amplitudes[bucket.first_step as usize..=bucket.last_step as usize];
            is_close(
                spread.mean + 400.0,
                (own.iter().sum::<f64>() / own.len() as f64).log10() + 400.0,
            )
        })
    };
    assert!(
        plain
            .amplitudes(settings, frame.plotted.reader.mode.omega)
            .iter()
            .any(is_drawn)
    );
    let last = frame
        .plotted
        .last_step
        .unwrap_or(u64::MAX)
        .min(plain.states.len() as u64 - 1);
    assert_eq!(
        run.amplitude
            .as_ref()
            .unwrap()
            .buckets()
            .last()
            .unwrap()
            .last_step,
        last
    );
    assert_eq!(band.len(), buckets().count());
}
