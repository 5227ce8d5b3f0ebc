//! Checks the error in space that docs/paper.md states.

use crate::Method;
use crate::problem::Samples;
use crate::settings::Settings;
use crate::testing::{assert_within, settings_from_flags, simulation};

const PAGE: &str = include_str!("../../../docs/paper.md");

#[test]
fn the_error_in_space_is_far_larger_than_that_of_time_stepping() {
    let at_the_end = |n: usize| {
        let settings = Settings {
            n,
            ..settings_from_flags("--amplitude 1 --h 1/1024")
        };
        let mut run = simulation(&settings, &Method::LR23);
        run.advance(1024).unwrap();
        run.state().clone()
    };
    let fine = at_the_end(16384);
    for (n, stated) in [(128, "0.19"), (512, "0.092")] {
        let refined = Samples::from_state(String::new(), &at_the_end(n))
            .unwrap()
            .state(fine.grid())
            .unwrap();
        assert_within(
            refined.error(&fine).unwrap() / stated.parse::<f64>().unwrap(),
            0.97,
            1.03,
            "measured ÷ stated",
        );
        assert!(PAGE.contains(&format!("{stated} at N = {n}")));
    }
}
