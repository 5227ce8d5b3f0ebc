//! What the targets for files of data share.

use kgscope::internals::{Hints, Settings, import};

/// Any bytes are refused, or give finite values that fill their grid.
pub fn check(bytes: &[u8]) {
    let Ok(contents) = import::parse(bytes, None, &|_| {}) else {
        return;
    };
    for (dim, n, columns) in [
        (None, None, None),
        (Some(1), Some(5), contents.likely_columns(&Hints::default())),
        (Some(2), None, None),
        (Some(3), None, Some("u=2,x=1,y=1".into())),
        (None, None, Some(format!("u={}", contents.arrays.len()))),
    ] {
        let Ok(imported) = contents.import(&Hints {
            dim,
            n,
            columns,
            ..Hints::default()
        }) else {
            continue;
        };
        let samples = &imported.samples;
        for values in &samples.values {
            assert_eq!(values.len(), samples.n.pow(samples.dim as u32));
            assert!(values.iter().all(|value| value.is_finite()));
        }
        let mut settings = Settings::default();
        if imported.apply_to(&mut settings).is_ok() {
            settings.check().unwrap();
            let _ = settings.problem().unwrap().initial_state();
        }
    }
}
