//! The commands `run`, `converge` and `list`, with their tables, messages and exit codes.

use std::io::{BufRead, BufReader};
use std::process::Stdio;

use kgscope::{Method, Monitor};

use crate::shell::{Shell, column, numbers};
use crate::support::{assert_within, settings_with, simulation};

#[test]
fn run_writes_the_promised_rows_in_the_order_given() {
    let table = Shell::new().ok("run --method LR23,slr --h 1/4 --t-end 1,1 --every 2");
    assert_eq!(
        table.lines().next().unwrap(),
        "method,step,t,energy,energy_error,momentum,action_drift"
    );
    assert_eq!(column(&table, "method"), [["lr23"; 4], ["slr"; 4]].concat());
    assert_eq!(column(&table, "step"), ["0", "2", "4", "5"].repeat(2));
    assert_eq!(column(&table, "t"), ["0", "0.5", "1", "1.25"].repeat(2));
}

#[test]
fn the_default_table_has_about_a_thousand_rows_that_read_back_to_the_same_bits() {
    let table = Shell::new().ok("run --method slr");
    let settings = settings_with(&[]);
    let mut run = simulation(&settings, &Method::SLR);
    let mut monitor = Monitor::new(settings.problem().unwrap().equation(), run.state()).unwrap();
    run.advance(100_000).unwrap();
    let energies = numbers(&table, "energy");
    assert_eq!(energies.len(), 1001);
    assert_eq!(
        energies[1000].to_bits(),
        monitor.energy(run.state()).to_bits()
    );
}

#[test]
fn higher_dimensions_add_columns_and_missing_values_leave_empty_cells() {
    let shell = Shell::new();
    let table = shell.ok("run --dim 3 --n 4 --t-end 0 --amplitude 0 --method slr --state s.csv");
    assert_eq!(
        table,
        "method,step,t,energy,energy_error,momentum,action_drift,momentum_y,momentum_z\nslr,0,0,0,0,0,,0,0\n"
    );
    let state = shell.read("s.csv");
    assert!(state.starts_with("method,x,y,z,u,v\n"));
    assert_eq!(
        column(&state, "z")[..5],
        [
            "-3.141592653589793",
            "-1.5707963267948966",
            "0",
            "1.5707963267948966",
            "-3.141592653589793"
        ]
    );
}

#[test]
fn results_do_not_depend_on_the_number_of_threads() {
    let [one, four] = [1, 4]
        .map(|threads| Shell::new().ok(&format!("run --f sine --t-end 500 --threads {threads}")));
    assert_eq!(one, four);
}

#[test]
fn a_state_file_gives_back_its_run() {
    for grid in ["--n 33 --length 7", "--dim 2 --n 6 --length 5"] {
        let shell = Shell::new();
        shell.ok(&format!("run {grid} --t-end 0 --state start.csv"));
        let direct = shell.ok(&format!("run {grid} --t-end 3"));
        let resumed = shell.run("run --initial start.csv --t-end 3");
        assert!(
            resumed
                .err
                .contains("several methods; the rows of “slr” are used")
        );
        for name in ["energy", "momentum"] {
            let (direct, resumed) = (numbers(&direct, name), numbers(&resumed.out, name));
            assert_eq!(direct.len(), resumed.len());
            direct
                .iter()
                .zip(resumed)
                .for_each(|(a, b)| assert_within(a - b, -1e-15, 1e-15, name));
        }
    }
}

#[test]
fn a_plain_table_sets_n_and_is_never_scaled() {
    let shell = Shell::new();
    shell.write("wave.csv", "u,v\n1,0\n0,2\n-1,0\n0,-2\n");
    shell.ok("run --initial wave.csv --t-end 0 --method slr --amplitude 9 --state s.csv");
    assert_eq!(
        numbers(&shell.read("s.csv"), "u"),
        vec![1.0, 0.0, -1.0, 0.0]
    );
    assert_eq!(
        numbers(&shell.read("s.csv"), "v"),
        vec![0.0, 2.0, 0.0, -2.0]
    );
    shell.ok("run --initial wave.csv --t-end 0 --method slr --n 8 --state s.csv");
    assert_within(
        numbers(&shell.read("s.csv"), "u")[1] - 0.5_f64.sqrt(),
        -1e-15,
        1e-15,
        "the interpolant's error",
    );
}

#[test]
fn a_blow_up_is_a_result_with_its_time() {
    let outcome = Shell::new().run("run --f focusing --amplitude 50 --every 1");
    assert_eq!(outcome.code, 3);
    for method in ["slr", "lr23"] {
        let rows = column(&outcome.out, "method")
            .iter()
            .filter(|&&cell| cell == method)
            .count();
        assert!(rows > 2, "{}", outcome.err);
        assert!(
            outcome
                .err
                .contains(&format!("{method}: diverged at t = 0.{rows} (step {rows})")),
            "{}",
            outcome.err
        );
    }
    assert!(!outcome.out.contains("inf"));
    assert!(!outcome.out.contains("NaN"));
}

