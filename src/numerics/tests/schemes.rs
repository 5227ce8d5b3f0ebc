//! Typed schemes compute what their text says, and a faulty text is refused at its fault.

use crate::formats::scene::EXAMPLE_SCHEMES;
use crate::numerics::integrators::{LinearMode, TypedError, product};
use crate::testing::{assert_within, method, settings_from_flags, simulation};
use crate::{Method, Stop};

const STRANG: &str = "q_new, P = flow(h, q, p + h/2*g(q))\np_new = P + h/2*g(q_new)";

fn typed(text: &str) -> Method {
    Method::typed("mine", text).unwrap_or_else(|error| panic!("{error}:\n{text}"))
}

fn example(id: &str) -> Method {
    typed(
        EXAMPLE_SCHEMES
            .iter()
            .find(|[known, _]| *known == id)
            .unwrap()[1],
    )
}

/// Asserts that two methods agree to round-off, there and back, on several kinds of problem.
#[track_caller]
fn assert_same(one: &Method, other: &Method) {
    for flags in [
        "--n 16 --f sine --h 0.05",
        "--n 15 --f cubic --amplitude 1 --shift 0.7 --h 0.1",
        "--n 6 --dim 2 --f -u^3-tanh(u) --rho 2 --h 0.2",
        "--n 32 --f phi4 --h 1e-4",
    ] {
        let [ours, theirs] = [one, other].map(|method| {
            let mut there = simulation(&settings_from_flags(flags), method);
            there.advance(20).unwrap();
            let mut back = there.reversed().unwrap();
            back.advance(7).unwrap();
            [there, back].map(|run| run.state().clone())
        });
        for (ours, theirs) in ours.iter().zip(&theirs) {
            assert_within(
                ours.error(theirs).unwrap(),
                0.0,
                1e-12,
                &format!("{other:?} with {flags}"),
            );
        }
    }
}

#[test]
fn the_text_of_every_method_reads_back_as_that_method() {
    let custom =
        settings_from_flags("--method custom --psi sinc(a*xi)^2 --phi (2-2cos(xi))/xi^2").methods;
    for method in Method::all().chain(custom) {
        assert_same(&typed(&method.text()), &method);
    }
}

#[test]
fn the_examples_have_the_properties_of_the_manual() {
    let (yes, no) = (Some(true), Some(false));
    for (id, order, symmetric, symplectic, evaluations, equal) in [
        ("my-slr", 2.0, yes, None, 1..=1, "slr"),
        ("my-lr23", 2.0, no, no, 2..=2, "lr23"),
        ("my-strang", 2.0, yes, yes, 1..=1, "deuflhard"),
        ("my-lr23-sym", 2.0, yes, no, 10..=16, "lr23-sym"),
        ("imex", 2.0, yes, yes, 1..=1, ""),
        ("triple-jump", 4.0, yes, yes, 3..=3, ""),
        ("leapfrog", 2.0, yes, None, 1..=1, ""),
    ] {
        let (scheme, found) = (example(id), *example(id).properties());
        assert_eq!(
            (found.order, found.is_symmetric, found.is_symplectic),
            (Some(order), symmetric, symplectic),
            "{id}"
        );
        assert!(evaluations.contains(&found.evaluations.unwrap()), "{id}");
        if let Some(built_in) = Method::from_id(equal) {
            assert_same(&scheme, &built_in);
        }
    }
    assert_eq!(
        example("my-lr23")
            .with_parameter('a'.into(), 0.9)
            .properties()
            .order,
        Some(1.0)
    );
}

#[test]
fn round_off_does_not_hide_the_order_of_numerovs_method() {
    let text = "start lawson4
        a = g(q) - omega^2*q
        a_old = g(q_old) - omega^2*q_old
        q_new = q
        repeat until converged
            q_new = (2q - q_old + h^2/12*(g(q_new) + 10a + a_old))/(1 + xi^2/12)
        end
        p_new = (q_new - q)/h + h/24*(7*(g(q_new) - omega^2*q_new) + 6a - a_old)";
    assert_eq!(typed(text).properties().order, Some(4.0));
}

