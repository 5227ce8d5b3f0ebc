//! An exported picture holds its scene, and gives the same figure again.

use kgscope::internals::{PLOTS, Plot};

use crate::shell::{Shell, numbers};

/// Writes `own.toml`, a scene with pinned runs, imported data, a baseline method, a chosen mode and a chosen point.
fn write_own_scene(shell: &Shell) {
    shell.ok("run --n 16 --t-end 0 --seed 5 --method slr --state start.csv");
    let view = "view = { difference_from = 'lr23', mode = 3, point = 1, at = 2.5, percent = true }";
    let pins = "pinned = [{ h = 0.05 }, { f = 'cubic', data = 'rough' }]";
    let runs = "t_end = 6\nscan_t_end = 6\npoints = 9\nh_list = [0.25, 0.125]";
    shell.write(
        "own.toml",
        &format!("initial = 'start.csv'\n{runs}\n{view}\n{pins}"),
    );
}

#[test]
fn every_plot_with_pins_own_data_and_a_zoom_is_drawn_again_from_each_format() {
    let shell = Shell::new();
    write_own_scene(&shell);
    shell.ok("scene own.toml --out whole.toml");
    std::fs::remove_file(shell.path("start.csv")).unwrap();
    for &plot in PLOTS {
        let vary = match plot {
            Plot::Sweep => "--vary h=0.1:0.3:5",
            Plot::Atlas => "--vary h=0.1:0.3:5 --vary rho=0:1:4",
            // The scene's own data have no total error.
            Plot::Grids => "--data rough",
            _ => "",
        };
        let figure = format!("figure whole.toml --plot {} {vary} --width 12cm", plot.id());
        shell.ok(&format!("{figure} --out whole.svg"));
        let picture = |name| {
            shell
                .read(name)
                .split_once("</metadata>")
                .unwrap()
                .1
                .to_owned()
        };
        // A zoom that misses the data would be left out.
        let zoom = match plot {
            Plot::Cost => "y=1e-9:0.01",
            Plot::Grids => "x=12:250",
            _ => "x=0.12:2.5",
        };
        for ending in ["svg", "pdf", "png"] {
            shell.ok(&format!("{figure} --zoom {zoom} --out first.{ending}"));
            shell.ok(&format!("figure first.{ending} --out second.svg"));
            let [first, second] = ["first.svg", "second.svg"].map(|name| shell.read(name));
            if plot == Plot::Cost {
                // Its times are measured anew.
                assert_eq!(shell.ok("scene first.svg"), shell.ok("scene second.svg"));
            } else {
                assert!(first == second, "{plot:?} from {ending}");
            }
        }
        assert!(
            picture("whole.svg") != picture("first.svg"),
            "{plot:?} has no zoom"
        );
    }
}

#[test]
fn a_picture_is_a_scene_for_any_command_and_flags_change_it() {
    let shell = Shell::new();
    write_own_scene(&shell);
    shell.ok("figure own.toml --plot difference --out first.pdf");
    assert_eq!(shell.ok("run first.pdf"), shell.ok("run own.toml"));
    assert_eq!(
        shell.ok("run first.pdf --h 0.2"),
        shell.ok("run own.toml --h 0.2")
    );
    assert!(
        shell
            .ok("scene first.pdf")
            .contains("[figure]\nplot = \"difference\"")
    );

    let difference = |flags: &str| {
        shell.ok(&format!("figure first.pdf {flags} --out plot.csv"));
        let table = shell.read("plot.csv");
        let unpinned: Vec<&str> = table
            .lines()
            .filter(|line| !line.starts_with('"'))
            .collect();
        numbers(&unpinned.join("\n"), "y")
    };
    let opposite: Vec<f64> = difference("--difference-from slr")
        .iter()
        .map(|y| -y)
        .collect();
    assert_eq!(difference(""), opposite);
    assert!(opposite.iter().any(|y| y.abs() > 1e-6));

    let before = shell.bytes("first.pdf");
    for command in ["figure", "scene", "run"] {
        let outcome = shell.run(&format!("{command} first.pdf --out first.pdf"));
        outcome.assert_refused("would be lost");
    }
    assert!(shell.bytes("first.pdf") == before);
}

