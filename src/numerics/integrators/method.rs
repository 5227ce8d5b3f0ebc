//! A method is a name and the text of a step, from which its stepper and its theory are derived.

use std::fmt;
use std::sync::{Arc, LazyLock, OnceLock};

use super::card::{Card, Properties};
use super::catalogue::{ALIASES, ENTRIES, FILTERED, Rule};
use super::filter::Filter;
use super::filtered::Filtered;
use super::from_text::FromText;
use super::lr23::Lr23;
use super::mode_wise::ModeWiseWork;
use super::prelude::*;
use super::slr::Slr;
use crate::numerics::formula::{Formula, Name, Parameters};
use crate::numerics::scheme::{Library, Scheme};

/// The built-in methods and their aliases, as a scheme may call them.
pub static LIBRARY: LazyLock<Library> = LazyLock::new(|| {
    let ids = ENTRIES
        .iter()
        .map(|entry| entry.id)
        .chain(ALIASES.map(|[alias, _]| alias));
    Library {
        entries: ids
            .filter_map(|id| Some([id, ENTRIES[index_of(id)?].name]))
            .collect(),
        scheme: |id| {
            index_of(id)
                .and_then(|index| built_in(index).scheme())
                .expect("the id is listed")
        },
    }
});

/// Returns the index in [`ENTRIES`] of the method with this id or alias, in any letter case.
fn index_of(id: &str) -> Option<usize> {
    let alias = ALIASES
        .iter()
        .find(|[alias, _]| alias.eq_ignore_ascii_case(id));
    let id = alias.map_or(id, |[_, id]| id);
    ENTRIES
        .iter()
        .position(|entry| entry.id.eq_ignore_ascii_case(id))
}

/// Returns the definition of a built-in method, which is compiled on first use.
fn built_in(index: usize) -> &'static Definition {
    static DEFINITIONS: [OnceLock<Definition>; ENTRIES.len()] =
        [const { OnceLock::new() }; ENTRIES.len()];
    DEFINITIONS[index].get_or_init(|| {
        let entry = &ENTRIES[index];
        let compiled =
            |text: &str| Scheme::new(text, &LIBRARY).expect("the built-in texts are tested");
        let step = match entry.rule {
            Rule::Text(text) => Step::Text(compiled(text)),
            Rule::Tuned(text, stepper) => Step::Tuned(compiled(text), stepper),
            Rule::Filtered(formulas @ [psi, phi]) => {
                let filters = formulas
                    .map(|text| Filter::new(&Formula::parse_built_in(text), &Parameters::new()));
                Step::Filtered(
                    compiled(&format!("psi = {psi}\nphi = {phi}\n{FILTERED}")),
                    Box::new(filters),
                )
            }
        };
        Definition::new([entry.id, entry.name], entry.card, step)
    })
}

/// A callback that creates the stepper for an equation and a step size.
type Prepare = dyn Fn(&Equation, f64) -> Box<dyn Stepper> + Send + Sync;

/// How a method takes its steps.
pub enum Step {
    /// By the program of its text.
    Text(Scheme),
    /// By code in Rust that does what its text says.
    Tuned(Scheme, fn(&Equation, f64) -> Box<dyn Stepper>),
    /// By the code of the filtered family, with the filters of its text.
    Filtered(Scheme, Box<Filters>),
    /// By the code of the filtered family, with filters that fill the parameters of a template.
    Custom(Scheme, Box<Filters>),
    /// By a user's function, of which nothing is known.
    Closure(Arc<Prepare>),
}

pub struct Definition {
    id: String,
    name: String,
    card: Card,
    step: Step,
    properties: OnceLock<Properties>,
}

impl Definition {
    pub fn new([id, name]: [&str; 2], card: Card, step: Step) -> Self {
        Self {
            id: id.into(),
            name: name.into(),
            card,
            step,
            properties: OnceLock::new(),
        }
    }

    fn scheme(&self) -> Option<&Scheme> {
        match &self.step {
            Step::Text(scheme)
            | Step::Tuned(scheme, _)
            | Step::Filtered(scheme, _)
            | Step::Custom(scheme, _) => Some(scheme),
            Step::Closure(_) => None,
        }
    }
}

/// A time integrator.
///
/// Besides the two constants, [`Method::from_id`] knows `ti00`, `ti19`, `slr-c`, `deuflhard`,
/// `gautschi`, `garcia-archilla`, `hochbruck-lubich`, `grimm-hochbruck`, `erkn`, `lie`, `verlet`,
/// `lawson4` and `lr23-sym`. [`Method::from_scheme`] and [`Method::from_fn`] make one of your own.
#[derive(Clone)]
pub struct Method(Handle);