#[test]
fn other_ways_to_write_a_step_give_the_same_step() {
    for text in [
        "p = p + h g(q)/2\nq, p = flow(h, q, p)\np_new = p + g(q)*h/2\nq_new = q",
        "(Q, P) = flow(h, q, p + 0.5*h*g(q)); # a comment\r\nq_new = Q\r\np_new = P - (-5e-1)h g(Q)",
        "P = p + \\frac{h}{2} g(q)\nq_new = np.cos(hω)*q + sin(\\xi)/\\omega*P\np_new = cos(ξ)P − ω·sin ξ·q + h/2*g(q_new)",
        "q_new, p_new = strang(h, q, p)\nunused = dg(q, g(p))",
        "Q = q\nP = p + h/2*g(q)\nrepeat 2\nrepeat 5\nQ, P = flow(h/10, Q, P)\nend\nend\nq_new = Q\np_new = P + h/2*g(Q)",
        // The first kick is the same in every round, and the second lags one round behind.
        "q_new = q\nrepeat until converged\nG = g(q_new)\nq_new, P = flow(h, q, p + h/2*g(q))\np_new = P + h/2*G\nend",
        // The first round leaves the results as they are.
        "G = 0*q\nq_new, p_new = flow(h, q, p + h/2*g(q))\nP = p_new\nrepeat until converged\np_new = P + h/2*G\nG = g(q_new)\nend",
        // This sum has more terms than one loop takes.
        "A = g(q) + g(2q) + g(3q) + g(4q)\nB = g(5q) + g(6q) + g(7q) + g(8q)\nq_new, P = flow(h, q, p + h/2*g(q))\np_new = P + h/2*g(q_new) + 1e-9*(A + B) - 1e-9*(B + A)",
    ] {
        assert_same(&typed(text), &method("deuflhard"));
    }
}

#[test]
fn an_evaluation_is_made_once() {
    for (text, count) in [
        (method("slr-c").text(), 1),
        (method("grimm-hochbruck").text(), 1),
        (method("verlet").text(), 1),
        (method("lawson4").text(), 4),
        (
            "start lie\nq_new = q + h*p + h^2*(g(q) - g(q_old))\np_new = p + h*g(q)".into(),
            1,
        ),
        (format!("{STRANG}\nunused = g(p)"), 1),
    ] {
        assert_eq!(typed(&text).properties().evaluations, Some(count), "{text}");
    }
}

#[test]
fn a_coefficient_keeps_its_digits_near_zero() {
    for (formula, limit, curvature) in [
        ("(sinc(xi) - cos(xi))/xi^2", 1.0 / 3.0, -1.0 / 30.0),
        ("1/xi^2 - cos(xi)/xi^2", 0.5, -1.0 / 24.0),
        (
            "(h*omega - sin(h*omega))/(h^3*omega^3)",
            1.0 / 6.0,
            -1.0 / 120.0,
        ),
        ("(cos(xi) - 1 + xi^2/2)/xi^4", 1.0 / 24.0, -1.0 / 720.0),
        ("tan(xi/2)/xi", 0.5, 1.0 / 24.0),
    ] {
        let scheme = typed(&format!("b = {formula}\nq_new = b*q\np_new = p"));
        for (h, xi) in [
            (0.1, 0.0),
            (0.1, 1e-12),
            (3.0, 1e-7),
            (-1e-5, 1e-5),
            (1e-5, 1e-3),
        ] {
            let found = scheme
                .step_matrix(LinearMode::new(h, xi / h.abs(), 0.0))
                .unwrap()
                .step[0][0];
            assert_within(
                found - limit - curvature * xi * xi,
                -1e-12,
                1e-12,
                &format!("{formula} at {xi}"),
            );
        }
    }
}

#[test]
fn the_multipliers_of_every_example_give_the_growth_of_its_matrix() {
    for [id, _] in EXAMPLE_SCHEMES {
        for (h, omega) in [
            (0.1, 0.0),
            (0.1, 1.0),
            (0.1, 7.0),
            (0.3126, 10.0),
            (0.5, 3.1),
            (0.3, 31.0),
        ] {
            let (scheme, mode) = (example(id), LinearMode::new(h, omega, -1.0));
            // The matrix is squared 30 times, and scaled back each time.
            let (mut power, mut growth) = (scheme.step_matrix(mode).unwrap().step, 0.0);
            for squarings in 1..=30 {
                power = product(&power, &power);
                let size: f64 = power.as_flattened().iter().map(|entry| entry.abs()).sum();
                power = power.map(|row| row.map(|entry| entry / size));
                growth += size.ln() / 2_f64.powi(squarings);
            }
            assert_within(
                scheme.amplification(mode).growth() - growth,
                -1e-7,
                1e-7,
                &format!("{id} at {h}, {omega}"),
            );
        }
    }
    let leapfrog = example("leapfrog").amplification(LinearMode::new(0.1, 0.0, -1.0));
    assert_eq!(leapfrog.multipliers().len(), 4);
}

