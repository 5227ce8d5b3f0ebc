//! `kgscope paper`: the paper's Figures 1 and 2.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;

use clap::Args;
use itertools::Itertools;

use super::compute;
use super::failure::Failure;
use super::flags::ThreadsFlag;
use super::picture::{self, PageFlags};
use crate::analysis::memory;
use crate::figures::export::{
    ExportError, ExportOptions, Format, Length, LengthUnit, Page, Sheet, SheetCell, caption,
    typeset,
};
use crate::figures::model::{Interval, Scale, Shape};
use crate::figures::plots::drift;
use crate::figures::{Plot, PlotSource};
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

/// Both columns of a journal.
const DEFAULT_WIDTH: Length = Length::new(17.8, LengthUnit::Cm);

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
    if format != Format::Csv {
        sheet.page.width.get_or_insert(DEFAULT_WIDTH);
    }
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
        sheet.rows.push(row);
    }
    // A table names its series by the panels' whole titles.
    if format != Format::Csv {
        arrange(&mut sheet);
    }
    // The exported file opens as a lesson, with a stage for each panel.
    let title = sheet.title.clone();
    sheet.link = Document::at_stage(&Arc::new(Lesson { title, stages }), 0)
        .and_then(|document| embedded::link_of(&document));
    picture::save(&sheet, format, out)
}

/// Makes one figure of the panels, which come in a row for each plot. Their axes say what they show, so each is
/// titled by its θ alone, and its numbers go into the caption.
fn arrange(sheet: &mut Sheet) {
    for cell in sheet.cells_mut() {
        cell.figure.title.clone_from(&cell.label);
        if cell.plot.source() == PlotSource::Study {
            cell.figure.y.label = "error".into();
        }
        if cell.plot == Plot::Cost {
            cell.figure.x.label = "CPU seconds".into();
        }
    }
    share_axes(sheet);
    if sheet.rows.len() > 1 && !typeset::fit_in_a_row(sheet, &sheet.rows[0]) {
        // In a column, Figure 1 has a row for each θ instead.
        let (against_h, against_time) = (sheet.rows.remove(0), sheet.rows.remove(0));
        let rows = against_h
            .into_iter()
            .zip(against_time)
            .map(|pair| <[_; 2]>::from(pair).into());
        sheet.rows.splice(..0, rows);
    }
    let mut sentences = Vec::new();
    for SheetCell {
        figure,
        plot,
        label,
        ..
    } in sheet.cells_mut()
    {
        if plot.source() != PlotSource::Study {
            continue;
        }
        (figure.marks).retain(|mark| !matches!(mark.shape, Shape::Label { .. }));
        let (own, common): (Vec<_>, Vec<_>) =
            (figure.notes.drain(..)).partition(|note| note.owner.is_some());
        sentences.extend(common.into_iter().map(|note| note.text));
        if !own.is_empty() {
            let notes = own.iter().map(|note| note.in_full().text).join(", ");
            sentences.push(format!("At {label}, {notes}."));
        }
    }
    let sentences = sentences.into_iter().unique();
    sheet.caption = [sheet.caption.clone()]
        .into_iter()
        .chain(sentences)
        .join(" ");
}

/// Gives the panels whose axes have the same name the same range, so that the eye can compare them.
fn share_axes(sheet: &mut Sheet) {
    let mut ranges: HashMap<String, Interval> = HashMap::new();
    let names = |SheetCell { figure, .. }: &SheetCell| {
        [&figure.x, &figure.y].map(|axis| axis.label.clone())
    };
    for cell in sheet.cells() {
        for (name, range) in names(cell).into_iter().zip(cell.view().xy()) {
            let all = ranges.entry(name).or_insert(range);
            *all = all.join(range);
        }
    }
    for cell in sheet.cells_mut() {
        cell.zoom = names(cell).map(|name| Some(ranges[&name]));
    }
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
            " The errors are their Figure 1: amplitude 1, h = 1/4 to 1/512, in H¹ × L² at t = 1 against h and at t = 5 against CPU time. The grey lines have the slopes 1 and 2, and the upright one is at hωₘₐₓ = π. TI00 and TI19 are our reading of their citations.",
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
