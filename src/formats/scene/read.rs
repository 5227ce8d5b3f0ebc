//! Reads a scene. Every error names its line.

use std::fmt::Display;
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use crate::figures::viewpoint::Viewpoint;
use crate::formats::import::{self, Hints};
use crate::formats::scene::error::SceneError;
use crate::formats::scene::view::VIEW_KEYS;
use crate::formats::scene::{Document, FORMAT, Lesson, MOST_PINNED, Scene, Stage};
use crate::formats::text::quoted;
use crate::numerics::formula;
use crate::problem::samples::Samples;
use crate::settings::table::KEYS;
use crate::settings::{Key, SettingError, Settings, number};

type Value<'a> = Spanned<DeValue<'a>>;

/// The keys that stand beside those of the settings wherever they do.
const DATA_KEYS: [&str; 3] = ["set", "initial", "values"];

const STAGE_KEYS: [&str; 4] = ["title", "question", "explanation", "try"];

pub(super) fn document(text: &str, folder: Option<&Path>) -> Result<Document, SceneError> {
    // Text that has been through a chat or a mail may have gained a fence, and spaces that do not break.
    let mended;
    let text = if (text.contains("```") || text.contains('\u{a0}')) && DeTable::parse(text).is_err()
    {
        mended = text.replace('\u{a0}', " ").replace("```", "#");
        &mended
    } else {
        text
    };
    let mut reader = Reader {
        text,
        folder,
        notices: Vec::new(),
    };
    let top = DeTable::parse(text).map_err(|error| {
        let at = error.span().unwrap_or_default();
        let line = text.lines().nth(reader.line(&at) - 1).unwrap_or_default();
        let hint = if line.contains('=') && !line.contains(['"', '[']) {
            "; text, and a number such as \"pi/10\", needs quotes"
        } else {
            ""
        };
        reader.error(
            &at,
            format!("{} is not TOML: {}{hint}", quoted(line), error.message()),
        )
    })?;
    let top = top.get_ref();
    // First, since a newer format may have any keys.
    if let Some(format) = top.get("format") {
        let number = reader.whole(format, "the format", 1..=u64::MAX)?;
        if number > FORMAT {
            return Err(reader.error(&format.span(), format!("it has format {number}, and this kgscope reads up to format {FORMAT}; upgrade kgscope to open it")));
        }
    }
    let scene = reader.scene(top, Scene::default(), &["format", "title", "stage"])?;
    let mut stages = Vec::new();
    for stage in top
        .get("stage")
        .map(|stages| reader.list(stages))
        .transpose()?
        .unwrap_or_default()
    {
        let table = reader.table(stage)?;
        let [title, question, explanation, to_try] =
            STAGE_KEYS.map(|name| reader.prose(table, name));
        let scene = reader
            .scene(table, scene.clone(), &STAGE_KEYS)
            .map_err(|error| SceneError::InStage(stages.len() + 1, error.into()))?;
        stages.push(Stage {
            title: title?,
            question: question?,
            explanation: explanation?,
            to_try: to_try?,
            scene,
        });
    }
    let lesson = Arc::new(Lesson {
        title: reader.prose(top, "title")?,
        stages,
    });
    reader.notices.extend(
        top.is_empty()
            .then(|| "the scene is empty, so every setting has its default".into()),
    );
    let document = Document::at_stage(&lesson, 0).unwrap_or(Document {
        scene,
        ..Document::default()
    });
    Ok(Document {
        notices: reader.notices,
        ..document
    })
}

struct Reader<'a> {
    text: &'a str,
    folder: Option<&'a Path>,
    notices: Vec<String>,
}

