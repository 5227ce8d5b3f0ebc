//! Times the solver against C with FFTW, against `NumPy`, and against itself: `cargo bench --bench peers`.
//! Words after `--` select the rows whose label contains one. See docs/performance.md for the method.

use std::hint::black_box;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use kgscope::internals::{KEYS, Settings};
use kgscope::{Method, Simulation, SweepRow, Variable};
use rustfft::FftPlanner;
use rustfft::num_complex::Complex64;

/// The number of timings of each side of a comparison.
const ROUNDS: usize = 21;
/// The work in one timing, as grid points times steps.
const WORK: usize = 1 << 23;

/// A callback that takes one timing and returns the nanoseconds per step.
type Timer<'a> = Box<dyn FnMut() -> f64 + 'a>;

/// The bound that the median ratio of a comparison should meet.
enum Target {
    AtLeast(f64),
    AtMost(f64),
    None,
}

/// The median and range of a quantity over the rounds of a comparison.
struct Spread {
    median: f64,
    min: f64,
    max: f64,
}

fn main() {
    let peer = build_the_peer();
    println!(
        "{:<52}{:>24}{:>24}",
        "", "ratio: median (range)", "ns a step, each"
    );
    against_others(&peer);
    sweeps(&peer);
    against_itself();
}

/// Compares our steps with the C program at `peer`, with `NumPy` and with bare FFTs, and our scan with the C program.
fn against_others(peer: &Path) {
    for (dim, n, threads, min_ratio) in [
        (1, 128, 1, 1.2),
        (1, 1024, 1, 1.1),
        (1, 16384, 1, 1.1),
        (2, 256, 1, 1.0),
        (3, 64, 1, 1.0),
        (3, 64, 2, 1.5),
    ] {
        let what = |other| format!("{other} ÷ ours, N = {n} in {dim}D on {threads} thread(s)");
        let ours = || step_timer(&peer_settings(dim, n), &Method::SLR, threads);
        compare(&what("C"), &Target::AtLeast(min_ratio), || {
            [peer_timer(Command::new(peer), dim, n, WORK), ours()]
        });
        if threads == 1 {
            compare(&what("NumPy"), &Target::None, || {
                [numpy_timer(dim, n), ours()]
            });
        }
        if dim == 1 {
            compare(&what("two bare transforms"), &Target::None, || {
                [fft_timer(n), ours()]
            });
        }
    }
    // Our sine is cheaper for |u| below π/2 and the C program's is not, so large waves are timed too.
    for n in [128, 1024, 16384] {
        let large = Settings {
            amplitude: 20.0,
            ..peer_settings(1, n)
        };
        compare(
            &format!("C ÷ ours, N = {n} with |u| past π/2"),
            &Target::None,
            || {
                [
                    peer_timer(Command::new(peer), 1, n, WORK),
                    step_timer(&large, &Method::SLR, 1),
                ]
            },
        );
    }
    compare("C ÷ a scan, N = 128", &Target::AtLeast(1.5), || {
        [peer_timer_with_energy(peer, 128), scan_timer(1)]
    });
}

/// Compares the cost of a step in our sweeps with that in the C program at `peer`.
fn sweeps(peer: &Path) {
    const LONG: &str = "scan_t_end=1000 vary=h=0.03:0.25:400";
    const SHORT: &str = "n=32 scan_t_end=200 vary=h=0.15:0.7:8000";
    for (what, range, changes, target) in [
        ("SLR", LONG, "", Target::AtLeast(2.5)),
        ("TI00", LONG, "method=ti00", Target::AtLeast(2.0)),
        (
            "SLR with −u³ − u/2",
            LONG,
            "f=-u^3-u/2",
            Target::AtLeast(2.0),
        ),
        ("LR23", LONG, "method=lr23", Target::AtLeast(1.4)),
        ("SLR, short runs at N = 32", SHORT, "", Target::AtLeast(2.0)),
        ("SLR with |u| past π/2", LONG, "f=sine", Target::None),
        (
            "SLR with −sin u − sin(2u)/3",
            LONG,
            "f=-sin(u)-sin(2u)/3",
            Target::None,
        ),
        ("SLR with −u/(1 + u²)", LONG, "f=-u/(1+u^2)", Target::None),
        ("SLR with a shift", LONG, "shift=1", Target::None),
        (
            "SLR, a force for each lane",
            LONG,
            "f=-u^3-a*u vary=set.a=0.1:1:200",
            Target::None,
        ),
    ] {
        let mut settings = Settings::default();
        for change in format!("method=slr {range} {changes}").split_whitespace() {
            let (name, text) = change.split_once('=').unwrap();
            let key = KEYS.iter().find(|key| key.name() == name).unwrap();
            settings.set(*key, text).unwrap();
        }
        compare(&format!("C ÷ a sweep of {what}"), &target, || {
            [
                peer_timer_with_energy(peer, settings.n),
                sweep_timer(&settings),
            ]
        });
    }
}

