//! Settings as the flags of a command line.

use super::settings::{Data, Key, Settings};
use crate::Method;

/// The keys of the problem, which every experiment reads.
const PROBLEM: [Key; 9] = [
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
const RECIPE: [Key; 3] = [Key::Theta, Key::Amplitude, Key::Seed];

/// The flags for the problem and for an experiment's `own` keys, quoted for a POSIX shell.
/// Sampled data are taken from the `file`.
pub fn flags(settings: &Settings, own: &[Key], file: &str) -> String {
    let mut keys = [&PROBLEM[..], own].concat();
    keys.extend(settings.letters().into_iter().map(Key::Parameter));
    keys.push(Key::Potential);
    if settings.methods.iter().any(Method::is_custom) {
        keys.extend([Key::Psi, Key::Phi]);
    }
    let mut words = Vec::new();
    match settings.data {
        Data::Rough(_) => keys.extend(RECIPE),
        // The equals sign lets a name begin with a hyphen.
        Data::Sampled(_) => words.push(format!("--initial={}", quoted(file))),
        Data::Named(_) | Data::Typed(_) => {}
    }
    keys.sort_unstable();
    for key in keys {
        let text = settings.text(key);
        words.extend(
            (!text.is_empty()).then(|| format!("{} {}", key.flag(), quoted(&key.argument(&text)))),
        );
    }
    words.join(" ")
}

pub const OF_THE_LAB: [Key; 2] = [Key::H, Key::TEnd];
pub const OF_THE_STUDY: [Key; 2] = [Key::HList, Key::ConvergeTEnd];
pub const OF_THE_SCAN: [Key; 4] = [Key::HMin, Key::HMax, Key::Points, Key::ScanTEnd];

/// As one word that no shell expands.
fn quoted(text: &str) -> String {
    if text
        .chars()
        .all(|c| c.is_ascii_alphanumeric() || "+-./,=_".contains(c))
        && !text.starts_with('=')
    {
        text.into()
    } else {
        format!("'{}'", text.replace('\'', r"'\''"))
    }
}
