//! What a scan of step sizes has found.

use std::sync::Arc;

use super::measurement::Sample;
use crate::analysis::progress::Progress;
use crate::analysis::resonance::Steps;
use crate::analysis::resonance::prediction::Prediction;
use crate::settings::Settings;

#[derive(Clone, Debug)]
pub struct ScanResult {
    pub settings: Settings,
    pub prediction: Arc<Prediction>,
    /// The part of the range that is being looked at closely.
    pub zoom: Option<Steps>,
    /// For each method, its runs so far in order of h.
    pub samples: Vec<Vec<Sample>>,
    pub is_complete: bool,
    pub progress: Progress,
}
