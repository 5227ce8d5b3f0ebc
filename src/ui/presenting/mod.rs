//! What a teacher needs: the bar of a lesson, the strip of a presentation, and the panel that writes a lesson.

pub mod lesson_bar;
pub mod place;
pub mod stage_text;
pub mod strip;
mod summary;
pub mod writer;

pub use place::LessonPlace;
pub use summary::Summary;
