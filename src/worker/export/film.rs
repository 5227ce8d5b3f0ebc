//! A film of an exported scene, over a stretch of time or over the values of a setting.
//!
//! A first pass finds the axes and the page that hold every frame. The second draws the frames, a few at a time.

use std::path::Path;

use super::ResultCache;
use super::film_times::{FrameTimes, default_end, spread};
use super::shared_layout::SharedLayout;
use super::writer::{FrameWriter, existing_frames, numbered};
use crate::Progress;
use crate::analysis::{Timeline, Watch, experiment, memory};
use crate::figures::export::{
    ExportError, ExportWarning, FilmOptions, Format, Sheet, SheetCell, caption,
};
use crate::figures::frame::Frame;
use crate::figures::model::Interval;
use crate::figures::{Plot, PlotSource, notation};
use crate::formats::ExportRequest;
use crate::platform::output::Output;
use crate::platform::{files, threads};
use crate::settings::{Conflict, FilmRange, Key, MAX_FRAMES, Settings};

/// The default frame rate, in frames a second.
pub const DEFAULT_FRAME_RATE: f64 = 12.5;
/// The maximum frame rate of a GIF, since viewers play a faster one slowly.
const MAX_GIF_RATE: f64 = 50.0;
/// The size limit for the scene embedded in numbered frames. A larger scene is left out, since each frame would repeat
/// it.
const MAX_SCENE_BYTES_IN_A_FRAME: usize = 300_000;

/// A checked request for a film, ready to be recorded.
#[derive(Clone)]
pub struct Film {
    request: ExportRequest,
    /// Whether no end time was given, so that the end may still be adjusted to the speed of the wave.
    has_default_end: bool,
    /// The number of ticks in a step. The times of frames are counted in ticks.
    parts: u64,
    is_a_time_lapse: bool,
}

/// The outcome of recording a film.
pub struct Recorded {
    /// A description such as `85 frames from t = 0 to t = 25.2, for 6.8 s`.
    pub summary: String,
    pub flaws: Vec<ExportWarning>,
}

/// Checks that no plot has its own values for the setting that the film varies, and that its first and last values are
/// valid.
fn check_range(over: &FilmRange, request: &ExportRequest) -> Result<(), ExportError> {
    let (settings, key) = (&request.scene.settings, over.key());
    let has_its_own = |plot: &Plot| match plot.source() {
        PlotSource::Study => key == Key::H,
        PlotSource::Grids => key == Key::N,
        PlotSource::Sweep => settings
            .for_a_plot_of(plot.axes())
            .varied_keys()
            .contains(&key),
        PlotSource::Run | PlotSource::Scan => false,
    };
    if request.composer().plots().iter().any(has_its_own) {
        let cause = Conflict::VariedByThePlot(key);
        return Err(ExportError::Over(key.refusal(cause)));
    }
    for index in [0, over.count() - 1] {
        over.settings(settings, index).map_err(ExportError::Over)?;
    }
    Ok(())
}

impl Film {
    /// Checks the `request`, so that an impossible film fails before any long work.
    pub fn new(mut request: ExportRequest) -> Result<Self, ExportError> {
        if ![Format::Gif, Format::Png].contains(&request.format) {
            return Err(ExportError::NotAFilmFormat);
        }
        request.options.reached.clear();
        let has_default_end = request.options.film.until.is_none();
        let (end, settings) = (default_end(&request, None), &request.scene.settings);
        if let Some(over) = &request.options.film.over {
            check_range(over, &request)?;
        } else if request
            .composer()
            .plots()
            .iter()
            .any(|plot| plot.depends_on_playhead())
        {
            let timeline = settings.timeline();
            let until = request.options.film.until.get_or_insert(end);
            *until = until.min(timeline.end_time());
            if timeline.step_at(request.scene.view.time) > timeline.step_at(*until) {
                return Err(ExportError::EmptyFilm);
            }
            request.scene.view.reveals = true;
        } else {
            return Err(ExportError::Timeless);
        }
        let film = Self {
            request,
            has_default_end,
            parts: 1,
            is_a_time_lapse: false,
        };
        if film
            .requested_frame_count()
            .is_some_and(|count| count > MAX_FRAMES)
        {
            return Err(ExportError::TooManyFrames(MAX_FRAMES));
        }
        Ok(film)
    }

