//! What a sweep is asked for.

use super::{Measure, Values, Variable};
use crate::analysis::convergence::reference;
use crate::analysis::timeline::steps_of;
use crate::analysis::{experiment, memory, timeline};
use crate::numerics::error::require;
use crate::platform::threads;
use crate::{ConvergenceRequest, Grid, Method, Problem, SetupError};

pub const MAX_RUNS: u64 = 10_000_000;

/// Asks for a run of each method at every combination of the values of up to two settings, and for several seeds.
///
/// A run's drifts are measured at every step.
///
/// ```
/// use kgscope::{Equation, Grid, Measure, Method, Nonlinearity, Problem, Recipe, SweepRequest, Variable};
///
/// let equation = Equation::new(Grid::new(1, 32, std::f64::consts::TAU)?, 0.0, Nonlinearity::default())?;
/// let problem = Problem::rough(equation, Recipe::Rough, 1.5, 1, 0.25);
/// let sweep = SweepRequest::new(&problem, [Method::SLR, Method::LR23], 0.1, 1000.0)?
///     .vary(Variable::H, [0.025, 0.05, 0.1])?
///     .seeds(3)?
///     .compute()?;
///
/// assert_eq!(sweep.rows().len(), 2 * 3 * 3);
/// let slope = |method| sweep.slope(method, Measure::MaxEnergyError).unwrap().round();
/// assert_eq!([slope(&Method::SLR), slope(&Method::LR23)], [2.0, 3.0]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct SweepRequest {
    pub(crate) problem: Problem,
    pub(crate) methods: Vec<Method>,
    pub(crate) h: f64,
    pub(crate) t_end: f64,
    pub(crate) axes: Vec<(Variable, Values)>,
    pub(crate) seeds: u64,
    pub(crate) measures: Vec<Measure>,
    /// The step sizes over which the order is fitted.
    pub(crate) h_list: Vec<f64>,
    /// The time at which the error and the order are measured.
    pub(crate) study_t_end: f64,
    /// The r of the space Hʳ × Hʳ⁻¹ in which errors are measured.
    pub(crate) norm: f64,
}

/// One run of a sweep.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "gui", derive(serde::Serialize, serde::Deserialize))]
pub struct SweepCell {
    /// The method's index.
    pub method: usize,
    /// The value on each axis, and zero for an axis that the sweep lacks.
    pub values: [f64; 2],
    /// The run's seed less the problem's.
    pub seed_offset: u64,
    /// An identifier of the caller's choice, by which it recognises the run's result.
    pub tag: usize,
}

pub type RunKey = ([u64; 2], u64);

fn refuse<T>(cause: impl Into<String>) -> Result<T, SetupError> {
    Err(SetupError::BadSweep {
        cause: cause.into(),
    })
}

impl SweepRequest {
    /// Makes a request for the largest energy error of runs with the step size `h` up to the time `t_end`. Nothing
    /// varies until [`Self::vary`] is called.
    ///
    /// # Errors
    /// If there is no method, if `h` or the time is not positive, or if a run would take more than 10¹² steps.
    pub fn new(
        problem: &Problem,
        methods: impl IntoIterator<Item = Method>,
        h: f64,
        t_end: f64,
    ) -> Result<Self, SetupError> {
        Self {
            problem: problem.clone(),
            methods: experiment::collect_methods(methods)?,
            h,
            t_end,
            axes: Vec::new(),
            seeds: 1,
            measures: vec![Measure::MaxEnergyError],
            h_list: (2..=9).map(|power| 0.5_f64.powi(power)).collect(),
            study_t_end: 1.0,
            norm: 1.0,
        }
        .checked()
    }

    /// Repeats the runs at each of these `values` of a `variable`. If the problem has an [automatic
    /// shift](Problem::with_auto_shift), each run gets its own.
    ///
    /// # Errors
    /// If there is no value or one is out of range, if the problem has no such variable, if this is a third one, or
    /// if the sweep would have more than 10⁷ runs.
    pub fn vary(
        mut self,
        variable: Variable,
        values: impl IntoIterator<Item = f64>,
    ) -> Result<Self, SetupError> {
        let values = values.into_iter().take(MAX_RUNS as usize + 1).collect();
        self.axes.push((variable, Values::List(values)));
        self.checked()
    }

