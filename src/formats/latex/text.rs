//! Numbers and names as LaTeX.

use crate::RunStatus;
use crate::numerics::digits;

/// The entry for a value that does not exist.
pub const MISSING: &str = "--";

/// The Greek letters that LaTeX has commands for. pdfLaTeX refuses them as characters.
#[rustfmt::skip]
const GREEK: [(char, &str); 39] = [
    ('α', "alpha"), ('β', "beta"), ('γ', "gamma"), ('δ', "delta"), ('ε', "varepsilon"), ('ϵ', "epsilon"),
    ('ζ', "zeta"), ('η', "eta"), ('θ', "theta"), ('ϑ', "vartheta"), ('ι', "iota"), ('κ', "kappa"), ('λ', "lambda"),
    ('μ', "mu"), ('ν', "nu"), ('ξ', "xi"), ('π', "pi"), ('ρ', "rho"), ('ϱ', "varrho"),
    ('σ', "sigma"), ('ς', "varsigma"), ('τ', "tau"),
    ('υ', "upsilon"), ('φ', "varphi"), ('ϕ', "phi"), ('χ', "chi"), ('ψ', "psi"), ('ω', "omega"),
    ('Γ', "Gamma"), ('Δ', "Delta"), ('Θ', "Theta"), ('Λ', "Lambda"), ('Ξ', "Xi"), ('Π', "Pi"), ('Σ', "Sigma"),
    ('Υ', "Upsilon"), ('Φ', "Phi"), ('Ψ', "Psi"), ('Ω', "Omega"),
];

/// Escapes a `text`, so that a user's name for something is printed and never obeyed.
pub fn escaped(text: &str) -> String {
    let character = |c: char| match c {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!(r"\{c}"),
        '\\' => r"\textbackslash{}".into(),
        '^' => r"\textasciicircum{}".into(),
        '~' => r"\textasciitilde{}".into(),
        '<' | '>' | '|' => format!("${c}$"),
        '₀'..='₉' => format!("$_{}$", c as u32 - '₀' as u32),
        // At the start of a row, these would belong to the `\\` before it.
        '[' | '*' => format!("{{{c}}}"),
        _ => match GREEK.iter().find(|(letter, _)| *letter == c) {
            Some((_, name)) => format!(r"$\{name}$"),
            None => c.into(),
        },
    };
    let mut escaped: String = text.chars().map(character).collect();
    // Hyphens in a row would join into a dash.
    while escaped.contains("--") {
        escaped = escaped.replace("--", "-{}-");
    }
    escaped
}

/// Formats the symbol of a setting. A single letter is a variable, and anything longer is a word.
pub fn symbol(symbol: &str) -> String {
    match symbol.as_bytes() {
        [letter] if letter.is_ascii_alphabetic() => format!("${symbol}$"),
        _ => escaped(symbol),
    }
}

/// Formats a size with three digits and a power of ten.
pub fn scientific(value: f64) -> String {
    match format!("{value:.2e}").split_once('e') {
        Some(_) if value == 0.0 => "$0$".into(),
        Some((mantissa, exponent)) => format!(r"${mantissa}{{\times}}10^{{{exponent}}}$"),
        None => r"$\infty$".into(),
    }
}

/// Formats an order or a slope.
pub fn fixed(value: f64) -> String {
    format!("${value:.2}$")
}

/// Formats a fitted order or slope, in parentheses if the fit `is_poor`.
pub fn fit(value: f64, is_poor: bool) -> String {
    if is_poor {
        format!("({})", fixed(value))
    } else {
        fixed(value)
    }
}

pub fn setting(value: f64) -> String {
    format!("${}$", formula(value))
}

/// Formats a number for use in mathematics: as a fraction if it is a small power of two, and otherwise to six digits.
pub fn formula(value: f64) -> String {
    let fraction = digits::fraction(value);
    let text = if fraction.contains('/') {
        fraction
    } else {
        digits::exact(digits::to_digits(value, 6))
    };
    match text.split_once('e') {
        Some((mantissa, exponent)) => format!(r"{mantissa}{{\times}}10^{{{exponent}}}"),
        None => text,
    }
}

/// Says why a run has no value, in the words of a CSV's `status`.
pub fn status(status: RunStatus) -> String {
    <&str>::from(status).replace('-', " ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_is_printed_and_not_obeyed() {
        assert_eq!(
            escaped(r"a_1 & 5% \input{x}"),
            r"a\_1 \& 5\% \textbackslash{}input\{x\}"
        );
        assert_eq!(
            escaped("[θ---$^^M"),
            r"{[}$\theta$-{}-{}-\$\textasciicircum{}\textasciicircum{}M"
        );
    }

    #[test]
    fn a_subscript_is_mathematics() {
        assert_eq!(escaped("slr₂"), "slr$_2$");
    }

    #[test]
    fn numbers_are_set_as_mathematics() {
        assert_eq!(scientific(0.001_236), r"$1.24{\times}10^{-3}$");
        assert_eq!(
            [scientific(0.0), scientific(f64::INFINITY)],
            ["$0$", r"$\infty$"]
        );
        assert_eq!(
            [0.125, 0.1 + 0.2, -2.0].map(setting),
            ["$1/8$", "$0.3$", "$-2$"]
        );
        assert_eq!(setting(2.5e-9), r"$2.5{\times}10^{-9}$");
    }
}
