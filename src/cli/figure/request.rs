//! Applies the flags of `kgscope figure` to the scene, which gives the request for an export.

use itertools::Itertools;

use super::arguments::{Arguments, FilmFlags};
use crate::cli::failure::Failure;
use crate::cli::outputs::Destination;
use crate::cli::prepare::Experiment;
use crate::cli::{picture, print_stderr};
use crate::figures::export::{ExportOptions, FilmOptions, Format};
use crate::figures::model::Scale;
use crate::figures::{PLOTS, Plot, PlotSource, Viewpoint, notation};
use crate::formats::ExportRequest;
use crate::formats::scene::{Document, Scene, VIEW_KEYS, WHOLE_VIEW, zooms};
use crate::numerics::{AXES, Slice};
use crate::settings::{Key, Settings, number};
use crate::worker::export::{existing_frames, film_times};

/// Parses the number that was given for a `flag`.
fn parse_number(flag: &str, text: &str) -> Result<f64, Failure> {
    number::parse(text).map_err(Failure::for_flag(flag))
}

impl FilmFlags {
    /// Returns the film's flags that take a value, each with its key in a scene's `[figure]` table.
    fn given(&self) -> [(&str, &Option<String>); 3] {
        [
            ("over", &self.over),
            ("duration", &self.duration),
            ("fps", &self.fps),
        ]
    }
}

impl Arguments {
    pub fn is_a_film(&self, format: Format) -> bool {
        let is_given = self.film.given().iter().any(|(_, text)| text.is_some());
        format == Format::Gif || self.film.film || is_given
    }

    /// Reads the scene, applies the flags to it, and returns the checked request for the export.
    pub fn request(&self) -> Result<ExportRequest, Failure> {
        let (mut start, format) = (self.settings.start()?, picture::format_of(&self.out)?);
        if !self.is_a_film(format) {
            start.scene.go_to_the_end_of_its_film();
        }
        let was_exported = start.scene.figure.is_some();
        let had_a_playhead = (start.scene.figure.clone()).is_some_and(|options| {
            ExportRequest::new(start.scene.clone(), options, format)
                .composer()
                .has_a_playhead()
        });
        if was_exported
            && self.settings.stage.is_none()
            && let Some(lesson) = start.lesson.as_ref().map(|open| &open.lesson)
        {
            print_stderr(&format!(
                "note: this is the first of its {} panels. --stage chooses another, and `kgscope paper` draws them all",
                lesson.stages.len()
            ));
        }
        let mut options = self.options(&start.scene, format)?;
        let was_a_slide = (start.scene.figure.as_ref()).is_some_and(|old| old.page.is_a_slide);
        let mut scene = self.scene_for(start, &options, format)?;
        let Scene { settings, view, .. } = &mut scene;
        if options.plot.is_none() {
            view.follow_the_tab();
        }
        // A lesson hides its runs only until they are played.
        view.reveals = self.reveal.unwrap_or(view.reveals && was_exported);
        if options.page.is_a_slide && !was_a_slide {
            // The lecture has these, and the flags below can still change them.
            (view.in_per_cent, view.shows_forecast) = (true, false);
        }
        self.apply_to_view(view, settings, options.plot, format)?;
        let is_over_time = self.is_a_film(format) && options.film.over.is_none();
        let depends_on_playhead = had_a_playhead || view.time > 0.0;
        let otherwise = match (is_over_time, depends_on_playhead) {
            (true, _) => film_times::default_start(&scene),
            (false, true) => scene.view.time,
            (false, false) => zoomed_time(&scene.view, options.plot).unwrap_or(f64::INFINITY),
        };
        scene.view.time = self.time(&scene.settings, otherwise)?;
        if is_over_time && let Some(text) = self.settings.values.get(Key::TEnd) {
            options.film.until = Some(parse_number("t-end", text)?);
        }
        check_plot(options.plot, &scene.settings)?;

        let mut request = ExportRequest::new(scene, options, format);
        if !request.composer().has_a_playhead() && !is_over_time && !depends_on_playhead {
            // The time does not affect this picture, so let the window open the embedded scene at t = 0.
            request.scene.view.time = 0.0;
        }
        self.apply_seeds(&mut request)?;
        self.note_unused_flags(&request);
        Ok(request)
    }

    /// Returns the `scene`'s export options, overridden by `--plot` and the flags for the page and the film.
    fn options(&self, scene: &Scene, format: Format) -> Result<ExportOptions, Failure> {
        let mut options = scene.figure.clone().unwrap_or_default();
        match self.plot.as_deref() {
            Some(id) if id.eq_ignore_ascii_case(WHOLE_VIEW) => options.plot = None,
            Some(id) => options.plot = Some(Plot::from_id(id).ok_or_else(|| unknown_plot(id))?),
            None => {}
        }
        if options.plot != scene.figure.as_ref().and_then(|figure| figure.plot) {
            // The title and the steps reached belonged to another plot.
            (options.title, options.reached) = Default::default();
        }
        if self.at.is_some() {
            options.reached.clear();
        }
        self.page.apply(&mut options)?;
        options.page.is_a_slide = self.slide.unwrap_or(options.page.is_a_slide);
        picture::read_flags(&self.film.given(), &mut options)?;
        if !self.is_a_film(format) {
            options.film = FilmOptions::default();
        }
        Ok(options)
    }

