//! The scan as a job for a worker thread.

use std::time::Duration;

use crate::analysis::resonance::Steps;
use crate::analysis::resonance::linearisation::Linearisation;
use crate::analysis::scan::plan::Scan;
use crate::platform::clock::Instant;
use crate::worker::job::{Job, JobError, worth_a_report};
use crate::{ScanRequest, ScanResult};

#[derive(Clone, PartialEq)]
pub struct ScanJobRequest {
    pub scan: ScanRequest,
    pub zoom: Option<Steps>,
    /// The scan waits for it, while the pilot runs.
    pub linearisation: Option<Linearisation>,
}

#[derive(Default)]
pub struct ScanJob {
    scan: Option<Scan>,
    last_report_took: Duration,
}

impl ScanJob {
    fn switch_to(&mut self, request: ScanJobRequest) -> Result<(), JobError> {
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
        self.scan = Some(scan);
        Ok(())
    }
}

impl Job for ScanJob {
    type Request = ScanJobRequest;
    type Report = ScanResult;

    const SLICE: Duration = Duration::from_millis(25);

    fn size(request: &ScanJobRequest) -> usize {
        request.scan.problem.grid().points()
    }

    fn work(
        &mut self,
        request: Option<ScanJobRequest>,
        budget: Duration,
    ) -> Option<Result<ScanResult, JobError>> {
        let is_asked = request.is_some();
        if let Some(Err(error)) = request.map(|request| self.switch_to(request)) {
            return Some(Err(error));
        }
        let scan = self
            .scan
            .as_mut()
            .filter(|scan| is_asked || !scan.is_complete())?;
        scan.work(worth_a_report(budget, self.last_report_took));
        let start = Instant::now();
        let result = scan.result();
        self.last_report_took = start.elapsed();
        Some(Ok(result))
    }
}
