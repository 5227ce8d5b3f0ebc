//! Computes U(u) = −∫₀ᵘ f to round-off, for a typed f.
//!
//! The line is cut into octaves, from 2ᵏ to 2ᵏ⁺¹ on each side of 0, so that small data keep their
//! digits and large ones are reached quickly. An octave is tabulated when it is first needed, in
//! pieces that are halved until a Chebyshev series matches f as closely as f's own round-off allows.
//! The table depends on f alone, not on the order in which it is asked.

use std::f64::consts::PI;
use std::sync::{Arc, LazyLock, OnceLock};

use crate::numerics::formula::Program;

/// The degree of the Chebyshev series for f on each piece.
const DEGREE: usize = 16;
/// The number of octaves below 1. The table runs from 2^−200 to 2^1023.
const OCTAVES_BELOW_ONE: usize = 200;
const OCTAVES: usize = OCTAVES_BELOW_ONE + 1023;
/// The maximum number of pieces on each side of 0. It takes sin u to about u = 10⁶. Beyond the pieces, U is NaN.
const MAX_PIECES: usize = 1 << 18;
/// The maximum of the pieces times the formula's operations, so that a long formula gives up as soon as a short one.
const MAX_WORK: usize = 1 << 24;

/// The fraction of the integral by which a piece may be wrong, if it cannot be fitted to round-off.
const NEGLIGIBLE: f64 = 1e-7;

/// cos(πj/DEGREE) for a whole turn.
static COSINES: LazyLock<[f64; 2 * DEGREE]> =
    LazyLock::new(|| std::array::from_fn(|j| (PI * j as f64 / DEGREE as f64).cos()));

/// A table of the potential of a force, filled in as it is needed.
pub struct Quadrature {
    f: Arc<Program>,
    /// The octaves for u > 0, and those for u < 0.
    sides: [Box<[OnceLock<Octave>]>; 2],
}

/// ∫₀ʳ f(±s) ds for r in one octave.
struct Octave {
    pieces: Vec<Piece>,
    /// The integral up to the octave's end; NaN if the pieces stop short of that.
    total: f64,
}

/// The integral on one interval, from `low` to `high`.
struct Piece {
    low: f64,
    high: f64,
    /// The integral up to `low`.
    before: f64,
    /// The integral from `low` on, as the coefficients of Chebyshev polynomials on this piece.
    series: [f64; DEGREE + 2],
    /// The number of terms in use. The rest of the series is 0.
    terms: usize,
    /// 1/(`high` − `low`).
    scale: f64,
}

impl Quadrature {
    pub fn new(f: Arc<Program>) -> Self {
        Self {
            f,
            sides: [(); 2].map(|()| (0..OCTAVES).map(|_| OnceLock::new()).collect()),
        }
    }

    /// Returns U(u), or NaN where f cannot be integrated from 0 to u.
    pub fn at(&self, u: f64) -> f64 {
        let size = u.abs();
        if size < (-(OCTAVES_BELOW_ONE as f64)).exp2() {
            return if u == 0.0 {
                0.0
            } else {
                -u * self.f.tape().at(u / 2.0)
            };
        }
        -u.signum() * self.piece_at(u).map_or(f64::NAN, |piece| piece.at(size))
    }

    /// Replaces each u by U(u). It sums eight series at a time, since a single recurrence would mostly wait for its own
    /// last term.
    pub fn apply(&self, values: &mut [f64]) {
        let (groups, rest) = values.as_chunks_mut::<8>();
        for group in groups {
            let mut pieces = [None; 8];
            for (piece, &u) in pieces.iter_mut().zip(&*group) {
                *piece = self.piece_at(u);
            }
            *group = if pieces.iter().all(Option::is_some) {
                let integrals = Piece::each_at(pieces.map(Option::unwrap), group.map(f64::abs));
                std::array::from_fn(|i| -group[i].signum() * integrals[i])
            } else {
                group.map(|u| self.at(u))
            };
        }
        for u in rest {
            *u = self.at(*u);
        }
    }

