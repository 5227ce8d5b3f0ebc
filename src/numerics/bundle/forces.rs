//! Applies each lane's force to a bundle's values.
//! The values are interleaved: all lanes of one grid point come before those of the next.

use crate::Nonlinearity;
use crate::numerics::formula::Undefined;
use crate::numerics::simd::aligned::Aligned;

/// The nonlinearities of a bundle's lanes.
pub(super) struct Forces {
    /// The force of each lane.
    by_lane: Vec<Nonlinearity>,
    /// Whether all lanes have the same force, so that one call serves them. It is cleared when that call leaves the
    /// domain of f, since the error does not say in which lane.
    is_uniform: bool,
    /// Scratch space for one lane's u, v and U.
    scratch: [Aligned<f64>; 3],
    /// For each lane, whether it has left the domain of its f.
    pub has_left_domain: Vec<bool>,
}

impl Forces {
    pub fn new(by_lane: Vec<Nonlinearity>, points: usize) -> Self {
        Self {
            is_uniform: by_lane.iter().all(|f| *f == by_lane[0]),
            scratch: std::array::from_fn(|_| Aligned::zeros(points)),
            has_left_domain: vec![false; by_lane.len()],
            by_lane,
        }
    }

    /// Does [`Nonlinearity::apply_with_potential`] in each lane. After an error the values are lost, and a second call
    /// on the same values succeeds.
    pub fn apply(
        &mut self,
        u: &mut [f64],
        mut v: Option<&mut [f64]>,
        potentials: &mut [f64],
    ) -> Result<(), Undefined> {
        if self.is_uniform {
            let outcome = self.by_lane[0].apply_with_potential(u, v, potentials);
            return outcome.inspect_err(|_| self.is_uniform = false);
        }
        let (width, [own_u, own_v, own_potentials]) = (self.by_lane.len(), &mut self.scratch);
        for (lane, (f, has_left_domain)) in self
            .by_lane
            .iter()
            .zip(&mut self.has_left_domain)
            .enumerate()
        {
            gather(u, lane, width, own_u);
            if let Some(v) = &v {
                gather(v, lane, width, own_v);
            }
            let rates = v.is_some().then_some(&mut **own_v);
            *has_left_domain = *has_left_domain
                || f.apply_with_potential(own_u, rates, own_potentials)
                    .is_err();
            scatter(own_u, lane, width, u);
            scatter(own_potentials, lane, width, potentials);
            if let Some(v) = &mut v {
                scatter(own_v, lane, width, v);
            }
        }
        Ok(())
    }

    /// Replaces u by U(u).
    pub fn apply_potential(&mut self, u: &mut [f64]) {
        if self.is_uniform {
            return self.by_lane[0].apply_potential(u);
        }
        let (width, [own, ..]) = (self.by_lane.len(), &mut self.scratch);
        for (lane, f) in self.by_lane.iter().enumerate() {
            gather(u, lane, width, own);
            f.apply_potential(own);
            scatter(own, lane, width, u);
        }
    }
}

/// Copies one `lane` of the interleaved `values`, which have `width` lanes, to `own`.
fn gather(values: &[f64], lane: usize, width: usize, own: &mut [f64]) {
    for (own, point) in own.iter_mut().zip(values.chunks_exact(width)) {
        *own = point[lane];
    }
}

/// Copies `own` into one `lane` of the interleaved `values`, which have `width` lanes.
fn scatter(own: &[f64], lane: usize, width: usize, values: &mut [f64]) {
    for (own, point) in own.iter().zip(values.chunks_exact_mut(width)) {
        point[lane] = *own;
    }
}
