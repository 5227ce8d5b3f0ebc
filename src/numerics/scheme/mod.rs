//! A scheme is the text of a time step, in the language of docs/schemes.md.
//!
//! The text is parsed into a `source`, executed on symbols into a `graph`, and scheduled as a `program`. That runs on
//! whole `fields` for a simulation, and on `one_mode` for linear theory.

mod coefficients;
mod compile;
mod error;
mod expression;
mod fields;
mod graph;
mod limits;
mod number;
mod one_mode;
mod print;
mod program;
mod schedule;
mod source;
mod span;

pub use error::SchemeError;
pub use fields::{Buffer, Evaluator, Fields};
pub use number::{Double, Number};
pub use program::{ForceAt, Program};

use std::sync::{Arc, LazyLock, OnceLock};

use coefficients::Coefficients;
use error::SchemeFault;
use limits::{MAX_REGISTERS, MAX_TABLES};
use source::{MethodName, Source};

use super::formula::{self, Name, Parameters};
use super::simd::aligned::Aligned;
use crate::Equation;

/// The free flow, which a scheme calls like any one-step method.
static FLOW: LazyLock<Source> = LazyLock::new(|| {
    let text = "q_new = cos(xi)*q + h*sinc(xi)*p\np_new = cos(xi)*p - h*omega^2*sinc(xi)*q";
    Source::parse(text, &|_| false).expect("the flow is tested")
});

/// The built-in methods, which a scheme may call or start with.
pub struct Library {
    /// The id and the name of each.
    pub entries: Vec<[&'static str; 2]>,
    /// Returns the scheme of the entry with this id.
    pub scheme: fn(&str) -> &'static Scheme,
}

impl Library {
    fn entry(&self, id: &str) -> Option<[&'static str; 2]> {
        self.entries
            .iter()
            .copied()
            .find(|[known, _]| known.eq_ignore_ascii_case(id))
    }

    fn one_step(
        &self,
        MethodName { id, place }: &MethodName,
    ) -> Result<&'static Scheme, SchemeError> {
        let [id, name] = self.entry(id).ok_or_else(|| {
            let ids = self.entries.iter().map(|[id, _]| *id).chain(["flow"]);
            let nearest = formula::nearest(id, ids).map_or("flow", |(nearest, _)| nearest);
            place.error(SchemeFault::UnknownMethod {
                name: id.replace('-', "_"),
                nearest: nearest.replace('-', "_"),
            })
        })?;
        let scheme = (self.scheme)(id);
        (scheme.start().is_none().then_some(scheme))
            .ok_or_else(|| place.error(SchemeFault::NotOneStep(name.into())))
    }
}

/// A compiled scheme, with values for its parameters. Cloning shares it.
#[derive(Clone, Debug)]
pub struct Scheme {
    compiled: Arc<Compiled>,
    parameters: Parameters,
    /// The coefficients with the `parameters` in place. They are made on first use, since a lesson holds many schemes
    /// that may never run.
    bound: Arc<OnceLock<Coefficients>>,
}

/// What a scheme's text decides, whatever the values of its parameters.
#[derive(Debug)]
struct Compiled {
    text: String,
    formula: String,
    source: Source,
    start: Option<&'static Scheme>,
    program: Program,
    coefficients: Coefficients,
}

