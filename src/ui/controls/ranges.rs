//! The values that each setting's slider covers.

use std::ops::RangeInclusive;

use crate::analysis::resonance::Steps;
use crate::numerics::digits::to_digits;
use crate::settings::{Key, Settings};

/// The range of step sizes that the h slider covers.
pub const STEPS: Steps = 1e-3..=1.0;

/// The values that a slider covers. A typed value may lie outside them.
pub struct SliderRange {
    pub range: RangeInclusive<f64>,
    pub logarithmic: bool,
    /// Rounds the value at a position of the slider.
    pub snap: fn(f64) -> f64,
    /// Moves a value (the first argument) by a tiny share of the slider's length (the second), for fine dragging.
    pub nudge: fn(f64, f64) -> f64,
}

impl SliderRange {
    /// Returns how far along the slider a `value` lies, from 0 to 1.
    pub fn share(&self, value: f64) -> f64 {
        let place = |value: f64| {
            if self.logarithmic {
                value.max(f64::MIN_POSITIVE).ln()
            } else {
                value
            }
        };
        let [low, high] = [*self.range.start(), *self.range.end()].map(place);
        (place(value) - low) / (high - low)
    }
}

pub const THETA: SliderRange = SliderRange {
    range: 1.0..=10.0,
    logarithmic: true,
    snap: |theta| to_digits(theta, 3),
    nudge: |theta, share| to_digits(theta * 10_f64.powf(10.0 * share), 5),
};
const H: SliderRange = SliderRange {
    range: STEPS,
    logarithmic: true,
    snap: |h| to_digits(h, 3),
    nudge: |h, share| to_digits(h * 1e3_f64.powf(share), 6),
};
/// The maximum of the N slider in 1D, 2D and 3D.
const MAX_N: [f64; 3] = [16384.0, 512.0, 64.0];

/// Rounds `n` to one of 8, 12, 16, 24, 32, …, the sizes at which FFTs are fastest.
fn to_fast_size(n: f64) -> f64 {
    let octaves = (2.0 * n.log2()).round() / 2.0;
    octaves.floor().exp2() * (1.0 + octaves.fract())
}

fn for_n(settings: &Settings) -> SliderRange {
    SliderRange {
        range: 8.0..=MAX_N[settings.dim - 1],
        logarithmic: true,
        snap: to_fast_size,
        nudge: |n, share| (n + share.signum()).max(4.0),
    }
}

const AMPLITUDE: SliderRange = SliderRange {
    range: 0.01..=4.0,
    logarithmic: true,
    snap: |amplitude| to_digits(amplitude, 2),
    nudge: |amplitude, share| to_digits(amplitude * 400_f64.powf(share), 5),
};
const SHIFT: SliderRange = SliderRange {
    range: 0.0..=2.0,
    logarithmic: false,
    snap: |shift| (100.0 * shift).round() / 100.0,
    nudge: |shift, share| to_digits((shift + 2.0 * share).max(0.0), 5),
};

/// Returns a setting's current value and its slider's range, or `None` if it has no fixed slider.
pub fn for_key(key: Key, settings: &Settings) -> Option<(f64, SliderRange)> {
    Some(match key {
        Key::Theta => (settings.theta, THETA),
        Key::H => (settings.h, H),
        Key::N => (settings.n as f64, for_n(settings)),
        Key::Amplitude => (settings.amplitude, AMPLITUDE),
        Key::Shift => (settings.shift.unwrap_or_default(), SHIFT),
        _ => return None,
    })
}
