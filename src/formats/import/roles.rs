//! Which of a file's arrays are x, y, z, u and v: as the user says, or else as their names or their order do.

use itertools::Itertools;

use super::array::Array;
use super::names::{self, U, V};
use super::{Contents, Hints, ImportError, ROLES};
use crate::formats::text::quoted;

/// For each of the [`ROLES`], the index of its array.
pub type Roles = [Option<usize>; 5];

impl Contents {
    pub fn roles(&self, hints: &Hints) -> Result<Roles, ImportError> {
        (hints.columns.as_deref()).map_or_else(|| self.usual_roles(), |text| self.roles_in(text))
    }

    /// The roles with no word from the user.
    fn usual_roles(&self) -> Result<Roles, ImportError> {
        let mut roles = Roles::default();
        if !self.named(U).is_empty() {
            self.fill_by_name(&mut roles, [false; 5])?;
            return Ok(roles);
        }
        let usable = self.usable();
        let axes = self.leading_axes(&usable);
        let is_alike = usable
            .iter()
            .map(|&index| &self.arrays[index].shape)
            .all_equal();
        let order: &[usize] = match usable.len() {
            0 => return Err(self.nothing_usable()),
            count if count == axes + 1 && self.named(V).is_empty() => {
                [&[U][..], &[0, U], &[0, 1, U], &[0, 1, 2, U]][axes]
            }
            2 if self.goes_by_order && is_alike => &[U, V],
            3 if self.goes_by_order && is_alike && self.arrays[usable[0]].shape.len() == 1 => {
                &[0, U, V]
            }
            // The arrays that follow the first one of a `.npy` file are warned of.
            _ if self.goes_by_order && !is_alike => &[U],
            _ => return Err(self.ask_for_columns("it does not say which is u")),
        };
        for (&role, &index) in order.iter().zip(&usable) {
            roles[role] = Some(index);
        }
        Ok(roles)
    }

    /// Reads `x=1,u=phi`, in which `-` is none and a role that is left out goes by its name; or `x,-,u`, which
    /// gives the roles of the arrays in order.
    fn roles_in(&self, text: &str) -> Result<Roles, ImportError> {
        let (mut roles, mut is_said) = (Roles::default(), [!text.contains('='); 5]);
        let malformed = |item: &str| {
            let cause = format!(
                "{} in the choice of columns is none of x, y, z, u and v",
                quoted(item)
            );
            ImportError::undecided(cause, format!("write it like {}", self.example()))
        };
        for (place, item) in text.split(',').map(str::trim).enumerate() {
            let number = (place + 1).to_string();
            let (role, array) = match item.split_once('=') {
                Some((role, array)) => (role.trim(), array.trim()),
                None if ["-", "_", ""].contains(&item) => continue,
                None => (item, number.as_str()),
            };
            let role = ROLES
                .iter()
                .position(|known| *known == role)
                .ok_or_else(|| malformed(role))?;
            let index = (array != "-").then(|| self.index_of(array)).transpose()?;
            if roles[role].is_some() || (index.is_some() && roles.contains(&index) && role >= U) {
                return Err(self.ask_for_columns(&format!("{} is chosen twice", quoted(item))));
            }
            (roles[role], is_said[role]) = (index, true);
        }
        self.fill_by_name(&mut roles, is_said)?;
        Ok(roles)
    }

    /// The text of `--columns` for these `roles`.
    pub fn text_of(&self, roles: &Roles) -> String {
        (0..ROLES.len())
            .filter_map(|role| match roles[role] {
                Some(index) => Some(format!("{}={}", ROLES[role], index + 1)),
                None => (role == U || !self.named(role).is_empty())
                    .then(|| format!("{}=-", ROLES[role])),
            })
            .join(",")
    }

    /// An error that lists the arrays, and says how to choose among them.
    pub(super) fn ask_for_columns(&self, cause: &str) -> ImportError {
        let names = (self.arrays.iter().zip(1..).take(12))
            .map(|(array, number)| match &*array.name {
                "" => format!("{number}"),
                name => quoted(name),
            })
            .join(", ");
        let more = if self.arrays.len() > 12 {
            " and more"
        } else {
            ""
        };
        let advice = format!(
            "its {}s are {names}{more}; say what they are, as by {}",
            self.noun,
            self.example()
        );
        ImportError::undecided(cause, advice)
    }

    fn example(&self) -> String {
        format!("--columns {}", self.likely_columns())
    }

    /// A likely text of `--columns` for this file, to offer the user.
    pub fn likely_columns(&self) -> String {
        let word_for = |index| self.word_for(self.first_part_of(index));
        if !self.named(U).is_empty() {
            let mut named = (0..ROLES.len()).filter_map(|role| {
                Some(format!(
                    "{}={}",
                    ROLES[role],
                    word_for(*self.named(role).first()?)
                ))
            });
            return named.join(",");
        }
        let usable = self.usable();
        let roles = match usable.len() {
            0 | 1 => "u",
            count if count > 2 && self.is_a_lattice(&usable[..2]) => "xyuv",
            _ => "xuv",
        };
        roles
            .chars()
            .zip(usable.iter().chain(&[0]))
            .take(usable.len().max(1))
            .map(|(role, &index)| format!("{role}={}", word_for(index)))
            .join(",")
    }