    /// Applies the setting flags to `start`, including those of the experiment that the chosen plot shows.
    fn scene_for(
        &self,
        start: Document,
        options: &ExportOptions,
        format: Format,
    ) -> Result<Scene, Failure> {
        let (settings, view) = (&start.scene.settings, &start.scene.view);
        let source = match options.plot {
            Some(plot) => plot.source(),
            None if self.sweep.has(Key::Vary) => PlotSource::Sweep,
            None => (view.arrangement(settings).plots())
                .map(Plot::source)
                .find(|&source| source != PlotSource::Run)
                .unwrap_or(PlotSource::Run),
        };
        let is_a_film = self.is_a_film(format);
        let (experiment, own) = match source {
            PlotSource::Run => (Experiment::Run, Vec::new()),
            PlotSource::Study => (Experiment::Study, self.study.given.clone()),
            PlotSource::Grids => (Experiment::Grids, self.study.given.clone()),
            PlotSource::Scan => (Experiment::Scan, self.scan.given.clone()),
            // The scan's range and points give an atlas its default values.
            PlotSource::Sweep => (
                Experiment::Sweep,
                [&self.sweep.given[..], &self.study.given, &self.scan.given].concat(),
            ),
        };
        let experiment = if is_a_film && options.film.over.is_none() {
            Experiment::Film
        } else {
            experiment
        };
        if options.plot.is_some() {
            self.settings.note_single_run_flags(experiment);
        }
        let paths = match format {
            Format::Png if is_a_film => existing_frames(&self.out),
            _ => vec![self.out.clone()],
        };
        let destinations: Vec<_> = paths.iter().map(|path| Destination::Figure(path)).collect();
        Ok(self
            .settings
            .prepare_from(
                start,
                experiment,
                &own,
                options.film.over.as_ref(),
                &destinations,
            )?
            .scene)
    }

