//! `kgscope list`.

use std::io::Write;

use clap::{Args, ValueEnum};

use super::failure::Failure;
use crate::experiments::named_waves::WAVES;
use crate::figures::PLOTS;
use crate::files::output::Output;
use crate::files::scene::lessons::LESSONS;
use crate::{Method, Nonlinearity, Recipe};

const EXAMPLES: &str = "\
Examples:
  kgscope list methods
  kgscope list f | cut -f1";

/// List what can be chosen, one a line: the id, a tab, a description
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// What to list
    #[arg(ignore_case = true, value_name = "methods|f|data|plots|lessons")]
    kind: Kind,
}

#[derive(Clone, Copy, ValueEnum)]
enum Kind {
    Methods,
    F,
    Data,
    Plots,
    Lessons,
}

pub fn execute(arguments: &Arguments) -> Result<(), Failure> {
    let mut out = Output::standard();
    let mut line = |id: &str, description: &str| writeln!(out, "{id}\t{description}");
    match arguments.kind {
        Kind::Methods => {
            Method::all().try_for_each(|method| line(method.id(), &method.card().summary()))
        }
        Kind::F => Nonlinearity::all()
            .try_for_each(|f| line(f.id(), &format!("f(u) = {}: {}", f.formula(), f.note()))),
        Kind::Data => (Recipe::all().map(|recipe| (recipe.id(), recipe.summary())))
            .chain(WAVES.iter().map(|wave| (wave.id, wave.summary)))
            .try_for_each(|(id, summary)| line(id, summary)),

        Kind::Lessons => LESSONS
            .iter()
            .try_for_each(|(id, lesson)| line(id, &lesson.title)),
        Kind::Plots => PLOTS
            .iter()
            .try_for_each(|(_, id, summary)| line(id, summary)),
    }?;
    Ok(out.commit()?)
}
