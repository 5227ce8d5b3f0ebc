//! Files as pandas, Octave, R, Fortran, gnuplot, `NumPy` and MATLAB write them. They are in `tests/inputs`.

mod arrays;
mod ends;
mod histories;
mod programs;
mod texts;
mod titles;

use std::f64::consts::{PI, TAU};
use std::fmt::Write;

use crate::formats::import::{Hints, Imported};

fn file(name: &str) -> Vec<u8> {
    std::fs::read(format!("tests/inputs/{name}")).unwrap()
}

/// Returns the coordinate of the point `j` on the test grid of 16 points.
fn x(j: usize) -> f64 {
    -PI + TAU * j as f64 / 16.0
}

/// Returns u of the test wave, which most of the files hold.
fn u(x: f64) -> f64 {
    0.5 * x.cos() + 0.2 * (2.0 * x + 0.3).sin()
}

/// Returns v of the test wave.
fn v(x: f64) -> f64 {
    0.1 * (x + 0.4).sin()
}

/// Returns a text with a line for each of `count` points.
fn rows(count: usize, row: impl Fn(usize) -> String) -> String {
    (0..count).fold(String::new(), |text, j| text + &row(j) + "\n")
}

/// Returns the hints for this value of `--columns`.
fn with_columns(columns: &str) -> Hints {
    Hints {
        columns: Some(columns.into()),
        ..Hints::default()
    }
}

/// Returns all the notices as a command prints them.
fn notices_text(imported: &Imported) -> String {
    imported
        .notices
        .iter()
        .fold(String::new(), |mut text, notice| {
            writeln!(text, "{notice}").unwrap();
            text
        })
}

/// Returns each value of `--columns` that a `message` suggests.
fn suggestions(message: &str) -> Vec<&str> {
    let after = message.split("--columns ").skip(1);
    after
        .filter_map(|rest| rest.split_whitespace().next())
        .collect()
}

/// Asserts that the data are the test wave, with those of x, u and v that `parts` lists. `what` names the case in a
/// failure, and certain words in it loosen the tolerance.
#[track_caller]
fn assert_is_the_wave(imported: &Imported, parts: &str, what: &str) {
    let samples = &imported.samples;
    assert_eq!((samples.dim, samples.n), (1, 16), "{what}");
    assert_eq!(
        imported.length.map(|length| (length - TAU).abs() < 1e-13),
        parts.contains('x').then_some(true),
        "{what}"
    );
    // gnuplot and pandas print six digits, and the stacked file has nine.
    let tolerance = if ["gnuplot", "string", "stacked", "ten digits"]
        .iter()
        .any(|word| what.contains(word))
    {
        1e-6
    } else {
        1e-14
    };
    for j in 0..16 {
        let expected = [u(x(j)), if parts.contains('v') { v(x(j)) } else { 0.0 }];
        for (values, expected) in samples.values.iter().zip(expected) {
            assert!(
                (values[j] - expected).abs() < tolerance,
                "{what}: {values:?}"
            );
        }
    }
}
