//! Transforms to the grid, applies a function to the values, and transforms back, a cache-sized block at a time.

use super::Plan;
use super::columns::FftStage;
use super::rows::Order;
use crate::Complex;
use crate::numerics::simd::aligned::Aligned;
use crate::numerics::simd::dispatch::{parts, parts_mut};
use crate::platform::threads;

/// The number of values of scratch space that the pointwise callback gets.
pub const SPARE: usize = 512;
/// The length of a cache line, in complex numbers.
const CACHE_LINE: usize = 4;

/// One thread's buffers for transforming a row of each of two fields.
pub(super) struct Workspace {
    buffer: Aligned<Complex>,
    line: usize,
}

impl Workspace {
    pub fn new(plan: &Plan) -> Self {
        let line = plan.rows.line_length().next_multiple_of(CACHE_LINE);
        let scratch = plan
            .stages
            .iter()
            .map(FftStage::scratch_length)
            .fold(plan.rows.scratch_length(), usize::max);
        let buffer = Aligned::zeros(2 * line + SPARE / 2 + scratch);
        Self { buffer, line }
    }

    /// Splits the buffer into a line of this `length` for each field, the callback's scratch space, and the FFTs'
    /// scratch space.
    fn split<const K: usize>(
        &mut self,
        length: usize,
    ) -> ([&mut [Complex]; K], &mut [f64], &mut [Complex]) {
        let (mut lines, rest) = self.buffer.split_at_mut(K * self.line);
        let (spare, scratch) = rest.split_at_mut(SPARE / 2);
        (
            std::array::from_fn(|_| {
                &mut lines
                    .split_off_mut(..self.line)
                    .expect("there is a line for each")[..length]
            }),
            parts_mut(spare),
            scratch,
        )
    }
}

/// A transform of `K` fields to the grid, through `function`, and back.
///
/// The callback gets a row of each field at a time, in no set order, and some scratch space. Each method returns
/// whether the callback always returned `true`.
pub(super) struct RoundTrip<'a, F, const K: usize> {
    pub plan: &'a Plan,
    /// Whether the fields arrive as coefficients. If not, each row holds its values.
    pub from_modes: bool,
    /// How many of the fields are transformed back to coefficients. If none is, each row is left holding its values.
    pub transform_to_modes: usize,
    pub function: F,
}

impl<F: Fn([&mut [f64]; K], &mut [f64]) -> bool + Sync, const K: usize> RoundTrip<'_, F, K> {
    /// Does the round trip of whole `spectra`, in place.
    #[inline]
    pub fn run(&self, spectra: [&mut [Complex]; K], workspaces: &mut [Workspace]) -> bool {
        self.run_stages(spectra, 0, &self.plan.stages, workspaces)
    }

    /// Splits the `blocks` by the first of the `stages`, recurses into their parts, and joins them again. With several
    /// `workspaces`, threads share the work, and the results are the same. The blocks begin at the `offset` in their
    /// spectra.
    fn run_stages(
        &self,
        mut blocks: [&mut [Complex]; K],
        offset: usize,
        stages: &[FftStage],
        workspaces: &mut [Workspace],
    ) -> bool {
        let Some((stage, rest)) = stages.split_first() else {
            return self.row(None, blocks, offset, &mut workspaces[0]);
        };
        let in_parallel = workspaces.len() > 1;
        if self.from_modes {
            for block in &mut blocks {
                stage.apply::<false>(block, workspaces[0].split::<0>(0).2, in_parallel);
            }
        }
        let succeeded = self.run_parts(
            stage.radix,
            blocks.each_mut().map(|block| &mut **block),
            offset,
            rest,
            workspaces,
        );
        for block in &mut blocks[..self.transform_to_modes] {
            stage.apply::<true>(block, workspaces[0].split::<0>(0).2, in_parallel);
        }
        succeeded
    }

    /// Calls [`Self::run_stages`] on each of the `count` equal parts of the blocks, in parallel if there are several
    /// `workspaces`.
    fn run_parts(
        &self,
        count: usize,
        mut blocks: [&mut [Complex]; K],
        offset: usize,
        stages: &[FftStage],
        workspaces: &mut [Workspace],
    ) -> bool {
        let size = blocks[0].len() / count;
        if count == 1 || workspaces.len() == 1 {
            return (0..count).fold(true, |all, part| {
                all & self.run_stages(
                    blocks
                        .each_mut()
                        .map(|block| &mut block[part * size..][..size]),
                    offset + part * size,
                    stages,
                    workspaces,
                )
            });
        }
        let fronts = blocks.each_mut().map(|block| {
            block
                .split_off_mut(..count / 2 * size)
                .expect("half is less than all")
        });
        let (ours, theirs) = workspaces.split_at_mut(workspaces.len() / 2);
        let (front, back) = threads::join(
            || self.run_parts(count / 2, fronts, offset, stages, ours),
            || {
                self.run_parts(
                    count - count / 2,
                    blocks,
                    offset + count / 2 * size,
                    stages,
                    theirs,
                )
            },
        );
        front && back
    }

    /// Does the round trip of one row of each field, along the last axis. The rows are read from `sources` if those are
    /// given, which saves a copy in 1D.
    #[inline]
    pub fn row(
        &self,
        sources: Option<[&[Complex]; K]>,
        mut rows: [&mut [Complex]; K],
        offset: usize,
        workspace: &mut Workspace,
    ) -> bool {
        let (plan, n) = (&self.plan.rows, self.plan.grid.n());
        let order = if self.from_modes && self.transform_to_modes > 0 {
            Order::Any
        } else {
            Order::Natural
        };
        let apply_signs = |line: &mut [Complex]| {
            if let Some(signs) = &self.plan.signs {
                signs.apply(
                    offset / self.plan.grid.half(),
                    order,
                    &mut parts_mut(line)[..n],
                );
            }
        };
        let (mut lines, spare, scratch) = workspace.split::<K>(plan.line_length());
        for (field, line) in lines.iter_mut().enumerate() {
            let source = sources.map_or(&*rows[field], |sources| sources[field]);
            if self.from_modes {
                plan.transform_to_values(source, line, scratch, order);
                apply_signs(line);
            } else {
                parts_mut(line)[..n].copy_from_slice(&parts(source)[..n]);
            }
        }
        let succeeded = (self.function)(
            lines.each_mut().map(|line| &mut parts_mut(line)[..n]),
            spare,
        );
        for (field, (line, row)) in lines.iter_mut().zip(&mut rows).enumerate() {
            if field < self.transform_to_modes {
                apply_signs(line);
                plan.transform_to_modes(line, row, scratch, order);
            } else if self.transform_to_modes == 0 {
                parts_mut(row)[..n].copy_from_slice(&parts(line)[..n]);
            }
        }
        succeeded
    }
}
