//! Reads the sampled data of a scene: its own values, or the file that it names.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use itertools::Itertools;
use strum::VariantArray;
use toml::de::DeTable;

use super::error::{LineFault, SceneError};
use super::source::{SceneText, Value};
use crate::formats::import::{Hint, Hints, Imported, LastPoint};
use crate::formats::{OnProgress, import};
use crate::problem::Samples;
use crate::settings::{Notice, Settings};

/// The keys for sampled data, which are allowed in every table that may hold settings.
pub const DATA_KEYS: [&str; 6] = [
    "initial",
    "values",
    Hint::Columns.key(),
    Hint::LastPoint.key(),
    Hint::Layout.key(),
    Hint::SkipLines.key(),
];

/// Reads the sampled data of all the runs in one scene or lesson.
pub struct DataReader<'a> {
    /// The folder in which named files are looked for. Without one, the scene may not name files.
    folder: Option<&'a Path>,
    /// The long lists that were extracted from the text, by the byte offset of their opening bracket.
    lists: HashMap<usize, Vec<f64>>,
    /// A cache of the imported files, so that one which many stages name is held once.
    imported: HashMap<(PathBuf, Hints), Imported>,
    on_progress: OnProgress<'a>,
    pub notices: Vec<Notice>,
    /// The data files that have been read.
    pub files: Vec<PathBuf>,
}

impl<'a> DataReader<'a> {
    pub fn new(
        folder: Option<&'a Path>,
        lists: HashMap<usize, Vec<f64>>,
        on_progress: OnProgress<'a>,
    ) -> Self {
        Self {
            folder,
            lists,
            imported: HashMap::new(),
            on_progress,
            notices: Vec::new(),
            files: Vec::new(),
        }
    }

    /// Gives the `settings` any sampled data that the `table` holds or names.
    pub fn read(
        &mut self,
        source: SceneText,
        table: &DeTable,
        settings: &mut Settings,
    ) -> Result<(), SceneError> {
        let kinds = [
            "data",
            "initial",
            "values",
            if table.contains_key("u0") { "u0" } else { "v0" },
        ];
        let mut given = kinds
            .into_iter()
            .filter_map(|name| Some((name, table.get(name)?)));
        if let Some(((one, _), (other, value))) = given.next_tuple() {
            return Err(source.error(value, LineFault::DataGivenTwice { one, other }));
        }
        let mut hints = Hints::for_the_grid(
            |key| source.text(table.get(key.name())?).ok(),
            settings.boundary,
        );
        for &hint in Hint::VARIANTS {
            let key = hint.key();
            if let Some(value) = table.get(key) {
                if !table.contains_key("initial") {
                    return Err(source.error(value, LineFault::HintWithoutFile { key }));
                }
                hints
                    .set(hint, &source.text(value)?)
                    .map_err(|cause| source.error(value, LineFault::BadValue { key, cause }))?;
            }
        }
        if let Some(values) = table.get("values") {
            settings.adopt(self.samples(source, values)?);
        }
        if let Some(name) = table.get("initial") {
            let imported = self.import(source, name, hints, |_| {})?;
            imported
                .apply_to(settings)
                .map_err(|error| source.error(name, LineFault::Period(*error.cause)))?;
        }
        Ok(())
    }

    /// Imports the file with this `name`, or takes it from the cache. Calls `finish` on a file that is read for the
    /// first time.
    fn import(
        &mut self,
        source: SceneText,
        name: &Value,
        hints: Hints,
        finish: impl FnOnce(&mut Imported),
    ) -> Result<&Imported, SceneError> {
        let folder = self
            .folder
            .ok_or_else(|| source.error(name, LineFault::NoFolder))?;
        let key = (folder.join(source.text(name)?), hints);
        if !self.imported.contains_key(&key) {
            let mut imported = import::read(&key.0, &key.1, self.on_progress)
                .map_err(|error| SceneError::Data(source.line(&name.span()), error.into()))?;
            finish(&mut imported);
            self.notices.extend(imported.notices.iter().cloned());
            self.files.push(key.0.clone());
            self.imported.insert(key.clone(), imported);
        }
        Ok(&self.imported[&key])
    }

    /// Reads a `[values]` table, which holds u and v or names the binary file that does.
    fn samples(&mut self, source: SceneText, values: &Value) -> Result<Arc<Samples>, SceneError> {
        let table = source.table(values)?;
        source.check_keys(table, &["name", "dim", "u", "v", "file"])?;
        let name = table
            .get("name")
            .map_or(Ok("the scene".into()), |name| source.text(name))?;
        if let Some(file) = table.get("file") {
            if let Some(other) = ["dim", "u", "v"].into_iter().find_map(|key| table.get(key)) {
                return Err(source.error(other, LineFault::ValuesBesideFile));
            }
            // These values were on a grid when they were saved, so nothing is guessed about them again.
            let hints = Hints {
                columns: Some("u,v".into()),
                last_point: Some(LastPoint::Keep),
                ..Hints::default()
            };
            let as_kept = |imported: &mut Imported| {
                let samples = Arc::make_mut(&mut imported.samples);
                (samples.name, samples.path, samples.flags) = (name, None, Vec::new());
                imported.notices.clear();
            };
            return Ok(Arc::clone(
                &self.import(source, file, hints, as_kept)?.samples,
            ));
        }
        let u = self.numbers(source, table, "u")?.unwrap_or_default();
        let v = self
            .numbers(source, table, "v")?
            .unwrap_or_else(|| vec![0.0; u.len()]);
        let dim = table
            .get("dim")
            .map_or(Ok(1), |dim| source.whole(dim, "the dimension", 1..=3))?;
        let samples = Samples::new(name, dim as usize, [u, v]);
        samples
            .map(Arc::new)
            .map_err(|cause| source.error(values, cause))
    }

    /// Reads the list of finite numbers with this `name`, if the `table` has one.
    fn numbers(
        &mut self,
        source: SceneText,
        table: &DeTable,
        name: &str,
    ) -> Result<Option<Vec<f64>>, SceneError> {
        let number = |item: &Value| {
            let number = source
                .text(item)?
                .parse()
                .ok()
                .filter(|number: &f64| number.is_finite());
            number.ok_or_else(|| source.error(item, LineFault::NotFinite { list: name.into() }))
        };
        let numbers = |list: &Value| match self.lists.remove(&list.span().start) {
            Some(values) => Ok(values),
            None => source.list(list)?.iter().map(number).collect(),
        };
        table.get(name).map(numbers).transpose()
    }
}
