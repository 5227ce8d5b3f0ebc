//! `kgscope safe-h`: the nearest step size at which no method resonates.

use clap::Args;

use super::failure::Failure;
use super::flags::SettingFlags;
use super::outputs::Destination;
use super::prepare::End;
use super::{compute, tell};
use crate::figures::text::safe_step;
use crate::numerics::digits;
use crate::platform::output::Output;

const EXAMPLES: &str = "\
A run is quiet if it reaches the end time, no mode grows by resonance, and its largest energy error is at most
a tenth above the present step's. That error must also be under 1, and at most five times that of steps a few per
cent away, unless the method drifts at every step size, as LR23 does.

Examples:
  kgscope safe-h --f sine --h 0.1497
  kgscope run --h $(kgscope safe-h --h 0.07854)";

/// Print the nearest step size whose real runs, to the end time, are quiet
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    settings: SettingFlags,
}

pub fn execute(arguments: &Arguments) -> Result<(), Failure> {
    let settings = arguments
        .settings
        .prepare(End::Run, &[], &[Destination::Results(None)])?
        .scene
        .settings;
    let answer = compute::safe_step(&settings)?;
    for tried in &answer.tried {
        tell(&format!(
            "h = {}: {}",
            digits::exact(tried.h),
            safe_step::outcomes(tried, &settings)
        ));
    }
    tell(&safe_step::verdict(&answer, &settings));
    let quiet = answer.quiet.ok_or(Failure::RunFailed)?;
    Ok(Output::standard().deliver(format!("{}\n", digits::exact(quiet.h)).as_bytes())?)
}