    /// Returns the piece that contains `u`, or `None` outside the table.
    #[inline(always)]
    fn piece_at(&self, u: f64) -> Option<&Piece> {
        let size = u.abs();
        let exponent = (size.to_bits() >> 52) as usize;
        let pieces = &self
            .octave(
                usize::from(u < 0.0),
                (exponent + OCTAVES_BELOW_ONE).checked_sub(1023)?,
            )?
            .pieces;
        // Most octaves have pieces of equal width, so the mantissa of u gives the index. A search would mispredict its
        // branches.
        let guess = (((size.to_bits() << 12 >> 32) * pieces.len() as u64) >> 32) as usize;
        let is_right = |piece: &&Piece| piece.low < size && size <= piece.high;
        pieces
            .get(guess)
            .filter(is_right)
            .or_else(|| pieces.get(pieces.partition_point(|piece| piece.high < size)))
    }

    #[inline(always)]
    fn octave(&self, side: usize, index: usize) -> Option<&Octave> {
        let known = self.sides[side].get(index)?.get();
        known.or_else(|| self.tabulate_up_to(side, index))
    }

    /// Tabulates the octaves on one `side` up to the one with this `index`, and returns that one.
    #[cold]
    fn tabulate_up_to(&self, side: usize, index: usize) -> Option<&Octave> {
        let (octaves, sign) = (&self.sides[side], [1.0, -1.0][side]);
        let mut low = (-(OCTAVES_BELOW_ONE as f64)).exp2();
        let mut total = low * self.f.tape().at(sign * low / 2.0);
        // A larger value comes from a pole at 0, such as that of 1/u.
        if total.abs() > 1e-20 {
            total = f64::NAN;
        }
        let mut pieces_below = 0;
        for octave in &octaves[..=index] {
            let octave = octave.get_or_init(|| self.tabulate(sign, low, total, pieces_below));
            (total, low) = (octave.total, 2.0 * low);
            pieces_below += octave.pieces.len();
        }
        octaves[index].get()
    }

    /// Fits pieces to the octave from `start` to 2·`start`, on the side of 0 with this `sign`. `total` is the integral
    /// up to `start`, and `pieces_below` is the number of pieces that it took.
    fn tabulate(&self, sign: f64, start: f64, mut total: f64, pieces_below: usize) -> Octave {
        let max_pieces = MAX_PIECES
            .min(MAX_WORK / self.f.tape().len())
            .saturating_sub(pieces_below);
        // Most forces have their features in this range. Start with finer pieces there, or the samples could miss a
        // narrow one.
        let count = if (0.06..40.0).contains(&start) { 16 } else { 1 };
        let edge = |index: i32| start * (1.0 + f64::from(index) / f64::from(count));
        let mut waiting: Vec<_> = (0..count)
            .rev()
            .map(|index| (edge(index), edge(index + 1)))
            .collect();
        let mut pieces = Vec::new();
        while total.is_finite()
            && let Some((low, high)) = waiting.pop()
        {
            let (piece, misfit) = self.fit(sign, low, high, total);
            let is_finest = high - low <= 8.0 * f64::EPSILON * low;
            if misfit.is_some() && !is_finest && pieces.len() < max_pieces {
                waiting.extend([(low.midpoint(high), high), (low, low.midpoint(high))]);
            } else if misfit
                .is_none_or(|error| error <= NEGLIGIBLE * (total.abs() + start) && is_finest)
            {
                // A jump ends up in a piece too narrow to matter. A pole does not.
                total = piece.at(high);
                pieces.push(piece);
            } else {
                total = f64::NAN;
            }
        }
        Octave { pieces, total }
    }

