//! A force f = −U′, whether it is from the catalogue, typed, or given as closures.

use std::fmt;
use std::sync::Arc;

use super::catalogue::{CATALOGUE, ListedForce, map_in_place};
#[cfg(feature = "cli")]
use super::typed::PotentialMismatch;
use super::typed::TypedForce;
use crate::SetupError;
use crate::numerics::formula::{Formula, Name, Parameters, Undefined};
use crate::numerics::simd::dispatch::wide;

/// A force `f(u)` with its derivative and its potential `U`, where `f = −U′`.
///
/// | id | f | U |
/// |---|---|---|
/// | `sine-gordon` | −sin u | 1 − cos u |
/// | `sine` | sin u | 1 + cos u |
/// | `cubic` | −u³ | u⁴/4 |
/// | `focusing` | u³ | −u⁴/4 |
/// | `quadratic` | u² | −u³/3 |
/// | `phi4` | u − u³ | (1 − u²)²/4 |
/// | `linear` | −u | u²/2 |
/// | `zero` | 0 | 0 |
#[derive(Clone)]
pub struct Nonlinearity(ForceKind);

#[derive(Clone)]
enum ForceKind {
    Listed(&'static ListedForce),
    Typed(Arc<TypedForce>),
    Closures(Arc<Closures>),
}

/// A closure that overwrites a whole slice, like the functions of a [`ListedForce`].
type OnSlices = Box<dyn Fn(&mut [f64]) + Send + Sync>;

struct Closures {
    name: String,
    force: OnSlices,
    derivative: OnSlices,
    potential: OnSlices,
}

impl Nonlinearity {
    /// Every force in the catalogue.
    pub fn all() -> impl Iterator<Item = Self> {
        CATALOGUE.iter().map(ForceKind::Listed).map(Self)
    }

    /// The force with this id, in any letter case.
    #[must_use]
    pub fn from_id(id: &str) -> Option<Self> {
        Self::all().find(|f| f.id().eq_ignore_ascii_case(id))
    }

    /// The force with this formula in `u`, such as `-sin(u) - 0.4*sin(2u)`. Its derivative is exact, and its
    /// potential `U` is zero at its local minimum nearest to `u = 0`, or at 0 if it has none. It is also
    /// zero at 0 if `f` and `f′` vanish there and that minimum is deeper than 2.
    ///
    /// # Errors
    /// If the text is not a formula, or has a letter other than `u`.
    pub fn from_formula(text: &str) -> Result<Self, SetupError> {
        Self::from_formula_with(text, &[])
    }

    /// Like [`Self::from_formula`], with `parameters`: letters and their values, which a [sweep](crate::SweepRequest)
    /// can vary.
    ///
    /// # Errors
    /// If the text is not a formula, or has a letter that is neither `u` nor a parameter.
    pub fn from_formula_with(text: &str, parameters: &[(char, f64)]) -> Result<Self, SetupError> {
        let refusal = |cause| SetupError::BadFormula { cause };
        let formula = Formula::parse(text).map_err(|error| refusal(error.to_string()))?;
        let parameters: Parameters = (parameters.iter())
            .map(|&(letter, value)| (letter.into(), value))
            .collect();
        if let Some(letter) = formula
            .names()
            .find(|name| *name != 'u' && !parameters.contains_key(name))
        {
            return Err(refusal(format!(
                "{letter} has no value; the only variable is u"
            )));
        }
        Ok(Self::typed(formula, None, &parameters))
    }

    /// The force `f` with its `derivative` and its `potential`. Nothing checks that `f = −U′`.
    /// The `name` is also its id and its formula.
    ///
    /// ```
    /// # use kgscope::Nonlinearity;
    /// let sinh_gordon = Nonlinearity::from_fn("−sinh u", |u| -u.sinh(), |u| -u.cosh(), |u| u.cosh() - 1.0);
    /// assert_eq!(sinh_gordon.id(), "−sinh u");
    /// ```
    pub fn from_fn(
        name: &str,
        f: impl Fn(f64) -> f64 + Send + Sync + 'static,
        derivative: impl Fn(f64) -> f64 + Send + Sync + 'static,
        potential: impl Fn(f64) -> f64 + Send + Sync + 'static,
    ) -> Self {
        Self(ForceKind::Closures(Arc::new(Closures {
            name: name.into(),
            force: Box::new(move |values| map_in_place(values, &f)),
            derivative: Box::new(move |values| map_in_place(values, &derivative)),
            potential: Box::new(move |values| map_in_place(values, &potential)),
        })))
    }

    /// The id, such as `sine-gordon`.
    #[must_use]
    pub fn id(&self) -> &str {
        match &self.0 {
            ForceKind::Listed(entry) => entry.id,
            ForceKind::Typed(typed) => typed.formula.text(),
            ForceKind::Closures(closures) => &closures.name,
        }
    }

