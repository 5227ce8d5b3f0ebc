//! A polynomial that stands in for a formula close to a removable singularity, where the formula loses its digits.

use super::Tape;

/// The interpolation nodes, in radii from the centre.
const NODES: [f64; 12] = [
    1.0, -1.0, 2.0, -2.0, 3.0, -3.0, 4.0, -4.0, 5.0, -5.0, 6.0, -6.0,
];

/// A polynomial that interpolates a formula on both sides of a removable singularity, and replaces it within `radius`
/// of the `centre`.
#[derive(Clone, Debug, PartialEq)]
pub struct Patch {
    centre: f64,
    radius: f64,
    /// The coefficients of the polynomial in Newton's form.
    coefficients: [f64; NODES.len()],
}

impl Patch {
    /// Returns a patch for a formula such as (1 − cos u)/u², which is undefined at 0 and cancels near it. Returns
    /// `None` for any other.
    pub fn at_zero(tape: &Tape) -> Option<Self> {
        let cancels = || {
            [1e-6, 1e-9]
                .into_iter()
                .any(|u| tape.at(u).is_nan() || tape.round_off_at(u) > 1e-13 * tape.at(u).abs())
        };
        (tape.is_undefined_at(0.0) && cancels())
            .then(|| Self::around(tape, 0.0))
            .flatten()
    }

    /// Fits a patch with the radius that gives the least error. Returns `None` unless the formula is smooth through the
    /// `centre`.
    pub fn around(tape: &Tape, centre: f64) -> Option<Self> {
        let patches = (-24..8).map(|power| Self::with_error(tape, centre, 2_f64.powi(power)));
        let (patch, error) = patches
            .filter(|(_, error)| error.is_finite())
            .min_by(|a, b| a.1.total_cmp(&b.1))?;
        let scale = patch.scale();
        // A narrow pole or spike hides from far away, so the formula must also agree further in.
        let agrees = |power: i32| {
            let u = centre + patch.radius * 2_f64.powi(power);
            let miss = (tape.at(u) - patch.at(u)).abs();
            !miss.is_finite() || miss <= 1e-8 * scale + 8.0 * tape.round_off_at(u)
        };
        (error <= 1e-9 && (-40..0).all(agrees)).then_some(patch)
    }

    /// Fits a patch with this `radius`.
    pub fn with_radius(tape: &Tape, centre: f64, radius: f64) -> Self {
        let mut coefficients = NODES.map(|node| tape.at(centre + node * radius));
        for order in 1..NODES.len() {
            for index in (order..NODES.len()).rev() {
                coefficients[index] = (coefficients[index] - coefficients[index - 1])
                    / (NODES[index] - NODES[index - order]);
            }
        }
        Self {
            centre,
            radius,
            coefficients,
        }
    }

    /// Fits a patch with this `radius`, and estimates its error. The error is relative to the size of the values, so
    /// that a tail that has died away does not pass for exact.
    fn with_error(tape: &Tape, centre: f64, radius: f64) -> (Self, f64) {
        let patch = Self::with_radius(tape, centre, radius);
        let miss = |share: f64| {
            let u = centre + share * radius;
            (patch.at(u) - tape.at(u)).abs() + tape.round_off_at(u)
        };
        let error = (miss(0.625) + miss(-0.75)) / patch.scale();
        (patch, error)
    }

    /// Returns the larger absolute value at the patch's two ends.
    fn scale(&self) -> f64 {
        let [left, right] =
            [-self.radius, self.radius].map(|side| self.at(self.centre + side).abs());
        left.max(right)
    }

    pub fn radius(&self) -> f64 {
        self.radius
    }

    pub fn covers(&self, u: f64) -> bool {
        (u - self.centre).abs() < self.radius
    }

    pub fn at(&self, u: f64) -> f64 {
        let place = (u - self.centre) / self.radius;
        let terms = self.coefficients.iter().zip(NODES).rev();
        terms.fold(0.0, |tail, (coefficient, node)| {
            coefficient + (place - node) * tail
        })
    }

    /// Returns the value at the centre, or 0 if that is only round-off.
    pub fn limit(&self) -> f64 {
        let limit = self.at(self.centre);
        if limit.abs() < 1e-11 * self.scale() {
            0.0
        } else {
            limit
        }
    }
}
