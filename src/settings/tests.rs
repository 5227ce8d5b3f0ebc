//! Tests of reading and writing settings as text, and that the manual names every flag.

use crate::Variable;
use crate::settings::table::variable_rows;
use crate::settings::vary::{self, write};
use crate::settings::{KEYS, Key, Settings};

#[test]
fn a_refused_setting_names_its_cause_and_changes_nothing() {
    let cases = [
        (Key::H, "0", "--h: h must be positive, not 0"),
        (
            Key::N,
            "12.5",
            "--n: N must be a whole number from 4 to 16777216, not 12.5",
        ),
        (Key::Rho, "-1", "--rho: ρ must be from 0 to 1e12, not -1"),
        (Key::Vary, "θ=1,theta=2", "--vary: theta is listed twice"),
        (Key::Method, "slr,SLR", "--method: slr is listed twice"),
        (
            Key::F,
            "sine-gorden",
            "--f: “sine-gorden” is neither a known force nor a formula in u; did you mean sine-gordon?",
        ),
    ];
    let mut settings = Settings::default();
    for (key, text, message) in cases {
        assert_eq!(settings.set(key, text).unwrap_err().to_string(), message);
    }
    assert_eq!(settings, Settings::default());

    // A later setting could give the name a value, so only the check refuses it.
    settings.set(Key::U0, "2 + sni(x)").unwrap();
    assert_eq!(
        settings.check().unwrap_err().to_string(),
        "--u0: at character 5, “sni” is not a known name; did you mean sin?\n    2 + sni(x)\n        ^^^"
    );
}

#[test]
fn the_largest_seed_keeps_every_digit() {
    let mut settings = Settings::default();
    settings.set(Key::Seed, "18446744073709551615").unwrap();
    assert_eq!(settings.seed, u64::MAX);
    assert!(settings.set(Key::Seed, "18446744073709551616").is_err());
}

#[test]
fn the_manual_names_every_flag() {
    let manual = include_str!("../../docs/commands.md");
    for flag in KEYS.iter().map(|key| key.flag()) {
        assert!(
            manual.contains(&format!("`{flag}`")) || manual.contains(&format!("[{flag} ")),
            "docs/commands.md lacks {flag}"
        );
    }
}

#[test]
fn a_sweeps_lists_and_ranges_are_read_and_written_as_they_were_typed() {
    let read = |text: &str| vary::read(text, &variable_rows());
    let all = read(" θ = 1, 3/2 ,2,set.a=1:pi:3:log").unwrap();
    assert_eq!(write(&all), "θ=1,3/2,2, set.a=1:pi:3:log");
    assert_eq!(read(&write(&all)).unwrap(), all);
    assert_eq!(
        [all[0].variable, all[1].variable],
        [Variable::Theta, Variable::Parameter('a')]
    );
    assert_eq!(all[0].values.sorted(), [1.0, 1.5, 2.0]);
    assert!((all[1].values.at(1) - std::f64::consts::PI.sqrt()).abs() < 1e-13);
    assert_eq!(read(" ").unwrap(), []);
}
