//! Refuses an output that would replace one of the command's inputs, or whose name promises another format.

use std::fs::File;
use std::io::{BufRead, BufReader, Read};
use std::path::{Path, PathBuf};

use super::failure::Failure;
use crate::figures::export::Format;
use crate::formats::ending::Content;
use crate::formats::scene::Document;
use crate::platform::files;
use crate::settings::{Data, Settings};

/// An output of a command. A path of `None` means standard output, which the shell may have redirected to a file.
#[derive(Clone, Copy)]
pub enum Destination<'a> {
    /// A table or a line of text, written to `--out`.
    Results(Option<&'a Path>),
    /// Like `Results`, but the table may also be in LaTeX.
    PrintableTable(Option<&'a Path>),
    Figure(&'a Path),
    /// The final state, written to `--state`. It may replace the state file that the run starts from.
    State(&'a Path),
    Frames(&'a Path),
    /// A scene file. It may replace the scene that the command starts from.
    Scene(Option<&'a Path>),
}

/// Fails if a destination would overwrite an input, or if its extension does not suit its content. The inputs are the
/// `scene` file and the data files that the `document` names.
pub fn check(
    destinations: &[Destination],
    scene: Option<&Path>,
    document: &Document,
) -> Result<(), Failure> {
    let settings = &document.scene.settings;
    for &destination in destinations {
        let (flag, path, content) = match destination {
            Destination::Results(path) => ("--out", path, Content::Table),
            Destination::PrintableTable(path) => ("--out", path, Content::PrintableTable),
            Destination::Figure(path) => ("--out", Some(path), Content::Figure),
            Destination::Scene(path) => ("--out", path, Content::Scene),
            Destination::State(path) => ("--state", Some(path), Content::Table),
            Destination::Frames(path) => ("--frames", Some(path), Content::Arrays),
        };
        let path = path.filter(|path| *path != Path::new("-"));
        let flag = path.map_or("standard output", |_| flag);
        let refusal = |input: &Path, what: &str| {
            Err(Failure::bad_input(format!(
                "{flag}: {} is {what}; choose another name",
                input.display()
            )))
        };
        let is_hit = |input: &&Path| files::are_the_same(input, path);
        match (destination, path) {
            (Destination::Scene(_), Some(path))
                if path.is_file() && Document::is_a_lesson(path) =>
            {
                return refusal(path, "a lesson, and one scene would replace all its stages");
            }
            (Destination::Scene(_), Some(path)) if Format::from_path(path).is_err() => {}
            _ => {
                if let Some(scene) = scene.filter(is_hit) {
                    return refusal(
                        scene,
                        "the scene that this command reads, and would be lost",
                    );
                }
            }
        }
        let is_an_update = matches!(destination, Destination::State(state) if is_initial_state_file(state, settings));
        if !is_an_update
            && let Some(input) = document.files.iter().map(PathBuf::as_path).find(is_hit)
        {
            return refusal(input, "a file that this command reads, and would be lost");
        }
        if let Some(Err(cause)) = path.map(|path| content.check(path)) {
            return Err(Failure::bad_input(format!("{flag}: {cause}")));
        }
    }
    Ok(())
}

/// Returns whether the run starts from this `file`, and the file has only the columns that `--state` writes.
fn is_initial_state_file(file: &Path, settings: &Settings) -> bool {
    let Data::Sampled(samples) = &settings.data else {
        return false;
    };
    let header = || {
        BufReader::new(File::open(file).ok()?.take(100))
            .lines()
            .next()?
            .ok()
    };
    let is_a_column = |name: &str| ["method", "x", "y", "z", "u", "v"].contains(&name.trim());
    (samples.path.iter()).any(|path| files::are_the_same(path.as_ref(), Some(file)))
        && header().is_some_and(|header| header.split(',').all(is_a_column))
}