#[test]
fn a_run_that_was_hidden_or_unfinished_comes_back_so_until_its_settings_change() {
    let shell = Shell::new();
    let last_time = |arguments: &str| {
        shell.ok(&format!("figure {arguments} --out plot.csv"));
        numbers(&shell.read("plot.csv"), "x")
            .into_iter()
            .fold(0.0, f64::max)
    };
    shell.ok("figure --plot energy --h 0.5 --t-end 20 --at 7 --reveal --out hidden.png");
    shell.write(
        "part.toml",
        "h = 0.5\nt_end = 1e9\nfigure = { plot = 'energy', reached = 30 }",
    );
    // A scene's own `reveal` is meant for teaching, so the export shows the whole run.
    shell.write(
        "lesson.toml",
        "h = 0.5\nt_end = 20\nview = { reveal = true, at = 7 }",
    );
    let times = [
        "hidden.png",
        "part.toml",
        "part.toml --t-end 40",
        "lesson.toml --plot energy",
    ];
    assert_eq!(times.map(last_time)[..], [7.0, 15.0, 40.0, 20.0]);
    shell.ok("scene part.toml --t-end 40 --out other.toml");
    assert_eq!(
        ["other.toml", "hidden.png --reveal=false"].map(last_time)[..],
        [40.0, 20.0]
    );

    // A drift has no playhead, so the wave is drawn at the end as usual.
    shell.ok("figure --plot energy --t-end 2 --out drift.svg");
    shell.ok("figure drift.svg --plot wave --out wave.svg");
    assert!(shell.read("wave.svg").contains("at t = 2."));
}

#[test]
fn a_picture_with_no_scene_or_too_many_data_says_so() {
    let shell = Shell::new();
    shell.ok("run --n 2^18 --t-end 0 --method slr --state large.csv");
    let outcome = shell.run("figure --initial large.csv --plot wave --t-end 0 --out large.svg");
    assert_eq!(outcome.code, 0);
    assert!(outcome.err.contains("warning: the data are too many"));
    assert!(
        shell
            .read("large.svg")
            .contains("too many for this file to hold its scene")
    );

    shell.ok("run --n 1024 --t-end 0 --method slr --state some.csv");
    for (flags, name) in [
        ("--out f.gif", "f.gif"),
        ("--film --out f.png", "f-0002.png"),
    ] {
        let outcome = shell.run(&format!(
            "figure --initial some.csv --plot wave --t-end 0.1 {flags}"
        ));
        assert!(!outcome.err.contains("warning"));
        assert!(shell.ok(&format!("scene {name}")).contains("[values]"));
    }

    shell.ok("figure --plot wave --t-end 1 --out whole.svg");
    shell.write(
        "cut.svg",
        &shell.read("whole.svg").replace("#kg1.eN", "#kg1.eNAA"),
    );
    shell.write(
        "new.svg",
        &shell.read("whole.svg").replace("#kg1.", "#kg9."),
    );
    shell.write("empty.png", "");
    for (name, cause) in [
        ("empty.png", "is empty"),
        ("large.svg", "holds no scene"),
        ("cut.svg", "cut short or damaged"),
        ("new.svg", "newer kgscope"),
    ] {
        let outcome = shell.run(&format!("run {name}"));
        outcome.assert_refused(cause);
    }
}

#[test]
fn a_title_stays_text_in_every_format() {
    let shell = Shell::new();
    let title = "<b>a & \"b\" 'c'</b> ]]> (d\\) kgscope-scene#kg1.x 波";
    for name in ["t.svg", "t.pdf", "t.png", "t.gif"] {
        let mut command = shell.command("figure --plot wave --t-end 0.2");
        let outcome = command
            .args(["--title", title, "--out", name])
            .output()
            .unwrap();
        assert!(outcome.status.success(), "{name}");
    }
    let svg = shell.read("t.svg");
    let document = resvg::usvg::roxmltree::Document::parse(&svg).unwrap();
    let texts = document
        .descendants()
        .filter(|node| node.text() == Some(title));
    let tags: Vec<&str> = (texts.filter(resvg::usvg::roxmltree::Node::is_element))
        .map(|node| node.tag_name().name())
        .collect();
    assert_eq!(tags, ["title", "text"]);

    let png = png::Decoder::new(std::io::Cursor::new(shell.bytes("t.png")));
    assert_eq!(
        png.read_info().unwrap().info().utf8_text[0]
            .get_text()
            .unwrap(),
        title
    );
    let pdf = String::from_utf8_lossy(&shell.bytes("t.pdf")).into_owned();
    assert!(pdf.contains("&lt;b&gt;a &amp; "));
    assert!(!pdf.contains("<b>"));
    for name in ["t.svg", "t.pdf", "t.png"] {
        shell.ok(&format!("figure {name} --out again.svg"));
        assert_eq!(shell.read("again.svg"), svg, "{name}");
    }
}

#[test]
fn the_papers_figure_opens_as_a_lesson_with_a_stage_for_each_panel() {
    let shell = Shell::new();
    shell.ok("paper --n 16 --figure 1 --width 17.8cm --bare --out errors.svg");
    let picture = shell.read("errors.svg");
    assert!(
        crate::shell::words_in(&picture)
            .lines()
            .any(|line| line == "θ = 1.2")
    );
    assert!(!picture.contains(">Error against"));
    assert!(picture.contains("paper --n 16 --seed 1 --figure 1 --width 17.8cm --bare"));
    let stage = shell.ok("scene errors.svg --stage 6");
    assert!(stage.contains("theta = 1.2"));
    assert!(stage.contains("plot = \"cost\""));
    assert_eq!(shell.run("scene errors.svg --stage 7").code, 2);
}
