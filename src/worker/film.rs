//! A film of one plot over a stretch of a run.

use std::sync::Arc;

use crate::analysis::run::focus::Focus;
use crate::figures::export::Sheet;
use crate::figures::export::caption::Caption;
use crate::figures::export::error::ExportError;
use crate::figures::export::gif::Gif;
use crate::figures::export::print::{ExportOptions, Results};
use crate::figures::model::axis::Interval;
use crate::figures::notation;
use crate::platform::output::Output;
use crate::settings::Settings;
use crate::worker::scheduler::Scheduler;

const FRAMES: u64 = 100;
/// Drawing a frame takes about as long as this many grid points times steps.
const DRAWING: f64 = 4e6;

/// A stretch of time in which the eye can follow a wave: four crossings of the domain, or four swings
/// under a force of ordinary strength if that is less.
pub fn usual_span(settings: &Settings) -> f64 {
    (4.0 * settings.length.min(std::f64::consts::TAU)).max(32.0 * settings.h)
}

pub struct Film {
    pub settings: Settings,
    pub print: ExportOptions,
    pub focus: Focus,
    /// The first time and the last.
    pub times: [f64; 2],
}

impl Film {
    /// Writes about 100 frames, at true steps. `goes_on` is told the share that is done; if it says no, the
    /// film is given up and its file left as it was. Returns the number of frames, if it was finished.
    pub fn record(
        &self,
        out: Output,
        goes_on: impl Fn(f64) -> bool,
    ) -> Result<Option<usize>, ExportError> {
        let [first, last] = self.times.map(|time| {
            self.settings
                .timeline()
                .step_at(time)
                .min(self.settings.timeline().last_step())
        });
        let settings = Arc::new(Settings {
            t_end: self.settings.timeline().time_of(last),
            ..self.settings.clone()
        });
        let stride = ((last - first + FRAMES / 2) / FRAMES).max(1);
        let mut steps: Vec<u64> = (first..last)
            .step_by(stride as usize)
            .chain([last])
            .collect();
        let mut scheduler = Scheduler::default();
        // The first pass takes every step from t = 0, and the second those of the film.
        let per_step = (settings.grid_points() * settings.methods.len()) as f64;
        let scouting = per_step * last as f64;
        let filming = per_step * (last - first) as f64 + DRAWING * steps.len() as f64;
        let mut sheet_at = |step: u64, filmed: f64| -> Result<Option<(Sheet, u64)>, ExportError> {
            let frame = scheduler.complete(
                &settings,
                settings.timeline().time_of(step),
                self.focus,
                false,
                |frame| {
                    goes_on(
                        (per_step * frame.ahead as f64 + filmed * filming) / (scouting + filming),
                    )
                },
            );
            Ok(frame?
                .and_then(|frame| Some((self.print.sheet(Results::Run(&frame, &[]))?, frame.end))))
        };

        // A first pass finds the axes that hold every frame.
        let (mut view, mut sample, mut end) = ([Interval::EMPTY; 3], None, last);
        for (index, &step) in steps.iter().enumerate() {
            let Some((sheet, reach)) = sheet_at(step, 0.0)? else {
                return Ok(None);
            };
            view = std::array::from_fn(|axis| view[axis].join(sheet.figures[0].1[axis]));
            end = end.min(reach);
            sample = sample.filter(|_| index != steps.len() / 2).or(Some(sheet));
        }
        steps.truncate(steps.partition_point(|&step| step <= end).max(1));
        let sample = sample.ok_or(ExportError::Empty)?;
        let time = |step| {
            notation::time(
                settings
                    .timeline()
                    .true_time(settings.timeline().time_of(step)),
                settings.h,
            )
        };
        let caption = Caption::of_film(
            self.print.plot,
            &sample.figures[0].0,
            &settings,
            self.focus,
            first,
        );
        let steadied = |mut sheet: Sheet| {
            (sheet.figures[0].1, sheet.caption) = (view, caption.clone());
            sheet
        };

        let mut gif = Gif::new(out, &steadied(sample))?;
        for (index, &step) in steps.iter().enumerate() {
            let Some((mut sheet, _)) = sheet_at(step, index as f64 / steps.len() as f64)? else {
                return Ok(None);
            };
            sheet.figures[0].0.title = format!("{},  t = {}", sheet.title, time(step));
            gif.add(&steadied(sheet))?;
        }
        gif.finish()?.commit()?;
        Ok(Some(steps.len()))
    }
}
