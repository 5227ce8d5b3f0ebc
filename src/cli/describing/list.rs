//! `kgscope list`: the ids of the methods, forces, data, plots and lessons.

use std::io::Write;

use clap::{Args, ValueEnum};

use crate::cli::failure::Failure;
use crate::figures::PLOTS;
use crate::formats::scene::LESSONS;
use crate::platform::output::Output;
use crate::problem::WAVES;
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
    kind: ListKind,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum ListKind {
    Methods,
    F,
    Data,
    Plots,
    Lessons,
}

impl ListKind {
    /// Returns the id and the description of each item of this kind.
    pub fn entries(self) -> Vec<(String, String)> {
        let entry = |id: &str, description: &str| (id.into(), description.into());
        match self {
            Self::Methods => Method::all()
                .map(|method| entry(method.id(), &method.summary()))
                .collect(),
            Self::F => Nonlinearity::all()
                .map(|f| entry(f.id(), &format!("f(u) = {}: {}", f.formula(), f.note())))
                .collect(),
            Self::Data => (Recipe::all().map(|recipe| entry(recipe.id(), recipe.summary())))
                .chain(WAVES.iter().map(|wave| entry(wave.id, wave.summary)))
                .collect(),
            Self::Plots => PLOTS
                .iter()
                .map(|plot| entry(plot.id(), plot.entry().summary))
                .collect(),
            Self::Lessons => LESSONS
                .iter()
                .map(|built_in| entry(built_in.id, &built_in.lesson.title))
                .collect(),
        }
    }
}

pub fn execute(arguments: &Arguments) -> Result<(), Failure> {
    let mut out = Output::standard();
    for (id, description) in arguments.kind.entries() {
        writeln!(out, "{id}\t{description}")?;
    }
    Ok(out.commit()?)
}
