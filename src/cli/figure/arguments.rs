//! The flags of `kgscope figure`, and the scene that they ask for.

use std::path::PathBuf;

use clap::Args;

use crate::cli::failure::Failure;
use crate::cli::flags::{Convergence, Flags, Scan, SettingFlags, Sweep};
use crate::cli::outputs::Destination;
use crate::cli::picture::{self, PageFlags};
use crate::cli::prepare::End;
use crate::cli::tell;
use crate::figures::export::Format;
use crate::figures::export::options::{ExportOptions, FilmOptions};
use crate::figures::model::axis::Scale;
use crate::figures::viewpoint::Viewpoint;
use crate::figures::{PLOTS, Plot, Source, notation};
use crate::formats::export_request::ExportRequest;
use crate::formats::scene::figure::WHOLE_VIEW;
use crate::formats::scene::view::VIEW_KEYS;
use crate::formats::scene::{Document, Scene, zooms};
use crate::numerics::slice::{AXES, Slice};
use crate::settings::{Key, Settings, number};
use crate::worker::export::{film, number_of, numbered};

const EXAMPLES: &str = "\
Examples:
  kgscope figure --plot energy --log --out energy.pdf
  kgscope figure energy.pdf --width 8.6cm --bare --out column.pdf
  kgscope figure --plot view --side-by-side --width 1280px --height 720px --out race.gif
  kgscope figure --plot energy --log --t-end 500 --over h=0.2085:0.2095:40 --film --out tongue.png
  kgscope figure --plot spacetime --t-end 20 --out spacetime.png
  kgscope figure --plot wave --data ring --t-end 12 --out ring.gif
  kgscope figure --plot multipliers --n 8 --h 0.77 --out multipliers.pdf
  kgscope figure --plot scan --h-min 0.05 --out comb.pdf
  kgscope figure --plot atlas --f cubic --n 32 --t-end 200 --vary h=0.15:0.7:400 --vary amplitude=0.02:2.5:200 --out atlas.pdf
  kgscope figure --plot wave --dim 3 --n 32 --at 2 --slice y=pi/2 --out slice.svg
  kgscope figure --plot convergence --method slr,ti00 --n 1024 --out errors.csv";

/// Draw or film one of the window's plots, or its whole view, into a file, with no display
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The plot, as in `kgscope list plots`, or `view` for all that the window would show [default: that of an exported SCENE, or else `view`]
    #[arg(long, value_name = "NAME")]
    plot: Option<String>,
    /// The file, ending in .svg, .pdf or .png, in .gif for a film, or in .csv for the plot's numbers
    #[arg(long, value_name = "FILE")]
    pub out: PathBuf,
    /// The time to show [default: the scene's, or else the end; for a film, 0]
    #[arg(long, value_name = "T", allow_hyphen_values = true)]
    at: Option<String>,
    /// Hide what lies beyond that time
    #[arg(long, num_args = 0..=1, require_equals = true, default_missing_value = "true", value_name = "false", hide_possible_values = true)]
    reveal: Option<bool>,
    /// The part of the plot to show, as x=0:100,y=-1:1; with '', all of it
    #[arg(long, value_name = "AXIS=FROM:TO,…")]
    zoom: Option<String>,
    /// Show a drift's size on a logarithmic axis
    #[arg(long, num_args = 0..=1, require_equals = true, default_missing_value = "true", value_name = "false", hide_possible_values = true)]
    log: Option<bool>,
    /// Write drifts in per cent
    #[arg(long, num_args = 0..=1, require_equals = true, default_missing_value = "true", value_name = "false", hide_possible_values = true)]
    percent: Option<bool>,
    /// Give each method a panel of its own
    #[arg(long, num_args = 0..=1, require_equals = true, default_missing_value = "true", value_name = "false", hide_possible_values = true)]
    side_by_side: Option<bool>,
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
    /// For the plot `difference`, the method that is subtracted [default: slr if it runs, or else the first]
    #[arg(long, value_name = "METHOD")]
    difference_from: Option<String>,
    #[command(flatten)]
    study: Flags<Convergence>,
    #[command(flatten)]
    scan: Flags<Scan>,
    #[command(flatten)]
    sweep: Flags<Sweep>,
    #[command(flatten)]
    page: PageFlags,
    #[command(flatten)]
    film: FilmFlags,
    #[command(flatten)]
    settings: SettingFlags,
}

