//! Numbers as people write them: `1/128`, `2^-7`, `pi/10`, `2π`, `1e4`, `10⁻³`, `0,125`.

use std::ops::RangeInclusive;

use thiserror::Error;

use crate::numerics::digits::exact;
use crate::numerics::formula::{self, Formula, FormulaFault};

const MAX_CHARACTERS: usize = 200;

/// Why a text is not a number.
#[derive(Clone, Debug, Error, PartialEq)]
pub enum NumberError {
    #[error("a number is needed")]
    Empty,
    #[error("“{0}” is not a number; write it like 0.125, 1/128, 2^-7, pi/10 or 1e4")]
    Unreadable(String),
    #[error("“{text}” is ambiguous; write {one}, or {other}")]
    Ambiguous {
        text: String,
        one: String,
        other: String,
    },
    #[error("“{0}” is not finite")]
    NotFinite(String),
    #[error("a number may have at most {MAX_CHARACTERS} characters")]
    TooLong,
    #[error("{name} must be {allowed}, not {text}")]
    OutOfRange {
        name: String,
        allowed: String,
        text: String,
    },
}

/// Reads a finite number.
pub fn parse(text: &str) -> Result<f64, NumberError> {
    let text = text.trim();
    if text.is_empty() {
        return Err(NumberError::Empty);
    }
    if text.chars().count() > MAX_CHARACTERS {
        return Err(NumberError::TooLong);
    }
    let unreadable = || NumberError::Unreadable(text.escape_debug().to_string());
    // A number has no parameters, so its `Acos` can only be the inverse function.
    let plain = formula::without_ambiguous_calls(text);
    let formula = Formula::parse(plain.as_deref().unwrap_or(text)).map_err(|error| match error
        .fault
    {
        FormulaFault::Ambiguous { text, one, other } => NumberError::Ambiguous { text, one, other },
        FormulaFault::NotFinite(text) => NumberError::NotFinite(text),
        _ => unreadable(),
    })?;
    // `1e` and `1e-` are likelier slips than multiples of Euler's number.
    let has_a_bare_e = text.split('e').skip(1).any(|rest| {
        !rest
            .trim_start_matches(['+', '-', '−'])
            .starts_with(|c: char| c.is_alphanumeric())
    });
    if has_a_bare_e {
        return Err(unreadable());
    }
    let value = formula.constant().ok_or_else(unreadable)?;
    // Adding zero turns −0 into 0.
    if value.is_finite() {
        Ok(value + 0.0)
    } else {
        Err(NumberError::NotFinite(text.into()))
    }
}

/// Reads a number within a `range`. An error calls the number by this `name`.
pub fn real(text: &str, name: &str, range: RangeInclusive<f64>) -> Result<f64, NumberError> {
    let [low, high] = [*range.start(), *range.end()].map(|end| {
        if end > 1e4 {
            format!("{end:e}")
        } else {
            exact(end)
        }
    });
    let value = Some(parse(text)?).filter(|value| range.contains(value));
    value.ok_or_else(|| out_of_range(name, format!("from {low} to {high}"), text))
}

pub fn out_of_range(name: &str, allowed: impl Into<String>, text: &str) -> NumberError {
    NumberError::OutOfRange {
        name: name.into(),
        allowed: allowed.into(),
        text: text.into(),
    }
}

/// Reads a whole number, which may be written like any other: `2^10`, `1e3`.
pub fn whole(text: &str, name: &str, range: RangeInclusive<u64>) -> Result<u64, NumberError> {
    let value = if let Ok(digits) = text.trim().parse() {
        Some(digits)
    } else {
        // Beyond 2⁵³ only plain digits are exact.
        let is_whole = |value: &f64| value.fract() == 0.0 && (0.0..=9e15).contains(value);
        match parse(text) {
            // Its examples are fractions.
            Err(NumberError::Unreadable(_)) => None,
            value => Some(value?).filter(is_whole).map(|value| value as u64),
        }
    };
    let allowed = || format!("a whole number from {} to {}", range.start(), range.end());
    value
        .filter(|value| range.contains(value))
        .ok_or_else(|| out_of_range(name, allowed(), text))
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use super::*;

    #[test]
    fn numbers_are_read_as_people_write_them() {
        let cases = [
            ("0.1", 0.1),
            (" .5 ", 0.5),
            ("1/128", 0.007_812_5),
            ("2^-7", 0.007_812_5),
            ("2**-7", 0.007_812_5),
            ("2⁻⁷", 0.007_812_5),
            ("pi/10", PI / 10.0),
            ("2π", 2.0 * PI),
            ("2 PI / (1 + 6 - 2)", 2.0 * PI / 5.0),
            ("1/2*pi", PI / 2.0),
            ("1E4", 1e4),
            ("2.5e-3", 0.0025),
            ("3×10⁴", 3e4),
            ("0,125", 0.125),
            ("10,5", 10.5),
            ("−2^2", -4.0),
            ("2^3^2", 512.0),
            ("-0", 0.0),
            ("sqrt(2)", std::f64::consts::SQRT_2),
        ];
        for (text, value) in cases {
            assert_eq!(parse(text).map(f64::to_bits), Ok(value.to_bits()), "{text}");
        }
    }

    #[test]
    fn what_could_mean_two_things_is_refused() {
        let message = parse("10,000").unwrap_err().to_string();
        assert_eq!(
            message,
            "“10,000” is ambiguous; write 10000, or 10.000 if the comma is a decimal one"
        );
        assert!(matches!(parse("1/2pi"), Err(NumberError::Ambiguous { .. })));
    }

    #[test]
    fn what_is_no_finite_number_is_refused() {
        for text in [
            "abc", "nan", "inf", "1 2", "1..2", "1,2,3", "(1", "1)", "2^", "1e", "--1", "π2",
        ] {
            assert_eq!(parse(text), Err(NumberError::Unreadable(text.into())));
        }
        for text in ["1/0", "0/0", "1e999", "(-1)^0.5"] {
            assert_eq!(parse(text), Err(NumberError::NotFinite(text.into())));
        }
        assert_eq!(parse(" "), Err(NumberError::Empty));
        assert_eq!(parse(&"(".repeat(100_000)), Err(NumberError::TooLong));
    }

    #[test]
    fn exact_text_reads_back_to_the_same_bits() {
        for value in [
            0.0,
            0.1 + 0.2,
            PI / 10.0,
            -1.5e-300,
            5e-324,
            f64::MAX,
            10_000.0,
        ] {
            assert_eq!(parse(&exact(value)).map(f64::to_bits), Ok(value.to_bits()));
        }
    }
}
