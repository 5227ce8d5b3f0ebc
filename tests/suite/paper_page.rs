//! The orders and the error in space that docs/paper.md states.

use kgscope::Method;
use kgscope::problem::samples::Samples;
use kgscope::settings::Settings;

use crate::shell::Shell;
use crate::support::{assert_within, flagged, simulation};

const PAGE: &str = include_str!("../../docs/paper.md");

/// The text with the page's shell variables put in.
fn expanded(text: &str) -> String {
    let variables = PAGE
        .lines()
        .rev()
        .filter_map(|line| line.strip_prefix("    ")?.split_once("=\""));
    variables.fold(text.into(), |text, (name, value)| {
        text.replace(&format!("${name}"), value.trim_end_matches('"'))
    })
}

#[test]
fn each_row_of_orders_is_what_its_command_prints() {
    let mut rows = 0;
    for line in PAGE.lines() {
        let ["", _, stated, command, ""] = line.split('|').map(str::trim).collect::<Vec<_>>()[..]
        else {
            continue;
        };
        let orders: Result<Vec<f64>, _> = stated.split(", ").map(str::parse).collect();
        let (Ok(orders), Some(flags)) = (
            orders,
            command.trim_matches('`').strip_prefix("kgscope converge"),
        ) else {
            continue;
        };
        let said = Shell::new()
            .run(&format!("converge {}", expanded(flags)))
            .err;
        let printed: Vec<f64> = said
            .split("fitted order ")
            .skip(1)
            .map(|rest| rest[..4].parse().unwrap())
            .collect();
        assert_eq!(printed, orders, "{line}");
        // Each row about rough data has a control that loses its order. In the weaker norm, the row above is that control.
        assert!(
            orders[2] < 1.8 || flags.contains("--theta 10") || flags.contains("--norm 0"),
            "{line}"
        );
        rows += 1;
    }
    assert_eq!(rows, 10);
}

#[test]
fn the_error_in_space_is_far_larger_than_that_of_time_stepping() {
    let at_the_end = |n: usize| {
        let settings = Settings {
            n,
            ..flagged("--amplitude 1 --h 1/1024")
        };
        let mut run = simulation(&settings, &Method::LR23);
        run.advance(1024).unwrap();
        run.state().clone()
    };
    let fine = at_the_end(16384);
    for (n, stated) in [(128, "0.19"), (512, "0.092")] {
        let refined = Samples::of(String::new(), &at_the_end(n))
            .unwrap()
            .state(fine.grid())
            .unwrap();
        assert_within(
            refined.error(&fine).unwrap() / stated.parse::<f64>().unwrap(),
            0.97,
            1.03,
            "measured ÷ stated",
        );
        assert!(PAGE.contains(&format!("{stated} at N = {n}")));
    }
}
