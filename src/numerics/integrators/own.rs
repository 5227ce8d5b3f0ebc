//! A user's own method is a typed scheme, a pair of filters, or a function in Rust.

use std::sync::LazyLock;

use super::card::Card;
use super::catalogue::{ENTRIES, FILTERED};
use super::method::{Definition, LIBRARY, Method, Step};
use super::prelude::*;
use crate::SetupError;
use crate::numerics::formula::Parameters;
use crate::numerics::scheme::{Scheme, SchemeError};

const CUSTOM: &str = "custom";
const MAX_ID_LENGTH: usize = 40;

/// The step of the filtered family, with its two filters left as parameters that have no value.
static TEMPLATE: LazyLock<Scheme> = LazyLock::new(|| {
    let scheme = Scheme::new(
        &format!("parameter psi = 1\nparameter phi = 1\n{FILTERED}"),
        &LIBRARY,
    );
    scheme
        .expect("the template is tested")
        .with_parameters(Parameters::new())
});

/// Why a typed scheme cannot become a method.
#[derive(Clone, Debug, thiserror::Error, PartialEq)]
pub enum TypedError {
    #[error(transparent)]
    Text(#[from] SchemeError),
    #[error("“{0}” is the id of a built-in method; give the scheme another name, such as my-{0}")]
    BuiltInId(String),
    #[error(
        "“{}” cannot name a scheme; a name begins with a letter or a digit, and has at most {MAX_ID_LENGTH} of those, spaces, and - _ . + ( )",
        .0.escape_debug()
    )]
    BadId(String),
}

impl Method {
    /// A method of your own, from the `text` of its step, with `name` as its id and its name. The manual's page on
    /// schemes defines the language. The experiments measure and predict it like any built-in method.
    ///
    /// ```
    /// use kgscope::{Equation, Grid, Method, Nonlinearity, Recipe, Simulation};
    ///
    /// let text = "
    ///     q_new, P = flow(h, q, p + h/2*g(q))
    ///     p_new = P + h/2*g(q_new)
    /// ";
    /// let grid = Grid::new(1, 64, 10.0)?;
    /// let equation = Equation::new(grid, 1.0, Nonlinearity::default())?;
    /// let initial = Recipe::Rough.draw(grid, 1.5, 1, 0.25)?;
    /// let mut yours = Simulation::new(&equation, Method::from_scheme("mine", text)?, 0.1, initial.clone())?;
    /// let mut built_in = Simulation::new(&equation, Method::from_id("strang").unwrap(), 0.1, initial)?;
    /// yours.advance(100)?;
    /// built_in.advance(100)?;
    /// assert!(yours.state().error(built_in.state())? < 1e-12);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the text is not a scheme, or the name is a built-in method's id or has a sign such as a comma or a slash.
    pub fn from_scheme(name: &str, text: &str) -> Result<Self, SetupError> {
        Self::typed(name, text).map_err(|error| SetupError::BadScheme {
            cause: error.to_string(),
        })
    }

    /// Like [`Self::from_scheme`], but the error knows its place in the text.
    pub(crate) fn typed(id: &str, text: &str) -> Result<Self, TypedError> {
        // An id goes into lists, tables and the names of files.
        let is_plain = id.starts_with(char::is_alphanumeric)
            && !id.ends_with(' ')
            && id.chars().count() <= MAX_ID_LENGTH
            && id
                .chars()
                .all(|c| c.is_alphanumeric() || " -_.+()".contains(c));
        if !is_plain {
            return Err(TypedError::BadId(id.into()));
        }
        if ENTRIES
            .iter()
            .map(|entry| entry.id)
            .chain([CUSTOM])
            .any(|known| known.eq_ignore_ascii_case(id))
        {
            return Err(TypedError::BuiltInId(id.into()));
        }
        let card = Card {
            title: "a scheme of your own",
            source: "the text that you typed",
            watch: "",
        };
        let step = Step::Text(Scheme::new(text, &LIBRARY)?);
        Ok(Self::own(Definition::new([id, id], card, step)))
    }

    /// The filtered method with these ψ₁ and φ.
    #[cfg_attr(not(feature = "cli"), expect(dead_code))]
    pub(crate) fn custom(filters: Filters) -> Self {
        let card = Card {
            title: "a trigonometric method with filters of your own",
            source: "the filters that you type",
            watch: "It has second order if both filters are 1 + O(ξ²), and is symplectic if they are equal.",
        };
        Self::own(Definition::new(
            [CUSTOM, "Custom"],
            card,
            Step::Custom(TEMPLATE.clone(), Box::new(filters)),
        ))
    }

    /// A method of your own, with `name` as its id and its name. It equals only its clones, so keep one to
    /// look it up in a result. The experiments measure it like any other, but predict nothing for it.
    ///
    /// For each simulation, `prepare` is given the equation and the step size. It returns the function that
    /// takes a step, which holds its tables and any earlier time levels. The simulation checks the state for
    /// overflow. [`Simulation::reversed`](crate::Simulation::reversed) prepares anew, with `−h`.
    ///
    /// This is Lie splitting: a kick, and then the exact flow of the linear part.
    ///
    /// ```
    /// use kgscope::{Equation, Force, Grid, Method, Nonlinearity, Recipe, Simulation, State};
    ///
    /// let splitting = Method::from_fn("splitting", |equation, h| {
    ///     let frequencies: Vec<f64> = equation.frequencies().collect();
    ///     move |state: &mut State, force: &mut Force| {
    ///         let [q, p] = state.coefficients_mut();
    ///         let g = force.at(q);
    ///         for (k, omega) in frequencies.iter().enumerate() {
    ///             // With ρ > 0, no frequency is zero.
    ///             let (sin, cos) = (h * omega).sin_cos();
    ///             p[k] += h * g[k];
    ///             (q[k], p[k]) = (cos * q[k] + sin / omega * p[k], cos * p[k] - omega * sin * q[k]);
    ///         }
    ///         Ok(())
    ///     }
    /// });
    ///
    /// let grid = Grid::new(2, 16, 10.0)?;
    /// let equation = Equation::new(grid, 1.0, Nonlinearity::default())?;
    /// let initial = Recipe::Rough.draw(grid, 1.5, 1, 0.25)?;
    /// let mut yours = Simulation::new(&equation, splitting, 0.1, initial.clone())?;
    /// let mut built_in = Simulation::new(&equation, Method::from_id("lie").unwrap(), 0.1, initial)?;
    /// yours.advance(100)?;
    /// built_in.advance(100)?;
    /// assert!(yours.state().error(built_in.state())? < 1e-12);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn from_fn<F>(
        name: &str,
        prepare: impl Fn(&Equation, f64) -> F + Send + Sync + 'static,
    ) -> Self
    where
        F: FnMut(&mut State, &mut Force) -> Result<(), Stop> + Clone + Send + Sync + 'static,
    {
        let card = Card {
            title: "a method written against the library",
            source: "",
            watch: "",
        };
        let step = Step::Closure(std::sync::Arc::new(move |equation, h| {
            Box::new(prepare(equation, h))
        }));
        Self::own(Definition::new([name, name], card, step))
    }
}
