//! The pilot run, and then the tongues along the h slider, as a job for a worker thread.

use crate::SetupError;
use crate::analysis::resonance::linearisation::Linearisation;
use crate::analysis::resonance::pilot::Pilot;
use crate::analysis::resonance::sorted_tongues::SortedTongues;
use crate::settings::{About, Settings};
use crate::worker::job::{Job, JobError};

/// Grid points times steps of the pilot in a slice.
const SLICE: u64 = 1 << 20;

#[derive(Clone)]
pub struct PilotReport {
    /// Those of the request: [`Settings::of_the_pilot`], with the methods.
    pub settings: Settings,
    /// `None` while the pilot runs.
    pub found: Option<(Linearisation, SortedTongues)>,
}

#[derive(Default)]
pub struct PilotJob {
    /// The request that has yet to be answered.
    wanted: Option<Settings>,
    /// The problem that the two below belong to. It outlasts a change of the methods.
    problem: Option<Settings>,
    pilot: Option<Pilot>,
    linearisation: Option<Linearisation>,
}

impl PilotJob {
    fn work_on(&mut self, settings: Settings) -> Result<PilotReport, SetupError> {
        let equation = settings.equation()?;
        if self.problem.as_ref() != Some(&settings.of_the_pilot()) {
            *self = Self::default();
            let initial = settings.initial_state()?;
            match settings.about {
                About::Wave => self.pilot = Some(Pilot::new(&equation, &initial)),
                About::Rest => {
                    self.linearisation = Some(Linearisation::at_rest(&equation, &initial));
                }
            }
            self.problem = Some(settings.of_the_pilot());
        }
        if let Some(mean) = self.pilot.as_mut().and_then(|pilot| pilot.advance(SLICE)) {
            (self.pilot, self.linearisation) = (None, Some(Linearisation::Wave(mean)));
        }
        self.wanted = self.linearisation.is_none().then(|| settings.clone());
        let tongues = |found: Linearisation| {
            (
                found,
                SortedTongues::new(&equation, &settings.methods, found.lambda()),
            )
        };
        Ok(PilotReport {
            found: self.linearisation.map(tongues),
            settings,
        })
    }
}

impl Job for PilotJob {
    type Request = Settings;
    type Report = PilotReport;

    fn size(settings: &Settings) -> usize {
        settings.grid_points()
    }

    fn work(&mut self, request: Option<Settings>) -> Option<Result<PilotReport, JobError>> {
        let settings = request.or(self.wanted.take())?;
        Some(self.work_on(settings).map_err(JobError::Setup))
    }
}
