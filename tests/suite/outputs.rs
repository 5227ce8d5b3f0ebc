//! Every output has the format that its name says, and holds what it showed.

use kgscope::internals::PLOTS;

use crate::shell::{Shell, numbers};

#[test]
fn an_ending_of_another_format_is_refused_with_the_command_that_writes_it() {
    let shell = Shell::new();
    for (command, name, writer) in [
        ("run --out", "L.toml", "kgscope scene"),
        ("run --out", "e.PDF", "kgscope figure"),
        ("run --out", "u.npy", "kgscope run --frames"),
        ("run --state", "st.npz", "kgscope run --frames"),
        ("run --frames", "f.csv", "kgscope run"),
        (
            "sweep --vary h=0.1,0.2 --out",
            "atlas.png",
            "kgscope figure",
        ),
        ("scan --out", "comb.svg", "kgscope figure"),
        ("converge --out", "film.gif", "kgscope figure"),
        ("resonances --out", "r.mat", "kgscope run --frames"),
        ("scene --out", "s.csv", "kgscope run"),
        ("figure --out", "f.toml", "kgscope scene"),
        ("paper --out", "p.npz", "kgscope run --frames"),
    ] {
        shell.write(name, "mine");
        let outcome = shell.run(&format!("{command} {name}"));
        assert_eq!(outcome.code, 2, "{command} {name}");
        assert!(outcome.err.contains(writer), "{}", outcome.err);
        assert_eq!(shell.read(name), "mine");
    }
    shell.ok("run --t-end 1 --out drift.txt --state end.dat");
    assert!(shell.read("end.dat").starts_with("method,x,u,v"));
}

#[cfg(unix)]
#[test]
fn no_link_leads_a_table_or_a_frame_onto_another_file() {
    use std::os::unix::fs::symlink;
    let shell = Shell::new();
    shell.write("lesson.toml", "mine");
    symlink("lesson.toml", shell.path("table.csv")).unwrap();
    assert_eq!(shell.run("run --out table.csv").code, 2);
    assert_eq!(shell.read("lesson.toml"), "mine");

    let data = "u\n1\n2\n4\n3\n";
    shell.write("data", data);
    symlink("data", shell.path("a-0003.png")).unwrap();
    for (flags, words) in [("--initial data", "would be lost"), ("", "is a link")] {
        let outcome = shell.run(&format!(
            "figure --plot wave --t-end 1 {flags} --film --out a.png"
        ));
        assert!(outcome.err.contains(words), "{}", outcome.err);
        assert_eq!(shell.read("data"), data);
        assert!(!shell.path("a-0001.png").exists());
    }
}

#[cfg(target_os = "linux")]
#[test]
fn frames_that_are_killed_at_any_moment_leave_only_frames() {
    let shell = Shell::new();
    for count in 1..=6 {
        let mut child = shell
            .command(&format!(
                "figure --plot wave --t-end 20 --width 4cm --film --out {count}.png"
            ))
            .spawn()
            .unwrap();
        while !shell.path(&format!("{count}-000{count}.png")).exists() {
            assert!(child.try_wait().unwrap().is_none());
            std::thread::yield_now();
        }
        child.kill().unwrap();
        child.wait().unwrap();
    }
    for entry in std::fs::read_dir(shell.path("")).unwrap() {
        let path = entry.unwrap().path();
        assert!(
            path.extension().is_some_and(|ending| ending == "png"),
            "{}",
            path.display()
        );
        assert!(std::fs::read(&path).unwrap().ends_with(b"IEND\xaeB`\x82"));
    }
}

#[test]
fn a_title_that_is_a_whole_link_does_not_pass_for_the_scene() {
    let shell = Shell::new();
    let other = shell
        .ok("link --h 0.5")
        .replace("kgscope.html", "kgscope-scene");
    for name in ["t.svg", "t.pdf", "t.png", "t.gif"] {
        shell.ok(&format!(
            "figure --plot wave --h 0.125 --t-end 0.25 --bare --title {other} --out {name}"
        ));
        let scene = shell.ok(&format!("scene {name}"));
        assert!(scene.contains("h = 0.125"), "{name}: {scene}");
    }
}

