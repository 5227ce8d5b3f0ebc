//! The accuracy study as a job.

use crate::settings::Key;
use crate::testing::settings_with;
use crate::worker::Job;
use crate::worker::jobs::ConvergenceJob;

#[test]
fn a_new_request_cancels_an_endless_study_at_the_next_slice() {
    let mut job = ConvergenceJob::default();
    let endless = job
        .work(
            settings_with(&[(Key::ConvergeTEnd, "1e8")])
                .convergence_request()
                .ok(),
            ConvergenceJob::SLICE,
        )
        .unwrap()
        .unwrap();
    assert!(!endless.is_complete);
    assert!(endless.progress.share < 1e-3);
    let mut request = settings_with(&[]).convergence_request().ok();
    let reports: Vec<_> = std::iter::from_fn(|| job.work(request.take(), ConvergenceJob::SLICE))
        .map(Result::unwrap)
        .collect();
    for report in &reports {
        assert_eq!(
            Ok(&report.request),
            settings_with(&[]).convergence_request().as_ref()
        );
    }
    assert!(reports.is_sorted_by(|a, b| a.progress.share <= b.progress.share));
    assert!(reports.last().unwrap().is_complete);
}