#[derive(Args)]
#[command(next_help_heading = "Film (time runs from --at to --t-end)")]
struct FilmFlags {
    /// Write a .png as the numbered frames of a film, from NAME-0001.png on. The other flags here imply it
    #[arg(long)]
    film: bool,
    /// Run over a setting instead of time, as h=0.2:0.21:50 or theta=2:1:30
    #[arg(long, value_name = "KEY=VALUES")]
    over: Option<String>,
    /// How long the film lasts [default: about 100 frames, or one for each value]
    #[arg(long, value_name = "SECONDS", allow_hyphen_values = true)]
    duration: Option<String>,
    /// Frames a second; a GIF has at most 50 [default: 12.5]
    #[arg(long, value_name = "RATE", allow_hyphen_values = true)]
    fps: Option<String>,
}

fn position(flag: &str, text: &str) -> Result<f64, Failure> {
    number::parse(text).map_err(Failure::of_flag(flag))
}

impl Arguments {
    pub fn is_a_film(&self, format: Format) -> bool {
        let FilmFlags {
            film,
            over,
            duration,
            fps,
        } = &self.film;
        format == Format::Gif || *film || [over, duration, fps].iter().any(|flag| flag.is_some())
    }

    /// The scene with the flags applied, checked.
    pub fn request(&self) -> Result<ExportRequest, Failure> {
        let (start, format) = (self.settings.start()?, picture::format_of(&self.out)?);
        let was_exported = start.scene.figure.is_some();
        let had_a_playhead = (start.scene.figure.clone()).is_some_and(|options| {
            ExportRequest::new(start.scene.clone(), options, format)
                .composer()
                .has_a_playhead()
        });
        if let Some((lesson, _)) = start
            .lesson
            .as_ref()
            .filter(|_| was_exported && self.settings.stage.is_none())
        {
            tell(&format!(
                "note: this is the first of its {} panels. --stage chooses another, and `kgscope paper` draws them all",
                lesson.stages.len()
            ));
        }
        let mut options = self.options(&start.scene, format)?;
        let mut scene = self.scene_for(start, &options, format)?;
        let Scene { settings, view, .. } = &mut scene;
        if options.plot.is_none() {
            view.follow_the_tab();
        }
        // A lesson hides its runs only until they are played.
        view.reveals = self.reveal.unwrap_or(view.reveals && was_exported);
        self.apply_to(view, settings, options.plot, format)?;
        let is_over_time = self.is_a_film(format) && options.film.over.is_none();
        let has_a_time = had_a_playhead || view.time > 0.0;
        let otherwise = match (is_over_time, has_a_time) {
            (true, _) => film::usual_start(&scene),
            (false, true) => scene.view.time,
            (false, false) => f64::INFINITY,
        };
        scene.view.time = self.time(&scene.settings, otherwise)?;
        if let Some(text) = self.settings.values.get(Key::TEnd).filter(|_| is_over_time) {
            options.film.until = Some(position("t-end", text)?);
        }
        check(options.plot, &scene.settings)?;

        let mut request = ExportRequest::new(scene, options, format);
        if !request.composer().has_a_playhead() && !is_over_time && !has_a_time {
            // Then the window opens it at the start, as it would the scene.
            request.scene.view.time = 0.0;
        }
        self.note_unused_flags(&request);
        Ok(request)
    }

