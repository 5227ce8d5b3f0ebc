//! Settings as the flags of a command line.

#[cfg(feature = "gui")]
use super::vary;
use super::{Data, Key, Scope, Settings};
#[cfg(feature = "gui")]
use crate::platform::shell::quoted;

/// Returns the keys that the problem depends on, and the keys in the experiment's `own` scopes.
pub fn keys(settings: &Settings, own: &[Scope]) -> Vec<Key> {
    let mut scopes = [&[Scope::Problem], own].concat();
    scopes.extend(settings.runs_custom().then_some(Scope::Filters));
    scopes.extend(matches!(settings.data, Data::Rough(_)).then_some(Scope::Recipe));
    Key::in_scopes(&scopes)
        .chain(settings.parameter_names().into_iter().map(Key::Parameter))
        .filter(|&key| !own.contains(&Scope::Sweep) || settings.sweep_reads(key))
        .collect()
}

/// Returns the flags that reproduce the settings in [`keys`], quoted for a POSIX shell. For sampled data, the flags
/// name this `file`.
#[cfg(feature = "gui")]
pub fn flags(settings: &Settings, own: &[Scope], file: &str) -> String {
    let mut words = Vec::new();
    if let Data::Sampled(samples) = &settings.data {
        // The equals sign lets a name begin with a hyphen.
        words.push(format!("--initial={}", quoted(file)));
        words.extend(
            (samples.flags.iter()).map(|(flag, value)| format!("--{flag}={}", quoted(value))),
        );
    }
    for key in keys(settings, own)
        .into_iter()
        .filter(|&key| key != Key::Shift || settings.is_shifted())
        .filter(|&key| key != Key::Boundary || settings.boundary != settings.usual_boundary())
    {
        let text = settings.text(key);
        if text.is_empty() {
            continue;
        }
        let arguments = if key == Key::Vary {
            vary::parts(&text)
        } else {
            vec![key.argument(&text)]
        };
        words.extend(
            arguments
                .iter()
                .map(|argument| format!("{} {}", key.flag(), quoted(argument))),
        );
    }
    words.join(" ")
}
