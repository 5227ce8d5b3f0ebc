//! A film of an exported scene, over a stretch of time or over the values of a setting.
//!
//! A first pass finds the axes and the page that hold every frame. The second draws the frames, a few at a time.

use std::ops::ControlFlow;
use std::path::Path;

use crate::Progress;
use crate::analysis::experiment::{self, Watch};
use crate::figures::export::caption;
use crate::figures::export::error::ExportError;
use crate::figures::export::sheet::{Cell, Sheet};
use crate::figures::export::{Flaw, Format};
use crate::figures::model::axis::Interval;
use crate::figures::{Source, notation};
use crate::formats::embedded::Exported;
use crate::platform::output::Output;
use crate::platform::{files, threads};
use crate::settings::Settings;
use crate::worker::export::computer::Computer;
use crate::worker::export::reel::{Reel, numbered};
use crate::worker::export::steady::Steady;

const USUAL_FRAMES: u64 = 100;
/// In frames a second.
pub const USUAL_RATE: f64 = 12.5;
/// Viewers play a faster GIF slowly.
const FASTEST_GIF: f64 = 50.0;
/// Their numbers have four digits.
const MOST_FRAMES: usize = 9999;

pub struct Film {
    exported: Exported,
}

/// What became of a film.
pub struct Recorded {
    /// Such as `85 frames from t = 0 to t = 25.2, for 6.8 s`.
    pub summary: String,
    pub flaws: Vec<Flaw>,
}

/// The time at which a film of these plots ends, if it begins at the playhead. A drift needs the whole run. For a wave
/// alone it is a stretch that the eye can follow: four crossings of the domain, or four swings under a force of
/// ordinary strength if that is less.
pub fn usual_end(exported: &Exported) -> f64 {
    let (settings, plots) = (&exported.scene.settings, exported.export().plots());
    let span = if plots
        .iter()
        .any(|plot| plot.has_a_time() && !plot.is_near_the_playhead())
    {
        f64::INFINITY
    } else {
        (4.0 * settings.length.min(std::f64::consts::TAU)).max(32.0 * settings.h)
    };
    (exported.scene.view.time + span).min(settings.timeline().end_time())
}

impl Film {
    /// Fails before any long work if the film cannot be made.
    pub fn new(mut exported: Exported) -> Result<Self, ExportError> {
        if ![Format::Gif, Format::Png].contains(&exported.format) {
            return Err(ExportError::NotAFilmFormat);
        }
        exported.options.reached.clear();
        let (end, settings) = (usual_end(&exported), &exported.scene.settings);
        if let Some(over) = &exported.options.film.over {
            if over.count() > MOST_FRAMES {
                return Err(ExportError::TooManyFrames(MOST_FRAMES));
            }
            (0..over.count()).try_for_each(|index| over.settings(settings, index).map(drop))?;
        } else if exported
            .export()
            .plots()
            .iter()
            .any(|plot| plot.has_a_time())
        {
            let timeline = settings.timeline();
            let until = exported.options.film.until.get_or_insert(end);
            *until = until.min(timeline.end_time());
            if timeline.step_at(exported.scene.view.time) >= timeline.step_at(*until) {
                return Err(ExportError::EmptyFilm);
            }
            exported.scene.view.reveals = true;
        } else {
            return Err(ExportError::Timeless);
        }
        let film = Self { exported };
        if film.chosen_count().is_some_and(|count| count > MOST_FRAMES) {
            return Err(ExportError::TooManyFrames(MOST_FRAMES));
        }
        Ok(film)
    }

    fn rate(&self) -> f64 {
        let rate = self.exported.options.film.rate.unwrap_or(USUAL_RATE);
        match self.exported.format {
            Format::Gif => rate.min(FASTEST_GIF),
            _ => rate,
        }
    }

    fn chosen_count(&self) -> Option<usize> {
        let seconds = self.exported.options.film.duration?;
        Some(((seconds * self.rate()).round() as usize).max(2))
    }

