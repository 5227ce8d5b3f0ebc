//! A setting that was refused: which one it is, and why.

use thiserror::Error;

use super::error::ValueError;
use super::{Key, Pointer};
use crate::SetupError;
use crate::numerics::force::PotentialMismatch;
use crate::numerics::formula::{FormulaFault, Name, StrayLetter};

/// A setting that was refused, with the cause and what is allowed.
#[derive(Clone, Debug, Error, PartialEq)]
#[error("{}: {}", key.flag(), self.explanation())]
pub struct SettingError {
    pub key: Key,
    pub cause: Box<RefusalCause>,
}

#[derive(Clone, Debug, Error, PartialEq)]
pub enum RefusalCause {
    /// The text is not a valid value for the setting.
    #[error(transparent)]
    Value(#[from] ValueError),
    /// The experiment cannot be set up with this value.
    #[error("{}", with_advice(.0))]
    Setup(#[from] SetupError),
    /// A formula has a letter that looks like a variable, and that has been given no value.
    #[error(transparent)]
    StrayLetter(#[from] StrayLetter),
    /// The value conflicts with other settings.
    #[error(transparent)]
    Conflict(#[from] Conflict),
}

/// Why a valid value does not go with the other settings, or with what they are used for.
#[derive(Clone, Debug, Error, PartialEq)]
pub enum Conflict {
    /// The grid cannot be made. Unlike [`RefusalCause::Setup`], it adds no advice.
    #[error(transparent)]
    Grid(SetupError),
    #[error(
        "σ must be at least −ρ, or the lowest modes would have no frequency; here σ = {shift} and ρ = {rho}"
    )]
    ShiftTooLow { shift: String, rho: String },
    #[error("reaching t = {t_end} with h = {h} takes more than 10^12 steps")]
    TooManySteps { t_end: String, h: String },
    #[error("the way there and back takes more than 10^12 steps")]
    TooManyStepsToReturn,
    #[error("the study would take more than 10^12 steps of {h:.1e} to reach t = {t_end:e}")]
    TooManyStepsInStudy { h: f64, t_end: f64 },
    #[error("the range of h from {low} to {high} is reversed; its start must be below its end")]
    ReversedStepRange { low: String, high: String },
    #[error("the range of h from {low} to {high} is empty; its start must be below its end")]
    EmptyStepRange { low: String, high: String },
    #[error(transparent)]
    WrongPotential(PotentialMismatch),
    #[error(
        "{name} must tend to 1 as ξ (typed xi) tends to 0, or the method solves another equation"
    )]
    InconsistentFilter { name: &'static str },
    #[error("the data ({name}) are {dim}D")]
    DataDimension { name: String, dim: usize },
    #[error("{formula} uses {axis}, which a {dim}D grid lacks")]
    MissingAxis {
        formula: String,
        axis: char,
        dim: usize,
    },
    #[error("the {meaning} {letter} must be from {low} to {high}")]
    WaveParameterOutOfRange {
        meaning: &'static str,
        letter: char,
        low: f64,
        high: f64,
    },
    #[error("no formula or wave here has a parameter {0}")]
    #[cfg(not(target_family = "wasm"))]
    UnusedParameter(Name),
    #[error("there may be at most {max} typed schemes")]
    TooManySchemes { max: usize },
    #[error(
        "{} and {} give the parameter {name} different values, but it has one slider; rename it in one of them", schemes[0], schemes[1]
    )]
    SharedParameter { name: Name, schemes: [String; 2] },
    #[error("only rough data have a seed")]
    NoSeed,
    #[error("the last seed must be below 2^64")]
    NoLaterSeed,
    #[error("a sweep needs a setting to vary, such as --vary h=0.05:0.2:16")]
    #[cfg(not(target_family = "wasm"))]
    NothingVaried,
    #[error("these data and this force do not depend on {}", .0.symbol())]
    NoDependence(Key),
    #[error("this plot has values of its own for {}", .0.symbol())]
    VariedByThePlot(Key),
    #[error("the window runs at most {max} methods at once; the commands run any number")]
    #[cfg(feature = "gui")]
    TooManyMethods { max: usize },
}

impl Key {
    /// Returns an error that blames this setting.
    pub fn refusal(self, cause: impl Into<RefusalCause>) -> SettingError {
        SettingError {
            key: self,
            cause: Box::new(cause.into()),
        }
    }
}

impl SettingError {
    /// Returns the position of the error, if it is in a formula.
    pub fn pointer(&self) -> Option<&Pointer> {
        match &*self.cause {
            RefusalCause::Value(ValueError::Formula(_, pointer)) => Some(pointer),
            _ => None,
        }
    }

    /// Returns the name in a formula that was refused only for having no value, unless it looks like a function.
    pub fn name_without_a_value(&self) -> Option<Name> {
        match &*self.cause {
            RefusalCause::StrayLetter(stray) => Some(stray.letter.into()),
            RefusalCause::Value(ValueError::Formula(error, _)) => match error.fault {
                FormulaFault::UnknownName {
                    name, is_called, ..
                } => (!is_called).then_some(name),
                _ => None,
            },
            _ => None,
        }
    }

    /// Returns the message without the leading flag: the cause, any advice to use `--set`, and the position in a
    /// formula.
    pub fn explanation(&self) -> String {
        let cause = self.cause.to_string();
        let stop = if cause.ends_with('?') { "" } else { "." };
        let advice = self.name_without_a_value().map_or(String::new(), |name| {
            format!("{stop} If {name} is a constant, give it a value, as by --set {name}=0.4")
        });
        let pointer = self.pointer().map(Pointer::to_string).unwrap_or_default();
        format!("{cause}{advice}{pointer}")
    }
}

/// Blames an error of the whole experiment on N, which is the setting that most often cures it.
impl From<SetupError> for SettingError {
    fn from(error: SetupError) -> Self {
        Key::N.refusal(error)
    }
}

/// Returns the error's message. If memory ran out, it also says which settings to change.
pub fn with_advice(error: &SetupError) -> String {
    match error {
        SetupError::OutOfMemory {
            on_each_thread: true,
            ..
        } => format!("{error}; lower N or use fewer step sizes or --threads"),
        SetupError::OutOfMemory { .. } => format!("{error}; lower N or run fewer methods"),
        _ => error.to_string(),
    }
}
