//! Reads a scene. Every error names its line.

use std::collections::hash_map::{Entry, HashMap};
use std::path::Path;
use std::sync::Arc;

use toml::de::DeTable;

use super::data::{DATA_KEYS, DataReader};
use super::error::LineFault;
use super::keys::{TableKey, YES_OR_NO, at_least, parse_choice};
use super::source::{SceneText, Value};
use super::{
    Document, FIGURE_KEYS, FORMAT, Lesson, MAX_PINNED, MAX_STAGES, Scene, SceneError, Stage,
    VIEW_KEYS, long_lists,
};
use crate::Method;
use crate::figures::{Tab, Viewpoint};
use crate::formats::OnProgress;
use crate::numerics::formula::{self, StrayLetter};
use crate::settings::{KEYS, Key, Notice, SettingError, Settings, Syntax};

/// The keys of a stage's texts.
pub const STAGE_KEYS: [&str; 4] = ["title", "question", "explanation", "try"];
pub const ANSWER_AT: &str = "answer_at";
pub const TITLE_SLIDE: &str = "title_slide";
pub const SCHEME: &str = "scheme";
pub const SUMMARY: &str = "summary";

/// Parses a scene or a lesson. The files that it names are looked for in `folder`.
pub fn document(
    text: &str,
    folder: Option<&Path>,
    on_progress: OnProgress,
) -> Result<Document, SceneError> {
    Ok(document_and_lesson(text, folder, on_progress)?.0)
}

/// Like [`document`], but also returns the lesson, which the document lacks if it has no stages.
pub fn document_and_lesson(
    text: &str,
    folder: Option<&Path>,
    on_progress: OnProgress,
) -> Result<(Document, Arc<Lesson>), SceneError> {
    let mut shortened = long_lists::extract(text, on_progress);
    // Text pasted from a chat or a mail may have gained a code fence and non-breaking spaces.
    if (text.contains("```") || text.contains('\u{a0}'))
        && !shortened
            .as_ref()
            .is_ok_and(|shortened| DeTable::parse(&shortened.text).is_ok())
    {
        shortened = long_lists::extract(
            &text.replace('\u{a0}', " ").replace("```", "#"),
            on_progress,
        );
    }
    let shortened = shortened?;
    let source = SceneText {
        text: &shortened.text,
        removed_lines: &shortened.removed_lines,
    };
    let data = DataReader::new(folder, shortened.lists, on_progress);
    let mut reader = SceneReader {
        source,
        data,
        strays: Vec::new(),
        compiled: HashMap::new(),
    };
    let top = source.parse()?;
    let top = top.get_ref();
    // The format is checked first, since a newer one may have any keys.
    if let Some(format) = top.get("format") {
        let number = source.whole(format, "the format", 1..=u64::MAX)?;
        if number > FORMAT {
            return Err(source.error(format, LineFault::NewerFormat(number)));
        }
    }
    let tables = top
        .get("stage")
        .map_or(Ok(&[][..]), |list| source.list(list))?;
    if let Some(stage) = tables.get(MAX_STAGES) {
        return Err(source.error(stage, SceneError::TooManyStages));
    }
    let scene = reader.scene(top, Scene::default(), &["format", "title", "stage"])?;
    let mut stages = Vec::new();
    for stage in tables {
        let table = source.table(stage)?;
        let [title, question, explanation, to_try] =
            STAGE_KEYS.map(|name| source.prose(table, name));
        let extra_keys = [&STAGE_KEYS[..], &[ANSWER_AT, TITLE_SLIDE, SUMMARY]].concat();
        let scene = reader
            .scene(table, scene.clone(), &extra_keys)
            .map_err(|error| SceneError::InStage(stages.len() + 1, error.into()))?;
        let bad =
            |value: &Value, key, cause| source.error(value, LineFault::BadValue { key, cause });
        let time = |value: &Value| {
            at_least(source.text(value)?.trim(), 0.0).map_err(|cause| bad(value, ANSWER_AT, cause))
        };
        let switch = |value: &Value| {
            parse_choice(source.text(value)?.trim(), YES_OR_NO)
                .map_err(|cause| bad(value, TITLE_SLIDE, cause))
        };
        let points = (table.get(SUMMARY)).map_or(Ok(&[][..]), |list| source.list(list))?;
        stages.push(Stage {
            answer_at: table.get(ANSWER_AT).map(time).transpose()?,
            is_a_title_slide: table.get(TITLE_SLIDE).map_or(Ok(false), switch)?,
            summary: (points.iter().map(|point| source.paragraph(point)))
                .collect::<Result<_, _>>()?,
            title: title?,
            question: question?,
            explanation: explanation?,
            to_try: to_try?,
            scene,
        });
    }
    let lesson = Arc::new(Lesson {
        title: source.prose(top, "title")?,
        stages,
    });
    let mut document = Document::at_stage(&lesson, 0).unwrap_or(Document {
        scene,
        ..Document::default()
    });
    (document.notices, document.files) = (reader.data.notices, reader.data.files);
    for stray in reader.strays {
        // The stages of a lesson may give values to a letter that its top level leaves unset.
        let is_link = |run: &Settings| {
            run.parameter(stray.letter)
                .total_cmp(&formula::UNSET)
                .is_eq()
        };
        if document.scenes().flat_map(Scene::runs).any(is_link) {
            document.notices.push(Notice::warning(format!(
                "in the scene, {} is a constant, which is 1 unless it is set: {stray}",
                stray.letter
            )));
        }
    }
    if top.is_empty() {
        let note = Notice::note("the scene is empty, so every setting has its default");
        document.notices.push(note);
    }
    Ok((document, lesson))
}

