//! `kgscope figure`: one plot, drawn into a file.

use std::path::PathBuf;

use clap::Args;

use crate::analysis::memory;
use crate::analysis::run::focus::Focus;
use crate::cli::failure::Failure;
use crate::cli::flags::{Convergence, Flags, Scan, SettingFlags, Sweep};
use crate::cli::outputs::Destination;
use crate::cli::prepare::End;
use crate::cli::{compute, picture, tell};
use crate::figures::export::Format;
use crate::figures::export::print::{ExportOptions, Results};
use crate::figures::frame::Frame;
use crate::figures::model::axis::Scale;
use crate::figures::text::report::Report;
use crate::figures::{PLOTS, Plot, Source, notation};
use crate::formats::scene::Scene;
use crate::formats::scene::view::VIEW_KEYS;
use crate::numerics::slice::{AXES, Slice};
use crate::platform::output::Output;
use crate::settings::{Key, Settings, number};
use crate::worker::film::{Film, usual_span};

const EXAMPLES: &str = "\
Examples:
  kgscope figure --plot energy --log --out energy.pdf
  kgscope figure --plot spacetime --t-end 20 --out spacetime.png
  kgscope figure --plot wave --data ring --t-end 12 --out ring.gif
  kgscope figure --plot multipliers --n 8 --h 0.77 --out multipliers.pdf
  kgscope figure --plot scan --h-min 0.05 --out comb.pdf
  kgscope figure --plot atlas --f cubic --n 32 --t-end 200 --vary h=0.15:0.7:400 --vary amplitude=0.02:2.5:200 --out atlas.pdf
  kgscope figure --plot wave --dim 3 --n 32 --at 2 --slice y=pi/2 --out slice.svg
  kgscope figure --plot convergence --method slr,ti00 --n 1024 --out errors.csv";

/// Draw one of the window's plots into a file, with no display
#[derive(Args)]
#[command(after_help = EXAMPLES)]
#[expect(clippy::struct_excessive_bools, reason = "each is a flag")]
pub struct Arguments {
    /// The plot; see `kgscope list plots`
    #[arg(long, value_name = "NAME")]
    plot: String,
    /// The file, ending in .svg, .pdf or .png, in .gif for a film, or in .csv for the plot's numbers
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
    /// The time to show [default: the scene's, or else the end; for a film, 0]
    #[arg(long, value_name = "T", allow_hyphen_values = true)]
    at: Option<String>,
    /// Show a drift's size on a logarithmic axis
    #[arg(long)]
    log: bool,
    /// Write drifts in per cent
    #[arg(long)]
    percent: bool,
    /// Give each method a panel of its own
    #[arg(long)]
    side_by_side: bool,
    /// Add the forecast to the plots `energy` and `scan` [default: in a picture, unless the scene hides it; not in a CSV]
    #[arg(long)]
    forecast: bool,
    /// Leave the forecast out
    #[arg(long, conflicts_with = "forecast")]
    no_forecast: bool,
    /// Outline the predicted tongues on the plot `atlas`
    #[arg(long)]
    tongues: bool,
    /// In 3D, the plane to show [default: z=0]
    #[arg(long, value_name = "AXIS=POSITION")]
    slice: Option<String>,
    /// In 2D and 3D, the line's position along the plane's second axis [default: 0]
    #[arg(long, value_name = "POSITION", allow_hyphen_values = true)]
    cut: Option<String>,
    /// For the plot `point`, its position along the line [default: 0]
    #[arg(long, value_name = "POSITION", allow_hyphen_values = true)]
    point: Option<String>,
    /// The number of the mode that a plot follows or marks [default: the one that grows]
    #[arg(long, value_name = "J")]
    mode: Option<String>,
    #[command(flatten)]
    study: Flags<Convergence>,
    #[command(flatten)]
    scan: Flags<Scan>,
    #[command(flatten)]
    sweep: Flags<Sweep>,
    #[command(flatten)]
    settings: SettingFlags,
}

