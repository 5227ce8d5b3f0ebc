//! Reading, printing, differentiating and evaluating formulas.

use std::f64::consts::{E, PI};

use super::*;
use super::{Program, Undefined};

/// Parses a function of u, with a = 0.4 and λ = 3.
fn function(text: &str) -> Tape {
    Formula::parse_built_in(text).function_of(
        'u',
        &Parameters::from([('a'.into(), 0.4), ('λ'.into(), 3.0)]),
    )
}

/// Evaluates the `tape` at `u` through a [`Program`], on a whole slice.
fn sliced(tape: Tape, u: f64) -> f64 {
    // Longer than a block, and no multiple of any vector's length.
    let mut values = [u; 301];
    Program::new(tape).apply(&mut values).unwrap();
    assert_eq!(values[0].to_bits(), values[300].to_bits());
    values[0]
}

#[test]
fn formulas_are_read_as_people_write_them() {
    let u = 0.7_f64;
    for (text, value) in [
        ("-u^3", -u * u * u),
        ("u**3", u * u * u),
        ("−u³", -u * u * u),
        ("u⁻²", 1.0 / (u * u)),
        ("u^-5 + u^13", u.powf(-5.0) + u.powf(13.0)),
        ("2u", 2.0 * u),
        ("2^3^2", 512.0),
        ("sin u", u.sin()),
        ("sin 2u cos u", (2.0 * u).sin() * u.cos()),
        ("sin²u + cos^2(u)", 1.0),
        ("Sin[2πu]", (2.0 * PI * u).sin()),
        ("np.sin(np.pi*u)", (PI * u).sin()),
        ("-sin(u) - a*sin(2u)", -u.sin() - 0.4 * (2.0 * u).sin()),
        ("λu(1 - u)", 3.0 * u * (1.0 - u)),
        ("b", UNSET),
        ("sech u", 1.0 / u.cosh()),
        ("4 arctan(e^u)", 4.0 * u.exp().atan()),
        ("2e - 1e-1", 2.0 * E - 0.1),
        ("e^-u^2", (-u * u).exp()),
        ("|u - 1|^2u", 0.09 * u),
        ("||u| - 1|", 0.3),
        ("abs(-u) + sign(-u) + step(u) + step(0) + sign(0)", u + 0.5),
        ("√u × 0,5", u.sqrt() / 2.0),
        ("u^4/4 - -1", u.powf(4.0) / 4.0 + 1.0),
    ] {
        for found in [function(text).at(u), sliced(function(text), u)] {
            assert!(
                (found - value).abs() < 4e-15 * value.abs(),
                "{text} gave {found}"
            );
        }
    }
}

#[test]
fn each_function_has_its_derivative() {
    let composed = function_names().map(|name| format!("{name}(u^2 + 0.1)"));
    let others = [
        "u^u",
        "2^u/(1 + u)",
        "sinc(u/9)",
        "u^2.5 - u^-3",
        "max(u^2, 0) + min(u, 0.1) + (u > 0) sin(u)",
        "atan2(u, -1) + hypot(u, 2)",
    ]
    .map(String::from);
    for text in composed.chain(others) {
        let (tape, u) = (
            function(&text),
            if text.starts_with("arcosh") { 1.3 } else { 0.6 },
        );
        let difference = |h: f64| (tape.at(u + h) - tape.at(u - h)) / (2.0 * h);
        let expected = (4.0 * difference(1e-4) - difference(2e-4)) / 3.0;
        let found = sliced(tape.derivative(), u);
        assert!(
            (found - expected).abs() < 1e-10,
            "{text}: {found} for {expected}"
        );
    }
    assert_eq!(function("u sqrt|u|").derivative().at(0.0).to_bits(), 0);
}

#[test]
fn what_could_mean_two_things_is_refused_with_both_readings() {
    for (text, message) in [
        ("1/2u", "“1/2u” is ambiguous; write 1/(2u), or (1/2)u"),
        (
            "u + 3/4 sin(u)",
            "“3/4 sin(u)” is ambiguous; write 3/(4 sin(u)), or (3/4)sin(u)",
        ),
        (
            "sin u^2",
            "“sin u^2” is ambiguous; write sin(u^2), or sin(u)^2",
        ),
        ("sin u²", "“sin u²” is ambiguous; write sin(u²), or sin(u)²"),
        (
            "sin u/2",
            "“sin u/2” is ambiguous; write sin(u/2), or sin(u)/2",
        ),
        (
            "sin a u",
            "“sin a u” is ambiguous; write sin(a u), or sin(a)u",
        ),
        (
            "sin pi*u",
            "“sin pi*u” is ambiguous; write sin(pi*u), or sin(pi)*u",
        ),
        ("e^-2u", "“e^-2u” is ambiguous; write e^(-2u), or (e^-2)u"),
    ] {
        assert_eq!(Formula::parse(text).unwrap_err().fault.to_string(), message);
    }
}

