//! `kgscope scene`: the settings, written as a scene file.

use std::path::PathBuf;

use clap::Args;

use crate::cli::failure::Failure;
use crate::cli::flags::SettingFlags;
use crate::formats::scene::Document;
use crate::platform::output::Output;
use crate::settings::Key;

const EXAMPLES: &str = "\
Examples:
  kgscope scene --f \"-u^5\" --h 1/16 --out quintic.toml
  kgscope scene quintic.toml --initial start.csv --out with-data.toml
  kgscope run quintic.toml --n 256";

/// Write the settings, with any imported data, as a scene: one file that is the whole experiment
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// Write the scene here, not to standard output
    #[arg(long, value_name = "FILE.toml")]
    out: Option<PathBuf>,
    #[command(flatten)]
    settings: SettingFlags,
}

pub fn execute(arguments: &Arguments) -> Result<(), Failure> {
    let scene = arguments.settings.prepare(Key::TEnd)?;
    if let Some(out) = arguments.out.as_deref().filter(|out| out.is_file())
        && Document::open(out).is_ok_and(|old| old.lesson.is_some())
    {
        return Err(Failure::BadInput(format!(
            "--out: {} is a lesson, and one scene would replace all its stages; choose another name",
            out.display()
        )));
    }
    Ok(Output::to(arguments.out.as_deref())?.deliver(scene.to_toml().as_bytes())?)
}