#[test]
fn bad_input_exits_with_2_names_its_cause_and_leaves_files_whole() {
    let shell = Shell::new();
    shell.write("old.csv", "old");
    shell.write("broken.csv", "u,v\n1,2\n3,x\n");
    let cases = [
        ("--h -0.1", "--h: h must be positive"),
        ("--h fast", "--h: “fast” is not a number"),
        ("--t-end 10,000", "--t-end: “10,000” is ambiguous"),
        ("--n 3", "--n: N must be a whole number from 4"),
        ("--dim 3 --n 257", "more than 2^24 grid points"),
        ("--h 1e-9", "more than 10^12 steps"),
        ("--f cubik", "did you mean cubic?"),
        ("--method euler", "“euler” is not a known method"),
        ("--every 0", "--every: K must be"),
        ("--threads 0", "--threads: the count must be"),
        ("--initial broken.csv", "broken.csv: line 3: v is “x”"),
        ("--initial absent.csv", "absent.csv: cannot read it"),
        ("--state ./old.csv", "--out and --state name the same file"),
        ("--nonsense", "--nonsense"),
    ];
    for (arguments, message) in cases {
        let outcome = shell.run(&format!("run --out old.csv {arguments}"));
        outcome.assert_refused(message);
    }
    assert_eq!(shell.read("old.csv"), "old");
}

#[test]
fn a_refusal_by_the_system_exits_with_1_before_any_work() {
    let outcome = Shell::new().run("run --t-end 1e11 --state nowhere/s.csv");
    assert_eq!(outcome.code, 1);
    assert_eq!(
        outcome.err.as_str(),
        "error: cannot write nowhere/s.csv: its folder does not exist\n"
    );
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_device_and_a_missing_display_are_reported() {
    let full = Shell::new().run("run --t-end 1 --out /dev/full");
    assert_eq!(full.code, 1, "{}", full.err);
    assert!(
        full.err.contains("cannot write /dev/full: No space left"),
        "{}",
        full.err
    );
    let blind = Shell::new().run("");
    assert_eq!(blind.code, 1, "{}", blind.err);
    assert!(blind.err.contains("`kgscope run`"), "{}", blind.err);
    assert_eq!(blind.err.contains("no display"), cfg!(feature = "gui"));
}

#[test]
fn a_reader_that_leaves_ends_the_run_quietly_unless_a_state_is_owed() {
    let shell = Shell::new();
    for arguments in ["--t-end 1e11", "--t-end 500 --state s.csv"] {
        let mut command = shell.command(&format!("run --every 1 {arguments}"));
        let mut child = command
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        BufReader::new(child.stdout.take().unwrap())
            .read_line(&mut String::new())
            .unwrap();
        assert_eq!(child.wait().unwrap().code(), Some(0));
    }
    assert_eq!(shell.read("s.csv").lines().count(), 1 + 2 * 128);
}

#[test]
fn whatever_list_prints_is_accepted_by_run() {
    let shell = Shell::new();
    for (kind, flag, count) in [
        ("methods", "method", Method::all().count()),
        ("f", "f", 8),
        ("data", "data", 16),
    ] {
        let listing = shell.ok(&format!("list {kind}"));
        assert_eq!(listing.lines().count(), count);
        for line in listing.lines() {
            shell.ok(&format!(
                "run --t-end 0.1 --{flag} {}",
                line.split_once('\t').unwrap().0
            ));
        }
    }
}

#[test]
fn a_diverged_run_ends_with_its_last_finite_row_and_keeps_the_old_state_file() {
    let shell = Shell::new();
    shell.write("s.csv", "old");
    let blow_up = "run --method slr --f focusing --amplitude 50";
    let [sparse, dense] =
        ["--state s.csv", "--every 1"].map(|more| shell.run(&format!("{blow_up} {more}")).out);
    assert_eq!(sparse.lines().count(), 3);
    assert_eq!(sparse.lines().last(), dense.lines().last());
    assert_eq!(shell.read("s.csv"), "old");
}

#[test]
fn an_iteration_that_fails_is_reported_as_that() {
    let outcome =
        Shell::new().run("run --method ti19,ti00 --f cubic --amplitude 20 --h 1/2 --t-end 1");
    assert_eq!(outcome.code, 3, "{}", outcome.err);
    assert!(
        outcome.err.contains("ti19: did not converge at t = 0.5"),
        "{}",
        outcome.err
    );
    assert!(outcome.err.contains("ti00: reached t = 1"));
}

#[test]
fn converge_writes_the_promised_rows_and_tells_the_orders() {
    let outcome = Shell::new()
        .run("converge --method verlet,slr --h-list 1/8,1/512,1/1024 --t-end 40 --theta 10");
    let table = &outcome.out;
    assert_eq!(outcome.code, 0);
    assert_eq!(
        table.lines().next(),
        Some("method,h,steps,error,seconds,status")
    );
    assert_eq!(table.lines().nth(1), Some("verlet,0.125,320,,,diverged"));
    assert_eq!(
        column(table, "method"),
        [["verlet"; 3], ["slr"; 3]].concat()
    );
    assert_eq!(column(table, "steps"), ["320", "20480", "40960"].repeat(2));
    assert_eq!(column(table, "status")[1..], ["ok"; 5]);
    assert!(
        outcome
            .err
            .contains("verlet: fitted order 2.00 for hωₘₐₓ < π; local orders - 2.00"),
        "{}",
        outcome.err
    );

    let table = Shell::new().ok("converge --method lr23");
    assert_eq!(
        numbers(&table, "steps"),
        [4.0, 8.0, 16.0, 32.0, 64.0, 128.0, 256.0, 512.0]
    );
}

#[test]
fn a_command_of_many_runs_says_which_flags_it_does_not_use() {
    let shell = Shell::new();
    for command in ["converge", "scan --points 2 --t-end 1", "resonances"] {
        let err = shell
            .run(&format!("{command} --n 16 --h 0.2 --reverse-at 1"))
            .err;
        assert!(err.contains(" --h\n"), "{err}");
        assert!(err.contains("--reverse-at is not used"), "{err}");
    }
}
