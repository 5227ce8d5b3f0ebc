//! The picture of a scan of step sizes: its line, its map, and zooming into it.

use std::time::Duration;

use crate::analysis::playback::Invariant;
use crate::analysis::scan::Scan;
use crate::figures::model::{Figure, Ink, Interval, Shape};
use crate::figures::plots::scan;
use crate::figures::text::scan_reading;
use crate::settings::{Key, Settings};
use crate::testing::{assert_within, settings_from_flags, settings_with};
use crate::{Method, ScanPoint, ScanResult};

fn finish(scan: &mut Scan) -> ScanResult {
    while !scan.is_complete() {
        scan.work(Duration::from_millis(50));
    }
    scan.result()
}

/// Starts the scan that the plots of these `settings` use.
fn start_scan(settings: &Settings) -> Scan {
    Scan::new(
        &settings.scan_for_pictures(true).unwrap(),
        settings.linearisation().unwrap(),
    )
    .unwrap()
}

/// Returns the pieces of the line that has this `ink`, each point as h and its value.
fn line(figure: &Figure, ink: &Ink) -> Vec<Vec<[f64; 2]>> {
    let shapes = figure
        .marks
        .iter()
        .filter(|mark| mark.ink == *ink)
        .map(|mark| &mark.shape);
    let pieces = shapes.flat_map(|shape| {
        if let Shape::Runs(pieces) = shape {
            &pieces[..]
        } else {
            &[]
        }
    });
    pieces
        .map(|piece| {
            piece
                .points()
                .iter()
                .map(|&[h, y]| [h, 10_f64.powf(y)])
                .collect()
        })
        .collect()
}

/// Returns the settings of a small scan across SLR's tongue of mode 10.
fn around_mode_10() -> Settings {
    settings_with(&[
        (Key::Method, "slr"),
        (Key::N, "24"),
        (Key::HMin, "0.29"),
        (Key::HMax, "0.34"),
        (Key::Points, "11"),
        (Key::ScanTEnd, "150"),
        (Key::About, "rest"),
    ])
}

#[test]
fn the_picture_is_the_known_comb() {
    let found = finish(&mut start_scan(&settings_with(&[
        (Key::HMin, "0.05"),
        (Key::Points, "60"),
    ])));
    let figure = scan::figure(&found, Invariant::Energy);
    let [spiked, lr23] =
        [Method::SLR, Method::LR23].map(|method| line(&figure, &Ink::Method(method)).concat());
    let is_even = |point: &&[f64; 2]| ((point[0] - 0.05) * 59.0 / 0.2 + 1e-9).fract() < 2e-9;
    let slr: Vec<f64> = spiked
        .iter()
        .filter(is_even)
        .map(|point| point[1])
        .collect();
    let lr23: Vec<f64> = lr23.iter().map(|point| point[1]).collect();
    // The known floor, from 2e-4 to 4e-3, is that of one draw. Five in NumPy end between 4.0e-3 and 7.3e-3.
    assert_within(slr[0], 1e-4, 4e-4, "the start of SLR's floor");
    assert_within(
        slr[slr.len() - 3..].iter().copied().fold(1.0, f64::min),
        4e-3,
        8e-3,
        "its end",
    );
    assert_within(lr23[0], 4.5e-3, 5.5e-3, "the start of LR23's curve");
    assert_within(lr23[lr23.len() - 1], 0.75, 0.85, "its end");
    assert!(lr23.is_sorted_by(|a, b| *a < 1.01 * b));
    assert!(found.prediction.tongues[1].list.is_empty());

    let tongues: Vec<_> = found.prediction.tongues[0]
        .list
        .iter()
        .filter(|tongue| (0.05..0.25).contains(&tongue.middle()))
        .collect();
    assert!(tongues.len() > 100);
    for tongue in tongues {
        let at = spiked.partition_point(|point| point[0] < tongue.middle());
        assert_eq!(spiked[at][0].to_bits(), tongue.middle().to_bits());
        let least = if tongue.m == 1 && tongue.low > 0.125 {
            4.0
        } else {
            (0.1 * tongue.middle().powi(2)).log10()
        };
        assert_within(
            spiked[at][1].log10(),
            least,
            8.0,
            &format!("the spike of {tongue:?}"),
        );
        // No other tongue overlaps those of prime modes. Runs beside them keep the spike narrow.
        if tongue.m == 1 && [37, 41, 43].contains(&tongue.mode.index[0]) {
            assert_within(
                (spiked[at + 1][0] - spiked[at - 1][0]) / tongue.width(),
                0.0,
                2.001,
                "the spike's foot",
            );
        }
    }
}

