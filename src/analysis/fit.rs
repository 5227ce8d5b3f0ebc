//! An incremental least-squares line fit, which does not store its points.

/// A fit is good if its root-mean-square residual is under this value, in powers of ten or in orders.
const MAX_RESIDUAL: f64 = 0.15;

/// A least-squares line through the points added so far. It holds their count, their means, and the sums of the
/// products of their deviations from the means.
#[derive(Clone, Copy, Debug, Default)]
pub struct LineFit {
    count: f64,
    mean: [f64; 2],
    xx: f64,
    xy: f64,
    yy: f64,
}

impl LineFit {
    /// Adds a point by Welford's method, which loses no digits to large means.
    pub fn add(&mut self, [x, y]: [f64; 2]) {
        self.count += 1.0;
        let (dx, dy) = (x - self.mean[0], y - self.mean[1]);
        self.mean = [
            self.mean[0] + dx / self.count,
            self.mean[1] + dy / self.count,
        ];
        self.xx += dx * (x - self.mean[0]);
        self.xy += dx * (y - self.mean[1]);
        self.yy += dy * (y - self.mean[1]);
    }

    /// Returns the slope, or `None` unless two points differ in x.
    pub fn slope(&self) -> Option<f64> {
        (self.xx > 0.0).then(|| self.xy / self.xx)
    }

    /// Returns the line's y at `x`.
    #[cfg(feature = "cli")]
    pub fn at(&self, x: f64) -> Option<f64> {
        Some(self.mean[1] + self.slope()? * (x - self.mean[0]))
    }

    /// The root mean square of the points' distances from the line, along y.
    fn rms_residual(&self) -> Option<f64> {
        Some(((self.yy - self.slope()? * self.xy).max(0.0) / self.count).sqrt())
    }

    /// Whether the points follow the line. Otherwise the fit is called poor.
    pub fn is_close(&self) -> bool {
        self.rms_residual()
            .is_some_and(|rms_residual| rms_residual < MAX_RESIDUAL)
    }
}

impl FromIterator<[f64; 2]> for LineFit {
    fn from_iter<I: IntoIterator<Item = [f64; 2]>>(points: I) -> Self {
        let mut fit = Self::default();
        points.into_iter().for_each(|point| fit.add(point));
        fit
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_finds_the_line_and_how_far_the_points_are_from_it() {
        let fit = LineFit::from_iter(
            [[0.0, 1.5], [1.0, 2.5], [2.0, 4.5], [3.0, 7.5]].map(|[x, y]| [x + 1e9, y]),
        );
        for (found, known) in [
            (fit.slope(), 2.0),
            (fit.at(1e9), 1.0),
            (fit.rms_residual(), 0.5),
        ] {
            assert!((found.unwrap() - known).abs() < 1e-12);
        }
        assert_eq!(LineFit::from_iter([[1.0, 2.0], [1.0, 3.0]]).slope(), None);
    }
}
