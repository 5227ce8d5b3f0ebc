//! What a scan of step sizes has found.

use std::sync::Arc;

use crate::analysis::resonance::{Prediction, Steps};
use crate::{Method, Progress, RunStatus, ScanRequest, Stop};

/// One method's run at one step size, in a scan.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ScanPoint {
    /// The step size.
    pub h: f64,
    /// The largest size of the [energy error](crate::Monitor::energy_error), or `None` if the run stopped. It is
    /// infinite if the energy had no finite value at some step, though the run went on.
    pub energy_error: Option<f64>,
    /// The largest [drift of the actions](crate::Monitor::action_drift), or `None` if the run stopped or the data have
    /// no actions. It is infinite if the drift had no finite value at some step, though the run went on.
    pub action_drift: Option<f64>,
    /// Why the run stopped early, if it did.
    pub stop: Option<Stop>,
    /// The largest size of the [forecast](crate::RunRequest::forecast) energy error, if the request
    /// [asks for it](ScanRequest::with_forecast) and there is one.
    pub forecast: Option<f64>,
    /// For each row of shells from |j| = 1 up, the largest factor by which an amplitude grew. A run that stopped has none.
    pub(crate) growth: Arc<[f32]>,
}

/// What a scan of step sizes has measured.
#[derive(Clone, Debug)]
#[cfg_attr(not(feature = "gui"), expect(dead_code))]
pub struct ScanResult {
    pub(crate) request: ScanRequest,
    pub(crate) prediction: Arc<Prediction>,
    /// The part of the range that has finer samples because the user has zoomed in.
    pub(crate) zoom: Option<Steps>,
    /// For each method, its runs so far in order of h.
    pub(crate) samples: Vec<Vec<ScanPoint>>,
    pub(crate) is_complete: bool,
    pub(crate) progress: Progress,
}

impl ScanPoint {
    /// How the run ended.
    #[must_use]
    pub fn run_status(&self) -> RunStatus {
        self.stop.map_or(RunStatus::Ok, RunStatus::from)
    }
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
        let index = self.methods().iter().position(|other| other == method);
        index.map_or(&[], |index| &self.samples[index])
    }
}