pub fn execute(arguments: &Arguments) -> Result<(), Failure> {
    let plot = arguments.plot()?;
    let (flags, scene) = (&arguments.settings, arguments.scene_for(plot)?);
    if plot.source() == Source::Run {
        memory::check(scene.memory_to_watch())?;
    }
    let Scene {
        settings,
        mut view,
        pinned,
    } = scene;
    if plot == Plot::Difference && settings.methods.len() < 2 {
        return Err(Failure::BadInput(
            "--method: a difference needs two methods or more; it is taken from the first".into(),
        ));
    }
    view.slice = arguments.slice(settings.dim, view.slice)?;
    for (name, text) in [("point", &arguments.point), ("mode", &arguments.mode)] {
        let view_key = VIEW_KEYS.iter().find(|view_key| view_key.name == name);
        if let Some((view_key, text)) = view_key.zip(text.as_ref()) {
            (view_key.read)(&mut view, text).map_err(Failure::of_flag(name))?;
        }
    }
    let (format, out) = picture::open(&arguments.out, plot.is_of_a_moment())?;
    let start = if format == Format::Gif || view.time > 0.0 {
        view.time
    } else {
        f64::INFINITY
    };
    let (at, focus) = (
        arguments.time(&settings, start)?,
        view.focus(&settings.methods, &[plot]),
    );

    arguments.note_unused_flags(plot);
    if plot.shows_the_chosen_mode() && view.mode.is_some_and(|mode| mode as usize > settings.n / 2)
    {
        tell(&format!(
            "note: the grid's highest mode is {}, which is drawn instead",
            settings.n / 2
        ));
    }

    let drift_scale = if arguments.log {
        Scale::Log
    } else {
        view.drift_scale
    };
    let print = ExportOptions {
        plot,
        format,
        drift_scale,
        side_by_side: arguments.side_by_side || view.side_by_side,
        in_per_cent: arguments.percent || view.in_per_cent,
        shows_forecast: arguments.forecast
            || (view.shows_forecast && !arguments.no_forecast && format != Format::Csv),
    };
    if format == Format::Gif {
        // The default run would pass in a blur.
        let span = if flags.values.has(Key::TEnd) {
            f64::INFINITY
        } else {
            usual_span(&settings)
        };

        return film(
            &Film {
                settings,
                print,
                focus,
                times: [at, at + span],
            },
            out,
        );
    }
    let sheet = match plot.source() {
        Source::Study => print.sheet(Results::Study(&settings, &compute::study(&settings)?)),
        Source::Scan => {
            let request = settings.scan_for_pictures()?;
            print.sheet(Results::Scan(
                &settings,
                &compute::watched(|watch| request.compute_with(watch))?,
            ))
        }
        Source::Sweep => {
            let picture =
                compute::picture(&settings, plot, arguments.tongues || view.shows_tongues)?;
            print.sheet(Results::Sweep(&settings, &picture))
        }
        Source::Run => {
            let (frame, pins) = frames(&print, &settings, &pinned, at, focus)?;
            summarise(&frame, &print);
            print.sheet(Results::Run(&frame, &pins))
        }
    };
    picture::save(&sheet.expect("the plot is of this source"), format, out)
}

/// The run and the pinned runs, as far as the plot needs them.
fn frames(
    print: &ExportOptions,
    settings: &Settings,
    pinned: &[Settings],
    at: f64,
    focus: Focus,
) -> Result<(Frame, Vec<Option<Frame>>), Failure> {
    let (plot, whole) = (print.plot, print.plot.is_of_the_whole_run());
    let at = if whole || plot.is_of_linear_theory() {
        0.0
    } else {
        at
    };
    let frame_of = |settings, focus| compute::frame(settings, at, focus, whole);
    let is_predicted = plot == Plot::Growth
        || plot.is_of_linear_theory()
        || (plot.takes_a_forecast() && print.shows_forecast);
    let linearisation = is_predicted
        .then(|| compute::linearisation(settings))
        .transpose()?;
    let frame = frame_of(
        settings,
        Focus {
            linearisation,
            ..focus
        },
    )?;
    let pins = pinned.iter().map(|pin| frame_of(pin, focus).map(Some));
    Ok((frame, pins.collect::<Result<_, _>>()?))
}

/// Tells of each method that stopped and, for the energy and the growth, what the window says at its foot.
fn summarise(frame: &Frame, print: &ExportOptions) {
    for run in &frame.methods {
        if let Some(stop) = run.stop_text(frame.timeline) {
            tell(&format!("note: {} {stop}", run.method.id()));
        }
    }
    if print.plot.has_a_prediction() && print.plot.is_of_the_whole_run() {
        let Report {
            measured, theory, ..
        } = Report::of(frame, print.in_per_cent);
        [measured]
            .iter()
            .chain(&theory)
            .for_each(|sentence| tell(sentence));
    }
}

