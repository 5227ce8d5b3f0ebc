//! The drift of several seeds, against the runs of each.

use itertools::Itertools;

use crate::shell::{Shell, column, numbers, words_in};

#[test]
fn the_line_is_the_median_of_the_seeds_and_the_band_spans_them() {
    let shell = Shell::new();
    for scene in [
        "--f sine",
        "--f cubic --amplitude 1 --shift auto",
        "--f phi4 --dim 2",
        "--f -u^3-u/2 --boundary fixed",
    ] {
        let scene = format!("{scene} --method lr23 --n 8 --t-end 60");
        let sizes = |seed| {
            let drifts = numbers(
                &shell.ok(&format!("run {scene} --seed {seed} --every 1")),
                "energy_error",
            );
            let largest =
                |stretch: &[f64]| stretch.iter().fold(0.0, |all, drift| drift.abs().max(all));
            drifts[1..].chunks(3).map(largest).collect_vec()
        };
        let each: Vec<Vec<f64>> = (7..11).map(sizes).collect();
        shell.ok(&format!(
            "figure --plot energy {scene} --seed 7 --seeds 4 --out seeds.csv"
        ));
        let [low, median, high] =
            ["low", "y", "high"].map(|name| numbers(&shell.read("seeds.csv"), name));
        assert_eq!(median.len(), 200);
        for index in 0..200 {
            let sorted = each
                .iter()
                .map(|sizes| sizes[index])
                .sorted_by(f64::total_cmp)
                .collect_vec();
            let expected = [sorted[0], sorted[1].midpoint(sorted[2]), sorted[3]];
            let found = [low[index], median[index], high[index]];
            assert_eq!(
                found.map(f64::to_bits),
                expected.map(f64::to_bits),
                "{scene}"
            );
        }
    }
}

#[test]
fn a_run_that_stops_counts_as_infinite() {
    let shell = Shell::new();
    let scene = "--method slr --f quadratic --n 8 --amplitude 0.28 --rho 1/2 --t-end 100 --seeds 9";
    let statuses = shell.ok(&format!("sweep {scene} --vary h=0.1"));
    let stopped = column(&statuses, "status")
        .iter()
        .filter(|status| **status != "ok")
        .count();
    assert!((1..9).contains(&stopped), "{statuses}");
    shell.ok(&format!("figure --plot energy {scene} --out seeds.csv"));
    let table = shell.read("seeds.csv");
    assert_eq!(table.matches("SLR, failed").count(), stopped);
    let band = table
        .lines()
        .filter(|line| line.starts_with("SLR,"))
        .collect_vec();
    assert_eq!(band.len() == 200, stopped < 5);
    assert!(
        band[band.len() - 1].ends_with(",,"),
        "the band has no upper end"
    );
}

#[test]
fn the_picture_says_what_it_shows_and_is_drawn_again_from_its_file() {
    let shell = Shell::new();
    shell.ok("figure --plot energy --n 8 --t-end 50 --seeds 3 --threads 1 --out seeds.svg");
    let words = words_in(&shell.read("seeds.svg"));
    assert!(
        words.contains("of 3 seeds") && words.contains("SLR median up to"),
        "{words}"
    );
    shell.ok("figure seeds.svg --out again.svg");
    assert_eq!(shell.read("again.svg"), shell.read("seeds.svg"));
    shell.ok("figure seeds.svg --seeds 1 --out one.svg");
    assert!(!words_in(&shell.read("one.svg")).contains("median"));

    // A scene's own `seeds` belongs to its sweep.
    shell.write("sweep.toml", "seeds = 5\nt_end = 1");
    shell.ok("figure sweep.toml --plot energy --out one.svg");
    assert!(!words_in(&shell.read("one.svg")).contains("median"));

    for (flags, cause) in [
        (
            "--seeds 2 --data breather",
            "--seeds: only rough data have a seed",
        ),
        ("--seeds abc", "a whole number from 1 to 1000, not abc"),
        ("--seeds 1001", "--seeds: the number of seeds must be"),
        ("--seeds 2 --seed 18446744073709551615", "below 2^64"),
    ] {
        (shell.run(&format!("figure --plot energy {flags} --out bad.svg"))).assert_refused(cause);
    }
}

#[test]
fn the_axes_and_the_caption_cover_all_the_seeds() {
    let shell = Shell::new();
    let figure = |flags: &str| {
        shell.ok(&format!(
            "figure --plot energy --n 8 --seeds 3 {flags} --out seeds.svg"
        ));
        shell.read("seeds.svg")
    };
    let diverging = figure("--method slr --f cubic --amplitude 900 --t-end 100");
    assert!(diverging.contains("up to t = 100.") && diverging.contains("diverged in 3 runs"));
    assert!(
        words_in(&figure("--percent --t-end 100"))
            .lines()
            .any(|line| line.starts_with("SLR median") && line.ends_with('%'))
    );
    // LR23's drift passes 20 here, with no blow-up.
    let words = words_in(&figure("--method lr23 --h 0.3 --t-end 3000"));
    let ticks = words.lines().filter_map(|line| line.parse::<f64>().ok());
    assert!(
        ticks.into_iter().any(|tick| (20.0..500.0).contains(&tick)),
        "{words}"
    );
}
