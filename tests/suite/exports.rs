//! Figures as files, from the command line.

use std::io::Cursor;

use kgscope::internals::PLOTS;

use crate::shell::{Shell, numbers};
use crate::support::assert_within;

#[test]
fn every_plot_is_drawn_in_every_dimension_with_its_methods_and_its_settings() {
    let shell = Shell::new();
    assert_eq!(shell.ok("list plots").lines().count(), PLOTS.len());
    for (id, dim) in PLOTS
        .iter()
        .flat_map(|plot| [1, 2, 3].map(|dim| (plot.id(), dim)))
    {
        let figure =
            format!("figure --plot {id} --dim {dim} --n 9 --t-end 1 --theta 1.7 --points 9");
        shell.ok(&format!("{figure} --out plot.svg"));
        let svg = shell.read("plot.svg");
        let (scene, picture) = (
            shell.ok("scene plot.svg"),
            svg.split_once("</desc>").unwrap().1,
        );
        assert!(scene.contains("theta = 1.7"), "{id}");
        assert!(scene.contains(&format!("dim = {dim}")), "{id}");
        assert!(picture.contains("1.7,"), "{id} in {dim}D");
        assert!(picture.contains(">LR23<"), "{id} in {dim}D");
        assert!(!picture.contains("NaN,"), "{id} in {dim}D");
        shell.ok(&format!("{figure} --out plot.csv"));
        assert!(
            shell
                .read("plot.csv")
                .lines()
                .filter(|line| line.starts_with("LR23"))
                .count()
                >= 4,
            "{id} in {dim}D"
        );
    }
}

#[test]
fn a_pdf_holds_vectors_and_real_text_and_a_png_holds_the_curves_and_the_settings() {
    let shell = Shell::new();
    for name in ["e.pdf", "e.PNG"] {
        shell.ok(&format!(
            "figure --plot energy --t-end 50 --seed 7 --out {name}"
        ));
    }
    let pdf = String::from_utf8_lossy(&shell.bytes("e.pdf")).into_owned();
    assert!(pdf.starts_with("%PDF-"));
    assert!(pdf.contains("/ToUnicode"));
    assert!(pdf.contains("seed 7"));
    assert!(!pdf.contains("/Subtype /Image"));
    assert!(!pdf.contains("/Subtype/Image"));

    let mut png = png::Decoder::new(Cursor::new(shell.bytes("e.PNG")))
        .read_info()
        .unwrap();
    assert!(
        png.info()
            .utf8_text
            .iter()
            .any(|chunk| chunk.get_text().unwrap().contains("seed 7"))
    );
    let mut pixels = vec![0; png.output_buffer_size().unwrap()];
    png.next_frame(&mut pixels).unwrap();
    for colour in [[0x00, 0x6b, 0xb0], [0xe0, 0x62, 0x00]] {
        assert!(pixels.chunks(3).filter(|pixel| *pixel == colour).count() > 2000);
    }
}

#[test]
fn the_command_in_the_metadata_redraws_the_figure() {
    let shell = Shell::new();
    for (plot, flags) in [
        (
            "energy",
            "--log --side-by-side --f phi4 --rho 1/3 --length 7 --h pi/30 --t-end 9 --seed 3",
        ),
        (
            "wave",
            "--dim 3 --n 8 --t-end 2 --at 1.23 --slice x=1 --cut -1 --method ti00,slr",
        ),
        (
            "scan",
            "--n 16 --h-min 0.3 --h-max 1/2 --points 9 --t-end 30",
        ),
        (
            "convergence",
            "--n 16 --h-list 0.1,1/32 --t-end 2 --data rough-paper",
        ),
    ] {
        shell.ok(&format!("figure --plot {plot} {flags} --out first.svg"));
        let first = shell.read("first.svg");
        let command = first
            .split_once("Command: kgscope ")
            .unwrap()
            .1
            .split_once("</desc>")
            .unwrap()
            .0;
        shell.ok(&format!("{command} --out second.svg"));
        assert_eq!(first, shell.read("second.svg"), "{command}");
    }
}

