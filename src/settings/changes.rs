//! How two sets of settings differ: in words, and as the texts that turn one into the other.

use itertools::Itertools;

use super::table::Key;
use super::{Data, KEYS, Scope, Settings, command_line};
use crate::numerics::digits;

/// Formats a value as `= 0.1`, or as `≈ 0.4520521` if it is a decimal with more digits than anyone would read.
fn equal_to(text: &str) -> String {
    match text.parse::<f64>() {
        Ok(value) if text.len() > 12 && text.contains('.') => {
            format!("≈ {}", digits::exact(digits::to_digits(value, 7)))
        }
        _ => format!("= {text}"),
    }
}

impl Settings {
    /// Describes the settings of a run that differ from `other`'s, such as `h = 0.1`. The text is empty if none differ.
    pub fn differences_from(&self, other: &Self) -> String {
        let describe_data = |settings: &Self| match &settings.data {
            Data::Sampled(samples) => samples.name.clone(),
            Data::Typed([u, v]) => format!("u₀ = {}, v₀ = {}", u.printed(), v.printed()),
            _ => settings.text(Key::Data),
        };
        let mut parts = Vec::new();
        if self.data != other.data {
            let name = describe_data(self);
            parts.push(if name == describe_data(other) {
                "other data".into()
            } else {
                name
            });
        }
        parts.extend((self.turn.is_none() && other.turn.is_some()).then(|| "no turn".into()));
        for key in command_line::keys(self, Scope::OF_A_RUN) {
            let text = self.text(key);
            if text != other.text(key)
                && !text.is_empty()
                && ![Key::Data, Key::U0, Key::V0, Key::Method].contains(&key)
            {
                if key == Key::Boundary {
                    parts.push(self.boundary.phrase());
                    continue;
                }
                let text = if key == Key::F {
                    self.f.formula()
                } else {
                    &text
                };
                parts.push(format!("{} {}", key.symbol(), equal_to(text)));
            }
        }
        for scheme in self
            .methods
            .iter()
            .filter(|method| method.typed_rank().is_some())
        {
            if other
                .scheme(scheme.id())
                .is_some_and(|theirs| theirs.text() != scheme.text())
            {
                parts.push(format!("another text of {}", scheme.name()));
            }
        }
        if parts.is_empty() && self.methods != other.methods {
            parts.extend(self.methods.iter().map(|method| method.name().into()));
        }
        parts.join(", ")
    }

    /// Returns the keys and texts that turn `base` into these settings when they are set in order. The keys in `always`
    /// are included even if unchanged. The caller must first put in place the sampled data and the
    /// [schemes](Self::scheme_changes), which have no key.
    pub fn changes_from(&self, base: &Self, always: &[Key]) -> Vec<(Key, String)> {
        let mut reached = base.clone();
        if let Data::Sampled(samples) = &self.data
            && self.data != base.data
        {
            reached.adopt(samples.clone());
        }
        let scheme_changes = self.scheme_changes(base);
        for &(id, scheme) in &scheme_changes {
            match scheme {
                Some(scheme) => reached.set_scheme(scheme.clone()),
                None => reached.remove_scheme(id),
            }
        }
        // The order in which several new schemes start is not stored.
        let has_new_schemes = !scheme_changes.is_empty();
        let parameters = self
            .parameters
            .keys()
            .chain(base.parameters.keys())
            .chain(&self.parameter_names())
            .copied()
            .map(Key::Parameter)
            .sorted()
            .dedup();
        let mut changes = Vec::new();
        for key in KEYS.iter().copied().chain(parameters) {
            let text = self.text(key);
            let is_new = matches!(key, Key::Parameter(name) if self.parameters.contains_key(&name) && !reached.parameters.contains_key(&name));
            let is_new = is_new || (key == Key::Method && has_new_schemes);
            let is_wanted = if text.is_empty() {
                // Data of one kind have no text for the others.
                ![Key::Data, Key::U0, Key::V0].contains(&key) && text != reached.text(key)
            } else {
                is_new || always.contains(&key) || text != reached.text(key)
            };
            if is_wanted {
                reached
                    .set(key, &text)
                    .expect("a setting's text reads back");
                changes.push((key, text));
            }
        }
        changes
    }
}
