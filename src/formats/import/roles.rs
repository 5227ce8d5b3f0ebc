//! Which of a file's arrays are x, y, z, u and v: as the user says, or else as their names or their order do.

use itertools::Itertools;

use super::array::{Array, ArraySlice, Cut};
use super::contents::{Roles, has_a_role};
use super::error::{RolesError, UnreadableError};
use super::names;
use super::per_role::PerRole;
use super::per_role::Role::{self, U, V, X, Y, Z};
use super::{ArrayChoice, FileContents, Hints, ImportError};

impl FileContents {
    /// Returns the roles that the `hints` give, or else those that the arrays' names or order suggest.
    pub fn roles(&self, hints: &Hints) -> Result<Roles, ImportError> {
        (hints.columns.as_deref()).map_or_else(|| self.guess_roles(), |text| self.parse_roles(text))
    }

    /// Guesses the roles when the user has given none.
    fn guess_roles(&self) -> Result<Roles, ImportError> {
        let mut roles = Roles::default();
        if self.named(U).is_empty() {
            for (&role, index) in self.roles_by_order()?.iter().zip(self.usable()) {
                roles[role] = Some(index.into());
            }
        } else {
            self.fill_by_name(&mut roles, PerRole::default())?;
        }
        if let Some(listed) = self.listed.filter(|listed| listed.roles != roles) {
            return Err(RolesError::UnusualOrder { line: listed.line }.into());
        }
        if self.may_be_a_history(&roles) {
            return Err(RolesError::MayBeHistory.into());
        }
        Ok(roles)
    }

