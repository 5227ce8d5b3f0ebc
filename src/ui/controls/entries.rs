//! What the user has typed into the fields, and what was said about it.

use std::collections::HashMap;

use crate::numerics::formula::Doubt;
use crate::settings::{Key, SettingError, Settings};

#[derive(Default)]
pub struct Entries {
    /// So that `pi/10` stays `pi/10`: each entry as typed, and the setting's own text just after.
    spellings: HashMap<Key, [String; 2]>,
    refusal: Option<Refusal>,
    /// Why the last change set N too.
    pub notice: Option<String>,
    /// About the typed data.
    pub jumps: Vec<String>,
    doubts: Vec<Doubt>,
    dismissed: Vec<Doubt>,
}

/// An entry that stays in its field, to be mended.
pub struct Refusal {
    key: Key,
    text: String,
    pub error: SettingError,
}

impl Entries {
    /// To be called on every change of the settings.
    pub fn follow(&mut self, settings: &Settings) {
        (self.refusal, self.notice) = (None, None);
        (self.jumps, self.doubts) = (settings.jumps(), settings.doubts());
        self.dismissed.retain(|doubt| self.doubts.contains(doubt));
    }

    /// Those about the formulas that the user has not dismissed.
    pub fn doubts(&self) -> impl Iterator<Item = &Doubt> {
        self.doubts
            .iter()
            .filter(|doubt| !self.dismissed.contains(doubt))
    }

    pub fn dismiss_doubts(&mut self) {
        self.dismissed.clone_from(&self.doubts);
    }

    pub fn accept(&mut self, key: Key, text: String, settings: &Settings) {
        self.spellings.insert(key, [text, settings.text(key)]);
    }

    pub fn refuse(&mut self, key: Key, text: String, error: SettingError) {
        self.refusal = Some(Refusal { key, text, error });
    }

    /// Returns whether there was one.
    pub fn dismiss_refusal(&mut self) -> bool {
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
            .filter(|[_, then]| *then == own)
            .map(|[typed, _]| typed);
        self.refusal(key)
            .map(|refusal| &refusal.text)
            .or(typed)
            .cloned()
            .unwrap_or(own)
    }
}
