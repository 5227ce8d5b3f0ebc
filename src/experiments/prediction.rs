//! All the resonances that are predicted for a range of step sizes.

use rayon::prelude::*;

use super::outlook::{self, Growth};
use super::settings::Settings;
use crate::resonance::Steps;
use crate::resonance::equilibrium::Equilibrium;
use crate::resonance::modes::Mode;
use crate::resonance::tongues::{Cause, Linearised, Tongues};
use crate::resonance::waves::Waves;
use crate::{Equation, Method};

/// How many places to look in for each method's tongues: enough for all of them at N = 1024 in the
/// default range.
pub const EFFORT: usize = 10_000;

#[derive(Clone, Debug)]
pub struct Prediction {
    pub equilibrium: Option<Equilibrium>,
    /// For each method.
    pub tongues: Vec<Tongues>,
    /// Each method's growth that is no resonance, if it has any, at both ends of the range.
    pub drifts: Vec<[Option<Growth>; 2]>,
    /// Of three waves and of four.
    pub waves: [Waves; 2],
}

impl Prediction {
    pub fn new(equation: &Equation, settings: &Settings, effort: usize) -> Self {
        let (equilibrium, steps) = (Equilibrium::of(equation), settings.scan_range());
        let waves = |count: usize, are_coupled: fn(&Equilibrium) -> bool| {
            equilibrium
                .filter(are_coupled)
                .map_or_else(Waves::default, |rest| {
                    Waves::find(equation, rest.lambda, count, &steps)
                })
        };
        let drift = |method: &Method| {
            [settings.h_min, settings.h_max].map(|h| {
                let growths = outlook::growths(
                    Mode::selection(equation),
                    &Linearised {
                        method,
                        lambda: equilibrium?.lambda,
                    },
                    h,
                );
                outlook::fastest(
                    growths
                        .into_iter()
                        .filter(|growth| growth.cause == Cause::Drift),
                )
            })
        };
        let (tongues, waves) = rayon::join(
            || tongues(equation, &settings.methods, &steps, effort),
            || {
                [
                    waves(3, |rest| rest.has_even_terms),
                    waves(4, |rest| rest.has_odd_terms),
                ]
            },
        );
        Self {
            equilibrium,
            tongues,
            drifts: settings.methods.iter().map(drift).collect(),
            waves,
        }
    }
}

/// Each method's tongues.
pub fn tongues(
    equation: &Equation,
    methods: &[Method],
    steps: &Steps,
    effort: usize,
) -> Vec<Tongues> {
    let equilibrium = Equilibrium::of(equation);
    let of = |method| {
        equilibrium.map_or_else(Tongues::default, |Equilibrium { lambda, .. }| {
            Linearised { method, lambda }.tongues(equation, steps, effort)
        })
    };
    methods.par_iter().map(of).collect()
}
