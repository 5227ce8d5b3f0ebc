//! What a scan of step sizes has found.

use std::sync::Arc;

use super::prediction::Prediction;
use super::probe::Sample;
use super::progress::Progress;
use super::settings::Settings;
use crate::resonance::Steps;

#[derive(Clone, Debug)]
pub struct Comb {
    pub settings: Settings,
    pub prediction: Arc<Prediction>,
    /// The part of the range that is being looked at closely.
    pub zoom: Option<Steps>,
    /// For each method, its runs so far in order of h.
    pub samples: Vec<Vec<Sample>>,
    pub is_complete: bool,
    pub progress: Progress,
}