#[derive(Clone)]
enum Handle {
    /// An index into [`ENTRIES`].
    BuiltIn(usize),
    /// A user's method, and its place among the schemes of a scene, which decides its colour.
    Own(Arc<Definition>, usize),
}

impl Method {
    /// The symmetric low-regularity integrator of Wang, Miao and Jiang (arXiv 2312.14062).
    pub const SLR: Self = Self(Handle::BuiltIn(0));
    /// The low-regularity integrator of Li, Schratz and Zivcovich, which is not symmetric.
    pub const LR23: Self = Self(Handle::BuiltIn(1));
    /// The method of the pilot run.
    pub(crate) const TI00: Self = Self(Handle::BuiltIn(2));
    /// The reference solver.
    pub(crate) const LAWSON4: Self = Self(Handle::BuiltIn(13));

    /// Every built-in method.
    pub fn all() -> impl Iterator<Item = Self> {
        (0..ENTRIES.len()).map(|index| Self(Handle::BuiltIn(index)))
    }

    /// The built-in method with this id, in any letter case. Some have another name too, such as `strang` for
    /// `deuflhard`.
    #[must_use]
    pub fn from_id(id: &str) -> Option<Self> {
        index_of(id).map(|index| Self(Handle::BuiltIn(index)))
    }

    pub(super) fn own(definition: Definition) -> Self {
        Self(Handle::Own(Arc::new(definition), 0))
    }

    fn definition(&self) -> &Definition {
        match &self.0 {
            Handle::BuiltIn(index) => built_in(*index),
            Handle::Own(definition, _) => definition,
        }
    }

    /// The id, such as `slr`.
    #[must_use]
    pub fn id(&self) -> &str {
        match &self.0 {
            Handle::BuiltIn(index) => ENTRIES[*index].id,
            Handle::Own(definition, _) => &definition.id,
        }
    }

    /// The name in a legend, such as `SLR`.
    #[must_use]
    pub fn name(&self) -> &str {
        match &self.0 {
            Handle::BuiltIn(index) => ENTRIES[*index].name,
            Handle::Own(definition, _) => &definition.name,
        }
    }

    #[cfg(feature = "cli")]
    pub(crate) fn card(&self) -> &Card {
        &self.definition().card
    }

    /// Returns the compiled text, or `None` for a method made by [`Self::from_fn`].
    pub(crate) fn scheme(&self) -> Option<&Scheme> {
        self.definition().scheme()
    }

    /// Returns the scheme, if the method steps by its program.
    pub(crate) fn stepped_scheme(&self) -> Option<&Scheme> {
        self.scheme()
            .filter(|_| matches!(self.definition().step, Step::Text(_)))
    }

    /// Returns the cell that keeps the method's measured properties.
    pub(in crate::numerics) fn measured(&self) -> &OnceLock<Properties> {
        &self.definition().properties
    }

    pub(crate) fn is_built_in(&self) -> bool {
        matches!(self.0, Handle::BuiltIn(_))
    }

    pub(crate) fn filters(&self) -> Option<&Filters> {
        match &self.definition().step {
            Step::Filtered(_, filters) | Step::Custom(_, filters) => Some(filters),
            _ => None,
        }
    }

    #[cfg(feature = "cli")]
    pub(crate) fn is_custom(&self) -> bool {
        matches!(&self.0, Handle::Own(own, _) if matches!(own.step, Step::Custom(..)))
    }

    /// Returns a typed scheme's place among those of its scene, or `None` for any other method.
    #[cfg(feature = "cli")]
    pub(crate) fn typed_rank(&self) -> Option<usize> {
        match &self.0 {
            Handle::Own(own, rank) if matches!(own.step, Step::Text(_)) => Some(*rank),
            _ => None,
        }
    }

    #[cfg(feature = "cli")]
    pub(crate) fn set_rank(&mut self, rank: usize) {
        if let Handle::Own(_, own) = &mut self.0 {
            *own = rank;
        }
    }

    /// Returns a text that gives this method when it is read as a scheme. A built-in method's begins with its title.
    #[cfg(feature = "cli")]
    pub(crate) fn text(&self) -> String {
        let Definition {
            name, card, step, ..
        } = self.definition();
        let own = self.scheme().map_or("", Scheme::text);
        match step {
            _ if self.typed_rank().is_some() => own.into(),
            Step::Custom(_, filters) => {
                let parameters: Parameters = filters
                    .iter()
                    .flat_map(|filter| filter.parameters().clone())
                    .collect();
                let declared = parameters
                    .iter()
                    .map(|(name, value)| format!("parameter {name} = {value}\n"));
                let [psi, phi] = filters.each_ref().map(|filter| filter.formula().printed());
                format!(
                    "{}psi = {psi}\nphi = {phi}\n{FILTERED}",
                    declared.collect::<Vec<_>>().concat()
                )
            }
            _ => format!("# {name}: {}\n{own}", card.title),
        }
    }

