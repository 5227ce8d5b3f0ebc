//! What a class sees: the stages of a lesson, and the reduced controls of a presentation.

pub mod lesson_bar;
