//! Compares steps and sweeps between walls with periodic ones.

use kgscope::internals::Settings;
use kgscope::{Boundary, Method, SweepRequest, Variable};

use crate::measure::compare;

pub fn against_periodic() {
    for boundary in [Boundary::Fixed, Boundary::Free] {
        let both = |dim, n| {
            [Boundary::Periodic, boundary].map(|boundary| Settings {
                dim,
                n,
                boundary,
                h: 0.01,
                ..Settings::default()
            })
        };
        for (dim, n) in [(1, 128), (1, 4096), (2, 256), (1, 1001), (3, 40)] {
            for method in [Method::SLR, Method::LR23] {
                let what = format!(
                    "a step of {} with {boundary} ends ÷ periodic, N = {n} in {dim}D",
                    method.id()
                );
                let runs = both(dim, n).map(|settings| settings.simulation(&method).unwrap());
                compare(&what, runs, Some(1.5), |run| {
                    run.advance(4_000_000 / run.state().grid().points() as u64)
                        .unwrap();
                });
            }
        }
        for n in [32, 128] {
            let sweeps = both(1, n).map(|settings| {
                let steps = (0..32).map(|i| 0.05 + 0.001 * f64::from(i));
                SweepRequest::new(&settings.problem().unwrap(), [Method::SLR], 0.1, 400.0)
                    .and_then(|sweep| sweep.vary(Variable::H, steps))
                    .unwrap()
            });
            compare(&format!("    a sweep, N = {n}"), sweeps, None, |sweep| {
                sweep.compute().unwrap();
            });
        }
    }
}