    /// Returns the frame rate, in frames a second.
    fn rate(&self) -> f64 {
        let rate = self.request.options.film.rate.unwrap_or(DEFAULT_FRAME_RATE);
        match self.request.format {
            Format::Gif => rate.min(MAX_GIF_RATE),
            _ => rate,
        }
    }

    /// Returns the number of frames that the requested duration implies, if one was given.
    fn requested_frame_count(&self) -> Option<usize> {
        let seconds = self.request.options.film.duration?;
        Some(((seconds * self.rate()).round() as usize).max(2))
    }

    /// Computes the film and writes it to `path`. If it is cancelled, a GIF leaves any old file unchanged, while
    /// numbered frames that were already written stay.
    pub fn record(&self, path: &Path, watch: Watch) -> Result<Recorded, ExportError> {
        let is_a_gif = self.request.format == Format::Gif;
        if !is_a_gif
            && let Some(link) =
                (existing_frames(path).into_iter()).find(|old| files::link_target(old).is_some())
        {
            return Err(ExportError::LinkAmongFrames(link));
        }
        let out = Output::create(&if is_a_gif {
            path.into()
        } else {
            numbered(path, 1)
        })?;
        let mut recording = Recording {
            film: self.clone(),
            cache: ResultCache::default(),
            watch,
            share: Interval::new(0.0, 0.2),
        };
        let positions = recording.positions()?;
        let film = recording.film.clone();
        let (layout, mut samples) = recording.first_pass(&positions)?;
        film.request.embed_in(&mut samples[0]);
        let link = samples[0].link.clone();
        let is_short = link
            .as_ref()
            .is_some_and(|link| link.len() < MAX_SCENE_BYTES_IN_A_FRAME);
        let mut writer = if is_a_gif {
            FrameWriter::gif(out, &samples, self.rate())?
        } else {
            FrameWriter::Frames {
                path: path.into(),
                count: 0,
            }
        };

        let (mut flaws, mut sheets) = (Vec::new(), Vec::new());
        for (index, &position) in positions.iter().enumerate() {
            recording.share = part(
                Interval::new(recording.second_pass_begins(), 1.0),
                index,
                positions.len(),
            );
            let mut sheet = layout.apply(recording.sheet(position)?);
            if !is_a_gif && is_short {
                film.still(position, &sheet)?.embed_in(&mut sheet);
            }
            sheets.push(sheet);
            if sheets.len() == 2 * threads::count().min(4) || index + 1 == positions.len() {
                for flaw in writer.add(&std::mem::take(&mut sheets))? {
                    if !flaws.contains(&flaw) {
                        flaws.push(flaw);
                    }
                }
            }
        }
        writer.finish()?;
        flaws.retain(|flaw| !(*flaw == ExportWarning::NoScene && is_a_gif && link.is_some()));
        flaws.extend(film.is_a_time_lapse.then_some(ExportWarning::TimeLapse));
        let next = numbered(path, positions.len() + 1);
        if !is_a_gif && files::exists(&next) {
            flaws.push(ExportWarning::Stray(next.display().to_string()));
        }
        Ok(Recorded {
            summary: format!(
                "{} from {} to {}, for {} s",
                notation::counted(positions.len(), "frame"),
                film.stamp(positions[0]),
                film.stamp(positions[positions.len() - 1]),
                notation::rounded(positions.len() as f64 / self.rate(), 3)
            ),
            flaws,
        })
    }

    /// Returns the time that has elapsed at a `tick`.
    fn time_of(&self, tick: u64) -> f64 {
        self.request.scene.settings.timeline().time_of(tick) / self.parts as f64
    }

