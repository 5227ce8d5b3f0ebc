//! The lessons that are built in. A new one is a file in `assets/lessons` and a word here.

use std::sync::{Arc, LazyLock};

use super::{Document, Lesson};

macro_rules! files {
    ($($id:literal)*) => {
        [$(($id, include_str!(concat!("../../../assets/lessons/", $id, ".toml")))),*]
    };
}

/// Each with its id.
pub static LESSONS: LazyLock<Vec<(&str, Arc<Lesson>)>> = LazyLock::new(|| {
    let read = |(id, text)| {
        let lesson = Document::parse(text, None)
            .ok()
            .and_then(|document| document.lesson);
        (id, lesson.expect("the lessons are tested").0)
    };
    files!("lecture" "symmetry" "reversal" "roughness" "order" "long-time" "resonance" "three-waves" "verlet" "drift" "solitons" "ring").map(read).into()
});

pub fn named(id: &str) -> Option<&'static Arc<Lesson>> {
    LESSONS
        .iter()
        .find(|(known, _)| known.eq_ignore_ascii_case(id))
        .map(|(_, lesson)| lesson)
}
