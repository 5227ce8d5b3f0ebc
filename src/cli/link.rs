//! `kgscope link`: the settings, as a link that opens them in a browser.

use clap::Args;

use super::failure::Failure;
use super::flags::{Flags, SettingFlags, StudyFlags, SweepFlags};
use super::outputs::Destination;
use super::prepare::Experiment;
use super::print_stderr;
use crate::formats::{Preferences, Site, link};
use crate::platform::output::Output;

const EXAMPLES: &str = "\
Examples:
  kgscope link --f sine --h 1/8 --base https://example.org/kgscope/
  kgscope link lecture --stage 4 --base https://example.org/kgscope/
  kgscope run \"$(kgscope link --theta 1.2)\" --t-end 10";

/// The page that a link leads to when no site is known.
const SINGLE_FILE: &str = "kgscope.html";

/// Print a link that opens the settings, or a lesson, in a browser
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The address at which kgscope is published [default: the one given to the window's Share dialog]
    #[arg(long, value_name = "URL")]
    base: Option<String>,
    #[command(flatten)]
    sweep: Flags<SweepFlags>,
    #[command(flatten)]
    study: Flags<StudyFlags>,
    #[command(flatten)]
    settings: SettingFlags,
}

pub fn execute(arguments: &Arguments) -> Result<(), Failure> {
    let base = arguments.base.as_deref().map(str::parse::<Site>);
    let site = (base.transpose().map_err(Failure::for_flag("base"))?)
        .or_else(|| Preferences::for_a_command()?.site);
    let document = arguments.settings.prepare(
        Experiment::from_flags(&arguments.sweep),
        &[&arguments.sweep.given[..], &arguments.study.given].concat(),
        &[Destination::Results(None)],
    )?;
    let fragment = link::fragment(&document).map_err(|error| {
        Failure::bad_input(format!(
            "{error}; pass on a file instead, such as `kgscope scene` writes"
        ))
    })?;
    if site.is_none() {
        print_stderr(&format!(
            "note: no site is known, so the link leads to a file {SINGLE_FILE}; --base gives the site's address"
        ));
    }
    let site = site.map_or(SINGLE_FILE.into(), |site| site.to_string());
    Ok(Output::standard().deliver(format!("{site}{fragment}\n").as_bytes())?)
}
