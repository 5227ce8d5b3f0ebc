//! All the resonances that are predicted for a range of step sizes.
//!
//! Side bands, in which the swing of f′ couples two modes, are left out because most never become bad. Under `cubic`
//! at amplitude 1, those with a rate over 0.005 would cover 14 to 30 % of the step sizes from 0.1 to 0.25.

use super::waves::Waves;
use super::{
    Equilibrium, Growth, GrowthCause, Linearisation, Linearised, ModeClass, Steps, Tongues,
    stability,
};
use crate::platform::threads;
use crate::platform::threads::prelude::*;
use crate::{Equation, Method};

/// The number of pairs of a mode and a multiple of π that are searched for each method's tongues. It is enough for all
/// of them at N = 1024 in the default range.
pub const EFFORT: usize = 10_000;

/// The tongues, drifts and resonances of several waves that theory predicts for some methods in a range of h.
#[derive(Clone, Debug)]
#[cfg_attr(not(feature = "gui"), expect(dead_code))]
pub struct Prediction {
    pub linearisation: Linearisation,
    pub shift: f64,
    /// Whether the force couples three waves, and whether it couples four.
    pub couples: ByWaveCount<bool>,
    /// Each method's tongues.
    pub tongues: Vec<Tongues>,
    /// Each method's growth that is no resonance, if it has any, at both ends of the range.
    pub drifts: Vec<[Option<Growth>; 2]>,
    /// The resonances of three waves, and those of four.
    pub waves: ByWaveCount<Waves>,
}

/// A value for the resonances of three waves, and one for those of four.
#[derive(Clone, Debug)]
pub struct ByWaveCount<T> {
    pub three: T,
    pub four: T,
}

impl<T> ByWaveCount<T> {
    /// Returns the value for `count` waves, which must be 3 or 4.
    pub fn get(&self, count: usize) -> &T {
        match count {
            3 => &self.three,
            4 => &self.four,
            _ => unreachable!("only resonances of three or four waves are predicted"),
        }
    }
}

impl Prediction {
    pub fn new(
        equation: &Equation,
        methods: &[Method],
        steps: &Steps,
        linearisation: Linearisation,
        effort: usize,
    ) -> Self {
        let lambda = linearisation.lambda();
        // With no equilibrium to expand f about, a wave meets terms of every degree.
        let rest = Equilibrium::near(equation, linearisation.centre().unwrap_or(0.0));
        let couples = ByWaveCount {
            three: rest
                .as_ref()
                .map_or(lambda.is_some(), |rest| rest.has_even_terms),
            four: rest
                .as_ref()
                .map_or(lambda.is_some(), |rest| rest.has_odd_terms),
        };
        let waves = |count: usize| {
            if *couples.get(count)
                && let Some(lambda) = lambda
            {
                Waves::find(equation, lambda, count, steps)
            } else {
                Waves::default()
            }
        };
        let drift = |method: &Method| {
            [*steps.start(), *steps.end()].map(|h| {
                let method = Linearised::new(method, lambda)?;
                let growths =
                    stability::growths(ModeClass::selection(equation), &method, h).into_iter();
                stability::fastest(growths.filter(|growth| growth.cause == GrowthCause::Drift))
            })
        };
        let (tongues, waves) = threads::join(
            || tongues(equation, methods, lambda, steps, effort),
            || ByWaveCount {
                three: waves(3),
                four: waves(4),
            },
        );
        Self {
            linearisation,
            shift: equation.shift(),
            couples,
            tongues,
            drifts: methods.iter().map(drift).collect(),
            waves,
        }
    }
}

/// Returns each method's tongues under the force λu. They are empty if `lambda` is `None`.
pub fn tongues(
    equation: &Equation,
    methods: &[Method],
    lambda: Option<f64>,
    steps: &Steps,
    effort: usize,
) -> Vec<Tongues> {
    let tongues_of =
        |method| Some(Linearised::new(method, lambda)?.tongues(equation, steps, effort));
    methods
        .par_iter()
        .map(|method| tongues_of(method).unwrap_or_default())
        .collect()
}
