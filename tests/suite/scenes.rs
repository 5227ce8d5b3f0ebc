//! Scenes, the copied command line, and what is kept between starts.

use std::f64::consts::{PI, TAU};
use std::fs;

use kgscope::figures::viewpoint::{Subject, Viewpoint};
use kgscope::formats::import::Hints;
use kgscope::formats::preferences::{Preferences, Theme};
use kgscope::formats::scene::{Document, Scene};
use kgscope::platform::home::Home;
use kgscope::settings::table::KEYS;
use kgscope::settings::{Data, Key};

use crate::shell::Shell;
use crate::support::scene;

fn parse(text: &str) -> Result<Scene, String> {
    Ok(Document::parse(text, None)
        .map_err(|error| error.to_string())?
        .scene)
}

#[test]
fn a_scene_of_format_1_opens_whole_for_good() {
    let Scene { settings, view, .. } = parse(include_str!("../format-1.toml")).unwrap();
    assert_eq!(
        (
            settings.text(Key::Method).as_str(),
            settings.n,
            settings.h_list.as_slice()
        ),
        ("slr,ti00,custom", 12, &[0.25, 0.1][..])
    );
    assert_eq!(
        [
            settings.h,
            settings.length,
            settings.t_end,
            settings.converge_t_end,
            settings.scan_t_end
        ]
        .map(f64::to_bits),
        [PI / 10.0, TAU, 20.0, 2.0, 50.0].map(f64::to_bits)
    );
    assert!((settings.f.at(1.0) + 1_f64.sin() + 0.4 * 2_f64.sin()).abs() < 1e-15);
    assert_eq!(
        [Key::Potential, Key::Psi].map(|key| settings.text(key)),
        ["3 - cos(u) + a*sin(u)^2", "sinc(xi)^2"]
    );
    let initial = settings.initial_state().unwrap();
    assert!((initial.u()[4] - 1.0).abs() < 1e-15 && (initial.v()[10] + 0.1).abs() < 1e-15);
    assert!(view.subject == Subject::Spacetime && view.side_by_side && view.time > 2.9);
}

#[test]
fn a_missing_key_has_the_default_of_format_1_for_good() {
    let settings = parse("").unwrap().settings;
    let texts: Vec<String> = KEYS
        .iter()
        .map(|(key, name)| format!("{name}={}", settings.text(*key)))
        .collect();
    assert_eq!(
        texts.join(" "),
        "data=rough u0= v0= f=sine-gordon potential= psi=sinc(ξ) phi=cos(ξ/2)^2 method=slr,lr23 theta=1.5 seed=1 amplitude=0.25 rho=0 dim=1 n=128 \
         length=2π h=0.1 t_end=10000 reverse_at= converge_t_end=1 h_list=1/4,1/8,1/16,1/32,1/64,1/128,1/256,1/512 norm=1 scan_t_end=500 h_min=0.03 h_max=0.25 points=400 about=wave"
    );
}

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

#[test]
fn a_bad_scene_names_its_line_and_cause() {
    for (text, message) in [
        (
            "n = 64\nthetta = 2",
            "line 2: “thetta” is not a known key here; the nearest is theta",
        ),
        (
            "t-end = 2",
            "line 1: “t-end” is not a known key here; the nearest is t_end",
        ),
        (
            "[view]\nh = 2",
            "line 2: “h” is not a known key here; a setting must stand above",
        ),
        (
            "new = 1\nformat = 2",
            "line 2: it has format 2, and this kgscope reads up to format 1; upgrade",
        ),
        ("\nh = pi/10", "line 2: “h = pi/10” is not TOML"),
        ("\n\nh = -1", "line 3: h: h must be positive"),
        ("h = [0, 5]", "line 1: h: “0, 5” is not a number"),
        ("n = 4096\ndim = 3", "line 1: n: N = 4096 in 3D"),
        ("data = 'cn'\nu0 = 'x'", "line 2: data and u0 both give"),
        (
            "[values]\nu = [1, 2,\n nan, 4]",
            "line 3: u must hold finite numbers",
        ),
        (
            "[view]\ntab = 'scan'",
            "line 2: tab: “scan” is not one of lab, resonances, accuracy",
        ),
        ("initial = 'a.csv'", "line 1: only a scene in a file"),
    ] {
        let error = parse(text).unwrap_err();
        assert!(error.starts_with(message), "{text:?} gave: {error}");
    }
}

#[cfg(unix)]
#[test]
fn a_copied_command_line_is_the_same_run_and_users_text_stays_text() {
    let (shell, name) = (Shell::new(), "-a'$(touch x) <b>&.csv");
    shell.write(name, "u\n1\n2\n4\n3\n");
    let mut settings = scene(&[
        (Key::F, "-|u|*[u]^{3} + λu"),
        (Key::Parameter('λ'), "-1/3"),
        (Key::TEnd, "1"),
    ]);
    let mut imported = kgscope::formats::import::read(&shell.path(name), Hints::default()).unwrap();
    imported.samples.path = Some(name.into());
    imported.give_to(&mut settings).unwrap();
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
    assert!(
        shell.read("w.svg").contains("&lt;b&gt;&amp;.csv") && !shell.read("w.svg").contains("<b>")
    );

    scene = parse(&shell.read("s.toml")).unwrap();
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
fn the_last_state_returns_and_a_damaged_file_is_set_aside_and_never_overwritten() {
    let folder = tempfile::tempdir().unwrap();
    let (mut home, path) = (Home::at(folder.path().join("new")), |name: &str| {
        folder.path().join("new").join(name)
    });
    assert_eq!(
        (
            home.last_scene().map_err(drop),
            home.preferences().map_err(drop)
        ),
        (Ok(None), Ok(None))
    );
    let kept = Scene {
        settings: scene(&[(Key::Data, "kinks")]),
        view: Viewpoint {
            speed: f64::INFINITY,
            ..Viewpoint::default()
        },
        ..Scene::default()
    };
    let preferences = Preferences {
        theme: Theme::Dark,
        recent: vec![r#"C:\a "b".toml"#.into()],
    };
    home.keep_scene(&kept)
        .and(home.keep_preferences(&Preferences::default(), &preferences))
        .unwrap();
    assert_eq!(
        (
            home.last_scene().map_err(drop),
            home.preferences().map_err(drop)
        ),
        (Ok(Some(kept.clone())), Ok(Some(preferences.clone())))
    );
    for (count, damage) in [(1, "n = "), (2, "format = 2")] {
        for name in ["last.toml", "preferences.toml"] {
            fs::write(path(name), damage).unwrap();
        }
        assert!(
            home.last_scene()
                .unwrap_err()
                .to_string()
                .contains("kept as")
                && home.preferences().is_err()
        );
        home.keep_scene(&kept)
            .and(home.keep_preferences(&Preferences::default(), &preferences))
            .unwrap();
        for name in ["last", "preferences"] {
            assert_eq!(
                fs::read_to_string(path(&format!("{name}.damaged-{count}.toml"))).unwrap(),
                damage
            );
        }
    }
}