    /// Repeats the runs for `count` seeds: that of the [rough data](Problem::rough) and the `count − 1` after it.
    ///
    /// # Errors
    /// If `count` is 0, if it is more than 1 and the data have no seed, or if the sweep would have more than 10⁷ runs.
    pub fn seeds(self, count: u64) -> Result<Self, SetupError> {
        Self {
            seeds: count,
            ..self
        }
        .checked()
    }

    /// Sets the `measures` to take of each run. Unless [`Self::with_study`] says otherwise, the error is taken in `H¹ ×
    /// L²` at `t = 1`, and the order over `h = 2⁻², …, 2⁻⁹`.
    ///
    /// # Errors
    /// If there is none, if the order is wanted while `h` varies, or if the momentum is wanted between walls.
    pub fn measuring(
        self,
        measures: impl IntoIterator<Item = Measure>,
    ) -> Result<Self, SetupError> {
        Self {
            measures: measures.into_iter().collect(),
            ..self
        }
        .checked()
    }

    /// Sets the convergence study behind the error and the order. The order is fitted over the step sizes `h_list`, and
    /// errors are taken at the time `t_end` and in the [`norm`](ConvergenceRequest::in_norm).
    ///
    /// # Errors
    /// If a [study](ConvergenceRequest::new) would refuse these.
    pub fn with_study(self, h_list: &[f64], t_end: f64, norm: f64) -> Result<Self, SetupError> {
        ConvergenceRequest::new(&self.problem, self.methods.clone(), h_list, t_end)?
            .in_norm(norm)?;
        Self {
            h_list: h_list.to_vec(),
            study_t_end: t_end,
            norm,
            ..self
        }
        .checked()
    }

    /// Validates the whole request, and rounds evenly spaced values of N to whole numbers.
    pub(crate) fn checked(mut self) -> Result<Self, SetupError> {
        require(self.t_end > 0.0, "the end time", self.t_end, "positive")?;
        require(self.seeds > 0, "the number of seeds", 0.0, "at least 1")?;
        experiment::require_nonzero(self.measures.len(), "the number of measures")?;
        if self.measures.contains(&Measure::MaxMomentumError) && self.problem.grid().has_walls() {
            return refuse("walls do not conserve the momentum, so it has no drift to measure");
        }
        match &self.axes[..] {
            [_, _, _, ..] => return refuse("a sweep varies at most two settings"),
            [(one, _), (other, _)] if one == other => {
                return refuse("the two settings that vary must differ");
            }
            _ => {}
        }
        let counts = self.axes.iter().map(|(_, values)| values.count() as f64);
        let runs = counts.product::<f64>() * self.seeds as f64 * self.methods.len() as f64;
        if runs > MAX_RUNS as f64 {
            return refuse(format!(
                "the sweep would have {runs:.1e} runs, and may have at most 10^7; split it into several"
            ));
        }
        if self.seeds > 1
            && self
                .problem
                .seed()
                .is_none_or(|seed| seed.checked_add(self.seeds - 1).is_none())
        {
            return refuse("several seeds need rough data, and seeds below 2^64");
        }
        if let Some(axis) = self.axis_of(Variable::N) {
            self.axes[axis].1 = self.axes[axis].1.clone().made_whole();
        }
        self.axes
            .iter()
            .try_for_each(|(variable, values)| self.check_axis(*variable, values))?;
        self.corners()
            .try_for_each(|values| self.check_run(values))?;
        Ok(self)
    }

    fn check_axis(&self, variable: Variable, values: &Values) -> Result<(), SetupError> {
        experiment::require_nonzero(values.count(), "the number of values")?;
        if let Values::List(values) = values {
            let is_allowed = |value: f64| variable != Variable::N || value.fract() == 0.0;
            values.iter().try_for_each(|&value| {
                require(
                    is_allowed(value),
                    "a value",
                    value,
                    "finite, and for N whole",
                )
            })?;
        }
        match variable {
            Variable::H if self.measures.contains(&Measure::Order) => refuse(
                "the order is fitted over the study's own step sizes, so h cannot vary; measure the error instead",
            ),
            Variable::TEnd => require(
                values.ends()[0] > 0.0,
                "the end time",
                values.ends()[0],
                "positive",
            ),
            Variable::Theta | Variable::Amplitude if self.problem.seed().is_none() => {
                refuse("only rough data have a θ and an amplitude to vary")
            }
            Variable::Theta | Variable::Amplitude => {
                let least = values.ends()[0];
                require(
                    least >= 0.0,
                    "θ or the amplitude",
                    least,
                    "zero or positive",
                )
            }
            _ if let Some(name) = variable.parameter()
                && !self.problem.has_parameter(name)
                && !self.methods.iter().any(|method| method.has_parameter(name)) =>
            {
                refuse(format!("no formula or wave here has a parameter {name}"))
            }
            _ => Ok(()),
        }
    }

