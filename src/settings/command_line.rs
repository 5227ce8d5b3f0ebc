//! Settings as the flags of a command line.

use super::{Data, Key, Settings};
use crate::platform::shell::quoted;

/// The keys of the problem, which every experiment reads.
pub const PROBLEM: [Key; 9] = [
    Key::Data,
    Key::U0,
    Key::V0,
    Key::F,
    Key::Method,
    Key::Rho,
    Key::Dim,
    Key::N,
    Key::Length,
];
pub const RECIPE: [Key; 3] = [Key::Theta, Key::Amplitude, Key::Seed];

/// The keys that the problem depends on, and an experiment's `own`.
pub fn keys(settings: &Settings, own: &[Key]) -> Vec<Key> {
    let mut keys = [&PROBLEM[..], own, &[Key::Potential]].concat();
    keys.extend(settings.letters().into_iter().map(Key::Parameter));
    if settings.runs_custom() {
        keys.extend([Key::Psi, Key::Phi]);
    }
    if matches!(settings.data, Data::Rough(_)) {
        keys.extend(RECIPE);
    }
    keys.sort_unstable();
    keys
}

/// The flags for those keys, quoted for a POSIX shell. Sampled data are taken from the `file`.
pub fn flags(settings: &Settings, own: &[Key], file: &str) -> String {
    let mut words = Vec::new();
    if matches!(settings.data, Data::Sampled(_)) {
        // The equals sign lets a name begin with a hyphen.
        words.push(format!("--initial={}", quoted(file)));
    }
    for key in keys(settings, own) {
        let text = settings.text(key);
        words.extend(
            (!text.is_empty()).then(|| format!("{} {}", key.flag(), quoted(&key.argument(&text)))),
        );
    }
    words.join(" ")
}

pub const OF_THE_LAB: [Key; 3] = [Key::H, Key::TEnd, Key::ReverseAt];
pub const OF_THE_STUDY: [Key; 3] = [Key::HList, Key::Norm, Key::ConvergeTEnd];
pub const OF_THE_SCAN: [Key; 5] = [Key::HMin, Key::HMax, Key::Points, Key::ScanTEnd, Key::About];
