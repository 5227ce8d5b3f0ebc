//! Plain loops, compiled for the widest SIMD vectors that the processor has, which are detected at run time.

use std::sync::Arc;

use pulp::bytemuck;

use super::aligned::Aligned;
use crate::Complex;
use crate::platform::threads;

/// Runs a block with the SIMD instructions chosen at run time. Only code that is inlined into the block uses them.
macro_rules! wide {
    ($($body:tt)*) => {
        pulp::Arch::new().dispatch($crate::numerics::simd::dispatch::once(#[inline(always)] || { $($body)* }))
    };
}
pub(crate) use wide;

/// Returns the closure unchanged, but makes the compiler infer it as `FnOnce`. Any other kind of closure is called
/// through a shim that is not inlined.
#[inline(always)]
pub fn once<T, F: FnOnce() -> T>(block: F) -> F {
    block
}

/// Returns the index at which to split a loop over `count` values between two threads. Returns `None` if the loop is
/// short, or if this thread is not in a pool with others.
#[inline]
pub fn parallel_split(count: usize) -> Option<usize> {
    let has_company = || threads::index().is_some() && threads::count() > 1;
    (count > 1 << 16 && has_company()).then_some(count / 2)
}

/// Copies a slice, on several threads if it is long.
pub fn copy(from: &[Complex], to: &mut [Complex]) {
    let Some(half) = parallel_split(2 * from.len()) else {
        return to.copy_from_slice(from);
    };
    let (from, to) = (from.split_at(half / 2), to.split_at_mut(half / 2));
    threads::join(|| copy(from.0, to.0), || copy(from.1, to.1));
}

/// Views complex numbers as their real and imaginary parts in turn. A real weight treats both alike.
pub fn parts(modes: &[Complex]) -> &[f64] {
    bytemuck::cast_slice(modes)
}

/// Like [`parts`], but mutable.
pub fn parts_mut(modes: &mut [Complex]) -> &mut [f64] {
    bytemuck::cast_slice_mut(modes)
}

/// A table with `K` real weights for each mode, stored by columns. Cloning shares it.
///
/// A short table holds each weight twice, to match [`parts`]. A long one holds it once, since memory traffic then costs
/// more than shuffles.
#[derive(Clone)]
pub struct Table<const K: usize>(Arc<[Aligned<f64>; K]>);

impl<const K: usize> Table<K> {
    pub fn new(modes: impl ExactSizeIterator<Item = [f64; K]>) -> Self {
        let copies = if modes.len() < 1 << 15 { 2 } else { 1 };
        let mut columns = [(); K].map(|()| Aligned::<f64>::zeros(copies * modes.len()));
        for (mode, weights) in modes.enumerate() {
            for (column, weight) in columns.iter_mut().zip(weights) {
                column[copies * mode..][..copies].fill(weight);
            }
        }
        Self(Arc::new(columns))
    }

    /// Returns a copy with each column multiplied by its factor.
    pub fn scaled(&self, factors: [f64; K]) -> Self {
        Self(Arc::new(std::array::from_fn(|k| {
            self.0[k].iter().map(|weight| factors[k] * weight).collect()
        })))
    }

    /// Returns the weights of the `mode` with this index, where `count` is the number of modes.
    pub fn at(&self, mode: usize, count: usize) -> [f64; K] {
        self.columns()
            .map(|column| column[column.len() / count * mode])
    }

    pub fn columns(&self) -> [&[f64]; K] {
        self.0.each_ref().map(|column| &**column)
    }
}

/// Runs the body once for the real and once for the imaginary part of each mode, with the named weights of a [`Table`],
/// the coefficients to `read`, and mutable references to those to `write`.
///
/// It evaluates to the [`Bits`] of what was written, or to [`Bits::ALL`] for a long table.
macro_rules! each_part {
    ([$($weight:ident),+] in $table:expr; read $($from:ident = $source:expr),+; write $($to:ident = $target:expr),+; $body:block) => {{
        use $crate::numerics::simd::dispatch::Bits;
        // As arguments the slices are known not to overlap, so the loop needs no checks.
        #[inline(always)]
        #[allow(clippy::too_many_arguments)]
        fn pass<const PARTS: usize>($($weight: &[f64],)+ $($from: &[f64],)+ $($to: &mut [f64],)+) -> Bits {
            let mut written = Bits::default();
            let count = [$($weight.len()),+][0];
            let ($($weight,)+ $($from,)+ $($to,)+) = ($(&$weight[..count],)+ $(&$from.as_chunks::<PARTS>().0[..count],)+ $(&mut $to.as_chunks_mut::<PARTS>().0[..count],)+);
            for i in 0..count {
                for part in 0..PARTS {
                    let ($($weight,)+ $($from,)+ $($to,)+) = ($($weight[i],)+ $($from[i][part],)+ $(&mut $to[i][part],)+);
                    $body
                    written = written $(.with(*$to))+;
                }
            }
            written
        }
        #[allow(clippy::too_many_arguments)]
        fn shared($($weight: &[f64],)+ $($from: &[f64],)+ $($to: &mut [f64],)+) {
            let Some(half) = $crate::numerics::simd::dispatch::parallel_split(2 * [$($weight.len()),+][0]) else {
                // Gathering the bits would stop this loop from vectorising.
                return $crate::numerics::simd::dispatch::wide!(_ = pass::<2>($($weight,)+ $($from,)+ $($to,)+));
            };
            $(let $weight = $weight.split_at(half / 2);)+
            $(let $from = $from.split_at(half / 2 * 2);)+
            $(let $to = $to.split_at_mut(half / 2 * 2);)+
            $crate::platform::threads::join(
                || shared($($weight.0,)+ $($from.0,)+ $($to.0,)+),
                || shared($($weight.1,)+ $($from.1,)+ $($to.1,)+),
            );
        }
        let [$($weight),+] = $table.columns();
        $(let $from = $crate::numerics::simd::dispatch::parts($source);)+
        $(let $to = $crate::numerics::simd::dispatch::parts_mut($target);)+
        if [$($weight.len()),+][0] == [$($to.len()),+][0] {
            $crate::numerics::simd::dispatch::wide!(pass::<1>($($weight,)+ $($from,)+ $($to,)+))
        } else {
            shared($($weight,)+ $($from,)+ $($to,)+);
            Bits::ALL
        }
    }};
}
pub(crate) use each_part;

/// Returns Σ term(q, p, weights) over the modes, where q and p are each a real and an imaginary part. The order of
/// summation is the same for every SIMD width.
pub fn sum_over_modes<const K: usize>(
    [q, p]: [&[Complex]; 2],
    weights: [&[f64]; K],
    term: impl Fn([f64; 2], [f64; 2], [f64; K]) -> f64,
) -> f64 {
    const BLOCK: usize = 64;
    let mut total = 0.0;
    wide! {
        for (index, (q, p)) in q.chunks(BLOCK).zip(p.chunks(BLOCK)).enumerate() {
            let (mut terms, p) = ([0.0; BLOCK], &p[..q.len()]);
            let weights: [&[f64]; K] = std::array::from_fn(|k| &weights[k][index * BLOCK..][..q.len()]);
            for i in 0..q.len().min(BLOCK) {
                terms[i] = term([q[i].re, q[i].im], [p[i].re, p[i].im], std::array::from_fn(|k| weights[k][i]));
            }
            total += lanes_sum(&terms[..q.len()]);
        }
    }
    total
}

/// Sums the values with SIMD, in an order that is the same for every width.
pub fn sum(values: &[f64]) -> f64 {
    wide!(lanes_sum(values))
}

/// Sums the values in eight independent accumulators, so that the loop vectorises.
#[inline(always)]
fn lanes_sum(values: &[f64]) -> f64 {
    let (mut sums, (chunks, rest)) = ([0.0; 8], values.as_chunks::<8>());
    for chunk in chunks {
        for lane in 0..8 {
            sums[lane] += chunk[lane];
        }
    }
    let [a, b, c, d, e, f, g, h] = sums;
    rest.iter()
        .fold(((a + e) + (c + g)) + ((b + f) + (d + h)), |sum, value| {
            sum + value
        })
}

/// The bitwise OR of some floats. It costs next to nothing to gather in a loop, and can prove them all finite.
#[derive(Clone, Copy, Default)]
pub struct Bits(u64);

impl Bits {
    pub const ALL: Self = Self(u64::MAX);

    /// Adds the bits of one more `value`.
    #[inline(always)]
    pub fn with(self, value: f64) -> Self {
        Self(self.0 | value.to_bits())
    }

    /// Returns `true` if some bit of the exponent is clear in every value, which proves them all finite. `false` proves
    /// nothing.
    pub fn prove_finite(self) -> bool {
        f64::from_bits(self.0).is_finite()
    }
}

/// Whether every value is finite, in two slices of equal length.
pub fn all_finite([one, other]: [&[f64]; 2]) -> bool {
    if let Some(half) = parallel_split(one.len()) {
        let (front, back) = (
            [&one[..half], &other[..half]],
            [&one[half..], &other[half..]],
        );
        return threads::join(|| all_finite(front), || all_finite(back)) == (true, true);
    }
    let pairs = || one.iter().zip(other);
    wide!(pairs().fold(Bits::default(), |bits, (&a, &b)| bits.with(a).with(b))).prove_finite()
        || wide!(pairs().fold(true, |all, (a, b)| all & a.is_finite() & b.is_finite()))
}

/// Evaluates the body with emulated vectors of each SIMD width, scalar first, so that any processor tests them all.
#[cfg(test)]
macro_rules! at_each_width {
    (|$simd:ident| $body:expr) => {
        [
            {
                let $simd = pulp::Scalar;
                $body
            },
            {
                let $simd = pulp::Scalar128b;
                $body
            },
            {
                let $simd = pulp::Scalar256b;
                $body
            },
            {
                let $simd = pulp::Scalar512b;
                $body
            },
        ]
    };
}
#[cfg(test)]
pub(crate) use at_each_width;

#[cfg(test)]
#[expect(clippy::float_cmp, reason = "whole numbers add exactly in any order")]
mod tests {
    use super::*;

    #[test]
    fn each_wide_loop_gives_what_the_plain_one_does_at_every_length() {
        for count in (1..140).chain([70_001]) {
            let whole = |i: usize| (i % 17 * (i % 19)) as f64 - 8.0;
            let q: Vec<Complex> = (0..count)
                .map(|i| Complex::new(whole(i), whole(i + 3)))
                .collect();
            let weights: Vec<f64> = (0..count).map(|i| whole(i + 5)).collect();
            let plain: f64 = q
                .iter()
                .zip(&weights)
                .map(|(q, weight)| weight * q.norm_sqr())
                .sum();
            assert_eq!(
                sum_over_modes([&q, &q], [&weights], |q, p, [weight]| weight
                    * (q[0] * p[0] + q[1] * p[1]))
                    + 0.0,
                plain + 0.0
            );
            assert_eq!(sum(&weights) + 0.0, weights.iter().sum::<f64>() + 0.0);

            let (table, mut kicked) = (
                Table::new(weights.iter().map(|&weight| [weight])),
                q.clone(),
            );
            threads::scope(
                |_| each_part!([weight] in table; read q = &q; write out = &mut kicked; { *out += weight * q; }),
            );
            assert!((0..count).all(|i| kicked[i] == q[i] + weights[i] * q[i]));

            assert!(all_finite([&vec![f64::MAX; count], &weights]));
            for (place, fault) in [
                (0, f64::NAN),
                (count / 2, f64::INFINITY),
                (count - 1, f64::NEG_INFINITY),
            ] {
                let mut faulty = weights.clone();
                faulty[place] = fault;
                let (mut from, mut other) = (vec![Complex::ZERO; count], q.clone());
                let mut proves_finite = |from: &[Complex]| {
                    each_part!([weight] in table; read q = from; write one = &mut kicked, two = &mut other; { (*one, *two) = (0.5, weight * q); }).prove_finite()
                };
                assert_eq!(proves_finite(&from), count < 1 << 15);
                from[place].im = fault;
                assert!(!proves_finite(&from));
                threads::scope(|_| {
                    assert!(!all_finite([&faulty, &weights]));
                    assert!(!all_finite([&weights, &faulty]));
                });
            }
        }
    }
}