    /// If it is cancelled, a GIF leaves any old file as it was. Numbered frames stay, as far as they have come.
    pub fn record(&self, path: &Path, watch: Watch) -> Result<Recorded, ExportError> {
        let is_a_gif = self.exported.format == Format::Gif;
        let out = Output::create(&if is_a_gif {
            path.into()
        } else {
            numbered(path, 1)
        })?;
        let mut shooting = Shooting {
            film: self,
            computer: Computer::default(),
            watch,
            share: Interval::new(0.0, 0.2),
        };
        let shots = shooting.shots()?;
        let (steady, samples) = shooting.first_pass(&shots)?;
        let mut reel = if is_a_gif {
            Reel::gif(out, &samples, self.rate())?
        } else {
            Reel::Frames(path.into(), 0)
        };

        let (mut flaws, mut sheets) = (Vec::new(), Vec::new());
        for (index, &shot) in shots.iter().enumerate() {
            shooting.share = part(
                Interval::new(shooting.second_pass_begins(), 1.0),
                index,
                shots.len(),
            );
            sheets.push(steady.apply(shooting.sheet(shot)?));
            if sheets.len() == 2 * threads::count().min(4) || index + 1 == shots.len() {
                for flaw in reel.add(&std::mem::take(&mut sheets))? {
                    flaws.extend(Some(flaw).filter(|new| !flaws.contains(new)));
                }
            }
        }
        reel.finish()?;
        let next = Some(numbered(path, shots.len() + 1));
        flaws.extend(
            next.filter(|next| !is_a_gif && files::exists(next))
                .map(|next| Flaw::Stray(next.display().to_string())),
        );
        Ok(Recorded {
            summary: format!(
                "{} from {} to {}, for {} s",
                notation::counted(shots.len(), "frame"),
                self.stamp(shots[0]),
                self.stamp(shots[shots.len() - 1]),
                notation::rounded(shots.len() as f64 / self.rate(), 3)
            ),
            flaws,
        })
    }

    /// The scene of one frame. A shot is a step of the run, or the index of a value of the setting.
    fn scene(&self, shot: u64) -> Result<Exported, ExportError> {
        let mut exported = self.exported.clone();
        let (scene, film) = (&mut exported.scene, &self.exported.options.film);
        if let Some(over) = &film.over {
            scene.settings = over.settings(&scene.settings, shot as usize)?;
            return Ok(exported);
        }
        let (timeline, until) = (scene.settings.timeline(), film.until.unwrap_or_default());
        scene.view.time = timeline.time_of(shot);
        // The axis of time ends with the film, and nothing beyond that is computed.
        scene.settings.t_end = until;
        let reach = |run: &Settings| run.timeline().step_at(until);
        exported.options.reached = scene.runs().map(reach).collect();
        Ok(exported)
    }

    /// Such as `t = 2.5` or `h = 0.209`.
    fn stamp(&self, shot: u64) -> String {
        let Some(over) = &self.exported.options.film.over else {
            let timeline = self.exported.scene.settings.timeline();
            let elapsed = timeline.time_of(shot);
            let now = timeline.true_time(elapsed);
            let way = if now < elapsed {
                " on the way back"
            } else {
                ""
            };
            return format!("t = {}{way}", notation::time(now, timeline.h));
        };
        let value = notation::rounded(over.value(shot as usize), 10);
        format!("{} = {value}", over.key().symbol())
    }

    /// Writes into a `sheet` which frame it is.
    fn label(&self, sheet: &mut Sheet, shot: u64) {
        let stamp = self.stamp(shot);
        if sheet.cells().count() == 1 {
            let cell = &mut sheet.rows[0][0];
            cell.figure.title = format!("{}, {stamp}", cell.figure.title);
            cell.label = stamp;
        } else if sheet.heading.is_empty() {
            sheet.heading = stamp;
        } else {
            sheet.heading = format!("{}, {stamp}", sheet.heading);
        }
        sheet.room_in_a_film = Some(Vec::new());
    }
}

/// The one with this `index` among `count` equal parts.
fn part(whole: Interval, index: usize, count: usize) -> Interval {
    let at = |index: usize| whole.at(index as f64 / count as f64);
    Interval::new(at(index), at(index + 1))
}

