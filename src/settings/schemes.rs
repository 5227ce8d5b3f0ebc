//! The settings keep the user's typed schemes, and give values to their parameters.

use itertools::Itertools;

use super::{Conflict, Key, SettingError, Settings};
use crate::Method;
use crate::numerics::formula::Name;
use crate::numerics::scheme::Scheme;

const MAX_SCHEMES: usize = 24;

/// Returns each parameter of a typed `scheme`, with the value that its text gives.
fn declared(scheme: &Method) -> impl Iterator<Item = (Name, f64)> {
    let parameters = scheme
        .scheme()
        .into_iter()
        .flat_map(Scheme::declared_parameters);
    parameters.map(|(&name, &value)| (name, value))
}

impl Settings {
    /// Returns the typed scheme with this id, in any letter case.
    pub fn scheme(&self, id: &str) -> Option<&Method> {
        self.schemes
            .iter()
            .find(|scheme| scheme.id().eq_ignore_ascii_case(id))
    }

    /// Returns the value that the text of a scheme gives a parameter, unless a formula has it too.
    pub fn declared_value(&self, name: Name) -> Option<f64> {
        let (_, value) = self
            .schemes
            .iter()
            .flat_map(declared)
            .find(|&(own, _)| own == name)?;
        (!self.formula_parameters().contains(&name)).then_some(value)
    }

    /// Adds a typed `scheme` and starts it, or else puts it in the place of the one that has its id.
    ///
    /// A parameter whose value in the text is new goes back to that value, unless the force or the data use it too.
    pub fn set_scheme(&mut self, scheme: Method) {
        let (known, of_the_problem) = (
            self.schemes.iter().flat_map(declared).collect_vec(),
            self.formula_parameters(),
        );
        for (name, value) in declared(&scheme) {
            if !known.contains(&(name, value)) && !of_the_problem.contains(&name) {
                self.parameters.remove(&name);
            }
        }
        if let Some(old) = self
            .schemes
            .iter_mut()
            .find(|old| old.id().eq_ignore_ascii_case(scheme.id()))
        {
            *old = scheme;
        } else {
            self.methods.push(scheme.clone());
            self.schemes.push(scheme);
        }
        self.bind_parameters();
    }

    /// Removes the typed scheme with this id. If it was the only method that ran, SLR takes its place.
    pub fn remove_scheme(&mut self, id: &str) {
        let stays = |method: &Method| {
            method.typed_rank().is_none() || !method.id().eq_ignore_ascii_case(id)
        };
        self.schemes.retain(stays);
        self.methods.retain(stays);
        if self.methods.is_empty() {
            self.methods.push(Method::SLR);
        }
        self.bind_schemes();
    }

    /// Gives each scheme its rank and the present values of its parameters, and renews those that run.
    pub(super) fn bind_schemes(&mut self) {
        for (rank, scheme) in self.schemes.iter_mut().enumerate() {
            for (name, value) in declared(scheme).collect_vec() {
                *scheme =
                    scheme.with_parameter(name, *self.parameters.get(&name).unwrap_or(&value));
            }
            scheme.set_rank(rank);
            let running = self
                .methods
                .iter_mut()
                .find(|method| method.id().eq_ignore_ascii_case(scheme.id()));
            if let Some(method) = running {
                method.clone_from(scheme);
            }
        }
    }

    /// Returns the id of each scheme that differs from that of `base`, with the scheme, or with `None` if only `base` has
    /// it. Those come first.
    pub fn scheme_changes<'a>(&'a self, base: &'a Self) -> Vec<(&'a str, Option<&'a Method>)> {
        let gone = base
            .schemes
            .iter()
            .filter(|old| self.scheme(old.id()).is_none());
        let is_new = |new: &&Method| {
            base.scheme(new.id())
                .is_none_or(|old| old.text() != new.text() || old.id() != new.id())
        };
        let changed = self
            .schemes
            .iter()
            .filter(is_new)
            .map(|new| (new.id(), Some(new)));
        gone.map(|old| (old.id(), None)).chain(changed).collect()
    }

    pub fn check_scheme_count(&self) -> Result<(), SettingError> {
        if self.schemes.len() > MAX_SCHEMES {
            return Err(Key::Method.refusal(Conflict::TooManySchemes { max: MAX_SCHEMES }));
        }
        Ok(())
    }

    /// Fails if there are too many schemes, or if two give one parameter different values.
    pub(super) fn check_schemes(&self) -> Result<(), SettingError> {
        self.check_scheme_count()?;
        for [one, other] in self.schemes.iter().array_combinations() {
            for ((name, value), theirs) in
                declared(one).cartesian_product(declared(other).collect_vec())
            {
                if name == theirs.0 && (name, value) != theirs {
                    let schemes = [one, other].map(|scheme| scheme.id().to_owned());
                    return Err(Key::Method.refusal(Conflict::SharedParameter { name, schemes }));
                }
            }
        }
        Ok(())
    }
}
