//! `kgscope figure`.

use std::path::{Path, PathBuf};

use clap::Args;

use super::failure::Failure;
use super::flags::{RangeFlags, SettingFlags, StudyFlags};
use super::{compute, tell};
use crate::experiments::scan::Extras;
use crate::experiments::section::{AXES, Section};
use crate::experiments::settings::{Key, Settings};
use crate::experiments::{memory, number};
use crate::figures::axis::Scale;
use crate::figures::export::{Format, Sheet};
use crate::figures::print::{Print, Results};

use crate::figures::frame::Focus;
use crate::figures::{PLOTS, Plot, Source};
use crate::files::output::Output;
use crate::files::scene::Scene;

const EXAMPLES: &str = "\
Examples:
  kgscope figure --plot energy --log --out energy.pdf
  kgscope figure --plot spacetime --t-end 20 --out spacetime.png
  kgscope figure --plot scan --h-min 0.05 --out comb.pdf
  kgscope figure --plot wave --dim 3 --n 32 --at 2 --slice y=pi/2 --out slice.svg
  kgscope figure --plot convergence --method slr,ti00 --n 1024 --out errors.csv";

/// Draw one of the window's plots into a file, with no display
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The plot; see `kgscope list plots`
    #[arg(long, value_name = "NAME")]
    plot: String,
    /// The file, ending in .svg, .pdf or .png, or in .csv for the plot's numbers
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
    /// The time to show [default: the scene's, or else the end]
    #[arg(long, value_name = "T", allow_hyphen_values = true)]
    at: Option<String>,
    /// Show a drift's size on a logarithmic axis
    #[arg(long)]
    log: bool,
    /// Give each method a panel of its own
    #[arg(long)]
    side_by_side: bool,
    /// In 3D, the plane to show [default: z=0]
    #[arg(long, value_name = "AXIS=POSITION")]
    slice: Option<String>,
    /// In 2D and 3D, the line's position along the plane's second axis [default: 0]
    #[arg(long, value_name = "POSITION", allow_hyphen_values = true)]
    cut: Option<String>,
    #[command(flatten)]
    study: StudyFlags,
    #[command(flatten)]
    range: RangeFlags,
    /// How many even steps a scan takes over the range [default: 400]
    #[arg(long, value_name = "P", allow_hyphen_values = true)]
    points: Option<String>,
    #[command(flatten)]
    settings: SettingFlags,
}

pub fn execute(arguments: &Arguments) -> Result<(), Failure> {
    let plot = Plot::from_id(&arguments.plot).ok_or_else(|| {
        let ids = PLOTS.map(|(_, id, _)| id).join(", ");
        Failure::BadInput(format!(
            "--plot: “{}” is not a known plot; choose from {ids}",
            arguments.plot
        ))
    })?;
    let flags = &arguments.settings;
    let Scene { settings, view } = match plot.source() {
        Source::Run => flags.prepare(Key::TEnd, memory::TO_WATCH)?,
        Source::Study => flags.prepare_study(&arguments.study)?,
        Source::Scan => flags.prepare_scan(&arguments.range, arguments.points.as_deref())?,
    };
    if plot == Plot::Difference && settings.methods.len() < 2 {
        return Err(Failure::BadInput(
            "--method: a difference needs two methods or more; it is taken from the first".into(),
        ));
    }
    let (at, section) = (
        arguments.time(&settings, view.time)?,
        arguments.section(settings.dim, view.section)?,
    );
    let (format, out) = open(&arguments.out)?;

    arguments.note_unused_flags(plot);

    let drift_scale = if arguments.log {
        Scale::Log
    } else {
        view.drift_scale
    };
    let print = Print {
        plot,
        format,
        drift_scale,
        side_by_side: arguments.side_by_side || view.side_by_side,
    };
    let sheet = match plot.source() {
        Source::Study => print.sheet(Results::Study(&compute::study(&settings)?)),
        Source::Scan => print.sheet(Results::Scan(&compute::scan(&settings, Extras::Pictures)?)),
        Source::Run => {
            let focus = Focus {
                section,
                baseline: view.baseline_among(&settings.methods),
                spacetime: plot == Plot::Spacetime,
            };
            let whole = plot.is_of_the_whole_run();
            let frame = compute::frame(&settings, if whole { 0.0 } else { at }, focus, whole)?;
            for run in &frame.methods {
                if let Some(stop) = run.stop_text(&settings) {
                    tell(&format!("note: {} {stop}", run.method.id()));
                }
            }
            print.sheet(Results::Run(&frame))
        }
    };
    save(&sheet.expect("the plot is of this source"), format, out)
}

