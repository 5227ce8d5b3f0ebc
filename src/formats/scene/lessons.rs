//! The lessons that are built in. To add one, put its file in `assets/lessons` and its id in [`LESSONS`].

use std::sync::{Arc, LazyLock};

use super::{Document, Lesson};

macro_rules! files {
    ($($id:literal)*) => {
        [$(($id, include_str!(concat!("../../../assets/lessons/", $id, ".toml")))),*]
    };
}

/// The built-in lessons, each with its id.
pub static LESSONS: LazyLock<Vec<(&str, Arc<Lesson>)>> = LazyLock::new(|| {
    let read = |(id, text)| {
        let lesson = Document::parse(text, None)
            .ok()
            .and_then(|document| document.lesson);
        (id, lesson.expect("the lessons are tested").0)
    };
    files!("lecture" "symmetry" "reversal" "roughness" "order" "long-time" "resonance" "three-waves" "verlet" "drift" "solitons" "ring").map(read).into()
});

/// Returns the built-in lesson with this id, ignoring case.
pub fn named(id: &str) -> Option<&'static Arc<Lesson>> {
    LESSONS
        .iter()
        .find(|(known, _)| known.eq_ignore_ascii_case(id))
        .map(|(_, lesson)| lesson)
}