#[test]
fn a_still_of_a_film_shows_its_last_frame() {
    let shell = Shell::new();
    shell.ok("figure --plot energy --t-end 2 --width 5cm --out film.gif");
    shell.ok("figure film.gif --out again.csv");
    shell.ok("figure --plot energy --t-end 2 --out direct.csv");
    assert_eq!(shell.read("again.csv"), shell.read("direct.csv"));
    shell.ok("figure film.gif --out again.gif");
    assert!(shell.bytes("again.gif") == shell.bytes("film.gif"));
}

#[test]
fn a_stored_zoom_that_misses_the_data_is_left_out() {
    let shell = Shell::new();
    let picture = |name: &str| {
        shell
            .read(name)
            .split_once("</metadata>")
            .unwrap()
            .1
            .to_owned()
    };
    shell.ok("figure --plot energy --t-end 10 --out whole.svg");
    for zoom in ["x=50:60", "y=5:6"] {
        shell.write(
            "s.toml",
            &format!("t_end = 100\nview.zoom = 'energy {zoom}'"),
        );
        let outcome = shell.run("figure s.toml --plot energy --t-end 10 --out zoomed.svg");
        assert!(
            outcome.err.contains("a zoom is left out"),
            "{}",
            outcome.err
        );
        assert!(picture("zoomed.svg") == picture("whole.svg"), "{zoom}");
    }
}

#[test]
fn the_table_of_any_plot_is_refused_as_data_and_that_of_a_wave_is_read_as_advised() {
    let shell = Shell::new();
    let start = "--t-end 0 --method slr --out drift.csv --state -";
    for flags in [
        "--n 16",
        "--n 16 --method slr --f sine",
        "--n 15 --f cubic --amplitude 1 --length 7",
        "--n 8 --dim 2 --f phi4",
    ] {
        let is_of_a_run =
            |plot: &&kgscope::internals::Plot| plot.depends_on_playhead() && flags == "--n 16";
        let ids = PLOTS.iter().filter(is_of_a_run).map(|plot| plot.id());
        for id in ids.chain(["view", "wave"]) {
            shell.ok(&format!(
                "figure --plot {id} {flags} --t-end 1 --out table.csv"
            ));
            let outcome = shell.run(&format!("run --initial table.csv {start}"));
            assert_eq!(outcome.code, 2, "{id} {flags}: {}", outcome.err);
        }
        let refusal = shell.run("run --initial table.csv").err;
        let columns = refusal.split("--columns ").nth(1).expect(&refusal).trim();
        let imported = shell.ok(&format!(
            "run --initial table.csv --columns {columns} {start}"
        ));
        shell.ok(&format!(
            "run {flags} --t-end 1 --out drift.csv --state end.csv"
        ));
        let state = shell.ok(&format!("run --initial end.csv {start}"));
        for name in ["x", "u"] {
            let [ours, theirs] = [&imported, &state].map(|table| numbers(table, name));
            assert_eq!(ours.len(), theirs.len(), "{flags}");
            let is_close = |(a, b): (&f64, &f64)| (a - b).abs() < 1e-12;
            assert!(
                ours.iter().zip(&theirs).all(is_close),
                "{name} with {flags}"
            );
        }
    }
}

#[test]
fn a_link_whose_hash_a_mail_program_has_escaped_opens() {
    let shell = Shell::new();
    let link = shell.ok("link --h 0.125 --base https://example.org/k/");
    for escaped in ["%23", "%2523"] {
        let scene = shell.ok(&format!("scene {}", link.replace('#', escaped)));
        assert_eq!(scene, shell.ok("scene --h 0.125"));
    }
}