/// Fails before any work is done if a figure cannot be saved at `path`.
pub fn open(path: &Path) -> Result<(Format, Output), Failure> {
    let format = Format::of(path).map_err(|cause| Failure::BadInput(format!("--out: {cause}")))?;
    Ok((format, Output::create(path)?))
}

pub fn save(sheet: &Sheet, format: Format, out: Output) -> Result<(), Failure> {
    Ok(out.deliver(&sheet.render(format).map_err(Failure::System)?)?)
}

fn position(flag: &str, text: &str) -> Result<f64, Failure> {
    number::parse(text).map_err(|error| Failure::BadInput(format!("--{flag}: {error}")))
}

impl Arguments {
    fn note_unused_flags(&self, plot: Plot) {
        let (source, is_of_a_moment) = (
            plot.source(),
            plot.source() == Source::Run && !plot.is_of_the_whole_run(),
        );
        let flags = [
            ("--at", self.at.is_some(), is_of_a_moment),
            ("--slice", self.slice.is_some(), is_of_a_moment),
            ("--cut", self.cut.is_some(), is_of_a_moment),
            ("--log", self.log, matches!(plot, Plot::Drift(_))),
            (
                "--h-list",
                self.study.h_list.is_some(),
                source == Source::Study,
            ),
            (
                "--h-min",
                self.range.h_min.is_some(),
                source == Source::Scan,
            ),
            (
                "--h-max",
                self.range.h_max.is_some(),
                source == Source::Scan,
            ),
            ("--points", self.points.is_some(), source == Source::Scan),
        ];
        for (flag, ..) in flags
            .iter()
            .filter(|(_, is_given, applies)| *is_given && !applies)
        {
            tell(&format!(
                "note: {flag} does not apply to the plot {}",
                plot.id()
            ));
        }
    }

    fn time(&self, settings: &Settings, of_the_scene: f64) -> Result<f64, Failure> {
        let end = settings.time_of(settings.last_step());
        match self.at.as_deref().map_or(
            Ok(if of_the_scene > 0.0 {
                of_the_scene.min(end)
            } else {
                end
            }),
            |text| position("at", text),
        )? {
            time if time >= 0.0 && settings.step_at(time) <= settings.last_step() => Ok(time),
            time => Err(Failure::BadInput(format!(
                "--at: the time must be from 0 to the end time, {}, not {time}",
                settings.text(Key::TEnd)
            ))),
        }
    }

    fn section(&self, dim: usize, mut section: Section) -> Result<Section, Failure> {
        if let Some(text) = &self.slice {
            let parts = text.split_once('=').filter(|_| dim == 3);
            let known = parts.and_then(|(axis, depth)| {
                Some((
                    AXES.iter()
                        .position(|name| name.eq_ignore_ascii_case(axis.trim()))?,
                    depth,
                ))
            });
            let (normal, depth) = known.ok_or_else(|| {
                Failure::BadInput(
                    "--slice: it needs --dim 3, and the form x=0, y=pi/2 or z=-1".into(),
                )
            })?;
            (section.normal, section.depth) = (normal, position("slice", depth)?);
        }
        match &self.cut {
            Some(_) if dim == 1 => Err(Failure::BadInput(
                "--cut: it needs --dim 2 or --dim 3".into(),
            )),
            Some(text) => Ok(Section {
                line: position("cut", text)?,
                ..section
            }),
            None => Ok(section),
        }
    }
}