#[test]
fn a_scheme_that_is_wrong_is_a_result() {
    let outcome =
        |text: &str| simulation(&settings_from_flags("--n 8"), &typed(text)).advance(5000);
    assert_eq!(outcome("q_new = 2q\np_new = p"), Err(Stop::Diverged));
    assert_eq!(
        outcome("q_new = q/omega\np_new = p"),
        Err(Stop::CoefficientUndefined)
    );
    let flipping = "q_new = q\np_new = p\nrepeat until converged\nq_new = -q_new\nend";
    assert_eq!(outcome(flipping), Err(Stop::NotConverged));
    assert_eq!(typed(flipping).properties().order, None);
    for text in [
        "q_new = q\np_new = q",
        "q_new = 0\np_new = g(0)",
        "q_new = g(0q)\np_new = g(0q)",
    ] {
        assert_eq!(
            (outcome(text), typed(text).properties().order),
            (Ok(()), Some(0.0)),
            "{text}"
        );
    }
}

#[test]
fn a_fault_is_marked_at_its_place() {
    let many =
        |line: &str| format!("Q = q\nP = p\nc = xi\nrepeat 100\nrepeat 100\n{line}\nend\nend");
    for (text, marked, words) in [
        (
            "q_new = q + h*omgea*p",
            "omgea",
            "the nearest name is omega",
        ),
        ("q_new = cso(xi)*q", "cso", "the nearest name is cos"),
        ("q_new = a*q", "a", "parameter a = 1"),
        ("q_new = 2q - q_old", "q_old", "start lr23"),
        ("q_new = q + h*f(q)", "f", "written g(q)"),
        (
            "q_new = q + 2*p*g(q) + p",
            "p*g(q)",
            "two fields are multiplied",
        ),
        ("q_new = q + h", "q + h", "added to a coefficient"),
        ("q_new = sin(q)", "q", "given to g or dg"),
        ("q_new = g(h)", "h", "a field is needed"),
        ("q_new = q\n\n# done", "q_new = q", "without setting p_new"),
        ("q_new = 1/2h*q", "1/2h", "write 1/(2h), or (1/2)h"),
        ("q_new = h*(q + p", "(", "never closed"),
        ("q_new = q +", "", "is missing"),
        ("q_new = dg(q)", "dg", "as in dg(q, p)"),
        ("q_new = flow(h, q, p)", "flow", "Q, P = flow(h, q, p)"),
        ("Q, P = flow(xi, q, p)", "xi", "the same for all modes"),
        ("Q, P = lr32(h, q, p)", "lr32", "the nearest is lr23"),
        (
            "Q, P = slr_c(h, q, p)",
            "slr_c",
            "SLR-C is a two-step method",
        ),
        ("start slr", "slr", "two-step"),
        ("h = h/2", "h", "cannot be set"),
        ("parameter a = h", "h", "needs a number"),
        ("q_new q", "q_new q", "must set a name"),
        ("repeat 2\nq = q", "repeat 2", "has no end"),
        (
            "repeat 1000000000\nend",
            "repeat 1000000000",
            "from 1 to 100",
        ),
        (
            "repeat until converged\nq = p\nend",
            "repeat until converged",
            "sets neither",
        ),
        (
            "c = 1\nrepeat until converged\nc = c/2\nq_new = q\nend",
            "repeat until converged",
            "coefficient c changes",
        ),
        (
            "repeat until converged\nq_new, P = ti19(h, q, p)\nend",
            "ti19",
            "inside another",
        ),
        (&many("Q = g(Q)"), "g(Q)", "128 evaluations"),
        (&many("c = sin(c)"), "sin(c)", "2000 lines"),
        (&many("repeat 100\nend"), "repeat 100", "2000 lines"),
        (&"#\n".repeat(6000), "#", "10000 characters"),
    ] {
        let Err(TypedError::Text(error)) = Method::typed("mine", text) else {
            panic!("{text} is accepted")
        };
        let line = text.lines().nth(error.place.line).unwrap().chars();
        let found: String = line
            .take(error.place.at.end)
            .skip(error.place.at.start)
            .collect();
        assert_eq!(found, marked, "{error}");
        assert!(error.to_string().contains(words), "{error}");
    }
    for id in ["", "SLR", "custom", "a,b", "../x", "<b>"] {
        assert!(Method::from_scheme(id, STRANG).is_err(), "{id}");
    }
}
