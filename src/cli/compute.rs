//! Runs an experiment for a command, with a progress bar, and prints its shift and its warnings.

use std::ops::ControlFlow;

use indicatif::{ProgressBar, ProgressStyle};

use super::failure::Failure;
use super::tell;
use crate::analysis::Watch;
use crate::analysis::convergence::UnevenEnds;
use crate::analysis::safe_step::SearchAnswer;
use crate::figures::notation;
use crate::figures::plots::convergence;
use crate::figures::text::safe_step;
use crate::settings::{Key, Settings};
use crate::{Problem, SafeStepRequest};

/// Shown only if standard error is a terminal.
fn bar(template: &str) -> ProgressBar {
    ProgressBar::new(1000)
        .with_style(ProgressStyle::with_template(template).expect("the template is valid"))
}

/// Calls `compute` with a function that shows its progress.
pub fn watched<T, E: Into<Failure>>(
    compute: impl FnOnce(Watch) -> Result<T, E>,
) -> Result<T, Failure> {
    watched_if(true, compute)
}

/// The same, but a bar that is not `shown` leaves a table on the terminal alone.
pub fn watched_if<T, E: Into<Failure>>(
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

pub fn warn_of_uneven_ends(settings: &Settings) {
    if let Some(ends) = UnevenEnds::find(&settings.h_list, settings.converge_t_end) {
        tell(&format!(
            "warning: {} These steps divide the end time: --h-list {}",
            convergence::uneven_ends_text(&ends),
            ends.h_list
        ));
    }
}

/// Says what an automatic shift came to in the `problem` of these settings.
pub fn tell_the_shift(settings: &Settings, problem: &Problem) {
    if settings.shift.is_none() {
        let shift = settings.with_shift_of(problem).text(Key::Shift);
        tell(&format!("note: the automatic shift is σ = {shift}"));
    }
}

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
