//! Checks that the commands refuse oversized work, under caps on memory and time that such work would exceed.
#![cfg(target_os = "linux")]

use std::process::Command;

use crate::shell::Shell;

/// The result of a command that ran under a limit.
struct Exit {
    /// The exit code, or `None` if a signal ended the command.
    code: Option<i32>,
    /// The command's standard error.
    message: String,
}

/// Runs the program on two threads, with 1 GB of address space and 5 s of processor time.
fn run_capped(shell: &Shell, arguments: &str) -> Exit {
    run_with_limits(
        "ulimit -v 1000000 && ulimit -t 5",
        shell,
        &format!("{arguments} --threads 2"),
    )
}

/// Runs the program after the shell commands `limits`, such as `ulimit -v 1000000`.
fn run_with_limits(limits: &str, shell: &Shell, arguments: &str) -> Exit {
    let output = Command::new("sh")
        .args([
            "-c",
            &format!(r#"{limits} && exec "$0" "$@""#),
            env!("CARGO_BIN_EXE_kgscope"),
        ])
        .args(arguments.split(' '))
        .current_dir(shell.path(""))
        .output()
        .unwrap();
    Exit {
        code: output.status.code(),
        message: String::from_utf8(output.stderr).unwrap(),
    }
}

#[test]
fn each_command_refuses_what_is_past_a_limit_before_it_allocates() {
    let shell = Shell::new();
    let (long, deep) = (
        format!("--f {}u", "u+".repeat(2000)),
        format!("--u0 {}x{}", "(".repeat(65), ")".repeat(65)),
    );
    for command in [
        "run",
        "converge",
        "scan",
        "figure --plot wave --out a.gif",
        "figure --plot scan --out a.svg",
    ] {
        for (flags, refusal) in [
            ("--dim 2 --n 4097", "2^24 grid points"),
            ("--t-end 1e20", "10^12 steps"),
            (&long, "4000 characters"),
            (&deep, "64 levels"),
            ("--n 2^23 --t-end 1", "GB of memory"),
        ] {
            let Exit { code, message } = run_capped(&shell, &format!("{command} {flags}"));
            assert_eq!(code, Some(2), "{command}, {refusal}: {code:?} {message}");
            assert!(
                message.contains(refusal),
                "{command}, {refusal}: {code:?} {message}"
            );
        }
    }
    let Exit { code, message } = run_capped(&shell, "scan --points 1000001");
    assert_eq!(code, Some(2));
    assert!(message.contains("from 2 to 1000000"));
}

#[test]
fn pinned_runs_count_together_and_a_prediction_needs_little_memory() {
    let shell = Shell::new();
    let run = "n = 262144\nt_end = 0\n";
    shell.write("one.toml", run);
    shell.write(
        "four.toml",
        &format!("{run}pinned = [{{ h = 1 }}, {{ h = 2 }}, {{ h = 3 }}]"),
    );
    for (arguments, code) in [
        ("figure one.toml --plot energy --out a.svg", 0),
        ("figure four.toml --plot energy --out a.svg", 2),
        (
            "resonances --n 2^22 --h-min 1e-8 --h-max 2e-8 --method slr",
            0,
        ),
    ] {
        let Exit {
            code: exit,
            message,
        } = run_capped(&shell, arguments);
        assert_eq!(exit, Some(code), "{arguments}: {message}");
    }
}

#[test]
fn a_file_too_large_for_the_memory_is_refused_unread() {
    let shell = Shell::new();
    shell.write("huge.csv", &"1\n".repeat(4096));
    let file = std::fs::File::options()
        .write(true)
        .open(shell.path("huge.csv"));
    file.unwrap().set_len(1 << 30).unwrap();
    let Exit { code, message } = run_capped(&shell, "run --initial huge.csv");
    assert_eq!(code, Some(2), "{message}");
    assert!(message.contains("free memory"), "{message}");
}

#[test]
fn long_lists_and_many_threads_end_in_a_result_or_a_message() {
    let shell = Shell::new();
    let stage =
        "[[stage]]\nf = '-a*sin(u)'\npinned = [{ set.a = 2 }, { set.a = 3 }, { set.a = 4 }]\n";
    shell.write("rows.csv", &"1\n".repeat(1 << 24));
    shell.write("most.toml", &stage.repeat(1000));
    shell.write("long.toml", &stage.repeat(12_000));
    shell.write("list.toml", &format!("h_list = [{}]", "1,".repeat(1 << 23)));
    for (arguments, code, words) in [
        ("run --initial rows.csv --threads 2", 2, "memory"),
        ("run --initial rows.csv --n 64 --threads 2", 2, "memory"),
        (
            "sweep --initial rows.csv --vary n=32,64 --threads 2",
            0,
            "GB of memory",
        ),
        (
            "figure --plot wave --t-end 1 --width 100cm --out a.gif --threads 2",
            2,
            "too large",
        ),
        (
            "figure --plot wave --t-end 1 --width 100cm --film --out a.png --threads 2",
            2,
            "too large",
        ),
        ("run most.toml --t-end 0 --threads 2", 0, "reached"),
        (
            "run long.toml",
            2,
            "line 3001: a lesson may have at most 1000 stages",
        ),
        ("run list.toml", 2, "at most 4 MiB"),
        ("run --dim 2 --n 512 --t-end 0.2 --threads 16", 0, "reached"),
    ] {
        let Exit {
            code: exit,
            message,
        } = run_with_limits("ulimit -v 1000000", &shell, arguments);
        assert_eq!(exit, Some(code), "{arguments}: {exit:?} {message}");
        assert!(message.contains(words), "{arguments}: {exit:?} {message}");
    }
    // No thread can have a stack of this size.
    let limits = "ulimit -v 1000000 && export RUST_MIN_STACK=2000000000";
    let Exit {
        code: exit,
        message,
    } = run_with_limits(limits, &shell, "paper --out paper.svg");
    assert_eq!(exit, Some(1), "{message}");
    assert!(message.contains("cannot start threads"), "{message}");
}

/// The window cannot open here, so this test runs itself again under each memory limit, and reads the autosave as the
/// window does.
#[test]
fn a_large_last_state_of_the_release_opens_under_a_limit_or_is_set_aside_as_sound() {
    use kgscope::internals::{Home, Samples, Scene, Settings};
    if let Some(folder) = std::env::var_os("LIMITED_HOME") {
        return match Home::at(folder.into()).last_scene(Settings::check, &|_| {}) {
            Ok(scene) => println!("opened N = {}", scene.unwrap().settings.n),
            Err(set_aside) => println!("{set_aside}"),
        };
    }
    let (shell, mut scene) = (Shell::new(), Scene::default());
    let wave: Vec<f64> = (0..2048 * 2048).map(|j| f64::from(j).sin()).collect();
    scene.settings.adopt(
        Samples::new("field".into(), 2, [wave.clone(), wave])
            .unwrap()
            .into(),
    );
    shell.write("last.toml", &scene.to_toml());
    for (kilobytes, words) in [
        (1_000_000, "opened N = 2048"),
        (400_000, "last.earlier-1.toml"),
    ] {
        let output = Command::new("sh")
            .args([
                "-c",
                &format!(r#"ulimit -v {kilobytes} && exec "$0" a_large_last_state --nocapture"#),
            ])
            .arg(std::env::current_exe().unwrap())
            .env("LIMITED_HOME", shell.path(""))
            .output()
            .unwrap();
        let said = String::from_utf8_lossy(&output.stdout);
        assert!(said.contains(words), "{said}");
    }
}
