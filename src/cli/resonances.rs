//! `kgscope resonances`: the predicted resonances, as a table.

use clap::Args;

use super::failure::Failure;
use super::flags::{Flags, RangeFlags, TableFlags};
use super::prepare::Experiment;
use super::{compute, print_stderr};
use crate::figures::text::sentences;
use crate::formats::tables;

const EXAMPLES: &str = "\
Examples:
  kgscope resonances --method slr --n 32 --h-min 0.3 --h-max 0.33
  kgscope resonances --f sine --about rest
  kgscope resonances --f quadratic --rho 1/2 --h-min 0.43 --h-max 0.45 --out waves.csv";

/// Predict the resonant step sizes, and write them as CSV
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    range: Flags<RangeFlags>,
    #[command(flatten)]
    table: TableFlags,
}

pub fn execute(arguments: &Arguments) -> Result<(), Failure> {
    let settings = arguments
        .table
        .prepare(Experiment::Scan, &arguments.range.given)?;
    let mut out = arguments.table.open_output()?;
    let request = settings.resonance_request()?;
    let prediction = compute::with_progress(|watch| request.compute_with(watch))?.prediction;
    // These lines come before the table, so that they are printed even if `head` closes the pipe.
    for line in sentences::about_prediction(
        &prediction,
        &settings.methods,
        [settings.h_min, settings.h_max],
    ) {
        print_stderr(&line);
    }
    tables::write_prediction(&mut out, &settings.methods, &prediction)?;
    Ok(out.commit()?)
}
