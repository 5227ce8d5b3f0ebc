//! Measures the cost of reading large data, and of working with them in the window.

use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::Path;
use std::thread::sleep;

use egui::{Event, Key, Modifiers};
use kgscope::internals::{App, Document, Hints, Home, Samples, Scene, Start, give_back, import};

use crate::measure::{milliseconds, peak_memory, report};
use crate::window::{BETWEEN_FRAMES, Window};

/// Returns smooth sample data with `points` values in all.
fn wave(dim: usize, points: usize) -> Samples {
    let part = |function: fn(f64) -> f64| (0..points).map(|j| function(j as f64 / 1e3)).collect();
    Samples::new("wave".into(), dim, [part(f64::sin), part(f64::cos)]).unwrap()
}

/// A file written for a benchmark to read.
struct InputFile {
    name: &'static str,
    /// The count of numbers in the file.
    numbers: usize,
}

/// Writes an input file of the given `kind` with `rows` rows into `folder`.
fn write_input(kind: &str, rows: usize, folder: &Path) -> InputFile {
    let create = |name: &str| BufWriter::new(File::create(folder.join(name)).unwrap());
    let mut scene = Scene::default();
    scene.settings.adopt(wave(1, rows).into());
    match kind {
        "a table" => {
            let mut out = create("data");
            writeln!(out, "x,u,v").unwrap();
            for x in (0..rows).map(|j| j as f64 / 1e5) {
                writeln!(out, "{x:.18e},{:.18e},{:.18e}", x.sin(), x.cos()).unwrap();
            }
            return InputFile {
                name: "data",
                numbers: 3 * rows,
            };
        }
        "short rows" => {
            create("data").write_all(&b"1\r\n".repeat(rows)).unwrap();
            return InputFile {
                name: "data",
                numbers: rows,
            };
        }
        "an array" => {
            import::npy::write(create("data"), &wave(1, rows)).unwrap();
            return InputFile {
                name: "data",
                numbers: 2 * rows,
            };
        }
        "a scene" => scene
            .write(&mut create("last.toml"), &|_| Ok(None), &|_| {})
            .unwrap(),
        _ => Home::at(folder.into()).save_scene(&scene).unwrap(),
    }
    InputFile {
        name: "last.toml",
        numbers: 2 * rows,
    }
}

/// Measures the time and peak memory of reading each kind of file, with 10⁶ and 10⁷ rows.
pub fn reading() {
    for kind in [
        "a table",
        "short rows",
        "an array",
        "a scene",
        "the last state",
    ] {
        let [fewer, more] = [6, 7].map(|power| {
            let (folder, rows) = (tempfile::tempdir().unwrap(), 10_usize.pow(power));
            let InputFile { name, numbers } = write_input(kind, rows, folder.path());
            let path = folder.path().join(name);
            let read = || {
                let n = match name {
                    "data" => {
                        import::read(&path, &Hints::default(), &|_| {})
                            .unwrap()
                            .samples
                            .n
                    }
                    _ => Document::open(&path, &|_| {}).unwrap().scene.settings.n,
                };
                assert_eq!(n, rows);
            };
            let files = fs::read_dir(folder.path()).unwrap();
            let bytes: u64 = files
                .map(|file| file.unwrap().metadata().unwrap().len())
                .sum();
            give_back();
            if let Some(peak) = peak_memory(read) {
                let ratio = peak / (bytes as f64 + 8.0 * numbers as f64);
                report(
                    &format!("{kind}, 10^{power} rows: memory ÷ file and numbers"),
                    vec![ratio],
                    Some(2.0),
                );
            }
            (0..3)
                .map(|_| milliseconds(read))
                .fold(f64::INFINITY, f64::min)
        });
        report("    time for 10^6 rows, ms", vec![fewer], Some(1000.0));
        report(
            "    time for each row, at 10^7 ÷ at 10^6",
            vec![more / fewer / 10.0],
            Some(1.5),
        );
    }
}

/// Imports a field of 2048² points, plays it, saves it, undoes and redoes, and restarts from the autosave. Reports the
/// longest frame of each phase.
pub fn large_field() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    import::npy::write(
        BufWriter::new(File::create(path("field.npy")).unwrap()),
        &wave(2, 2048 * 2048),
    )
    .unwrap();
    let start = || Start {
        home: Some(Ok(Home::at(path("home")))),
        is_paused: true,
        ..Start::default()
    };
    let use_a_dialog = |window: &mut Window, key, name| {
        window.press_with(Modifiers::COMMAND, key);
        (0..3).for_each(|_| window.frame(Vec::new()));
        window.frame(vec![Event::Text(path(name).display().to_string())]);
        window.press(Key::Enter);
        window.run_until(|app| !app.is_busy_with_files());
        (0..3).for_each(|_| window.frame(Vec::new()));
    };
    let is_shown = |app: &App| app.wave_frame().is_some_and(|frame| frame.grid.n() == 2048);
    let report_longest_frame = |window: &mut Window, what: &str| {
        let longest = window.times.drain(..).fold(0.0, f64::max);
        report(
            &format!("longest frame at 2048², {what}, ms"),
            vec![longest],
            Some(100.0),
        );
    };
    let mut window = Window::start(start());
    window.settle();
    window.times.clear();
    use_a_dialog(&mut window, Key::I, "field.npy");
    report_longest_frame(&mut window, "the preview");
    window.press(Key::Enter);
    assert_eq!(
        window.app.settings().n,
        2048,
        "the machine has too little memory"
    );
    window.run_until(is_shown);
    report_longest_frame(&mut window, "importing");
    window.press(Key::Space);
    window.run_until(|app| app.wave_frame().is_some_and(|frame| frame.step >= 4));
    window.press(Key::Space);
    report_longest_frame(&mut window, "playing");
    for key in [Key::Num2, Key::Num3, Key::Num1] {
        window.press(key);
        for _ in 0..200 {
            sleep(BETWEEN_FRAMES);
            window.frame(Vec::new());
        }
    }
    report_longest_frame(&mut window, "the other tabs");
    use_a_dialog(&mut window, Key::S, "saved.toml");
    use_a_dialog(&mut window, Key::O, "saved.toml");
    assert!(path("saved.toml").exists());
    report_longest_frame(&mut window, "saving and opening");
    window.press_with(Modifiers::COMMAND, Key::Z);
    window.run_until(|app| app.wave_frame().is_some_and(|frame| frame.grid.n() == 128));
    window.press_with(Modifiers::COMMAND | Modifiers::SHIFT, Key::Z);
    window.run_until(is_shown);
    report_longest_frame(&mut window, "undo and redo");
    drop(window);
    let mut window = Window::start(start());
    window.run_until(is_shown);
    report_longest_frame(&mut window, "starting again");
}
