//! `kgscope run`.

use std::io::{self, ErrorKind, Write};
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};

use clap::Args;
use indicatif::ProgressBar;

use super::failure::Failure;
use super::flags::SettingFlags;
use super::{compute, grouped, tell};
use crate::analysis::memory;
use crate::figures::notation;
use crate::formats::tables::{self, RunRow};
use crate::platform::output::Output;
use crate::settings::{Key, Settings, number};
use crate::{Method, Monitor, Simulation};

const EXAMPLES: &str = "\
Examples:
  kgscope run --out drift.csv
  kgscope run --f sine --data rough-paper --theta 1.2 --method slr --every 100
  kgscope run --f \"-sin(u) - a*sin(2u)\" --set a=0.4 --u0 \"exp(-4x^2)\"
  kgscope run --t-end 0 --state start.csv
  kgscope run --initial start.csv --h 2^-7 --t-end 1 --state end.csv";

/// Grid points times steps between two looks at the progress bar and at failures.
const STRETCH: usize = 1 << 20;

/// Run the methods, and write their energy, momentum and action drift as CSV
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// Write a row every K steps, and at the last [default: about 1000 rows]
    #[arg(long, value_name = "K", allow_hyphen_values = true)]
    every: Option<String>,
    /// Write the table here, not to standard output
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// Write the final u and v on the grid here
    #[arg(long, value_name = "FILE")]
    state: Option<PathBuf>,
    #[command(flatten)]
    settings: SettingFlags,
}

pub fn execute(arguments: &Arguments) -> Result<(), Failure> {
    let settings = arguments.settings.prepare(Key::TEnd)?.settings;
    memory::check(memory::to_run(&settings, settings.methods.len()))?;
    let every = match &arguments.every {
        Some(text) => number::whole(text, "K", 1..=u64::MAX).map_err(Failure::of_flag("every"))?,
        None => ((settings.last_step() + 500) / 1000).max(1),
    };
    let out = Output::to(arguments.out.as_deref())?;
    let state_out = arguments.state.as_deref().map(Output::create).transpose()?;
    if state_out
        .as_ref()
        .is_some_and(|state_out| state_out.collides_with(&out))
    {
        return Err(Failure::BadInput(
            "--out and --state name the same file".into(),
        ));
    }

    let mut runs = Run::for_each_method(&settings)?;
    if runs.iter().any(|run| run.monitor.energy_cancels()) {
        tell(
            "note: the initial energy is nearly 0, so energy_error is relative to the sum of its parts' sizes",
        );
    }
    let progress = if out.is_terminal() {
        ProgressBar::hidden()
    } else {
        compute::progress_bar(settings.last_step() * runs.len() as u64)
    };
    let mut table = Table {
        out,
        outlives_its_reader: state_out.is_some(),
    };
    RunRow::write_header(&mut table, settings.dim)?;
    let written = grouped::write_in_order(&mut runs, &mut table, |run, out, given_up| {
        run.write_rows(&settings, every, out, given_up, &progress)
    });
    progress.finish_and_clear();
    written?;
    table.commit()?;

    // With no final state at all, a file of only a header would just destroy the old one.
    if let Some(mut out) =
        state_out.filter(|_| runs.iter().any(|run| run.simulation.stop().is_none()))
    {
        tables::write_state_header(&mut out, settings.dim)?;
        for run in runs.iter().filter(|run| run.simulation.stop().is_none()) {
            tables::write_state(&mut out, &run.method, run.simulation.state())?;
        }
        out.commit()?;
    }
    for run in &runs {
        tell(&run.summary(&settings));
    }
    if runs.iter().any(|run| run.simulation.stop().is_some()) {
        Err(Failure::RunFailed)
    } else {
        Ok(())
    }
}

struct Run {
    method: Method,
    simulation: Simulation,
    monitor: Monitor,
    largest_error: f64,
    /// The time of the first row whose energy has no finite value.
    energy_lost_at: Option<f64>,
}

