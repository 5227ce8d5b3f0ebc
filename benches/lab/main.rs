//! Measures the Lab against its targets: `cargo bench --bench lab`.
//! Names after `--` choose among the `SECTIONS`. See docs/performance.md for the method.

mod atlas;
mod exports;
mod frames;
mod inputs;
mod jobs;
mod lecture;
mod measure;
mod schemes;
mod walls;
mod window;

use std::process::Command;

const SECTIONS: [(&str, fn()); 18] = [
    ("formulas", jobs::typed_forces),
    ("schemes", schemes::against_tuned_steps),
    ("walls", walls::against_periodic),
    ("inputs", inputs::reading),
    ("large-field", inputs::large_field),
    ("first-frames", jobs::first_frames),
    ("curves", jobs::whole_curves),
    ("errors", jobs::true_errors),
    ("predictions", jobs::predictions),
    ("frames", frames::in_one_dimension),
    ("studies", jobs::studies),
    ("scans", jobs::scans),
    ("atlas", atlas::short_runs),
    ("lecture", lecture::stages),
    ("exports", exports::figures_and_films),
    ("long-run", frames::long_run),
    ("large-grids", frames::large_grids),
    ("paused", frames::paused),
];

/// The environment variable that gives a child process the index of the section to run.
const SECTION: &str = "KGSCOPE_BENCH_SECTION";

fn main() {
    if let Ok(index) = std::env::var(SECTION) {
        return SECTIONS[index.parse::<usize>().unwrap()].1();
    }
    let names = SECTIONS.map(|(name, _)| name);
    let chosen: Vec<String> = std::env::args()
        .skip(1)
        .filter(|word| !word.starts_with('-'))
        .collect();
    if let Some(unknown) = chosen.iter().find(|word| !names.contains(&word.as_str())) {
        eprintln!("`{unknown}` is no section; there are {}", names.join(", "));
        std::process::exit(2);
    }
    measure::print_heading();
    // Each section has a process of its own. The allocator keeps memory that was freed, which would count against the next.
    for (index, name) in names.into_iter().enumerate() {
        if chosen.is_empty() || chosen.iter().any(|word| word == name) {
            let status = Command::new(std::env::current_exe().unwrap())
                .env(SECTION, index.to_string())
                .status();
            assert!(status.unwrap().success(), "the section `{name}` failed");
        }
    }
}