    /// Returns the role of each usable array in turn, for a file in which none is named u.
    fn roles_by_order(&self) -> Result<&'static [Role], ImportError> {
        if self.is_plot_table() {
            return Err(RolesError::PlotTable.into());
        }
        let usable = self.usable();
        let axes = self.leading_axes(&usable);
        let shapes = || usable.iter().map(|&index| &self.arrays[index].shape);
        let is_alike = shapes().all_equal();
        let are_lists = shapes().all(|shape| shape.len() == 1);
        Ok(match usable[..] {
            [] => return Err(self.nothing_usable()),
            _ if usable.len() == axes + 1 && self.named(V).is_empty() => {
                [&[U][..], &[X, U], &[X, Y, U], &[X, Y, Z, U]][axes]
            }
            _ if !self.goes_by_order => return Err(RolesError::UnknownU.into()),
            // The arrays that follow the first one of a `.npy` file are warned of.
            _ if !is_alike => &[U],
            [first, _] if are_lists && self.arrays[first].is_row_index() => {
                let title = self.title(first);
                return Err(RolesError::MayBeRowIndex { title }.into());
            }
            // No u that suits its ends runs in even steps, so the first is x.
            [first, _] if are_lists && self.is_evenly_spaced(first) => &[X, U],
            [_, _] => &[U, V],
            [first, second, third]
                if are_lists
                    && self.counts_before_x(first, second)
                    && !self.is_evenly_spaced(third) =>
            {
                let title = self.title(second);
                return Err(RolesError::MayBeX { title }.into());
            }
            [_, _, _] if are_lists => &[X, U, V],
            _ => return Err(RolesError::UnknownU.into()),
        })
    }

    /// Whether the array `first` only numbers the rows, and `second` looks like their x.
    pub(super) fn counts_before_x(&self, first: usize, second: usize) -> bool {
        self.arrays[first].is_row_index() && self.is_evenly_spaced(second)
    }

    /// Whether the file is a table that was exported from a plot, as its column `series` shows.
    pub(super) fn is_plot_table(&self) -> bool {
        self.noun == "column" && self.arrays.iter().any(|array| array.name == names::SERIES)
    }

    /// Whether u may be a history u(t, x): one of its axes has no coordinate, and the file has times that fit it.
    pub(super) fn may_be_a_history(&self, roles: &Roles) -> bool {
        let Some(u) = roles.u.map(|u| self.array(u)).filter(Array::is_a_grid) else {
            return false;
        };
        let fits = |times: &Array| times.len() == u.shape[0] || times.shape == u.shape;
        // Beside an x, any other list that rises may be the times, whatever its name.
        let may_be_times = |(index, array): (usize, &Array)| {
            let is_unused = !has_a_role(roles, index);
            let is_a_second_axis =
                roles.x.is_some() && is_unused && array.shape.len() == 1 && array.is_monotonic();
            fits(array) && (names::is_a_time(&array.name) || is_a_second_axis)
        };
        u.shape.len() > roles.axes().count().max(1)
            && self.arrays.iter().enumerate().any(may_be_times)
    }

    /// Parses a value of `--columns`. In the form `x=1,u=phi`, `-` means none, and a role that is left out is found by
    /// its name. The form `x,-,u` gives the roles of the arrays in order.
    pub(super) fn parse_roles(&self, text: &str) -> Result<Roles, ImportError> {
        let mut words: PerRole<Option<(&str, &str)>> = PerRole::default();
        let numbers: Vec<String> = (1..=text.split(',').count())
            .map(|n| n.to_string())
            .collect();
        for (item, number) in text.split(',').map(str::trim).zip(&numbers) {
            let (name, word) = match item.split_once('=') {
                Some((name, word)) => (name.trim(), word.trim()),
                None if ["-", "_", ""].contains(&item) => continue,
                None => (item, number.as_str()),
            };
            let Some(role) = Role::from_name(name) else {
                return Err(RolesError::UnknownRole { name: name.into() }.into());
            };
            if words[role].replace((word, item)).is_some() {
                return Err(RolesError::ChosenTwice { item: item.into() }.into());
            }
        }
        let mut roles = Roles::default();
        for role in Role::ALL {
            let Some((word, item)) = words[role].filter(|(word, _)| *word != "-") else {
                continue;
            };
            let x = match roles.x {
                None if words.x.is_none() => self.named(X).first().copied().map(ArrayChoice::from),
                chosen => chosen,
            };
            let choice = self.parse_choice(word, x.map(|x| self.array(x).len()))?;
            if !role.is_an_axis() && roles.values().contains(&choice) {
                return Err(RolesError::ChosenTwice { item: item.into() }.into());
            }
            roles[role] = Some(choice);
        }
        let is_given = words.map(|word| word.is_some() || !text.contains('='));
        self.fill_by_name(&mut roles, is_given)?;
        Ok(roles)
    }

    /// Parses an array's name or number, or a slice such as `u:3`, `u:row3` or `u:column3`. For `u:3`, the cut is the
    /// one whose slices have as many `points` as x, or else the one that gives fewer slices.
    fn parse_choice(&self, word: &str, points: Option<usize>) -> Result<ArrayChoice, ImportError> {
        if let Some(index) = self.index_of(word) {
            return Ok(index.into());
        }
        let missing = || {
            Err(RolesError::NoSuchArray {
                noun: self.noun,
                name: word.into(),
            }
            .into())
        };
        let (name, part) = word.rsplit_once(':').unwrap_or_default();
        let (kind, number) = part.split_at(part.find(|c: char| c.is_ascii_digit()).unwrap_or(0));
        let (Some(index), Ok(number @ 1..)) = (self.index_of(name), number.parse::<usize>()) else {
            return missing();
        };
        let array = &self.arrays[index];
        let mut cuts = array.cuts();
        cuts.retain(|cut| kind.is_empty() || cut.to_string() == kind);
        let fitting = cuts.iter().find(|&&cut| array.side_after(cut) == points);
        let Some(&cut): Option<&Cut> = fitting.or(cuts.first()) else {
            return missing();
        };
        let count = array.slice_count(cut);
        if number > count {
            return Err(RolesError::NoSuchSlice {
                title: self.title(index),
                count,
                noun: cut.into(),
            }
            .into());
        }
        Ok(ArrayChoice {
            array: index,
            slice: Some(ArraySlice {
                cut,
                index: number - 1,
            }),
        })
    }

    /// Finds an array by its name, or by its number from 1.
    pub(super) fn index_of(&self, word: &str) -> Option<usize> {
        let names = || self.arrays.iter().map(|array| array.name.as_str());
        match word.parse::<usize>() {
            Ok(number) => (number.checked_sub(1)).filter(|&index| index < self.arrays.len()),
            Err(_) if word.is_empty() => None,
            Err(_) => (names().position(|name| name == word))
                .or_else(|| names().position(|name| name.eq_ignore_ascii_case(word))),
        }
    }

    /// Returns the indices of the arrays that are not optional.
    pub(super) fn usable(&self) -> Vec<usize> {
        self.arrays
            .iter()
            .positions(|array| !array.is_optional)
            .collect()
    }

    /// Makes the error for a file with no usable array.
    fn nothing_usable(&self) -> ImportError {
        let fault = (0..self.arrays.len()).find_map(|index| self.fault_of(index.into()));
        fault.unwrap_or(UnreadableError::NoUsableArray).into()
    }

    /// Returns the error for an array that cannot be used. It names the array, unless that has no name or the fault
    /// names a line.
    pub(super) fn fault_of(&self, choice: ArrayChoice) -> Option<UnreadableError> {
        let fault = self.array(choice).fault?;
        let is_nameless = self.arrays[choice.array].name.is_empty();
        Some(if is_nameless || fault.names_a_line() {
            UnreadableError::Array(fault)
        } else {
            UnreadableError::NamedArray {
                title: self.title(choice.array),
                fault: fault.into(),
            }
        })
    }

    /// Returns the indices of the arrays whose names give them this `role`. A single number named v is a speed, and not
    /// a velocity field.
    pub(super) fn named(&self, role: Role) -> Vec<usize> {
        let has_the_name = |array: &Array| {
            names::canonical(&array.name) == role.name()
                && (array.len() != 1 || self.noun == "column")
        };
        let is_counted = self.goes_by_order
            && self.arrays.len() > 1
            && names::are_numbered(self.arrays.iter().map(|array| &array.name));
        self.arrays
            .iter()
            .positions(|array| !is_counted && !array.is_the_whole && has_the_name(array))
            .collect()
    }

    /// Fills each role that the user has not given with the array of that name. Fails if that leaves no u, or a gap
    /// among the coordinates.
    fn fill_by_name(&self, roles: &mut Roles, is_given: PerRole<bool>) -> Result<(), ImportError> {
        for role in [U, V, X, Y, Z].into_iter().filter(|&role| !is_given[role]) {
            let mut named = self.named(role);
            named.retain(|&index| !has_a_role(roles, index));
            // MATLAB's X from meshgrid also says which way x runs, and the list x does not.
            let is_like_u = |&index: &usize| {
                roles
                    .u
                    .is_some_and(|u| self.arrays[u.array].shape == self.arrays[index].shape)
            };
            if named.iter().any(is_like_u) {
                named.retain(is_like_u);
            }
            if named.len() > 1 {
                return Err(RolesError::NamedTwice { role: role.name() }.into());
            }
            // The history of v is taken at the same time as that of u.
            roles[role] = named.first().map(|index| ArrayChoice {
                array: *index,
                slice: if is_like_u(index) {
                    roles.u.and_then(|u| u.slice)
                } else {
                    None
                },
            });
        }
        if roles.u.is_none() {
            return Err(RolesError::NoU.into());
        }
        for axis in Role::AXES {
            if let Some(previous) = axis.previous_axis()
                && roles[axis].is_some()
                && roles[previous].is_none()
            {
                let (given, missing) = (axis.name(), previous.name());
                return Err(RolesError::MissingAxis { given, missing }.into());
            }
        }
        Ok(())
    }

    /// Counts the `usable` arrays at the start, other than the last, that are named as coordinates and really are
    /// coordinates.
    fn leading_axes(&self, usable: &[usize]) -> usize {
        let is_named = |&(place, axis): &(usize, Role)| {
            place + 1 < usable.len() && self.named(axis).contains(&usable[place])
        };
        let count = Role::AXES
            .into_iter()
            .enumerate()
            .take_while(is_named)
            .count();
        let is_square = usable
            .last()
            .is_some_and(|&last| self.arrays[last].shape.len() > 1);
        // In a table of x, y and dy, the y is a function of x.
        if count > 1 && !is_square && !self.is_a_lattice(&usable[..count]) {
            1
        } else {
            count
        }
    }

    /// Whether one of these arrays begins with a repeated value, as a coordinate does in more than one dimension.
    pub(super) fn is_a_lattice(&self, indices: &[usize]) -> bool {
        let stands_still =
            |array: &Array| array.len() >= 16 && array.at(0).to_bits() == array.at(1).to_bits();
        indices
            .iter()
            .any(|&index| stands_still(&self.arrays[index]))
    }
}
