//! Runs a program on whole fields: those of one run, or of one run in each SIMD lane.

use std::mem;
use std::sync::Arc;

use super::program::{Change, ForceAt, MAX_TERMS, Registers, Slot, Term};
use crate::Complex;
use crate::numerics::simd::aligned::Aligned;
use crate::numerics::simd::dispatch::{parallel_split, parts, parts_mut, wide};
use crate::numerics::simd::real::Real;
use crate::platform::threads;

/// The Fourier coefficients of a field. With lanes, each mode has the real parts of all lanes, and then their imaginary
/// parts.
pub type Buffer = Aligned<Complex>;

/// Evaluates the force on whole fields.
pub trait Evaluator {
    fn force(&mut self, u: &[Complex], at: ForceAt, g: &mut Buffer);
    /// Evaluates dg(u, v), and g(u) if there is a buffer for it.
    fn rate(&mut self, u: &[Complex], v: &[Complex], rate: &mut Buffer, g: Option<&mut Buffer>);
}

/// A program's tables and registers. Cloning shares the tables.
#[derive(Clone)]
pub struct Fields {
    /// Each table has a weight for every real number in a register.
    pub tables: Arc<[Aligned<f64>]>,
    pub registers: Vec<Buffer>,
}

impl<E: Evaluator> Registers for (&mut Fields, &mut E) {
    fn sum(&mut self, to: Slot, terms: &[Term]) {
        let fields = &mut *self.0;
        let mut result = mem::take(&mut fields.registers[to]);
        let out = parts_mut(&mut result);
        match terms.len() {
            0 => out.fill(0.0),
            1 => fields.sum::<1>(out, terms),
            2 => fields.sum::<2>(out, terms),
            3 => fields.sum::<3>(out, terms),
            4 => fields.sum::<4>(out, terms),
            5 => fields.sum::<5>(out, terms),
            _ => fields.sum::<MAX_TERMS>(out, terms),
        }
        fields.registers[to] = result;
    }

    fn force(&mut self, to: Slot, u: Slot, at: ForceAt) {
        let [g, u] = (self.0.registers.get_disjoint_mut([to, u]))
            .expect("no operation writes what it reads");
        self.1.force(u, at, g);
    }

    fn rate(&mut self, to: Slot, force_to: Option<Slot>, u: Slot, v: Slot) {
        let registers = &mut self.0.registers;
        let (mut rate, mut g) = (
            mem::take(&mut registers[to]),
            force_to.map(|to| mem::take(&mut registers[to])),
        );
        self.1
            .rate(&registers[u], &registers[v], &mut rate, g.as_mut());
        registers[to] = rate;
        if let Some((to, g)) = force_to.zip(g) {
            registers[to] = g;
        }
    }

    fn swap(&mut self, one: Slot, other: Slot) {
        self.0.registers.swap(one, other);
    }

    fn change(&self, old: Slot, new: Slot) -> Change {
        const LANES: usize = 8;
        let [old, new] = [old, new].map(|slot| parts(&self.0.registers[slot]));
        // Separate sums let the loop vectorise, in an order that is the same for every SIMD width.
        let (mut changes, mut sizes) = ([0.0; LANES], [0.0; LANES]);
        let ((old, old_rest), (new, new_rest)) =
            (old.as_chunks::<LANES>(), new.as_chunks::<LANES>());
        wide!(for (old, new) in old.iter().zip(new) {
            for lane in 0..LANES {
                changes[lane] += (new[lane] - old[lane]).abs();
                sizes[lane] += new[lane].abs();
            }
        });
        for (old, new) in old_rest.iter().zip(new_rest) {
            changes[0] += (new - old).abs();
            sizes[0] += new.abs();
        }
        Change {
            change: changes.iter().sum(),
            size: sizes.iter().sum(),
        }
    }
}

impl Fields {
    fn sum<const K: usize>(&self, out: &mut [f64], terms: &[Term]) {
        let weights = std::array::from_fn(|k| &*self.tables[terms[k].weight]);
        weighted_sum::<K>(
            out,
            weights,
            std::array::from_fn(|k| parts(&self.registers[terms[k].of])),
        );
    }
}

/// Computes Σ weight·value for each number in `out`, on several threads if there are many.
fn weighted_sum<const K: usize>(out: &mut [f64], weights: [&[f64]; K], values: [&[f64]; K]) {
    // As an argument, `out` is known to overlap nothing, so the loop needs no checks.
    #[inline(always)]
    fn pass<const K: usize>(out: &mut [f64], mut weights: [&[f64]; K], mut values: [&[f64]; K]) {
        let count = out.len();
        for k in 0..K {
            (weights[k], values[k]) = (&weights[k][..count], &values[k][..count]);
        }
        for i in 0..count {
            let mut sum = weights[0][i] * values[0][i];
            for k in 1..K {
                sum = sum.plus_dot([weights[k][i]], [values[k][i]]);
            }
            out[i] = sum;
        }
    }
    let Some(half) = parallel_split(out.len()) else {
        return wide!(pass(out, weights, values));
    };
    let (front, back) = out.split_at_mut(half);
    threads::join(
        || weighted_sum(front, weights, values),
        || {
            weighted_sum(
                back,
                weights.map(|all| &all[half..]),
                values.map(|all| &all[half..]),
            );
        },
    );
}
