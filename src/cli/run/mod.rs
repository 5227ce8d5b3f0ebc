//! `kgscope run`: the drifts of a run over time, as a table, and its states.

mod table;

use std::ops::ControlFlow;
use std::path::PathBuf;

use clap::Args;

use self::table::RunTable;
use super::failure::Failure;
use super::flags::SettingFlags;
use super::outputs::Destination;
use super::prepare::Experiment;
use super::{compute, print_stderr};
use crate::analysis::run::Running;
use crate::figures::notation;
use crate::figures::text::sentences;
use crate::formats::{FrameFile, frame_file, tables};
use crate::platform::output::Output;
use crate::problem::Exact;
use crate::settings::number;
use crate::{RunRequest, State};

const EXAMPLES: &str = "\
Examples:
  kgscope run --out drift.csv
  kgscope run --f sine --data rough-paper --theta 1.2 --method slr --every 100
  kgscope run --f \"-sin(u) - a*sin(2u)\" --set a=0.4 --u0 \"exp(-4x^2)\"
  kgscope run --t-end 50 --every 5 --frames waves.npz --out drift.csv
  kgscope run --data breather --t-end 200 --error
  kgscope run --t-end 0 --state start.csv
  kgscope run --initial start.csv --h 2^-7 --t-end 1 --state end.csv";

/// Run the methods, and write their energy, momentum and action drift as CSV
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// Write a row every K steps, and at the last [default: about 1000 rows]
    #[arg(long, value_name = "K", allow_hyphen_values = true)]
    every: Option<String>,
    /// Add the column `error`: against a named wave's exact solution, or else that of time stepping alone
    #[arg(long)]
    error: bool,
    /// Write the table here, not to standard output
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// Write the final u and v on the grid here
    #[arg(long, value_name = "FILE")]
    state: Option<PathBuf>,
    /// Write u and v at step 0, every K-th and the last here, as arrays for numpy.load
    #[arg(long, value_name = "FILE.npz")]
    frames: Option<PathBuf>,
    #[command(flatten)]
    settings: SettingFlags,
}

pub fn execute(arguments: &Arguments) -> Result<(), Failure> {
    let mut destinations = vec![Destination::Results(arguments.out.as_deref())];
    destinations.extend(arguments.state.as_deref().map(Destination::State));
    destinations.extend(arguments.frames.as_deref().map(Destination::Frames));
    let settings = arguments
        .settings
        .prepare(Experiment::Run, &[], &destinations)?
        .scene
        .settings;
    let mut request = settings.run_request()?;
    (request.tracks_max_error, request.measures_error) = (true, arguments.error);
    if let Some(text) = &arguments.every {
        request = request
            .every(number::whole(text, "K", 1..=u64::MAX).map_err(Failure::for_flag("every"))?);
    }
    let out = Output::to(arguments.out.as_deref())?;
    let create = |path: &Option<PathBuf>| path.as_deref().map(Output::create).transpose();
    let (state_out, frames_out) = (create(&arguments.state)?, create(&arguments.frames)?);
    for (flags, one, other) in [
        ("--out and --state", Some(&out), &state_out),
        ("--out and --frames", Some(&out), &frames_out),
        ("--state and --frames", state_out.as_ref(), &frames_out),
    ] {
        if let (Some(one), Some(other)) = (one, other)
            && one.collides_with(other)
        {
            return Err(Failure::bad_input(format!("{flags} name the same file")));
        }
    }
    let is_standard = |path: &PathBuf| path.as_os_str() == "-";
    if arguments.frames.as_ref().is_some_and(is_standard)
        && arguments.out.as_ref().is_none_or(is_standard)
    {
        return Err(Failure::bad_input(
            "--frames: the table goes to standard output too; give it a file with --out",
        ));
    }
    if frames_out.is_some() {
        print_stderr(&format!(
            "note: --frames writes {}",
            frame_file::size_text(&request)
        ));
    }
    if settings.boundary.has_walls() {
        print_stderr("note: walls do not conserve the momentum, so its column is empty");
    }
    let request = request.with_shift_found()?;
    let frames = frames_out
        .map(|out| FrameFile::new(&request, out))
        .transpose()?;
    compute::report_automatic_shift(&settings, &request.problem);
    let runs = run_into(&request, out, frames, state_out.is_some())?;
    let finished: Vec<_> = runs
        .iter()
        .filter_map(|run| Some((&run.method, run.final_state().ok()?)))
        .collect();
    // With no final state at all, a file of only a header would just destroy the old one.
    if !finished.is_empty()
        && let Some(mut out) = state_out
    {
        tables::write_states(&mut out, settings.dim, &finished)?;
        out.commit()?;
    }
    for run in &runs {
        print_stderr(&summary(run, &request));
    }
    if let Some(loss) = runs[0].reference_loss {
        print_stderr(&sentences::reference_loss(loss, request.timeline));
    }
    if finished.len() < runs.len() {
        Err(Failure::RunFailed)
    } else {
        Ok(())
    }
}

