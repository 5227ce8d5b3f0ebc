//! What the targets for tables and arrays share.

use kgscope::internals::{Hints, Settings, import};

/// Any bytes are refused, or give finite values that fill their grid.
pub fn check(bytes: &[u8]) {
    for (dim, n) in [
        (None, None),
        (Some(1), Some(5)),
        (Some(2), None),
        (Some(3), None),
    ] {
        let Ok(imported) = import::parse(bytes, Hints { dim, n }) else {
            continue;
        };
        let samples = &imported.samples;
        for values in &samples.values {
            assert_eq!(values.len(), samples.n.pow(samples.dim as u32));
            assert!(values.iter().all(|value| value.is_finite()));
        }
        let mut settings = Settings::default();
        if imported.give_to(&mut settings).is_ok() {
            settings.check().unwrap();
            let _ = settings.problem().unwrap().initial_state();
        }
    }
}
