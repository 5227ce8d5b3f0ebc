//! Runs an experiment for a command, with a progress bar, and prints its shift and its warnings.

use std::ops::ControlFlow;

use indicatif::{ProgressBar, ProgressStyle};

use super::failure::Failure;
use super::print_stderr;
use crate::analysis::Watch;
use crate::analysis::convergence::UnevenEnds;
use crate::analysis::safe_step::SearchAnswer;
use crate::figures::notation;
use crate::figures::plots::convergence;
use crate::figures::text::safe_step;
use crate::settings::{Key, Settings};
use crate::{Problem, SafeStepRequest};

/// Creates a progress bar, which is shown only if standard error is a terminal.
fn bar(template: &str) -> ProgressBar {
    ProgressBar::new(1000)
        .with_style(ProgressStyle::with_template(template).expect("the template is valid"))
}

/// Calls `compute` with a callback that draws a progress bar.
pub fn with_progress<T, E: Into<Failure>>(
    compute: impl FnOnce(Watch) -> Result<T, E>,
) -> Result<T, Failure> {
    with_progress_if(true, compute)
}

/// Like [`with_progress`], but draws the bar only if it is `shown`. A bar would garble a table that streams to the terminal.
pub fn with_progress_if<T, E: Into<Failure>>(
    shown: bool,
    compute: impl FnOnce(Watch) -> Result<T, E>,
) -> Result<T, Failure> {
    let bar = if shown {
        bar("{wide_bar} {msg:28}").with_message("preparing")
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
    result.map_err(Into::into)
}

/// Warns if some step sizes of the convergence study do not divide its end time, and suggests some that do.
pub fn warn_of_uneven_ends(settings: &Settings) {
    if let Some(ends) = UnevenEnds::find(&settings.h_list, settings.converge_t_end) {
        print_stderr(&format!(
            "warning: {} These steps divide the end time: --h-list {}",
            convergence::uneven_ends_text(&ends),
            ends.h_list
        ));
    }
}

/// If the `settings` ask for an automatic shift, prints the value that was found for their `problem`.
pub fn report_automatic_shift(settings: &Settings, problem: &Problem) {
    if settings.shift.is_none() {
        let shift = settings.with_shift_of(problem).text(Key::Shift);
        print_stderr(&format!("note: the automatic shift is σ = {shift}"));
    }
}

/// Searches for the nearest safe step size, with a progress bar that names the step being tried.
pub fn safe_step(settings: &Settings) -> Result<SearchAnswer, Failure> {
    let request = SafeStepRequest {
        run: settings.run_request()?,
        about: settings.about,
    };
    let bar = bar("{wide_bar} {msg:56}").with_message("preparing");
    let result = request.search(
        &mut |progress| {
            bar.set_position((1e3 * progress.share) as u64);
            ControlFlow::Continue(())
        },
        &mut |h, count| bar.set_message(safe_step::trying(h, count)),
    );
    bar.finish_and_clear();
    Ok(result?.answer)
}
