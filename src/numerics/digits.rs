//! Numbers with few digits, and numbers as text that reads back exactly.

/// Formats `value` as the shortest text that parses back to the same bits.
#[cfg(feature = "cli")]
pub fn exact(value: f64) -> String {
    if value == 0.0 || (1e-4..1e15).contains(&value.abs()) {
        format!("{value}")
    } else {
        format!("{value:e}")
    }
}

/// Like [`exact`], but formats the powers of two from 2⁻² to 2⁻²⁰ as fractions, such as `1/128`.
#[cfg(feature = "cli")]
pub fn fraction(value: f64) -> String {
    let halvings = -value.log2().round();
    let is_power =
        (2.0..=20.0).contains(&halvings) && (-halvings).exp2().to_bits() == value.to_bits();
    if is_power {
        format!("1/{}", halvings.exp2())
    } else {
        exact(value)
    }
}

/// Rounds `value` to this many significant `digits`.
pub fn to_digits(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1).parse().unwrap_or(value)
}

/// The number with the fewest digits that lies within `tolerance` of `value`.
pub fn simplest(value: f64, tolerance: f64) -> f64 {
    (1..17)
        .map(|digits| to_digits(value, digits))
        .find(|short| (short - value).abs() <= tolerance)
        .unwrap_or(value)
}

/// Returns the subscript for `c`, if that is a digit.
pub fn subscript(c: char) -> Option<char> {
    char::from_u32('₀' as u32 + c.to_digit(10)?)
}