#[test]
fn the_line_passes_through_every_run_and_no_other_point_wherever_the_tongues_are() {
    // At rest, the tongues of f = sin u are on the wrong side of the spikes. With `cubic`, runs diverge.
    for (flags, has_failures) in [
        ("--f sine --about rest", false),
        ("--f sine", false),
        ("--f cubic --amplitude 1", true),
    ] {
        let settings = settings_from_flags(&format!(
            "{flags} --method slr --n 64 --h-min 0.208 --h-max 0.211 --points 31"
        ));
        let found = finish(&mut start_scan(&settings));
        let figure = scan::figure(&found, Invariant::Energy);
        let pieces = line(&figure, &Ink::Method(Method::SLR));
        let stretches = found.samples[0].split(|sample| sample.stop.is_some());
        let stretches: Vec<_> = stretches.filter(|stretch| !stretch.is_empty()).collect();
        assert_eq!(pieces.len(), stretches.len(), "{flags}");
        assert_eq!(pieces.len() > 1, has_failures, "{flags}");
        for (piece, samples) in pieces.iter().zip(stretches) {
            assert_eq!(piece.len(), samples.len());
            for ([h, error], sample) in piece.iter().zip(samples) {
                assert_eq!(h.to_bits(), sample.h.to_bits());
                assert_within(
                    error / sample.energy_error.unwrap(),
                    1.0 - 1e-12,
                    1.0 + 1e-12,
                    "drawn ÷ measured",
                );
            }
        }
        // A click beside the highest run goes to it, and a note owns up to the spikes that were not predicted.
        let height = |sample: &ScanPoint| sample.energy_error.unwrap_or(f64::MAX);
        let top = found.samples[0]
            .iter()
            .max_by(|a, b| height(a).total_cmp(&height(b)))
            .unwrap();
        assert!(height(top) > 10.0);
        let view = Interval::new(0.1, 0.3);
        let clicked = scan_reading::step_meant(&figure, view, top.h + 1e-4).h;
        // Failed runs all stand equally high.
        let is_meant =
            |sample: &ScanPoint| (sample.h - clicked).abs() < 2e-6 && height(sample) >= height(top);
        assert!(found.samples[0].iter().any(is_meant), "{flags}");
        let is_owned_up_to = figure
            .notes
            .iter()
            .any(|note| note.text.contains("outside the tongues"));
        if !has_failures {
            assert_eq!(is_owned_up_to, flags.contains("rest"), "{flags}");
        }
    }
}

#[test]
fn the_map_is_brightest_at_the_tongues_mode_and_hovering_names_it() {
    let found = finish(&mut start_scan(&Settings {
        points: 161,
        ..around_mode_10()
    }));
    let map = crate::figures::Plot::GrowthMap
        .figure_for_scan(&found)
        .unwrap();
    let Shape::Image(image) = &map.marks[0].shape else {
        panic!("the map comes first")
    };
    assert!(image.cells().all(|(_, growth)| growth.is_finite()));
    let ([h, mode], _) = image.cells().max_by(|a, b| a.1.total_cmp(&b.1)).unwrap();
    assert_eq!(format!("{h:.3}"), "0.313");
    assert_eq!(mode.round() as u32, 10);

    let figure = scan::figure(&found, Invariant::Energy);
    let reading = |h| figure.reading(None, figure.whole_view(), [h, 0.0]).unwrap();
    assert!(
        reading(0.312).contains("predicted for SLR: mode 10, m = 1\nh from 0.31105 to 0.31416"),
        "{}",
        reading(0.312)
    );
    assert!(!reading(0.32).contains("mode"));
}

#[test]
fn a_zoom_adds_samples_there_and_keeps_the_rest() {
    let mut scan = start_scan(&around_mode_10());
    let before = finish(&mut scan).samples.remove(0);
    scan.zoom_to(Some(0.311..=0.315));
    let after = finish(&mut scan).samples.remove(0);
    assert!(before.iter().all(|sample| after.contains(sample)));
    let added: Vec<f64> = after
        .iter()
        .filter(|sample| !before.contains(sample))
        .map(|sample| sample.h)
        .collect();
    assert!(added.len() >= 5, "{added:?}");
    assert!(added.iter().all(|h| (0.31..0.316).contains(h)), "{added:?}");
}