#[test]
fn an_error_points_at_its_character_and_suggests_the_nearest_name() {
    for (text, at, cause) in [
        ("−sinn(u)", 1..5, "did you mean sin?"),
        ("u + tnah u", 4..8, "did you mean tanh?"),
        ("sinu", 0..4, "did you mean sin(u)?"),
        ("2au", 1..3, "did you mean a*u?"),
        ("log3(u)", 0..4, "did you mean log?"),
        ("max(0,5,u)", 0..10, "max takes 2 arguments"),
        ("(u<1)|(u>2)", 5..6, "max(a, b)"),
        ("u.^2.^3", 2..3, "a chain of powers"),
        ("u>1 || u<0", 4..5, "max(a, b)"),
        ("u & 1", 2..3, "two comparisons"),
        ("lambda*u", 0..6, "\\lambda"),
        ("\\frac12", 0..5, "each in braces"),
        ("j1(u)", 0..2, "is not a known name"),
        ("(u + 1", 0..1, "never closed"),
        ("u + 1)", 5..6, "never opened"),
        ("u +", 3..4, "is missing"),
        ("", 0..1, "is missing"),
        ("u2", 0..2, "did you mean u^2?"),
        ("u 2", 2..3, "an operator is missing"),
        ("f = u", 2..3, "only the right-hand side"),
        ("sin^-1(u)", 3..4, "arcsin"),
        ("u \u{1b}", 2..3, "“\\u{1b}” has no meaning"),
    ] {
        let error = Formula::parse(text).unwrap_err();
        assert_eq!(error.at, at, "{text}: {error:?}");
        assert!(error.to_string().contains(cause), "{text}: {error:?}");
    }
}

#[test]
fn the_limits_on_length_and_depth_are_exact() {
    for opening in ["(", "sin("] {
        let nested = |levels| format!("{}u{}", opening.repeat(levels), ")".repeat(levels));
        assert!(Formula::parse(&nested(64)).is_ok());
        assert!(
            Formula::parse(&nested(65))
                .unwrap_err()
                .to_string()
                .contains("64 levels")
        );
    }
    for endless in ["u^", "sin ", "|-"] {
        assert!(
            Formula::parse(&endless.repeat(1000))
                .unwrap_err()
                .to_string()
                .contains("64 levels")
        );
    }
    let longest = format!("{}1u", "u*".repeat(1999));
    assert!((sliced(function(&longest).derivative(), 1.0) - 2000.0).abs() < 1e-9);
    assert!(
        Formula::parse(&format!("-{longest}"))
            .unwrap_err()
            .to_string()
            .contains("4000 characters")
    );
}

#[test]
fn leaving_the_domain_is_told_from_overflow() {
    let outcome = |text, u| Program::new(function(text)).apply(&mut [0.5, u]);
    for (text, u) in [
        ("log u", -1.0),
        ("log u", 0.0),
        ("1/(u - 2)", 2.0),
        ("u^0.3", -2.0),
        ("sech(1000u) + asin(u)", 2.0),
    ] {
        assert_eq!(outcome(text, u), Err(Undefined(u)), "{text}");
    }
    for (text, u) in [
        ("u^3 - u^5", 1e200),
        ("sin(exp u)", 800.0),
        ("log u", f64::NAN),
    ] {
        assert_eq!(outcome(text, u), Ok(()), "{text}");
    }
}

#[test]
fn a_formula_is_printed_with_true_signs() {
    for (text, printed) in [
        ("-sin(u)-a * sin 2u", "−sin(u) − a·sin 2u"),
        ("u**3 + np.cos(pi*u)/ -2", "u³ + cos(π·u)/−2"),
        ("2^3^2 + u^2.5", "2^3² + u^2.5"),
    ] {
        assert_eq!(Formula::parse_built_in(text).printed(), printed);
    }
}

#[test]
fn a_sine_or_cosine_never_passes_one() {
    for (text, peak) in [
        ("sqrt(1 - cos(u))", 0.0),
        ("acos(cos(u))", PI),
        ("asin(sin(u))", PI / 2.0),
        ("sqrt(1 + sin(u))", -PI / 2.0),
    ] {
        let mut values: Vec<f64> = (-30_000..30_000)
            .map(|i| peak + 1e-12 * f64::from(i))
            .collect();
        assert_eq!(
            Program::new(function(text)).apply(&mut values),
            Ok(()),
            "{text}"
        );
    }
}

