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

/// The number by which links know each stage of the lecture, in the order of the stages. A stage keeps its number when
/// it moves, and a new one takes the next.
const LECTURE_NUMBERS: [usize; 21] = [
    17, 1, 2, 3, 4, 5, 6, 7, 8, 9, 21, 10, 11, 12, 18, 13, 14, 15, 16, 20, 19,
];

/// Returns the number that links give to the stage with this `index`, in the lesson with this `id`.
pub fn link_number(id: &str, index: usize) -> usize {
    if id == LESSONS[0].id {
        LECTURE_NUMBERS[index]
    } else {
        index + 1
    }
}

/// Returns the index of the stage that a link means by this `number`. It is the inverse of [`link_number`].
pub fn linked_index(id: &str, number: usize) -> Option<usize> {
    if id.eq_ignore_ascii_case(LESSONS[0].id) {
        LECTURE_NUMBERS.iter().position(|&known| known == number)
    } else {
        number.checked_sub(1)
    }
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
    files!("lecture" "symmetry" "reversal" "roughness" "order" "grid" "long-time" "resonance" "three-waves" "verlet" "drift" "solitons" "walls" "ring" "design").map(read).into()
});

/// Returns the built-in lesson with this id, ignoring case.
pub fn named(id: &str) -> Option<&'static Arc<Lesson>> {
    LESSONS
        .iter()
        .find(|built_in| built_in.id.eq_ignore_ascii_case(id))
        .map(|built_in| &built_in.lesson)
}
