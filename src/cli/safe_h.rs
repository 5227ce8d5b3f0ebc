//! `kgscope safe-h`: the nearest step size at which no method resonates.

use clap::Args;

use super::failure::Failure;
use super::flags::SettingFlags;
use super::outputs::Destination;
use super::prepare::Experiment;
use super::{compute, print_stderr};
use crate::figures::text::safe_step;
use crate::numerics::digits;
use crate::platform::output::Output;

const EXAMPLES: &str = "\
A step is safe if each method's largest energy error is at most twice that of its own steps a few per cent away.
That error must also be under 0.5, unless the method drifts at every step size, as LR23 does. The errors that remain
go to standard error.

Examples:
  kgscope safe-h --f sine --h 0.1497
  kgscope run --h $(kgscope safe-h --h 0.07854)";

/// Print the nearest step size whose real runs, to the end time, show no resonance
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    settings: SettingFlags,
}

pub fn execute(arguments: &Arguments) -> Result<(), Failure> {
    let settings = arguments
        .settings
        .prepare(Experiment::Run, &[], &[Destination::Results(None)])?
        .scene
        .settings;
    let answer = compute::safe_step(&settings)?;
    for tried in &answer.tried {
        print_stderr(&format!(
            "h = {}: {}",
            digits::exact(tried.h),
            safe_step::outcomes(tried, &settings, false)
        ));
    }
    print_stderr(&safe_step::verdict(&answer, &settings, false));
    let safe = answer.safe.ok_or(Failure::RunFailed)?;
    Ok(Output::standard().deliver(format!("{}\n", digits::exact(safe.h)).as_bytes())?)
}
