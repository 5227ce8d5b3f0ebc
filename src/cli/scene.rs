//! `kgscope scene`: the settings, written as a scene file.

use std::path::PathBuf;

use clap::Args;

use super::failure::Failure;
use super::flags::{Flags, SettingFlags, StudyFlags, SweepFlags};
use super::outputs::Destination;
use super::prepare::Experiment;
use crate::platform::output::Output;

const EXAMPLES: &str = "\
Examples:
  kgscope scene --f \"-u^5\" --h 1/16 --out quintic.toml
  kgscope scene quintic.toml --initial start.csv --out with-data.toml
  kgscope scene --n 32 --t-end 200 --vary h=0.15:0.7:400 --vary amplitude=0.02:2.5:200 --out atlas.toml
  kgscope run quintic.toml --n 256";

/// Write the settings, with any imported data, as a scene: one file that is the whole experiment
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// Write the scene here, not to standard output
    #[arg(long, value_name = "FILE.toml")]
    out: Option<PathBuf>,
    #[command(flatten)]
    sweep: Flags<SweepFlags>,
    #[command(flatten)]
    study: Flags<StudyFlags>,
    #[command(flatten)]
    settings: SettingFlags,
}

pub fn execute(arguments: &Arguments) -> Result<(), Failure> {
    let path = arguments.out.as_deref();
    let document = arguments.settings.prepare(
        Experiment::from_flags(&arguments.sweep),
        &[&arguments.sweep.given[..], &arguments.study.given].concat(),
        &[Destination::Scene(path)],
    )?;
    let mut out = Output::to(path)?;
    document.scene.write(&mut out, &|_| Ok(None), &|_| {})?;
    Ok(out.commit()?)
}
