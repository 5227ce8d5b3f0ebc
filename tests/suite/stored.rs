//! Scenes, lessons, links and pictures that release a41dd53 made. Its folder `expected` has the scene that the release
//! read from each, and the first and last rows of that scene's run.

use std::fs;
use std::path::{Path, PathBuf};

use crate::shell::{Shell, column, numbers, words_in};

fn stored(path: &str) -> PathBuf {
    Path::new("tests/release-a41dd53").join(path)
}

/// Returns the argument that opens the stored file at `path`, after copying it to the `shell` if it is no link.
fn argument(shell: &Shell, path: &Path) -> String {
    if path.parent().unwrap().ends_with("links") {
        return fs::read_to_string(path).unwrap();
    }
    let name = path.file_name().unwrap().to_str().unwrap();
    fs::copy(path, shell.path(name)).unwrap();
    name.into()
}

#[test]
fn each_stored_file_opens_with_its_whole_scene_and_runs_as_it_did() {
    let shell = Shell::new();
    let mut count = 0;
    for kind in ["scenes", "links", "pictures"] {
        for entry in fs::read_dir(stored(kind)).unwrap() {
            let path = entry.unwrap().path();
            let (start, name) = (argument(&shell, &path), path.file_stem().unwrap().display());
            let expected = |ending| {
                fs::read_to_string(stored(&format!("expected/{kind}-{name}.{ending}"))).unwrap()
            };

            // A later release may write further keys.
            let scene = shell.ok(&format!("scene {start}"));
            let mut lines = scene.lines();
            for line in expected("toml").lines() {
                assert!(
                    lines.any(|own| own == line),
                    "{kind}/{name} has lost {line}"
                );
            }

            let (old, new) = (
                expected("csv"),
                shell.ok(&format!("run {start} --every 1000000")),
            );
            for label in ["method", "step", "t"] {
                assert_eq!(column(&new, label), column(&old, label), "{kind}/{name}");
            }
            for (old, new) in numbers(&old, "energy")
                .into_iter()
                .zip(numbers(&new, "energy"))
            {
                assert!(
                    (new / old - 1.0).abs() < 1e-11,
                    "{kind}/{name}: {new}, and not {old}"
                );
            }
            count += 1;
        }
    }
    assert_eq!(count, 12);
}

#[test]
fn a_stored_picture_is_drawn_again_and_a_stored_lesson_has_all_its_stages() {
    let shell = Shell::new();
    let start = |path| argument(&shell, &stored(path));
    shell.ok(&format!(
        "figure {} --out again.svg",
        start("pictures/drift.pdf")
    ));
    let picture = shell.read("again.svg");
    assert!(picture.contains(r#"width="8.6cm""#));
    let words = words_in(&picture);
    assert!(
        words.contains("Drift & pins") && words.contains("h = 0.25"),
        "{words}"
    );
    assert!(!words.contains("median"), "its seeds are those of a sweep");

    let film = shell.run(&format!(
        "figure {} --out again.gif",
        start("pictures/film.gif")
    ));
    assert!(
        film.err.contains("3 frames from t = 0.0 to t = 1.0"),
        "{}",
        film.err
    );

    for (lesson, stage, line) in [
        ("scenes/lesson.toml", 3, "n = 256"),
        ("links/lesson.txt", 1, "h = 0.1"),
    ] {
        let scene = shell.ok(&format!("scene {} --stage {stage}", start(lesson)));
        assert!(scene.lines().any(|own| own == line), "{scene}");
    }
}
