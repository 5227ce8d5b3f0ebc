//! Exact solutions of nonlinear equations. Each function returns u and v.

use std::f64::consts::{FRAC_PI_2, TAU};

/// Evaluates the sine-Gordon breather with the frequency 0.8.
pub fn breather(x: f64, t: f64) -> [f64; 2] {
    let height = 0.75 / (0.6 * x).cosh();
    let (sin, cos) = (0.8 * t).sin_cos();
    [
        4.0 * (height * sin).atan(),
        3.2 * height * cos / (1.0 + (height * sin).powi(2)),
    ]
}

/// Evaluates a sine-Gordon kink that leaves x = 0 at this `speed`, between free ends that are `length` apart.
///
/// A free end is a mirror, so a reflection is half of the collision of a kink and an antikink. The other end adds an
/// error of the order exp(−L/2).
pub fn kink(x: f64, t: f64, length: f64, speed: f64) -> [f64; 2] {
    // Beyond this exponent the kink is flat, and squares would overflow.
    let exp = |power: f64| power.min(300.0).exp();
    let gamma = (1.0 - speed * speed).sqrt().recip();
    let from_the_tangent =
        |tangent: f64, rate: f64| [4.0 * tangent.atan(), 4.0 * rate / (1.0 + tangent * tangent)];
    if t == 0.0 || speed < 1e-6 {
        let tangent = exp(gamma * (x - speed * t));
        return from_the_tangent(tangent, -gamma * speed * tangent);
    }
    // After this time the kink is back in the middle, as its mirror image and 2π lower.
    let round_trip = (length + 2.0 * speed.ln() / gamma) / speed;
    let trips = (t / round_trip).floor();
    let to_the_wall = gamma * (length / 2.0 - if trips % 2.0 == 0.0 { x } else { -x });
    let to_the_collision = gamma * speed * ((trips + 0.5) * round_trip - t);
    let [incoming, outgoing] = [to_the_collision, -to_the_collision]
        .map(|power| exp(power - to_the_wall) / (1.0 + exp(-2.0 * to_the_wall)));
    let [u, v] = from_the_tangent(
        (incoming - outgoing) / speed,
        -gamma * (incoming + outgoing),
    );
    [u - TAU * trips, v]
}

/// Evaluates the cn wave, which has one period in the domain, by the arithmetic–geometric mean (Abramowitz and Stegun,
/// 16.4).
pub fn cn_wave(x: f64, t: f64, length: f64) -> [f64; 2] {
    const M: f64 = 0.25;
    let (mut a, mut b) = (1.0, (1.0 - M).sqrt());
    let ratios = [(); 5].map(|()| {
        let c = (a - b) / 2.0;
        (a, b) = (f64::midpoint(a, b), (a * b).sqrt());
        c / a
    });
    let kappa = 4.0 * (FRAC_PI_2 / a) / length;
    let omega = (kappa * kappa + 2.0).sqrt();
    let last = 32.0 * a * (kappa * x - omega * t);
    let amplitude = ratios.iter().rev().fold(last, |angle, ratio| {
        f64::midpoint(angle, (ratio * angle.sin()).asin())
    });
    let (sn, cn) = amplitude.sin_cos();
    [cn, omega * sn * (1.0 - M * sn * sn).sqrt()]
}
