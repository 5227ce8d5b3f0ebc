//! `kgscope properties` measures each method's order, symmetry and symplecticity.

use std::io::Write;

use clap::Args;

use crate::cli::failure::Failure;
use crate::cli::flags::TableFlags;
use crate::cli::prepare::Experiment;
use crate::formats::{latex, tables};

const EXAMPLES: &str = "\
The methods are measured on a small smooth problem of its own, so only they and their parameters matter here.

Examples:
  kgscope properties --method slr,lr23,lr23-sym
  kgscope properties --scheme mine.txt --method mine --set a=0.5";

/// Measure each method's order, whether it is symmetric and symplectic, and its evaluations of f, as CSV or LaTeX
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    table: TableFlags,
}

pub fn execute(arguments: &Arguments) -> Result<(), Failure> {
    let settings = arguments.table.prepare_printable(Experiment::Run, &[])?;
    let mut out = arguments.table.open_output()?;
    if arguments.table.wants_latex() {
        out.write_all(latex::properties(&settings.methods).as_bytes())?;
    } else {
        tables::write_properties(&mut out, &settings.methods)?;
    }
    Ok(out.commit()?)
}
