//! What only a class sees: the bar with the stages of a lesson.

pub mod lesson_bar;