/// Measures how our own cost depends on the threads, the method, N and θ.
fn against_itself() {
    compare(
        "a scan on one thread ÷ on two",
        &Target::AtLeast(1.8),
        || [scan_timer(1), scan_timer(2)],
    );

    let slr = |n| step_timer(&peer_settings(1, n), &Method::SLR, 1);
    for n in [128, 1024, 16384] {
        compare(
            &format!("LR23 ÷ SLR, N = {n}"),
            &Target::AtMost(2.2),
            || [step_timer(&peer_settings(1, n), &Method::LR23, 1), slr(n)],
        );
    }
    for n in [127, 1021, 16381, 16319] {
        compare(
            &format!("the prime N = {n} ÷ the next power of two"),
            &Target::AtMost(10.0),
            || [slr(n), slr(n.next_power_of_two())],
        );
    }
    for power in [12, 14, 16, 18, 20] {
        let scaled = |power: usize| -> Timer {
            let mut timer = slr(1 << power);
            Box::new(move || timer() * f64::from(10 << 10) / (power << power) as f64)
        };
        compare(
            &format!("cost for each N log N, N = 2^{power} ÷ 2^10"),
            &Target::AtMost(2.0),
            || [scaled(power), scaled(10)],
        );
    }
    for theta in [10.0, 100.0] {
        compare(
            &format!("θ = {theta} ÷ θ = 1.5, N = 16384"),
            &Target::None,
            || {
                [
                    step_timer(
                        &Settings {
                            theta,
                            ..peer_settings(1, 16384)
                        },
                        &Method::SLR,
                        1,
                    ),
                    slr(16384),
                ]
            },
        );
    }
}

/// Runs the two timers alternately, and prints a row with the ratio of the first time to the second. Does nothing if
/// the command line selects other rows.
fn compare<'a>(what: &str, target: &Target, timers: impl FnOnce() -> [Timer<'a>; 2]) {
    let words: Vec<String> = std::env::args()
        .skip(1)
        .filter(|word| !word.starts_with('-'))
        .collect();
    if !words.is_empty() && !words.iter().any(|word| what.contains(word)) {
        return;
    }
    let mut timers = timers();
    let rounds: Vec<[f64; 2]> = (0..ROUNDS)
        .map(|_| timers.each_mut().map(|timer| timer()))
        .collect();
    let spread = |of: fn(&[f64; 2]) -> f64| {
        let mut values: Vec<f64> = rounds.iter().map(of).collect();
        values.sort_by(f64::total_cmp);
        Spread {
            median: values[ROUNDS / 2],
            min: values[0],
            max: values[ROUNDS - 1],
        }
    };
    let Spread {
        median: ratio,
        min,
        max,
    } = spread(|[a, b]| a / b);
    let first = spread(|times| times[0]).median;
    let second = spread(|times| times[1]).median;
    let verdict = |sign: char, bound: f64, is_met: bool| {
        format!(
            "   {sign} {bound} {}",
            if is_met { "met" } else { "MISSED" }
        )
    };
    let verdict = match *target {
        Target::AtLeast(bound) => verdict('≥', bound, ratio >= bound),
        Target::AtMost(bound) => verdict('≤', bound, ratio <= bound),
        Target::None => String::new(),
    };
    println!(
        "{what:<52}{:>24}{first:>12.0}{second:>12.0}{verdict}",
        format!("{ratio:.2} ({min:.2} to {max:.2})")
    );
}

fn beside_this_file(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("benches")
        .join(name)
}

/// Compiles the C program `slr_fftw.c`, and returns the path of the executable.
fn build_the_peer() -> PathBuf {
    let peer = Path::new(env!("CARGO_TARGET_TMPDIR")).join("slr_fftw");
    let mut gcc = Command::new("gcc");
    gcc.args(["-O3", "-march=native", "-ffast-math", "-o"])
        .arg(&peer)
        .arg(beside_this_file("slr_fftw.c"))
        .args(["-lfftw3", "-lm"]);
    assert!(
        gcc.status().is_ok_and(|status| status.success()),
        "the peer needs gcc and FFTW (Debian's libfftw3-dev)"
    );
    peer
}

/// Returns a timer for the C or `NumPy` program that `command` starts, with `work` as grid points times steps.
fn peer_timer<'a>(mut command: Command, dim: usize, n: usize, work: usize) -> Timer<'a> {
    command.args([dim, n, work / n.pow(dim as u32)].map(|number| number.to_string()));
    command_timer(command)
}

/// Returns a timer for the C program in 1D, measuring the energy at every step as a sweep does.
fn peer_timer_with_energy<'a>(peer: &Path, n: usize) -> Timer<'a> {
    let mut command = Command::new(peer);
    command
        .args([1, n, WORK / n].map(|number| number.to_string()))
        .arg("measure");
    command_timer(command)
}