    fn options(&self, scene: &Scene, format: Format) -> Result<ExportOptions, Failure> {
        let mut options = scene.figure.clone().unwrap_or_default();
        match self.plot.as_deref() {
            Some(id) if id.eq_ignore_ascii_case(WHOLE_VIEW) => options.plot = None,
            Some(id) => options.plot = Some(Plot::from_id(id).ok_or_else(|| unknown_plot(id))?),
            None => {}
        }
        if options.plot != scene.figure.as_ref().and_then(|figure| figure.plot) {
            // They were those of another plot.
            (options.title, options.reached) = Default::default();
        }
        if self.at.is_some() {
            options.reached.clear();
        }
        self.page.apply(&mut options)?;
        let FilmFlags {
            over,
            duration,
            fps,
            ..
        } = &self.film;
        picture::read_flags(
            &[("over", over), ("duration", duration), ("fps", fps)],
            &mut options,
        )?;
        if !self.is_a_film(format) {
            options.film = FilmOptions::default();
        }
        Ok(options)
    }

    fn scene_for(
        &self,
        start: Document,
        options: &ExportOptions,
        format: Format,
    ) -> Result<Scene, Failure> {
        let (settings, view) = (&start.scene.settings, &start.scene.view);
        let source = match options.plot {
            Some(plot) => plot.source(),
            None if self.sweep.has(Key::Vary) => Source::Sweep,
            None => {
                let sources: Vec<_> = view
                    .arrangement(settings)
                    .plots()
                    .map(Plot::source)
                    .collect();
                let own = sources.into_iter().find(|&source| source != Source::Run);
                own.unwrap_or(Source::Run)
            }
        };
        let is_a_film = self.is_a_film(format);
        let (end, own) = match source {
            Source::Run => (End::Run, Vec::new()),
            Source::Study => (End::Study, self.study.given.clone()),
            Source::Scan => (End::Scan, self.scan.given.clone()),
            // The scan's range and points give an atlas its usual values.
            Source::Sweep => (
                End::Sweep,
                [&self.sweep.given[..], &self.study.given, &self.scan.given].concat(),
            ),
        };
        let end = if is_a_film && options.film.over.is_none() {
            End::Film
        } else {
            end
        };
        if options.plot.is_some() {
            self.settings.note_what_is_unused(end);
        }
        let path = match format {
            // Of all the frames, only the one with its number could be the scene.
            Format::Png if is_a_film => {
                let number = self.settings.scene.as_deref().and_then(number_of);
                numbered(&self.out, number.unwrap_or(1))
            }
            _ => self.out.clone(),
        };
        let destination = Destination::Results(Some(&path));
        Ok(self
            .settings
            .prepare_from(start, end, &own, &[destination])?
            .scene)
    }

    fn apply_to(
        &self,
        view: &mut Viewpoint,
        settings: &Settings,
        plot: Option<Plot>,
        format: Format,
    ) -> Result<(), Failure> {
        view.slice = self.slice(settings.dim, view.slice)?;
        let texts = [
            ("point", &self.point),
            ("mode", &self.mode),
            ("difference_from", &self.difference_from),
        ];
        for key in &VIEW_KEYS {
            if let Some((_, Some(text))) = texts.iter().find(|(name, _)| *name == key.name) {
                (key.read)(view, text).map_err(Failure::of_flag(key.name))?;
            }
        }
        let is_running = |id: &str| settings.methods.iter().any(|method| method.id() == id);
        if self.difference_from.is_some() && !is_running(&view.baseline) {
            return Err(Failure::BadInput(format!(
                "--difference-from: it must be one of the methods that run, which are {}",
                settings.text(Key::Method)
            )));
        }
        match (self.zoom.as_deref().map(str::trim), plot) {
            (None, _) => {}
            (Some(""), _) => view.zooms.clear(),
            (Some(text), Some(plot)) => {
                view.zooms = vec![zooms::read_one(plot, text).map_err(Failure::of_flag("zoom"))?];
            }
            (Some(_), None) => return Err(Failure::bad_input("--zoom: it needs one --plot")),
        }
        if let Some(is_log) = self.log {
            view.drift_scale = if is_log { Scale::Log } else { Scale::Linear };
        }
        view.side_by_side = self.side_by_side.unwrap_or(view.side_by_side);
        view.in_per_cent = self.percent.unwrap_or(view.in_per_cent);
        view.shows_tongues |= self.tongues;
        view.shows_forecast =
            self.forecast || (view.shows_forecast && !self.no_forecast && format != Format::Csv);
        Ok(())
    }

