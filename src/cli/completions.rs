//! `kgscope completions`.

use clap::builder::{PossibleValue, PossibleValuesParser};
use clap::{Arg, Args, Command};
use clap_complete::Shell;

use super::failure::Failure;
use super::list::Kind;
use crate::files::output::Output;

const EXAMPLES: &str = "\
Examples:
  source <(kgscope completions bash)
  kgscope completions zsh > ~/.zfunc/_kgscope
  kgscope completions fish > ~/.config/fish/completions/kgscope.fish";

/// Write the script that lets a shell complete commands, flags and ids
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The shell
    #[arg(ignore_case = true)]
    shell: Shell,
}

pub fn execute(arguments: &Arguments, program: Command) -> Result<(), Failure> {
    let mut program = program
        .mut_args(with_its_ids)
        .mut_subcommands(|command| command.mut_args(with_its_ids));
    // The generator would panic at a closed pipe.
    let mut script = Vec::new();
    clap_complete::generate(arguments.shell, &mut program, "kgscope", &mut script);
    Ok(Output::standard().deliver(&script)?)
}

/// Only for completing: these flags also take lists and formulas.
fn with_its_ids(flag: Arg) -> Arg {
    let kind = match flag.get_id().as_str() {
        "method" => Kind::Methods,
        "f" => Kind::F,
        "data" => Kind::Data,
        "plot" => Kind::Plots,
        _ => return flag,
    };
    let ids = kind
        .entries()
        .into_iter()
        .map(|(id, _)| PossibleValue::new(id));
    flag.value_parser(PossibleValuesParser::new(ids))
}
