//! The limit of a formula where it has no value, as sin(x)/x and u·log(u²) have none at 0.

use super::{Patch, Tape};

/// The relative difference below which two limits count as the same.
const TOLERANCE: f64 = 1e-6;

/// Whether two estimates of a limit are equal within [`TOLERANCE`].
pub(super) fn agree(one: f64, other: f64) -> bool {
    (one - other).abs() <= TOLERANCE * one.abs().max(other.abs())
}

/// One entry of Richardson's table, as an estimate of a limit.
#[derive(Clone, Copy)]
struct Estimate {
    value: f64,
    error: f64,
    /// The largest absolute value that the function had taken so far.
    scale: f64,
}

impl Tape {
    /// Estimates the function's limit at `u`. Returns `None` at a pole or a jump. At an end of the domain, it returns
    /// the limit from the inside.
    pub fn limit_at(&self, u: f64) -> Option<f64> {
        let step = 2_f64.powi(-30) * u.abs().max(2_f64.powi(-10));
        // Round-off alone can leave no value close by, as in (1 − cos x)/(1 − cos 2x).
        let has_values =
            |side: &f64| !self.at(u + side * step).is_nan() || self.at(u + side * 1e-3).is_finite();
        let from_each_side = |limit: &dyn Fn(f64) -> Option<f64>| {
            let limits = [-1.0, 1.0].into_iter().filter(has_values).map(limit);
            match limits.collect::<Option<Vec<f64>>>()?[..] {
                [limit] => Some(limit),
                [left, right] if agree(left, right) => Some(f64::midpoint(left, right)),
                _ => None,
            }
        };
        from_each_side(&|side| self.limit_by_sampling(u, side))
            .or_else(|| Some(Patch::around(self, u)?.limit()))
            .or_else(|| from_each_side(&|side| self.limit_by_extrapolation(u, side)))
            .or_else(|| from_each_side(&|side| self.vanishes(u, side).then_some(0.0)))
    }

    /// Estimates the limit from one `side` (±1) by evaluating very close to `u`, which floats allow only for `u` = 0.
    /// It needs no smoothness, but gives up if the formula cancels.
    fn limit_by_sampling(&self, u: f64, side: f64) -> Option<f64> {
        let places = [1e-20, 1e-35, 1e-50].map(|distance| side * distance);
        let [far, near, nearest] = places.map(|place| self.at(place));
        let is_clean = |place| self.round_off_at(place) <= 1e-12 * self.at(place).abs();
        if u != 0.0 || !places.into_iter().all(is_clean) || !nearest.is_finite() {
            return None;
        }
        if nearest.abs() <= 1e-3 * near.abs() && near.abs() <= 1e-3 * far.abs() {
            return Some(0.0);
        }
        ((nearest - near).abs() <= 1e-14 * nearest.abs()).then_some(nearest)
    }

    /// Whether the function tends to 0 at `u` from one `side` (±1), even if not smoothly, as (x − 1)·log|x − 1| does at
    /// 1.
    fn vanishes(&self, u: f64, side: f64) -> bool {
        let [far, near, nearest] = [-20, -30, -40].map(|power| {
            self.at(u + side * u.abs().max(1.0) * 2_f64.powi(power))
                .abs()
        });
        far > near && near > nearest && nearest > 0.0 && nearest < 1e-4 * far && nearest < 1e-4
    }

    /// Estimates the limit from one `side` (±1) by Richardson's extrapolation, with distances that halve. It serves a
    /// formula that is smooth only on each side.
    fn limit_by_extrapolation(&self, u: f64, side: f64) -> Option<f64> {
        let (mut best, mut above) = (None::<Estimate>, Vec::<f64>::new());
        let mut scale = 0.0_f64;
        for halvings in 1..32 {
            let place = u + side * 0.5_f64.powi(halvings);
            let (mut row, noise) = (vec![self.at(place)], self.round_off_at(place));
            scale = scale.max(row[0].abs().min(f64::MAX));
            for (order, &coarser) in (1..=10).zip(&above) {
                let finer = row[row.len() - 1];
                let value = finer + (finer - coarser) / (2_f64.powi(order) - 1.0);
                let error = (value - coarser).abs() + 8.0 * noise;
                if error.is_finite() && best.is_none_or(|best| error < best.error) {
                    best = Some(Estimate {
                        value,
                        error,
                        scale,
                    });
                }
                row.push(value);
            }
            above = row;
        }
        let Estimate {
            value,
            error,
            scale,
        } = best.filter(|best| best.error <= 1e-8 * best.scale)?;
        // A narrow pole hides from far away, so the values must also come to the limit.
        let place = u + side * 2_f64.powi(-36) * u.abs().max(1.0);
        let miss = (self.at(place) - value).abs();
        let is_reached =
            miss.is_nan() || miss <= TOLERANCE * scale + 8.0 * self.round_off_at(place);
        is_reached.then_some(if value.abs() <= 4.0 * error {
            0.0
        } else {
            value
        })
    }
}
