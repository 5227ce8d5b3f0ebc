//! `kgscope paper`: the paper's Figures 1 and 2.

use std::path::PathBuf;
use std::sync::Arc;

use clap::Args;

use super::compute;
use super::failure::Failure;
use super::flags::ThreadsFlag;
use super::picture::{self, PageFlags};
use crate::analysis::memory;
use crate::figures::Plot;
use crate::figures::export::{ExportError, ExportOptions, Format, Page, Sheet, SheetCell, caption};
use crate::figures::model::{Interval, Scale};
use crate::figures::plots::drift;
use crate::formats::scene::{Document, Lesson, Scene, Stage};
use crate::formats::{ExportRequest, embedded};
use crate::platform::output::Output;
use crate::settings::{
    ERROR_AGAINST_H, ERROR_AGAINST_TIME, Key, LONG_TIME, PAPERS_THETAS, Preset, SettingError,
    Settings,
};
use crate::worker::export::ResultCache;

/// One row of the sheet, which has a panel for each θ.
struct PaperRow {
    /// The number of the figure in the paper.
    figure: u8,
    preset: &'static Preset,
    plot: Plot,
}

const ROWS: [PaperRow; 3] = [
    PaperRow {
        figure: 1,
        preset: &ERROR_AGAINST_H,
        plot: Plot::Convergence,
    },
    PaperRow {
        figure: 1,
        preset: &ERROR_AGAINST_TIME,
        plot: Plot::Cost,
    },
    PaperRow {
        figure: 2,
        preset: &LONG_TIME,
        plot: Plot::Energy,
    },
];

const EXAMPLES: &str = "\
Examples:
  kgscope paper --out paper.pdf
  kgscope paper --figure 2 --width 17.8cm --bare --out drift.pdf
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
    /// Draw only this one of the two [default: both]
    #[arg(long, value_name = "1|2", value_parser = clap::value_parser!(u8).range(1..=2))]
    figure: Option<u8>,
    #[command(flatten)]
    threads: ThreadsFlag,
    #[command(flatten)]
    page: PageFlags,
}

pub fn execute(arguments: &Arguments) -> Result<(), Failure> {
    let (long_time, mut options) = (arguments.settings(&LONG_TIME)?, ExportOptions::default());
    arguments.page.apply(&mut options)?;
    arguments.threads.start()?;
    memory::check(arguments.settings(&ERROR_AGAINST_H)?.lab_memory())?;
    let format = picture::format_of(&arguments.out)?;
    if format == Format::Gif {
        return Err(Failure::for_flag("out")(ExportError::NotAFilm));
    }
    let out = Output::create(&arguments.out)?;

    let mut sheet = Sheet {
        title: match arguments.figure {
            _ if !options.title.is_empty() => options.title.clone(),
            Some(number) => format!("The paper's Figure {number}"),
            None => "The paper's Figures 1 and 2".into(),
        },
        heading: if options.page.is_bare {
            String::new()
        } else {
            options.title
        },
        caption: arguments.caption(&long_time),
        command: Some(arguments.command(&long_time, &options.page)),
        page: options.page,
        ..Sheet::default()
    };
    let mut stages = Vec::new();
    for PaperRow { preset, plot, .. } in ROWS.into_iter().filter(|row| arguments.draws(row.figure))
    {
        let (mut settings, mut row) = (arguments.settings(preset)?, Vec::new());
        for theta in PAPERS_THETAS {
            settings.theta = theta;
            let (cell, stage) = panel(plot, settings.clone())?;
            row.push(cell);
            stages.push(stage);
        }
        // A row shares its y axis, so that the eye can compare across it.
        let y = (row.iter()).fold(Interval::EMPTY, |y, cell| y.join(cell.view().y));
        for cell in &mut row {
            cell.zoom[1] = Some(y);
        }
        sheet.rows.push(row);
    }
    // The exported file opens as a lesson, with a stage for each panel.
    let title = sheet.title.clone();
    sheet.link = Document::at_stage(&Arc::new(Lesson { title, stages }), 0)
        .and_then(|document| embedded::link_of(&document));
    picture::save(&sheet, format, out)
}

/// Computes one panel of the sheet, and the lesson stage that reproduces it.
fn panel(plot: Plot, settings: Settings) -> Result<(SheetCell, Stage), Failure> {
    let label = format!("θ = {}", settings.theta);
    let (mut scene, mut options) = (Scene::default(), ExportOptions::default());
    (scene.settings, options.plot) = (settings, Some(plot));
    (scene.view.drift_scale, scene.view.shows_forecast) = (Scale::Log, false);
    let request = ExportRequest::new(scene, options, Format::Svg);
    let mut cache = ResultCache::default();
    let results = compute::with_progress(|watch| cache.results(&request, watch))?;
    let sheet = request
        .composer()
        .sheet(results)
        .ok_or(ExportError::NoPlot)?;
    let mut cell = sheet.rows[0][0].clone();
    cell.figure.title = format!("{}, {label}", cell.figure.title);
    let stage = Stage {
        title: cell.figure.title.clone(),
        scene: request.whole_scene(),
        ..Stage::default()
    };
    Ok((SheetCell { label, ..cell }, stage))
}

impl Arguments {
    fn draws(&self, figure: u8) -> bool {
        self.figure.is_none_or(|chosen| chosen == figure)
    }

    fn caption(&self, long_time: &Settings) -> String {
        let if_drawn = |figure, text| if self.draws(figure) { text } else { "" };
        let errors = if_drawn(
            1,
            " The errors are their Figure 1: amplitude 1, h = 1/4 to 1/512, at t = 1 against h and at t = 5 against CPU time. TI00 and TI19 are our reading of their citations.",
        );
        let drifts = if_drawn(
            2,
            " The drifts are their Figure 2: amplitude 0.25, h = 0.1.",
        );
        format!(
            "After Wang, Miao and Jiang, arXiv 2312.14062: {}.{errors}{drifts}{}",
            caption::problem(long_time, false),
            if_drawn(2, drift::BANDS),
        )
    }

    /// Returns the command line that redraws this sheet. It omits `--title`, since shells differ in how they quote it.
    fn command(&self, long_time: &Settings, page: &Page) -> String {
        let words = [
            Some(format!(
                "paper --n {} --seed {}",
                long_time.n, long_time.seed
            )),
            self.figure.map(|figure| format!("--figure {figure}")),
            page.width.map(|width| format!("--width {width}")),
            page.height.map(|height| format!("--height {height}")),
            page.font_size.map(|size| format!("--font-size {size}")),
            page.is_bare.then(|| "--bare".into()),
            page.is_dark.then(|| "--dark".into()),
        ];
        words.into_iter().flatten().collect::<Vec<_>>().join(" ")
    }

    /// Returns the `preset`'s settings with `--n` and `--seed` applied.
    fn settings(&self, preset: &Preset) -> Result<Settings, SettingError> {
        let mut settings = preset.settings();
        settings.set(Key::N, &self.n)?;
        settings.set(Key::Seed, &self.seed)?;
        Ok(settings)
    }
}
