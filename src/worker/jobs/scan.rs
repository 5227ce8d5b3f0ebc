//! The scan as a job for a worker thread.

use std::time::Duration;

use crate::analysis::resonance::{Linearisation, Steps};
use crate::analysis::scan::Scan;
use crate::analysis::sweep::Engine;
use crate::platform::clock::Instant;
use crate::worker::job::{EngineJob, JobAnswer, budget_between_reports};
use crate::worker::{Job, JobError};
use crate::{ScanRequest, ScanResult};

#[derive(Clone, PartialEq)]
pub struct ScanJobRequest {
    pub scan: ScanRequest,
    /// The range of step sizes that the user has zoomed to.
    pub zoom: Option<Steps>,
    /// The pilot's result, or `None` while the pilot runs. The scan does not start without it.
    pub linearisation: Option<Linearisation>,
}

#[derive(Default)]
pub struct ScanJob {
    scan: Option<Scan>,
    /// Whether the complete result has been reported.
    is_done: bool,
    last_report_took: Duration,
}

impl Job for ScanJob {
    type Request = ScanJobRequest;
    type Report = ScanResult;

    const SLICE: Duration = Duration::from_millis(25);

    fn size(request: &ScanJobRequest) -> usize {
        request.scan.problem.grid().points()
    }

    fn accept(&mut self, request: ScanJobRequest) -> Result<(), JobError> {
        let Some(linearisation) = request.linearisation else {
            self.scan = None;
            return Ok(());
        };
        let kept = self
            .scan
            .take()
            .filter(|old| *old.request() == request.scan);
        let mut scan = if let Some(scan) = kept {
            scan
        } else {
            self.last_report_took = Duration::ZERO;
            request.scan.check_memory()?;
            Scan::new(&request.scan, linearisation)?
        };
        scan.zoom_to(request.zoom);
        (self.scan, self.is_done) = (Some(scan), false);
        Ok(())
    }

    fn advance(&mut self, budget: Duration) -> JobAnswer<Self> {
        self.compute(budget_between_reports(budget, self.last_report_took))?;
        self.report().map(Ok)
    }
}

impl EngineJob for ScanJob {
    fn engine(&mut self) -> Option<&mut Engine> {
        Some(&mut self.scan.as_mut()?.engine)
    }

    fn compute(&mut self, budget: Duration) -> Option<()> {
        let scan = self.scan.as_mut().filter(|_| !self.is_done)?;
        scan.work(budget);
        self.is_done = scan.is_complete();
        Some(())
    }

    fn report(&mut self) -> Option<ScanResult> {
        let start = Instant::now();
        let result = self.scan.as_ref()?.result();
        self.last_report_took = start.elapsed();
        Some(result)
    }
}