    fn note_unused_flags(&self, request: &ExportRequest) {
        let plots = request.composer().plots();
        let any = |test: fn(Plot) -> bool| plots.iter().copied().any(test);
        let has = |plot| plots.contains(&plot);
        let is_timed = request.composer().has_a_playhead() || self.is_a_film(request.format);
        let flags = [
            ("--at", self.at.is_some(), is_timed),
            ("--reveal", self.reveal.is_some(), any(Plot::has_a_time)),
            (
                "--slice",
                self.slice.is_some(),
                any(Plot::is_near_the_playhead),
            ),
            ("--cut", self.cut.is_some(), any(Plot::is_near_the_playhead)),
            ("--log", self.log.is_some(), any(Plot::is_a_drift)),
            (
                "--about",
                self.settings.values.has(Key::About),
                any(Plot::has_a_prediction),
            ),
            ("--forecast", self.forecast, any(Plot::takes_a_forecast)),
            (
                "--no-forecast",
                self.no_forecast,
                any(Plot::takes_a_forecast),
            ),
            ("--tongues", self.tongues, has(Plot::Atlas)),
            ("--point", self.point.is_some(), has(Plot::Point)),
            (
                "--mode",
                self.mode.is_some(),
                any(Plot::shows_the_chosen_mode),
            ),
            (
                "--difference-from",
                self.difference_from.is_some(),
                has(Plot::Difference),
            ),
        ];
        let own = flags
            .into_iter()
            .filter(|&(_, is_given, applies)| is_given && !applies);
        let unless = |own: Source| {
            let reads = plots
                .iter()
                .any(|plot| [own, Source::Sweep].contains(&plot.source()));
            move |_: &&(Key, String)| !reads
        };
        let study = self.study.given.iter().filter(unless(Source::Study));
        let scan = self.scan.given.iter().filter(unless(Source::Scan));
        let sweep = self.sweep.given.iter().filter(unless(Source::Sweep));
        let what = (request.options.plot)
            .map_or("this view".into(), |plot| format!("the plot {}", plot.id()));
        for flag in own
            .map(|(flag, ..)| flag.to_owned())
            .chain(study.chain(scan).chain(sweep).map(|(key, _)| key.flag()))
        {
            tell(&format!("note: {flag} does not apply to {what}"));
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

fn unknown_plot(id: &str) -> Failure {
    let ids: Vec<&str> = PLOTS.iter().map(|plot| plot.id()).collect();
    Failure::BadInput(format!(
        "--plot: “{id}” is not a known plot; choose from {}, or {WHOLE_VIEW} for the whole view",
        ids.join(", ")
    ))
}

/// Whether the `settings` give the `plot` something to show.
fn check(plot: Option<Plot>, settings: &Settings) -> Result<(), Failure> {
    match plot {
        Some(Plot::Difference) if settings.methods.len() < 2 => Err(Failure::bad_input(
            "--method: a difference needs two methods or more",
        )),
        Some(plot) if plot.source() == Source::Sweep => {
            let count = settings.for_a_plot_of(plot.axes()).vary.len();
            let suited = Plot::of_axes(count);
            (suited == plot).then_some(()).ok_or_else(|| {
                Failure::BadInput(format!(
                    "--plot: this sweep varies {}, so its plot is {}",
                    notation::counted(count, "setting"),
                    suited.id()
                ))
            })
        }
        _ => Ok(()),
    }
}
