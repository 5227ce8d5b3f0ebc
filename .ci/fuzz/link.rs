//! Any link is refused, or opens as a scene that passes its checks and goes into a link again whole.
#![no_main]

use kgscope::internals::{link, scene_in};

libfuzzer_sys::fuzz_target!(|text: &str| {
    // Hardly any bytes would get past the checksum, so the text is also packed as it is.
    for given in [text, &link::pack(text.as_bytes())] {
        let _ = scene_in(format!("<svg><metadata>kgscope-scene{given}").as_bytes());
        let Ok(document) = link::open(given) else {
            continue;
        };
        document.scene.runs().for_each(|run| run.check().unwrap());
        document.excessive_cost();
        if let Ok(fragment) = link::fragment(&document) {
            let again = link::open(&fragment).unwrap();
            assert_eq!(
                (again.scene, again.lesson),
                (document.scene, document.lesson)
            );
        }
    }
});
