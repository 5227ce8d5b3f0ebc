//! Methods that a user of the library writes.

use std::sync::Arc;

use super::Supplied;
use super::prelude::*;

/// The scheme of every method made by [`Method::from_fn`]. Nothing is known of such a method, so the card claims
/// nothing. The estimates of progress count one evaluation of f a step.
static FROM_FN: Scheme = Scheme {
    id: "",
    name: "",
    card: Card {
        title: "a method written against the library",
        formula: "",
        source: "",
        watch: "",
        order: 0,
        evaluations: 1,
        properties: &[],
    },
    rule: Rule::Supplied,
};

/// A callback that creates the stepper for an equation and a step size.
type Prepare = dyn Fn(&Equation, f64) -> Box<dyn Stepper> + Send + Sync;

/// A method that was made by [`Method::from_fn`].
pub(super) struct FromFn {
    pub name: String,
    pub prepare: Box<Prepare>,
}

/// Functions cannot be compared, so a method equals only its clones.
impl PartialEq for FromFn {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

impl Method {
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
    pub fn from_fn<Step>(
        name: &str,
        prepare: impl Fn(&Equation, f64) -> Step + Send + Sync + 'static,
    ) -> Self
    where
        Step: FnMut(&mut State, &mut Force) -> Result<(), Stop> + Clone + Send + Sync + 'static,
    {
        let closure = FromFn {
            name: name.into(),
            prepare: Box::new(move |equation, h| Box::new(prepare(equation, h))),
        };
        Self {
            scheme: &FROM_FN,
            supplied: Some(Arc::new(Supplied::Steps(closure))),
        }
    }
}
