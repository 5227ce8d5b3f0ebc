//! `kgscope converge`: the convergence study, as a table.

use std::io::Write;

use clap::Args;
use itertools::Itertools;

use super::failure::Failure;
use super::flags::{Flags, StudyFlags, TableFlags};
use super::prepare::Experiment;
use super::{compute, print_stderr};
use crate::figures::plots::convergence;
use crate::figures::text::orders;
use crate::formats::{latex, tables};

const EXAMPLES: &str = "\
Examples:
  kgscope converge
  kgscope converge --method slr,lr23,ti00,ti19 --f sine --data rough-paper --amplitude 1 --theta 1.2 --n 1024
  kgscope converge --h-list 1/10,1/20,1/40 --t-end 5 --out errors.csv
  kgscope converge --method slr,lr23,ti00 --out errors.tex";

/// Measure each method's error and CPU time at several step sizes, and write them as CSV or LaTeX
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    study: Flags<StudyFlags>,
    #[command(flatten)]
    table: TableFlags,
}

pub fn execute(arguments: &Arguments) -> Result<(), Failure> {
    let settings = arguments
        .table
        .prepare_printable(Experiment::Study, &arguments.study.given)?;
    let mut out = arguments.table.open_output()?;
    let request = settings.convergence_request()?;
    compute::warn_of_uneven_ends(&settings);
    let result = compute::with_progress(|watch| request.compute_with(watch))?;
    compute::report_automatic_shift(&settings, &result.request.problem);
    if arguments.table.wants_latex() {
        out.write_all(latex::convergence(&settings, &result).as_bytes())?;
    } else {
        tables::write_convergence(&mut out, &result)?;
    }
    out.commit()?;

    print_stderr(&convergence::reference_text(&result));
    print_stderr(&format!("{}.", convergence::limit_text(&result)));
    let text = |order: Option<f64>| order.map_or("-".into(), |order| format!("{order:.2}"));
    for series in &result.series {
        print_stderr(&format!(
            "{}: {}; local orders {}",
            series.method.id(),
            orders::summary(&result, series),
            result.local_orders(series).into_iter().map(text).join(" ")
        ));
    }
    Ok(())
}
