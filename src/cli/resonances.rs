//! `kgscope resonances`: the predicted resonances, as a table.

use std::path::PathBuf;

use clap::Args;

use crate::cli::failure::Failure;
use crate::cli::flags::{Flags, Range, SettingFlags};
use crate::cli::prepare::End;
use crate::cli::{compute, tell};
use crate::figures::text::sentences;
use crate::formats::tables;
use crate::platform::output::Output;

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
    range: Flags<Range>,
    /// Write the table here, not to standard output
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    #[command(flatten)]
    settings: SettingFlags,
}

pub fn execute(arguments: &Arguments) -> Result<(), Failure> {
    let path = arguments.out.as_deref();
    let settings = arguments
        .settings
        .for_a_table(End::Scan, &arguments.range.given, path)?;
    let mut out = Output::to(path)?;
    let request = settings.resonance_request()?;
    let prediction = compute::watched(|watch| request.compute_with(watch))?.prediction;
    // Before the table, so that a reader of only its head is told too.
    for line in sentences::of_prediction(
        &prediction,
        &settings.methods,
        [settings.h_min, settings.h_max],
    ) {
        tell(&line);
    }
    tables::write_prediction(&mut out, &settings.methods, &prediction)?;
    Ok(out.commit()?)
}
