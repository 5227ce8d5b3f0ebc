//! Any text is refused as a scheme, or can be run, predicted and stored in a scene.
#![no_main]

use kgscope::internals::{Document, Scene};
use kgscope::{Method, ResonanceRequest, RunRequest, SweepRequest};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let method = match Method::from_scheme("typed", text) {
        Ok(method) => method,
        Err(error) => return assert!(!error.to_string().is_empty()),
    };
    let mut scene = Scene::default();
    scene.settings.n = 4;
    scene.settings.set_scheme(method.clone());
    let read = Document::parse(&scene.to_toml(), None).unwrap();
    assert_eq!(read.scene.settings, scene.settings);

    let problem = scene.settings.problem().unwrap();
    let methods = || [method.clone()];
    RunRequest::new(&problem, methods(), 0.1, 0.3)
        .unwrap()
        .compute()
        .unwrap();
    SweepRequest::new(&problem, methods(), 0.1, 0.3)
        .unwrap()
        .compute()
        .unwrap();
    ResonanceRequest::new(&problem, methods(), 1.0..=2.0)
        .unwrap()
        .compute()
        .unwrap();
});