impl Scheme {
    pub fn new(text: &str, library: &Library) -> Result<Self, SchemeError> {
        let is_a_step =
            |name: &str| name == "flow" || library.entry(&name.replace('_', "-")).is_some();
        let source = Source::parse(text, &is_a_step)?;
        let start = source
            .start
            .as_ref()
            .map(|start| library.one_step(start))
            .transpose()?;
        let find = |method: &MethodName| match method.id.as_str() {
            "flow" => Ok(&*FLOW),
            _ => Ok(&library.one_step(method)?.compiled.source),
        };
        let (mut graph, results) = compile::compile(&source, &find)?;
        let (program, tables) = schedule::schedule(&mut graph, &results, start.is_some());
        source.end.limit(
            program.tables,
            MAX_TABLES,
            "distinct coefficients of its fields",
        )?;
        source.end.limit(
            program.registers,
            MAX_REGISTERS,
            "fields to hold at one time",
        )?;
        let name = |id: &str| library.entry(id).map_or(id, |[_, name]| name).to_owned();
        let (parameters, coefficients) = (
            source.parameters.clone(),
            Coefficients::new(&graph.tape, &tables),
        );
        Ok(Self {
            bound: Arc::default(),
            parameters,
            compiled: Arc::new(Compiled {
                text: text.into(),
                formula: print::formula(&source, &name),
                source,
                start,
                program,
                coefficients,
            }),
        })
    }

    pub fn text(&self) -> &str {
        &self.compiled.text
    }

    /// Returns the step as a paper would print it, with `·` between factors.
    #[cfg_attr(not(feature = "gui"), expect(dead_code))]
    pub fn formula(&self) -> &str {
        &self.compiled.formula
    }

    pub fn program(&self) -> &Program {
        &self.compiled.program
    }

    /// Returns the scheme of the first step, if this is a two-step method.
    pub fn start(&self) -> Option<&'static Self> {
        self.compiled.start
    }

    /// Returns the parameters with the values that the text gives them.
    #[cfg(feature = "cli")]
    pub fn declared_parameters(&self) -> &Parameters {
        &self.compiled.source.parameters
    }

    /// Returns the parameters with their present values.
    pub fn parameters(&self) -> &Parameters {
        &self.parameters
    }

    /// Returns a copy with these `parameters`. One that is left out gets a value for each mode, in [`Self::rows`].
    pub fn with_parameters(&self, parameters: Parameters) -> Self {
        Self {
            compiled: Arc::clone(&self.compiled),
            bound: Arc::default(),
            parameters,
        }
    }

    fn coefficients(&self) -> &Coefficients {
        self.bound
            .get_or_init(|| self.compiled.coefficients.bound(&self.parameters))
    }

    /// Returns the rows of `q_new` and `p_new` in the first `K` of q, p, `q_old` and `p_old`, for one mode under the
    /// force `lambda`·u. `unbound` gives the values of the parameters that have none.
    pub fn rows<T: Number, const K: usize>(
        &self,
        h: f64,
        omega: f64,
        lambda: f64,
        unbound: impl Fn(Name) -> f64,
    ) -> [[T; K]; 2] {
        let mut coefficients = self.coefficients().at_step(h);
        coefficients.evaluate(omega, unbound);
        one_mode::rows(self.program(), &coefficients, lambda)
    }

    /// Tabulates the coefficients of one run in each lane, and allocates the registers. The runs' schemes must have the
    /// same text, and their grids the same size.
    pub fn fields(runs: &[(&Self, &Equation, f64)]) -> Fields {
        let (program, lanes) = (runs[0].0.program(), runs.len());
        let length = lanes * runs[0].1.grid().mode_count();
        let mut tables = vec![Aligned::<f64>::zeros(2 * length); program.tables];
        for (lane, &(scheme, equation, h)) in runs.iter().enumerate() {
            let mut coefficients = scheme.coefficients().at_step(h);
            for (mode, omega) in equation.frequencies().enumerate() {
                coefficients.evaluate(omega, |_| f64::NAN);
                for (index, table) in tables.iter_mut().enumerate() {
                    let (real, weight) = (2 * mode * lanes + lane, coefficients.weight(index));
                    (table[real], table[real + lanes]) = (weight, weight);
                }
            }
        }
        Fields {
            tables: tables.into(),
            registers: vec![Buffer::zeros(length); program.registers],
        }
    }
}

impl PartialEq for Scheme {
    fn eq(&self, other: &Self) -> bool {
        self.text() == other.text() && self.parameters == other.parameters
    }
}
