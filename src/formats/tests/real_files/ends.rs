//! The ends of the data: their period, a repeated point, and whether they join up.

use std::f64::consts::{PI, SQRT_2, TAU};

use super::{file, notices_text, rows, x};
use crate::formats::import::{Hints, Imported, LastPoint};
use crate::formats::tests::import::{read, read_with};

#[test]
fn the_ends_and_the_period_are_right_for_cell_middles_single_precision_and_rounded_coordinates() {
    let grid_of = |imported: Imported| {
        (
            imported.samples.n,
            imported.length.map(|length| format!("{length:.10}")),
        )
    };
    let period = |length: f64| Some(format!("{length:.10}"));
    assert_eq!(
        grid_of(read(file("cell-centred.csv")).unwrap()),
        (32, period(TAU * SQRT_2))
    );
    let middle = |j: usize| x(j) + PI / 16.0;
    let single = |j: usize| x(j) as f32;
    let fine = |j: usize| 1000.0 * j as f64 / 8192.0 - 500.0;
    for (text, expected) in [
        (rows(16, |j| middle(j).cos().to_string()), (16, None)),
        (
            format!(
                "x,u\n{}",
                rows(16, |j| format!(
                    "{},{}",
                    SQRT_2 * middle(j),
                    middle(j).cos()
                ))
            ),
            (16, period(TAU * SQRT_2)),
        ),
        (
            rows(17, |j| (7.0 * single(j)).sin().to_string()),
            (16, None),
        ),
        (
            format!(
                "x,u\n{}",
                rows(17, |j| format!("{},{}", single(j), (7.0 * single(j)).sin()))
            ),
            (16, period(TAU)),
        ),
        (
            format!("x,u\n{}", rows(8192, |j| format!("{:.4e},1", fine(j)))),
            (8192, period(1000.0)),
        ),
    ] {
        assert_eq!(grid_of(read(&text).unwrap()), expected, "{text:.200}");
    }
    let hints = Hints {
        last_point: Some(LastPoint::Drop),
        ..Hints::default()
    };
    assert_eq!(
        read_with(file("cell-centred.csv"), &hints)
            .unwrap()
            .samples
            .n,
        31
    );
    let with_a_gap = format!("x,u\n{}", rows(100, |j| format!("{},1", 1000 + j + j / 50)));
    assert!(
        read(with_a_gap)
            .unwrap_err()
            .starts_with("line 52: x moves by 2")
    );
}

#[test]
fn data_that_do_not_join_up_get_the_warning_of_a_formula() {
    assert!(
        notices_text(&read(file("kink.csv")).unwrap())
            .contains("warning: u₀ is not periodic in x: it jumps by 6.28 at x = ±")
    );
    let parabola = notices_text(&read(rows(16, |j| x(j).powi(2).to_string())).unwrap());
    assert!(parabola.contains("its slope jumps by 12.6"), "{parabola}");
    let rough = crate::settings::Settings::default()
        .initial_state()
        .unwrap()
        .u();
    assert!(!notices_text(&read(rows(128, |j| rough[j].to_string())).unwrap()).contains("warning"));
}
