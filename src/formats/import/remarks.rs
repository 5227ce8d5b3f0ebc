//! What the user should know about a choice of arrays: what was guessed, and what is left out.

use crate::formats::import::contents::Contents;
use crate::formats::import::names::{ROLES, U, V};
use crate::formats::import::roles::Roles;
use crate::numerics::digits;
use crate::settings::notice::Notice;

impl Contents {
    /// For `roles` that the user has not said.
    pub(super) fn remarks(&self, roles: &Roles) -> Vec<Notice> {
        let u = roles[U].unwrap_or_default();
        let unused = (0..self.arrays.len()).filter(|&index| !roles.contains(&Some(index)));
        let (spare, unused): (Vec<usize>, Vec<usize>) =
            unused.partition(|&index| self.arrays[index].is_spare);
        let mut notices: Vec<Notice> = (spare
            .into_iter()
            .filter_map(|index| self.on_a_spare(index, roles))
            .take(4))
        .collect();
        let is_by_name =
            |role: usize| roles[role].is_none_or(|index| self.named(role).contains(&index));
        if !(0..ROLES.len()).all(is_by_name) {
            notices.extend(self.on_the_order(roles));
        }
        let titles: Vec<String> = unused
            .iter()
            .take(8)
            .map(|&index| self.title(index))
            .collect();
        let left_out = format!(
            "it also has {}, which {} not used",
            titles.join(", "),
            if titles.len() == 1 { "is" } else { "are" }
        );
        let could_be_v = |&&index: &&usize| {
            self.arrays[index].shape == self.arrays[u].shape || self.arrays[index].name.is_empty()
        };
        if let Some(&v) = unused
            .iter()
            .find(could_be_v)
            .filter(|_| roles[V].is_none())
        {
            let advice = format!(
                "--columns u={},v={} takes that for v",
                self.word_for(u),
                self.word_for(v)
            );
            notices.push(
                Notice::warning(format!("it names no v, so v = 0, but {left_out}"))
                    .advising(advice),
            );
        } else {
            notices.extend(
                roles[V]
                    .is_none()
                    .then(|| Notice::note("it has no v, so v = 0")),
            );
            notices.extend((!unused.is_empty()).then(|| Notice::note(left_out)));
        }
        notices
    }

    fn on_the_order(&self, roles: &Roles) -> Vec<Notice> {
        let chosen: Vec<&str> = (0..ROLES.len())
            .filter_map(|role| roles[role].map(|_| ROLES[role]))
            .collect();
        let what = if chosen.len() == 1 {
            "value"
        } else {
            self.noun
        };
        let mut notices = vec![Notice::note(format!(
            "its {what}s are read as {}",
            chosen.join(", ")
        ))];
        let [x, u] = [0, U].map(|role| roles[role].map(|index| &self.arrays[index]));
        if x.is_none() && u.is_some_and(|u| u.shape.len() == 1 && u.even_rise() == u.len()) {
            let warning = Notice::warning("what is read as u only rises in even steps, as x would");
            notices.push(warning.advising(format!("if it is x, say so by {}", self.example())));
        } else if let Some(v) =
            roles[V].filter(|_| x.is_some_and(|x| x.name.is_empty() && x.counts_its_rows()))
        {
            let warning = Notice::warning(
                "what is read as x only counts the rows, which makes L their number",
            );
            notices.push(warning.advising(format!("--columns u={v},v={} leaves it out", v + 1)));
        }
        notices
    }

    /// Tells of what is left out, where the user may have counted on it.
    fn on_a_spare(&self, index: usize, roles: &Roles) -> Option<Notice> {
        let (array, title) = (&self.arrays[index], self.title(index));
        match (&array.fault, array.len()) {
            (Some(fault), 0) if array.name.is_empty() && self.goes_by_order => {
                Some(Notice::warning(format!("its {title} is not used: {fault}")))
            }
            (Some(_), 1..) if self.noun == "column" && array.name != "method" => Some(
                Notice::note(format!("its {title} holds no numbers, and is not used")),
            ),
            (None, 1) if array.name == "L" && roles[0].is_none() => {
                let text = format!(
                    "its L = {} is not taken for the period",
                    digits::exact(array.at(0))
                );
                Some(Notice::warning(text).advising("--length sets that"))
            }
            (None, 4..) if index == 0 && array.name.is_empty() => {
                let text = format!("its {title} is taken for the names of the rows");
                if array.counts_its_rows() || roles[0].is_some() {
                    return Some(Notice::note(text));
                }
                let advice = format!(
                    "--columns x=1,u={} takes it for x",
                    self.word_for(roles[U]?)
                );
                Some(Notice::warning(text).advising(advice))
            }
            _ => None,
        }
    }
}