/// Returns a timer that runs `command` and parses the time that it prints.
fn command_timer<'a>(mut command: Command) -> Timer<'a> {
    Box::new(move || {
        let output = command.output().expect("the peer starts");
        let printed = String::from_utf8_lossy(&output.stdout).trim().parse();
        printed
            .unwrap_or_else(|_| panic!("{command:?}: {}", String::from_utf8_lossy(&output.stderr)))
    })
}

fn numpy_timer<'a>(dim: usize, n: usize) -> Timer<'a> {
    let mut python = Command::new(std::env::var_os("PYTHON").unwrap_or("python3".into()));
    python.arg(beside_this_file("slr_numpy.py"));
    peer_timer(python, dim, n, WORK / 16)
}

/// Returns the settings of the problem that the C and `NumPy` programs solve: sine-Gordon with h = 0.01.
fn peer_settings(dim: usize, n: usize) -> Settings {
    Settings {
        dim,
        n,
        h: 0.01,
        ..Settings::default()
    }
}

/// Runs `work`, and returns its nanoseconds divided by `count`.
fn nanoseconds_per(count: f64, work: impl FnOnce()) -> f64 {
    let start = Instant::now();
    work();
    1e9 * start.elapsed().as_secs_f64() / count
}

fn thread_pool(threads: usize) -> rayon::ThreadPool {
    rayon::ThreadPoolBuilder::new()
        .num_threads(threads)
        .build()
        .unwrap()
}

/// Returns a timer for the steps of `method`. Each timing starts a new simulation, as the C program does, so that no
/// single memory layout decides the result.
fn step_timer<'a>(settings: &Settings, method: &Method, threads: usize) -> Timer<'a> {
    let problem = settings.problem().unwrap();
    let (equation, initial, method, h) = (
        problem.equation().clone(),
        problem.initial_state().unwrap(),
        method.clone(),
        settings.h,
    );
    let (pool, count) = (
        thread_pool(threads),
        (WORK / equation.grid().points()) as u64,
    );
    Box::new(move || {
        pool.install(|| {
            let mut run = Simulation::new(&equation, method.clone(), h, initial.clone()).unwrap();
            run.advance(2).unwrap();
            nanoseconds_per(count as f64, || run.advance(count).unwrap())
        })
    })
}

/// Returns a timer for one inverse and one forward complex FFT of length `n / 2` by `rustfft`, as a baseline.
fn fft_timer<'a>(n: usize) -> Timer<'a> {
    let mut planner = FftPlanner::new();
    let plans = [
        planner.plan_fft_inverse(n / 2),
        planner.plan_fft_forward(n / 2),
    ];
    let (mut values, mut scratch) = (vec![Complex64::ZERO; n / 2], vec![Complex64::ZERO; 2 * n]);
    Box::new(move || {
        nanoseconds_per((WORK / n) as f64, || {
            for plan in plans.iter().cycle().take(2 * WORK / n) {
                plan.process_with_scratch(black_box(&mut values), &mut scratch);
            }
        })
    })
}

/// Returns a timer for the default scan of SLR, including its setup and diagnostics.
fn scan_timer<'a>(threads: usize) -> Timer<'a> {
    let (settings, pool) = (
        Settings {
            methods: vec![Method::SLR],
            ..Settings::default()
        },
        thread_pool(threads),
    );
    Box::new(move || {
        let mut samples = Vec::new();
        let nanoseconds = nanoseconds_per(1.0, || {
            pool.install(|| {
                samples = settings
                    .scan_request()
                    .unwrap()
                    .compute()
                    .unwrap()
                    .points(&Method::SLR)
                    .to_vec();
            });
        });
        assert!(samples.iter().all(|sample| sample.stop.is_none()));
        nanoseconds
            / samples
                .iter()
                .map(|sample| (settings.scan_t_end / sample.h).ceil())
                .sum::<f64>()
    })
}

/// Returns a timer for a whole sweep on one thread, including its setup and measurements. Only the steps of runs that
/// reach their end are counted.
fn sweep_timer(settings: &Settings) -> Timer<'_> {
    let (pool, varies_h) = (thread_pool(1), settings.vary[0].variable == Variable::H);
    Box::new(move || {
        let mut steps = 0.0;
        let count = |rows: &[SweepRow], _| {
            let finished = rows.iter().filter(|row| row.stop().is_none());
            let step = |row: &SweepRow| {
                if varies_h {
                    row.values()[0]
                } else {
                    settings.h
                }
            };
            steps += finished
                .map(|row| (settings.scan_t_end / step(row)).ceil())
                .sum::<f64>();
            ControlFlow::Continue(())
        };
        nanoseconds_per(1.0, || {
            pool.install(|| settings.sweep_request().unwrap().stream(count).unwrap());
        }) / steps
    })
}
