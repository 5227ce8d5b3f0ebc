//! The problems and initial states of a sweep's runs. Many runs share them, so they are cached.

use std::collections::HashMap;
use std::hash::Hash;
use std::ops::ControlFlow;
use std::sync::{Arc, Mutex};

use super::{SweepCell, Variable};
use crate::analysis::resonance::{MeanSlope, Pilot, WORK_PER_CLOCK_CHECK};
use crate::numerics::bundle::RunStart;
use crate::platform::threads::lock;
use crate::problem::Shift;
use crate::{Method, Problem, SetupError, SweepRequest};

/// The maximum number of cached starts. A typed force's table takes about 200 kB.
const MAX_STARTS: usize = 512;
/// The maximum number of grid points in all the cached starts.
const MAX_POINTS: usize = 1 << 18;
/// The maximum number of cached pilot results. They are small, and each costs as much as many short runs.
const MAX_PILOTS: usize = 1 << 18;

/// A map that the threads share, and that is emptied when it is full.
pub struct Cache<K, V> {
    capacity: usize,
    map: Mutex<HashMap<K, V>>,
}

impl<K: Eq + Hash, V: Clone> Cache<K, V> {
    pub fn new(capacity: usize) -> Self {
        Self {
            capacity,
            map: Mutex::default(),
        }
    }

    pub fn get(&self, key: &K) -> Option<V> {
        lock(&self.map).get(key).cloned()
    }

    pub fn insert(&self, key: K, value: V) {
        let mut map = lock(&self.map);
        if map.len() >= self.capacity {
            map.clear();
        }
        map.insert(key, value);
    }

    /// Returns the cached value, or makes and caches it. Two threads may both make a value: waiting instead could
    /// deadlock, since a waiting thread takes on other work.
    fn get_or_insert_with(&self, key: K, make: impl FnOnce() -> V) -> V {
        self.get(&key).unwrap_or_else(|| {
            let value = make();
            self.insert(key, value.clone());
            value
        })
    }
}

/// The sweep's problem and methods, with their formulas compiled for some values of the parameters.
type Compiled = Result<(Problem, Arc<[Method]>), SetupError>;

/// Builds and caches the problem, the methods and the initial state of each cell of a sweep.
pub struct Starts {
    pub request: SweepRequest,
    compiled: Cache<[u64; 2], Compiled>,
    by_problem: Cache<ProblemKey, Result<Arc<RunStart>, SetupError>>,
    /// Each problem's mean slope λ̄, from which its automatic shift follows.
    lambdas: Cache<ProblemKey, Option<f64>>,
}

/// Identifies a cell's problem. Cells that differ only in h, the end time or the method share it.
#[derive(PartialEq, Eq, Hash)]
struct ProblemKey {
    /// The bits of the cell's values, with 0 in place of h and the end time.
    value_bits: [u64; 2],
    seed_offset: u64,
}

fn is_a_parameter(variable: Variable) -> bool {
    variable.parameter().is_some()
}

impl Starts {
    pub fn new(request: &SweepRequest) -> Self {
        Self {
            request: request.clone(),
            compiled: Cache::new(MAX_STARTS),
            lambdas: Cache::new(MAX_PILOTS),
            by_problem: Cache::new(
                (MAX_POINTS / request.largest_grid().points()).clamp(1, MAX_STARTS),
            ),
        }
    }

    /// Returns a cache key: the bits of the cell's values, with 0 for each variable that `is_included` rejects.
    fn key(&self, cell: &SweepCell, is_included: impl Fn(Variable) -> bool) -> [u64; 2] {
        let mut key = [0; 2];
        for (bits, (variable, value)) in key.iter_mut().zip(self.request.changes(cell.values)) {
            *bits = if is_included(variable) {
                value.to_bits()
            } else {
                0
            };
        }
        key
    }

    fn problem_key(&self, cell: &SweepCell) -> ProblemKey {
        ProblemKey {
            value_bits: self.key(cell, Variable::changes_the_problem),
            seed_offset: cell.seed_offset,
        }
    }

    /// Returns the cell's problem, and the sweep's methods with the cell's parameters.
    pub fn problem(&self, cell: &SweepCell) -> Compiled {
        let request = &self.request;
        let changes = |are_parameters: bool| {
            request
                .changes(cell.values)
                .filter(move |&(variable, _)| is_a_parameter(variable) == are_parameters)
        };
        let (problem, methods) =
            self.compiled
                .get_or_insert_with(self.key(cell, is_a_parameter), || {
                    let bound = |method: &Method| {
                        let parameters = changes(true)
                            .filter_map(|(variable, value)| Some((variable.parameter()?, value)));
                        parameters.fold(method.clone(), |method, (name, value)| {
                            method.with_parameter(name, value)
                        })
                    };
                    Ok((
                        request.problem.varied(changes(true), 0)?,
                        request.methods.iter().map(bound).collect(),
                    ))
                })?;
        let mut problem = problem.varied(changes(false), cell.seed_offset)?;
        if problem.shift == Shift::AutoPending
            && let Some(lambda) = self.lambdas.get(&self.problem_key(cell))
        {
            problem = problem.with_shift_from_slope(lambda)?;
        }
        Ok((problem, methods))
    }

    /// Advances the `pilot` a little, or starts the one that the cell's automatic shift still needs. Breaks with the
    /// pilot's result when it ends, or with `None` if none was needed. Errors are left for [`Self::start`] to report.
    pub fn advance_pilot(
        &self,
        pilot: &mut Option<Pilot>,
        cell: &SweepCell,
    ) -> ControlFlow<Option<MeanSlope>> {
        let needed = || self.problem(cell).ok()?.0.pending_shift_pilot().ok()?;
        let Some(mut running) = pilot.take().or_else(needed) else {
            return ControlFlow::Break(None);
        };
        let Some(mean) = running.advance(WORK_PER_CLOCK_CHECK) else {
            *pilot = Some(running);
            return ControlFlow::Continue(());
        };
        self.lambdas.insert(self.problem_key(cell), mean.lambda);
        ControlFlow::Break(Some(mean))
    }

    /// Returns the cell's start and its method.
    pub fn start(&self, cell: &SweepCell) -> Result<(Arc<RunStart>, Method), SetupError> {
        let (problem, methods) = self.problem(cell)?;
        let start = self
            .by_problem
            .get_or_insert_with(self.problem_key(cell), || {
                let problem = problem.with_shift_found()?;
                RunStart::new(problem.equation.clone(), problem.initial_state()?).map(Arc::new)
            })?;
        Ok((start, methods[cell.method].clone()))
    }
}