#[test]
fn a_plots_numbers_are_those_of_the_run() {
    let shell = Shell::new();
    let settings = "--method slr --n 16 --t-end 2";
    let run = shell.ok(&format!("run {settings} --state state.csv"));
    let plotted = |plot: &str, name: &str| {
        shell.ok(&format!("figure --plot {plot} {settings} --out plot.csv"));
        numbers(&shell.read("plot.csv"), name)
    };
    assert_eq!(plotted("energy", "y"), numbers(&run, "energy_error"));
    assert_eq!(plotted("action-drift", "y"), numbers(&run, "action_drift"));
    let momenta = numbers(&run, "momentum");
    let last = (momenta[20] - momenta[0]) / momenta[0].abs();
    assert_within(
        plotted("momentum", "y")[20],
        last,
        last,
        "the momentum's drift",
    );
    let [u, v] = ["u", "v"].map(|name| numbers(&shell.read("state.csv"), name));
    assert_eq!(&plotted("wave", "y")[..16], &u[..]);
    assert_eq!(&plotted("velocity", "y")[..16], &v[..]);
    // Each row repeats its first point at L/2.
    assert_eq!(plotted("spacetime", "value")[20 * 17..][..16], u);
}

#[test]
fn a_slice_shows_the_grids_values_on_the_chosen_plane() {
    let shell = Shell::new();
    let settings = "--method slr --dim 3 --n 4 --length 4 --t-end 0.5";
    shell.ok(&format!("run {settings} --state state.csv"));
    shell.ok(&format!(
        "figure --plot wave {settings} --slice y=1 --out plot.csv"
    ));
    let (state, plot) = (shell.read("state.csv"), shell.read("plot.csv"));
    let mut matches = 0;
    for row in state
        .lines()
        .map(|line| line.split(',').collect::<Vec<_>>())
        .filter(|row| row[2] == "1")
    {
        matches += plot
            .lines()
            .filter(|line| *line == format!("SLR,{},{},,,{}", row[1], row[3], row[4]))
            .count();
    }
    assert_eq!(matches, 16);
}

#[test]
fn one_command_redraws_the_papers_figures() {
    let shell = Shell::new();
    shell.ok("paper --n 16 --out paper.csv");
    let table = shell.read("paper.csv");
    for theta in ["10", "1.5", "1.2"] {
        for (title, method) in [
            ("Error against h", "TI19"),
            ("Error against CPU time", "TI00"),
            ("Relative energy drift", "LR23"),
        ] {
            assert!(
                table.contains(&format!("{title}, θ = {theta}: {method}\",")),
                "{title}, {theta}"
            );
        }
    }
}

#[test]
fn a_bad_request_for_a_figure_names_its_cause_and_leaves_the_file_whole() {
    let shell = Shell::new();
    shell.write("old.svg", "old");
    for (arguments, message) in [
        ("--plot drift --out old.svg", "choose from wave, cut,"),
        (
            "--plot wave --out old.jpg",
            "must end in .svg, .pdf, .png, .gif or .csv",
        ),
        (
            "--plot wave --at 2e4 --out old.svg",
            "--at: the time must be from 0 to the end time",
        ),
        (
            "--plot wave --slice x=0 --out old.svg",
            "--slice: it needs --dim 3",
        ),
        (
            "--plot difference --method slr --out old.svg",
            "needs two methods",
        ),
        ("--plot cost --h-list 0,1 --out old.svg", "commas separate"),
        ("--plot cost --h-list 1e-13 --out old.svg", "10^12 steps"),
    ] {
        let outcome = shell.run(&format!("figure {arguments}"));
        outcome.assert_refused(message);
    }
    assert_eq!(shell.read("old.svg"), "old");
}

#[test]
fn a_table_keeps_the_mean_that_a_picture_takes_out() {
    let shell = Shell::new();
    let settings = "--f sine --method slr --n 16 --t-end 1000";
    shell.ok(&format!("run {settings} --state state.csv"));
    for name in ["plot.csv", "plot.svg"] {
        shell.ok(&format!("figure --plot wave {settings} --out {name}"));
    }
    assert!(crate::shell::words_in(&shell.read("plot.svg")).contains("u − mean"));
    assert_eq!(
        numbers(&shell.read("plot.csv"), "y")[..16],
        numbers(&shell.read("state.csv"), "u")
    );
}
