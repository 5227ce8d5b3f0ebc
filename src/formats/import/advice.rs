//! Finds the values of `--columns` that a message suggests. Each has been tried on the file.

use itertools::Itertools;

use super::array::{Array, ArraySlice, Cut};
use super::contents::has_a_role;
use super::names;
use super::per_role::PerRole;
use super::per_role::Role::{self, U, V};
use super::{ArrayChoice, FileContents, Hints, ImportError, Roles};
use crate::formats::text::quoted;

impl FileContents {
    /// Makes an error that lists the arrays, and says how to choose among them.
    pub(super) fn ask_for_columns(&self, cause: String, hints: &Hints) -> ImportError {
        let listed = (self.arrays.iter().zip(1..)).filter(|(array, _)| !array.is_the_whole);
        let mut names = listed.map(|(array, number)| match &*array.name {
            "" => format!("{number}"),
            name => quoted(name),
        });
        let first = names.by_ref().take(12).join(", ");
        let more = names.next().map_or("", |_| " and more");
        let readings = self.likely_roles(hints);
        let texts: Vec<String> = readings
            .iter()
            .map(|roles| self.columns_text(roles))
            .collect();
        let how = match &texts[..] {
            [] => "choose among them with the flag --columns".into(),
            [only] => format!("say what they are, as by --columns {only}"),
            _ => (texts.iter().zip(&readings))
                .map(|(text, roles)| format!("--columns {text} {}", self.describe(roles)))
                .join("; "),
        };
        ImportError::Undecided {
            cause,
            advice: format!("its {}s are {first}{more}; {how}", self.noun),
        }
    }

    /// Returns the likeliest value of `--columns` that works, if there is one.
    #[cfg(feature = "gui")]
    pub fn likely_columns(&self, hints: &Hints) -> Option<String> {
        Some(self.columns_text(self.likely_roles(hints).first()?))
    }

    /// Whether the file can be read with this value of `--columns`.
    pub(super) fn accepts_columns(&self, columns: &str, hints: &Hints) -> bool {
        (self.parse_roles(columns)).is_ok_and(|roles| self.place_on_grid(&roles, hints).is_ok())
    }

    /// Says in words what sets these `roles` apart from the other suggestions.
    fn describe(&self, roles: &Roles) -> String {
        if let Some(listed) = self.listed {
            let order = if listed.roles == *roles {
                format!("the order of line {}", listed.line)
            } else {
                "the usual order".into()
            };
            return format!("takes {order}");
        }
        let u = roles.u.expect("every choice has a u");
        match (u.slice, self.array(u).shape.len(), roles.x) {
            (Some(slice), ..) => format!("takes its first {} as the wave", slice.cut),
            (None, dim @ 2.., _) => format!("takes all of it as a {dim}D field"),
            (None, _, Some(x)) => format!("takes {} for x", self.title(x)),
            (None, _, None) => "reads it with no x".into(),
        }
    }

    /// Returns the likeliest roles that work, with any others that are just as likely.
    fn likely_roles(&self, hints: &Hints) -> Vec<Roles> {
        let works = |roles: &Roles| self.place_on_grid(roles, hints).is_ok();
        let listed = self.listed.map(|listed| listed.roles).filter(works);
        // With no names, many rows and many columns may be points and times in either order.
        let is_large =
            |array: &Array| array.is_the_whole && array.shape.iter().all(|&side| side >= 8);
        let lone = self.arrays.iter().position(is_large);
        let lone = lone.map(|index| Roles {
            u: Some(index.into()),
            ..Roles::default()
        });
        for whole in lone.into_iter().chain(self.candidates()) {
            let mut readings = Vec::new();
            let is_a_history = self.may_be_a_history(&whole);
            if is_a_history || !works(&whole) {
                let sliced = [Cut::Row, Cut::Column].map(|cut| self.with_first_slices(cut, whole));
                let is_a_wave = |roles: &Roles| !self.may_be_a_history(roles) && works(roles);
                readings.extend(sliced.into_iter().flatten().filter(is_a_wave));
                if is_a_history && works(&whole) {
                    readings.push(whole);
                }
            } else {
                readings.push(whole);
                if whole.x.is_some_and(|x| self.array(x).is_row_index()) && whole.v.is_none() {
                    readings.push(Roles {
                        u: whole.u,
                        ..Roles::default()
                    });
                }
            }
            if !readings.is_empty() {
                return listed.into_iter().chain(readings).dedup().collect();
            }
        }
        listed.into_iter().collect()
    }

