//! The forces of a bundle's lanes, on values that go from lane to lane at each grid point.

use crate::Nonlinearity;
use crate::numerics::formula::Undefined;
use crate::numerics::simd::aligned::Aligned;
use crate::numerics::simd::dispatch::wide;

pub(super) struct Forces {
    /// One for each lane.
    each: Vec<Nonlinearity>,
    /// Whether one call serves all lanes. That ends when a value is missing, since it would not say whose.
    act_together: bool,
    /// Room for one lane's values.
    one: Aligned<f64>,
    /// The lanes that have left the domain of their f.
    pub has_left: Vec<bool>,
}

impl Forces {
    pub fn new(each: Vec<Nonlinearity>, points: usize) -> Self {
        Self {
            act_together: each.iter().all(|f| *f == each[0]),
            one: Aligned::zeros(points),
            has_left: vec![false; each.len()],
            each,
        }
    }

    /// Replaces u by f(u) and, if there is one, v by f′(u)·v. After an error the values are lost, and a second call on
    /// the same values succeeds.
    pub fn apply(
        &mut self,
        u: &mut [f64],
        v: Option<&mut [f64]>,
        spare: &mut [f64],
    ) -> Result<(), Undefined> {
        if let Some(v) = v {
            spare.copy_from_slice(u);
            self.each_lane(spare, |f, slopes| {
                f.move_off_zero(slopes);
                f.apply_derivative(slopes)
            })?;
            wide!(v.iter_mut().zip(&*spare).for_each(|(v, slope)| *v *= slope));
        }
        self.each_lane(u, Nonlinearity::apply)
    }

    /// Replaces u by U(u).
    pub fn apply_potential(&mut self, u: &mut [f64]) {
        let _ = self.each_lane(u, |f, u| {
            f.apply_potential(u);
            Ok(())
        });
    }

    fn each_lane(
        &mut self,
        values: &mut [f64],
        function: impl Fn(&Nonlinearity, &mut [f64]) -> Result<(), Undefined>,
    ) -> Result<(), Undefined> {
        if self.act_together {
            return function(&self.each[0], values).inspect_err(|_| self.act_together = false);
        }
        let width = self.each.len();
        for (lane, (f, has_left)) in self.each.iter().zip(&mut self.has_left).enumerate() {
            for (one, point) in self.one.iter_mut().zip(values.chunks_exact(width)) {
                *one = point[lane];
            }
            *has_left = *has_left || function(f, &mut self.one).is_err();
            for (one, point) in self.one.iter().zip(values.chunks_exact_mut(width)) {
                point[lane] = *one;
            }
        }
        Ok(())
    }
}