    /// Returns the export request for one frame. A `position` is a tick of the run, or the index of a value of the
    /// setting.
    fn scene(&self, position: u64) -> Result<ExportRequest, ExportError> {
        let mut request = self.request.clone();
        let (scene, film) = (&mut request.scene, &self.request.options.film);
        if let Some(over) = &film.over {
            scene.settings = over
                .settings(&scene.settings, position as usize)
                .map_err(ExportError::Over)?;
            if scene.lab_memory() > self.request.scene.lab_memory() {
                memory::check_after_release(scene.lab_memory())?;
            }
            return Ok(request);
        }
        let until = film.until.unwrap_or_default();
        scene.view.time = self.time_of(position);
        // The axis of time ends with the film, and nothing beyond that is computed.
        scene.settings.t_end = until;
        let reach = |run: &Settings| run.timeline().step_at(until);
        request.options.reached = scene.runs().map(reach).collect();
        Ok(request)
    }

    /// Returns the request that reproduces one frame as a still picture, on the page of its `sheet`.
    fn still(&self, position: u64, sheet: &Sheet) -> Result<ExportRequest, ExportError> {
        let mut still = self.scene(position)?;
        (still.options.page, still.options.film) = (sheet.page.clone(), FilmOptions::default());
        still
            .options
            .page
            .font_size
            .get_or_insert(sheet.default_font_size());
        Ok(still)
    }

    /// Returns the label of a frame, such as `t = 2.5` or `h = 0.209`.
    fn stamp(&self, position: u64) -> String {
        let Some(over) = &self.request.options.film.over else {
            let timeline = self.request.scene.settings.timeline();
            let elapsed = self.time_of(position);
            let now = timeline.true_time(elapsed);
            let way = if now < elapsed {
                " on the way back"
            } else {
                ""
            };
            return format!("t = {}{way}", notation::time(now, self.time_of(1)));
        };
        let value = notation::rounded(over.value(position as usize), 10);
        format!("{} = {value}", over.key().symbol())
    }

    /// Returns the sentences that the caption of a film over time adds about interpolation and time-lapse.
    fn remarks(&self, cells: &[&SheetCell]) -> String {
        let scene = &self.request.scene;
        let misses_a_frame = |timeline: Timeline| {
            let steps = self.time_of(1) / timeline.h;
            (steps - steps.round()).abs() > 1e-9 * steps
        };
        let interpolates = cells.iter().any(|cell| cell.plot.is_of_a_moment())
            && scene.runs().any(|run| misses_a_frame(run.timeline()));
        let mut remarks = String::new();
        if interpolates {
            remarks.push_str(" Between its steps, a wave is interpolated.");
        }
        if self.is_a_time_lapse {
            remarks.push_str(" This is a time-lapse, which does not follow the swings.");
        }
        remarks
    }

    /// Adds the frame's [stamp](Self::stamp) to the title or the heading of its `sheet`.
    fn label(&self, sheet: &mut Sheet, position: u64) {
        let stamp = self.stamp(position);
        if sheet.cells().count() == 1 {
            let cell = &mut sheet.rows[0][0];
            let stamped = format!("{}, {stamp}", cell.figure.title);
            // A slide's heading may stand for the plot's title.
            if sheet.heading == cell.figure.title {
                sheet.heading.clone_from(&stamped);
            }
            cell.figure.title = stamped;
            cell.label = stamp;
        } else if sheet.heading.is_empty() {
            sheet.heading = stamp;
        } else {
            sheet.heading = format!("{}, {stamp}", sheet.heading);
        }
        sheet.is_of_a_film = true;
    }
}

/// Splits `whole` into `count` equal parts, and returns the one with this `index`.
fn part(whole: Interval, index: usize, count: usize) -> Interval {
    let at = |index: usize| whole.at(index as f64 / count as f64);
    Interval::new(at(index), at(index + 1))
}

/// A film that is being recorded.
struct Recording<'a> {
    film: Film,
    cache: ResultCache,
    watch: Watch<'a>,
    /// The part of the overall progress, within 0 to 1, that the current piece of work covers.
    share: Interval,
}

