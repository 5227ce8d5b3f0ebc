//! Spreads the runs of a scan or a sweep over all the web workers. The page still plans them, and draws the results.

use std::collections::HashMap;
use std::time::Duration;

use super::protocol::{Order, Reply, Task};
use super::session::{self, MAX_POINTS, Session};
use crate::analysis::sweep::{CellResult, Helpers, PictureRequest, SweepCell};
use crate::platform::clock::Instant;
use crate::platform::web_workers;
use crate::settings::Settings;
use crate::worker::job::{EngineJob, JobAnswer};
use crate::worker::jobs::{ScanJob, ScanJobRequest, SweepJob};
use crate::worker::{Job, JobError};

/// The cost of the cells that a worker holds, in evaluations of f at a point. It is a few slices' worth: enough to keep
/// the worker busy, and little enough that all finish together.
const BACKLOG: f64 = 4e7;
/// The time between two reports, each of which takes a core from the workers to draw it. It grows from the first to the
/// second of these as the job goes on, since late runs change the picture little.
const REPORT_INTERVALS: [Duration; 2] = [Duration::from_millis(80), Duration::from_millis(500)];

/// A job whose engine a worker can make from the settings.
pub trait Farmable: EngineJob {
    fn task(request: &Self::Request) -> Option<Task>;
}

impl Farmable for ScanJob {
    fn task(request: &ScanJobRequest) -> Option<Task> {
        Some(Task::ScanRuns {
            linearisation: request.linearisation?,
            with_forecast: request.scan.with_forecast,
        })
    }
}

impl Farmable for SweepJob {
    fn task(request: &PictureRequest) -> Option<Task> {
        Some(Task::SweepRuns {
            axes: request.sweep.axes.len(),
        })
    }
}

/// The job `J`, with its runs in the web workers if there are any.
#[derive(Default)]
pub struct Farmed<J> {
    job: J,
    /// The settings of the next request.
    settings: Option<Settings>,
    is_waiting: bool,
    next_report: Option<Instant>,
    report_interval: Duration,
}

impl<J: Farmable> Job for Farmed<J> {
    type Request = J::Request;
    type Report = J::Report;
    const SLICE: Duration = J::SLICE;

    fn size(request: &J::Request) -> usize {
        J::size(request)
    }

    fn set_next_settings(&mut self, settings: &Settings) {
        self.settings = Some(settings.clone());
    }

    fn is_waiting(&self) -> bool {
        self.is_waiting
    }

    fn accept(&mut self, request: J::Request) -> Result<(), JobError> {
        let task = J::task(&request).filter(|_| J::size(&request) <= MAX_POINTS);
        (self.next_report, self.report_interval) = (None, REPORT_INTERVALS[0]);
        self.job.accept(request)?;
        // An engine that a zoom has kept has its helpers, or is at work without them.
        if let (Some(task), Some(settings), Some(engine)) =
            (task, self.settings.take(), self.job.engine())
            && engine.helpers.is_none()
            && engine.is_idle()
            && let Some(scene) = session::scene_text(&settings)
        {
            engine.helpers = Some(Box::new(Farm::open(task, &scene)));
        }
        Ok(())
    }

    fn advance(&mut self, budget: Duration) -> JobAnswer<Self> {
        self.is_waiting = false;
        if self.job.engine()?.helpers.is_none() {
            return self.job.advance(budget);
        }
        self.job.compute(budget)?;
        let (start, engine) = (Instant::now(), self.job.engine()?);
        self.is_waiting = engine.helpers.is_some() && !engine.is_idle();
        if self.is_waiting && self.next_report.is_some_and(|next| start < next) {
            return None;
        }
        let report = self.job.report();
        self.next_report = Some(start + self.report_interval.max(10 * start.elapsed()));
        self.report_interval = REPORT_INTERVALS[1].min(self.report_interval * 5 / 4);
        report.map(Ok)
    }
}

/// The sessions that make the runs of one engine.
struct Farm {
    hands: Vec<Hand>,
    /// The number of cells that have been handed out. A cell travels with its number as its tag.
    handed_out: usize,
}

/// One worker's session, with the cells that it holds and the cost of each.
struct Hand {
    session: Session,
    cells: HashMap<usize, (SweepCell, f64)>,
}

impl Farm {
    fn open(task: Task, scene: &str) -> Self {
        let hand = |worker| Hand {
            session: Session::open(worker, task, scene),
            cells: HashMap::new(),
        };
        Self {
            hands: (0..web_workers::count()).map(hand).collect(),
            handed_out: 0,
        }
    }
}

impl Helpers for Farm {
    fn exchange(
        &mut self,
        next: &mut dyn FnMut() -> Option<(Vec<SweepCell>, f64)>,
    ) -> Option<(Vec<(SweepCell, CellResult)>, Duration)> {
        let (mut results, mut time) = (Vec::new(), Duration::ZERO);
        for Hand { session, .. } in &mut self.hands {
            while let Some(reply) = session.receive().ok()? {
                let Reply::Runs { finished, worked } = reply else {
                    return None;
                };
                results.extend(finished);
                time += worked;
            }
        }
        // The cells are let go only now, so that a failure above loses none.
        let with_its_cell = |(tag, result)| {
            let (cell, _) = self
                .hands
                .iter_mut()
                .find_map(|hand| hand.cells.remove(&tag))?;
            Some((cell, result))
        };
        let results = results.into_iter().filter_map(with_its_cell).collect();
        for Hand { session, cells } in &mut self.hands {
            let (mut backlog, mut new) = (
                cells.values().map(|(_, cost)| cost).sum::<f64>(),
                Vec::new(),
            );
            while session.wants_work()
                && backlog < BACKLOG
                && let Some((group, cost)) = next()
            {
                backlog += cost;
                for &cell in &group {
                    self.handed_out += 1;
                    cells.insert(self.handed_out, (cell, cost / group.len() as f64));
                    new.push(SweepCell {
                        tag: self.handed_out,
                        ..cell
                    });
                }
            }
            while session.wants_work() && !cells.is_empty() {
                session.work(std::mem::take(&mut new));
            }
        }
        Some((results, time / self.hands.len().max(1) as u32))
    }

    fn cells(&self) -> Vec<SweepCell> {
        let held = self.hands.iter().flat_map(|hand| hand.cells.values());
        held.map(|(cell, _)| *cell).collect()
    }

    fn abandon(&mut self) {
        for hand in &mut self.hands {
            hand.cells.clear();
            hand.session.send(Order::Abandon);
        }
    }
}
