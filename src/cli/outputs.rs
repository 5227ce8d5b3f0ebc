//! Refuses an output that would replace one of the command's inputs.

use std::path::{Path, PathBuf};

use crate::cli::failure::Failure;
use crate::formats::scene::Document;
use crate::formats::text;
use crate::platform::files;

/// Where a command will write. No path means standard output, which the shell may have led into a file.
#[derive(Clone, Copy)]
pub enum Destination<'a> {
    /// A table or a picture, by `--out`.
    Results(Option<&'a Path>),
    /// It may update the table that the run starts from.
    State(&'a Path),
    /// It may update the scene that it starts from.
    Scene(Option<&'a Path>),
}

/// The inputs are a `scene` and files of `data`.
pub fn check(
    destinations: &[Destination],
    scene: Option<&Path>,
    data: &[PathBuf],
) -> Result<(), Failure> {
    for &destination in destinations {
        let (flag, path) = match destination {
            Destination::Results(path) | Destination::Scene(path) => ("--out", path),
            Destination::State(path) => ("--state", Some(path)),
        };
        let path = path.filter(|path| *path != Path::new("-"));
        let refusal = |input: &Path, what: &str| {
            let flag = if path.is_some() {
                flag
            } else {
                "standard output"
            };
            Err(Failure::BadInput(format!(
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
            (Destination::Scene(_), Some(_)) => {}
            _ => {
                if let Some(scene) = scene.filter(is_hit) {
                    return refusal(
                        scene,
                        "the scene that this command reads, and would be lost",
                    );
                }
            }
        }
        if let Some(input) = data.iter().map(PathBuf::as_path).find(is_hit) {
            let is_a_table = || text::bytes_of(input).is_ok();
            if !matches!((destination, path), (Destination::State(_), Some(_))) || !is_a_table() {
                return refusal(
                    input,
                    "the file of initial data that this command reads, and would be lost",
                );
            }
        }
    }
    Ok(())
}