    /// Returns the `roles` with u, and each array of the same shape, replaced by its first slice. Returns `None` if u
    /// cannot be sliced by this `cut`.
    fn with_first_slices(&self, cut: Cut, roles: Roles) -> Option<Roles> {
        let u = &self.arrays[roles.u?.array];
        let sliced = |mut choice: ArrayChoice| {
            if self.arrays[choice.array].shape == u.shape {
                choice.slice = Some(ArraySlice { cut, index: 0 });
            }
            choice
        };
        (u.cuts().contains(&cut)).then(|| roles.map(|choice| choice.map(sliced)))
    }

    /// Returns possible roles for whole arrays, the likeliest first. Names count for more than the order of the arrays.
    fn candidates(&self) -> Vec<Roles> {
        let first_named = |role: Role| self.named(role).first().copied();
        let mut usable = self.usable();
        usable.retain(|&index| !names::is_a_time(&self.arrays[index].name));
        if let [first, second, _, ..] = usable[..]
            && self.counts_before_x(first, second)
        {
            usable.remove(0);
        }
        let mut axes: Vec<usize> = Role::AXES.into_iter().map_while(first_named).collect();
        if axes.is_empty() && first_named(U).is_none() {
            let count = if self.is_a_lattice(&usable[..usable.len().min(2)]) {
                Role::AXES.len()
            } else {
                1
            };
            axes.extend(usable.iter().take(count));
        }
        let mut candidates = Vec::new();
        for count in (0..=axes.len()).rev() {
            let is_free =
                |index: &usize| !axes[..count].contains(index) && Some(*index) != first_named(V);
            let mut rest: Vec<usize> = usable.iter().copied().filter(is_free).collect();
            // A list in even steps is an axis, such as the times, unless there is nothing else.
            if !rest.iter().all(|&index| self.is_evenly_spaced(index)) {
                rest.retain(|&index| !self.is_evenly_spaced(index));
            }
            let mut rest = rest.into_iter();
            let Some(u) = first_named(U).or_else(|| rest.next()) else {
                continue;
            };
            // Coordinates that are faulty do not make a good u.
            if axes.contains(&u) && self.arrays[u].is_monotonic() {
                continue;
            }
            let may_have_a_v =
                first_named(U).is_none() && !self.is_plot_table() && usable.len() <= count + 2;
            let v = match first_named(V) {
                None if may_have_a_v => rest.next(),
                named => named,
            };
            let coordinate = |axis: usize| axes[..count].get(axis).copied();
            for v in [v, None].into_iter().dedup() {
                let indices = PerRole {
                    x: coordinate(0),
                    y: coordinate(1),
                    z: coordinate(2),
                    u: Some(u),
                    v,
                };
                candidates.push(indices.map(|index| index.map(ArrayChoice::from)));
            }
        }
        candidates
    }

    /// Formats the `roles` as a value of `--columns`, with the arrays given by their numbers.
    #[cfg(feature = "gui")]
    pub fn text_of(&self, roles: &Roles) -> String {
        self.format_columns(roles, |index| (index + 1).to_string(), true)
    }

    /// Formats the `roles` as a user would type them after `--columns`, with names where possible.
    fn columns_text(&self, roles: &Roles) -> String {
        let text = |names_the_cut| {
            self.format_columns(roles, |index| self.name_in_flag(index), names_the_cut)
        };
        let short = text(false);
        if self.parse_roles(&short).is_ok_and(|read| read == *roles) {
            short
        } else {
            text(true)
        }
    }

    /// Formats the `roles` as a value of `--columns`, with `word` naming each array. `names_the_cut` writes a slice as
    /// `u:row3` instead of `u:3`.
    fn format_columns(
        &self,
        roles: &Roles,
        word: impl Fn(usize) -> String,
        names_the_cut: bool,
    ) -> String {
        let is_unused = |index: &usize| !has_a_role(roles, *index);
        let item = |role: Role| {
            let Some(ArrayChoice { array, slice }) = roles[role] else {
                let would_be_found = role == U || self.named(role).iter().any(is_unused);
                return would_be_found.then(|| format!("{}=-", role.name()));
            };
            let part = match slice {
                Some(ArraySlice { cut, index }) if names_the_cut => format!(":{cut}{}", index + 1),
                Some(ArraySlice { index, .. }) => format!(":{}", index + 1),
                None => String::new(),
            };
            Some(format!("{}={}{part}", role.name(), word(array)))
        };
        Role::ALL.into_iter().filter_map(item).join(",")
    }

    /// Returns the array's name if a flag can give it without quotes or ambiguity, and otherwise its number.
    pub(super) fn name_in_flag(&self, index: usize) -> String {
        let name = &self.arrays[index].name;
        let is_plain = name.starts_with(char::is_alphabetic)
            && name.len() < 30
            && name.chars().all(|c| c.is_alphanumeric() || c == '_');
        if is_plain && self.index_of(name) == Some(index) {
            name.clone()
        } else {
            (index + 1).to_string()
        }
    }
}
