//! Writes a scene or a lesson as a person would type it.

use std::io::{self, Write};

use itertools::Itertools;

use super::keys::TableKey;
use super::read::{ANSWER_AT, SCHEME, STAGE_KEYS, SUMMARY, TITLE_SLIDE};
use super::{FIGURE_KEYS, FORMAT, Lesson, Scene, VIEW_KEYS};
use crate::Method;
use crate::formats::OnProgress;
use crate::numerics::digits;
use crate::problem::Samples;
use crate::settings::{Data, Key, Scope, Settings, Syntax, vary};

/// A callback that may save sampled data in a file beside the scene. It returns that file's name, or `None` to have the
/// values written into the scene.
pub type SaveSamples<'a> = &'a dyn Fn(&Samples) -> io::Result<Option<String>>;

impl Scene {
    #[cfg(feature = "gui")]
    pub fn to_toml(&self) -> String {
        let mut bytes = Vec::new();
        self.write(&mut bytes, &|_| Ok(None), &|_| {})
            .expect("a list takes any bytes");
        String::from_utf8(bytes).expect("only text was written")
    }

    /// Writes the scene as TOML, including the main settings that have their defaults.
    pub fn write(
        &self,
        out: &mut dyn Write,
        save_samples: SaveSamples,
        on_progress: OnProgress,
    ) -> io::Result<()> {
        writeln!(out, "format = {FORMAT}")?;
        self.write_with_prefix("", &self.always_written(), out, save_samples, on_progress)
    }

    /// Writes only what differs from the defaults.
    pub fn write_changes(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "format = {FORMAT}")?;
        self.write_with_prefix("", &[], out, &|_| Ok(None), &|_| {})
    }

    /// Returns the keys that are written even at their defaults, for the reader to see and to change. The shift and the
    /// boundary are left out, so that a scene without them opens in a kgscope that does not know them.
    fn always_written(&self) -> Vec<Key> {
        let mut scopes = vec![Scope::Problem, Scope::Run];
        scopes.extend(matches!(self.settings.data, Data::Rough(_)).then_some(Scope::Recipe));
        Key::in_scopes(&scopes)
            .filter(|key| ![Key::Shift, Key::Boundary].contains(key))
            .collect()
    }

    /// Writes the scene's keys and tables, with the `prefix` before each table's name. The keys in `always` are written
    /// even at their defaults.
    fn write_with_prefix(
        &self,
        prefix: &str,
        always: &[Key],
        out: &mut dyn Write,
        save_samples: SaveSamples,
        on_progress: OnProgress,
    ) -> io::Result<()> {
        let (settings, plain) = (&self.settings, Settings::default());
        let pinned = self
            .pinned
            .iter()
            .filter_map(|pin| new_samples(pin, settings));
        let all = new_samples(settings, &plain).into_iter().chain(pinned);
        let total: usize = all.map(|samples| 2 * samples.values[0].len()).sum();
        let mut done = 0;
        let mut values = |out: &mut dyn Write, table: &str, samples: &Samples| {
            writeln!(out, "\n[{prefix}{table}]\nname = {}", string(&samples.name))?;
            if let Some(file) = save_samples(samples)? {
                return writeln!(out, "file = {}", string(&file));
            }
            writeln!(out, "dim = {}", samples.dim)?;
            for (name, values) in ["u", "v"].into_iter().zip(&samples.values) {
                writeln!(out, "{name} = [")?;
                for part in values.chunks(1 << 14) {
                    out.write_all(value_rows(part).as_bytes())?;
                    done += part.len();
                    on_progress(done as f64 / total as f64);
                }
                writeln!(out, "]")?;
            }
            Ok(())
        };
        writeln!(out, "{}", leading_lines(self, prefix, always).join("\n"))?;
        new_samples(settings, &plain).map_or(Ok(()), |samples| values(out, "values", samples))?;
        for pin in &self.pinned {
            writeln!(out, "\n[[{prefix}pinned]]")?;
            for line in setting_lines(pin, &settings.for_the_lab(), &[]) {
                writeln!(out, "{line}")?;
            }
            new_samples(pin, settings)
                .map_or(Ok(()), |samples| values(out, "pinned.values", samples))?;
        }
        Ok(())
    }
}