    /// Applies the flags that choose what is shown, such as `--zoom` and `--log`, to the `view`.
    fn apply_to_view(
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
                (key.read)(view, text).map_err(Failure::for_flag(key.name))?;
            }
        }
        let is_running = |id: &str| settings.methods.iter().any(|method| method.id() == id);
        if self.difference_from.is_some() && !is_running(&view.baseline) {
            return Err(Failure::bad_input(format!(
                "--difference-from: it must be one of the methods that run, which are {}",
                settings.text(Key::Method)
            )));
        }
        match (self.zoom.as_deref().map(str::trim), plot) {
            (None, _) => {}
            (Some(""), _) => view.zooms.clear(),
            (Some(text), Some(plot)) => {
                view.zooms = vec![zooms::read_one(plot, text).map_err(Failure::for_flag("zoom"))?];
            }
            (Some(_), None) => return Err(Failure::bad_input("--zoom: it needs one --plot")),
        }
        if let Some(is_log) = self.log {
            view.drift_scale = if is_log { Scale::Log } else { Scale::Linear };
        }
        view.side_by_side = self.side_by_side.unwrap_or(view.side_by_side);
        view.in_per_cent = self.percent.unwrap_or(view.in_per_cent);
        view.shows_tongues |= self.tongues;
        view.shows_reference |= self.reference;
        view.shows_floor |= self.floor;
        view.shows_forecast =
            self.forecast || (view.shows_forecast && !self.no_forecast && format != Format::Csv);
        Ok(())
    }

    /// Applies `--seeds` to the plots of a drift. A sweep takes it as a setting instead.
    fn apply_seeds(&self, request: &mut ExportRequest) -> Result<(), Failure> {
        let plots = request.composer().plots();
        if plots.iter().any(|plot| plot.is_a_drift()) {
            let count = self.sweep.get(Key::Seeds).map(String::from);
            picture::read_flags(&[("seeds", &count)], &mut request.options)?;
        }
        request.composer().ensemble_request().transpose()?;
        Ok(())
    }

    /// Prints a note for each given flag that has no effect on the requested plots.
    fn note_unused_flags(&self, request: &ExportRequest) {
        let plots = request.composer().plots();
        let any = |test: fn(Plot) -> bool| plots.iter().copied().any(test);
        let has = |plot| plots.contains(&plot);
        let is_timed = request.composer().has_a_playhead() || self.is_a_film(request.format);
        let (is_sliced, takes_a_forecast) =
            (any(Plot::is_near_the_playhead), any(Plot::takes_a_forecast));
        let flags = [
            ("--at", self.at.is_some(), is_timed),
            (
                "--reveal",
                self.reveal.is_some(),
                any(Plot::depends_on_playhead),
            ),
            ("--slice", self.slice.is_some(), is_sliced),
            ("--cut", self.cut.is_some(), is_sliced),
            ("--log", self.log.is_some(), any(Plot::is_a_drift)),
            (
                "--about",
                self.settings.values.has(Key::About),
                any(Plot::has_a_prediction),
            ),
            ("--forecast", self.forecast, takes_a_forecast),
            ("--no-forecast", self.no_forecast, takes_a_forecast),
            ("--tongues", self.tongues, has(Plot::Atlas)),
            (
                "--reference",
                self.reference,
                has(Plot::Cut)
                    || has(Plot::Velocity)
                    || (has(Plot::Wave) && request.scene.settings.dim == 1),
            ),
            ("--floor", self.floor, has(Plot::Convergence)),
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
        let what = (request.options.plot)
            .map_or("this view".into(), |plot| format!("the plot {}", plot.id()));
        let note = |flag: &str| print_stderr(&format!("note: {flag} does not apply to {what}"));
        for (flag, is_given, applies) in flags {
            if is_given && !applies {
                note(flag);
            }
        }
        for (own, given) in [
            (PlotSource::Study, &self.study.given),
            (PlotSource::Scan, &self.scan.given),
            (PlotSource::Sweep, &self.sweep.given),
        ] {
            if !plots.iter().any(|plot| {
                [own, PlotSource::Sweep].contains(&plot.source())
                    || (own == PlotSource::Study && *plot == Plot::Grids)
            }) {
                let is_used = |key: Key| key == Key::Seeds && any(Plot::is_a_drift);
                for (key, _) in given.iter().filter(|(key, _)| !is_used(*key)) {
                    note(&key.flag());
                }
            }
        }
    }

    /// Returns the time to show: `--at`, which must lie within the run, or else `otherwise`, capped at the end time.
    fn time(&self, settings: &Settings, otherwise: f64) -> Result<f64, Failure> {
        let timeline = settings.timeline();
        let time = match &self.at {
            Some(text) => parse_number("at", text)?,
            None => otherwise.min(timeline.end_time()),
        };
        if time >= 0.0 && timeline.step_at(time) <= timeline.last_step() {
            return Ok(time);
        }
        Err(Failure::bad_input(format!(
            "--at: the time must be from 0 to the end time, {}, not {time}",
            settings.text(Key::TEnd)
        )))
    }

    /// Returns the `slice` with `--slice` and `--cut` applied.
    fn slice(&self, dim: usize, mut slice: Slice) -> Result<Slice, Failure> {
        if let Some(text) = &self.slice {
            let normal_of = |axis: &str| {
                AXES.iter()
                    .position(|name| name.eq_ignore_ascii_case(axis.trim()))
            };
            let plane = text
                .split_once('=')
                .and_then(|(axis, depth)| Some((normal_of(axis)?, depth)));
            let (3, Some((normal, depth))) = (dim, plane) else {
                return Err(Failure::bad_input(
                    "--slice: it needs --dim 3, and the form x=0, y=pi/2 or z=-1",
                ));
            };
            (slice.normal, slice.depth) = (normal, parse_number("slice", depth)?);
        }
        if let Some(text) = &self.cut {
            if dim == 1 {
                return Err(Failure::bad_input("--cut: it needs --dim 2 or --dim 3"));
            }
            slice.line = parse_number("cut", text)?;
        }
        Ok(slice)
    }
}

fn unknown_plot(id: &str) -> Failure {
    Failure::bad_input(format!(
        "--plot: “{id}” is not a known plot; choose from {}, or {WHOLE_VIEW} for the whole view",
        PLOTS.iter().map(|plot| plot.id()).join(", ")
    ))
}

/// Fails unless the `settings` give the `plot` something to show.
fn check_plot(plot: Option<Plot>, settings: &Settings) -> Result<(), Failure> {
    match plot {
        Some(Plot::Difference) if settings.methods.len() < 2 => Err(Failure::bad_input(
            "--method: a difference needs two methods or more",
        )),
        Some(plot) if plot.source() == PlotSource::Sweep => {
            let count = settings.for_a_plot_of(plot.axes()).vary.len();
            let suited = Plot::for_axis_count(count);
            if suited == plot {
                return Ok(());
            }
            Err(Failure::bad_input(format!(
                "--plot: this sweep varies {}, so its plot is {}",
                notation::counted(count, "setting"),
                suited.id()
            )))
        }
        _ => Ok(()),
    }
}

/// Returns the middle of the zoomed time interval, for the plots that show only the times around the playhead.
fn zoomed_time(view: &Viewpoint, plot: Option<Plot>) -> Option<f64> {
    let axis = match plot? {
        Plot::Point => 0,
        Plot::Spacetime => 1,
        _ => return None,
    };
    Some(view.zoom_of(plot?, None)?.values[axis]?.at(0.5).max(0.0))
}
