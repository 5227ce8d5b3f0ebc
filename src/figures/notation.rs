//! Formats numbers and formulas for people to read.

use std::ops::Range;

use crate::Progress;
use crate::numerics::digits::to_digits;
use crate::numerics::formula::SUPERSCRIPTS;
use crate::settings::{Key, Settings};

/// Formats a number to at most `digits` significant digits: `0.081`, `1200`, `−9.1×10⁻⁴`.
pub fn rounded(value: f64, digits: usize) -> String {
    without_trailing_zeros(&significant(value, digits))
}

/// Like [`rounded`], but always with a power of ten: `8.1×10⁻²`, `10³`.
pub fn scientific(value: f64, digits: usize) -> String {
    without_trailing_zeros(&format_number(value, digits, 0..0))
}

/// Formats a number to exactly `digits` significant digits, so that a changing readout keeps its width.
pub fn significant(value: f64, digits: usize) -> String {
    format_number(value, digits, -2..5)
}

/// Formats a number to exactly `digits` significant digits, with a power of ten unless its exponent is in `plain`.
fn format_number(value: f64, digits: usize, plain: Range<i32>) -> String {
    if value.is_nan() {
        return "no value".into();
    }
    if value.is_infinite() {
        return "overflow".into();
    }
    if value == 0.0 {
        return "0".into();
    }
    let decimals = digits - 1;
    let scientific = format!("{value:.decimals$e}");
    let (mantissa, exponent) = scientific
        .split_once('e')
        .expect("finite numbers have an exponent");
    let exponent: i32 = exponent.parse().expect("exponents are integers");
    if plain.contains(&exponent) {
        fixed(
            to_digits(value, digits),
            decimals.saturating_add_signed(-exponent as isize),
        )
    } else {
        format!("{}×10{}", mantissa.replace('-', "−"), superscript(exponent))
    }
}

/// Formats an error or a drift to exactly `digits` significant digits: `1.2×10⁻³`, or `0.12 %`.
pub fn fraction(value: f64, digits: usize, in_per_cent: bool) -> String {
    let hundreds = to_digits(100.0 * value, digits);
    if !in_per_cent || !hundreds.is_finite() {
        significant(value, digits)
    } else if (1e-4..1e-2).contains(&hundreds.abs()) {
        let zeros = (-hundreds.abs().log10() - 1e-9).floor() as usize;
        format!("{} %", fixed(hundreds, zeros + digits))
    } else {
        format!("{} %", significant(hundreds, digits))
    }
}

/// Formats a fraction in per cent, to at most `digits` significant digits.
pub fn per_cent(value: f64, digits: usize) -> String {
    let text = fraction(value, digits, true);
    (text.strip_suffix(" %")).map_or(text.clone(), |number| without_trailing_zeros(number) + " %")
}

/// Like [`fraction`], but to at most `digits` significant digits.
pub fn rounded_fraction(value: f64, digits: usize, in_per_cent: bool) -> String {
    if in_per_cent {
        per_cent(value, digits)
    } else {
        rounded(value, digits)
    }
}

/// Formats a number with `decimals` digits after the point, with a true minus sign.
pub fn fixed(value: f64, decimals: usize) -> String {
    format!("{value:.decimals$}").replace('-', "−")
}

fn without_trailing_zeros(number: &str) -> String {
    let (mantissa, power) = number.split_at(number.find('×').unwrap_or(number.len()));
    let mantissa = if mantissa.contains('.') {
        mantissa.trim_end_matches('0').trim_end_matches('.')
    } else {
        mantissa
    };
    match (mantissa, power.strip_prefix('×')) {
        ("1", Some(power)) => power.into(),
        ("−1", Some(power)) => format!("−{power}"),
        _ => format!("{mantissa}{power}"),
    }
}

/// Formats a time, with enough decimals to tell steps of `h` apart.
pub fn time(t: f64, h: f64) -> String {
    let needed = (-h.log10()).ceil().max(1.0) as usize;
    let is_round = |decimals: &usize| fixed(h, *decimals).parse() == Ok(h);
    match (needed..needed + 2).find(is_round).unwrap_or(needed + 1) {
        decimals if decimals <= 7 && t < 1e9 => fixed(t, decimals),
        _ => rounded(t, 7),
    }
}

/// Formats a count with its noun, as in `1 run` or `3 runs`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Formats progress, as in `27 %, about 10 s left`.
pub fn progress(progress: Progress) -> String {
    let left = progress.seconds_left.map_or(String::new(), |left| {
        format!(", about {} left", duration(left))
    });
    format!("{} %{left}", (100.0 * progress.share).floor())
}

/// Formats a number of bytes, as in `4.1 MB`.
pub fn bytes(count: u64) -> String {
    let units = ["bytes", "kB", "MB", "GB", "TB", "PB", "EB"];
    let thousands = count.max(1).ilog10() / 3;
    let value = count as f64 / 1000_u64.pow(thousands) as f64;
    format!("{} {}", rounded(value, 3), units[thousands as usize])
}

