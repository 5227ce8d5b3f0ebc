//! What the user should know about a choice of arrays: what was guessed, and what is left out.

use itertools::Itertools;

use super::per_role::PerRole;
use super::{FileContents, Role, Roles};
use crate::numerics::digits;
use crate::settings::Notice;

/// The index of the array for each role. Only the user chooses slices.
type Indices = PerRole<Option<usize>>;

impl FileContents {
    /// Returns the notices about `roles` that were guessed and not given by the user.
    pub(super) fn remarks(&self, roles: &Roles) -> Vec<Notice> {
        let roles = &roles.map(|choice| choice.map(|choice| choice.array));
        let u = roles.u.unwrap_or_default();
        let unused = (0..self.arrays.len())
            .filter(|&index| !roles.values().contains(&index) && !self.arrays[index].is_the_whole);
        let (optional, unused): (Vec<usize>, Vec<usize>) =
            unused.partition(|&index| self.arrays[index].is_optional);
        let mut notices: Vec<Notice> = (optional
            .into_iter()
            .filter_map(|index| self.remark_on_optional(index, roles))
            .take(4))
        .collect();
        let is_by_name =
            |role: Role| roles[role].is_none_or(|index| self.named(role).contains(&index));
        if !Role::ALL.into_iter().all(is_by_name) {
            notices.extend(self.remarks_on_order(roles));
        }
        let left_out = format!(
            "it also has {}, which {} not used",
            unused
                .iter()
                .take(8)
                .map(|&index| self.title(index))
                .join(", "),
            if unused.len() == 1 { "is" } else { "are" }
        );
        let could_be_v = |&&index: &&usize| {
            let array = &self.arrays[index];
            // A time or an index stands still, or rises evenly.
            let varies = || {
                array.evenly_rising_len() < array.len()
                    && !array.values().map(f64::to_bits).all_equal()
            };
            (array.shape == self.arrays[u].shape && array.fault.is_none() && varies())
                || (array.name.is_empty() && self.noun == "array")
        };
        if roles.v.is_none()
            && let Some(&v) = unused.iter().find(could_be_v)
        {
            let columns = format!("u={},v={}", self.name_in_flag(u), self.name_in_flag(v));
            notices.push(
                Notice::warning(format!("it names no v, so v = 0, but {left_out}"))
                    .offering(columns, "takes that for v"),
            );
        } else {
            notices.extend(
                roles
                    .v
                    .is_none()
                    .then(|| Notice::note("it has no v, so v = 0")),
            );
            notices.extend((!unused.is_empty()).then(|| Notice::note(left_out)));
        }
        notices
    }

    /// Returns the notices about roles that come from the order of the arrays and not from their names.
    fn remarks_on_order(&self, roles: &Indices) -> Vec<Notice> {
        let chosen = roles.names();
        let u_index = roles.u.unwrap_or_default();
        let mut notices = vec![Notice::note(
            match (&*self.arrays[u_index].name, chosen.len()) {
                ("", 1) => "its values are read as u".into(),
                (name, _) if !name.is_empty() && roles.v.is_none() => {
                    format!("its {} is read as u", self.title(u_index))
                }
                _ => format!("its {}s are read as {}", self.noun, chosen.join(", ")),
            },
        )];
        let [x, u] = [roles.x, roles.u].map(|index| index.map(|index| &self.arrays[index]));
        if x.is_none() && u.is_some_and(|u| u.shape.len() == 1 && u.evenly_rising_len() == u.len())
        {
            notices.push(Notice::warning(
                "what is read as u only rises in even steps, as x would",
            ));
        } else if let Some(v) = roles.v
            && x.is_some_and(|x| x.name.is_empty() && x.is_row_index())
        {
            let warning = Notice::warning(
                "what is read as x only counts the rows, which makes L their number",
            );
            notices.push(warning.offering(format!("u={v},v={}", v + 1), "leaves it out"));
        }
        notices
    }

    /// Returns a notice about an optional array that is left out, if the user may have counted on it.
    fn remark_on_optional(&self, index: usize, roles: &Indices) -> Option<Notice> {
        let (array, title) = (&self.arrays[index], self.title(index));
        match (&array.fault, array.len()) {
            (Some(fault), 0) if array.name.is_empty() && self.goes_by_order => {
                Some(Notice::warning(format!("its {title} is not used: {fault}")))
            }
            (Some(_), 1..) if self.noun == "column" && array.name != "method" => Some(
                Notice::note(format!("its {title} holds no numbers, and is not used")),
            ),
            (None, 1) if array.name == "L" && roles.x.is_none() => {
                let text = format!(
                    "its L = {} is not taken for the length",
                    digits::exact(array.at(0))
                );
                Some(Notice::warning(text).advising("--length sets that"))
            }
            (None, 4..) if index == 0 && array.name.is_empty() => {
                let text = format!("its {title} is taken for the names of the rows");
                if array.is_row_index() || roles.x.is_some() {
                    return Some(Notice::note(text));
                }
                let columns = format!("x=1,u={}", self.name_in_flag(roles.u?));
                Some(Notice::warning(text).offering(columns, "takes it for x"))
            }
            _ => None,
        }
    }
}
