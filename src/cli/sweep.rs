//! `kgscope sweep`: a sweep, as a table that is written as it goes.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::ops::ControlFlow;

use clap::Args;
use itertools::Itertools;

use super::failure::Failure;
use super::flags::{Flags, StudyFlags, SweepFlags, TableFlags};
use super::prepare::Experiment;
use super::{compute, print_stderr};
use crate::analysis::sweep::{Laws, RunFault};
use crate::figures::notation;
use crate::figures::text::sweep as sentences;
use crate::formats::{latex, tables};
use crate::settings::{Conflict, Key};
use crate::{SweepRequest, SweepRow};

const EXAMPLES: &str = "\
Examples:
  kgscope sweep --n 32 --t-end 1000 --vary h=0.0125:0.1:7:log --seeds 5
  kgscope sweep --method slr,lr23,ti00 --n 1024 --vary theta=1,1.25,1.5,2 --measure order
  kgscope sweep --vary n=32,64,128 --measure total_error
  kgscope sweep --n 32 --vary t_end=10:10000:7:log
  kgscope sweep --f \"-u^3 - a*u\" --vary set.a=0:2:21 --measure max_energy_error,max_action_drift
  kgscope sweep --f cubic --n 32 --t-end 200 --vary h=0.15:0.7:400 --vary amplitude=0.02:2.5:200 --out atlas.csv";

/// Vary one or two settings and the seed, and write each run's drifts, error or order as CSV or LaTeX
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    sweep: Flags<SweepFlags>,
    #[command(flatten)]
    study: Flags<StudyFlags>,
    #[command(flatten)]
    table: TableFlags,
}

pub fn execute(arguments: &Arguments) -> Result<(), Failure> {
    let own = [&arguments.sweep.given[..], &arguments.study.given].concat();
    let settings = arguments.table.prepare_printable(Experiment::Sweep, &own)?;
    if settings.vary.is_empty() {
        return Err(Key::Vary.refusal(Conflict::NothingVaried).into());
    }
    let request = settings.sweep_request()?;
    let is_latex = arguments.table.wants_latex();
    let kept_rows = if is_latex { request.row_count() } else { 0 };
    request.check_memory((kept_rows * size_of::<SweepRow>()) as u64)?;
    if is_latex && request.point_count() > latex::MAX_ROWS {
        return Err(Failure::bad_input(format!(
            "--out: a table in LaTeX may have at most {} rows, and this one would have {}; vary fewer values, or write a .csv",
            latex::MAX_ROWS,
            request.point_count()
        )));
    }
    if let Some(warning) = sentences::uneven_ends(&request) {
        print_stderr(&format!("warning: {warning}"));
    }
    let mut out = arguments.table.open_output()?;
    // LaTeX sets the methods side by side, so it needs all the rows first.
    let mut kept = Vec::new();
    if !is_latex {
        tables::write_sweep_header(&mut out, &request)?;
    }
    let (mut summary, shows_progress, mut written) =
        (Summary::new(&request), !out.is_terminal(), Ok(()));
    let mut write = |rows: &[SweepRow]| -> io::Result<()> {
        for row in rows {
            summary.add(row);
            if is_latex {
                kept.push(row.clone());
            } else {
                tables::write_sweep_row(&mut out, row, &request.measures, settings.seed)?;
            }
        }
        out.flush()
    };
    let outcome = compute::with_progress_if(shows_progress, |watch| {
        request.stream(|rows, progress| {
            written = write(rows);
            if written.is_ok() {
                watch(progress)
            } else {
                ControlFlow::Break(())
            }
        })
    });
    written?;
    outcome?;
    if is_latex {
        out.write_all(latex::sweep(&settings, &request, &kept).as_bytes())?;
    }
    out.commit()?;
    summary.tell();
    Ok(())
}

/// Statistics of a sweep's rows, which are printed after the table.
struct Summary<'a> {
    request: &'a SweepRequest,
    /// For each method, how many runs have each status.
    counts: Vec<BTreeMap<&'static str, usize>>,
    /// The fitted power laws of each measure.
    laws: Vec<Laws>,
    /// The first row whose initial data or energy are not finite.
    first_bad_start: Option<SweepRow>,
}

impl<'a> Summary<'a> {
    fn new(request: &'a SweepRequest) -> Self {
        Self {
            request,
            counts: vec![BTreeMap::new(); request.methods.len()],
            laws: request
                .measures
                .iter()
                .map(|&measure| Laws::new(request, measure))
                .collect(),
            first_bad_start: None,
        }
    }

    fn add(&mut self, row: &SweepRow) {
        *self.counts[row.cell.method]
            .entry(row.status())
            .or_default() += 1;
        for (laws, &measure) in self.laws.iter_mut().zip(&self.request.measures) {
            laws.add(&row.cell, row.outcome.reading(measure));
        }
        if row.outcome.fault() == Some(RunFault::BadStart) {
            self.first_bad_start.get_or_insert_with(|| row.clone());
        }
    }

    fn tell(&self) {
        for (index, (method, counts)) in self.request.methods.iter().zip(&self.counts).enumerate() {
            let mut parts = vec![format!(
                "{}: {}",
                notation::counted(counts.values().sum(), "run"),
                counts
                    .iter()
                    .map(|(status, count)| format!("{count} {status}"))
                    .join(", ")
            )];
            for (laws, measure) in self.laws.iter().zip(&self.request.measures) {
                let slope = laws.each.get(index).and_then(sentences::slope);
                parts.extend(slope.map(|slope| format!("{} has {slope}", measure.id())));
            }
            print_stderr(&format!("{}: {}", method.id(), parts.join("; ")));
        }
        for fault in [RunFault::Unresolved, RunFault::GridOnly] {
            let status = RunFault::status(Some(fault));
            if self
                .counts
                .iter()
                .any(|counts| counts.contains_key(<&str>::from(status)))
            {
                print_stderr(&format!(
                    "note: {status} means that a run {fault}, and so no total error"
                ));
            }
        }
        if let Some((row, cause)) = self
            .first_bad_start
            .as_ref()
            .and_then(|row| Some((row, self.request.start_error(row)?)))
        {
            print_stderr(&format!(
                "note: at {}, {cause}",
                sentences::place(self.request, row.cell.values).join(" and ")
            ));
        }
    }
}
