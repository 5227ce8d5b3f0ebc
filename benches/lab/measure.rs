//! Measures time and memory, and prints the table of results.

use std::time::Instant;

use sysinfo::{Pid, ProcessesToUpdate, System};

/// Prints the table's column headings.
pub fn print_heading() {
    println!(
        "{:<62}{:>9}{:>9}{:>9}{:>9}",
        "", "median", "9 in 10", "worst", "target"
    );
}

/// Prints a row with the median, 90th percentile and maximum of `samples`. The `target` is an upper bound for the
/// median.
pub fn report(what: &str, mut samples: Vec<f64>, target: Option<f64>) {
    samples.sort_by(f64::total_cmp);
    let [median, ninetieth, worst] =
        [5, 9, 10].map(|tenths| samples[((samples.len() - 1) * tenths).div_ceil(10)]);
    let spread = if samples.len() > 1 {
        format!("{ninetieth:>9.2}{worst:>9.2}")
    } else {
        String::new()
    };
    let verdict = target.map_or(String::new(), |target| {
        format!(
            "{target:>9}  {}",
            if median <= target { "met" } else { "MISSED" }
        )
    });
    println!("{what:<62}{median:>9.2}{spread:18}{verdict}");
}

/// Reports the time that `work` takes with the second of two `things`, over that with the first.
pub fn compare<T>(what: &str, mut things: [T; 2], target: Option<f64>, work: impl Fn(&mut T)) {
    let ratio = |_| {
        let [first, second] = things.each_mut().map(|thing| milliseconds(|| work(thing)));
        second / first
    };
    report(what, (0..15).map(ratio).collect(), target);
}

/// Runs `work`, and returns how many milliseconds it took.
pub fn milliseconds(work: impl FnOnce()) -> f64 {
    let start = Instant::now();
    work();
    1e3 * start.elapsed().as_secs_f64()
}

/// Returns the total milliseconds that this thread has been ready to run but waiting for a core. Returns `None` except
/// on Linux.
pub fn time_waiting_for_a_core() -> Option<f64> {
    let counters = std::fs::read_to_string("/proc/thread-self/schedstat").ok()?;
    let nanoseconds: f64 = counters.split_whitespace().nth(1)?.parse().ok()?;
    Some(nanoseconds / 1e6)
}

/// The resources that a process uses.
pub struct Usage {
    pub resident_megabytes: f64,
    pub cpu_milliseconds: f64,
}

/// Returns the memory and processor time used by the process with this id.
pub fn usage(process: u32) -> Usage {
    let (mut system, pid) = (System::new().unwrap(), Pid::from_u32(process));
    system.refresh_processes(ProcessesToUpdate::Some(&[pid]), true);
    let process = system.process(pid).expect("the process is running");
    Usage {
        resident_megabytes: process.memory() as f64 / 1e6,
        cpu_milliseconds: process.accumulated_cpu_time() as f64,
    }
}

/// Runs `work`, and returns the peak resident bytes above those held before it. Returns `None` except on Linux.
pub fn peak_memory(work: impl FnOnce()) -> Option<f64> {
    let kilobytes = |name: &str| {
        let status = std::fs::read_to_string("/proc/self/status").ok()?;
        status
            .split_once(name)?
            .1
            .split_whitespace()
            .next()?
            .parse::<f64>()
            .ok()
    };
    // This sets the peak back to what is held now.
    let before = std::fs::write("/proc/self/clear_refs", "5")
        .ok()
        .and_then(|()| kilobytes("VmRSS:"));
    work();
    Some(1024.0 * (kilobytes("VmHWM:")? - before?))
}
