//! Builds the problem, and each experiment's request, from the settings.

use std::sync::Arc;

use super::{Conflict, Data, Key, SettingError, Settings};
use crate::analysis::convergence::reference;
use crate::analysis::ensemble::EnsembleRequest;
use crate::analysis::playback::Invariant;
use crate::analysis::total_error::TotalErrorRequest;
use crate::analysis::{Timeline, memory};
use crate::numerics::digits;
use crate::problem::{InitialData, Shift};
use crate::{
    ConvergenceRequest, Equation, Measure, Problem, ResonanceRequest, RunRequest, ScanRequest,
    SetupError, SweepRequest,
};

/// The N of the grids on which the total error is plotted, in each dimension.
const GRIDS: [&[usize]; 3] = [
    &[8, 16, 32, 64, 128, 256, 512, 1024],
    &[8, 16, 32, 64, 128],
    &[4, 6, 8, 12, 24],
];

impl Settings {
    pub fn problem(&self) -> Result<Problem, SetupError> {
        let data = match &self.data {
            &Data::Rough(recipe) => InitialData::Rough {
                recipe,
                theta: self.theta,
                seed: self.seed,
                amplitude: self.amplitude,
            },
            Data::Named(wave) => InitialData::Named(
                wave,
                wave.parameter
                    .as_ref()
                    .map_or(0.0, |own| self.parameter(own.letter)),
            ),
            Data::Typed(formulas) => InitialData::Typed(formulas.clone(), self.parameters.clone()),
            Data::Sampled(samples) => InitialData::Sampled(Arc::clone(samples)),
        };
        let equation = Equation::new(self.grid()?, self.rho, self.f.clone())?;
        Ok(Problem {
            equation: equation.with_shift(self.shift.unwrap_or(0.0))?,
            data,
            shift: self.shift.map_or(Shift::AutoPending, |_| Shift::Given),
        })
    }

    /// Returns a copy whose shift is the one in `problem`, which replaces an automatic shift by the value found.
    pub fn with_shift_of(&self, problem: &Problem) -> Self {
        Self {
            shift: Some(problem.equation().shift()),
            ..self.clone()
        }
    }

    pub fn timeline(&self) -> Timeline {
        Timeline {
            h: self.h,
            t_end: self.t_end,
            turn: self.turn,
        }
    }

    pub fn run_request(&self) -> Result<RunRequest, SetupError> {
        let request = RunRequest::new(&self.problem()?, self.methods.clone(), self.h, self.t_end)?;
        Ok(RunRequest {
            timeline: self.timeline(),
            ..request
        })
    }

    /// Returns one method's simulation as the Lab sets it up, for tests and benchmarks to compare with.
    #[cfg(feature = "internals")]
    pub fn simulation(&self, method: &crate::Method) -> Result<crate::Simulation, SetupError> {
        let request = self.run_request()?.with_shift_found()?;
        request.simulation(method, request.problem.initial_state()?)
    }

    pub fn convergence_request(&self) -> Result<ConvergenceRequest, SettingError> {
        let problem = self.problem()?;
        match ConvergenceRequest::new(
            &problem,
            self.methods.clone(),
            &self.h_list,
            self.converge_t_end,
        ) {
            Err(SetupError::TooManySteps { h, t_end }) => {
                let is_listed = h < reference::step_for(problem.equation()) / 2.0;
                let key = if is_listed {
                    Key::HList
                } else {
                    Key::ConvergeTEnd
                };
                Err(key.refusal(Conflict::TooManyStepsInStudy { h, t_end }))
            }
            request => Ok(request?.in_norm(self.norm)?),
        }
    }

    /// Returns the request for the total error against N. It has grids of its own, and does not depend on the present N.
    pub fn grids_request(&self) -> Result<TotalErrorRequest, SettingError> {
        let grids = GRIDS[self.dim - 1].to_vec();
        Ok(TotalErrorRequest {
            problem: self.problem()?.with_n(grids[0])?,
            methods: self.methods.clone(),
            grids,
            h: self.h,
            t_end: self.converge_t_end,
            norm: self.norm,
            is_of_the_grid: false,
        })
    }

