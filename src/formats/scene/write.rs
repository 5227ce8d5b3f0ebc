//! Writes a scene as a person would type it.

use crate::figures::viewpoint::Viewpoint;
use crate::formats::scene::view::VIEW_KEYS;
use crate::formats::scene::{FORMAT, Scene};
use crate::numerics::digits;
use crate::problem::samples::Samples;
use crate::settings::row::{Scope, Syntax};
use crate::settings::{Data, Key, Settings};

pub(super) fn scene(
    Scene {
        settings,
        view,
        pinned,
    }: &Scene,
) -> String {
    let mut lines = vec![format!("format = {FORMAT}")];
    // These are written even at their defaults, for the reader to see and to change.
    let mut always = vec![Scope::Problem, Scope::Run];
    always.extend(matches!(settings.data, Data::Rough(_)).then_some(Scope::Recipe));
    lines.extend(changes(
        settings,
        &Settings::default(),
        &Key::of(&always).collect::<Vec<_>>(),
    ));

    let plain = Viewpoint::default();
    let view_keys = VIEW_KEYS
        .iter()
        .filter(|view_key| (view_key.text)(view) != (view_key.text)(&plain));
    let view_keys: Vec<String> = view_keys
        .map(|view_key| format!("{} = {}", view_key.name, value(&(view_key.text)(view))))
        .collect();
    if !view_keys.is_empty() {
        lines.push("\n[view]".into());
        lines.extend(view_keys);
    }
    lines.extend(
        new_samples(settings, &Settings::default()).map(|samples| values("values", samples)),
    );
    for pin in pinned {
        lines.push("\n[[pinned]]".into());
        lines.extend(changes(pin, &settings.of_the_lab(), &[]));
        lines.extend(new_samples(pin, settings).map(|samples| values("pinned.values", samples)));
    }
    lines.join("\n") + "\n"
}

fn new_samples<'a>(settings: &'a Settings, base: &Settings) -> Option<&'a Samples> {
    match &settings.data {
        Data::Sampled(samples) if settings.data != base.data => Some(samples),
        _ => None,
    }
}

fn changes(settings: &Settings, base: &Settings, always: &[Key]) -> Vec<String> {
    let line = |(key, text): (Key, String)| {
        let name = match key {
            Key::Parameter(letter) if letter.is_ascii() => format!("set.{letter}"),
            Key::Parameter(letter) => format!("set.\"{letter}\""),
            _ => key.name().into(),
        };
        match key.syntax() {
            Syntax::Numbers | Syntax::Ids => format!(
                "{name} = [{}]",
                text.split(',').map(value).collect::<Vec<_>>().join(", ")
            ),
            Syntax::Formula => format!("{name} = {}", string(&text)),
            Syntax::Number | Syntax::Id => format!("{name} = {}", value(&text)),
        }
    };
    settings
        .changes_from(base, always)
        .into_iter()
        .map(line)
        .collect()
}

fn values(table: &str, samples: &Samples) -> String {
    let list = |values: &[f64]| {
        let rows = values.chunks(4).map(|row| {
            row.iter()
                .map(|&value| digits::exact(value) + ",")
                .collect::<Vec<_>>()
                .join(" ")
        });
        format!("[\n    {}\n]", rows.collect::<Vec<_>>().join("\n    "))
    };
    let [u, v] = samples.values.each_ref().map(|values| list(values));
    format!(
        "\n[{table}]\nname = {}\ndim = {}\nu = {u}\nv = {v}",
        string(&samples.name),
        samples.dim
    )
}

/// Bare if TOML can hold it so.
fn value(text: &str) -> String {
    let is_number = text
        .parse::<i64>()
        .is_ok_and(|number| number.to_string() == text)
        || text.parse::<f64>().is_ok_and(|number| {
            number.is_finite() && digits::exact(number) == text && text.contains(['.', 'e'])
        });
    if is_number || ["true", "false"].contains(&text) {
        text.into()
    } else {
        string(text)
    }
}

pub fn string(text: &str) -> String {
    use toml_writer::ToTomlValue;
    toml_writer::TomlStringBuilder::new(text)
        .as_basic()
        .to_toml_value()
}
