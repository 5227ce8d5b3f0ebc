//! The scan as a job for a worker thread.

use std::time::Duration;

use rayon::{ThreadPool, ThreadPoolBuilder};

use super::thread::Job;
use crate::experiments::comb::Comb;
use crate::experiments::scan::{self, Extras, Scan};
use crate::experiments::settings::Settings;
use crate::resonance::Steps;

const SLICE: Duration = Duration::from_millis(25);

#[derive(Clone, PartialEq)]
pub struct ScanRequest {
    pub settings: Settings,
    pub zoom: Option<Steps>,
}

#[derive(Default)]
pub struct ScanJob {
    request: Option<ScanRequest>,
    scan: Option<Scan>,
    /// On threads of its own, the scan cannot keep the Lab waiting.
    pool: Option<ThreadPool>,
}

impl ScanJob {
    fn take_up(&mut self, ScanRequest { settings, zoom }: ScanRequest) -> Result<(), String> {
        let mut scan =
            if let Some(scan) = self.scan.take().filter(|scan| *scan.settings() == settings) {
                scan
            } else {
                scan::check(&settings).map_err(|error| error.cause)?;
                Scan::new(&settings, Extras::Pictures).map_err(|error| error.to_string())?
            };
        if self.pool.is_none() {
            let pool = ThreadPoolBuilder::new()
                .num_threads(rayon::current_num_threads())
                .build();
            self.pool = Some(pool.map_err(|error| format!("cannot start threads: {error}"))?);
        }
        scan.zoom_to(zoom);
        self.scan = Some(scan);
        Ok(())
    }
}

impl Job for ScanJob {
    type Request = ScanRequest;
    type Report = Comb;

    fn accept(&mut self, request: ScanRequest) {
        self.request = Some(request);
    }

    fn work(&mut self) -> Option<Result<Comb, String>> {
        let is_asked = self.request.is_some();
        if let Some(Err(message)) = self.request.take().map(|request| self.take_up(request)) {
            return Some(Err(message));
        }
        let scan = self
            .scan
            .as_mut()
            .filter(|scan| is_asked || !scan.is_complete())?;
        self.pool.as_ref()?.install(|| scan.work(SLICE));
        Some(Ok(scan.comb()))
    }
}