fn film(film: &Film, out: Output) -> Result<(), Failure> {
    let bar = compute::progress_bar(1000);
    let frames = film.record(out, |share| {
        bar.set_position((1e3 * share) as u64);
        true
    });
    bar.finish_and_clear();
    let (frames, last) = (frames?, film.settings.timeline().end_time());
    let [from, to] = film.times.map(|time| notation::rounded(time.min(last), 6));
    tell(&format!(
        "{} frames from t = {from} to {to}; --at and --t-end choose the stretch",
        frames.unwrap_or(0)
    ));
    Ok(())
}

fn position(flag: &str, text: &str) -> Result<f64, Failure> {
    number::parse(text).map_err(Failure::of_flag(flag))
}

impl Arguments {
    fn plot(&self) -> Result<Plot, Failure> {
        Plot::from_id(&self.plot).ok_or_else(|| {
            let ids: Vec<&str> = PLOTS.iter().map(|plot| plot.id()).collect();
            Failure::BadInput(format!(
                "--plot: “{}” is not a known plot; choose from {}",
                self.plot,
                ids.join(", ")
            ))
        })
    }

    fn scene_for(&self, plot: Plot) -> Result<Scene, Failure> {
        let destination = Destination::Results(Some(&self.out));
        match plot.source() {
            Source::Run => self.settings.prepare(&[destination]),
            Source::Study => self.settings.prepare_study(&self.study, destination),
            Source::Scan => self.settings.prepare_scan(&self.scan, destination),
            Source::Sweep => {
                // The scan's range and points give an atlas its usual values.
                let own = [&self.sweep.given[..], &self.study.given, &self.scan.given].concat();
                self.settings.prepare_with(End::Sweep, &own, &[destination])
            }
        }
    }

    fn note_unused_flags(&self, plot: Plot) {
        let (source, has_a_playhead) = (
            plot.source(),
            plot.source() == Source::Run
                && !plot.is_of_the_whole_run()
                && !plot.is_of_linear_theory(),
        );
        let flags = [
            ("--at", self.at.is_some(), has_a_playhead),
            ("--slice", self.slice.is_some(), has_a_playhead),
            ("--cut", self.cut.is_some(), has_a_playhead),
            ("--log", self.log, plot.is_a_drift()),
            (
                "--about",
                self.settings.values.has(Key::About),
                plot.has_a_prediction(),
            ),
            ("--forecast", self.forecast, plot.takes_a_forecast()),
            ("--no-forecast", self.no_forecast, plot.takes_a_forecast()),
            ("--tongues", self.tongues, plot == Plot::Atlas),
            ("--point", self.point.is_some(), plot == Plot::Point),
            ("--mode", self.mode.is_some(), plot.shows_the_chosen_mode()),
        ];
        let own = flags
            .into_iter()
            .filter(|&(_, is_given, applies)| is_given && !applies);
        let unless =
            |own: Source| move |_: &&(Key, String)| source != own && source != Source::Sweep;
        let study = self.study.given.iter().filter(unless(Source::Study));
        let scan = self.scan.given.iter().filter(unless(Source::Scan));
        let sweep = self.sweep.given.iter().filter(unless(Source::Sweep));
        for flag in own
            .map(|(flag, ..)| flag.to_owned())
            .chain(study.chain(scan).chain(sweep).map(|(key, _)| key.flag()))
        {
            tell(&format!(
                "note: {flag} does not apply to the plot {}",
                plot.id()
            ));
        }
    }

    fn time(&self, settings: &Settings, otherwise: f64) -> Result<f64, Failure> {
        let end = settings.timeline().end_time();
        match self
            .at
            .as_deref()
            .map_or(Ok(otherwise.min(end)), |text| position("at", text))?
        {
            time if time >= 0.0
                && settings.timeline().step_at(time) <= settings.timeline().last_step() =>
            {
                Ok(time)
            }
            time => Err(Failure::BadInput(format!(
                "--at: the time must be from 0 to the end time, {}, not {time}",
                settings.text(Key::TEnd)
            ))),
        }
    }

    fn slice(&self, dim: usize, mut slice: Slice) -> Result<Slice, Failure> {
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
            (slice.normal, slice.depth) = (normal, position("slice", depth)?);
        }
        match &self.cut {
            Some(_) if dim == 1 => Err(Failure::BadInput(
                "--cut: it needs --dim 2 or --dim 3".into(),
            )),
            Some(text) => Ok(Slice {
                line: position("cut", text)?,
                ..slice
            }),
            None => Ok(slice),
        }
    }
}