    /// The array itself, unless only its parts can be used.
    fn first_part_of(&self, index: usize) -> usize {
        let name = self
            .arrays
            .get(index)
            .map(|array| format!("{}:1", array.name));
        let part = self
            .arrays
            .iter()
            .position(|array| Some(&array.name) == name.as_ref());
        part.unwrap_or(index)
    }

    fn usable(&self) -> Vec<usize> {
        self.arrays
            .iter()
            .positions(|array| !array.is_optional)
            .collect()
    }

    fn nothing_usable(&self) -> ImportError {
        let fault = (0..self.arrays.len()).find_map(|index| self.fault_of(index));
        ImportError::Unreadable(fault.unwrap_or("it holds no array of at least 4 numbers".into()))
    }

    /// A table's faults name their line, and an array's need its name.
    pub(super) fn fault_of(&self, index: usize) -> Option<String> {
        let Array { name, fault, .. } = &self.arrays[index];
        let fault = fault.as_ref()?;
        Some(if name.is_empty() || fault.starts_with("line") {
            fault.clone()
        } else {
            format!("{}: {fault}", self.title(index))
        })
    }

    /// A single number named v is a speed, and no velocity field.
    pub(super) fn named(&self, role: usize) -> Vec<usize> {
        let has_the_name = |array: &Array| {
            names::plain(&array.name) == ROLES[role] && (array.len() != 1 || self.noun == "column")
        };
        let is_counted = self.goes_by_order
            && self.arrays.len() > 1
            && names::only_count(self.arrays.iter().map(|array| &array.name));
        self.arrays
            .iter()
            .positions(|array| !is_counted && has_the_name(array))
            .collect()
    }

    fn fill_by_name(&self, roles: &mut Roles, is_said: [bool; 5]) -> Result<(), ImportError> {
        for role in [U, V, 0, 1, 2].into_iter().filter(|&role| !is_said[role]) {
            let mut named = self.named(role);
            named.retain(|&index| !roles.contains(&Some(index)));
            // MATLAB's X from meshgrid also says which way x runs, and the list x does not.
            let is_like_u = |&index: &usize| {
                roles[U].is_some_and(|u| self.arrays[u].shape == self.arrays[index].shape)
            };
            if named.iter().any(is_like_u) {
                named.retain(is_like_u);
            }
            if named.len() > 1 {
                return Err(self.ask_for_columns(&format!("it names {} twice", ROLES[role])));
            }
            roles[role] = named.first().copied();
        }
        if roles[U].is_none() {
            return Err(self.ask_for_columns("nothing is chosen as u"));
        }
        match (1..U).find(|&axis| roles[axis].is_some() && roles[axis - 1].is_none()) {
            Some(axis) => Err(self.ask_for_columns(&format!(
                "it has {} but no {}",
                ROLES[axis],
                ROLES[axis - 1]
            ))),
            None => Ok(()),
        }
    }

    /// How many of the `usable` arrays, from the first on and short of the last, are named as coordinates and are such.
    fn leading_axes(&self, usable: &[usize]) -> usize {
        let is_named =
            |&axis: &usize| axis + 1 < usable.len() && self.named(axis).contains(&usable[axis]);
        let count = (0..U).take_while(is_named).count();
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

    /// Whether one of these arrays stands still at first, as a coordinate does in more than one dimension.
    fn is_a_lattice(&self, indices: &[usize]) -> bool {
        let stands_still =
            |array: &Array| array.len() >= 16 && array.at(0).to_bits() == array.at(1).to_bits();
        indices
            .iter()
            .any(|&index| stands_still(&self.arrays[index]))
    }

    /// How a flag can name the array, with no need of quotes.
    pub(super) fn word_for(&self, index: usize) -> String {
        let name = self.arrays.get(index).map_or("", |array| &array.name);
        let is_plain = name.starts_with(char::is_alphabetic)
            && name.len() < 30
            && name
                .chars()
                .all(|c| c.is_alphanumeric() || "_:".contains(c));
        if is_plain && self.index_of(name).is_ok_and(|found| found == index) {
            name.into()
        } else {
            (index + 1).to_string()
        }
    }

    fn index_of(&self, word: &str) -> Result<usize, ImportError> {
        let names = || self.arrays.iter().map(|array| array.name.as_str());
        let found = match word.parse::<usize>() {
            Ok(number) => number
                .checked_sub(1)
                .filter(|&index| index < self.arrays.len()),
            Err(_) => (names().position(|name| name == word))
                .or_else(|| names().position(|name| name.eq_ignore_ascii_case(word))),
        };
        found.filter(|_| !word.is_empty()).ok_or_else(|| {
            self.ask_for_columns(&format!("it has no {} {}", self.noun, quoted(word)))
        })
    }
}