    pub(crate) fn has_parameter(&self, name: Name) -> bool {
        match &self.definition().step {
            Step::Custom(_, filters) => filters.iter().any(|filter| filter.has_parameter(name)),
            Step::Text(scheme) => scheme.parameters().contains_key(&name),
            _ => false,
        }
    }

    /// Returns a copy with the parameter `name` set to `value`. A method without that parameter is unchanged.
    pub(crate) fn with_parameter(&self, name: Name, value: f64) -> Self {
        let Handle::Own(own, rank) = &self.0 else {
            return self.clone();
        };
        let step = match &own.step {
            Step::Custom(template, filters) => Step::Custom(
                template.clone(),
                Box::new(
                    filters
                        .each_ref()
                        .map(|filter| filter.with_parameter(name, value)),
                ),
            ),
            Step::Text(scheme)
                if scheme
                    .parameters()
                    .get(&name)
                    .is_some_and(|old| old.to_bits() != value.to_bits()) =>
            {
                let mut parameters = scheme.parameters().clone();
                parameters.insert(name, value);
                Step::Text(scheme.with_parameters(parameters))
            }
            _ => return self.clone(),
        };
        Self(Handle::Own(
            Arc::new(Definition::new([&own.id, &own.name], own.card, step)),
            *rank,
        ))
    }

    pub(crate) fn is_implicit(&self) -> bool {
        self.scheme()
            .is_some_and(|scheme| scheme.program().is_implicit())
    }

    /// Whether every step is known to do the same work, whatever the state and the step size.
    pub(crate) fn has_fixed_work(&self) -> bool {
        self.scheme().is_some() && !self.is_implicit()
    }

    /// Returns about what a step costs, in evaluations of f.
    pub(crate) fn cost(&self) -> f64 {
        self.scheme().map_or(1.0, |scheme| scheme.program().cost())
    }

    /// Returns how many plain runs take as much memory as one of this method.
    pub(crate) fn bulk(&self) -> usize {
        /// The arrays as large as a field that the estimates of memory allow a stepper.
        const USUAL_ARRAYS: usize = 20;
        let arrays = |scheme: &Scheme| scheme.program().registers + scheme.program().tables;
        let all = |scheme: &Scheme| arrays(scheme) + scheme.start().map_or(0, arrays);
        self.stepped_scheme().map_or(1, all).div_ceil(USUAL_ARRAYS)
    }

    /// Returns how many checkpoints of a plain run, which have up to six fields, are as large as one of this method.
    #[cfg(feature = "cli")]
    pub(crate) fn checkpoint_bulk(&self) -> usize {
        self.stepped_scheme()
            .map_or(1, |scheme| scheme.program().registers.div_ceil(6))
    }

    /// Does the `work` with the method's [`ModeWise`] form. Returns `None` if it has none.
    pub(crate) fn in_mode_wise_form<W: ModeWiseWork>(&self, work: W) -> Option<W::Output> {
        if *self == Self::SLR {
            Some(work.with::<Slr, _, _, _>())
        } else if *self == Self::LR23 {
            Some(work.with::<Lr23, _, _, _>())
        } else {
            self.filters().map(|_| work.with::<Filtered, _, _, _>())
        }
    }

    pub(crate) fn stepper(&self, equation: &Equation, h: f64) -> Box<dyn Stepper> {
        match &self.definition().step {
            Step::Text(scheme) => Box::new(FromText::new(scheme, equation, h)),
            Step::Tuned(_, stepper) => stepper(equation, h),
            Step::Filtered(..) | Step::Custom(..) => {
                Box::new(Filtered::with_filters(self.filters(), equation, h))
            }
            Step::Closure(prepare) => prepare(equation, h),
        }
    }
}

/// Functions cannot be compared, so a method that is made of one equals only its clones.
impl PartialEq for Method {
    fn eq(&self, other: &Self) -> bool {
        match (&self.0, &other.0) {
            (Handle::BuiltIn(one), Handle::BuiltIn(another)) => one == another,
            (Handle::Own(one, _), Handle::Own(another, _)) => {
                let is_alike = || {
                    one.id == another.id
                        && one.scheme() == another.scheme()
                        && self.filters() == other.filters()
                };
                Arc::ptr_eq(one, another) || (one.scheme().is_some() && is_alike())
            }
            _ => false,
        }
    }
}

impl fmt::Debug for Method {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Method").field(&self.id()).finish()
    }
}
