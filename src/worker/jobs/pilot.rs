//! The pilot run, and then the tongues along the h slider, as a job for a worker thread.

use crate::analysis::resonance::Steps;
use crate::analysis::resonance::linearisation::{About, Linearisation};
use crate::analysis::resonance::pilot::Pilot;
use crate::analysis::resonance::sorted_tongues::SortedTongues;
use crate::problem::Problem;
use crate::worker::job::{Job, JobError};
use crate::{Method, SetupError};

/// Grid points times steps of the pilot in a slice.
const SLICE: u64 = 1 << 20;

#[derive(Clone, PartialEq)]
pub struct PilotRequest {
    pub problem: Problem,
    pub about: About,
    /// Whose tongues are wanted, and among which steps.
    pub methods: Vec<Method>,
    pub steps: Steps,
}

impl PilotRequest {
    /// Whether both have one linearisation, which does not depend on the methods.
    pub fn linearises_like(&self, other: &Self) -> bool {
        (&self.problem, self.about) == (&other.problem, other.about)
    }
}

pub struct PilotReport {
    pub request: PilotRequest,
    /// `None` while the pilot runs.
    pub found: Option<(Linearisation, SortedTongues)>,
}

#[derive(Default)]
pub struct PilotJob {
    /// The request that has yet to be answered.
    wanted: Option<PilotRequest>,
    /// The request that the two below were made for.
    begun: Option<PilotRequest>,
    pilot: Option<Pilot>,
    linearisation: Option<Linearisation>,
}

impl PilotJob {
    fn work_on(&mut self, request: PilotRequest) -> Result<PilotReport, SetupError> {
        let equation = request.problem.equation();
        if !self
            .begun
            .as_ref()
            .is_some_and(|begun| begun.linearises_like(&request))
        {
            *self = Self::default();
            let initial = request.problem.initial_state()?;
            match request.about {
                About::Wave => self.pilot = Some(Pilot::new(equation, &initial)),
                About::Rest => {
                    self.linearisation = Some(Linearisation::at_rest(equation, &initial));
                }
            }
            self.begun = Some(request.clone());
        }
        if let Some(mean) = self.pilot.as_mut().and_then(|pilot| pilot.advance(SLICE)) {
            (self.pilot, self.linearisation) = (None, Some(Linearisation::Wave(mean)));
        }
        self.wanted = self.linearisation.is_none().then(|| request.clone());
        let tongues = |found: Linearisation| {
            (
                found,
                SortedTongues::new(equation, &request.methods, found.lambda(), &request.steps),
            )
        };
        Ok(PilotReport {
            found: self.linearisation.map(tongues),
            request,
        })
    }
}

impl Job for PilotJob {
    type Request = PilotRequest;
    type Report = PilotReport;

    fn size(request: &PilotRequest) -> usize {
        request.problem.grid().points()
    }

    fn work(&mut self, request: Option<PilotRequest>) -> Option<Result<PilotReport, JobError>> {
        let request = request.or(self.wanted.take())?;
        Some(self.work_on(request).map_err(JobError::Setup))
    }
}