    /// `f(u)` as it is printed, such as `−sin u`.
    #[must_use]
    pub fn formula(&self) -> &str {
        match &self.0 {
            ForceKind::Listed(entry) => entry.formula,
            ForceKind::Typed(typed) => typed.formula.printed(),
            ForceKind::Closures(closures) => &closures.name,
        }
    }

    /// The name in a menu.
    #[cfg(feature = "gui")]
    pub(crate) fn name(&self) -> &str {
        match &self.0 {
            ForceKind::Listed(entry) => entry.name,
            _ => "your own",
        }
    }

    /// A few words on how the force behaves. It is empty unless the force is from the catalogue.
    #[cfg(feature = "cli")]
    pub(crate) fn note(&self) -> &str {
        match &self.0 {
            ForceKind::Listed(entry) => entry.note,
            _ => "",
        }
    }

    /// Creates the force with the formula `f` in u. If no `potential` is given and the catalogue has that formula, it
    /// returns the catalogue's entry.
    pub(crate) fn typed(f: Formula, potential: Option<Formula>, parameters: &Parameters) -> Self {
        let listed = Self::all()
            .find(|listed| potential.is_none() && listed.as_formula().has_same_operations(&f));
        listed.unwrap_or_else(|| {
            Self(ForceKind::Typed(Arc::new(TypedForce::new(
                f, potential, parameters,
            ))))
        })
    }

    /// Returns the force as a parsed formula. It must not be made of closures, which settings never hold.
    pub(crate) fn as_formula(&self) -> Formula {
        self.as_typed().map_or_else(
            || Formula::parse_built_in(self.formula()),
            |typed| typed.formula.clone(),
        )
    }

    fn as_typed(&self) -> Option<&TypedForce> {
        match &self.0 {
            ForceKind::Typed(typed) => Some(typed),
            _ => None,
        }
    }

    /// Roughly how many times as long a run takes as with a force of the catalogue.
    #[cfg(feature = "gui")]
    pub(crate) fn rough_cost(&self) -> f64 {
        self.as_typed()
            .map_or(1.0, |typed| 1.0 + typed.operations() as f64 / 4.0)
    }

    /// Whether the force is an entry of the catalogue.
    pub(crate) fn is_listed(&self) -> bool {
        matches!(self.0, ForceKind::Listed(_))
    }

    /// Whether the force is the catalogue's entry with this id, and not another force of the same name.
    pub(crate) fn is(&self, id: &str) -> bool {
        self.is_listed() && self.id() == id
    }

    /// Returns the formula for U, if the user typed one.
    pub(crate) fn typed_potential(&self) -> Option<&Formula> {
        Some(&self.as_typed()?.potential.as_ref()?.formula)
    }

    /// Returns why a typed U is not a potential of f, if it is not.
    #[cfg(feature = "cli")]
    pub(crate) fn disagreement(&self) -> Option<PotentialMismatch> {
        self.as_typed()?.disagreement()
    }

    /// Each parameter of f and U, with its value.
    pub(crate) fn parameters(&self) -> impl Iterator<Item = (Name, f64)> {
        self.as_typed()
            .into_iter()
            .flat_map(|typed| typed.parameters.clone())
    }

    /// Returns a copy with the parameter `name` set to `value`. A force without that parameter is unchanged.
    pub(crate) fn with_parameter(&self, name: Name, value: f64) -> Self {
        let Some(typed) = self
            .as_typed()
            .filter(|typed| typed.parameters.contains_key(&name))
        else {
            return self.clone();
        };
        let mut parameters = typed.parameters.clone();
        parameters.insert(name, value);
        Self::typed(
            typed.formula.clone(),
            self.typed_potential().cloned(),
            &parameters,
        )
    }

    /// Replaces each u by f(u).
    pub(crate) fn apply(&self, values: &mut [f64]) -> Result<(), Undefined> {
        match &self.0 {
            ForceKind::Listed(entry) => (entry.force)(values),
            ForceKind::Typed(typed) => typed.apply(values)?,
            ForceKind::Closures(closures) => (closures.force)(values),
        }
        Ok(())
    }

    /// Replaces values of u at or next to 0 by ±10⁻¹⁶, if f′ is undefined at 0. Call it before evaluating f′ in a step.
    ///
    /// For example, u·log(u²) has a limit at 0, but its slope has none, and only round-off decides whether the tail of
    /// a wave is 0 or 10⁻¹⁶.
    pub(crate) fn move_off_zero(&self, values: &mut [f64]) {
        if self.as_typed().is_some_and(TypedForce::is_steep_at_zero) {
            for u in values.iter_mut().filter(|u| u.abs() < 1e-60) {
                *u = 1e-16_f64.copysign(*u);
            }
        }
    }

    /// Replaces each u by f′(u).
    pub(crate) fn apply_derivative(&self, values: &mut [f64]) -> Result<(), Undefined> {
        match &self.0 {
            ForceKind::Listed(entry) => (entry.derivative)(values),
            ForceKind::Typed(typed) => typed.apply_derivative(values)?,
            ForceKind::Closures(closures) => (closures.derivative)(values),
        }
        Ok(())
    }

