//! Scenes, the copied command line, and what is kept between starts.

use std::f64::consts::{PI, TAU};
use std::fs;

use crate::figures::{Subject, Viewpoint};
use crate::formats::scene::{Document, Scene};
use crate::formats::{Preferences, Theme};
use crate::platform::home::Home;
use crate::settings::{KEYS, Key};
use crate::testing::settings_with;

fn parse(text: &str) -> Result<Scene, String> {
    Ok(Document::parse(text, None)
        .map_err(|error| error.to_string())?
        .scene)
}

#[test]
fn a_scene_of_format_1_opens_whole_for_good() {
    let Scene { settings, view, .. } = parse(include_str!("../../../tests/format-1.toml")).unwrap();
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
    assert!((initial.u()[4] - 1.0).abs() < 1e-15);
    assert!((initial.v()[10] + 0.1).abs() < 1e-15);
    assert_eq!(view.subject, Subject::Spacetime);
    assert!(view.side_by_side);
    assert!(view.time > 2.9);
}

#[test]
fn a_missing_key_has_the_default_of_format_1_for_good() {
    let settings = parse("").unwrap().settings;
    let texts: Vec<String> = KEYS
        .iter()
        .map(|key| format!("{}={}", key.name(), settings.text(*key)))
        .collect();
    assert_eq!(
        texts.join(" "),
        "data=rough u0= v0= f=sine-gordon potential= psi=sinc(ξ) phi=cos(ξ/2)^2 method=slr,lr23 theta=1.5 seed=1 amplitude=0.25 rho=0 shift=0 dim=1 n=128 \
         length=2π boundary=periodic h=0.1 t_end=10000 reverse_at= converge_t_end=1 h_list=1/4,1/8,1/16,1/32,1/64,1/128,1/256,1/512 norm=1 scan_t_end=500 h_min=0.03 h_max=0.25 points=400 vary= seeds=1 measure=max_energy_error about=wave"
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

#[test]
fn the_last_state_returns_and_a_damaged_file_is_set_aside_and_never_overwritten() {
    let folder = tempfile::tempdir().unwrap();
    let (home, path) = (Home::at(folder.path().join("new")), |name: &str| {
        folder.path().join("new").join(name)
    });
    assert_eq!(
        (
            home.last_scene(crate::settings::Settings::check, &|_| {})
                .map_err(drop),
            home.preferences().map_err(drop)
        ),
        (Ok(None), Ok(None))
    );
    let kept = Scene {
        settings: settings_with(&[(Key::Data, "kinks")]),
        view: Viewpoint {
            speed: f64::INFINITY,
            ..Viewpoint::default()
        },
        ..Scene::default()
    };
    let preferences = Preferences {
        site: "https://example.org/kgscope/".parse().ok(),
        theme: Theme::Dark,
        recent: vec![r#"C:\a "b".toml"#.into()],
    };
    home.save_scene(&kept)
        .and(home.save_preferences(&Preferences::default(), &preferences))
        .unwrap();
    assert_eq!(
        (
            home.last_scene(crate::settings::Settings::check, &|_| {})
                .map_err(drop),
            home.preferences().map_err(drop)
        ),
        (Ok(Some(kept.clone())), Ok(Some(preferences.clone())))
    );
    for (count, damage) in [(1, "n = "), (2, "format = 2")] {
        for name in ["last.toml", "preferences.toml"] {
            fs::write(path(name), damage).unwrap();
        }
        assert!(
            home.last_scene(crate::settings::Settings::check, &|_| {})
                .unwrap_err()
                .to_string()
                .contains("kept as")
        );
        assert!(home.preferences().is_err());
        home.save_scene(&kept)
            .and(home.save_preferences(&Preferences::default(), &preferences))
            .unwrap();
        for name in ["last", "preferences"] {
            assert_eq!(
                fs::read_to_string(path(&format!("{name}.damaged-{count}.toml"))).unwrap(),
                damage
            );
        }
    }
}

/// Returns a scene whose sampled data are too large to be autosaved as text.
fn with_large_data(height: f64) -> Scene {
    let values = [
        (0..256 * 256)
            .map(|j| height * f64::from(j).sin())
            .collect(),
        vec![0.5; 256 * 256],
    ];
    let mut scene = Scene::default();
    let samples = crate::problem::Samples::new("a field".into(), 2, values);
    scene.settings.adopt(samples.unwrap().into());
    scene
}

#[test]
fn large_data_are_kept_in_a_binary_file_for_as_long_as_a_state_names_it() {
    let folder = tempfile::tempdir().unwrap();
    let home = Home::at(folder.path().into());
    let last = || {
        home.last_scene(crate::settings::Settings::check, &|_| {})
            .unwrap()
            .unwrap()
    };
    let arrays = || {
        let names = fs::read_dir(folder.path())
            .unwrap()
            .map(|entry| entry.unwrap().path());
        names
            .filter(|path| path.extension().is_some_and(|ending| ending == "npy"))
            .count()
    };
    // The scenes are compared by `==`, since a failed `assert_eq!` would print all their values.
    // Release 8e648f7 kept all values as text.
    fs::write(home.autosave_file(), with_large_data(1.0).to_toml()).unwrap();
    assert!(last() == with_large_data(1.0));
    home.save_scene(&last()).unwrap();
    assert!(last() == with_large_data(1.0));
    assert!(fs::read(home.autosave_file()).unwrap().len() < 1000);

    // What an earlier start left under the same name is not trusted.
    let other = Home::at(folder.path().join("other"));
    let text = fs::read_to_string(home.autosave_file()).unwrap();
    let name = text
        .split('"')
        .find(|part| part.starts_with("last.values"))
        .unwrap();
    fs::write(folder.path().join("other").join(name), "damaged").unwrap();
    other.save_scene(&last()).unwrap();
    assert!(
        Document::open(&other.autosave_file(), &|_| {})
            .unwrap()
            .scene
            == last()
    );

    let spared = home.back_up_autosave().unwrap();
    for height in [2.0, 3.0] {
        home.save_scene(&with_large_data(height)).unwrap();
        assert_eq!(arrays(), 2);
    }
    home.save_scene(&Scene::default()).unwrap();
    assert_eq!(arrays(), 1);
    assert!(Document::open(&spared, &|_| {}).unwrap().scene == with_large_data(1.0));
}

#[test]
fn a_fault_in_or_after_a_long_list_is_put_at_its_line() {
    let text = with_large_data(1.0).to_toml();
    let lines = text.lines().count();
    let error = parse(&format!("{text}[view]\nlog = 'maybe'")).unwrap_err();
    assert!(
        error.starts_with(&format!("line {}: log", lines + 2)),
        "{error}"
    );
    let error = parse(&text.replace("0.5,\n]", "nan,\n]")).unwrap_err();
    assert_eq!(
        error,
        format!("line {}: v must hold finite numbers only", lines - 1)
    );
    // What only looks like such a list is left alone.
    let title = format!("u = [{}]", "1, ".repeat(20));
    let document = Document::parse(&format!("title = '''\n{title}'''\n[[stage]]"), None).unwrap();
    assert_eq!(document.lesson.unwrap().lesson.title, title);
}

#[test]
fn the_preferences_of_release_8e648f7_open_whole() {
    let text = include_str!("../../../tests/release-8e648f7/preferences.toml");
    assert_eq!(Preferences::parse(text).unwrap().to_toml(), text);
}

#[test]
fn a_list_of_plots_reads_in_any_spelling_sets_the_switches_and_is_saved() {
    let scene = parse("view.plots = ['Wave  scheme : 0.5', 'momentum:3']").unwrap();
    assert_eq!(
        scene.view.drift,
        crate::analysis::playback::Invariant::Momentum
    );
    assert!(
        scene
            .to_toml()
            .contains("plots = \"wave scheme:0.5, momentum:3\"")
    );
    assert_eq!(parse(&scene.to_toml()).unwrap(), scene);
    for (text, cause) in [
        ("plots = ['wave', 'wave']", "wave is listed twice"),
        ("plots = ['atlas']", "“atlas” is not one of wave, cut"),
        ("plots = []", "is not one of wave, cut"),
        ("plots = ['wave:0']", "a weight must be"),
        (
            "accuracy_plots = 'wave'",
            "not one of convergence, cost, grids, scheme",
        ),
        (
            "sliders = ['seed']",
            "not one of f, theta, h, n, amplitude, shift",
        ),
    ] {
        let message = parse(&format!("[view]\n{text}")).unwrap_err().clone();
        assert!(message.starts_with("line 2"), "{message}");
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn every_lesson_is_written_as_it_was_read_also_with_drawn_data_and_odd_text() {
    for built_in in crate::formats::scene::LESSONS.iter() {
        let lesson = &built_in.lesson;
        let mut lesson = crate::formats::scene::Lesson::clone(lesson);
        lesson.stages[0].question = "\"a\" \\ ``` [[stage]] u = [1, 2]".into();
        lesson.stages[1].scene = parse("[values]\nname = 'mine'\ndim = 1\nu = [1, 2, 3, 4]\nv = [0, 0, 1, 0]\n[[pinned]]\nh = 0.2").unwrap();
        let mut bytes = Vec::new();
        lesson.write(&mut bytes, &|_| Ok(None)).unwrap();
        let read = Document::parse(&String::from_utf8(bytes).unwrap(), None).unwrap();
        assert_eq!(*read.lesson.unwrap().lesson, lesson);
    }
}
