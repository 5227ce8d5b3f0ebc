//! Scenes and the copied command line, as the commands read them.

use std::fs;

use crate::shell::Shell;

#[test]
fn a_saved_scene_reproduces_its_run_bit_for_bit_and_flags_override_it() {
    let shell = Shell::new();
    shell.ok("run --n 24 --length 7.3 --t-end 1 --state start.csv");
    for flags in [
        "--initial start.csv --n 30 --f -a*u^5 --set a=1/3 --h pi/31",
        "--data collision --set V=0.3 --n 64 --psi sinc(xi/3)",
        "--v0 sin(x+y) --dim 2 --n 6",
        "--seed 18446744073709551615",
    ] {
        let direct = shell.ok(&format!("run {flags} --t-end 2"));
        shell.ok(&format!("scene {flags} --t-end 2 --out s.toml"));
        assert_eq!(shell.ok("run s.toml"), direct, "{flags}");
        assert_eq!(shell.ok("scene s.toml"), shell.read("s.toml"));
        assert_eq!(
            shell.ok("run s.toml --rho 2"),
            shell.ok(&format!("run {flags} --t-end 2 --rho 2"))
        );
    }
    fs::create_dir(shell.path("lesson")).unwrap();
    shell.write("lesson/s.toml", "initial = '../start.csv'\nt_end = 1");
    assert_eq!(
        shell.ok("run lesson/s.toml"),
        shell.ok("run --initial start.csv --t-end 1")
    );
}

#[cfg(unix)]
#[test]
fn a_copied_command_line_is_the_same_run_and_users_text_stays_text() {
    use kgscope::internals::{Data, Document, Hints, Key, Scene};

    let (shell, name) = (Shell::new(), "-a'$(touch x) <b>&.csv");
    shell.write(name, "u\n1\n2\n4\n3\n");
    let mut settings = crate::support::settings_with(&[
        (Key::F, "-|u|*[u]^{3} + λu"),
        (Key::Parameter('λ'.into()), "-1/3"),
        (Key::TEnd, "1"),
    ]);
    let mut imported =
        kgscope::internals::import::read(&shell.path(name), &Hints::default(), &|_| {}).unwrap();
    std::sync::Arc::make_mut(&mut imported.samples).path = Some(name.into());
    imported.apply_to(&mut settings).unwrap();
    let mut scene = Scene {
        settings,
        ..Scene::default()
    };
    shell.write("s.toml", &scene.to_toml());
    let line = scene
        .command_line()
        .unwrap()
        .replacen("kgscope", "\"$0\"", 1);
    let copied = std::process::Command::new("sh")
        .args(["-c", &line, env!("CARGO_BIN_EXE_kgscope")])
        .current_dir(shell.path(""))
        .output()
        .unwrap();
    assert_eq!(
        String::from_utf8(copied.stdout).unwrap(),
        shell.ok("run s.toml")
    );
    assert!(!shell.path("x").exists());
    shell.ok("figure s.toml --plot wave --out w.svg");
    assert!(shell.read("w.svg").contains("&lt;b&gt;&amp;.csv"));
    assert!(!shell.read("w.svg").contains("<b>"));

    scene = Document::parse(&shell.read("s.toml"), None).unwrap().scene;
    assert!(matches!(&scene.settings.data, Data::Sampled(samples) if samples.name == name));
    assert!(
        scene
            .command_line()
            .unwrap_err()
            .to_string()
            .contains("save the scene")
    );
}

#[test]
fn a_scene_that_is_not_valid_text_is_refused_with_its_line() {
    let shell = Shell::new();
    std::fs::write(shell.path("s.toml"), b"h = 0.2\nf = '-u\xb3'\n").unwrap();
    let outcome = shell.run("run s.toml");
    assert_eq!(outcome.code, 2);
    assert!(
        outcome
            .err
            .contains("line 2 is not valid text; save the file as UTF-8"),
        "{}",
        outcome.err
    );
}