    /// Fits the piece from `low` to `high`, where `before` is the integral up to `low`. Also returns an estimate of its
    /// error, if that is more than round-off.
    fn fit(&self, sign: f64, low: f64, high: f64, before: f64) -> (Piece, Option<f64>) {
        let (middle, radius) = (low.midpoint(high), (high - low) / 2.0);
        // The ends are taken from just inside, since f may jump there.
        let point = |x: f64| sign * (middle + radius * x).clamp(low.next_up(), high.next_down());
        let mut samples: [f64; DEGREE + 1] = std::array::from_fn(|j| point(COSINES[j]));
        // Where f is undefined, the samples are not finite, and the fit fails.
        let _ = self.f.apply(&mut samples);
        let halved_at_the_ends = |j: usize| if j.is_multiple_of(DEGREE) { 0.5 } else { 1.0 };
        let coefficient = |k: usize| {
            let term = |(j, sample): (usize, &f64)| {
                halved_at_the_ends(j) * sample * COSINES[j * k % (2 * DEGREE)]
            };
            samples.iter().enumerate().map(term).sum::<f64>() * 2.0 / DEGREE as f64
        };
        // The Chebyshev coefficients of f, with the first one doubled.
        let mut c = [0.0; DEGREE + 3];
        (0..=DEGREE).for_each(|k| c[k] = coefficient(k));
        c[DEGREE] /= 2.0;

        let mut series = [0.0; DEGREE + 2];
        for k in (1..DEGREE + 2).rev() {
            series[k] = radius * (c[k - 1] - c[k + 1]) / (2 * k) as f64;
        }
        // Most pieces need half the terms, and the others are only round-off.
        let round_off = f64::EPSILON / 16.0 * (before.abs() + series[1].abs());
        let is_negligible = |k: &usize| series[*k].abs() <= round_off;
        let terms = (2..DEGREE + 2).rfind(|k| !is_negligible(k)).unwrap_or(1) + 1;
        series[terms..].fill(0.0);
        for k in (1..terms).rev() {
            series[0] += if k % 2 == 1 { series[k] } else { -series[k] };
        }
        let noise = [-0.83, 0.11, 0.71].map(|x| self.f.tape().round_off_at(point(x)));
        let size = samples
            .iter()
            .fold(0.0, |size, sample| sample.abs().max(size));
        let tolerance =
            4.0 * noise.into_iter().fold(f64::EPSILON * size, f64::max) + f64::MIN_POSITIVE;
        let tail = c[DEGREE - 1].abs().max(c[DEGREE].abs());
        // At a pole, round-off would excuse any misfit.
        let negligible = NEGLIGIBLE * (before.abs() + low + radius * c[0].abs());
        let fits = series[0].is_finite() && tail <= tolerance && radius * tail <= negligible;
        let piece = Piece {
            low,
            high,
            before,
            series,
            terms,
            scale: (high - low).recip(),
        };
        (
            piece,
            (!fits).then(|| {
                if series[0].is_finite() {
                    radius * size
                } else {
                    f64::INFINITY
                }
            }),
        )
    }
}

impl Piece {
    /// Returns the integral from 0 to `size`, which is |u|.
    fn at(&self, size: f64) -> f64 {
        Self::each_at([self], [size])[0]
    }

