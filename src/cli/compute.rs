//! Carries a study, a scan, a sweep or a run through to its end, with a progress bar on a terminal.

use std::ops::ControlFlow;
use std::sync::Arc;

use indicatif::{ProgressBar, ProgressStyle};

use crate::analysis::convergence::request::UnevenEnds;
use crate::analysis::experiment::{SLICE, Watch};
use crate::analysis::memory;
use crate::analysis::resonance::linearisation::Linearisation;
use crate::analysis::resonance::pilot;
use crate::analysis::run::focus::Focus;
use crate::analysis::safe_step::{Answer, SafeSearch, Status};
use crate::analysis::sweep::picture::{Picture, PictureRequest};
use crate::cli::failure::Failure;
use crate::cli::tell;
use crate::figures::frame::Frame;
use crate::figures::plots::convergence;
use crate::figures::text::safe_step;
use crate::figures::{Plot, notation};
use crate::settings::{Key, Settings};
use crate::worker::scheduler::Scheduler;
use crate::{ConvergenceResult, ExperimentError, Problem};

/// Shown only if standard error is a terminal.
pub fn progress_bar(length: u64) -> ProgressBar {
    bar(length, "{wide_bar} {percent:>3} %, {eta} left")
}

fn bar(length: u64, template: &str) -> ProgressBar {
    ProgressBar::new(length)
        .with_style(ProgressStyle::with_template(template).expect("the template is valid"))
}

/// Calls `compute` with a function that shows its progress.
pub fn watched<T>(compute: impl FnOnce(Watch) -> Result<T, ExperimentError>) -> Result<T, Failure> {
    watched_if(true, compute)
}

/// The same, but a bar that is not `shown` leaves a table on the terminal alone.
pub fn watched_if<T>(
    shown: bool,
    compute: impl FnOnce(Watch) -> Result<T, ExperimentError>,
) -> Result<T, Failure> {
    let bar = if shown {
        bar(1000, "{wide_bar} {msg:28}").with_message("preparing")
    } else {
        ProgressBar::hidden()
    };
    // A bar that ticks by itself would need a thread, and panics where none can start.
    bar.tick();
    let result = compute(&mut |progress| {
        if progress.share > 0.0 {
            bar.set_message(notation::progress(progress));
            bar.set_position((1e3 * progress.share) as u64);
        }
        ControlFlow::Continue(())
    });
    bar.finish_and_clear();
    Ok(result?)
}

pub fn study(settings: &Settings) -> Result<ConvergenceResult, Failure> {
    let request = settings.convergence_request()?;
    if let Some(ends) = UnevenEnds::of(&request.h_list, request.t_end) {
        tell(&format!(
            "warning: {} These steps divide the end time: --h-list {}",
            convergence::uneven_ends_text(&ends),
            ends.h_list
        ));
    }
    let result = watched(|watch| request.compute_with(watch))?;
    tell_the_shift(settings, &result.request.problem);
    Ok(result)
}

/// Says what an automatic shift came to in the `problem` of these settings.
pub fn tell_the_shift(settings: &Settings, problem: &Problem) {
    if settings.shift.is_none() {
        let shift = settings.with_shift_of(problem).text(Key::Shift);
        tell(&format!("note: the automatic shift is σ = {shift}"));
    }
}

/// The sweep behind a `plot`.
pub fn picture(settings: &Settings, plot: Plot, with_tongues: bool) -> Result<Picture, Failure> {
    let settings = settings.for_a_plot_of(plot.axes());
    let suited = Plot::of_axes(settings.vary.len());
    if suited != plot {
        let count = notation::counted(settings.vary.len(), "setting");
        return Err(Failure::BadInput(format!(
            "--plot: this sweep varies {count}, so its plot is {}",
            suited.id()
        )));
    }
    if with_tongues && plot == Plot::Atlas && !settings.varied_keys().contains(&Key::H) {
        tell("note: tongues are ranges of h, so they are drawn only where h varies");
    }
    let request = PictureRequest {
        sweep: settings.sweep_request()?,
        zoom: None,
        tongues: with_tongues.then_some(settings.about),
    };
    watched(|watch| request.compute_with(watch))
}

pub fn linearisation(settings: &Settings) -> Result<Linearisation, Failure> {
    watched(|watch| pilot::linearise(&settings.problem()?, settings.about, watch))
}

pub fn safe_step(settings: &Settings) -> Result<Answer, Failure> {
    let request = settings.run_request()?;
    memory::check_on_threads(request.problem.grid(), 0)?;
    let linearisation = linearisation(settings)?;
    let mut search = watched(|_| Ok(SafeSearch::new(&request, linearisation)?))?;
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

/// The frame that the window would show, paused at the time `at`, once it has looked ahead to
/// the end or, if not `to_the_end`, has all that the playhead needs.
pub fn frame(
    settings: &Settings,
    at: f64,
    focus: Focus,
    to_the_end: bool,
) -> Result<Frame, Failure> {
    let progress = progress_bar(if to_the_end {
        settings.timeline().last_step()
    } else {
        settings.timeline().step_at(at)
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
