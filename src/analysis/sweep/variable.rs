//! What a sweep can vary and measure, and how a varied value changes the problem.

use crate::numerics::formula::Name;
use crate::problem::{InitialData, Shift, typed};
use crate::{Equation, Grid, Problem, SetupError};

/// A setting that a [sweep](crate::SweepRequest) can vary.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Variable {
    /// The step size.
    H,
    /// The regularity `θ` of [rough data](Problem::rough).
    Theta,
    /// The amplitude of [rough data](Problem::rough).
    Amplitude,
    /// The number of points on each axis.
    N,
    /// The coefficient `ρ`.
    Rho,
    /// The length `L`.
    Length,
    /// The [shift](Equation::with_shift) `σ`.
    Shift,
    /// The end time, of the drifts and of the errors alike. One run gives the drifts and the error at all its values.
    TEnd,
    /// A letter in a [formula](crate::Nonlinearity::from_formula_with), or the parameter of a
    /// [named wave](Problem::named).
    Parameter(char),
    /// A parameter whose name has several characters. Only the program's settings can give a formula one.
    #[doc(hidden)]
    LongParameter(Name),
}

impl Variable {
    /// Whether the variable belongs to the problem, and not only to how it is stepped.
    pub(super) fn changes_the_problem(self) -> bool {
        !matches!(self, Self::H | Self::TEnd)
    }

    #[cfg(feature = "cli")]
    pub(crate) fn for_the_parameter(name: Name) -> Self {
        name.letter()
            .map_or(Self::LongParameter(name), Self::Parameter)
    }

    /// Returns the variable's name, if it is a parameter.
    pub(crate) fn parameter(self) -> Option<Name> {
        match self {
            Self::Parameter(letter) => Some(letter.into()),
            Self::LongParameter(name) => Some(name),
            _ => None,
        }
    }
}

/// What a [sweep](crate::SweepRequest) can measure of each run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::IntoStaticStr, strum::VariantArray)]
#[strum(serialize_all = "snake_case")]
#[non_exhaustive]
pub enum Measure {
    /// The largest size of the [energy error](crate::Monitor::energy_error).
    MaxEnergyError,
    /// The largest size of the relative change of the [momentum](crate::Monitor::momentum).
    MaxMomentumError,
    /// The largest [drift of the actions](crate::Monitor::action_drift).
    MaxActionDrift,
    /// The [error](crate::ConvergencePoint::error) at the end time of the study, which is that of time stepping alone.
    Error,
    /// The [order](crate::ConvergenceResult::order) over the step sizes of the study.
    Order,
    /// The error at the end time of the study against the solution of the equation itself, which includes the grid's.
    TotalError,
}

impl Measure {
    pub(crate) const DRIFTS: [Self; 3] = [
        Self::MaxEnergyError,
        Self::MaxMomentumError,
        Self::MaxActionDrift,
    ];

    /// Returns the name of the measure's column in a table.
    #[cfg(feature = "cli")]
    pub(crate) fn id(self) -> &'static str {
        self.into()
    }

    pub(crate) fn is_a_drift(self) -> bool {
        Self::DRIFTS.contains(&self)
    }

    /// Returns the coordinate of a value for means, fits and plots: the order itself, or log₁₀ of any other measure.
    pub(crate) fn position(self, value: f64) -> f64 {
        if self == Self::Order {
            value
        } else {
            value.max(f64::MIN_POSITIVE).log10()
        }
    }
}

impl Problem {
    pub(crate) fn has_parameter(&self, name: Name) -> bool {
        let in_the_data = match &self.data {
            InitialData::Named(wave, _) => wave.has_parameter(name),
            InitialData::Typed(formulas, known) => formulas.iter().any(|formula| {
                formula
                    .parameters(typed::VARIABLES, known)
                    .contains_key(&name)
            }),
            _ => false,
        };
        in_the_data
            || self
                .equation
                .f()
                .parameters()
                .any(|(known, _)| known == name)
    }

    /// The seed of rough data.
    pub(crate) fn seed(&self) -> Option<u64> {
        match self.data {
            InitialData::Rough { seed, .. } => Some(seed),
            _ => None,
        }
    }

    /// Returns the problem on a grid with `n` points on each axis.
    pub(crate) fn with_n(&self, n: usize) -> Result<Self, SetupError> {
        if n == self.grid().n() {
            return Ok(self.clone());
        }
        self.varied([(Variable::N, n as f64)].into_iter(), 0)
    }

    /// Returns the problem with these `changes`, and with this offset added to the seed. If they change the problem, an
    /// automatic shift becomes pending again.
    pub(crate) fn varied(
        &self,
        changes: impl Iterator<Item = (Variable, f64)>,
        seed_offset: u64,
    ) -> Result<Self, SetupError> {
        let (grid, mut data, mut source) = (self.grid(), self.data.clone(), self.shift);
        let (mut n, mut length, mut f) = (grid.n(), grid.length(), self.equation.f().clone());
        let (mut rho, mut shift, mut is_new) =
            (self.equation.rho(), self.equation.shift(), seed_offset > 0);
        if let InitialData::Rough { seed, .. } = &mut data {
            *seed += seed_offset;
        }
        for (variable, value) in changes.filter(|(variable, _)| variable.changes_the_problem()) {
            is_new = true;
            match (variable, &mut data) {
                (Variable::Theta, InitialData::Rough { theta, .. }) => *theta = value,
                (Variable::Amplitude, InitialData::Rough { amplitude, .. }) => *amplitude = value,
                (Variable::N, _) => n = value as usize,
                (Variable::Rho, _) => rho = value,
                (Variable::Length, _) => length = value,
                (Variable::Shift, _) => (shift, source) = (value, Shift::Given),
                (_, data) => {
                    if let Some(name) = variable.parameter() {
                        f = f.with_parameter(name, value);
                        data.set_parameter(name, value);
                    }
                }
            }
        }
        if is_new && source != Shift::Given {
            (shift, source) = (0.0, Shift::AutoPending);
        }
        let equation = Equation::new(
            Grid::new(grid.dim(), n, length)?.with_boundary(grid.boundary()),
            rho,
            f,
        )?
        .with_shift(shift)?;
        Ok(Self {
            shift: source,
            ..Self::checked(equation, data)?
        })
    }
}

impl InitialData {
    fn set_parameter(&mut self, name: Name, value: f64) {
        match self {
            Self::Named(wave, own) if wave.has_parameter(name) => *own = value,
            Self::Typed(_, parameters) => drop(parameters.insert(name, value)),
            _ => {}
        }
    }
}
