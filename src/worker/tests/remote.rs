//! Jobs in web workers give what they give in the page, with any number of workers, and when those fail.

use std::time::Duration;

use crate::analysis::sweep::PictureRequest;
use crate::platform::web_workers::{COUNT, INBOX};
use crate::settings::Settings;
use crate::testing::settings_from_flags;
use crate::worker::Job;
use crate::worker::jobs::{
    ConvergenceJob, SafeStepJob, SafeStepJobRequest, ScanJob, ScanJobRequest, SweepJob,
    TotalErrorJob,
};
use crate::worker::remote::{Farmed, Whole, answer};

const PROBLEMS: [&str; 3] = [
    "--n 16",
    "--n 8 --dim 2 --f -u^3-a*u --shift auto",
    "--n 16 --f phi4 --boundary free --u0 cos(x) --method lie,lr23",
];

/// Runs the `requests` in turn, the last to its end, with so many `workers`. They fail after this many `answers`.
/// Returns the last report.
fn last_report<J: Job>(
    settings: &Settings,
    requests: Vec<J::Request>,
    workers: usize,
    answers: usize,
) -> J::Report {
    COUNT.set(workers);
    let (mut job, mut requests, mut last, mut asked) =
        (J::default(), requests.into_iter(), None, 0);
    loop {
        job.set_next_settings(settings);
        match job.work(requests.next(), Duration::from_millis(1)) {
            Some(report) => last = Some(report.unwrap()),
            None if job.is_waiting() => {
                assert!(!INBOX.with_borrow(Vec::is_empty), "it waits for nothing");
            }
            None => break,
        }
        for (message, on_reply) in INBOX.take() {
            asked += 1;
            on_reply((asked <= answers).then(|| answer(&message)));
        }
    }
    assert_eq!(asked > 1, workers > 0);
    drop(job);
    INBOX.take();
    last.unwrap()
}

/// Asserts that the `summary` of a job's last report does not depend on the workers.
fn assert_alike<J: Job>(
    requests: impl Fn(&Settings) -> Vec<J::Request> + Sync,
    summary: impl Fn(J::Report) -> String + Sync,
) {
    // A page has one thread, which also holds the workers that are played here.
    let page = rayon::ThreadPoolBuilder::new()
        .num_threads(1)
        .build()
        .unwrap();
    for flags in PROBLEMS {
        let settings = Settings {
            points: 40,
            t_end: 20.0,
            scan_t_end: 20.0,
            h_list: vec![0.25, 0.125],
            theta: 3.0,
            ..settings_from_flags(flags)
        };
        let with = |workers, answers| {
            page.install(|| {
                summary(last_report::<J>(
                    &settings,
                    requests(&settings),
                    workers,
                    answers,
                ))
            })
        };
        let alone = with(0, 0);
        for (workers, answers) in [(1, usize::MAX), (3, usize::MAX), (2, 0), (2, 3)] {
            assert!(
                with(workers, answers) == alone,
                "{flags}, with {workers} workers and {answers} answers"
            );
        }
    }
}

#[test]
fn a_scan_does_not_depend_on_the_workers() {
    let requests = |settings: &Settings| {
        let (scan, linearisation) = (
            settings.scan_for_pictures(true).unwrap(),
            settings.linearisation().ok(),
        );
        [None, Some(0.1..=0.2)]
            .map(|zoom| ScanJobRequest {
                scan: scan.clone(),
                zoom,
                linearisation,
            })
            .into()
    };
    assert_alike::<Farmed<ScanJob>>(requests, |result| {
        assert!(result.is_complete);
        format!("{:?}", result.samples)
    });
}

#[test]
fn an_atlas_that_is_zoomed_on_the_way_does_not_depend_on_the_workers() {
    let requests = |settings: &Settings| {
        let sweep = settings.for_a_plot_of(2).sweep_request().unwrap();
        [None, Some([0.1..=0.15, 0.5..=0.7])]
            .map(|zoom| PictureRequest {
                sweep: sweep.clone(),
                zoom,
                tongues: None,
            })
            .into()
    };
    assert_alike::<Farmed<SweepJob>>(requests, |report| {
        assert!(report.picture.is_complete);
        format!("{:?} {:?}", report.picture.whole, report.picture.zoomed)
    });
}

#[test]
fn the_studies_and_the_search_for_a_safe_step_do_not_depend_on_the_workers() {
    assert_alike::<Whole<ConvergenceJob>>(
        |settings| vec![settings.convergence_request().unwrap()],
        |result| {
            let errors: Vec<_> = result
                .series
                .iter()
                .flat_map(|series| &series.points)
                .map(|point| point.error)
                .collect();
            format!(
                "{errors:?} {:?} {}",
                result.reference,
                result.request.problem.equation().shift()
            )
        },
    );
    assert_alike::<Whole<TotalErrorJob>>(
        |settings| vec![settings.floor_request().unwrap()],
        |result| format!("{:?} {:?}", result.readings, result.reference),
    );
    assert_alike::<Whole<SafeStepJob>>(
        |settings| {
            vec![SafeStepJobRequest {
                run: settings.run_request().unwrap(),
                linearisation: settings.linearisation().unwrap(),
            }]
        },
        |status| format!("{status:?}"),
    );
}

#[test]
fn a_drag_leaves_no_backlog_in_a_worker() {
    COUNT.set(1);
    let (settings, mut job) = (
        settings_from_flags("--n 16"),
        Whole::<ConvergenceJob>::default(),
    );
    for _ in 0..100 {
        job.set_next_settings(&settings);
        job.work(settings.convergence_request().ok(), Duration::ZERO);
    }
    // Only the first request was sent: its opening, four slices and its closing.
    let sent = INBOX.take();
    assert_eq!(sent.len(), 6);
    for (message, on_reply) in sent {
        on_reply(Some(answer(&message)));
    }
    job.work(None, Duration::ZERO);
    assert_eq!(INBOX.take().len(), 5, "the last request follows");
}
