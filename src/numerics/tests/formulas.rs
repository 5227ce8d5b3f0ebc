//! Checks typed forces and potentials against the same functions written in Rust.

use crate::settings::{Key, Settings};
use crate::testing::{settings_with, simulation, state_from_fn};
use crate::{Method, Monitor, Nonlinearity};

/// A formula, and a function that returns its `[f, f′, U]`.
type ForceCase = (&'static str, fn(f64) -> [f64; 3]);

const FORCES: [ForceCase; 5] = [
    ("-sin(u) - a*sin(2u)", |u| {
        [
            -u.sin() - 0.4 * (2.0 * u).sin(),
            -u.cos() - 0.8 * (2.0 * u).cos(),
            1.0 - u.cos() + 0.4 * u.sin().powi(2),
        ]
    }),
    ("u^3 - u**5", |u| {
        [
            u.powi(3) - u.powi(5),
            3.0 * u * u - 5.0 * u.powi(4),
            u.powi(6) / 6.0 - u.powi(4) / 4.0 + 1.0 / 12.0,
        ]
    }),
    ("-sign(u) tanh|u|", |u| {
        [
            -u.tanh(),
            u.tanh().powi(2) - 1.0,
            u.abs() + (-2.0 * u.abs()).exp().ln_1p() - 2_f64.ln(),
        ]
    }),
    ("-|u|u", |u| {
        [-u.abs() * u, -2.0 * u.abs(), u.abs().powi(3) / 3.0]
    }),
    ("-u/(1+u²)", |u| {
        [
            -u / (1.0 + u * u),
            (u * u - 1.0) / (1.0 + u * u).powi(2),
            (u * u).ln_1p() / 2.0,
        ]
    }),
];

#[test]
fn typed_forces_match_hand_written_ones_in_f_its_derivative_and_the_energy() {
    for (formula, by_hand) in FORCES {
        let settings = settings_with(&[(Key::F, formula), (Key::Parameter('a'.into()), "0.4")]);
        assert!(!settings.f.is_listed());
        for mean in [0.0, -1.7, 9_876.5] {
            let wave = |x: f64| mean + 0.8 * (3.0 * x).sin();
            let grid = settings.grid().unwrap();
            let (state, mut potential) = (state_from_fn(grid, |x| (wave(x), 0.0)), 0.0);
            let is_close =
                |found: f64, known: f64| (found - known).abs() <= 1e-10 * known.abs().max(1.0);
            for u in (0..128).map(|j| wave(grid.coordinate(j))) {
                let [f, slope, energy] = by_hand(u);
                assert!(is_close(settings.f.at(u), f), "{formula} at {u}");
                assert!(
                    is_close(settings.f.derivative_at(u), slope),
                    "{formula} at {u}"
                );
                potential += energy / 128.0;
            }
            let energy = Monitor::new(&settings.equation().unwrap(), &state)
                .unwrap()
                .energy(&state);
            // The mean of uₓ²/2 is (0.8·3)²/4.
            assert!(
                is_close(energy, 1.44 + potential),
                "{formula} about {mean}: {energy}"
            );
        }
    }
}

#[test]
fn a_formula_from_the_catalogue_means_its_entry_and_its_twin_runs_alike() {
    for (formula, twin, id) in [
        ("-(u**3)", "-u*u*u", "cubic"),
        ("sin(u)", "2sin(u/2)cos(u/2)", "sine"),
        ("u − u³", "u(1 - u^2)", "phi4"),
    ] {
        assert_eq!(
            settings_with(&[(Key::F, formula)]).f,
            Nonlinearity::from_id(id).unwrap()
        );
        let [listed, typed] = [id, twin].map(|f| {
            let mut run = simulation(&settings_with(&[(Key::F, f)]), &Method::LR23);
            run.advance(20).unwrap();
            run.state().clone()
        });
        assert!(typed.error(&listed).unwrap() < 1e-13, "{twin}");
    }
}

#[test]
fn a_typed_force_steps_without_allocating() {
    let mut run = simulation(&settings_with(&[(Key::F, "-sin(u) - u^5")]), &Method::LR23);
    assert_eq!(
        allocation_counter::measure(|| run.advance(5).unwrap()).count_total,
        0
    );
}

#[test]
fn a_typed_potential_sets_the_constant_and_is_refused_where_it_disagrees() {
    let energy = |potential| {
        let settings = settings_with(&[(Key::F, "-u^5"), (Key::Potential, potential)]);
        let initial = settings.initial_state().unwrap();
        Monitor::new(&settings.equation().unwrap(), &initial)
            .unwrap()
            .energy(&initial)
    };
    assert!((energy("2 + u^6/6") - energy("") - 2.0).abs() < 1e-15);
    let check = |f, potential| {
        let mut settings = Settings::default();
        settings
            .set_all(&[(Key::Potential, potential), (Key::F, f)])
            .unwrap();
        settings.check().map_err(|error| error.to_string())
    };
    for (f, potential) in [
        ("sine-gordon", "1 - cos u"),
        ("1/u", "-log(u)"),
        ("-tanh u", "log(cosh u)"),
        ("sin(u) - u", "cos(u) + u^2/2"),
        ("-sign u", "|u|"),
    ] {
        assert_eq!(check(f, potential), Ok(()), "{f}");
    }
    for (f, potential, place) in [
        (
            "-u^3",
            "-u^4/4",
            "at u = 0.5000, −U′ = 1.250000e-1 but f = -1.250000e-1",
        ),
        ("-u^2", "0.333333u^3", "at u = 0.5000"),
        ("-u - step(u - 30)", "u^2/2", "at u = 31.8"),
        (
            "-u",
            "u^2/2 + step(u - 2)",
            "jumps by 1.000e0 between u = 1.79",
        ),
    ] {
        let message = check(f, potential).unwrap_err();
        assert!(message.starts_with("--potential: U disagrees"), "{message}");
        assert!(message.contains(place), "{message}");
    }
}
