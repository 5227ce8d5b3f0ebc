//! Functions of ξ whose closed forms fail at 0.

/// Returns sin(x)/x, which is 1 at 0.
pub fn sinc(x: f64) -> f64 {
    if x == 0.0 { 1.0 } else { x.sin() / x }
}

/// Returns (sinc x − cos x)/x² = 1/3 − x²/30 + x⁴/840 − …
pub fn sinc_minus_cos_over_square(x: f64) -> f64 {
    // The closed form cancels for small x.
    if x.abs() >= 0.3 {
        return (sinc(x) - x.cos()) / (x * x);
    }
    let denominators = [3.0, 30.0, 840.0, 45_360.0, 3_991_680.0, 518_918_400.0];
    denominators
        .iter()
        .rev()
        .fold(0.0, |tail, denominator| 1.0 / denominator - x * x * tail)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_series_meets_the_closed_form_where_it_takes_over() {
        let [below, above] = [0.3_f64.next_down(), 0.3].map(sinc_minus_cos_over_square);
        assert!((below - above).abs() < 3e-15);
    }
}
