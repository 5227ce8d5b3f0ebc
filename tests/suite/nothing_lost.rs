//! No command replaces what it reads, and what release 8e648f7 saved still opens whole.

use std::fs;

use kgscope::internals::Document;

use crate::shell::{Shell, numbers};

const DATA: &str = "u\n1\n2\n4\n3\n";
const LESSON: &str = "t_end = 1\n[[stage]]\ntitle = 'one'\n[[stage]]\ninitial = 'data.csv'\n";

#[cfg(unix)]
#[test]
fn an_output_that_is_an_input_is_refused_by_any_path_or_link() {
    let shell = Shell::new();
    shell.write("data.csv", DATA);
    shell.write("more.csv", "u,note\n1,a\n2,b\n4,c\n3,d\n");
    shell.write("lesson.toml", LESSON);
    shell.write("s.toml", "initial = 'data.csv'\nt_end = 1");
    fs::copy("tests/inputs/arrays.npz", shell.path("arrays.npz")).unwrap();
    std::os::unix::fs::symlink("data.csv", shell.path("soft.csv")).unwrap();
    fs::hard_link(shell.path("data.csv"), shell.path("hard.csv")).unwrap();
    fs::create_dir(shell.path("folder")).unwrap();
    for command in [
        "scan --initial data.csv --out data.csv",
        "run --initial data.csv --out folder/../data.csv",
        "resonances --initial soft.csv --out data.csv",
        "converge --initial data.csv --out hard.csv",
        "figure --plot wave --initial data.csv --out soft.csv",
        "scene --initial data.csv --out data.csv",
        "run s.toml --out data.csv",
        "run lesson.toml --stage 1 --out data.csv",
        "converge lesson.toml --out lesson.toml",
        "run s.toml --state s.toml",
        "run lesson.toml --state data.csv",
        "run --initial more.csv --state more.csv",
        "run --initial arrays.npz --state arrays.npz",
    ] {
        let outcome = shell.run(command);
        outcome.assert_refused("would be lost");
    }
    let appended = fs::File::options()
        .append(true)
        .open(shell.path("data.csv"))
        .unwrap();
    let status = shell
        .command("run --initial data.csv")
        .stdout(appended)
        .output()
        .unwrap()
        .status;
    assert_eq!(status.code(), Some(2));
    assert_eq!(
        [shell.read("data.csv"), shell.read("lesson.toml")],
        [DATA, LESSON]
    );

    shell.ok("scene s.toml --h 0.25 --out s.toml");
    shell.ok("run --initial data.csv --t-end 1 --state data.csv");
    assert!(shell.read("s.toml").contains("h = 0.25"));
    assert!(shell.read("data.csv").starts_with("method"));
}

#[test]
fn a_scene_never_replaces_a_lesson_even_one_with_a_slip() {
    let shell = Shell::new();
    shell.write("data.csv", DATA);
    for (right, wrong) in [
        ("", ""),
        ("t_end", "t_edn"),
        ("'one'", "one"),
        ("[[stage]]", "[[stgae]]"),
        ("[[stage]]", "[stage]"),
        ("data.csv", "gone.csv"),
    ] {
        let text = LESSON.replace(right, wrong);
        shell.write("lesson.toml", &text);
        let outcome = shell.run("scene --out lesson.toml");
        assert_eq!(outcome.code, 2, "{wrong}");
        assert!(outcome.err.contains("is a lesson"), "{wrong}");
        assert_eq!(shell.read("lesson.toml"), text);
    }
    for plain in ["title = 'mine'\nh = 0.2", "h = oops"] {
        shell.write("s.toml", plain);
        shell.ok("scene --out s.toml");
    }
}

#[cfg(unix)]
#[test]
fn writing_to_a_link_whose_file_is_missing_makes_that_file() {
    let shell = Shell::new();
    fs::create_dir(shell.path("folder")).unwrap();
    std::os::unix::fs::symlink("folder/second", shell.path("first")).unwrap();
    std::os::unix::fs::symlink("table.csv", shell.path("folder/second")).unwrap();
    shell.ok("run --t-end 1 --out first");
    assert!(shell.path("first").is_symlink());
    assert!(shell.path("folder/second").is_symlink());
    assert_eq!(shell.read("folder/table.csv"), shell.ok("run --t-end 1"));
}

#[test]
fn what_is_said_about_a_file_goes_into_a_scene_and_a_copied_command() {
    let shell = Shell::new();
    fs::copy("tests/inputs/x-phi-pi.csv", shell.path("a.csv")).unwrap();
    shell.write(
        "s.toml",
        "initial = 'a.csv'\ncolumns = 'u=2,v=3'\nlast_point = 'drop'\nskip_lines = 2\nt_end = 1",
    );
    let flags = "--columns=u=2,v=3 --last-point=drop --skip-lines=2";
    assert_eq!(
        shell.ok("run s.toml"),
        shell.ok(&format!("run --initial a.csv {flags} --t-end 1"))
    );
    let scene = Document::open(&shell.path("s.toml"), &|_| {})
        .unwrap()
        .scene;
    assert_eq!(scene.settings.n, 14);
    assert!(
        scene
            .command_line()
            .unwrap()
            .replace('\'', "")
            .contains(flags)
    );
}

#[test]
fn the_files_of_release_8e648f7_open_whole() {
    let shell = Shell::new();
    for entry in fs::read_dir("tests/release-8e648f7").unwrap() {
        let path = entry.unwrap().path();
        fs::copy(&path, shell.path("").join(path.file_name().unwrap())).unwrap();
    }
    let assert_close = |ours: &str, theirs: &str| {
        for name in ["x", "u", "v"] {
            let (ours, theirs) = (numbers(ours, name), numbers(theirs, name));
            assert_eq!(ours.len(), theirs.len());
            assert!(ours.iter().zip(theirs).all(|(a, b)| (a - b).abs() < 1e-12));
        }
    };
    for (name, flags) in [
        ("sampled", "--method slr"),
        ("last", "--method slr"),
        ("typed", ""),
    ] {
        // A letter such as v gains the value that it was run with, and an ambiguous call its plain spelling.
        let saved = shell.ok(&format!("scene {name}.toml"));
        assert_eq!(
            saved.replace("set.v = 1\n", "").replace("set.r = 1\n", ""),
            shell.read(&format!("{name}.toml")).replace("Acos", "acos")
        );
        shell.ok(&format!("run {name}.toml {flags} --state end.csv"));
        assert_close(
            &shell.read("end.csv"),
            &shell.read(&format!("{name}-end.csv")),
        );
    }
    for name in ["state.csv", "state-2d.csv"] {
        shell.ok(&format!(
            "run --initial {name} --method slr --t-end 0 --state start.csv"
        ));
        let saved = shell.read(name);
        assert_close(
            &shell.read("start.csv"),
            saved.split("\nlr23").next().unwrap(),
        );
    }
    let lesson = Document::open(&shell.path("lesson.toml"), &|_| {})
        .unwrap()
        .lesson
        .unwrap()
        .lesson;
    assert_eq!(
        lesson.stages.len(),
        shell.read("lesson.toml").matches("[[stage]]").count()
    );
}
