//! What linear theory expects of one run.

use std::f64::consts::PI;

use super::hypotheses::Hypotheses;
use super::settings::Settings;
use crate::resonance::equilibrium::Equilibrium;
use crate::resonance::modes::Mode;
use crate::resonance::tongues::{Cause, Linearised};
use crate::{Equation, State};

/// Of each method's unstable modes, this many are kept.
const MOST_UNSTABLE: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Growth {
    pub mode: Mode,
    pub rate: f64,
    pub cause: Cause,
}

#[derive(Clone, Debug)]
pub struct Outlook {
    pub equilibrium: Option<Equilibrium>,
    /// Whether the data are too far from it for the prediction to hold.
    pub is_far: bool,
    /// For each method, the modes in a tongue, on its edge or beyond a limit, the fastest first.
    pub unstable: Vec<Vec<Growth>>,
    /// The one of those that matters most in this run.
    pub worst: Option<Growth>,
    /// The mode whose hω is nearest to a multiple of π, if any is past π/2.
    pub nearest: Option<Mode>,
    /// The mode of `worst`; if none is unstable, the largest.
    pub watched: Gauge,
    /// Its rate of growth in each method.
    pub rates: Vec<f64>,
    pub hypotheses: Hypotheses,
    /// The mode that is plotted against time, and its rates: the user's choice, or else the watched one.
    pub plotted: (Gauge, Vec<f64>),
}

/// Reads one mode's amplitude √(|q|² + |p|²/ω̃²), which is steady while the mode only oscillates.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Gauge {
    pub mode: Mode,
    slot: usize,
    omega: f64,
}

impl Gauge {
    pub fn new(equation: &Equation, mode: Mode, lambda: f64) -> Self {
        let omega = Some(mode.shifted_omega(lambda))
            .filter(|&omega| omega > 0.0)
            .unwrap_or(1.0);
        Self {
            mode,
            slot: mode.slot(equation.grid()),
            omega,
        }
    }

    pub fn read(&self, state: &State) -> f64 {
        let (q, p) = (state.q[self.slot], state.p[self.slot] / self.omega);
        let square = q.norm_sqr() + p.norm_sqr();
        // `hypot` is slow, and needed only where the square leaves the range of the numbers.
        if square.is_normal() {
            square.sqrt()
        } else {
            q.norm().hypot(p.norm())
        }
    }
}

/// Those of the `modes` that grow at the step `h`.
pub fn growths(modes: impl Iterator<Item = Mode>, method: &Linearised, h: f64) -> Vec<Growth> {
    let growth = |mode| {
        if method.is_on_an_edge(mode, h) {
            return Some(Growth {
                mode,
                rate: 0.0,
                cause: Cause::Edge,
            });
        }
        let rate = method.rate(mode, h);
        (rate > 0.0).then(|| Growth {
            mode,
            rate,
            cause: method.cause(mode, h),
        })
    };
    modes.filter_map(growth).collect()
}

pub fn fastest(growths: impl Iterator<Item = Growth>) -> Option<Growth> {
    growths.max_by(|a, b| a.rate.total_cmp(&b.rate))
}

/// The fastest; but an edge outdoes a rate that does not gain a factor e in the whole run.
fn worst(unstable: &[Vec<Growth>], t_end: f64) -> Option<Growth> {
    let all = || unstable.iter().flatten().copied();
    fastest(all().filter(|growth| growth.rate * t_end > 1.0))
        .or_else(|| all().find(|growth| growth.cause == Cause::Edge))
        .or_else(|| fastest(all()))
}

/// On an edge, round-off in h leaves a tiny rate that says nothing of the growth.
fn shown_rate(method: &Linearised, mode: Mode, h: f64) -> f64 {
    if method.is_on_an_edge(mode, h) {
        0.0
    } else {
        method.rate(mode, h)
    }
}

impl Outlook {
    /// Plots the mode with this `number` on the last axis, or the highest that there is.
    #[must_use]
    pub fn plotting(self, number: u32, equation: &Equation, settings: &Settings) -> Self {
        let (mut index, lambda) = ([0; 3], self.equilibrium.map_or(0.0, |rest| rest.lambda));
        index[settings.dim - 1] = number.min((settings.n / 2) as u32);
        let mode = Mode::new(equation, index);
        let rates = settings
            .methods
            .iter()
            .map(|method| shown_rate(&Linearised { method, lambda }, mode, settings.h));
        Self {
            plotted: (Gauge::new(equation, mode, lambda), rates.collect()),
            ..self
        }
    }

    pub fn new(equation: &Equation, settings: &Settings, initial: &State) -> Self {
        let (equilibrium, h) = (Equilibrium::of(equation), settings.h);
        let lambda = equilibrium.map_or(0.0, |rest| rest.lambda);
        let methods = || {
            settings
                .methods
                .iter()
                .map(|method| Linearised { method, lambda })
        };
        let unstable: Vec<Vec<Growth>> = methods()
            .map(|method| {
                let mut growths = growths(Mode::all(equation), &method, h);
                growths.retain(|growth| growth.cause != Cause::Drift);
                growths.sort_by(|a, b| b.rate.total_cmp(&a.rate));
                growths.into_iter().take(MOST_UNSTABLE).collect()
            })
            .collect();

        let gauge = |mode| Gauge::new(equation, mode, lambda);
        let largest = || {
            // The lowest modes hold the most, and reading every one of a fine grid would take a while.
            let gauges = Mode::all(equation).take(256).map(gauge);
            gauges
                .max_by(|a, b| a.read(initial).total_cmp(&b.read(initial)))
                .expect("a grid has modes")
        };
        let worst = worst(&unstable, settings.t_end);
        let watched = worst.map_or_else(largest, |growth| gauge(growth.mode));
        let rates: Vec<f64> = methods()
            .map(|method| shown_rate(&method, watched.mode, h))
            .collect();
        Self {
            equilibrium,
            is_far: equilibrium.is_some_and(|rest| rest.is_far_from(equation, initial)),
            nearest: Mode::all(equation)
                .filter(|mode| h * mode.omega > PI / 2.0)
                .min_by(|a, b| a.detuning(h).total_cmp(&b.detuning(h))),
            plotted: (watched, rates.clone()),
            rates,
            hypotheses: Hypotheses::new(equation, h, initial),
            unstable,
            worst,
            watched,
        }
    }
}
