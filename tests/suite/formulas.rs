//! Typed forces, data and filters, as the commands take them.

use std::f64::consts::TAU;

use kgscope::internals::Key;
use kgscope::{Method, Nonlinearity, Stop};

use crate::shell::{Shell, column, numbers};
use crate::support::{method, settings_with, simulation};

#[test]
fn leaving_the_domain_is_reported_as_that_by_every_method_and_command() {
    let settings = settings_with(&[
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
    assert_eq!(run.code, 3, "{}", run.err);
    assert!(
        run.err.contains("slr: left the domain of f at t = 1."),
        "{}",
        run.err
    );
    assert!(!run.err.contains("diverged"), "{}", run.err);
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
        refused.assert_refused(cause);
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
    assert_eq!(run.code, 0, "{}", run.err);
    assert!(!run.err.contains("note"), "{}", run.err);
    let [x, y, z, u, v] = ["x", "y", "z", "u", "v"].map(|name| numbers(&shell.read("s.csv"), name));
    for point in 0..64 {
        let [x, y, z] = [x[point], y[point], z[point]].map(|position| TAU * position / 3.0);
        assert!((u[point] - 0.25 * x.sin() - z.cos() * y.sin()).abs() < 1e-15);
        assert!(v[point] == 0.0);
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
        assert_eq!(run.code, 0, "{}", run.err);
        assert!(run.err.contains(warning), "{}", run.err);
    }
    for (flags, cause) in [
        ("--u0 sin(y)", "uses y, which a 1D grid lacks"),
        ("--set b=2", "has a parameter b"),
        ("--set e=2", "no parameter"),
        ("--psi 2", "must tend to 1"),
        ("--f 1/2u", "1/(2u), or (1/2)u\n    1/2u\n    ^^^^"),
    ] {
        let run = shell.run(&format!("run {flags}"));
        run.assert_refused(cause);
    }
}

#[test]
fn typed_filters_are_one_more_row_of_the_family() {
    let settings = settings_with(&[
        (Key::Psi, "tan(xi/2)/(xi/2)"),
        (Key::Phi, "sin(ξ)/ξ * (1 + sin²(ξ/2)/c)"),
        (Key::Parameter('c'.into()), "3"),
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
    assert!(!rows("custom").is_empty());
    assert_eq!(rows("custom"), rows("deuflhard"));
    assert!(
        shell
            .run("run --psi sqrt(1-xi)")
            .err
            .contains("custom: left the domain of its coefficients")
    );
}

#[test]
fn a_letter_that_was_meant_as_a_variable_is_refused_unless_it_has_a_value() {
    let shell = Shell::new();
    for (flags, letter, words) in [
        (
            "--f -sin(u)-0.1*v",
            "v",
            "--f: f may depend only on u, not on v. If v is a constant, give it a value, as by --set v=0.4",
        ),
        ("--f -(1+0.5cos(x))*sin(u)", "x", "may depend only on u"),
        ("--f -sin(u)+0.1cos(t)", "t", "may depend only on u"),
        (
            "--f -u --potential u^2/2+t",
            "t",
            "--potential: U may depend only on u",
        ),
        ("--f φ-φ^3", "ϕ", "write u"),
        ("--f -sin(w)", "w", "write u"),
        ("--f -ρ*u^3 --rho 4", "ρ", "the equation's own ρ"),
        ("--u0 exp(-r^2)", "r", "sqrt(x^2 + y^2)"),
        ("--u0 cos(x-t)", "t", "v₀"),
        (
            "--v0 cos(x-t) --dim 2 --n 8",
            "t",
            "--v0: v₀ may depend only on x, y, z and the length L",
        ),
        ("--u0 4ArcTan[E^x]", "E", "write e"),
        ("--u0 H(1-x^2)", "H", "step("),
        ("--f -V(u)", "V", "no function has that name"),
        ("--u0 exp(1j*x)", "j", "imaginary"),
        ("--u0 1d-2*cos(x)", "d", "1e-2"),
        ("--psi sinc(h*xi)", "h", "write xi"),
    ] {
        let refused = shell.run(&format!("run --t-end 0 {flags}"));
        refused.assert_refused(words);
        assert!(refused.out.is_empty(), "{flags}: {}", refused.err);
        let set = shell.run(&format!("run --t-end 0 {flags} --set {letter}=1"));
        assert_eq!(set.code, 0, "{flags}: {}", set.err);
        assert!(!set.err.contains("may depend"), "{flags}: {}", set.err);
    }
    for command in [
        "converge",
        "scan",
        "sweep --vary h=1,2",
        "resonances",
        "safe-h",
        "scene",
        "link",
        "figure --out a.svg",
        "",
    ] {
        let refused = shell.run(&format!("{command} --f -sin(u)-0.1*v"));
        refused.assert_refused("not on v");
    }
    shell.ok("run --t-end 0 --f -a*sin(u) --u0 A(1-cos(2pi*x/L))+acos(0)");
    assert!(Nonlinearity::from_formula("-sin(u)-0.1*v").is_err());
    assert!(Nonlinearity::from_formula_with("-sin(u)-0.1*v", &[('v', 2.0)]).is_ok());
}

#[test]
fn a_sweep_or_a_film_over_such_a_letter_gives_it_its_values() {
    let shell = Shell::new();
    let errors = |letter: &str| {
        let table = shell.ok(&format!(
            "sweep --n 16 --t-end 5 --f -{letter}*sin(u) --vary set.{letter}=0.5,2"
        ));
        numbers(&table, "max_energy_error")
    };
    assert_eq!(errors("v"), errors("a"));
    assert_eq!(shell.run("sweep --f -v*sin(u)+x --vary set.v=1,2").code, 2);
    shell.ok("figure --plot wave --n 16 --t-end 1 --f -v*sin(u) --over set.v=1,2 --out a.gif");
}

#[test]
fn a_call_with_two_likely_meanings_is_refused() {
    let shell = Shell::new();
    for (u0, words) in [
        ("Acos(x/4)", "“Acos” is ambiguous; write A*cos, or acos"),
        (
            "x.*sinc(x)",
            "write sincpi for the sin(πx)/(πx) of MATLAB and Julia, or Sinc",
        ),
        ("log(2,5)*cos(x)", "“log(2,5)” is ambiguous"),
    ] {
        let refused = shell.run(&format!("run --t-end 0 --u0 {u0}"));
        refused.assert_refused(words);
    }
    assert!(Nonlinearity::from_formula("Asin(u)").is_err());
}

/// Release a41dd53 wrote the stored files, and ran them with v, t and r as the constant 1.
#[test]
fn stored_scenes_that_rely_on_such_letters_and_calls_open_as_they_ran() {
    /// The final u of a run, and the run's standard error.
    struct End {
        u: Vec<f64>,
        err: String,
    }
    const PLAIN: &str = "--f -sin(u)-0.1 --u0 0.1cos(x-1) --v0 0.1acos(cos(x)/2) --n 16";
    let shell = Shell::new();
    let end = |start: &str| {
        let run = shell.run(&format!("run {start} --t-end 1 --state end.csv"));
        assert_eq!(run.code, 0, "{start}: {}", run.err);
        End {
            u: numbers(&shell.read("end.csv"), "u"),
            err: run.err,
        }
    };
    let expected = end(PLAIN).u;
    for name in [
        "scene.toml",
        "lesson.toml",
        "last.toml",
        "picture.svg",
        "link.txt",
    ] {
        std::fs::copy(format!("tests/release-a41dd53/{name}"), shell.path(name)).unwrap();
        let start = if name == "link.txt" {
            shell.read(name)
        } else {
            name.into()
        };
        let End { u, err: said } = end(&start);
        assert_eq!(u, expected, "{name}");
        assert!(
            said.contains("warning: in the scene, v is a constant, which is 1 unless it is set"),
            "{said}"
        );
        let saved = shell.ok(&format!("scene {start}"));
        assert!(
            ["set.v = 1\n", "set.t = 1\n", "0.1acos("]
                .iter()
                .all(|line| saved.contains(line)),
            "{saved}"
        );
        shell.write("saved.toml", &saved);
        assert!(!end("saved.toml").err.contains("warning"));
    }
    for (stored, plain) in [
        ("x.*sinc(x)", "x*sinc(x)"),
        ("log(2,5)*cos(x)", "log(2.5)*cos(x)"),
    ] {
        shell.write("old.toml", &format!("u0 = '{stored}'"));
        assert_eq!(end("old.toml").u, end(&format!("--u0 {plain}")).u);
    }
    shell.write(
        "numbers.toml",
        "vary = ['h=0.1:Acos(0.9):3']\nrho = 'Acos(0)'",
    );
    shell.ok("scene numbers.toml");
    // A pinned run has letters of its own, and a stage may give a value to one of its lesson's.
    shell.write("pinned.toml", "[[pinned]]\nf = '-u-x'");
    assert!(shell.ok("scene pinned.toml").contains("set.x = 1"));
    shell.write("staged.toml", "f = '-v*u'\n[[stage]]\nset.v = 2");
    assert!(!end("staged.toml").err.contains("warning"));
}

#[test]
fn commands_warn_of_data_that_the_grids_of_their_runs_cannot_hold() {
    let said = |arguments: &str| {
        let outcome = Shell::new().run(&format!("{arguments} --t-end 1"));
        assert_eq!(outcome.code, 0, "{}", outcome.err);
        outcome.err
    };
    let aliased = "N = 24 cannot hold u₀, which reaches mode 21 in x and needs N ≥ 43\n";
    for arguments in ["run --n 24", "converge --n 24", "sweep --vary n=24,64"] {
        assert!(
            said(&format!("{arguments} --u0 sin(21x)")).contains(&format!("warning: {aliased}"))
        );
    }
    assert!(
        said("sweep --n 24 --u0 sin(k*x) --vary set.k=1,21")
            .contains(&format!("where k = 21, {aliased}"))
    );
    assert!(!said("sweep --n 24 --u0 sin(21x) --vary n=48,64").contains("warning"));
    assert!(said("run --u0 exp(-(x-50)^2)").contains("x runs from −3.142 to 3.142"));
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
    assert!(x[13] - 0.3 != 0.0);
    assert!((u[13] - 1.0).abs() < 1e-12);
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
    assert_eq!(u.len(), 512);
    assert!(
        x.iter()
            .zip(u)
            .all(|(x, u)| (u - (0.5 - x * x / 2.0).exp()).abs() < 1e-4)
    );
    let [_, u] = end(
        "--method gautschi --psi 2(1-cos(xi))/(xi*sin(xi)) --phi 1 --rho 1e-12 --n 16 --t-end 10",
    );
    assert!((0..16).all(|j| (u[j] - u[16 + j]).abs() < 1e-11));
}

#[test]
fn a_name_of_several_characters_is_a_parameter_once_it_is_set() {
    let shell = Shell::new();
    let run = |flags: &str| shell.run(&format!("run --n 16 --t-end 1 {flags}"));
    let plain = run(
        "--f -a*u^3 --u0 sin(x-b)/c --psi sinc(d*xi) --set a=2 --set b=1 --set c=3 --set d=0.5",
    );
    for [a, b, c, d] in [
        ["gamma", "x0", "Lx", "eps"],
        ["lambda", "x_0", "ω0", "k_max"],
    ] {
        let flags = format!(
            "--f -{a}*u^3 --u0 sin(x-{b})/{c} --psi sinc({d}*xi) --set {a}=2 --set {b}=1 --set {c}=3"
        );
        let refusal = run(&flags);
        assert_eq!(refusal.code, 2);
        assert!(
            refusal.err.contains(&format!("as by --set {d}=0.4")),
            "{}",
            refusal.err
        );
        assert_eq!(run(&format!("{flags} --set {d}=0.5")).out, plain.out);
        shell.ok(&format!("scene {flags} --set {d}=0.5 --out s.toml"));
        assert_eq!(run("s.toml").out, plain.out);
    }
    let sweep = |name: &str| {
        let table = shell.ok(&format!(
            "sweep --n 16 --t-end 5 --f -{name}*sin(u) --vary set.{name}=0.5,2"
        ));
        table.replace(&format!("set.{name}"), "")
    };
    assert_eq!(sweep("eps"), sweep("a"));
    // No release has given such a name a value by itself, so a scene gets none either.
    shell.write("s.toml", "f = '-gamma*u'");
    assert!(
        shell
            .run("run s.toml")
            .err
            .contains("“gamma” is not a known name")
    );
    for name in ["sin", "pi", "e", "2a", "if"] {
        assert!(
            run(&format!("--set {name}=1"))
                .err
                .contains("is no parameter"),
            "{name}"
        );
    }
}

#[test]
fn a_derivative_of_u_is_never_offered_as_a_parameter() {
    let refusal = Shell::new().run("run --f -sin(u)-0.1*u_t");
    assert!(
        refusal.err.contains("cannot use the derivatives of u"),
        "{}",
        refusal.err
    );
}