    /// Evaluates each piece at its own |u|, by Clenshaw's recurrence.
    #[inline]
    fn each_at<const COUNT: usize>(pieces: [&Self; COUNT], sizes: [f64; COUNT]) -> [f64; COUNT] {
        let x: [f64; COUNT] = std::array::from_fn(|i| {
            let (
                Self {
                    low, high, scale, ..
                },
                size,
            ) = (pieces[i], sizes[i]);
            ((size - low) - (high - size)) * scale
        });
        let (mut next, mut after) = ([0.0; COUNT], [0.0; COUNT]);
        let terms = pieces.iter().fold(0, |terms, piece| piece.terms.max(terms));
        for k in (1..terms.min(DEGREE + 2)).rev() {
            for i in 0..COUNT {
                (next[i], after[i]) = (
                    2.0 * x[i] * next[i] + (pieces[i].series[k] - after[i]),
                    next[i],
                );
            }
        }
        std::array::from_fn(|i| {
            pieces[i].before + (x[i] * next[i] + (pieces[i].series[0] - after[i]))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numerics::formula::{Formula, Parameters};

    fn potential(f: &str) -> Quadrature {
        Quadrature::new(Arc::new(Program::new(
            Formula::parse_built_in(f).function_of('u', &Parameters::new()),
        )))
    }

    #[test]
    fn it_is_the_known_integral_to_round_off_from_tiny_u_to_large() {
        type Case = (&'static str, fn(f64) -> f64);
        let cases: [Case; 7] = [
            ("-u + step(u - 1.24) - step(u - 1.29)", |u| {
                u * u / 2.0 - (u - 1.24).clamp(0.0, 1.29 - 1.24)
            }),
            ("-sin(u) - 0.4 sin(2u)", |u| {
                2.0 * (u / 2.0).sin().powi(2) + 0.4 * u.sin().powi(2)
            }),
            ("-u^5", |u| u.powi(6) / 6.0),
            ("-u/(1 + u^2)", |u| (u * u).ln_1p() / 2.0),
            ("-u sqrt|u|", |u| u.abs().powf(2.5) / 2.5),
            ("-step(u - 1.001) - sign(u)", |u| {
                (u - 1.001).max(0.0) + u.abs()
            }),
            ("-1/sqrt|u|", |u| 2.0 * u.abs().sqrt() * u.signum()),
        ];
        for (f, known) in cases {
            let table = potential(f);
            for u in (-900..=400)
                .map(|i| 10_f64.powf(f64::from(i) / 100.0))
                .flat_map(|u| [u, -u])
            {
                // The second term is what the last digit of u is worth.
                let allowed = 1e-14 * known(u).abs() + 4e-16 * u.abs() * u.abs().min(1.0);
                assert!(
                    (table.at(u) - known(u)).abs() <= allowed,
                    "{f} at {u}: {} for {}",
                    table.at(u),
                    known(u)
                );
            }
        }
    }

    #[test]
    fn a_slice_gets_the_bits_of_its_single_values() {
        let table = potential("sin(u)/(3 - u)");
        let mut values: Vec<f64> = (0..99).map(|i| 2.5 * f64::from(i).sin()).collect();
        values[20..24].copy_from_slice(&[1e-70, 4.0, f64::NAN, f64::INFINITY]);
        let single: Vec<f64> = values.iter().map(|&u| table.at(u)).collect();
        table.apply(&mut values);
        assert!(
            values
                .iter()
                .zip(single)
                .all(|(a, b)| a.to_bits() == b.to_bits() || (a.is_nan() && b.is_nan()))
        );
    }

    #[test]
    fn a_formula_that_cancels_is_not_refined_for_ever() {
        let table = potential("sin(u) - u + 1 - cos(u)");
        let u = 3.0_f64;
        assert!((table.at(u) - (u.cos() - 1.0 + u * u / 2.0 - u + u.sin())).abs() < 1e-14);
        let octaves = table.sides[0].iter().filter_map(OnceLock::get);
        assert!(octaves.map(|octave| octave.pieces.len()).sum::<usize>() < 2 * OCTAVES_BELOW_ONE);
    }

    #[test]
    fn a_formula_that_underflows_on_the_way_is_integrated() {
        for f in ["u^73/u^4", "u^73 u^-5 u", "sqrt(u^138)"] {
            assert!((70.0 * potential(f).at(1.0) + 1.0).abs() < 1e-13, "{f}");
        }
    }

    #[test]
    fn endless_oscillation_fills_one_budget_and_not_one_for_each_octave() {
        let table = potential("u sin(5e5 log|u|)");
        assert!(table.at(1.0).is_nan());
        let octaves = table.sides[0].iter().filter_map(OnceLock::get);
        assert!(octaves.map(|octave| octave.pieces.len()).sum::<usize>() <= MAX_PIECES + 100);
    }

    #[test]
    fn it_has_a_value_exactly_as_far_as_f_can_be_integrated() {
        assert!((potential("log(u)").at(2.0) - (2.0 - 2.0 * 2_f64.ln())).abs() < 1e-14);
        assert!((potential("1/(1.3 - u)").at(1.2) - (0.1_f64 / 1.3).ln()).abs() < 1e-13);
        for (f, u) in [
            ("log(u)", -1.0),
            ("1/u", 1.0),
            ("1/(1.3 - u)", 1.4),
            ("sqrt(1.3 - u)", 1.4),
            ("u", f64::INFINITY),
        ] {
            assert!(potential(f).at(u).is_nan(), "{f}");
        }
    }
}
