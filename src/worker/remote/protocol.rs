//! The messages between the page and its web workers. Both run the same build, so the format may change freely.

use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::analysis::convergence::reference::ReferenceStatus;
use crate::analysis::resonance::Linearisation;
use crate::analysis::safe_step::SearchStatus;
use crate::analysis::sweep::{CellResult, Reading, SweepCell};
use crate::analysis::total_error::Rung;
use crate::{ConvergencePoint, Progress};

/// What a worker is to compute for some settings.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub enum Task {
    Study,
    TotalErrors {
        is_of_the_grid: bool,
    },
    SafeStep(Linearisation),
    ScanRuns {
        linearisation: Linearisation,
        with_forecast: bool,
    },
    SweepRuns {
        axes: usize,
    },
}

/// A message to a worker, about one of its sessions.
#[derive(Serialize, Deserialize)]
pub struct Message {
    pub session: u32,
    pub order: Order,
}

#[derive(Serialize, Deserialize)]
pub enum Order {
    Open {
        task: Task,
        scene: String,
    },
    /// Work for one slice. A session that makes runs first takes on these cells.
    Work(Vec<SweepCell>),
    /// Drop the cells that have been taken on.
    Abandon,
    Close,
}

/// What one slice has given: a job's report without its request, which the page has.
#[derive(Serialize, Deserialize)]
pub enum Reply {
    Study {
        /// The shift that the study uses, which may be automatic.
        shift: f64,
        reference: Option<ReferenceStatus>,
        points: Vec<Vec<ConvergencePoint>>,
        is_complete: bool,
        progress: Progress,
    },
    TotalErrors {
        readings: Vec<Reading>,
        reference: Option<Rung>,
        is_complete: bool,
        progress: Progress,
    },
    SafeStep(SearchStatus),
    Runs {
        /// The result of each cell that has finished, after its tag.
        finished: Vec<(usize, CellResult)>,
        worked: Duration,
    },
}

pub fn encode(value: &impl Serialize) -> Vec<u8> {
    postcard::to_allocvec(value).expect("a list takes any bytes")
}