    /// Iterates over the four combinations of the axes' ends. Every limit on a setting is a bound, so what holds at
    /// these corners holds between them.
    fn corners(&self) -> impl Iterator<Item = [f64; 2]> {
        let [across, up] = [0, 1].map(|axis| {
            self.axes
                .get(axis)
                .map_or([0.0; 2], |(_, values)| values.ends())
        });
        across.into_iter().flat_map(move |x| up.map(|y| [x, y]))
    }

    fn check_run(&self, values: [f64; 2]) -> Result<(), SetupError> {
        let problem = self.problem.varied(self.changes(values), 0)?;
        self.measures.iter().try_for_each(|&measure| {
            if measure.is_a_drift() {
                timeline::check(self.h_at(values), self.t_end_at(values))
            } else {
                self.study(&problem, &self.methods, values, measure)
                    .map(drop)
            }
        })
    }

    /// Refuses a sweep whose runs, and `more` bytes, do not fit in the memory.
    pub(crate) fn check_memory(&self, more: u64) -> Result<(), SetupError> {
        let grid = self.largest_grid();
        // Beside each thread's run lie its start, and for a study the reference.
        let runs = if self.measures.iter().all(|measure| measure.is_a_drift()) {
            1
        } else {
            3 * threads::count()
        };
        let keeps_the_problem =
            |(variable, _): &(Variable, Values)| !variable.changes_the_problem();
        let has_one_start = self.axes.iter().all(keeps_the_problem) && self.seeds == 1;
        let starts = if has_one_start { 0 } else { threads::count() };
        memory::check_on_threads(
            grid,
            &self.methods,
            memory::bytes_for_runs(grid, runs + starts) / 2 + more,
        )
    }

    pub(crate) fn largest_grid(&self) -> Grid {
        let grids = self.corners().map(|values| self.grid_at(values));
        grids
            .max_by_key(Grid::points)
            .expect("there are four corners")
    }

    /// Pairs each axis' variable with its value in `values`.
    pub(crate) fn changes(&self, values: [f64; 2]) -> impl Iterator<Item = (Variable, f64)> {
        self.axes.iter().map(|(variable, _)| *variable).zip(values)
    }

    fn value_of(&self, wanted: Variable, values: [f64; 2]) -> Option<f64> {
        Some(values[self.axis_of(wanted)?])
    }

    pub(crate) fn axis_of(&self, wanted: Variable) -> Option<usize> {
        self.axes
            .iter()
            .position(|(variable, _)| *variable == wanted)
    }

    pub(super) fn h_at(&self, values: [f64; 2]) -> f64 {
        self.value_of(Variable::H, values).unwrap_or(self.h)
    }

    /// Returns the time up to which drifts are measured.
    pub(super) fn t_end_at(&self, values: [f64; 2]) -> f64 {
        self.value_of(Variable::TEnd, values).unwrap_or(self.t_end)
    }

    /// Returns the time at which errors are measured.
    pub(super) fn study_t_end_at(&self, values: [f64; 2]) -> f64 {
        self.value_of(Variable::TEnd, values)
            .unwrap_or(self.study_t_end)
    }

    /// Returns the bits of a cell's values with 0 for the end time, and its seed. Cells of one method for which they
    /// are equal share a run.
    pub(super) fn run_key(&self, cell: &SweepCell) -> RunKey {
        let mut bits = cell.values.map(f64::to_bits);
        if let Some(axis) = self.axis_of(Variable::TEnd) {
            bits[axis] = 0;
        }
        (bits, cell.seed_offset)
    }

