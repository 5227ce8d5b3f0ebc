//! Parses, differentiates and evaluates the formulas that users type.
//!
//! Text becomes `tokens`, which the `parser` records on a `tape`. A tape can be differentiated
//! exactly, and compiled to a `program` that works on whole slices.

mod ambiguous_calls;
mod compounds;
mod derivative;
mod error;
mod functions;
mod integral;
mod limit;
mod name;
mod parser;
mod pasted;
mod patch;
mod polynomial;
mod print;
mod program;
#[cfg(feature = "cli")]
mod stray_letters;
mod suggestions;
mod tape;
mod tokens;

use std::collections::BTreeMap;
use std::sync::Arc;

#[cfg(feature = "cli")]
pub use ambiguous_calls::without_ambiguous_calls;
pub use error::{FormulaError, FormulaFault, nearest};
#[cfg(feature = "cli")]
pub use functions::function_list;
#[cfg(test)]
pub use functions::function_names;
pub use functions::{is_a_known_word, known_words};
pub use name::Name;
pub use pasted::greek;
pub use patch::Patch;
pub use polynomial::Polynomial;
pub use program::{Program, Undefined};
#[cfg(feature = "cli")]
pub use stray_letters::{FormulaPurpose, StrayLetter};
pub use tape::{Id, Node, Operator, Recorder, Tape};
pub use tokens::SUPERSCRIPTS;
#[cfg(feature = "cli")]
pub use tokens::is_ambiguous_comma;

/// The values of the names that are not variables.
pub type Parameters = BTreeMap<Name, f64>;

/// The value of a parameter that has not been set.
pub const UNSET: f64 = 1.0;

fn value_of(name: Name, values: &Parameters) -> f64 {
    values.get(&name).copied().unwrap_or(UNSET)
}

/// A parsed formula. Cloning shares it.
#[derive(Clone, Debug)]
pub struct Formula(Arc<Parsed>);

#[derive(Debug)]
struct Parsed {
    text: String,
    printed: String,
    tape: Tape,
    /// An error for each name of several characters, which applies unless that name is given a value.
    unknown_names: Vec<FormulaError>,
}

impl Formula {
    /// Reads a formula whose variables and parameters are single letters.
    pub fn parse(text: &str) -> Result<Self, FormulaError> {
        let formula = Self::parse_with_names(text)?;
        (formula.unknown_name(&Parameters::new())).map_or(Ok(formula), Err)
    }

    /// Reads a formula that may have names such as `x0`. The caller must see to it that those get values.
    pub fn parse_with_names(text: &str) -> Result<Self, FormulaError> {
        let (characters, tokens) = tokens::read(text)?;
        let tape = parser::parse(&characters, &tokens)
            .map_err(|error| tokens::likeliest_error(&tokens, error))?;
        if let Some(call) = ambiguous_calls::find(&characters, &tokens).first() {
            return Err(call.error.clone());
        }
        Ok(Self(Arc::new(Parsed {
            tape,
            unknown_names: tokens::unknown_names(&tokens).collect(),
            printed: print::printed(&characters, &tokens),
            text: characters.into_iter().collect(),
        })))
    }

    /// Parses a formula that is written in the source code, and panics if it is invalid.
    pub(crate) fn parse_built_in(text: &str) -> Self {
        Self::parse(text).expect("the built-in formulas are tested")
    }

    /// Returns the formula as it was typed, on one line.
    pub fn text(&self) -> &str {
        &self.0.text
    }

    /// Returns the formula for display, with Unicode signs and superscripts, such as `−sin u + a·u³`.
    pub fn printed(&self) -> &str {
        &self.0.printed
    }

    pub fn tape(&self) -> &Tape {
        &self.0.tape
    }

    /// Returns the formula's variables and parameters, in the order of their first use.
    pub fn names(&self) -> impl Iterator<Item = Name> {
        self.0.tape.names()
    }

    /// Returns the error for the first name of several characters that is missing from `values`.
    pub fn unknown_name(&self, values: &Parameters) -> Option<FormulaError> {
        let has_no_value = |error: &&FormulaError| matches!(error.fault, FormulaFault::UnknownName { name, .. } if !values.contains_key(&name));
        self.0.unknown_names.iter().find(has_no_value).cloned()
    }

    /// Whether the two formulas parse to the same operations, and so differ only in spelling.
    pub(crate) fn has_same_operations(&self, other: &Self) -> bool {
        self.0.tape == other.0.tape
    }

    /// Returns the formula's names other than the `variables`, each with its `known` value or else [`UNSET`].
    pub(crate) fn parameters(&self, variables: &str, known: &Parameters) -> Parameters {
        self.names()
            .filter(|&name| !name.is_among(variables))
            .map(|name| (name, value_of(name, known)))
            .collect()
    }

    /// Substitutes the `values` of all other names, and returns the function of one `variable` that remains.
    pub(crate) fn function_of(&self, variable: char, values: &Parameters) -> Tape {
        self.0
            .tape
            .bind(|name| (name != variable).then(|| value_of(name, values)))
    }

    /// The letters that were probably not meant as constants. Messages call the formula by this `name`.
    #[cfg(feature = "cli")]
    pub fn stray_letters(&self, name: &'static str, purpose: FormulaPurpose) -> Vec<StrayLetter> {
        let (_, tokens) = tokens::read(self.text()).unwrap_or_default();
        stray_letters::find(name, purpose, &tokens)
    }

    /// Returns the product of the formula's divisors that depend on the `variables`, or `None` if there are none.
    pub(crate) fn divisor(&self, variables: &[char], values: &Parameters) -> Option<Self> {
        let constant = |name: Name| {
            variables
                .iter()
                .all(|&variable| name != variable)
                .then(|| value_of(name, values))
        };
        let tape = self.0.tape.bind(constant).divisor()?;
        Some(Self(Arc::new(Parsed {
            text: String::new(),
            printed: String::new(),
            unknown_names: Vec::new(),
            tape,
        })))
    }

    /// Returns the formula's limit as the `variables` tend to their `values`, if that is the same from two directions.
    pub(crate) fn limit_at(&self, variables: &[char], values: &Parameters) -> Option<f64> {
        // The directions avoid the axes and diagonals, along which a formula may be undefined throughout.
        let [one, other] = [[1.0, 0.75, 0.625], [0.375, -1.0, 0.875]].map(|direction| {
            let line = self.0.tape.along_line(|name| {
                let axis = variables.iter().position(|&variable| name == variable);
                [
                    value_of(name, values),
                    axis.map_or(0.0, |axis| direction[axis]),
                ]
            });
            line.limit_at(0.0)
        });
        one.filter(|&one| other.is_some_and(|other| limit::agree(one, other)))
    }

    /// Returns the formula's value, if it has no variables or parameters.
    pub fn constant(&self) -> Option<f64> {
        (self.names().count() == 0).then(|| self.0.tape.at(0.0))
    }
}

impl PartialEq for Formula {
    fn eq(&self, other: &Self) -> bool {
        self.text() == other.text()
    }
}

#[cfg(test)]
mod tests;
