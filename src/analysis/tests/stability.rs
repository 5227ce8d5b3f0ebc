//! What is expected of one run.

use crate::Method;
use crate::analysis::playback::mode_reader::ModeReader;
use crate::analysis::resonance::{GrowthCause, Linearised, ModeClass, forecaster, stability};
use crate::settings::Key;
use crate::testing::{assert_within, settings_with, simulation};

#[test]
fn at_a_multiple_of_pi_a_mode_grows_just_where_an_edge_is_predicted() {
    // These two have modes that grow exponentially at such steps, and swamp the rest.
    let methods = Method::all().filter(|method| !["gautschi", "verlet"].contains(&method.id()));
    for method in methods {
        for h in ["pi/10", "2pi/10"] {
            let settings = settings_with(&[(Key::F, "linear"), (Key::N, "22"), (Key::H, h)]);
            let equation = settings.equation().unwrap();
            let (mode, lambda) = (ModeClass::new(&equation, [10, 0, 0]), -1.0);
            let reader = ModeReader::new(&equation, mode, lambda);
            let mut run = simulation(&settings, &method);
            let (start, mut peak) = (reader.read(run.state()), 0.0_f64);
            for _ in 0..settings.timeline().step_at(500.0) {
                run.step().unwrap();
                peak = peak.max(reader.read(run.state()));
            }
            let linearised = Linearised {
                method: &method,
                lambda,
            };
            // The tongue's own rate, 1/20, would have given 10¹⁰.
            let (low, high) = if linearised.is_on_an_edge(mode, settings.h) {
                (10.0, 1e3)
            } else {
                (0.5, 2.0)
            };
            assert_within(peak / start, low, high, &format!("{} at {h}", method.id()));
        }
    }
}

#[test]
fn no_exponential_is_predicted_on_an_edge() {
    let settings = settings_with(&[(Key::H, "pi/10")]);
    let slr = Linearised {
        method: &Method::SLR,
        lambda: -1.0,
    };
    for number in [10, 20] {
        let mode = ModeClass::new(&settings.equation().unwrap(), [number, 0, 0]);
        let growth = stability::growth(mode, &slr, settings.h).unwrap();
        assert_eq!((growth.rate, growth.cause), (0.0, GrowthCause::Edge));
    }
}

#[test]
fn a_mode_that_grows_in_the_linearised_equation_itself_is_in_no_tongue() {
    // With λ = 0.68 and L = 30, modes 0 to 3 have ω² < λ.
    let settings = settings_with(&[(Key::F, "sine"), (Key::Length, "30"), (Key::N, "16")]);
    let slr = Linearised {
        method: &Method::SLR,
        lambda: 0.68,
    };
    let equation = settings.equation().unwrap();
    assert!(slr.rate(ModeClass::new(&equation, [3, 0, 0]), 0.1) > 0.5);
    assert_eq!(
        forecaster::instability(&equation, &slr, settings.timeline()),
        None
    );
}
