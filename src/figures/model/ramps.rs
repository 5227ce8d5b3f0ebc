//! The scales of colours of maps and colour bars.

/// Red, green and blue.
pub type Colour = [u8; 3];

/// The colour of failed runs: a cool grey, which no colour of [`Ramp::Heat`] is near.
pub const FAILED_COLOUR: Colour = [0xd3, 0xda, 0xe3];

/// The evenly spaced colours of [`Ramp::Signed`] on a dark background.
const SIGNED_ON_DARK: [Colour; 5] = [
    [0xa8, 0xd4, 0xff],
    [0x2f, 0x76, 0xb4],
    [0x20, 0x22, 0x27],
    [0xb8, 0x48, 0x3a],
    [0xff, 0xbf, 0xa8],
];

/// A scale of colours. The lightness of all but `Signed` rises steadily, so that they also read in grey.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Ramp {
    /// Viridis, for a field that lies far to one side of 0.
    Image,
    /// Blue through the background's colour to red, for a field with 0 in its middle.
    Signed,
    /// Viridis for lines, without its two ends, which would vanish on one background or the other.
    Lines,
    /// Inferno, which starts at black, for bright spots on an empty background.
    Glow,
    /// Magma, from deep blue for small values to pale yellow for large ones.
    Heat,
}

impl Ramp {
    /// Returns the colour a `share` of the way along the scale, from 0 to 1.
    pub fn at(self, share: f64, is_on_dark: bool) -> Colour {
        let colour = match self {
            Self::Image => colorous::VIRIDIS.eval_continuous(share),
            Self::Signed if is_on_dark => return interpolated(&SIGNED_ON_DARK, share),
            Self::Signed => colorous::RED_BLUE.eval_continuous(1.0 - share),
            Self::Lines => colorous::VIRIDIS.eval_continuous(0.18 + 0.7 * share),
            Self::Glow => colorous::INFERNO.eval_continuous(share),
            Self::Heat => colorous::MAGMA.eval_continuous(0.04 + 0.96 * share.clamp(0.0, 1.0)),
        };
        colour.as_array()
    }
}

fn interpolated(stops: &[Colour], share: f64) -> Colour {
    let place = share.clamp(0.0, 1.0) * (stops.len() - 1) as f64;
    let before = (place as usize).min(stops.len() - 2);
    [0, 1, 2].map(|part| {
        let [from, to] = [before, before + 1].map(|stop| f64::from(stops[stop][part]));
        (from + (place - before as f64) * (to - from)).round() as u8
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_signed_map_has_the_shade_of_its_background_at_zero() {
        for (is_on_dark, levels) in [(false, 0xe8..=0xff), (true, 0..=0x30)] {
            let [low, middle, high] = [0.0, 0.5, 1.0].map(|at| Ramp::Signed.at(at, is_on_dark));
            assert!(middle.iter().all(|level| levels.contains(level)));
            assert!(low[2] > low[0], "the low end is blue");
            assert!(high[0] > high[2], "the high end is red");
        }
    }
}
