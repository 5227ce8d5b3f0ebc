//! Resonances of three and four waves, against exhaustive search and a real run.

use std::collections::BTreeSet;
use std::f64::consts::TAU;

use super::prediction::predict;
use crate::analysis::resonance::waves::Waves;
use crate::settings::Settings;
use crate::testing::{assert_within, mean_force, method, simulation};
use crate::{Monitor, State};

/// Finds every resonance of `count` waves on a small grid, by trying all wave vectors and all signs.
fn all_resonances(settings: &Settings, count: u32) -> BTreeSet<(Vec<[u32; 3]>, String)> {
    let (n, dim) = (settings.n, settings.dim);
    let points = n.pow(dim as u32);
    let mut found = BTreeSet::new();
    for choice in 0..points.pow(count) {
        let vector =
            |wave: u32| [0, 1, 2].map(|axis| choice / points.pow(wave) % points / n.pow(axis) % n);
        let vectors: Vec<[usize; 3]> = (0..count).map(vector).collect();
        if (0..3).any(|axis| vectors.iter().map(|vector| vector[axis]).sum::<usize>() % n != 0) {
            continue;
        }
        let sizes: Vec<[u32; 3]> = vectors
            .iter()
            .map(|vector| vector.map(|j| j.min(n - j) as u32))
            .collect();
        let omega = |size: &[u32; 3]| {
            (f64::from(size.iter().map(|j| j * j).sum::<u32>()) * (TAU / settings.length).powi(2)
                + settings.rho
                + 1.0)
                .sqrt()
        };
        for (signs, m) in (0..1 << count).flat_map(|signs| (1..9).map(move |m| (signs, m))) {
            let sum: f64 = sizes
                .iter()
                .enumerate()
                .map(|(wave, size)| omega(size) * if signs >> wave & 1 == 1 { -1.0 } else { 1.0 })
                .sum();
            let h = TAU * f64::from(m) / sum;
            if settings.scan_range().contains(&h) {
                found.insert((class(&sizes), format!("{h:.9}")));
            }
        }
    }
    found
}

/// Returns a canonical form, which is equal for sets of modes that differ only in the order of the modes or of the
/// axes.
fn class(modes: &[[u32; 3]]) -> Vec<[u32; 3]> {
    let orders = [
        [0, 1, 2],
        [1, 0, 2],
        [0, 2, 1],
        [1, 2, 0],
        [2, 0, 1],
        [2, 1, 0],
    ];
    let turned = |order: [usize; 3]| {
        let mut modes: Vec<[u32; 3]> = modes
            .iter()
            .map(|mode| order.map(|axis| mode[axis]))
            .collect();
        modes.sort_unstable();
        modes
    };
    orders.map(turned).into_iter().min().unwrap()
}

#[test]
fn the_waves_that_are_listed_are_all_there_are_with_the_lowest_first() {
    for (dim, n, count) in [(1, 16, 3), (1, 11, 4), (2, 6, 3), (2, 5, 4), (3, 4, 3)] {
        let settings = Settings {
            dim,
            n,
            length: 5.0,
            rho: 0.2,
            h_min: 0.5,
            h_max: 0.9,
            ..Settings::default()
        };
        let waves = Waves::find(
            &settings.equation().unwrap(),
            -1.0,
            count as usize,
            &settings.scan_range(),
        );
        let entry = |resonance: &crate::analysis::resonance::Resonance| {
            (
                class(
                    &resonance
                        .modes
                        .iter()
                        .map(|mode| mode.index)
                        .collect::<Vec<_>>(),
                ),
                format!("{:.9}", resonance.h),
            )
        };
        assert_eq!(
            waves.list.iter().map(entry).collect::<BTreeSet<_>>(),
            all_resonances(&settings, count),
            "{count} waves in {dim}D"
        );
        assert!(waves.list.len() > 10);
        assert_eq!(waves.cut_at, None);
        assert!(
            waves
                .list
                .is_sorted_by_key(|resonance| resonance.modes[count as usize - 1].omega)
        );
    }
}

#[test]
fn three_modes_in_resonance_are_predicted_and_trade_their_actions() {
    let settings = Settings {
        h_min: 0.43,
        h_max: 0.45,
        ..mean_force()
    };
    let waves = predict(&settings).waves;
    let (three, four) = (waves.three, waves.four);
    let h = three
        .list
        .iter()
        .find(|resonance| resonance.to_string() == "1 6 7")
        .unwrap()
        .h;
    assert_eq!(format!("{h:.6}"), "0.439325");
    assert_eq!(four.list.len(), 0);
    for (id, factor) in ["deuflhard", "slr-c"]
        .into_iter()
        .flat_map(|id| [(id, 1.0), (id, 1.01)])
    {
        let settings = Settings {
            h: factor * h,
            ..settings.clone()
        };
        let mut run = simulation(&settings, &method(id));
        let monitor = Monitor::new(&settings.equation().unwrap(), run.state()).unwrap();
        let actions =
            |state: &State| [6, 7].map(|mode| monitor.actions(state).nth(mode).unwrap().1);
        let (start, mut growth) = (actions(run.state()), [0.0_f64; 2]);
        while run.steps() < settings.timeline().last_step() {
            run.step().unwrap();
            let now = actions(run.state());
            growth = [0, 1].map(|mode| growth[mode].max(now[mode] / start[mode]));
        }
        let known = if factor > 1.0 {
            [(1.0, 1.15); 2]
        } else {
            [(5.1, 5.3), (9.5, 10.5)]
        };
        for (growth, (low, high)) in growth.into_iter().zip(known) {
            assert_within(
                growth,
                low,
                high,
                &format!("the growth in {id} at {factor}h"),
            );
        }
    }
}