    /// Replaces each u by U(u).
    pub(crate) fn apply_potential(&self, values: &mut [f64]) {
        match &self.0 {
            ForceKind::Listed(entry) => (entry.potential)(values),
            ForceKind::Typed(typed) => typed.apply_potential(values),
            ForceKind::Closures(closures) => (closures.potential)(values),
        }
    }

    /// Replaces each u by f(u) and, if `v` is given, each v by f′(u)·v. It writes U(u) to `potentials`, even where f is
    /// undefined.
    pub(crate) fn apply_with_potential(
        &self,
        u: &mut [f64],
        v: Option<&mut [f64]>,
        potentials: &mut [f64],
    ) -> Result<(), Undefined> {
        if let ForceKind::Listed(entry) = self.0
            && let Some(all_at_once) = entry.all_at_once
        {
            all_at_once(u, v, potentials);
            return Ok(());
        }
        let mut outcome = Ok(());
        if let Some(v) = v {
            let slopes = &mut *potentials;
            slopes.copy_from_slice(u);
            self.move_off_zero(slopes);
            outcome = self.apply_derivative(slopes);
            wide!(
                v.iter_mut()
                    .zip(&*slopes)
                    .for_each(|(v, slope)| *v *= slope)
            );
        }
        potentials.copy_from_slice(u);
        self.apply_potential(potentials);
        outcome.and(self.apply(u))
    }

    /// Returns `f(u)`, or NaN outside the domain of `f`.
    #[must_use]
    pub fn at(&self, u: f64) -> f64 {
        let mut value = [u];
        self.apply(&mut value).map_or(f64::NAN, |()| value[0])
    }

    /// Returns `f′(u)`, or NaN outside the domain of `f′`.
    #[must_use]
    pub fn derivative_at(&self, u: f64) -> f64 {
        let mut value = [u];
        self.apply_derivative(&mut value)
            .map_or(f64::NAN, |()| value[0])
    }

    /// Returns a message if f or U is undefined at one of the initial `values` of u. Mere overflow gives `None`.
    pub(crate) fn domain_error(&self, values: &[f64]) -> Option<String> {
        let typed = self.as_typed()?;
        let (mut forces, mut potentials) = (values.to_vec(), values.to_vec());
        if let Err(Undefined(u)) = self.apply(&mut forces) {
            return Some(format!(
                "the initial data reach u = {u:.4}, which is outside the domain of f"
            ));
        }
        self.apply_potential(&mut potentials);
        let u =
            values[(0..values.len()).find(|&j| forces[j].is_finite() && potentials[j].is_nan())?];
        Some(if typed.potential.is_some() {
            format!("the initial data reach u = {u:.4}, which is outside the domain of U")
        } else {
            format!(
                "f cannot be integrated from 0 to u = {u:.4}, which the initial data reach; type its potential U"
            )
        })
    }
}

/// Sine-Gordon, `f(u) = −sin u`.
impl Default for Nonlinearity {
    fn default() -> Self {
        Self(ForceKind::Listed(&CATALOGUE[0]))
    }
}

impl PartialEq for Nonlinearity {
    fn eq(&self, other: &Self) -> bool {
        match (&self.0, &other.0) {
            (ForceKind::Listed(one), ForceKind::Listed(other)) => one.id == other.id,
            (ForceKind::Typed(one), ForceKind::Typed(another)) => {
                one.formula == another.formula
                    && self.typed_potential() == other.typed_potential()
                    && one.parameters == another.parameters
            }
            // Functions cannot be compared, so such a force equals only its clones.
            (ForceKind::Closures(one), ForceKind::Closures(other)) => Arc::ptr_eq(one, other),
            _ => false,
        }
    }
}

impl fmt::Debug for Nonlinearity {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_tuple("Nonlinearity")
            .field(&self.id())
            .finish()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Evaluates a function on slices at the single value `u`.
    fn at(function: fn(&mut [f64]), u: f64) -> f64 {
        let mut value = [u];
        function(&mut value);
        value[0]
    }

    #[test]
    fn each_force_agrees_with_its_potential_and_its_derivative() {
        let slope = |function, u: f64| (at(function, u + 1e-5) - at(function, u - 1e-5)) / 2e-5;
        for entry in &CATALOGUE {
            for u in [-2.1, -0.3, 0.0, 0.7, 1.9] {
                assert!(
                    (at(entry.force, u) + slope(entry.potential, u)).abs() < 1e-8,
                    "{}",
                    entry.id
                );
                assert!(
                    (at(entry.derivative, u) - slope(entry.force, u)).abs() < 1e-8,
                    "{}",
                    entry.id
                );
            }
        }
    }

    #[test]
    fn the_sine_gordon_potential_keeps_the_digits_of_small_data() {
        assert!((at(CATALOGUE[0].potential, 1e-9) / 5e-19 - 1.0).abs() < 1e-15);
    }
}
