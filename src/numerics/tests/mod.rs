//! The tests that span several files of `numerics`.

mod accuracy;
mod cards;
mod cost;
mod formulas;
mod long_time;
mod paper_page;
mod schemes;