impl Reader<'_> {
    /// `base` with the changes in `table`, which may also have the `further` keys.
    fn scene(
        &mut self,
        table: &DeTable,
        base: Scene,
        further: &[&str],
    ) -> Result<Scene, SceneError> {
        let Scene {
            settings,
            mut view,
            mut pinned,
        } = base;
        let settings = self.settings(table, settings, &[further, &["view", "pinned"]].concat())?;
        if let Some(view_keys) = table.get("view") {
            self.view(self.table(view_keys)?, &mut view)?;
        }
        if let Some(pins) = table.get("pinned") {
            if self.list(pins)?.len() > MOST_PINNED {
                return Err(self.error(
                    &pins.span(),
                    format!("at most {MOST_PINNED} runs can be pinned"),
                ));
            }
            pinned.clear();
            for pin in self.list(pins)? {
                pinned.push(
                    self.settings(self.table(pin)?, settings.clone(), &[])?
                        .of_the_lab(),
                );
            }
        }
        Ok(Scene {
            settings,
            view,
            pinned,
        })
    }

    /// A text for the class to read, as one paragraph.
    fn prose(&self, table: &DeTable, name: &str) -> Result<String, SceneError> {
        let text = table
            .get(name)
            .map(|value| self.text(value))
            .transpose()?
            .unwrap_or_default();
        Ok(text
            .split(|c: char| c.is_ascii_whitespace() || c.is_control())
            .filter(|word| !word.is_empty())
            .collect::<Vec<_>>()
            .join(" "))
    }

    fn settings(
        &mut self,
        table: &DeTable,
        mut settings: Settings,
        further: &[&str],
    ) -> Result<Settings, SceneError> {
        self.check_keys(
            table,
            &[
                &KEYS.iter().map(|key| key.name()).collect::<Vec<_>>(),
                &DATA_KEYS[..],
                further,
            ]
            .concat(),
        )?;
        let mut given: Vec<(Key, &Value)> = KEYS
            .iter()
            .filter_map(|&key| Some((key, table.get(key.name())?)))
            .collect();
        if let Some(parameters) = table.get("set") {
            for (name, value) in self.table(parameters)? {
                given.push((
                    Key::parameter(name.get_ref())
                        .map_err(|cause| self.error(&name.span(), cause))?,
                    value,
                ));
            }
        }
        let sources = [
            "data",
            "initial",
            "values",
            if table.contains_key("u0") { "u0" } else { "v0" },
        ];
        if let [(one, _), (other, value), ..] = sources
            .iter()
            .filter_map(|&name| Some((name, table.get(name)?)))
            .collect::<Vec<_>>()[..]
        {
            return Err(self.error(
                &value.span(),
                format!("{one} and {other} both give the initial data; keep one"),
            ));
        }
        if let Some(values) = table.get("values") {
            settings.adopt(Arc::new(self.samples(values)?));
        }
        if let Some(name) = table.get("initial") {
            self.import(table, name, &mut settings)?;
        }

        let changes: Vec<(Key, String)> = given
            .iter()
            .map(|&(key, value)| Ok((key, self.text(value)?)))
            .collect::<Result<_, SceneError>>()?;
        let refusal = |error: SettingError| match given.iter().find(|(key, _)| *key == error.key) {
            Some((_, value)) => self.error(&value.span(), SceneError::Setting(error)),
            None => SceneError::Setting(error),
        };
        settings
            .set_all(&changes)
            .and_then(|()| settings.check())
            .map_err(refusal)?;
        Ok(settings)
    }

    fn import(
        &mut self,
        table: &DeTable,
        name: &Value,
        settings: &mut Settings,
    ) -> Result<(), SceneError> {
        let [dim, n] = ["dim", "n"].map(|key| self.text(table.get(key)?).ok());
        let hints = Hints::from_texts(dim.as_deref(), n.as_deref());
        let refusal = |cause: &dyn Display| self.error(&name.span(), cause);
        let folder = self
            .folder
            .ok_or_else(|| refusal(&"only a scene in a file can name another file"))?;
        let imported =
            import::read(&folder.join(self.text(name)?), hints).map_err(|error| refusal(&error))?;
        let notices = imported
            .give_to(settings)
            .map_err(|error| refusal(&error.cause))?;
        self.notices.extend(notices);
        Ok(())
    }

    fn samples(&self, values: &Value) -> Result<Samples, SceneError> {
        let table = self.table(values)?;
        self.check_keys(table, &["name", "dim", "u", "v"])?;
        let numbers = |name| {
            let Some(list) = table.get(name) else {
                return Ok(None);
            };
            let number = |item: &Value| {
                let number = self
                    .text(item)?
                    .parse()
                    .ok()
                    .filter(|number: &f64| number.is_finite());
                number.ok_or_else(|| {
                    self.error(
                        &item.span(),
                        format!("{name} must hold finite numbers only"),
                    )
                })
            };
            self.list(list)?
                .iter()
                .map(number)
                .collect::<Result<Vec<f64>, _>>()
                .map(Some)
        };
        let u = numbers("u")?.unwrap_or_default();
        let v = numbers("v")?.unwrap_or_else(|| vec![0.0; u.len()]);
        let name = table
            .get("name")
            .map_or(Ok("the scene".into()), |name| self.text(name))?;
        let dim = table
            .get("dim")
            .map_or(Ok(1), |dim| self.whole(dim, "the dimension", 1..=3))?;
        Samples::new(name, dim as usize, [u, v]).map_err(|cause| self.error(&values.span(), cause))
    }

    fn view(&self, table: &DeTable, view: &mut Viewpoint) -> Result<(), SceneError> {
        self.check_keys(table, &VIEW_KEYS.each_ref().map(|view_key| view_key.name))?;
        for view_key in &VIEW_KEYS {
            if let Some(value) = table.get(view_key.name) {
                (view_key.read)(view, self.text(value)?.trim()).map_err(|cause| {
                    self.error(&value.span(), format!("{}: {cause}", view_key.name))
                })?;
            }
        }
        Ok(())
    }

    fn check_keys(&self, table: &DeTable, known: &[&str]) -> Result<(), SceneError> {
        let unknown = table
            .keys()
            .filter(|key| !known.contains(&key.get_ref().as_ref()));
        let Some(key) = unknown.min_by_key(|key| key.span().start) else {
            return Ok(());
        };
        let name = key.get_ref();
        let hint = if KEYS.iter().any(|setting| setting.name() == name) {
            "a setting must stand above the first [table]".into()
        } else {
            format!(
                "the nearest is {}",
                formula::nearest(name, known.iter().copied()).map_or("", |(nearest, _)| nearest)
            )
        };
        Err(self.error(
            &key.span(),
            format!("{} is not a known key here; {hint}", quoted(name)),
        ))
    }

    /// A value as it would be typed after a flag.
    fn text(&self, value: &Value) -> Result<String, SceneError> {
        match value.get_ref() {
            DeValue::String(text) => Ok(text.to_string()),
            DeValue::Integer(number) => Ok(i128::from_str_radix(number.as_str(), number.radix())
                .map_or_else(|_| number.to_string(), |number| number.to_string())),
            DeValue::Float(number) => Ok(number.as_str().into()),
            DeValue::Boolean(truth) => Ok(truth.to_string()),
            DeValue::Array(items) if items.iter().all(|item| !item.get_ref().is_array()) => {
                let texts: Vec<String> = items
                    .iter()
                    .map(|item| self.text(item))
                    .collect::<Result<_, _>>()?;
                // So that the list [0, 5] cannot pass for the number 0,5.
                Ok(texts.join(", "))
            }
            _ => Err(self.error(&value.span(), "a number or a text in quotes is needed")),
        }
    }

    fn whole(
        &self,
        value: &Value,
        name: &str,
        range: std::ops::RangeInclusive<u64>,
    ) -> Result<u64, SceneError> {
        number::whole(&self.text(value)?, name, range)
            .map_err(|cause| self.error(&value.span(), cause))
    }

    fn table<'v, 't>(&self, value: &'v Value<'t>) -> Result<&'v DeTable<'t>, SceneError> {
        value
            .get_ref()
            .as_table()
            .ok_or_else(|| self.error(&value.span(), "a table is needed, such as { a = 0.4 }"))
    }

    fn list<'v, 't>(&self, value: &'v Value<'t>) -> Result<&'v [Value<'t>], SceneError> {
        let items = value.get_ref().as_array().map(|items| &items[..]);
        items.ok_or_else(|| {
            self.error(
                &value.span(),
                "a list is needed: [1, 2] for numbers, [[name]] for tables",
            )
        })
    }

    fn line(&self, at: &Range<usize>) -> usize {
        1 + self
            .text
            .bytes()
            .take(at.start)
            .filter(|&byte| byte == b'\n')
            .count()
    }

    fn error(&self, at: &Range<usize>, cause: impl Display) -> SceneError {
        SceneError::AtLine {
            line: self.line(at),
            cause: cause.to_string(),
        }
    }
}
