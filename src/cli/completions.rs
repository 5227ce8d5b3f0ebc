//! `kgscope completions`: the scripts with which shells complete a command line.

use clap::builder::{PossibleValuesParser, Resettable};
use clap::{Arg, ArgAction, Args, Command, ValueHint};
use clap_complete::Shell;

use super::describing::list::ListKind;
use super::failure::Failure;
use crate::platform::output::Output;

const EXAMPLES: &str = "\
Examples:
  source <(kgscope completions bash)    # in ~/.bashrc
  source <(kgscope completions zsh)     # in ~/.zshrc, after compinit
  kgscope completions fish | source     # in ~/.config/fish/config.fish";

/// Write the script that lets a shell complete commands, lessons, flags and ids
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The shell
    #[arg(ignore_case = true)]
    shell: Shell,
}

pub fn execute(arguments: &Arguments, program: &Command) -> Result<(), Failure> {
    // The script is buffered, since the generator would panic if it wrote to a closed pipe.
    let mut script = Vec::new();
    clap_complete::generate(
        arguments.shell,
        &mut simplified_for_completion(program),
        "kgscope",
        &mut script,
    );
    Ok(Output::standard().deliver(&script)?)
}

/// Returns a simplified copy of the `program`'s commands and flags, which the generated scripts can handle.
///
/// The zsh script loses the subcommands that follow an optional positional argument, so the lessons become subcommands
/// in place of the scene argument. The fish script cannot tell `-h` from `--h`, so only `--help` asks for help.
fn simplified_for_completion(program: &Command) -> Command {
    let flags = || {
        program
            .get_arguments()
            .filter(|flag| !flag.is_positional())
            .map(|flag| flag.clone().requires(Resettable::Reset))
    };
    let lessons = (ListKind::Lessons.entries().into_iter())
        .map(|(id, title)| Command::new(id).about(title).args(flags()));
    let help = Arg::new("help")
        .long("help")
        .help("Print help")
        .action(ArgAction::Help)
        .global(true);
    let commands = program
        .get_subcommands()
        .filter(|command| !command.is_hide_set());
    Command::new("kgscope")
        .version(env!("CARGO_PKG_VERSION"))
        .disable_help_flag(true)
        .args(flags().map(with_completion_values))
        .arg(help)
        .subcommands(commands.cloned().chain(lessons))
        .mut_subcommands(|command| command.mut_args(with_completion_values))
}

/// Tells the shell which values to offer for a `flag`. This must not be used for parsing, since the flags that take ids
/// also take lists and formulas.
fn with_completion_values(flag: Arg) -> Arg {
    let kind = match flag.get_id().as_str() {
        "method" => ListKind::Methods,
        "f" => ListKind::F,
        "data" => ListKind::Data,
        "plot" => ListKind::Plots,
        // Without a hint, a shell would offer file names.
        _ if flag.get_action().takes_values() && flag.get_value_hint() == ValueHint::Unknown => {
            return flag.value_hint(ValueHint::Other);
        }
        _ => return flag,
    };
    let ids = kind.entries().into_iter().map(|(id, _)| id);
    flag.value_parser(PossibleValuesParser::new(ids))
}
