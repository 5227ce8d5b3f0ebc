//! Any text is refused as a scene, or is one that passes its checks and is saved whole.
#![no_main]

use kgscope::internals::Document;

libfuzzer_sys::fuzz_target!(|text: &str| {
    if let Ok(Document { scene, .. }) = Document::parse(text, None) {
        scene.runs().for_each(|run| run.check().unwrap());
        let saved = scene.to_toml();
        assert_eq!(
            Document::parse(&saved, None).unwrap().scene,
            scene,
            "{saved}"
        );
    }
});
