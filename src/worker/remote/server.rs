//! A web worker's side: it keeps the sessions, and answers each message.

use std::cell::RefCell;
use std::collections::HashMap;
use std::time::Duration;

use super::protocol::{Message, Order, Reply, Task, encode};
use crate::ScanRequest;
use crate::analysis::sweep::{Additions, Engine, SweepCell};
use crate::formats::scene::Document;
use crate::platform::clock::Instant;
use crate::worker::Job;
use crate::worker::jobs::{ConvergenceJob, SafeStepJob, SafeStepJobRequest, TotalErrorJob};

/// The time for one slice. A request that is replaced still gets the few that were asked for ahead.
const SLICE: Duration = Duration::from_millis(30);

thread_local! {
    static SESSIONS: RefCell<HashMap<u32, Work>> = RefCell::default();
}

enum Work {
    Study(Box<ConvergenceJob>),
    TotalErrors(Box<TotalErrorJob>),
    SafeStep(Box<SafeStepJob>),
    /// An engine, with the cells that it has yet to take.
    Runs(Box<Engine>, Vec<SweepCell>),
}

/// Carries out one message from the page, and returns the reply. That encodes `None` unless a slice has given something.
pub fn answer(message: &[u8]) -> Vec<u8> {
    let reply = postcard::from_bytes(message)
        .ok()
        .and_then(|Message { session, order }| {
            SESSIONS.with_borrow_mut(|sessions| {
                match order {
                    Order::Open { task, scene } => {
                        sessions.extend(Work::new(task, &scene).map(|work| (session, work)));
                    }
                    Order::Work(cells) => return sessions.get_mut(&session)?.advance(cells),
                    Order::Abandon => sessions.get_mut(&session)?.abandon(),
                    Order::Close => _ = sessions.remove(&session),
                }
                None
            })
        });
    encode(&reply)
}

fn started<J: Job>(request: J::Request) -> Option<Box<J>> {
    let mut job = J::default();
    job.accept(request).ok().map(|()| job.into())
}

impl Work {
    fn new(task: Task, scene: &str) -> Option<Self> {
        let settings = Document::parse(scene, None).ok()?.scene.settings;
        let engine = match task {
            Task::Study => return started(settings.convergence_request().ok()?).map(Self::Study),
            Task::TotalErrors { is_of_the_grid } => {
                let request = if is_of_the_grid {
                    settings.floor_request()
                } else {
                    settings.grids_request()
                };
                return started(request.ok()?).map(Self::TotalErrors);
            }
            Task::SafeStep(linearisation) => {
                let run = settings.run_request().ok()?;
                return started(SafeStepJobRequest { run, linearisation }).map(Self::SafeStep);
            }
            Task::ScanRuns {
                linearisation,
                with_forecast,
            } => {
                let scan = settings.scan_for_pictures(with_forecast).ok()?;
                let problem = scan.problem.clone().with_shift_found().ok()?;
                ScanRequest { problem, ..scan }.engine(linearisation).ok()?
            }
            Task::SweepRuns { axes } => Engine::new(
                &settings.for_a_plot_of(axes).sweep_request().ok()?,
                Additions::default(),
            ),
        };
        Some(Self::Runs(engine.into(), Vec::new()))
    }

    fn abandon(&mut self) {
        if let Self::Runs(engine, waiting) = self {
            waiting.clear();
            engine.abandon();
            engine.plan(0.0);
        }
    }

    fn advance(&mut self, cells: Vec<SweepCell>) -> Option<Reply> {
        Some(match self {
            Self::Study(job) => {
                let result = job.advance(SLICE)?.ok()?;
                Reply::Study {
                    shift: result.request.problem.equation().shift(),
                    reference: result.reference,
                    points: result
                        .series
                        .into_iter()
                        .map(|series| series.points)
                        .collect(),
                    is_complete: result.is_complete,
                    progress: result.progress,
                }
            }
            Self::TotalErrors(job) => {
                let result = job.advance(SLICE)?.ok()?;
                Reply::TotalErrors {
                    readings: result.readings,
                    reference: result.reference,
                    is_complete: result.is_complete,
                    progress: result.progress,
                }
            }
            Self::SafeStep(job) => Reply::SafeStep(job.advance(SLICE)?.ok()?),
            Self::Runs(engine, waiting) => {
                let start = Instant::now();
                waiting.extend(cells);
                let finished = engine.work(SLICE, || std::mem::take(waiting)).into_iter();
                Reply::Runs {
                    finished: finished.map(|(cell, result)| (cell.tag, result)).collect(),
                    worked: start.elapsed(),
                }
            }
        })
    }
}
