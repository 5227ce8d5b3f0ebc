//! `kgscope scheme` prints the text of a built-in method.

use clap::Args;

use crate::cli::failure::Failure;
use crate::formats::scene::EXAMPLE_SCHEMES;
use crate::platform::output::Output;
use crate::settings::{Settings, values};

const EXAMPLES: &str = "\
Examples:
  kgscope scheme lr23
  kgscope scheme lie > mine.txt
  kgscope run --scheme mine.txt --t-end 100";

/// Print a built-in method as a scheme, which you can edit and give to --scheme
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The method; see `kgscope list methods`. The editor's examples, such as triple-jump, serve too
    id: String,
}

pub fn execute(arguments: &Arguments) -> Result<(), Failure> {
    if let Some([_, text]) = EXAMPLE_SCHEMES.iter().find(|[id, _]| *id == arguments.id) {
        return Ok(Output::standard().deliver(text.as_bytes())?);
    }
    let methods = values::methods(&arguments.id, Settings::default().every_method());
    let [method] = &methods.map_err(Failure::bad_input)?[..] else {
        return Err(Failure::bad_input("a scheme is one method, so give one id"));
    };
    Ok(Output::standard().deliver(method.text().as_bytes())?)
}
