//! Seeded random input: no reader panics, and scenes come back as they were written.

use std::sync::Arc;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use crate::formats::import;
use crate::formats::import::{Hints, Imported};
use crate::formats::scene::{Document, Scene, VIEW_KEYS};
use crate::problem::{Samples, WAVES};
use crate::settings::{KEYS, Key, Settings};
use crate::{Method, Monitor, Simulation};

/// Returns a configuration with a fixed seed. The variable `EFFORT` multiplies the number of `cases`, as in
/// `.ci/long-tests`.
fn seeded(cases: u32) -> ProptestConfig {
    let effort = std::env::var("EFFORT").map_or(1, |text| text.parse().unwrap());
    ProptestConfig {
        cases: cases * effort,
        rng_seed: RngSeed::Fixed(2312),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// Generates texts from the `words`, which are separated by `¦`, with now and then an arbitrary character.
fn random_text(words: &'static str, most: usize) -> impl Strategy<Value = String> {
    let word = select(words.split('¦').collect::<Vec<_>>()).prop_map(String::from);
    vec(
        prop_oneof![40 => word, 1 => any::<char>().prop_map(String::from)],
        0..most,
    )
    .prop_map(|words| words.concat())
}

fn formula() -> impl Strategy<Value = String> {
    let leaf = select(&["u", "u", "a", "λ", "0", "2", "0.5", "1e300", "π", "e"][..])
        .prop_map(String::from);
    leaf.prop_recursive(4, 12, 2, |inner| {
        let call = (
            select(crate::numerics::formula::function_names().collect::<Vec<_>>()),
            inner.clone(),
        )
            .prop_map(|(name, a)| format!("{name}({a})"));
        prop_oneof![
            call,
            (inner.clone(), select(&["+", "-", "*", "/", "^"][..]), inner)
                .prop_map(|(a, sign, b)| format!("({a}){sign}({b})"))
        ]
    })
}

/// Generates texts that are valid for some setting or other.
fn value() -> impl Strategy<Value = String> {
    let words = "1¦2¦3¦17¦pi/10¦1e-7¦2π¦max¦true¦slr,custom¦ti19¦1/4,0.3¦cubic¦rough-paper¦sinc(a*xi)¦1¦x+a¦u^2/2¦-u¦accuracy¦actions¦y¦18446744073709551615";
    let ids = WAVES.iter().map(|wave| wave.id).chain(words.split('¦'));
    prop_oneof![6 => select(ids.collect::<Vec<_>>()).prop_map(String::from), 1 => any::<f64>().prop_map(|number| format!("{number:e}")), 1 => formula()]
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn no_text_makes_a_setting_panic(text in random_text("u¦x¦a¦2¦0,5¦1e¦.¦+¦-¦*¦/¦^¦**¦(¦)¦|¦²¦⁻¦ ¦ ¦sin¦log¦np.¦pi¦e¦√", 9), index in 0..KEYS.len()) {
        for key in [Key::F, KEYS[index]] {
            let (mut settings, before) = (Settings::default(), Settings::default());
            match settings.set(key, &text) {
                Ok(()) => drop((settings.check(), settings.warnings(&[]))),
                Err(error) => {
                    prop_assert_eq!(settings, before);
                    prop_assert!(!error.cause.to_string().is_empty());
                }
            }
        }
    }

    #[test]
    fn no_table_or_array_panics(text in random_text("u¦v¦x¦y¦method¦1¦2¦0¦-3.5¦1,234¦1e308¦-1e308¦nan¦,¦,¦;¦\t¦ ¦\"¦#¦\n¦\n¦\r¦\n1,2¦\n0.5 3 1", 40),
                                header in random_text("{'descr': '<f8', ¦'fortran_order': True, ¦'shape': ¦(¦)¦4,¦0,¦2,¦}¦[¦'", 12), dim in 1..4_usize) {
        let array = [b"\x93NUMPY\x01\x00", &(header.len() as u16).to_le_bytes()[..], header.as_bytes(), &[0; 256]].concat();
        for bytes in [text.as_bytes(), &array] {
            if let Ok(Imported { samples, .. }) = import::parse(bytes, None, &|_| {}).and_then(|contents| contents.import(&Hints { dim: Some(dim), ..Hints::default() })) {
                prop_assert!(samples.values.iter().all(|values| values.len() == samples.n.pow(samples.dim as u32)));
            }
        }
    }

    #[test]
    fn no_scene_panics(text in random_text("\nn¦\nh¦\nf¦\nu¦\nset.a¦\nformat¦\ndim¦\nmethod¦ = ¦ = 4¦ = 0x7¦ = -1e999¦ = 'u'¦ = [1, 2, 3, 4]¦ = [[]]¦ = {}¦ = 1979-05-27¦\n[view]¦\n[values]¦\n[[stage]]¦\n[[pinned]]¦\"", 10)) {
        if let Ok(document) = Document::parse(&text, None) {
            prop_assert_eq!(document.scene.settings.check(), Ok(()));
        }
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn any_force_runs_or_stops_with_a_reason(f in formula()) {
        let mut settings = Settings { n: 8, ..Settings::default() };
        settings.set(Key::F, &f).unwrap();
        let (equation, initial) = (settings.equation().unwrap(), settings.initial_state().unwrap());
        let has_energy = Monitor::new(&equation, &initial).is_ok_and(|mut monitor| monitor.energy(&initial).is_finite());
        prop_assert_eq!(has_energy, Monitor::new(&equation, &initial).is_ok());
        let mut run = Simulation::new(&equation, Method::SLR, 0.1, initial).unwrap();
        prop_assert_eq!(run.advance(5).err(), run.stop());
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn scenes_round_trip(changes in vec((0..KEYS.len() + 2, value()), 0..60), looks in vec((0..VIEW_KEYS.len(), value()), 0..20),
                         samples in proptest::option::of((vec(any::<char>(), 0..9), vec(any::<f64>(), 10)))) {
        let mut scene = Scene::default();
        if let Some((name, values)) = samples {
            scene.settings.adopt(Arc::new(Samples::new(name.into_iter().collect(), 1, [values[..5].into(), values[5..].into()]).unwrap()));
        }
        for (index, text) in changes {
            let key = KEYS.get(index).map_or(Key::Parameter(['a', 'λ'][index % 2].into()), |key| *key);
            let mut settings = scene.settings.clone();
            if settings.set(key, &text).and_then(|()| settings.check()).is_ok() {
                scene.settings = settings;
            }
        }
        for (index, text) in looks {
            let _ = (VIEW_KEYS[index].read)(&mut scene.view, &text);
        }
        let text = scene.to_toml();
        prop_assert_eq!(Document::parse(&text, None).unwrap().scene, scene, "{}", text);
    }
}
