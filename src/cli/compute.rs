//! Carries a study, a scan or a run through to its end, with a progress bar on a terminal.

use std::sync::Arc;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use super::failure::Failure;
use super::tell;
use crate::analysis::convergence::result::ConvergenceResult;
use crate::analysis::convergence::study::{self, Study, UnevenEnds};
use crate::analysis::memory;
use crate::analysis::progress::Progress;
use crate::analysis::resonance::linearisation::Linearisation;
use crate::analysis::safe_step::{Answer, SafeSearch, Status};
use crate::analysis::scan::plan::{self, Extras, Scan};
use crate::analysis::scan::result::ScanResult;
use crate::figures::frame::{Focus, Frame};
use crate::figures::notation;
use crate::figures::plots::convergence;
use crate::figures::text::safe_step;
use crate::settings::Settings;
use crate::worker::scheduler::Scheduler;

const SLICE: Duration = Duration::from_millis(100);

/// Shown only if standard error is a terminal.
pub fn progress_bar(length: u64) -> ProgressBar {
    bar(length, "{wide_bar} {percent:>3} %, {eta} left")
}

fn bar(length: u64, template: &str) -> ProgressBar {
    ProgressBar::new(length)
        .with_style(ProgressStyle::with_template(template).expect("the template is valid"))
}

/// For work that cannot say how far it is.
pub fn waiting<T>(doing: &'static str, work: impl FnOnce() -> T) -> T {
    let spinner = bar(0, "{spinner} {msg}, {elapsed}").with_message(doing);
    spinner.enable_steady_tick(SLICE);
    let result = work();
    spinner.finish_and_clear();
    result
}

pub fn study(settings: &Settings) -> Result<ConvergenceResult, Failure> {
    study::check(settings)?;
    if let Some(ends) = UnevenEnds::of(settings) {
        tell(&format!(
            "warning: {} These steps divide the end time: --h-list {}",
            convergence::uneven_ends_text(&ends),
            ends.h_list
        ));
    }
    let mut study = waiting("preparing", || Study::new(settings))?;
    follow(|| {
        study.work(SLICE);
        (!study.is_complete()).then(|| study.result().progress)
    });
    Ok(study.result())
}

pub fn linearisation(settings: &Settings) -> Result<Linearisation, Failure> {
    memory::check(memory::to_pilot(settings))?;
    Ok(waiting("averaging f′ over the wave", || {
        settings.linearisation()
    })?)
}

pub fn scan(
    settings: &Settings,
    extras: Extras,
    with_forecast: bool,
) -> Result<ScanResult, Failure> {
    plan::check(settings, extras)?;
    let linearisation = if extras == Extras::None && !with_forecast {
        Linearisation::NONE
    } else {
        linearisation(settings)?
    };
    let mut scan = waiting("preparing", || Scan::new(settings, extras, linearisation))?;
    if with_forecast {
        scan = scan.with_forecast();
    }
    follow(|| {
        scan.work(SLICE);
        (!scan.is_complete()).then(|| scan.progress())
    });
    Ok(scan.result())
}

pub fn safe_step(settings: &Settings) -> Result<Answer, Failure> {
    memory::check_on_threads(settings, 0)?;
    let linearisation = linearisation(settings)?;
    let mut search = waiting("preparing", || SafeSearch::new(settings, linearisation))?;
    let bar = bar(1000, "{wide_bar} {msg:56}");
    loop {
        match search.work(SLICE) {
            Status::Trying { h, count, share } => {
                bar.set_message(safe_step::trying(h, count));
                bar.set_position((1e3 * share) as u64);
            }
            Status::Answered(answer) => {
                bar.finish_and_clear();
                return Ok(answer);
            }
        }
    }
}

/// Calls `work` for as long as it reports progress.
fn follow(mut work: impl FnMut() -> Option<Progress>) {
    let bar = bar(1000, "{wide_bar} {msg:28}");
    while let Some(progress) = work() {
        bar.set_message(notation::progress(progress));
        bar.set_position((1e3 * progress.share) as u64);
    }
    bar.finish_and_clear();
}

/// The frame that the window would show, paused at the time `at`, once it has looked ahead to
/// the end or, if not `to_the_end`, has all that the playhead needs.
pub fn frame(
    settings: &Settings,
    at: f64,
    focus: Focus,
    to_the_end: bool,
) -> Result<Frame, Failure> {
    let progress = progress_bar(if to_the_end {
        settings.last_step()
    } else {
        settings.step_at(at)
    });
    let frame = Scheduler::default().complete(
        &Arc::new(settings.clone()),
        at,
        focus,
        to_the_end,
        |frame| {
            progress.set_position(frame.ahead);
            true
        },
    );
    progress.finish_and_clear();
    Ok(frame?.expect("it was never told to stop"))
}