/// Formats an estimated wait, rounded up to whole units and then to two digits.
pub fn duration(seconds: f64) -> String {
    let units = [(86_400.0, "days"), (3600.0, "h"), (60.0, "min")];
    let (length, unit) = units
        .into_iter()
        .find(|(length, _)| seconds >= 2.0 * length)
        .unwrap_or((1.0, "s"));
    format!("{} {unit}", rounded((seconds / length).ceil(), 2))
}

/// Formats the equation as the methods see it. The `varied` settings and an automatic shift are written as letters
/// instead of numbers.
pub fn equation(settings: &Settings, varied: &[Key]) -> String {
    let laplacian = if settings.dim == 1 { "uₓₓ" } else { "Δu" };
    let rho = (!varied.contains(&Key::Rho)).then_some(settings.rho);
    let shift = if varied.contains(&Key::Shift) {
        None
    } else {
        settings.shift
    };
    let named =
        |value: Option<f64>, letter: &str| value.map_or(letter.into(), |value| rounded(value, 3));
    let mass = match (rho, shift) {
        (Some(rho), Some(shift)) => term(rho + shift),
        (Some(0.0), None) => " + σu".into(),
        (None, Some(0.0)) => " + ρu".into(),
        _ => format!(" + ({} + {})u", named(rho, "ρ"), named(shift, "σ")).replace("+ −", "− "),
    };
    let added = shift.map_or(" + σu".into(), term);
    format!("uₜₜ − {laplacian}{mass} = {}{added}", settings.f.formula())
}

/// Formats a multiple of u as a term to append, such as ` + 0.5u`. The term is empty for 0.
fn term(coefficient: f64) -> String {
    let sign = if coefficient < 0.0 { '−' } else { '+' };
    match rounded(coefficient.abs(), 3).as_str() {
        "0" => String::new(),
        "1" => format!(" {sign} u"),
        size => format!(" {sign} {size}u"),
    }
}

/// Formats an exponent in superscript: `−12` as `⁻¹²`.
pub fn superscript(exponent: i32) -> String {
    let raise = |c: char| {
        c.to_digit(10)
            .map_or('⁻', |digit| SUPERSCRIPTS[digit as usize])
    };
    exponent.to_string().chars().map(raise).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_read_as_they_would_in_print() {
        let cases = [
            (0.0812, "0.081"),
            (-9.13e-4, "−9.1×10⁻⁴"),
            (1e-4, "10⁻⁴"),
            (9.99e-4, "10⁻³"),
            (1.2, "1.2"),
            (1e4, "10000"),
            (24032.0, "24000"),
            (2e5, "2×10⁵"),
            (0.0, "0"),
        ];
        for (value, text) in cases {
            assert_eq!(rounded(value, 2), text);
        }
        assert_eq!(significant(0.1, 2), "0.10");
        assert_eq!(
            [1.2, 1.23e-3, -5e-5, 9.99e-5, 1e-5, 3e-9, 6e4, 0.0].map(|value| per_cent(value, 2)),
            [
                "120 %",
                "0.12 %",
                "−0.005 %",
                "0.01 %",
                "0.001 %",
                "3×10⁻⁷ %",
                "6×10⁶ %",
                "0 %"
            ]
        );
        assert_eq!(
            [fraction(1e-5, 2, true), fraction(1e-5, 2, false)],
            ["0.0010 %", "1.0×10⁻⁵"]
        );
        assert_eq!(
            [time(12.3, 0.1), time(0.75, 0.25), time(0.6252, 0.3126)],
            ["12.3", "0.75", "0.63"]
        );
    }

    #[test]
    fn the_equation_shows_only_the_terms_that_it_has() {
        for (flags, varied, text) in [
            ("", &[][..], "uₜₜ − uₓₓ = −sin u"),
            ("--dim 2 --rho 0.5", &[], "uₜₜ − Δu + 0.5u = −sin u"),
            ("--shift 1", &[], "uₜₜ − uₓₓ + u = −sin u + u"),
            ("--rho 0.5 --shift -0.5", &[], "uₜₜ − uₓₓ = −sin u − 0.5u"),
            ("--shift auto", &[], "uₜₜ − uₓₓ + σu = −sin u + σu"),
            (
                "--rho 2",
                &[Key::Shift],
                "uₜₜ − uₓₓ + (2 + σ)u = −sin u + σu",
            ),
            (
                "--rho 2 --shift -1",
                &[Key::Rho],
                "uₜₜ − uₓₓ + (ρ − 1)u = −sin u − u",
            ),
        ] {
            assert_eq!(
                equation(&crate::testing::settings_from_flags(flags), varied),
                text
            );
        }
    }
}
