//! Reads and writes each setting as text, and applies the changes that one setting makes to others.

use super::{Data, Key, Scope, SettingError, Settings, ValueError, number};
use crate::analysis::convergence::UnevenEnds;
use crate::numerics::digits;
use crate::problem::{Wave, WaveSettings};

impl Settings {
    /// Sets one setting from text, and changes nothing if that fails. [`Self::check`] tests how the settings combine.
    pub fn set(&mut self, key: Key, text: &str) -> Result<(), SettingError> {
        let refusal = |error: ValueError| key.refusal(error);
        if let Key::Parameter(name) = key {
            self.parameters.insert(
                name,
                number::parse(text).map_err(|error| refusal(error.into()))?,
            );
        } else if let Some(row) = key.row() {
            (row.text.read)(self, text.trim()).map_err(refusal)?;
        }
        match self.data {
            Data::Named(wave) if key == Key::Data => self
                .set_all(&suited_to(wave))
                .expect("the waves are tested"),
            _ if key.scope() == Scope::Filters => self.add_custom_method(),
            _ => {}
        }
        self.bind_parameters();
        Ok(())
    }

    /// Sets several settings from text, in the order of the table.
    pub fn set_all(&mut self, changes: &[(Key, impl AsRef<str>)]) -> Result<(), SettingError> {
        let mut changes: Vec<_> = changes.iter().collect();
        changes.sort_by_key(|(key, _)| *key);
        changes
            .iter()
            .try_for_each(|(key, text)| self.set(*key, text.as_ref()))
    }

    /// Moves the study's default step sizes to the nearest that divide its end time, which was `old_end` before. A list
    /// of the user's own is kept. Returns the text of the new list if it has changed.
    pub fn fit_the_usual_steps(&mut self, old_end: f64) -> Option<String> {
        let usual_for = |t_end: f64| {
            let mut usual = Self::default();
            let text = UnevenEnds::find(&usual.h_list, t_end)
                .map_or_else(|| usual.text(Key::HList), |ends| ends.h_list);
            usual.set(Key::HList, &text).ok()?;
            Some((usual.h_list, text))
        };
        let (old, (new, text)) = (usual_for(old_end)?.0, usual_for(self.converge_t_end)?);
        (self.h_list == old && old != new).then(|| {
            self.h_list = new;
            text
        })
    }

    /// Returns a setting as text that [`Self::set`] reads back exactly. The text is empty if the setting has no value.
    pub fn text(&self, key: Key) -> String {
        match key {
            Key::Parameter(name) => digits::exact(self.parameter(name)),
            _ => key
                .row()
                .map(|row| (row.text.write)(self))
                .unwrap_or_default(),
        }
    }
}

/// Returns the settings that choosing a named wave also sets: its force, ρ, grid and parameter.
pub fn suited_to(wave: &Wave) -> Vec<(Key, String)> {
    let WaveSettings {
        f,
        rho,
        dim,
        n,
        length,
        boundary,
    } = wave.settings;
    let numbers = Settings {
        rho,
        dim,
        n,
        length,
        boundary,
        ..Settings::default()
    };
    let mut texts = vec![(Key::F, f.into())];
    texts.extend(
        [Key::Rho, Key::Dim, Key::Length, Key::N, Key::Boundary]
            .map(|key| (key, numbers.text(key))),
    );
    texts.extend(wave.parameter.as_ref().map(|own| {
        (
            Key::Parameter(own.letter.into()),
            digits::exact(own.default),
        )
    }));
    texts
}
