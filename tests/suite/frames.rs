//! `run --frames`: the states of a run as arrays. `.ci/numpy` also reads them with `NumPy` itself.

use std::io::Cursor;

use crate::shell::{Shell, column, numbers};

/// An array of an `.npz` archive, with its values in row-major order.
struct Array<T> {
    shape: Vec<u64>,
    values: Vec<T>,
}

/// Reads the array `name` from the archive `f.npz`.
fn read_array<T: npyz::Deserialize>(shell: &Shell, name: &str) -> Array<T> {
    let mut archive = zip::ZipArchive::new(Cursor::new(shell.bytes("f.npz"))).unwrap();
    let file = npyz::NpyFile::new(archive.by_name(&format!("{name}.npy")).unwrap()).unwrap();
    Array {
        shape: file.shape().into(),
        values: file.into_vec().unwrap(),
    }
}

#[test]
fn the_frames_are_the_states_at_the_times_of_the_tables_rows() {
    let shell = Shell::new();
    for (settings, grid) in [
        ("--n 6 --f sine", &[6][..]),
        ("--dim 2 --n 5 --f phi4", &[5, 5]),
    ] {
        let outcome = shell.run(&format!(
            "run {settings} --t-end 0.7 --every 3 --frames f.npz"
        ));
        assert!(
            outcome
                .err
                .starts_with("note: --frames writes 4 frames of 2 methods: ")
        );
        let times = read_array::<f64>(&shell, "t").values;
        assert_eq!(times, numbers(&outcome.out, "t")[..4]);
        assert_eq!(read_array::<i64>(&shell, "step").values, [0, 3, 6, 7]);
        assert_eq!(
            read_array::<String>(&shell, "method").values,
            ["slr", "lr23"]
        );
        for (index, time) in times.iter().enumerate() {
            shell.ok(&format!("run {settings} --t-end {time} --state state.csv"));
            let state = shell.read("state.csv");
            for name in ["u", "v"] {
                let Array { shape, values } = read_array::<f64>(&shell, name);
                assert_eq!(shape, [&[2, 4], grid].concat());
                let frames: Vec<&[f64]> = values.chunks(values.len() / 8).collect();
                assert_eq!(
                    [frames[index], frames[4 + index]].concat(),
                    numbers(&state, name)
                );
            }
            let last_axis = numbers(&state, ["x", "y"][grid.len() - 1]);
            assert_eq!(
                read_array::<f64>(&shell, "x").values,
                last_axis[..grid[0] as usize]
            );
        }
    }
    let table = shell.ok("run --n 4 --reverse-at 0.3 --every 2 --frames f.npz");
    assert_eq!(
        read_array::<f64>(&shell, "t").values,
        numbers(&table, "t")[..4]
    );
}

#[test]
fn a_method_that_stops_has_no_values_from_then_on() {
    let shell = Shell::new();
    let outcome = shell.run(
        "run --method verlet,slr --f cubic --h 0.5 --n 32 --t-end 30 --every 4 --frames f.npz",
    );
    let (steps, methods) = (
        numbers(&outcome.out, "step"),
        column(&outcome.out, "method"),
    );
    let last = steps[methods
        .iter()
        .rposition(|&method| method == "verlet")
        .unwrap()] as usize;
    assert_eq!(outcome.code, 3);
    assert!((4..56).contains(&last));
    for (index, frame) in read_array::<f64>(&shell, "u").values.chunks(32).enumerate() {
        let has_stopped = index < 16 && 4 * index > last;
        assert!(
            frame.iter().all(|value| value.is_nan() == has_stopped),
            "frame {index}"
        );
    }
}

#[test]
fn frames_that_cannot_be_written_are_refused_before_the_run() {
    let shell = Shell::new();
    shell.write("f.npz", "old");
    for (flags, code, cause) in [
        (
            "--frames f.npz --every 1 --t-end 1e10",
            1,
            "which is 822 TB, and the disk has",
        ),
        ("--frames f.csv", 2, "must end in .npz"),
        (
            "--frames f --out f",
            2,
            "--out and --frames name the same file",
        ),
        ("--frames -", 2, "standard output"),
        ("--frames nowhere/f.npz", 1, "its folder does not exist"),
    ] {
        let outcome = shell.run(&format!("run {flags}"));
        assert_eq!(outcome.code, code, "{flags}: {}", outcome.err);
        assert!(outcome.err.contains(cause), "{flags}: {}", outcome.err);
        assert_eq!(outcome.out, "");
    }
    assert_eq!(shell.read("f.npz"), "old");
}

#[cfg(unix)]
#[test]
fn a_disk_that_fills_up_leaves_the_old_frames_whole() {
    let shell = Shell::new();
    shell.write("f.npz", "old");
    // A limit on the size of files stands in for the disk. The first limit is hit during the run, the second after it.
    for blocks in [100, 3000] {
        let script =
            format!("trap '' XFSZ; ulimit -f {blocks}; exec \"$0\" run --t-end 100 --frames f.npz");
        let mut command = std::process::Command::new("sh");
        command.args(["-c", &script, env!("CARGO_BIN_EXE_kgscope")]);
        let outcome = command.current_dir(shell.path("")).output().unwrap();
        let message = String::from_utf8(outcome.stderr).unwrap();
        assert_eq!(outcome.status.code(), Some(1), "{message}");
        assert!(message.contains("error: cannot write f.npz"), "{message}");
        assert_eq!(message.lines().count(), 2, "{message}");
        assert_eq!(shell.read("f.npz"), "old");
        assert_eq!(std::fs::read_dir(shell.path("")).unwrap().count(), 1);
    }
}
