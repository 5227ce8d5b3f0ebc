//! Checks the orders of convergence that docs/paper.md states.

use crate::shell::Shell;

const PAGE: &str = include_str!("../../docs/paper.md");

/// Returns `text` with the shell variables that the page defines replaced by their values.
fn expand_variables(text: &str) -> String {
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
            .run(&format!("converge {}", expand_variables(flags)))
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
    assert_eq!(rows, 8);
}
