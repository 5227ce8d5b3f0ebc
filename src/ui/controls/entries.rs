//! The text that the user has typed into the fields, and the errors and warnings about it.

use std::collections::HashMap;

use crate::problem::EndMismatch;
use crate::settings::refusal::RefusalCause;
use crate::settings::{GridWarning, Key, SettingError, Settings};

/// The state of the settings panel that is not part of the settings themselves.
#[derive(Default)]
pub struct Entries {
    /// The last accepted entry of each field, so that `pi/10` is still shown as `pi/10`.
    spellings: HashMap<Key, Spelling>,
    refusal: Option<Refusal>,
    /// A typed force with which the run cannot start. It stays in its box, and is tried again whenever a potential U is
    /// typed.
    pub waiting_force: Option<String>,
    /// A note that explains why the last change also set N.
    pub notice: Option<String>,
    end_mismatches: Vec<EndMismatch>,
    grid_warnings: Vec<GridWarning>,
    are_warnings_closed: bool,
    /// The settings for which the warnings were computed, reduced to those that can affect them.
    checked_settings: Option<Settings>,
}

/// An accepted entry, as the user wrote it.
struct Spelling {
    typed: String,
    /// The setting's own text just after the entry. Once the setting differs from this, `typed` is out of date.
    canonical: String,
}

/// A refused entry, which stays in its field so that the user can correct it.
pub struct Refusal {
    key: Key,
    pub text: String,
    pub error: SettingError,
}

impl Entries {
    /// Clears the messages about the last entry, and recomputes the warnings if the data or the grid changed. Call this
    /// after every change of the settings.
    pub fn follow(&mut self, settings: &Settings) {
        (self.refusal, self.waiting_force, self.notice) = (None, None, None);
        let checked_settings = settings.data_and_grid();
        if self.checked_settings.as_ref() != Some(&checked_settings) {
            let mut warnings = settings.grid_warnings(&[]);
            if warnings.is_empty() && !settings.vary.is_empty() {
                warnings = settings.grid_warnings(&settings.swept_ranges());
            }
            let mismatches = settings.end_mismatches();
            self.are_warnings_closed &=
                warnings == self.grid_warnings && mismatches == self.end_mismatches;
            (self.end_mismatches, self.grid_warnings) = (mismatches, warnings);
            self.checked_settings = Some(checked_settings);
        }
    }

    /// Returns whether a new N would apply to every run, which it does unless a sweep varies N.
    pub fn can_set_n(&self) -> bool {
        (self.checked_settings.as_ref())
            .is_some_and(|settings| !settings.varied_keys().contains(&Key::N))
    }

    /// Returns the warnings about data that the grid cannot resolve, or none if the user has closed them.
    pub fn grid_warnings(&self) -> &[GridWarning] {
        if self.are_warnings_closed {
            &[]
        } else {
            &self.grid_warnings
        }
    }

    /// Returns the warnings about data that do not suit the boundary, or none if the user has closed them.
    pub fn end_mismatches(&self) -> &[EndMismatch] {
        if self.are_warnings_closed {
            &[]
        } else {
            &self.end_mismatches
        }
    }

    pub fn close_grid_warnings(&mut self) {
        self.are_warnings_closed = true;
    }

    /// Records the `text` as typed, once the `settings` have taken its value.
    pub fn accept(&mut self, key: Key, text: String, settings: &Settings) {
        let spelling = Spelling {
            typed: text,
            canonical: settings.text(key),
        };
        self.spellings.insert(key, spelling);
    }

    /// Records a refused `text`, so that its field keeps it and shows the `error`.
    pub fn refuse(&mut self, key: Key, text: String, error: SettingError) {
        if key == Key::F {
            self.waiting_force =
                matches!(*error.cause, RefusalCause::Setup(_)).then(|| text.clone());
        }
        self.refusal = Some(Refusal { key, text, error });
    }

    /// Discards the refused entry. Returns whether there was one.
    pub fn dismiss_refusal(&mut self) -> bool {
        self.waiting_force = None;
        self.refusal.take().is_some()
    }

    pub fn refusal(&self, key: Key) -> Option<&Refusal> {
        self.refusal.as_ref().filter(|refusal| refusal.key == key)
    }

    /// Returns the text to show in the field of `key`: a refused entry if there is one, else the value as it was typed,
    /// else the setting's own text.
    pub fn spelling(&self, key: Key, settings: &Settings) -> String {
        let own = settings.text(key);
        let typed = self
            .spellings
            .get(&key)
            .filter(|spelling| spelling.canonical == own)
            .map(|spelling| &spelling.typed);
        if let Some(refusal) = self.refusal(key) {
            refusal.text.clone()
        } else if key == Key::F
            && let Some(force) = &self.waiting_force
        {
            force.clone()
        } else {
            typed.cloned().unwrap_or(own)
        }
    }
}
