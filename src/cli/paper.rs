//! `kgscope paper`: the paper's Figures 1 and 2.

use std::path::PathBuf;

use clap::Args;

use crate::analysis::memory;
use crate::analysis::run::focus::Focus;
use crate::analysis::run::record::Invariant;
use crate::cli::failure::Failure;
use crate::cli::{compute, picture, prepare};
use crate::figures::Options;
use crate::figures::export::Sheet;
use crate::figures::export::caption::{self, Caption};
use crate::figures::model::axis::{Interval, Scale};
use crate::figures::model::figure::Figure;
use crate::figures::plots::{convergence, drift};
use crate::settings::presets::{
    ERROR_AGAINST_H, ERROR_AGAINST_TIME, LONG_TIME, PAPERS_THETAS, Preset,
};
use crate::settings::{Key, SettingError, Settings};

const EXAMPLES: &str = "\
Examples:
  kgscope paper --out paper.pdf
  kgscope paper --n 1024 --seed 2 --out fine.png";

/// Redraw Figures 1 and 2 of Wang, Miao and Jiang (arXiv 2312.14062), for θ = 10, 1.5 and 1.2
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The file, ending in .svg, .pdf or .png, or in .csv for the plots' numbers
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
    /// Grid points; the paper has 128
    #[arg(long, default_value = "128", allow_hyphen_values = true)]
    n: String,
    /// Seed of the random data
    #[arg(long, default_value = "1", allow_hyphen_values = true)]
    seed: String,
}

pub fn execute(arguments: &Arguments) -> Result<(), Failure> {
    let long_time = arguments.settings(&LONG_TIME)?;
    prepare::start_threads(None)?;
    memory::check(arguments.settings(&ERROR_AGAINST_H)?.memory_to_watch())?;
    let (format, out) = picture::open(&arguments.out, false)?;

    let rows: [(&Preset, Draw); 3] = [
        (&ERROR_AGAINST_H, |settings| {
            Ok(convergence::convergence_with_orders(&compute::study(
                settings,
            )?))
        }),
        (&ERROR_AGAINST_TIME, |settings| {
            Ok(convergence::cost(&compute::study(settings)?))
        }),
        (&LONG_TIME, energy),
    ];
    let mut figures = Vec::new();
    for (preset, draw) in rows {
        let settings = arguments.settings(preset)?;
        let mut row = Vec::new();
        for theta in PAPERS_THETAS {
            let mut figure = draw(&Settings {
                theta,
                ..settings.clone()
            })?;
            figure.title = format!("{}, θ = {theta}", figure.title);
            row.push((figure.whole_view(), figure));
        }
        // A row shares its y axis, so that the eye can compare across it.
        let y = row
            .iter()
            .fold(Interval::EMPTY, |y, (view, _)| y.join(view[1]));
        figures.extend(
            row.into_iter()
                .map(|([x, _, colour], figure)| (figure, [x, y, colour])),
        );
    }
    let text = format!(
        "After Wang, Miao and Jiang, arXiv 2312.14062: {}. Top and middle, their Figure 1: amplitude 1, h = 1/4 to 1/512, errors at t = 1 and at t = 5. \
         Bottom, their Figure 2: amplitude 0.25, h = 0.1. TI00 and TI19 are our reading of their citations.{}",
        caption::problem(&long_time, false),
        drift::BANDS,
    );
    let caption = Caption {
        text,
        arguments: format!("paper --n {} --seed {}", long_time.n, long_time.seed),
    };
    picture::save(
        &Sheet {
            title: "The paper's Figures 1 and 2".into(),
            figures,
            columns: PAPERS_THETAS.len(),
            caption,
        },
        format,
        out,
    )
}

type Draw = fn(&Settings) -> Result<Figure, Failure>;

fn energy(settings: &Settings) -> Result<Figure, Failure> {
    let frame = compute::frame(settings, 0.0, Focus::default(), true)?;
    Ok(drift::figure(
        &frame,
        Invariant::Energy,
        Options::plain(Scale::Log),
    ))
}

impl Arguments {
    fn settings(&self, preset: &Preset) -> Result<Settings, SettingError> {
        let mut settings = preset.settings();
        settings.set(Key::N, &self.n)?;
        settings.set(Key::Seed, &self.seed)?;
        Ok(settings)
    }
}
