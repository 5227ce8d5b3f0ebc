//! The tongues along the h slider, and the way from one step size to another among them.

use std::sync::Arc;

use super::number;
use super::prediction::{self, EFFORT};
use crate::resonance::Steps;
use crate::resonance::modes::Mode;
use crate::resonance::tongues::{Tongue, Tongues};
use crate::{Equation, Method};

pub const SLIDER: Steps = 1e-3..=1.0;
/// The slider's length is cut into this many places for ticks.
const PLACES: usize = 230;

/// Beside a tongue a mode still swells and sinks, so a safe step keeps this many widths away: the
/// first number if it can.
const BERTHS: [f64; 2] = [2.0, 0.25];

/// The tongues of some methods, all together.
#[derive(Clone, Debug)]
pub struct Chart {
    /// In the order of their hearts.
    tongues: Arc<[Tongue]>,
    /// For each place along the slider, its fastest tongue's rate as a share of the fastest of all.
    pub strengths: Arc<[f64]>,
}

/// A step in the heart of a tongue, with no more digits than that needs.
pub fn step_in(tongue: &Tongue) -> f64 {
    number::simplest(tongue.heart(), tongue.width() / 100.0)
}

impl Chart {
    pub fn new(equation: &Equation, methods: &[Method]) -> Self {
        let found = prediction::tongues(equation, methods, &SLIDER, EFFORT);
        let mut tongues: Vec<Tongue> = found.into_iter().flat_map(|tongues| tongues.list).collect();
        tongues.sort_by_cached_key(|tongue| tongue.heart().to_bits());
        let fastest = tongues.iter().map(|tongue| tongue.rate).fold(0.0, f64::max);
        let mut strengths = vec![0.0; PLACES];
        for tongue in tongues
            .iter()
            .filter(|tongue| SLIDER.contains(&tongue.heart()))
        {
            let share = (tongue.heart() / SLIDER.start()).log(SLIDER.end() / SLIDER.start());
            let place = &mut strengths[((share * PLACES as f64) as usize).min(PLACES - 1)];
            *place = (tongue.rate / fastest).max(*place);
        }
        Self {
            tongues: tongues.into(),
            strengths: strengths.into(),
        }
    }

    /// The heart of the first tongue above `h`, other than one whose heart `h` is in.
    pub fn next(&self, h: f64) -> Option<f64> {
        self.split_at(h)
            .1
            .iter()
            .find(|tongue| tongue.heart() - tongue.width() / 50.0 > h)
            .map(step_in)
    }

    pub fn previous(&self, h: f64) -> Option<f64> {
        self.split_at(h)
            .0
            .iter()
            .rfind(|tongue| tongue.heart() + tongue.width() / 50.0 < h)
            .map(step_in)
    }

    /// The tongues below `h`, and those above. A fine grid has many, and each frame asks.
    fn split_at(&self, h: f64) -> (&[Tongue], &[Tongue]) {
        self.tongues
            .split_at(self.tongues.partition_point(|tongue| tongue.heart() < h))
    }
}

/// The step nearest to `h` that is well clear of every tongue and limit: `h` itself, if it is.
pub fn nearest_safe(equation: &Equation, methods: &[Method], h: f64) -> f64 {
    let highest = Mode::highest(equation).omega;
    let limits = prediction::tongues(equation, methods, &(h..=h), 0)
        .into_iter()
        .filter_map(|tongues| tongues.limit);
    let h = limits
        .map(|limit| number::to_digits(0.9 * limit.h, 2))
        .fold(h, f64::min);
    for reach in [1.002, 1.02, 1.2, 2.0, 8.0] {
        let steps = h / reach..=h * reach;
        // Tongues just outside count too, for their margins.
        let found = prediction::tongues(
            equation,
            methods,
            &(h / reach / reach..=h * reach * reach),
            EFFORT,
        );
        if found.iter().any(|tongues| tongues.cut_at.is_some()) {
            break;
        }
        if nearest_gap(&found, h, BERTHS[1]) == Some(h) {
            return h;
        }

        if let Some(safe) = BERTHS
            .into_iter()
            .find_map(|berth| nearest_gap(&found, h, berth).filter(|safe| steps.contains(safe)))
        {
            return safe;
        }
    }
    // Where tongues leave no gap, every mode is safe below its first.
    number::to_digits(h.min(2.8 / highest), 2)
}

/// The step nearest to `h` that is `berth` times each tongue's width away from it.
fn nearest_gap(found: &[Tongues], h: f64, berth: f64) -> Option<f64> {
    let widened = |tongue: &Tongue| {
        [
            tongue.low - berth * tongue.width(),
            tongue.high + berth * tongue.width(),
        ]
    };
    let beyond = found
        .iter()
        .filter_map(|tongues| Some([tongues.limit?.h, f64::INFINITY]));
    let bands = merged(
        found
            .iter()
            .flat_map(|tongues| &tongues.list)
            .map(widened)
            .chain(beyond)
            .collect(),
    );
    let Some(index) = bands.iter().position(|&[low, high]| low < h && h < high) else {
        return Some(h);
    };
    let [low, high] = bands[index];
    let below = index.checked_sub(1).map_or(0.0, |before| bands[before][1]);
    let above = bands.get(index + 1).map_or(f64::INFINITY, |after| after[0]);
    let (edge, gap) = if h - low < high - h && low > 0.0 || high.is_infinite() {
        (low, below - low)
    } else {
        (high, above - high)
    };
    let room = (gap.abs() / 2.0).min((edge - h).abs() / 4.0);
    Some(number::simplest(edge + room.copysign(gap), 0.9 * room)).filter(|&safe| safe > 0.0)
}

/// Intervals in order, with those that overlap joined.
pub fn merged(mut bands: Vec<[f64; 2]>) -> Vec<[f64; 2]> {
    bands.sort_by(|a, b| a[0].total_cmp(&b[0]));
    bands.dedup_by(|later, earlier| {
        let overlaps = later[0] <= earlier[1];
        if overlaps {
            earlier[1] = earlier[1].max(later[1]);
        }
        overlaps
    });
    bands
}
