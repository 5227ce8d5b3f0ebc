//! The scan's job, driven by hand.

use crate::analysis::resonance::Linearisation;
use crate::settings::Key;
use crate::testing::{assert_within, largest, settings_with};
use crate::worker::Job;
use crate::worker::jobs::{ScanJob, ScanJobRequest};

#[test]
fn samples_come_coarse_first_and_a_new_request_cancels_an_endless_scan() {
    let mut job = ScanJob::default();
    let endless = Some(ScanJobRequest {
        scan: settings_with(&[(Key::ScanTEnd, "1e9")])
            .scan_request()
            .unwrap()
            .for_pictures(true),
        zoom: None,
        linearisation: Some(Linearisation::NONE),
    });
    assert!(
        job.work(endless, ScanJob::SLICE)
            .unwrap()
            .unwrap()
            .samples
            .concat()
            .is_empty()
    );
    let mut request = Some(ScanJobRequest {
        scan: settings_with(&[(Key::Method, "lr23"), (Key::Points, "1e5")])
            .scan_request()
            .unwrap()
            .for_pictures(true),
        zoom: None,
        linearisation: Some(Linearisation::NONE),
    });
    let outline = std::iter::from_fn(|| job.work(request.take(), ScanJob::SLICE))
        .map(Result::unwrap)
        .find(|result| result.samples[0].len() > 20)
        .unwrap();
    let gaps: Vec<f64> = outline.samples[0]
        .windows(2)
        .map(|pair| pair[1].h - pair[0].h)
        .collect();
    assert_within(largest(&gaps), 0.0, 0.22 / 5.0, "the widest gap");
    assert_within(gaps.iter().sum(), 0.219, 0.221, "the stretch covered");
}
