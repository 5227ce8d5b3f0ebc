//! Linear tongues: the stretches of h near mπ/ω in which a method makes a mode grow.

use std::f64::consts::PI;

use super::{ModeClass, Steps};
#[cfg(feature = "cli")]
use crate::Complex;
use crate::numerics::force::wells::bisect;
use crate::numerics::integrators::{Amplification, LinearMode};
use crate::platform::threads::prelude::*;
use crate::{Equation, Method};

/// A tongue narrower than this share of its h cannot be told from round-off.
const MIN_RELATIVE_WIDTH: f64 = 1e-13;

/// A stretch of step sizes near `hω = mπ` in which a method makes the mode of frequency `ω` grow.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Tongue {
    pub(crate) mode: ModeClass,
    /// The multiple of π.
    pub m: u64,
    /// The shortest step in the tongue.
    pub low: f64,
    /// The longest step in the tongue.
    pub high: f64,
    /// The growth rate: in the middle of the tongue, the mode grows like `exp(rate·t)`.
    pub rate: f64,
}

impl Tongue {
    /// The sizes of the mode's integer indices, in rising order on the grid's axes, and then zeros.
    #[must_use]
    pub fn mode(&self) -> [u32; 3] {
        self.mode.index
    }

    pub(crate) fn width(&self) -> f64 {
        self.high - self.low
    }

    pub(crate) fn contains(&self, h: f64) -> bool {
        self.low < h && h < self.high
    }

    /// Returns a step size in the middle of the tongue. If that is near hω = mπ, where a filter has its pole, it
    /// returns one halfway between the lower edge and the pole.
    pub(crate) fn middle(&self) -> f64 {
        let middle = self.low.midpoint(self.high);
        let pole = self.m as f64 * PI / self.mode.omega;
        if (middle - pole).abs() < self.width() / 8.0 {
            self.low.midpoint(pole)
        } else {
            middle
        }
    }
}

/// A stability limit: the step size beyond which a mode grows at every h.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Limit {
    pub mode: ModeClass,
    pub h: f64,
}

/// One method's tongues in a range of h.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Tongues {
    /// The tongues, with those of the lowest modes first, which are the widest and the strongest.
    pub list: Vec<Tongue>,
    /// The first mode whose tongues are not all listed.
    pub cut_at: Option<ModeClass>,
    pub limit: Option<Limit>,
}

/// Why a mode grows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GrowthCause {
    /// h lies inside a tongue.
    Tongue,
    /// hω = mπ is a tongue's edge. The eigenvalues meet there, so the rate is 0 but the mode grows like a power of t.
    Edge,
    /// h is beyond the method's stability limit.
    Limit,
    /// The method does not keep area, so the mode gains a little at every step size.
    Drift,
    /// ω² < λ, so the mode grows in the linearised equation itself, whatever the method.
    Equation,
}

/// A method under the force f = λu, to which each mode adds its equation's shift.
pub struct Linearised<'a> {
    pub method: &'a Method,
    pub lambda: f64,
}

impl<'a> Linearised<'a> {
    /// Returns `None` if there is no λ, or if the method's amplification on a linear force is unknown.
    pub fn new(method: &'a Method, lambda: Option<f64>) -> Option<Self> {
        let lambda = lambda?;
        method.is_predictable().then_some(Self { method, lambda })
    }

    fn amplification(&self, mode: ModeClass, h: f64) -> Amplification {
        self.method.amplification(LinearMode::new(
            h,
            mode.omega,
            mode.stepped_slope(self.lambda),
        ))
    }

    /// Returns the rate at which the mode grows like exp(rate·t). It is negative if the mode decays.
    pub fn rate(&self, mode: ModeClass, h: f64) -> f64 {
        self.amplification(mode, h).growth() / h
    }

    /// Returns the eigenvalues of a step on this mode, with the two principal ones first.
    #[cfg(feature = "cli")]
    pub fn multipliers(&self, mode: ModeClass, h: f64) -> Vec<Complex> {
        self.amplification(mode, h).multipliers()
    }

    /// Returns why the mode grows at the step size `h`, assuming that it does.
    pub fn cause(&self, mode: ModeClass, h: f64) -> GrowthCause {
        match self.amplification(mode, h).is_unstable() {
            _ if self.grows_by_itself(mode) => GrowthCause::Equation,
            true if mode.omega > 0.0 && self.is_trigonometric() => GrowthCause::Tongue,
            true => GrowthCause::Limit,
            false => GrowthCause::Drift,
        }
    }

