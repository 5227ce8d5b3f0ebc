//! The command line: one file for each command.

mod completions;
mod compute;
mod converge;
mod describing;
mod desktop;
mod failure;
mod figure;
mod flags;
mod link;
mod outputs;
mod paper;
mod picture;
mod prepare;
mod resonances;
mod run;
mod safe_h;
mod scan;
mod scene;
mod sweep;
mod window;

use std::ffi::OsString;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};
use describing::{list, properties, scheme};
use failure::Failure;

use crate::platform::desktop::LICENCES;
use crate::platform::memory;
use crate::platform::output::{Output, print_stderr};

const EXAMPLES: &str = "\
Examples:
  kgscope                                   open the window
  kgscope --f sine --theta 1.2 --h 1/8      open it with other settings
  kgscope symmetry --present                teach a lesson, in full screen
  kgscope run --t-end 1000 --out drift.csv  run with no window
  kgscope paper --out paper.pdf             redraw the paper's figures
  kgscope list f                            list the forces";

/// A laboratory for time integrators of the nonlinear Klein-Gordon equation with rough data.
///
/// With no command, opens the window.
#[derive(Parser)]
#[command(version, args_conflicts_with_subcommands = true, after_help = EXAMPLES)]
struct Arguments {
    #[command(subcommand)]
    command: Option<CliCommand>,
    #[command(flatten)]
    window: window::Arguments,
}

#[derive(Subcommand)]
enum CliCommand {
    Run(run::Arguments),
    Converge(converge::Arguments),
    Scan(scan::Arguments),
    Sweep(sweep::Arguments),
    Resonances(resonances::Arguments),
    SafeH(safe_h::Arguments),
    Properties(properties::Arguments),
    Scheme(scheme::Arguments),
    Figure(Box<figure::Arguments>),
    Scene(scene::Arguments),
    Link(link::Arguments),
    Paper(paper::Arguments),
    List(list::Arguments),
    Completions(completions::Arguments),
    DesktopEntry(desktop::Arguments),
    /// Print the licences of the program, and the notices of its font and libraries
    #[command(
        alias = "licenses",
        after_help = "Examples:\n  kgscope licences | less"
    )]
    Licences,
    /// Write the manual pages into a folder, for a package
    #[command(hide = true)]
    ManPages {
        folder: PathBuf,
    },
}

/// Runs the program.
#[must_use]
pub fn main() -> ExitCode {
    memory::use_one_malloc_arena_if_limited();
    #[cfg(all(windows, target_env = "gnu", target_arch = "x86_64"))]
    crate::platform::threads::round_as_other_threads_do();
    #[cfg(all(windows, feature = "gui"))]
    crate::platform::window::join_the_callers_console();
    run_line(std::env::args_os().collect()).map_or_else(Failure::report, |()| ExitCode::SUCCESS)
}

/// Parses and executes a command line, whose first word is the program's name. A usage error exits the process.
pub fn run_line(words: Vec<OsString>) -> Result<(), Failure> {
    match Arguments::try_parse_from(words) {
        Ok(arguments) => execute(&arguments),
        Err(error) if error.use_stderr() => {
            #[cfg(all(windows, feature = "gui"))]
            crate::platform::window::alert(&error.to_string());
            error.exit()
        }
        // Help and the version are output like any other, which may fail.
        Err(help) => Ok(help.print()?),
    }
}

fn execute(arguments: &Arguments) -> Result<(), Failure> {
    let Some(command) = &arguments.command else {
        return window::execute(&arguments.window);
    };
    match command {
        CliCommand::Run(arguments) => run::execute(arguments),
        CliCommand::Converge(arguments) => converge::execute(arguments),
        CliCommand::Scan(arguments) => scan::execute(arguments),
        CliCommand::Sweep(arguments) => sweep::execute(arguments),
        CliCommand::Resonances(arguments) => resonances::execute(arguments),
        CliCommand::SafeH(arguments) => safe_h::execute(arguments),
        CliCommand::Properties(arguments) => properties::execute(arguments),
        CliCommand::Scheme(arguments) => scheme::execute(arguments),
        CliCommand::Figure(arguments) => figure::execute(arguments),
        CliCommand::Scene(arguments) => scene::execute(arguments),
        CliCommand::Link(arguments) => link::execute(arguments),
        CliCommand::Paper(arguments) => paper::execute(arguments),
        CliCommand::List(arguments) => list::execute(arguments),
        CliCommand::Completions(arguments) => {
            completions::execute(arguments, &Arguments::command())
        }
        CliCommand::DesktopEntry(_) => desktop::execute(),
        CliCommand::Licences => Ok(Output::standard().deliver(LICENCES.as_bytes())?),
        CliCommand::ManPages { folder } => {
            Ok(clap_mangen::generate_to(Arguments::command(), folder)?)
        }
    }
}