impl Lesson {
    /// Writes the lesson as TOML. Each stage holds its whole scene, so that stages can be moved or copied as they are.
    pub fn write(&self, out: &mut dyn Write, save_samples: SaveSamples) -> io::Result<()> {
        writeln!(out, "format = {FORMAT}\ntitle = {}", string(&self.title))?;
        for stage in &self.stages {
            writeln!(out, "\n[[stage]]")?;
            let texts = [
                &stage.title,
                &stage.question,
                &stage.explanation,
                &stage.to_try,
            ];
            for (name, text) in STAGE_KEYS
                .into_iter()
                .zip(texts)
                .filter(|(_, text)| !text.is_empty())
            {
                writeln!(out, "{name} = {}", string(text))?;
            }
            if let Some(time) = stage.answer_at {
                writeln!(out, "{ANSWER_AT} = {}", toml_value(&digits::exact(time)))?;
            }
            if stage.is_a_title_slide {
                writeln!(out, "{TITLE_SLIDE} = true")?;
            }
            if !stage.summary.is_empty() {
                let points = stage.summary.iter().map(|point| string(point));
                writeln!(out, "{SUMMARY} = {}", list(points))?;
            }
            stage.scene.write_with_prefix(
                "stage.",
                &stage.scene.always_written(),
                out,
                save_samples,
                &|_| {},
            )?;
        }
        Ok(())
    }
}

/// Returns the lines of the settings, `[view]` and `[figure]`, which come before any sampled values.
fn leading_lines(scene: &Scene, prefix: &str, always: &[Key]) -> Vec<String> {
    let mut lines = setting_lines(&scene.settings, &Settings::default(), always);
    let view = changed_keys(&VIEW_KEYS, &scene.view);
    if !view.is_empty() {
        lines.push(format!("\n[{prefix}view]"));
        lines.extend(view);
    }
    if let Some(figure) = &scene.figure {
        lines.push(format!("\n[{prefix}figure]"));
        lines.extend(changed_keys(&FIGURE_KEYS, figure));
    }
    lines
}

/// Returns a line for each of the `keys` that does not have its default.
fn changed_keys<T: Default>(keys: &[TableKey<T>], of: &T) -> Vec<String> {
    let plain = T::default();
    let changed = keys
        .iter()
        .filter(|key| (key.text)(of) != (key.text)(&plain));
    changed
        .map(|key| format!("{} = {}", key.name, toml_value(&(key.text)(of))))
        .collect()
}

/// Returns the sampled data of `settings`, unless `base` has the same.
fn new_samples<'a>(settings: &'a Settings, base: &Settings) -> Option<&'a Samples> {
    match &settings.data {
        Data::Sampled(samples) if settings.data != base.data => Some(samples),
        _ => None,
    }
}

/// Returns a line for each setting that differs from `base` or is listed in `always`.
fn setting_lines(settings: &Settings, base: &Settings, always: &[Key]) -> Vec<String> {
    let line = |(key, text): (Key, String)| {
        let name = match key {
            Key::Parameter(name) if name.as_str().is_ascii() => format!("set.{name}"),
            Key::Parameter(name) => format!("set.\"{name}\""),
            _ => key.name().into(),
        };
        let written = match key.syntax() {
            Syntax::Numbers | Syntax::Ids => list(text.split(',').map(toml_value)),
            Syntax::Vary => list(vary::parts(&text).iter().map(|part| string(part))),
            Syntax::Formula => string(&text),
            Syntax::Number | Syntax::Id => toml_value(&text),
        };
        format!("{name} = {written}")
    };
    let schemes = settings.scheme_changes(base).into_iter().map(scheme_line);
    (settings.changes_from(base, always).into_iter().map(line))
        .chain(schemes)
        .collect()
}

/// Returns the lines that give the `scheme` with this `id` its text, or that remove it.
fn scheme_line((id, scheme): (&str, Option<&Method>)) -> String {
    use toml_writer::{ToTomlKey, ToTomlValue, TomlKeyBuilder, TomlStringBuilder};
    let text = scheme.map(Method::text).unwrap_or_default();
    let (key, value) = (
        TomlKeyBuilder::new(id).as_default(),
        TomlStringBuilder::new(&text).as_default(),
    );
    format!("{SCHEME}.{} = {}", key.to_toml_key(), value.to_toml_value())
}

/// Formats the values as the body of a TOML list, four to a line.
fn value_rows(values: &[f64]) -> String {
    let mut text = String::new();
    for row in values.chunks(4) {
        text += "   ";
        for &value in row {
            text.extend([" ", &digits::exact(value), ","]);
        }
        text += "\n";
    }
    text
}

/// Formats a text as a TOML value: bare if it is a number or a boolean that reads back unchanged, and otherwise quoted.
fn toml_value(text: &str) -> String {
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

/// Joins TOML values into a list.
pub fn list(mut items: impl Iterator<Item = String>) -> String {
    format!("[{}]", items.join(", "))
}

/// Quotes and escapes a text as a TOML string.
pub fn string(text: &str) -> String {
    use toml_writer::ToTomlValue;
    toml_writer::TomlStringBuilder::new(text)
        .as_basic()
        .to_toml_value()
}