    /// Returns the number of cells that share a run, on a mesh with so many values along each axis.
    pub(crate) fn cells_per_run(&self, size: [usize; 2]) -> usize {
        self.axis_of(Variable::TEnd).map_or(1, |axis| size[axis])
    }

    /// Returns the indices of all the cells of a run if `index` is the first of them, and otherwise none. Cells are
    /// counted by method, along each axis of a mesh of this `size`, and then by seed.
    pub(super) fn cells_led_by(
        &self,
        index: usize,
        size: [usize; 2],
    ) -> impl ExactSizeIterator<Item = usize> + use<> {
        let stride = self.seeds as usize
            * if self.axis_of(Variable::TEnd) == Some(0) {
                size[1]
            } else {
                1
            };
        let count = self.cells_per_run(size);
        let count = if (index / stride).is_multiple_of(count) {
            count
        } else {
            0
        };
        (0..count).map(move |place| index + place * stride)
    }

    /// Returns the grid at these `values` of the axes. It keeps the problem's length even if that varies, since no cost
    /// depends on it.
    pub(super) fn grid_at(&self, values: [f64; 2]) -> Grid {
        let grid = self.problem.grid();
        let n = self.value_of(Variable::N, values);
        n.map_or(grid, |n| {
            grid.with_n(n as usize).expect("the sweep has been checked")
        })
    }

    /// Returns the convergence study that gives a cell's error or order.
    pub(super) fn study(
        &self,
        problem: &Problem,
        methods: &[Method],
        values: [f64; 2],
        measure: Measure,
    ) -> Result<ConvergenceRequest, SetupError> {
        let h_list = if measure == Measure::Order {
            &self.h_list[..]
        } else {
            &[self.h_at(values)]
        };
        ConvergenceRequest::new(
            problem,
            methods.to_vec(),
            h_list,
            self.study_t_end_at(values),
        )?
        .in_norm(self.norm)
    }

    /// Estimates the [cost](Self::cost) of the whole sweep, as if each run were like the mean of those at the corners.
    #[cfg(feature = "gui")]
    pub(crate) fn rough_cost(&self) -> f64 {
        let points = self.axes.iter().map(|(_, values)| values.count() as f64);
        let at_a_corner =
            |values| (0..self.methods.len()).map(move |method| self.cost(method, values));
        points.product::<f64>()
            * self.seeds as f64
            * self.corners().flat_map(at_a_corner).sum::<f64>()
            / 4.0
    }

    /// Estimates the cost of one run, in evaluations of f at one grid point.
    pub(crate) fn cost(&self, method: usize, values: [f64; 2]) -> f64 {
        let (h, grid, study_t_end) = (
            self.h_at(values),
            self.grid_at(values),
            self.study_t_end_at(values),
        );
        // Cells that share a run each bear a part of its length.
        let own_part = |t_end: f64| {
            let times = self.axis_of(Variable::TEnd).map(|axis| &self.axes[axis].1);
            times.map_or(t_end, |times| times.ends()[1] / times.count() as f64)
        };
        let own = |t_end: f64, h: f64| self.methods[method].cost() * steps_of(t_end, h) as f64;
        let reference = |t_end: f64| {
            let finer = grid.n() as f64 / self.problem.grid().n() as f64;
            let steps = 3.0 * finer * t_end / reference::step_for(self.problem.equation());
            Method::LAWSON4.cost() * steps / self.methods.len() as f64
        };
        let has = |measure| self.measures.contains(&measure);
        let drifts = Measure::DRIFTS
            .into_iter()
            .any(has)
            .then(|| own(own_part(self.t_end), h));
        let error = has(Measure::Error)
            .then(|| reference(own_part(study_t_end)) + own(own_part(study_t_end), h));
        let trials = self.h_list.iter().map(|&h| own(study_t_end, h));
        let order = has(Measure::Order).then(|| reference(study_t_end) + trials.sum::<f64>());
        // How far the reference must be refined is not known beforehand.
        let total =
            has(Measure::TotalError).then(|| 4.0 * reference(study_t_end) + own(study_t_end, h));
        grid.points() as f64
            * [drifts, error, order, total]
                .into_iter()
                .flatten()
                .sum::<f64>()
    }
}