#[test]
fn what_is_pasted_from_other_languages_keeps_its_meaning() {
    let u = 0.7_f64;
    for (text, value) in [
        ("-u.^3", -u.powi(3)),
        ("@(u) 1./u .* 2.^u;", u.exp2() / u),
        ("u -> sin.(u) .- u", u.sin() - u),
        ("@. ℯ^u", u.exp()),
        (
            "lambda u: np.maximum(u, 1) + np.power(u,3)",
            1.0 + u.powi(3),
        ),
        (
            "np.sinc(u) + sinc.(u) - 2 sin(pi*u)/(pi*u) + sinc(u)",
            u.sin() / u,
        ),
        (
            "np.where(u > 1, sqrt(-1), 2) + np.heaviside(0,0.25) + np.heaviside(0)",
            2.75,
        ),
        ("max(0,1-abs(u)) + clamp(u, 0, (0,5))", 0.8),
        (
            "(abs(u)<1) + (0 < u <= 0.7) + (0 < u < 0.5) + ((u >= 0) & (u ~= 1)) + (u == 1)",
            3.0,
        ),
        ("(u > 1)*log(-u) + (u < 0)/(u - 0.7) + 1", 1.0),
        ("atan2(-u, -1) + mod(-u, 1)", (-u).atan2(-1.0) + 0.3),
        (r"\sin u", u.sin()),
        (r"\frac{u}{2}", u / 2.0),
        (
            r"$-\lambda\,u^{3} \cdot \frac{1}{2}\operatorname{sech}\left(u\right)$",
            -1.5 * u.powi(3) / u.cosh(),
        ),
        (
            r"\sin^{2}\frac{\pi u}{2} + \mathrm{e}^{-\lvert u\rvert}",
            (PI * u / 2.0).sin().powi(2) + (-u).exp(),
        ),
        (
            r"\sqrt[3]{-u} + \sqrt[4]{u} + \sqrt{u} + \log_{10}(u)",
            -u.cbrt() + u.powf(0.25) + u.sqrt() + u.log10(),
        ),
    ] {
        for found in [function(text).at(u), sliced(function(text), u)] {
            assert!((found - value).abs() < 4e-15, "{text} gave {found}");
        }
    }
    assert!(
        Formula::parse_built_in("ϕµ").has_same_operations(&Formula::parse_built_in(r"\varphi\mu"))
    );
    for (text, printed) in [
        (r"-\frac{u^3}{6} + \sin\left(u\right)", "−((u³)/6) + sin(u)"),
        ("np.sinc(u).*max(0,u)*(u<=1)", "sincpi(u)·max(0, u)·(u ≤ 1)"),
    ] {
        assert_eq!(Formula::parse_built_in(text).printed(), printed);
    }
}

#[test]
fn a_removable_singularity_has_its_limit_and_no_other_has_one() {
    for (text, u, limit) in [
        ("sin(u)/u", 0.0, 1.0),
        ("u log(u^2)", 0.0, 0.0),
        ("u log(u^2)", 1e-200, 0.0),
        ("u log(u)", 0.0, 0.0),
        ("(1 - cos u)/u^2", 0.0, 0.5),
        ("(u - sin u)/u^3", 0.0, 1.0 / 6.0),
        ("1/u - 1/sin(u)", 0.0, 0.0),
        ("(u^2 - 1)/(u - 1)", 1.0, 2.0),
        ("(u - 1) log|u - 1|", 1.0, 0.0),
        ("tanh(1000u)/(1000u)", 0.0, 1.0),
        ("(1 + u^2)^(1/u^2)", 0.0, E),
        ("(1 - cos(0.01u))/u^2", 0.0, 5e-5),
        ("(cos u - 1 + u^2/2)/u^4", 0.0, 1.0 / 24.0),
        ("(1 - cos|u|)/|u| + 1", 0.0, 1.0),
        // Close by, these cancel.
        ("(1 - cos u)/u^2", 1e-9, 0.5),
        ("(exp(u) - 1)/u", -1e-17, 1.0),
    ] {
        let found = sliced(function(text), u);
        assert!((found - limit).abs() < 1e-10, "{text} gave {found}");
    }
    for text in [
        "1/u",
        "1/u^2",
        "u/|u|",
        "log|u|",
        "sin(1/u)",
        "1 + 1e-12/u",
        "exp(1/u)",
    ] {
        assert_eq!(function(text).limit_at(0.0), None, "{text}");
    }
    assert!(
        Program::new(function("u log(u)"))
            .apply(&mut [-1e-3])
            .is_err()
    );
    let at_the_origin = |text| {
        Formula::parse_built_in(text).limit_at(
            &['x', 'y'],
            &Parameters::from([('x'.into(), 0.0), ('y'.into(), 0.0)]),
        )
    };
    assert!((at_the_origin("sin(x) sin(y)/(x y)").unwrap() - 1.0).abs() < 1e-14);
    assert_eq!(at_the_origin("x y/(x^2 + y^2)"), None);
}