    /// Returns the request for the error of the present grid, which no method and no step size affects.
    pub fn floor_request(&self) -> Result<TotalErrorRequest, SettingError> {
        Ok(TotalErrorRequest {
            problem: Self {
                shift: Some(0.0),
                ..self.clone()
            }
            .problem()?,
            methods: vec![crate::Method::LAWSON4],
            grids: vec![self.n],
            h: self.converge_t_end,
            t_end: self.converge_t_end,
            norm: self.norm,
            is_of_the_grid: true,
        })
    }

    pub fn scan_request(&self) -> Result<ScanRequest, SettingError> {
        let (methods, steps) = (self.methods.clone(), self.scan_range());
        match ScanRequest::new(
            &self.problem()?,
            methods,
            steps,
            self.points,
            self.scan_t_end,
        ) {
            Err(SetupError::TooManySteps { .. }) => {
                Err(Key::HMin.refusal(self.too_many_steps(Key::ScanTEnd, Key::HMin)))
            }
            request => Ok(ScanRequest {
                about: self.about,
                ..request?
            }),
        }
    }

    /// Returns the scan's request, extended by what its plots show. The forecasts take a fifth of the time, so they are
    /// made only on request.
    pub fn scan_for_pictures(&self, with_forecast: bool) -> Result<ScanRequest, SettingError> {
        Ok(self.scan_request()?.for_pictures(with_forecast))
    }

    /// Returns the sweep's request. Settings that the sweep does not read are reset to their defaults, so that opening
    /// one of its runs in the Lab does not restart it.
    pub fn sweep_request(&self) -> Result<SweepRequest, SettingError> {
        let refusal = |error: SettingError| SettingError {
            key: Key::Vary,
            ..error
        };
        if self.seeds > 1 && !matches!(self.data, Data::Rough(_)) {
            return Err(Key::Seeds.refusal(Conflict::NoSeed));
        }
        let mut settings = self.with_defaults(|key| !self.sweep_reads(key));
        // The Lab's end time is not the sweep's, which the request checks itself.
        settings.t_end = f64::MIN_POSITIVE;
        let axes: Vec<_> = self
            .vary
            .iter()
            .map(|vary| (vary.variable, vary.values.clone()))
            .collect();
        // Check both ends of the ranges. The lower ends come last, so they stay in the settings.
        for end in [1, 0] {
            let ends = axes
                .iter()
                .map(|(variable, values)| (variable.key(), digits::exact(values.ends()[end])));
            settings
                .set_all(&ends.collect::<Vec<_>>())
                .and_then(|()| settings.check())
                .map_err(refusal)?;
        }
        let request = SweepRequest {
            problem: settings.problem()?,
            methods: settings.methods,
            h: settings.h,
            t_end: settings.scan_t_end,
            axes,
            seeds: settings.seeds,
            measures: settings.measures,
            h_list: settings.h_list,
            study_t_end: settings.converge_t_end,
            norm: settings.norm,
        };
        let has_no_momentum =
            self.boundary.has_walls() && self.measures.contains(&Measure::MaxMomentumError);
        let key = if has_no_momentum {
            Key::Measure
        } else {
            Key::Vary
        };
        request.checked().map_err(|error| key.refusal(error))
    }

    /// Returns the request for the drifts of these `invariants`, for so many `seeds` from the present one on.
    pub fn ensemble_request(
        &self,
        seeds: u64,
        invariants: Vec<Invariant>,
    ) -> Result<EnsembleRequest, SettingError> {
        if !matches!(self.data, Data::Rough(_)) {
            return Err(Key::Seeds.refusal(Conflict::NoSeed));
        }
        if self.seed.checked_add(seeds - 1).is_none() {
            return Err(Key::Seeds.refusal(Conflict::NoLaterSeed));
        }
        Ok(EnsembleRequest {
            run: self.run_request()?,
            seeds,
            invariants,
        })
    }

    pub fn resonance_request(&self) -> Result<ResonanceRequest, SetupError> {
        let request =
            ResonanceRequest::new(&self.problem()?, self.methods.clone(), self.scan_range())?;
        Ok(ResonanceRequest {
            about: self.about,
            ..request
        })
    }

    /// Returns the bytes of memory that the Lab needs for this run.
    pub fn lab_memory(&self) -> u64 {
        self.grid().map_or(0, |grid| {
            memory::bytes_for_lab(grid, self.methods.iter().map(crate::Method::bulk).sum())
        })
    }
}