/// A film under way.
struct Shooting<'a> {
    film: &'a Film,
    computer: Computer,
    watch: Watch<'a>,
    /// The stretch of the whole progress that the present work takes.
    share: Interval,
}

impl Shooting<'_> {
    fn is_over_a_setting(&self) -> bool {
        self.film.exported.options.film.over.is_some()
    }

    /// Where each frame is a run of its own, the first pass takes nearly as long as the second.
    fn second_pass_begins(&self) -> f64 {
        if self.is_over_a_setting() { 0.45 } else { 0.25 }
    }

    /// They are evenly spaced, and some repeat if the film has more frames than the run has steps.
    fn shots(&mut self) -> Result<Vec<u64>, ExportError> {
        let Exported { scene, options, .. } = &self.film.exported;
        let (first, last, usual) = if let Some(over) = &options.film.over {
            (0, over.count() as u64 - 1, over.count())
        } else {
            let timeline = scene.settings.timeline();
            let until = timeline.step_at(options.film.until.unwrap_or_default());
            // Every method may have stopped before then.
            let (_, end) = self.sheet_and_end(until)?;
            let last = until.min(end);
            let first = timeline.step_at(scene.view.time).min(last);
            let stride = ((last - first + USUAL_FRAMES / 2) / USUAL_FRAMES).max(1);
            (first, last, (last - first).div_ceil(stride) as usize + 1)
        };
        let count = self.film.chosen_count().unwrap_or(usual);
        let share = |index: usize| index as f64 / (count - 1).max(1) as f64;
        let shot = |index| first + (share(index) * (last - first) as f64).round() as u64;
        Ok((0..count).map(shot).collect())
    }

    /// Also returns two frames, from the middle and the end.
    fn first_pass(&mut self, shots: &[u64]) -> Result<(Steady, Vec<Sheet>), ExportError> {
        let begins = if self.is_over_a_setting() {
            0.0
        } else {
            self.share.high
        };
        let whole = Interval::new(begins, self.second_pass_begins());
        let (mut steady, mut samples) = (Steady::default(), Vec::new());
        for (index, &shot) in shots.iter().enumerate() {
            self.share = part(whole, index, shots.len());
            let sheet = self.sheet(shot)?;
            steady.take_in(&sheet, self.is_over_a_setting());
            samples.extend((index == shots.len() / 2 || index + 1 == shots.len()).then_some(sheet));
        }
        steady.finish(&self.film.exported, &samples[samples.len() - 1]);
        let samples = samples
            .into_iter()
            .map(|sheet| steady.apply(sheet))
            .collect();
        Ok((steady, samples))
    }

    fn sheet(&mut self, shot: u64) -> Result<Sheet, ExportError> {
        Ok(self.sheet_and_end(shot)?.0)
    }

    /// With the last step at which a method has a state, as far as is known.
    fn sheet_and_end(&mut self, shot: u64) -> Result<(Sheet, u64), ExportError> {
        let (exported, share) = (self.film.scene(shot)?, self.share);
        let is_over_time = !self.is_over_a_setting();
        let mut watch = |progress: Progress| -> ControlFlow<()> {
            (self.watch)(Progress {
                share: share.at(progress.share),
                seconds_left: None,
            })
        };
        // A frame whose results are all known reports nothing by itself.
        experiment::report(&mut watch, Progress::default())?;
        let results = self.computer.results(&exported, &mut watch)?;
        let mut sheet = exported
            .export()
            .sheet(results)
            .ok_or(ExportError::NoPlot)?;
        let cells: Vec<&Cell> = sheet.cells().collect();
        if let Some(frame) = results.run.as_ref().filter(|_| is_over_time)
            && cells.iter().all(|cell| cell.plot.source() == Source::Run)
        {
            sheet.caption = caption::of_film(&cells, frame);
        }
        self.film.label(&mut sheet, shot);
        Ok((sheet, results.run.as_ref().map_or(0, |frame| frame.end)))
    }
}
