//! What a scan of step sizes has found.

use std::sync::Arc;

use crate::analysis::resonance::Steps;
use crate::analysis::resonance::prediction::Prediction;
use crate::{Method, Progress, ScanPoint, ScanRequest};

/// What a scan of step sizes has measured.
#[derive(Clone, Debug)]
pub struct ScanResult {
    pub(crate) request: ScanRequest,
    pub(crate) prediction: Arc<Prediction>,
    /// The part of the range that is being looked at closely.
    pub(crate) zoom: Option<Steps>,
    /// For each method, its runs so far in order of h.
    pub(crate) samples: Vec<Vec<ScanPoint>>,
    pub(crate) is_complete: bool,
    pub(crate) progress: Progress,
}

impl ScanResult {
    /// The methods that were asked for.
    #[must_use]
    pub fn methods(&self) -> &[Method] {
        &self.request.methods
    }

    /// A method's runs, in order of `h`. It is empty for a method that was not asked for.
    #[must_use]
    pub fn points(&self, method: &Method) -> &[ScanPoint] {
        let index = self
            .request
            .methods
            .iter()
            .position(|other| other == method);
        index.map_or(&[], |index| &self.samples[index])
    }
}
