//! The tests that span several files of `numerics`.

mod paper_page;
mod accuracy;
mod cards;
mod cost;
mod long_time;
mod formulas;
