//! The pilot run, and then the tongues along the h slider, as a job for a worker thread.

use std::time::Duration;

use crate::analysis::resonance::{
    About, Linearisation, Pilot, SortedTongues, Steps, WORK_PER_CLOCK_CHECK,
};
use crate::platform::clock::Instant;
use crate::worker::job::JobAnswer;
use crate::worker::{Job, JobError};
use crate::{Method, Problem, SetupError};

#[derive(Clone, PartialEq)]
pub struct PilotRequest {
    pub problem: Problem,
    pub about: About,
    /// The methods whose tongues are wanted.
    pub methods: Vec<Method>,
    /// The range of step sizes in which to look for tongues.
    pub steps: Steps,
}

impl PilotRequest {
    /// Returns whether both requests have the same linearisation, which does not depend on the methods or the steps.
    pub fn linearises_like(&self, other: &Self) -> bool {
        (&self.problem, self.about) == (&other.problem, other.about)
    }
}

pub struct PilotReport {
    pub request: PilotRequest,
    /// The result, or `None` while the pilot runs.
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
    /// The request that `pilot` and `linearisation` belong to.
    begun: Option<PilotRequest>,
    pilot: Option<Pilot>,
    linearisation: Option<Linearisation>,
}

impl PilotJob {
    /// Advances the pilot run until it ends or the `deadline` passes, and then finds the tongues. Earlier work on the
    /// same linearisation is reused.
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
            if let Some(mean) = pilot.advance(WORK_PER_CLOCK_CHECK) {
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
