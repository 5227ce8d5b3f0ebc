//! The pilot run, and then the tongues along the h slider, as a job for a worker thread.

use std::time::Duration;

use crate::analysis::resonance::{About, Linearisation, Pilot, STRETCH, SortedTongues, Steps};
use crate::platform::clock::Instant;
use crate::worker::job::JobAnswer;
use crate::worker::{Job, JobError};
use crate::{Method, Problem, SetupError};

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
    pub found: Option<PilotResult>,
}

pub struct PilotResult {
    pub linearisation: Linearisation,
    pub tongues: SortedTongues,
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
    fn work_on(
        &mut self,
        mut request: PilotRequest,
        deadline: Instant,
    ) -> Result<PilotReport, SetupError> {
        if let Some(begun) = &self.begun
            && begun.linearises_like(&request)
        {
            request.problem = begun.problem.clone();
        } else {
            *self = Self::default();
            request.problem = request.problem.with_shift_found()?;
            let equation = request.problem.equation();
            let initial = request.problem.initial_state()?;
            match request.about {
                About::Wave => self.pilot = Some(Pilot::new(equation, &initial)),
                About::Rest => {
                    self.linearisation = Some(Linearisation::at_rest(equation, &initial));
                }
            }
            self.begun = Some(request.clone());
        }
        while let Some(pilot) = &mut self.pilot {
            if let Some(mean) = pilot.advance(STRETCH) {
                (self.pilot, self.linearisation) = (None, Some(Linearisation::Wave(mean)));
            } else if Instant::now() >= deadline {
                break;
            }
        }
        self.wanted = self.linearisation.is_none().then(|| request.clone());
        let equation = request.problem.equation();
        let found = self.linearisation.map(|linearisation| PilotResult {
            linearisation,
            tongues: SortedTongues::new(
                equation,
                &request.methods,
                linearisation.lambda(),
                &request.steps,
            ),
        });
        Ok(PilotReport { request, found })
    }
}

impl Job for PilotJob {
    type Request = PilotRequest;
    type Report = PilotReport;

    fn size(request: &PilotRequest) -> usize {
        request.problem.grid().points()
    }

    fn accept(&mut self, request: PilotRequest) -> Result<(), JobError> {
        self.wanted = Some(request);
        Ok(())
    }

    fn advance(&mut self, budget: Duration) -> JobAnswer<Self> {
        let request = self.wanted.take()?;
        let report = self.work_on(request, Instant::now() + budget);
        Some(report.map_err(JobError::Setup))
    }
}
