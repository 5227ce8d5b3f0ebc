//! What exported pictures show of pinned runs, of a sweep's seeds, and of a wave in a film.

use crate::shell::{Shell, numbers};

/// Returns the rows of a plot's CSV table that belong to the series `name`, as a table of their own.
fn series(table: &str, name: &str) -> String {
    let rows = table.lines().filter_map(|row| row.strip_prefix(name));
    let rows: String = rows.flat_map(|row| ["\nrow", row]).collect();
    format!("series,x,y{rows}")
}

#[test]
fn a_pinned_run_is_drawn_at_the_time_of_the_run_or_says_its_own() {
    let shell = Shell::new();
    for (pin, time, label, shown) in [
        ("h = 0.5", 0.2, "h = 0.5, interpolated", 0.2_f64),
        ("h = 0.5", 1.5, "h = 0.5", 1.5),
        ("h = 0.5, t_end = 1", 1.2, "at t = 1", 1.0),
    ] {
        let scene = "method = 'slr'\nf = 'zero'\nu0 = 'cos(3x)'\nh = 0.01\nt_end = 2";
        shell.write("pin.toml", &format!("{scene}\npinned = [{{ {pin} }}]"));
        shell.ok(&format!(
            "figure pin.toml --plot wave --at {time} --out u.csv"
        ));
        let table = shell.read("u.csv");
        let name = table
            .lines()
            .nth(1)
            .unwrap()
            .rsplitn(6, ',')
            .last()
            .unwrap();
        assert!(name.ends_with(&format!("{label}\"")), "{name}");
        let rows = series(&table, name);
        for (x, u) in numbers(&rows, "x").into_iter().zip(numbers(&rows, "y")) {
            assert!(
                (u - (3.0 * x).cos() * (3.0 * shown).cos()).abs() < 1e-12,
                "{label}"
            );
        }
    }
}

#[test]
fn a_sweep_with_one_value_has_a_band_over_its_seeds() {
    let shell = Shell::new();
    shell.ok("figure --plot sweep --method slr --vary h=0.1 --seeds 6 --t-end 10 --out one.svg");
    let svg = shell.read("one.svg");
    let band = svg
        .lines()
        .find(|line| line.contains("fill-opacity=\"0.25\""))
        .unwrap();
    let corners: Vec<f64> = (band.split('"').nth(1).unwrap().split([' ', ',']))
        .map(|number| number.parse().unwrap())
        .collect();
    let (width, height) = (corners[2] - corners[0], corners[5] - corners[3]);
    assert!(width > 20.0, "{band}");
    assert!(height > 20.0, "{band}");
}

#[test]
fn a_zoom_in_time_chooses_the_stretch_of_a_fast_wave() {
    let shell = Shell::new();
    shell.ok("figure --plot spacetime --method slr --n 8 --rho 1e4 --h 0.001 --t-end 20 --zoom y=0:1 --out a.csv");
    let times = numbers(&shell.read("a.csv"), "y");
    assert!(times[0].abs() < 1e-9);
    assert!(times[times.len() - 1] > 1.0);
}

#[test]
fn a_film_gets_the_frames_that_its_wave_needs_or_is_called_a_time_lapse() {
    let shell = Shell::new();
    let film = "figure --plot wave --method slr --u0 cos(20x) --v0 20sin(20x) --width 400px --bare";
    for (flags, summary) in [
        (
            "--h 0.05 --t-end 8",
            "161 frames from t = 0.00 to t = 8.00,",
        ),
        (
            "--h 0.3 --t-end 0.6",
            "17 frames from t = 0.000 to t = 0.600,",
        ),
    ] {
        let outcome = shell.run(&format!("{film} {flags} --out a.gif"));
        assert!(outcome.err.starts_with(summary), "{}", outcome.err);
    }
    shell.ok("figure a.gif --out b.gif");
    assert!(shell.bytes("b.gif") == shell.bytes("a.gif"));
    let outcome = shell.run(&format!("{film} --t-end 8 --duration 0.4 --out c.gif"));
    assert!(
        outcome.err.contains("this is a time-lapse"),
        "{}",
        outcome.err
    );
}
