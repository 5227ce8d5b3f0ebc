//! What the user has typed into the fields, and what was said about it.

use std::collections::HashMap;

use crate::settings::refusal::RefusalCause;
use crate::settings::{GridWarning, Key, SettingError, Settings};

#[derive(Default)]
pub struct Entries {
    /// So that `pi/10` stays `pi/10`: each entry as typed, and the setting's own text just after.
    spellings: HashMap<Key, Spelling>,
    refusal: Option<Refusal>,
    /// A force that cannot start the run as it is. It stays in its box, and is tried again with each typed U.
    pub waiting_force: Option<String>,
    /// Why the last change set N too.
    pub notice: Option<String>,
    /// About the typed data.
    pub jumps: Vec<String>,
    grid_warnings: Vec<GridWarning>,
    are_warnings_closed: bool,
    /// The settings for which the warnings were found, without those that cannot change them.
    checked_settings: Option<Settings>,
}

struct Spelling {
    typed: String,
    canonical: String,
}

/// An entry that stays in its field, to be mended.
pub struct Refusal {
    key: Key,
    pub text: String,
    pub error: SettingError,
}

impl Entries {
    /// To be called on every change of the settings.
    pub fn follow(&mut self, settings: &Settings) {
        (self.refusal, self.waiting_force, self.notice) = (None, None, None);
        let checked_settings = settings.data_and_grid();
        if self.checked_settings.as_ref() != Some(&checked_settings) {
            let mut warnings = settings.grid_warnings(&[]);
            if warnings.is_empty() && !settings.vary.is_empty() {
                warnings = settings.grid_warnings(&settings.swept_ranges());
            }
            self.are_warnings_closed &= warnings == self.grid_warnings;
            (self.jumps, self.grid_warnings) = (settings.jumps(), warnings);
            self.checked_settings = Some(checked_settings);
        }
    }

    /// Whether another N would reach every run, because no sweep varies it.
    pub fn can_set_n(&self) -> bool {
        (self.checked_settings.as_ref())
            .is_some_and(|settings| !settings.varied_keys().contains(&Key::N))
    }

    /// The warnings about data that the grid cannot hold, unless the user has closed them.
    pub fn grid_warnings(&self) -> &[GridWarning] {
        if self.are_warnings_closed {
            &[]
        } else {
            &self.grid_warnings
        }
    }

    pub fn close_grid_warnings(&mut self) {
        self.are_warnings_closed = true;
    }

    pub fn accept(&mut self, key: Key, text: String, settings: &Settings) {
        let spelling = Spelling {
            typed: text,
            canonical: settings.text(key),
        };
        self.spellings.insert(key, spelling);
    }

    pub fn refuse(&mut self, key: Key, text: String, error: SettingError) {
        if key == Key::F {
            self.waiting_force =
                matches!(*error.cause, RefusalCause::Setup(_)).then(|| text.clone());
        }
        self.refusal = Some(Refusal { key, text, error });
    }

    /// Returns whether there was one.
    pub fn dismiss_refusal(&mut self) -> bool {
        self.waiting_force = None;
        self.refusal.take().is_some()
    }

    pub fn refusal(&self, key: Key) -> Option<&Refusal> {
        self.refusal.as_ref().filter(|refusal| refusal.key == key)
    }

    /// What the field of `key` holds.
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