    /// Whether ω² < λ, so that the mode grows in the linearised equation itself.
    fn grows_by_itself(&self, mode: ModeClass) -> bool {
        // At an equilibrium λ may be ρ, whose root does not square back exactly.
        mode.omega.powi(2) < mode.stepped_slope(self.lambda) * (1.0 - 1e-14)
    }

    /// Whether hω = mπ, with a tongue on just one side.
    pub fn is_on_an_edge(&self, mode: ModeClass, h: f64) -> bool {
        mode.multiple_of_pi(h).is_some_and(|m| {
            let centre = m as f64 * PI / mode.omega;
            let [below, above] = [-MIN_RELATIVE_WIDTH, MIN_RELATIVE_WIDTH]
                .map(|side| self.cause(mode, centre * (1.0 + side)) == GrowthCause::Tongue);
            below != above
        })
    }

    /// Whether the method solves the linear part exactly, and so is stable without a force.
    fn is_trigonometric(&self) -> bool {
        self.method
            .amplification(LinearMode::new(0.125, 24.0, 0.0))
            .turns_by(3.0)
    }

    /// Finds the tongues that reach into `steps`. The search stops after `effort` pairs of a mode and a multiple of π.
    pub fn tongues(&self, equation: &Equation, steps: &Steps, effort: usize) -> Tongues {
        let limit = self.limit(equation).filter(|limit| limit.h <= *steps.end());
        let mut tongues = Tongues {
            limit,
            ..Tongues::default()
        };
        let strength = (self.lambda + equation.shift()).abs();
        if strength == 0.0 || !self.is_trigonometric() {
            return tongues;
        }
        let places = ModeClass::all(equation)
            .filter(|&mode| mode.omega > 0.0 && !self.grows_by_itself(mode))
            .flat_map(|mode| {
                // Twice as far from hω = mπ as the widest tongues reach, which are Gautschi's.
                let slack =
                    (4.0 * (strength.sqrt() + strength * steps.end()) / (PI * mode.omega)).min(1.0);
                let [first, last] = [steps.start(), steps.end()].map(|&h| mode.half_turns(h));
                ((first - slack).ceil().max(1.0) as u64..=(last + slack) as u64)
                    .map(move |m| (mode, m))
            });
        let mut places: Vec<_> = places.take(effort.saturating_add(1)).collect();
        if places.len() > effort {
            tongues.cut_at = places.pop().map(|(mode, _)| mode);
        }
        tongues.list = (places.into_par_iter())
            .flat_map_iter(|(mode, m)| self.tongues_near(mode, m))
            .filter(|tongue| tongue.low <= *steps.end() && *steps.start() <= tongue.high)
            .collect();
        tongues
    }

    /// Finds the method's stability limit, if it has one. It is set by a mean that only the force holds, or, unless the
    /// method is trigonometric, by the highest mode.
    fn limit(&self, equation: &Equation) -> Option<Limit> {
        let highest = (!self.is_trigonometric()).then(|| ModeClass::highest(equation));
        let limit = |mode: ModeClass| {
            let far = 10.0 / mode.true_omega(self.lambda);
            let is_stable = |h| self.cause(mode, h) != GrowthCause::Limit;
            (far.is_finite() && !is_stable(far)).then(|| Limit {
                mode,
                h: bisect(0.0, far, is_stable),
            })
        };
        let limits = highest
            .into_iter()
            .chain([ModeClass::lowest(equation)])
            .filter_map(limit);
        limits.min_by(|a, b| a.h.total_cmp(&b.h))
    }

