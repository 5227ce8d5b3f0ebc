//! The tongues along the h slider as a job for a worker thread.

use super::job::Job;
use crate::experiments::chart::{self, Chart};
use crate::{Equation, Method};

#[derive(Clone, PartialEq)]
pub struct ChartRequest {
    pub equation: Equation,
    pub methods: Vec<Method>,
    pub h: f64,
}

impl ChartRequest {
    /// Whether the two differ at most in h.
    pub fn shares_its_chart(&self, other: &Self) -> bool {
        self.equation == other.equation && self.methods == other.methods
    }
}

#[derive(Clone)]
pub struct Bearings {
    pub request: ChartRequest,
    pub chart: Chart,
    pub nearest_safe: f64,
}

#[derive(Default)]
pub struct ChartJob {
    last: Option<Bearings>,
}

impl Job for ChartJob {
    type Request = ChartRequest;
    type Report = Bearings;

    fn size(request: &ChartRequest) -> usize {
        request.equation.grid().points()
    }

    fn work(&mut self, request: Option<ChartRequest>) -> Option<Result<Bearings, String>> {
        let request = request?;
        let ChartRequest {
            equation,
            methods,
            h,
        } = &request;
        let kept = self
            .last
            .take()
            .filter(|last| last.request.shares_its_chart(&request));
        let chart = kept.map_or_else(|| Chart::new(equation, methods), |last| last.chart);
        let nearest_safe = chart::nearest_safe(equation, methods, *h);
        Some(Ok(self
            .last
            .insert(Bearings {
                request,
                chart,
                nearest_safe,
            })
            .clone()))
    }
}