impl Recording<'_> {
    fn is_over_a_setting(&self) -> bool {
        self.film.request.options.film.over.is_some()
    }

    /// Returns the overall progress at which the second pass begins. If each frame is a run of its own, the first pass
    /// takes nearly as long as the second.
    fn second_pass_begins(&self) -> f64 {
        if self.is_over_a_setting() { 0.45 } else { 0.25 }
    }

    /// Returns the position of each frame. For a film over time, this computes the run to learn how fast the wave is.
    fn positions(&mut self) -> Result<Vec<u64>, ExportError> {
        if let Some(over) = &self.film.request.options.film.over {
            let gaps = self.film.requested_frame_count().unwrap_or(over.count()) as u64 - 1;
            return Ok(spread([0, over.count() as u64 - 1], gaps, 0.0));
        }
        self.cache.interpolates = true;
        let (mut until, mut frame) = self.run_to_the_end()?;
        if self.film.has_default_end {
            self.film.request.options.film.until =
                Some(default_end(&self.film.request, Some(&frame)));
            (until, frame) = self.run_to_the_end()?;
        }
        let times = FrameTimes::new(
            &self.film.request,
            until,
            &frame,
            self.film.requested_frame_count(),
        );
        (self.film.parts, self.film.is_a_time_lapse) = (times.parts, times.is_a_time_lapse);
        Ok(times.ticks)
    }

    /// Computes the run to the film's end, and returns that time and the run's frame there. Every method may have
    /// stopped earlier.
    fn run_to_the_end(&mut self) -> Result<(f64, Frame), ExportError> {
        let ExportRequest { scene, options, .. } = &self.film.request;
        let until = options.film.until.unwrap_or_default();
        self.sheet(scene.settings.timeline().step_at(until))?;
        Ok((until, self.cache.run().ok_or(ExportError::NoPlot)?.clone()))
    }

    /// Composes every frame to find the layout that they share. Also returns the middle and the last frame, as samples
    /// for a GIF's palette.
    fn first_pass(&mut self, positions: &[u64]) -> Result<(SharedLayout, Vec<Sheet>), ExportError> {
        let begins = if self.is_over_a_setting() {
            0.0
        } else {
            self.share.high
        };
        let whole = Interval::new(begins, self.second_pass_begins());
        let (mut layout, mut samples) = (SharedLayout::default(), Vec::new());
        for (index, &position) in positions.iter().enumerate() {
            self.share = part(whole, index, positions.len());
            let sheet = self.sheet(position)?;
            let has_blown_up = self.cache.run().is_some_and(Frame::has_blown_up);
            layout.include(&sheet, self.is_over_a_setting(), has_blown_up);
            samples.extend(
                (index == positions.len() / 2 || index + 1 == positions.len()).then_some(sheet),
            );
        }
        layout.finish(&samples[samples.len() - 1]);
        let samples = samples
            .into_iter()
            .map(|sheet| layout.apply(sheet))
            .collect();
        Ok((layout, samples))
    }

    /// Computes the results for one frame, and composes its labelled sheet.
    fn sheet(&mut self, position: u64) -> Result<Sheet, ExportError> {
        let (request, share) = (self.film.scene(position)?, self.share);
        let is_over_time = !self.is_over_a_setting();
        let mut watch = |progress: Progress| (self.watch)(Progress::at(share.at(progress.share)));
        // A frame whose results are all known reports nothing by itself.
        experiment::report(&mut watch, Progress::default())?;
        let results = self.cache.results(&request, &mut watch)?;
        let mut sheet = request
            .composer()
            .sheet(results)
            .ok_or(ExportError::NoPlot)?;
        let cells: Vec<&SheetCell> = sheet.cells().collect();
        if is_over_time
            && let Some(frame) = &results.run
            && cells
                .iter()
                .all(|cell| cell.plot.source() == PlotSource::Run)
        {
            sheet.caption = caption::for_film(&cells, frame) + &self.film.remarks(&cells);
        }
        self.film.label(&mut sheet, position);
        Ok(sheet)
    }
}
