//! The forecast of the energy error in `scan` and `figure`.

use crate::shell::{Shell, column, numbers};
use crate::support::assert_within;

#[test]
fn on_the_default_scene_it_is_within_a_quarter_of_the_scan_at_19_steps_in_20() {
    let table = Shell::new().ok("scan --h-min 0.12 --h-max 0.22 --points 1000 --forecast");
    assert!(
        table.starts_with(
            "method,h,max_energy_error,max_action_drift,status,forecast_energy_error\n"
        )
    );
    let [measured, forecast] =
        ["max_energy_error", "forecast_energy_error"].map(|name| numbers(&table, name));
    for id in ["slr", "lr23"] {
        let rows = column(&table, "method")
            .into_iter()
            .enumerate()
            .filter(|&(_, method)| method == id);
        let close = rows.filter(|&(row, _)| (forecast[row] / measured[row] - 1.0).abs() <= 0.25);
        assert_within(close.count() as f64, 950.0, 1000.0, id);
    }
}

#[test]
fn a_figure_names_its_forecast_and_can_leave_it_out() {
    let shell = Shell::new();
    shell.write("plain.toml", "view.forecast = false");
    for plot in ["energy", "scan --points 5"] {
        for (flags, is_shown) in [
            ("", true),
            ("--no-forecast", false),
            ("plain.toml", false),
            ("plain.toml --forecast", true),
        ] {
            for out in ["a.csv", "a.svg"] {
                shell.ok(&format!(
                    "figure --plot {plot} --n 16 --t-end 20 {flags} --out {out}"
                ));
            }
            assert_eq!(
                shell.read("a.csv").contains("\"SLR, forecast\","),
                flags.ends_with(" --forecast")
            );
            assert_eq!(shell.read("a.svg").contains("forecast<"), is_shown);
            assert_eq!(
                shell.ok("scene a.svg").contains("forecast = false"),
                !is_shown
            );
        }
    }
}