    /// Finds the tongues of `mode` that belong to hω = mπ.
    fn tongues_near(&self, mode: ModeClass, m: u64) -> Vec<Tongue> {
        let spacing = PI / mode.omega;
        let centre = m as f64 * spacing;
        let depth = |offset: f64| self.amplification(mode, centre + offset).depth(m);
        // An unfiltered method's tongue stretches this far from the centre. Most others lie within that
        // stretch, or have an edge at the centre and are narrower.
        let reach = (mode.stepped_slope(self.lambda) * centre / mode.omega.powi(2))
            .clamp(-spacing / 2.0, spacing / 2.0);
        let close = Some(0.4 * reach)
            .filter(|&offset| depth(offset) > 0.0)
            .or_else(|| {
                let side = [reach, -reach]
                    .into_iter()
                    .find(|&side| depth((MIN_RELATIVE_WIDTH * centre).copysign(side)) > 0.0)?;
                let offsets = std::iter::successors(Some(0.1 * side), |offset| Some(offset / 4.0));
                offsets
                    .take_while(|offset| offset.abs() > MIN_RELATIVE_WIDTH * centre)
                    .find(|&offset| depth(offset) > 0.0)
            })
            // An accurate geometric method's tongue is a narrow one near the true hω̃ = mπ, which is halfway along. Beside
            // any other method's drift, so narrow a tongue would not show.
            .or_else(|| {
                (self
                    .method
                    .is_geometric()
                    .then(|| summit(depth, reach / 2.0, spacing / 2.0)))
                .filter(|&offset| depth(offset) > 0.0)
            });
        // A force that is strong beside ω² can also open a tongue far from the centre, whatever the filters.
        let strides = if reach.abs() > spacing / 4.0 { 64 } else { 0 };
        let far = (1..strides).map(|stride| spacing * (f64::from(stride) / 32.0 - 1.0001));
        let mut found: Vec<Tongue> = Vec::new();
        for inside in close
            .into_iter()
            .chain(far.filter(|&offset| depth(offset) > 0.0))
        {
            if !found.iter().any(|tongue| tongue.contains(centre + inside)) {
                found.extend(self.tongue_around(mode, m, inside));
            }
        }
        found
    }

    /// Finds the edges and the rate of the tongue that holds the step mπ/ω + `inside`.
    fn tongue_around(&self, mode: ModeClass, m: u64, inside: f64) -> Option<Tongue> {
        let spacing = PI / mode.omega;
        let centre = m as f64 * spacing;
        let depth = |offset: f64| self.amplification(mode, centre + offset).depth(m);
        let [low, high] =
            [-1.0, 1.0].map(|side| edge(depth, inside, side * spacing, f64::EPSILON * centre));
        let (low, high) = (centre + low?, centre + high?);
        let tongue = Tongue {
            mode,
            m,
            low,
            high,
            rate: 0.0,
        };
        // Where a filter vanishes at the centre, the very middle does not grow.
        let rate = self
            .rate(mode, low.midpoint(high))
            .max(self.rate(mode, tongue.middle()));
        let is_real = tongue.width() > MIN_RELATIVE_WIDTH * centre
            && self.amplification(mode, tongue.middle()).is_unstable();
        is_real.then_some(Tongue { rate, ..tongue })
    }
}

/// Returns where `depth` is largest, by fitting parabolas from the offset `start`. It stays within ±`bound`.
fn summit(depth: impl Fn(f64) -> f64, start: f64, bound: f64) -> f64 {
    let (mut offset, mut width) = (start, start.abs() / 2.0);
    for _ in 0..4 {
        let [below, here, above] = [-width, 0.0, width].map(|by| depth(offset + by));
        let curvature = below - 2.0 * here + above;
        if here > 0.0 || curvature.is_nan() || curvature >= 0.0 {
            break;
        }
        let change = width * (below - above) / (2.0 * curvature);
        (offset, width) = (
            (offset + change).clamp(-bound, bound),
            change.abs().clamp(1e-3 * width, width),
        );
    }
    offset
}

/// A point of the function whose zero [`edge`] finds.
#[derive(Clone, Copy)]
struct DepthAt {
    offset: f64,
    depth: f64,
}

/// Finds the first zero of `depth` on the way from `inside`, where it is positive, to `bound`.
fn edge(depth: impl Fn(f64) -> f64, inside: f64, bound: f64, precision: f64) -> Option<f64> {
    let point = |offset: f64| DepthAt {
        offset,
        depth: depth(offset),
    };
    // The bound itself is the edge of the next tongue.
    let furthest = (1.0 - 1e-9) * bound.abs();
    let (mut old, mut new, mut stride) = (point(inside), point(inside), 1.7 * inside.abs());
    while new.depth > 0.0 {
        if new.offset.abs() >= furthest {
            return None;
        }
        stride = stride.min(furthest / 8.0);
        (old, new) = (
            new,
            point((new.offset + stride.copysign(bound)).clamp(-furthest, furthest)),
        );
        stride *= 2.0;
    }
    // False position, with the Illinois rule against an end that never moves.
    for _ in 0..100 {
        let change = new.depth * (old.offset - new.offset) / (new.depth - old.depth);
        if change.abs() <= precision {
            break;
        }
        let next = point(new.offset + change);
        old = if (next.depth > 0.0) == (new.depth > 0.0) {
            DepthAt {
                depth: old.depth / 2.0,
                ..old
            }
        } else {
            new
        };
        new = next;
    }
    Some(new.offset)
}
