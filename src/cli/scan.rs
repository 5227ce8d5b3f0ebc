//! `kgscope scan`: the scan of step sizes, as a table.

use clap::Args;

use super::failure::Failure;
use super::flags::{Flags, ScanFlags, TableFlags};
use super::prepare::Experiment;
use super::{compute, print_stderr};
use crate::ScanRequest;
use crate::figures::notation;
use crate::figures::text::sentences;
use crate::formats::tables;

const EXAMPLES: &str = "\
Examples:
  kgscope scan --refine --out comb.csv
  kgscope scan --f sine --forecast
  kgscope scan --method slr,ti00 --n 32 --h-min 0.3 --h-max 0.33 --points 61";

/// Run the methods at many step sizes, and write their largest drifts as CSV
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    scan: Flags<ScanFlags>,
    /// Also run in the middle of each predicted tongue, which even steps mostly miss
    #[arg(long)]
    refine: bool,
    /// Add the column forecast_energy_error: what linear theory expects of each run
    #[arg(long)]
    #[expect(clippy::doc_markdown, reason = "it is the text of the help")]
    forecast: bool,
    #[command(flatten)]
    table: TableFlags,
}

pub fn execute(arguments: &Arguments) -> Result<(), Failure> {
    let settings = arguments
        .table
        .prepare(Experiment::Scan, &arguments.scan.given)?;
    let mut out = arguments.table.open_output()?;
    let mut request = ScanRequest {
        with_forecast: arguments.forecast,
        ..settings.scan_request()?
    };
    if arguments.refine {
        request = request.refined();
    }
    let result = compute::with_progress(|watch| request.compute_with(watch))?;
    tables::write_scan(&mut out, &result)?;
    out.commit()?;

    compute::report_automatic_shift(&settings, &result.request.problem);
    if arguments.refine || arguments.forecast {
        print_stderr(&sentences::basis(result.prediction.linearisation));
    }
    if arguments.forecast
        && result
            .samples
            .iter()
            .flatten()
            .all(|point| point.forecast.is_none())
    {
        print_stderr("note: the methods are left with no linear force, so there is no forecast");
    }
    for ((method, samples), tongues) in settings
        .methods
        .iter()
        .zip(&result.samples)
        .zip(&result.prediction.tongues)
    {
        let worst = samples
            .iter()
            .filter_map(|sample| Some((sample.energy_error?, sample.h)))
            .filter(|(error, _)| error.is_finite())
            .max_by(|a, b| a.0.total_cmp(&b.0));
        let worst = worst.map_or(String::new(), |(error, h)| {
            format!(
                "; the largest energy error is {error:.2e}, at h = {}",
                notation::rounded(h, 8)
            )
        });
        let stopped = samples
            .iter()
            .filter(|sample| sample.stop.is_some())
            .count();
        let lost = match samples
            .iter()
            .filter(|sample| sample.energy_error == Some(f64::INFINITY))
            .count()
        {
            0 => String::new(),
            count => format!(
                "; in {count} the energy had no value, since it overflows or U is not known there"
            ),
        };
        print_stderr(&format!(
            "{}: {}, of which {stopped} stopped{lost}{worst}",
            method.id(),
            notation::counted(samples.len(), "run")
        ));
        if arguments.refine
            && let Some(mode) = tongues.cut_at
        {
            print_stderr(&format!(
                "note: a scan has at most 10^6 points, so tongues from mode {mode} up are left out"
            ));
        }
    }
    Ok(())
}
