//! Typed forces, data and filters, as the commands take them.

use std::f64::consts::TAU;

use kgscope::internals::Key;
use kgscope::{Method, Stop};

use crate::shell::{Shell, column, numbers};
use crate::support::{method, scene, simulation};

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

#[test]
fn a_letter_that_was_meant_as_a_variable_gets_a_warning_unless_it_is_set() {
    let shell = Shell::new();
    let warning = |flags: &str| {
        let outcome = shell.run(&format!("run --t-end 0 {flags}"));
        assert_eq!(outcome.code, 0, "{}", outcome.err);
        outcome
            .err
            .lines()
            .find(|line| line.starts_with("warning: in"))
            .map(String::from)
    };
    for (flags, letter, words) in [
        ("--f -sin(u)-0.1*v", "v", "may depend only on u"),
        ("--f -(1+0.5cos(x))*sin(u)", "x", "may depend only on u"),
        ("--f -sin(u)+0.1cos(t)", "t", "may depend only on u"),
        ("--f φ-φ^3", "ϕ", "write u"),
        ("--f -sin(w)", "w", "write u"),
        ("--u0 exp(-r^2)", "r", "sqrt(x^2 + y^2)"),
        ("--u0 cos(x-t)", "t", "v₀"),
        ("--u0 4ArcTan[E^x]", "E", "write e"),
        ("--u0 H(1-x^2)", "H", "step("),
        ("--f -V(u)", "V", "no function has that name"),
        ("--u0 exp(1j*x)", "j", "imaginary"),
        ("--u0 1d-2*cos(x)", "d", "1e-2"),
        ("--psi sinc(h*xi)", "h", "write xi"),
    ] {
        assert!(
            warning(flags).is_some_and(|line| line.contains(words)),
            "{flags}"
        );
        let set = format!("{flags} --set {letter}=1");
        assert_eq!(warning(&set), None);
        assert_eq!(
            shell.ok(&format!("run --t-end 1 {flags}")),
            shell.ok(&format!("run --t-end 1 {set}"))
        );
    }
    assert!(warning("--u0 Acos(x/4)").unwrap().contains("write A*cos"));
    assert_eq!(
        warning("--f -a*sin(u) --u0 A(1-cos(2pi*x/L))+acos(0)"),
        None
    );
}

#[test]
fn runs_take_the_limit_at_a_removable_singularity() {
    let shell = Shell::new();
    let end = |flags: &str| {
        shell.ok(&format!("run {flags} --state end.csv"));
        ["x", "u"].map(|name| crate::shell::numbers(&shell.read("end.csv"), name))
    };
    assert!((end("--u0 sin(x)/x --t-end 0")[1][64] - 1.0).abs() < 1e-15);
    let [x, u] = end("--u0 (exp(x-0.3)-1)/(x-0.3) --n 20 --length 2 --t-end 0");
    assert!(x[13] - 0.3 != 0.0 && (u[13] - 1.0).abs() < 1e-12);
    let [cancelling, plain] = ["-(1-cos(u))/u^2", "-sinc(u/2)^2/2"].map(|f| {
        end(&format!(
            "--f={f} --u0 exp(-x^2) --length 40 --n 256 --h 0.01 --t-end 1"
        ))
    });
    assert!(
        cancelling[1]
            .iter()
            .zip(&plain[1])
            .all(|(a, b)| (a - b).abs() < 1e-10)
    );
    // A Gaussian stands still under this force.
    let [x, u] = end("--f u*log(u^2) --u0 exp((1-x^2)/2) --length 40 --n 256 --h 0.01 --t-end 1");
    assert!(
        u.len() == 512
            && x.iter()
                .zip(u)
                .all(|(x, u)| (u - (0.5 - x * x / 2.0).exp()).abs() < 1e-4)
    );
    let [_, u] = end(
        "--method gautschi --psi 2(1-cos(xi))/(xi*sin(xi)) --phi 1 --rho 1e-12 --n 16 --t-end 10",
    );
    assert!((0..16).all(|j| (u[j] - u[16 + j]).abs() < 1e-11));
}
