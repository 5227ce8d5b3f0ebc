//! Compares each lane of a bundle with the same run made alone.

use pulp::{Arch, Simd, WithSimd};

use super::single::Single;
use super::{Bundle, BundledRun, Bundling, Drifts, RunStart, Wanted};
use crate::numerics::simd::dispatch::at_each_width;
use crate::{Boundary, Equation, Grid, Method, Nonlinearity, Recipe, Stop};

const ALL: Wanted = Wanted {
    drifts: Drifts {
        energy: true,
        momentum: true,
        actions: true,
    },
    shell_actions: true,
};

/// Returns a 1D problem with `n` points and the force `f`. `spread` perturbs each of its parameters.
fn start(n: usize, boundary: Boundary, f: &str, spread: f64) -> RunStart {
    let grid = Grid::new(1, n, 5.0 + spread)
        .unwrap()
        .with_boundary(boundary);
    let f = Nonlinearity::from_id(f).unwrap_or_else(|| Nonlinearity::from_formula(f).unwrap());
    let equation = Equation::new(grid, 1.0 + spread, f)
        .unwrap()
        .with_shift(spread)
        .unwrap();
    RunStart::new(
        equation,
        Recipe::Rough
            .draw(grid, 1.5 + spread, 7, 1.0 - spread)
            .unwrap(),
    )
    .unwrap()
}

/// A check that each lane matches its single run, for a method, an N, and the forces that the lanes take in turn.
struct Agreement<'a> {
    method: &'a Method,
    n: usize,
    boundary: Boundary,
    forces: &'a [&'a str],
}

impl WithSimd for Agreement<'_> {
    type Output = ();

    fn with_simd<S: Simd>(self, simd: S) {
        let Self {
            method,
            n,
            boundary,
            forces,
        } = self;
        let spread = |lane: usize| 0.5 * lane as f64 / S::F64_LANES as f64;
        let starts: Vec<RunStart> = (0..S::F64_LANES)
            .map(|lane| start(n, boundary, forces[lane % forces.len()], spread(lane)))
            .collect();
        let runs: Vec<BundledRun> = (starts.iter().enumerate())
            .map(|(lane, start)| BundledRun {
                start,
                method,
                h: 0.03 + 0.04 * spread(lane),
            })
            .collect();
        let mut bundle = Bundling(&runs, ALL).with_simd(simd);
        let mut singles: Vec<Single> = runs.iter().map(|&run| Single::new(run, ALL)).collect();
        // Both parities occur.
        for steps in [1, 2, 99, 100] {
            bundle.advance_to(steps);
            for (lane, single) in singles.iter_mut().enumerate() {
                let what = format!("{method:?}, {forces:?}, N = {n}, lane {lane}, step {steps}");
                single.advance_to(steps);
                assert!(
                    bundle.state(lane).error(single.state(0)).unwrap() < 1e-12,
                    "{what}"
                );
                let [ours, theirs] = [bundle.peaks(lane), single.peaks(0)].map(|peaks| {
                    let Drifts {
                        energy,
                        momentum,
                        actions,
                    } = peaks.drifts;
                    let momentum = if boundary.has_walls() { 0.0 } else { momentum };
                    [vec![energy, momentum, actions], peaks.shell_actions].concat()
                });
                assert!(theirs[0] > 1e-9, "{what}");
                assert!(theirs[2] > 1e-9, "{what}");
                assert_eq!(bundle.stop(lane), None, "{what}");
                assert_eq!(ours.len(), theirs.len(), "{what}");
                for (a, b) in ours.iter().zip(theirs) {
                    assert!((a - b).abs() < 1e-11, "{what}: {a} and {b}");
                }
            }
        }
    }
}

fn by_its_text(method: &Method) -> Method {
    Method::from_scheme("typed", &method.text()).unwrap()
}

#[test]
fn each_lane_is_the_single_run_to_round_off_whatever_its_data_and_its_force() {
    let built_in =
        ["slr", "lr23", "ti00", "garcia-archilla"].map(|id| Method::from_id(id).unwrap());
    for method in &[built_in.clone(), built_in.each_ref().map(by_its_text)].concat() {
        for forces in [
            &["sine-gordon"][..],
            &["-u^3-u/2"],
            &["phi4", "-sin(2u)", "-u^5"],
        ] {
            for n in (3..=10)
                .map(|power| 1 << power)
                .chain([12, 20, 72, 120, 1000])
            {
                Arch::new().dispatch(Agreement {
                    method,
                    n,
                    boundary: Boundary::Periodic,
                    forces,
                });
            }
            at_each_width!(|simd| Agreement {
                method,
                n: 60,
                boundary: Boundary::Periodic,
                forces
            }
            .with_simd(simd));
        }
    }
}

#[test]
fn each_lane_between_walls_is_the_single_run_to_round_off() {
    // The drifts of Lawson 4 are too small to compare.
    for method in &Method::all()
        .filter(|method| !method.is_implicit() && *method != Method::LAWSON4)
        .collect::<Vec<_>>()
    {
        for boundary in [Boundary::Fixed, Boundary::Free] {
            for n in [4, 8, 12, 16, 20] {
                let forces = &["sine-gordon", "cos(u)-u^3"];
                Arch::new().dispatch(Agreement {
                    method,
                    n,
                    boundary,
                    forces,
                });
            }
        }
    }
}

#[test]
fn a_run_that_stops_changes_no_bit_of_another() {
    for (f, stop) in [
        ("phi4", Stop::Diverged),
        ("-u^3/sqrt(9 - u^2)", Stop::LeftDomain),
    ] {
        for method in [
            &Method::SLR,
            &Method::LR23,
            &Method::from_id("deuflhard").unwrap(),
            &by_its_text(&Method::SLR),
            &Method::from_id("erkn").unwrap(),
        ] {
            let start = &start(64, Boundary::Periodic, f, 0.0);
            let [wild, calm] = [30.0, 0.05].map(|h| BundledRun { start, method, h });
            let [mut alone, mut shared] = [&[calm][..], &[wild, calm]]
                .map(|runs| Bundling(runs, ALL).with_simd(pulp::Scalar256b));
            for steps in (1..=10).map(|count| 50 * count) {
                alone.advance_to(steps);
                shared.advance_to(steps);
                assert_eq!(shared.peaks(1), alone.peaks(0));
            }
            assert_eq!(
                [shared.stop(0), shared.stop(1)],
                [Some(stop), None],
                "{method:?}"
            );
            assert_eq!(shared.state(1), alone.state(0));
        }
    }
}