/// Runs the methods, and streams their rows to `out` and their `frames` to that file. If a state file or frames are
/// still to be written, the run goes on after the reader of `out` has closed the pipe.
fn run_into(
    request: &RunRequest,
    out: Output,
    frames: Option<FrameFile>,
    writes_state: bool,
) -> Result<Vec<Running>, Failure> {
    let (count, shows_progress) = (request.methods.len(), !out.is_terminal());
    let mut table = RunTable::new(out, count, writes_state || frames.is_some());
    let (mut written, mut is_first) = (Ok(()), true);
    let runs = compute::with_progress_if(shows_progress, |watch| {
        let mut take_rows = |runs: &mut [Running], progress| {
            if std::mem::take(&mut is_first) && runs[0].runner.monitor.energy_cancels() {
                print_stderr(
                    "note: the initial energy is nearly 0, so energy_error is relative to the sum of its parts' sizes",
                );
            }
            written = table.take_rows(runs, request);
            if written.is_ok() {
                watch(progress)
            } else {
                ControlFlow::Break(())
            }
        };
        match frames {
            Some(file) => file.record(&mut take_rows).map_err(Failure::from),
            None => Ok(request.stream(&|_, _| {}, &mut take_rows)?),
        }
    });
    written?;
    let runs = runs?;
    table.commit()?;
    Ok(runs)
}

/// Returns the line that says how one method's run ended.
fn summary(run: &Running, request: &RunRequest) -> String {
    let (name, simulation) = (run.method.id(), &run.runner.simulation);
    let (t, steps) = (notation::rounded(simulation.time(), 12), simulation.steps());
    let state = match run.final_state() {
        Ok(state) => state,
        Err(reason) => {
            return format!("{name}: {reason} at t = {t} (step {steps}), so it has no final state");
        }
    };
    let distance_to = |other: Option<State>| {
        other.and_then(|other| state.resampled(other.grid()).error(&other).ok())
    };
    let start = request
        .timeline
        .turn
        .and_then(|_| request.problem.initial_state().ok());
    let landing =
        distance_to(start).map(|distance| format!("; it lands {distance:.2e} from its start"));
    let exact = if request.measures_error {
        request.problem.exact().map(Exact::resolved)
    } else {
        request.problem.exact_of_a_named_wave()
    };
    let what = if exact.as_ref().is_none_or(Exact::is_of_the_grid) {
        "error of time stepping alone"
    } else {
        "error against the exact solution"
    };
    let measured = run
        .last_measured
        .filter(|row| row.step == steps)
        .and_then(|row| row.error);
    let error = measured
        .or_else(|| distance_to(exact?.at(simulation.time())))
        .map(|error| format!("; {what} {error:.2e}"));
    let peak = run.peak.unwrap_or_default();
    let lost = peak.lost_at.map(|t| {
        format!(
            "; at t = {} the energy has no value, since U overflows or is not known there",
            notation::rounded(t, 12)
        )
    });
    let further: String = landing.or(error).into_iter().chain(lost).collect();
    format!(
        "{name}: reached t = {t} (step {steps}); largest |energy_error| {:.2e}{further}",
        peak.largest_error
    )
}
