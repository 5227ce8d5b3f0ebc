//! Evaluates u₀ or v₀ along any line, also between the grid points and outside the domain.

use crate::Grid;
use crate::numerics::formula::{Formula, Parameters, Program, Tape};
use crate::problem::typed::LETTERS;
use crate::problem::{InitialData, Problem, Wave};

/// The coordinates x, y and z. Those that the grid lacks are 0.
pub type Position = [f64; 3];

/// u₀ or v₀ as a function of the position.
pub struct Profile<'a> {
    source: ProfileSource<'a>,
    pub grid: Grid,
}

enum ProfileSource<'a> {
    Typed(&'a Formula, &'a Parameters),
    Named {
        wave: &'static Wave,
        parameter: f64,
        which: usize,
    },
}

/// Returns the centres of an odd `count` of equal cells that fill a `span` around 0.
pub fn positions(count: usize, span: f64) -> Vec<f64> {
    let position = |j: usize| (j as f64 - (count / 2) as f64) * span / count as f64;
    (0..count).map(position).collect()
}

impl<'a> Profile<'a> {
    /// Returns the profile of u₀ (`which` = 0) or v₀ (1), or `None` for data that exist only on a grid.
    pub fn new(problem: &'a Problem, which: usize) -> Option<Self> {
        let source = match &problem.data {
            InitialData::Typed(formulas, parameters) => {
                ProfileSource::Typed(&formulas[which], parameters)
            }
            &InitialData::Named(wave, parameter) => ProfileSource::Named {
                wave,
                parameter,
                which,
            },
            _ => return None,
        };
        let grid = problem.grid();
        Some(Self { source, grid })
    }

    /// Returns the axes on which the profile may depend.
    pub fn axes(&self) -> impl Iterator<Item = usize> {
        (0..self.grid.dim()).filter(|&axis| match self.source {
            ProfileSource::Typed(formula, _) => formula.names().any(|name| name == LETTERS[axis]),
            ProfileSource::Named { .. } => true,
        })
    }

    /// Returns whether the profile is a formula that is meant to vary in space, unlike `0*x`.
    pub fn ought_to_vary(&self) -> bool {
        let ProfileSource::Typed(formula, parameters) = self.source else {
            return false;
        };
        let varies = |axis| {
            self.line(formula, parameters, axis, [0.37; 3])
                .ought_to_vary()
        };
        self.axes().any(varies)
    }

    /// Returns the `formula` as a function of one coordinate, on the line along an `axis` `through` a point.
    fn line(&self, formula: &Formula, known: &Parameters, axis: usize, through: Position) -> Tape {
        let mut letters = known.clone();
        letters.extend(LETTERS.map(Into::into).into_iter().zip(through));
        letters.insert('L'.into(), self.grid.length());
        formula.function_of(LETTERS[axis], &letters)
    }

    /// Evaluates the profile at these `positions` on the line along an `axis` `through` a point. Some values may not be
    /// finite.
    pub fn along(&self, axis: usize, mut through: Position, mut positions: Vec<f64>) -> Vec<f64> {
        match self.source {
            ProfileSource::Typed(formula, parameters) => {
                let line = Program::without_limits(self.line(formula, parameters, axis, through));
                let _ = line.apply(&mut positions);
            }
            ProfileSource::Named {
                wave,
                parameter,
                which,
            } => {
                for value in &mut positions {
                    through[axis] = *value;
                    *value = wave.at(through, self.grid.length(), parameter, 0.0)[which];
                }
            }
        }
        positions
    }

    /// Like [`Self::along`], for `positions` within one period of the modes. Beyond a wall, the profile is reflected.
    pub fn along_a_period(&self, axis: usize, through: Position, positions: Vec<f64>) -> Vec<f64> {
        if !self.grid.has_walls() {
            return self.along(axis, through, positions);
        }
        let length = self.grid.length();
        let is_beyond = |at: f64| at.abs() > length / 2.0;
        let inside = positions.iter().map(|&at| {
            if is_beyond(at) {
                length.copysign(at) - at
            } else {
                at
            }
        });
        let mut values = self.along(axis, through, inside.collect());
        for (value, _) in values
            .iter_mut()
            .zip(positions)
            .filter(|(_, at)| is_beyond(*at))
        {
            *value *= self.grid.boundary().reflection();
        }
        values
    }

    /// Like [`Self::along`], but also returns the slopes along the line.
    pub fn values_and_slopes(
        &self,
        axis: usize,
        through: Position,
        positions: &[f64],
    ) -> [Vec<f64>; 2] {
        if let ProfileSource::Typed(formula, parameters) = self.source {
            let line = self.line(formula, parameters, axis, through);
            return [line.clone(), line.derivative()]
                .map(|tape| positions.iter().map(|&at| tape.at(at)).collect());
        }
        let gap = 1e-7 * self.grid.length();
        let [values, before, after] = [0.0, -gap, gap]
            .map(|by| self.along(axis, through, positions.iter().map(|at| at + by).collect()));
        let slopes = before
            .iter()
            .zip(after)
            .map(|(before, after)| (after - before) / (2.0 * gap));
        [values, slopes.collect()]
    }

    /// Returns one point on each line along x of a lattice that has `count` points on each axis, at
    /// `coordinate(index)`.
    fn lines(
        &self,
        count: usize,
        coordinate: impl Fn(usize) -> f64,
    ) -> impl Iterator<Item = Position> {
        let dim = self.grid.dim();
        (0..count.pow(dim as u32 - 1)).map(move |line| {
            let mut point = [0.0; 3];
            for (at, index) in point[1..dim].iter_mut().zip([line % count, line / count]) {
                *at = coordinate(index);
            }
            point
        })
    }

    /// Returns the point of a coarse lattice at which the profile differs most from its value in a corner of the
    /// domain. Lines through that point meet a pulse that others would miss.
    pub fn highest_point(&self) -> Position {
        let (mut highest, mut height) = ([0.0; 3], 0.0);
        if self.grid.dim() == 1 || self.axes().count() < 2 {
            return highest;
        }
        let count = if self.grid.dim() == 2 { 47 } else { 11 };
        let (places, mut corner) = (positions(count, self.grid.length()), None);
        for through in self.lines(count, |index| places[index]) {
            for (&x, value) in places.iter().zip(self.along(0, through, places.clone())) {
                let difference = (value - *corner.get_or_insert(value)).abs();
                if difference > height {
                    (highest, height) = ([x, through[1], through[2]], difference);
                }
            }
        }
        highest
    }

    /// Returns the profile's value if it is the same at every grid point. The search stops at the first that differs.
    pub fn constant_on_the_grid(&self) -> Option<f64> {
        const BLOCK: usize = 4096;
        let (n, mut first) = (self.grid.n(), None);
        let coordinate = |index| self.grid.coordinate(index);
        for through in self.lines(n, coordinate) {
            for start in (0..n).step_by(BLOCK) {
                let block = (start..n.min(start + BLOCK)).map(coordinate).collect();
                for value in self.along(0, through, block) {
                    if value - *first.get_or_insert(value) != 0.0 {
                        return None;
                    }
                }
            }
        }
        first
    }
}