struct SceneReader<'a> {
    source: SceneText<'a>,
    data: DataReader<'a>,
    /// The undeclared letters in formulas. They would be refused if typed, but format 1 reads each as the constant 1.
    strays: Vec<StrayLetter>,
    /// The schemes so far, by their id and their text. Each stage of a lesson may repeat them.
    compiled: HashMap<[String; 2], Method>,
}

impl SceneReader<'_> {
    /// Returns the `scene` with the changes in `table`, which may also have the `extra_keys`.
    fn scene(
        &mut self,
        table: &DeTable,
        mut scene: Scene,
        extra_keys: &[&str],
    ) -> Result<Scene, SceneError> {
        let source = self.source;
        let extra_keys = [extra_keys, &["view", "figure", "pinned"]].concat();
        scene.settings = self.settings(table, scene.settings, &extra_keys)?;
        if let Some(keys) = table.get("view") {
            self.view(source.table(keys)?, &mut scene.view)?;
        }
        if let Some(keys) = table.get("figure") {
            let figure = scene.figure.get_or_insert_default();
            self.keys(source.table(keys)?, &FIGURE_KEYS, figure)?;
        }
        if let Some(pins) = table.get("pinned") {
            if source.list(pins)?.len() > MAX_PINNED {
                return Err(source.error(pins, LineFault::TooManyPinned));
            }
            scene.pinned.clear();
            for pin in source.list(pins)? {
                let run = self.settings(source.table(pin)?, scene.settings.clone(), &[])?;
                scene.pinned.push(run.for_the_lab());
            }
        }
        Ok(scene)
    }

    /// Returns the `settings` with the changes in `table`, which may also have the `extra_keys`.
    fn settings(
        &mut self,
        table: &DeTable,
        mut settings: Settings,
        extra_keys: &[&str],
    ) -> Result<Settings, SceneError> {
        let names: Vec<&str> = KEYS.iter().map(|key| key.name()).collect();
        let known = [&names, &DATA_KEYS[..], &["set", SCHEME], extra_keys].concat();
        self.source.check_keys(table, &known)?;
        let mut given: Vec<(Key, &Value)> = KEYS
            .iter()
            .filter_map(|&key| Some((key, table.get(key.name())?)))
            .collect();
        if let Some(parameters) = table.get("set") {
            for (name, value) in self.source.table(parameters)? {
                let key = Key::parameter(name.get_ref());
                given.push((
                    key.map_err(|cause| self.source.error(name, LineFault::ParameterName(cause)))?,
                    value,
                ));
            }
        }
        self.data.read(self.source, table, &mut settings)?;
        if let Some(schemes) = table.get(SCHEME) {
            self.schemes(self.source.table(schemes)?, &mut settings)?;
        }

        let mut changes: Vec<(Key, String)> = given
            .iter()
            .map(|&(key, value)| Ok((key, self.source.text(value)?)))
            .collect::<Result<_, SceneError>>()?;
        for (key, text) in &mut changes {
            if key.syntax() == Syntax::Formula
                && let Some(plain) = formula::without_ambiguous_calls(text)
            {
                self.data.notices.push(Notice::warning(format!(
                    "the scene's {} is ambiguous, and opens as {plain}",
                    key.name()
                )));
                *text = plain;
            }
        }
        let refusal = |error: SettingError| match given.iter().find(|(key, _)| *key == error.key) {
            Some((_, value)) => self.source.error(value, SceneError::Setting(error)),
            None => SceneError::Setting(error),
        };
        settings.set_all(&changes).map_err(refusal)?;
        settings.declare_varied_constants();
        for (_, stray) in settings.stray_letters() {
            settings.declare_constant(Key::Parameter(stray.letter.into()));
            if !self.strays.iter().any(|known| known.letter == stray.letter) {
                self.strays.push(stray);
            }
        }
        settings.check().map_err(refusal)?;
        Ok(settings)
    }

    /// Reads a `table` with the text of each typed scheme. An empty text removes one that was inherited.
    fn schemes(&mut self, table: &DeTable, settings: &mut Settings) -> Result<(), SceneError> {
        let source = self.source;
        let texts = table
            .iter()
            .map(|(id, value)| Ok((id.get_ref().to_string(), source.text(value)?, value)));
        let mut texts: Vec<_> = texts.collect::<Result<_, SceneError>>()?;
        // The removals come first, and then the others in the order of the file.
        texts.sort_by_key(|(_, text, value)| (!text.is_empty(), value.span().start));
        for (id, text, value) in texts {
            if text.is_empty() {
                settings.remove_scheme(&id);
                continue;
            }
            let count = self.compiled.len();
            let scheme =
                match self.compiled.entry([id.clone(), text]) {
                    Entry::Occupied(known) => known.into_mut(),
                    Entry::Vacant(_) if count == MAX_STAGES => {
                        return Err(source.error(value, LineFault::TooManySchemes));
                    }
                    Entry::Vacant(new) => {
                        let scheme = Method::typed(&id, &new.key()[1]);
                        new.insert(scheme.map_err(|cause| {
                            source.error(value, LineFault::Scheme { id, cause })
                        })?)
                    }
                };
            settings.set_scheme(scheme.clone());
            settings.check_scheme_count().map_err(SceneError::Setting)?;
        }
        Ok(())
    }

    /// Reads a `table` that may have these `keys` into the `target`.
    fn keys<T>(
        &self,
        table: &DeTable,
        keys: &[TableKey<T>],
        target: &mut T,
    ) -> Result<(), SceneError> {
        let names: Vec<&str> = keys.iter().map(|key| key.name).collect();
        self.source.check_keys(table, &names)?;
        for key in keys {
            if let Some(value) = table.get(key.name) {
                (key.read)(target, self.source.text(value)?.trim()).map_err(|cause| {
                    self.source.error(
                        value,
                        LineFault::BadValue {
                            key: key.name,
                            cause,
                        },
                    )
                })?;
            }
        }
        Ok(())
    }

    /// Reads a `[view]` table into the `view`.
    fn view(&self, table: &DeTable, view: &mut Viewpoint) -> Result<(), SceneError> {
        self.keys(table, &VIEW_KEYS, view)?;
        // A stage's own switches overrule the plots that it inherits from the top level of its lesson.
        if table.contains_key("show") && !table.contains_key("plots") {
            view.arrange(Tab::Lab, None);
        }
        view.follow_the_switches(&view.clone());
        Ok(())
    }
}

/// Whether the text has a table or a key that a plain scene does not, misspelt or not. The text need not be valid TOML.
pub fn looks_like_a_lesson(text: &str) -> bool {
    text.lines().any(|line| {
        let word = line.split(['=', ']']).next().unwrap_or_default();
        let word = word
            .trim_matches([' ', '\t', '[', '"', '\''])
            .to_lowercase();
        let is_a_list = line.trim_start().starts_with("[[");
        (is_a_list && word != "pinned")
            || word.starts_with("stage")
            || (line.contains('=') && STAGE_KEYS.contains(&&*word))
    })
}
