//! The settings as text, and the places that must know every one of them.

use crate::settings::table::KEYS;
use crate::settings::{Key, Settings};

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
        (Key::Method, "slr,SLR", "--method: slr is listed twice"),
        (
            Key::F,
            "sine-gorden",
            "--f: “sine-gorden” is neither a known force nor a formula in u; did you mean sine-gordon?",
        ),
        (
            Key::U0,
            "2 + sni(x)",
            "--u0: at character 5, “sni” is not a known name; did you mean sin?\n    2 + sni(x)\n        ^^^",
        ),
    ];
    let mut settings = Settings::default();
    for (key, text, message) in cases {
        assert_eq!(settings.set(key, text).unwrap_err().to_string(), message);
    }
    assert_eq!(settings, Settings::default());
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
