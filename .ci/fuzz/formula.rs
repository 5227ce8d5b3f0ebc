//! Any text is refused as a formula, or reads back the same and can be run.
#![no_main]

use kgscope::RunRequest;
use kgscope::internals::{Key, Settings};

libfuzzer_sys::fuzz_target!(|text: &str| {
    for key in [Key::F, Key::Potential, Key::U0, Key::Psi, Key::H] {
        let start = Settings {
            n: 4,
            ..Settings::default()
        };
        let (mut settings, mut again) = (start.clone(), start);
        if let Err(error) = settings.set(key, text) {
            assert!(!error.to_string().is_empty());
            assert_eq!(settings, again);
            continue;
        }
        again.set(key, &settings.text(key)).unwrap();
        assert_eq!(again, settings);
        if let (Ok(()), Ok(problem)) = (settings.check(), settings.problem()) {
            let _ = (settings.warnings(&[]), settings.check_start());
            let run = RunRequest::new(
                &problem,
                settings.methods.clone(),
                settings.h,
                2.0 * settings.h,
            );
            let _ = run.unwrap().compute();
        }
    }
});
