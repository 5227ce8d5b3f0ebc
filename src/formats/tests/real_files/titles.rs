//! Lines above a table that mention u and v, and may or may not name its columns.

use super::{assert_is_the_wave, rows, suggestions, u, v, with_columns, x};
use crate::formats::tests::import::{read, read_with};

/// Returns the lines `top`, followed by a table of three functions of x on the test grid.
fn table(top: &str, separator: &str, columns: [fn(f64) -> f64; 3]) -> String {
    let row = |j| {
        columns
            .map(|column| column(x(j)).to_string())
            .join(separator)
    };
    format!("{top}\n{}", rows(16, row))
}

#[test]
fn a_title_that_lists_another_order_is_refused_with_both_readings() {
    for top in [
        "# columns: x v u",
        "# 1:x 2:v 3:u",
        "VARIABLES = \"x\", \"v\", \"u\"\nZONE I=16",
    ] {
        let text = table(top, " ", [|x| x, v, u]);
        let error = read(&text).unwrap_err();
        assert_eq!(
            suggestions(&error),
            ["x=1,u=3,v=2", "x=1,u=2,v=3"],
            "{error}"
        );
        assert_is_the_wave(
            &read_with(&text, &with_columns("x=1,u=3,v=2")).unwrap(),
            "xuv",
            top,
        );
    }
}

#[test]
fn a_title_that_agrees_or_lists_nothing_is_skipped() {
    for top in [
        "# 1:x 2:u 3:v",
        "# u, v, both of run 3, final",
        "u, v, from run 3, final",
    ] {
        let imported = read(table(top, ",", [|x| x, u, v]));
        assert_is_the_wave(&imported.unwrap(), "xuv", top);
    }
}

#[test]
fn spaces_do_not_show_which_column_is_empty() {
    let error = read(table("i u v err", " ", [|x| x, u, v])).unwrap_err();
    assert!(error.contains("3 cells, but the header has 4"), "{error}");
}

#[test]
fn the_numbers_of_the_rows_are_not_taken_for_x() {
    let error = read(rows(16, |j| format!("{j} {} {}", x(j), u(x(j))))).unwrap_err();
    assert_eq!(suggestions(&error), ["x=2,u=3"], "{error}");
}
