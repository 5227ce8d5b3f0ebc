//! The lessons that are built in. To add one, put its file in `assets/lessons` and its id in [`LESSONS`].

use std::sync::{Arc, LazyLock};

use super::{Document, Lesson};

macro_rules! files {
    ($($id:literal)*) => {
        [$(($id, include_str!(concat!("../../../assets/lessons/", $id, ".toml")))),*]
    };
}

/// A lesson that comes with the program.
pub struct BuiltInLesson {
    /// The name by which commands and links refer to the lesson.
    pub id: &'static str,
    pub lesson: Arc<Lesson>,
}

/// The built-in lessons, with the lecture first.
pub static LESSONS: LazyLock<Vec<BuiltInLesson>> = LazyLock::new(|| {
    let read = |(id, text)| {
        let open = Document::parse(text, None)
            .ok()
            .and_then(|document| document.lesson);
        BuiltInLesson {
            id,
            lesson: open.expect("the lessons are tested").lesson,
        }
    };
    files!("lecture" "symmetry" "reversal" "roughness" "order" "long-time" "resonance" "three-waves" "verlet" "drift" "solitons" "ring").map(read).into()
});

/// Returns the built-in lesson with this id, ignoring case.
pub fn named(id: &str) -> Option<&'static Arc<Lesson>> {
    LESSONS
        .iter()
        .find(|built_in| built_in.id.eq_ignore_ascii_case(id))
        .map(|built_in| &built_in.lesson)
}
