//! An error in a scheme says what is wrong and where.

use std::ops::Range;

use thiserror::Error;

use crate::numerics::formula::FormulaFault;

/// A stretch of one line of a scheme.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Place {
    /// The line, counted from 0.
    pub line: usize,
    /// The characters, counted from 0 in the line.
    pub at: Range<usize>,
}

#[derive(Clone, Debug, Error, PartialEq)]
#[error("on line {}, {fault}", place.line + 1)]
pub struct SchemeError {
    pub place: Place,
    pub fault: Box<SchemeFault>,
}

#[derive(Clone, Debug, Error, PartialEq)]
pub enum SchemeFault {
    #[error(transparent)]
    Formula(FormulaFault),
    #[error("“{}” has not been set; {advice}", name.escape_debug())]
    UnknownName { name: String, advice: String },
    #[error("“{}” is not a built-in method; the nearest is {nearest}", name.escape_debug())]
    UnknownMethod { name: String, nearest: String },
    #[error("{0} is a two-step method, and only a one-step method can serve here")]
    NotOneStep(String),
    #[error(
        "a line must set a name, as in c = cos(xi), or begin with start, parameter, repeat or end; a comment begins with #"
    )]
    NotAStatement,
    #[error("“{}” is not a name; a name is a letter, and then letters, digits or _", .0.escape_debug())]
    NotAName(String),
    #[error("“{0}” has a meaning of its own, and cannot be set; choose another name")]
    Reserved(String),
    #[error("the same name stands twice")]
    SameName,
    #[error("two names take the result of a call, as in Q, P = flow(h, q, p)")]
    NotACall,
    #[error("{0} gives two fields, so it needs a line of its own, as in Q, P = {0}(h, q, p)")]
    NeedsTwoNames(String),
    #[error("the arguments must be as in {0}")]
    Arguments(String),
    #[error(
        "two fields are multiplied, but a step may multiply a field only by a coefficient; the force is g(q)"
    )]
    ProductOfFields,
    #[error("a field is added to a coefficient; a factor such as q or g(q) may be missing")]
    FieldPlusCoefficient,
    #[error(
        "a field can only be added to another, multiplied or divided by a coefficient, or given to g or dg; the force is g(q)"
    )]
    FunctionOfField,
    #[error("a field is needed here, such as q or p, but this is a coefficient")]
    NotAField,
    #[error("the time must be the same for all modes, so it cannot hold omega, xi or a field")]
    NotATime,
    #[error("the step ends without setting {0}")]
    MissingResult(&'static str),
    #[error("a parameter needs a number, as in parameter a = 1")]
    NotANumber,
    #[error("a parameter's name is a letter, or at most 16 characters such as a1 or gamma")]
    NotAParameter,
    #[error("{0} is given twice")]
    Twice(String),
    #[error("this cannot stand inside a loop")]
    InALoop,
    #[error("write repeat until converged, or repeat with a count from 1 to {max}")]
    NotACount { max: usize },
    #[error("this repeat has no end")]
    NoEnd,
    #[error("this end has no repeat")]
    NoRepeat,
    #[error("an iteration until convergence cannot stand inside another")]
    NestedIteration,
    #[error("this loop waits for q_new and p_new to settle, but sets neither")]
    NothingToConverge,
    #[error(
        "the coefficient {0} changes from round to round, which only a field may do until convergence; a field of zeros is 0*q"
    )]
    ChangingCoefficient(String),
    #[error("the scheme has more than {max} {what}")]
    TooMany { what: &'static str, max: usize },
}

impl Place {
    /// Returns the stretch that covers this place and an `other` on the same line.
    pub fn joined(&self, other: &Self) -> Self {
        Self {
            line: self.line,
            at: self.at.start.min(other.at.start)..self.at.end.max(other.at.end),
        }
    }

    pub fn error(&self, fault: SchemeFault) -> SchemeError {
        SchemeError {
            place: self.clone(),
            fault: Box::new(fault),
        }
    }

    /// Fails if the `count` of `what` exceeds `max`.
    pub fn limit(&self, count: usize, max: usize, what: &'static str) -> Result<(), SchemeError> {
        if count > max {
            return Err(self.error(SchemeFault::TooMany { what, max }));
        }
        Ok(())
    }
}