impl Run {
    fn for_each_method(settings: &Settings) -> Result<Vec<Self>, Failure> {
        let (equation, initial) = (settings.equation()?, settings.initial_state()?);
        let run = |method: &Method| {
            Ok(Self {
                method: method.clone(),
                simulation: settings.simulation(method.clone(), initial.clone())?,
                monitor: Monitor::new(&equation, &initial)?,
                largest_error: 0.0,
                energy_lost_at: None,
            })
        };
        settings.methods.iter().map(run).collect()
    }

    fn write_rows(
        &mut self,
        settings: &Settings,
        every: u64,
        out: &mut dyn Write,
        given_up: &AtomicBool,
        progress: &ProgressBar,
    ) -> io::Result<()> {
        let last = settings.last_step();
        let stretch = (STRETCH / self.simulation.state().grid().points()).max(16) as u64;
        // A failed step destroys the state before it, which is the one worth seeing.
        let mut saved = self.simulation.checkpoint().clone();
        while !given_up.load(Ordering::Relaxed) {
            let step = self.simulation.steps();
            if step.is_multiple_of(every) || step == last {
                self.write_row(out)?;
            }
            if step - saved.steps() >= stretch {
                saved.clone_from(self.simulation.checkpoint());
            }
            let steps = (every - step % every).min(stretch).min(last - step);
            if steps == 0 || self.simulation.advance(steps).is_err() {
                progress.inc(last - step);
                break;
            }
            progress.inc(steps);
        }
        if self.simulation.stop().is_some() && !(self.simulation.steps() - 1).is_multiple_of(every)
        {
            let stopped = self.simulation.checkpoint().clone();
            self.simulation.restore(&saved);
            if self
                .simulation
                .advance(stopped.steps() - 1 - saved.steps())
                .is_ok()
            {
                self.write_row(out)?;
            }
            self.simulation.restore(&stopped);
        }
        Ok(())
    }

    fn write_row(&mut self, out: &mut dyn Write) -> io::Result<()> {
        let row = RunRow::measure(&self.simulation, &mut self.monitor);
        if row.energy_error.is_finite() {
            self.largest_error = self.largest_error.max(row.energy_error.abs());
        } else {
            self.energy_lost_at.get_or_insert(row.t);
        }
        row.write(out, &self.method, self.simulation.state().grid().dim())
    }

    fn summary(&self, settings: &Settings) -> String {
        let (name, steps) = (self.method.id(), self.simulation.steps());
        let t = notation::rounded(self.simulation.time(), 12);
        let exact = settings.exact_state(self.simulation.time());
        let error = exact.and_then(|exact| self.simulation.state().error(&exact).ok());
        let error = error.map_or(String::new(), |error| {
            format!("; error against the exact solution {error:.2e}")
        });
        let start = settings.turn.and_then(|_| settings.initial_state().ok());
        let landing = start.and_then(|start| self.simulation.state().error(&start).ok());
        let error = landing.map_or(error, |distance| {
            format!("; it lands {distance:.2e} from its start")
        });
        let lost = self.energy_lost_at.map(|t| {
            format!(
                "; at t = {} the energy has no value, since U overflows or is not known there",
                notation::rounded(t, 12)
            )
        });
        let error = error + &lost.unwrap_or_default();
        match self.simulation.stop() {
            Some(reason) => {
                format!("{name}: {reason} at t = {t} (step {steps}), so it has no final state")
            }
            None => format!(
                "{name}: reached t = {t} (step {steps}); largest |energy_error| in the table {:.2e}{error}",
                self.largest_error
            ),
        }
    }
}

/// The table's output. If a reader such as `head` leaves, a run that owes a state file goes on.
struct Table {
    out: Output,
    outlives_its_reader: bool,
}

impl Table {
    fn commit(self) -> io::Result<()> {
        forgiving(self.outlives_its_reader, self.out.commit(), ())
    }
}

impl Write for Table {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        forgiving(self.outlives_its_reader, self.out.write(bytes), bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        forgiving(self.outlives_its_reader, self.out.flush(), ())
    }
}

fn forgiving<T>(forgive: bool, result: io::Result<T>, instead: T) -> io::Result<T> {
    match result {
        Err(error) if forgive && error.kind() == ErrorKind::BrokenPipe => Ok(instead),
        other => other,
    }
}
