//! Typed forces, data and filters, against ones written by hand.

use std::f64::consts::TAU;

use kgscope::settings::{Key, Settings};
use kgscope::{Method, Monitor, Nonlinearity, Stop};

use crate::shell::{Shell, column, numbers};
use crate::support::{method, sampled, scene, simulation};

/// A formula, and f, f′ and U.
type Force = (&'static str, fn(f64) -> [f64; 3]);

const FORCES: [Force; 5] = [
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
            u.powi(6) / 6.0 - u.powi(4) / 4.0,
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
        let settings = scene(&[(Key::F, formula), (Key::Parameter('a'), "0.4")]);
        assert!(!settings.f.is_listed());
        for mean in [0.0, -1.7, 9_876.5] {
            let wave = |x: f64| mean + 0.8 * (3.0 * x).sin();
            let grid = settings.grid().unwrap();
            let (state, mut potential) = (sampled(grid, |x| (wave(x), 0.0)), 0.0);
            let is_close =
                |found: f64, known: f64| (found - known).abs() <= 1e-10 * known.abs().max(1.0);
            for u in (0..128).map(|j| wave(grid.coordinate(j))) {
                let [f, slope, energy] = by_hand(u);
                assert!(
                    is_close(settings.f.at(u), f) && is_close(settings.f.derivative_at(u), slope),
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
            scene(&[(Key::F, formula)]).f,
            Nonlinearity::from_id(id).unwrap()
        );
        let [listed, typed] = [id, twin].map(|f| {
            let mut run = simulation(&scene(&[(Key::F, f)]), &Method::LR23);
            run.advance(20).unwrap();
            run.state().clone()
        });
        assert!(typed.error(&listed).unwrap() < 1e-13, "{twin}");
    }
}

#[test]
fn a_typed_force_steps_without_allocating() {
    let mut run = simulation(&scene(&[(Key::F, "-sin(u) - u^5")]), &Method::LR23);
    assert_eq!(
        allocation_counter::measure(|| run.advance(5).unwrap()).count_total,
        0
    );
}

#[test]
fn a_typed_potential_sets_the_constant_and_is_refused_where_it_disagrees() {
    let energy = |potential| {
        let settings = scene(&[(Key::F, "-u^5"), (Key::Potential, potential)]);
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
        assert!(
            message.starts_with("--potential: U disagrees") && message.contains(place),
            "{message}"
        );
    }
}

#[test]
fn leaving_the_domain_is_reported_as_that_by_every_method_and_command() {
    let settings = scene(&[
        (Key::F, "log(u)"),
        (Key::U0, "0.5 + 0.1cos(x)"),
        (Key::H, "0.01"),
    ]);
    for method in Method::all() {
        assert_eq!(
            simulation(&settings, &method).advance(1000),
            Err(Stop::LeftDomain),
            "{method:?}"
        );
    }
    let shell = Shell::new();
    let run = shell.run("run --f log(u) --u0 0.5");
    assert!(
        run.code == 3
            && run.err.contains("slr: left the domain of f at t = 1.")
            && !run.err.contains("diverged"),
        "{}",
        run.err
    );
    assert_eq!(
        column(
            &shell.ok("scan --f log(u) --u0 0.5 --points 2 --method slr"),
            "status"
        ),
        ["left-domain"; 2]
    );
    for (flags, cause) in [
        ("--f log(u)", "outside the domain of f"),
        ("--f 1/u^3 --u0 2", "type its potential"),
        ("--u0 1/x", "u₀ has no finite value at x = 0.0000"),
    ] {
        let refused = shell.run(&format!("run {flags}"));
        assert!(
            refused.code == 2 && refused.err.contains(cause),
            "{}",
            refused.err
        );
    }
    assert!(
        shell
            .run("run --f u^5 --amplitude 50")
            .err
            .contains("diverged")
    );
}

#[test]
fn typed_data_are_their_formula_on_the_grid_and_warn_unless_periodic() {
    let shell = Shell::new();
    let run = shell.run("run --dim 3 --n 4 --length 3 --u0 a*sin(2pi*x/L)+cos(2pi*z/3)sin(2pi*y/3) --set a=1/4 --t-end 0 --method slr --state s.csv");
    assert!(run.code == 0 && !run.err.contains("note"), "{}", run.err);
    let [x, y, z, u, v] = ["x", "y", "z", "u", "v"].map(|name| numbers(&shell.read("s.csv"), name));
    for point in 0..64 {
        let [x, y, z] = [x[point], y[point], z[point]].map(|position| TAU * position / 3.0);
        assert!((u[point] - 0.25 * x.sin() - z.cos() * y.sin()).abs() < 1e-15 && v[point] == 0.0);
    }
    for (flags, warning) in [
        ("--u0 tanh(x)", "u₀ is not periodic in x: it jumps by 1.99 "),
        (
            "--dim 2 --n 8 --v0 y^2",
            "v₀ is not periodic in y: its slope jumps",
        ),
        ("--u0 b*sin(x)", "b is a parameter"),
    ] {
        let run = shell.run(&format!("run --t-end 0 {flags}"));
        assert!(run.code == 0 && run.err.contains(warning), "{}", run.err);
    }
    for (flags, cause) in [
        ("--u0 sin(y)", "uses y, which a 1D grid lacks"),
        ("--set b=2", "has a parameter b"),
        ("--set e=2", "no parameter"),
        ("--psi 2", "must tend to 1"),
        ("--f 1/2u", "1/(2u), or (1/2)u\n    1/2u\n    ^^^^"),
    ] {
        let run = shell.run(&format!("run {flags}"));
        assert!(run.code == 2 && run.err.contains(cause), "{}", run.err);
    }
}

#[test]
fn typed_filters_are_one_more_row_of_the_family() {
    let settings = scene(&[
        (Key::Psi, "tan(xi/2)/(xi/2)"),
        (Key::Phi, "sin(ξ)/ξ * (1 + sin²(ξ/2)/c)"),
        (Key::Parameter('c'), "3"),
    ]);
    assert_eq!(settings.text(Key::Method), "slr,lr23,custom");
    let [typed, listed] = [settings.methods[2].clone(), method("hochbruck-lubich")].map(|method| {
        let mut run = simulation(&settings, &method);
        run.advance(100).unwrap();
        run.state().clone()
    });
    assert!(typed.error(&listed).unwrap() < 1e-12);

    let shell = Shell::new();
    let table =
        shell.ok("resonances --method deuflhard --psi 1 --phi 1 --n 32 --h-min 0.3 --h-max 0.32");
    let rows = |id: &str| {
        table
            .lines()
            .filter_map(|row| row.strip_prefix(id))
            .collect::<Vec<_>>()
    };
    assert!(!rows("custom").is_empty() && rows("custom") == rows("deuflhard"));
    assert!(
        shell
            .run("run --psi sqrt(1-xi)")
            .err
            .contains("custom: left the domain of its filters")
    );
}
