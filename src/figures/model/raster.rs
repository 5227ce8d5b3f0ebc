//! Values on a rectangle, drawn as colours.

use super::ramps::FAILED_COLOUR;
use super::{Colour, Interval, Point, Ramp};

/// The value of a cell whose run failed. It gets a colour of its own.
pub const FAILED: f64 = f64::INFINITY;

/// Cells of uneven width are drawn with so many pixels across them all.
const UNEVEN_PIXELS: usize = 1024;
/// The maximum length of a picture of uneven cells, in pixels. A graphics card need not support longer textures.
const MAX_PIXELS: usize = 2048;

/// A rectangular grid of values, drawn as a colour map.
#[derive(Clone, Debug, PartialEq)]
pub struct Raster {
    /// The rows from the bottom up. All have the same length, and there is at least one.
    rows: Vec<Vec<f64>>,
    /// The outer edges of the cells.
    pub edges: [Interval; 2],
    extent: Interval,
    /// Whether the cells are averages that have lost more than half the range of the original values.
    pub is_blurred: bool,
    /// The positions of the columns and of the rows, if they are given. A cell then reaches half-way to the next.
    centres: Option<[Vec<f64>; 2]>,
}

impl Raster {
    pub fn new(rows: Vec<Vec<f64>>, edges: [Interval; 2]) -> Self {
        Self {
            extent: Interval::around(rows.iter().flatten().copied()),
            rows,
            edges,
            is_blurred: false,
            centres: None,
        }
    }

    /// Declares that the cells are averages of values with this `extent`. The colours then span that extent, or they
    /// would magnify what little is left of a wave that is finer than the cells.
    pub fn averaged_from(self, extent: Interval) -> Self {
        Self {
            is_blurred: self.extent.span() < 0.5 * extent.span(),
            extent,
            ..self
        }
    }

    /// Creates a raster whose columns and rows are centred on these increasing positions.
    pub fn at(rows: Vec<Vec<f64>>, centres: [Vec<f64>; 2]) -> Self {
        let edges = centres
            .each_ref()
            .map(|centres| Self::edges_around(centres));
        Self {
            centres: Some(centres),
            ..Self::new(rows, edges)
        }
    }

    /// Returns the outer edges of cells with these increasing `centres`.
    pub fn edges_around(centres: &[f64]) -> Interval {
        match (centres.first_chunk(), centres.last_chunk()) {
            (Some([first, second]), Some([before, last])) => {
                Interval::new(first - (second - first) / 2.0, last + (last - before) / 2.0)
            }
            _ => Interval::new(centres[0], centres[0]).widened(0.5 * centres[0].abs().max(0.1)),
        }
    }

    pub fn values(&self) -> impl Iterator<Item = f64> {
        self.rows.iter().flatten().copied()
    }

    pub fn has_failed_cells(&self) -> bool {
        self.values().any(|value| value == FAILED)
    }

    /// Returns the numbers of columns and rows.
    pub fn size(&self) -> [usize; 2] {
        [self.rows[0].len(), self.rows.len()]
    }

    /// Returns the interval that the finite values cover.
    pub fn extent(&self) -> Interval {
        self.extent
    }

    /// Returns a copy with `by(row)` subtracted from each row.
    pub fn lowered(&self, by: impl Fn(&[f64]) -> f64) -> Self {
        let lowered = |row: &Vec<f64>| {
            let by = by(row);
            row.iter().map(|value| value - by).collect()
        };
        Self::new(self.rows.iter().map(lowered).collect(), self.edges)
    }

    /// Returns a copy with only the rows that begin below `y`, but at least one.
    pub fn up_to(&self, y: f64) -> Self {
        let ([across, up], all) = (self.edges, self.rows.len());
        let count = ((up.share(y) * all as f64).ceil() as usize).clamp(1, all);
        Self {
            rows: self.rows[..count].into(),
            edges: [
                across,
                Interval::new(up.low, up.at(count as f64 / all as f64)),
            ],
            extent: self.extent,
            is_blurred: self.is_blurred,
            centres: None,
        }
    }

    /// Returns the means over blocks of so many columns and rows, for a screen that has fewer pixels than it has cells.
    /// Skipping cells would show stripes that are not there.
    pub fn coarsened(&self, [columns, rows]: [usize; 2]) -> Self {
        let block = |rows: &[Vec<f64>], first: usize| {
            let end = (first + columns).min(rows[0].len());
            let sum: f64 = rows.iter().flat_map(|row| &row[first..end]).sum();
            sum / (rows.len() * (end - first)) as f64
        };
        let firsts = || (0..self.size()[0]).step_by(columns);
        let row = |rows| firsts().map(|first| block(rows, first)).collect();
        Self::new(self.rows.chunks(rows).map(row).collect(), self.edges)
    }

    /// Returns the centre and the value of the cell that holds `point`.
    pub fn cell_at(&self, point: Point) -> Option<(Point, f64)> {
        let [column, row] = [0, 1].map(|axis| {
            self.edges[axis]
                .contains(point[axis])
                .then(|| self.index_at(axis, point[axis]))
        });
        let value = *self.rows.get(row?)?.get(column?)?;
        Some(([self.centre(0, column?), self.centre(1, row?)], value))
    }

    fn index_at(&self, axis: usize, position: f64) -> usize {
        let Some(centres) = self.centres.as_ref().map(|centres| &centres[axis]) else {
            return (self.edges[axis].share(position) * self.size()[axis] as f64) as usize;
        };
        let after = centres
            .partition_point(|&centre| centre < position)
            .min(centres.len() - 1);
        after - usize::from(after > 0 && position < centres[after - 1].midpoint(centres[after]))
    }

    /// Returns the index of the cell that each pixel along an axis shows.
    fn cells_of_the_pixels(&self, axis: usize) -> Vec<usize> {
        let (edges, count) = (self.edges[axis], self.size()[axis]);
        let middle = |index: usize, count: usize| edges.at((index as f64 + 0.5) / count as f64);
        let is_even = |index| {
            (self.centre(axis, index) - middle(index, count)).abs()
                < 1e-3 * edges.span() / count as f64
        };
        if self.centres.is_none() || (count <= MAX_PIXELS && (0..count).all(is_even)) {
            return (0..count).collect();
        }
        let pixels = count.clamp(UNEVEN_PIXELS, MAX_PIXELS);
        (0..pixels)
            .map(|pixel| self.index_at(axis, middle(pixel, pixels)))
            .collect()
    }

    fn centre(&self, axis: usize, index: usize) -> f64 {
        if let Some(centres) = &self.centres {
            return centres[axis][index];
        }
        let centre = self.edges[axis].at((index as f64 + 0.5) / self.size()[axis] as f64);
        // The cell at 0 should not read 10⁻¹⁶.
        if centre.abs() < 1e-14 * self.edges[axis].span() {
            0.0
        } else {
            centre
        }
    }

    /// Returns each cell's centre and value.
    pub fn cells(&self) -> impl Iterator<Item = (Point, f64)> {
        let rows = self.rows.iter().enumerate();
        rows.flat_map(move |(row, values)| {
            values
                .iter()
                .enumerate()
                .map(move |(column, &value)| ([self.centre(0, column), self.centre(1, row)], value))
        })
    }

    /// Returns the picture's width and height, and its red, green and blue bytes from the top row down, with the `ramp`
    /// spread over `range`.
    pub fn pixels(&self, ramp: Ramp, range: Interval, is_on_dark: bool) -> ([usize; 2], Vec<u8>) {
        let colours: Vec<Colour> = (0..=255)
            .map(|level| ramp.at(f64::from(level) / 255.0, is_on_dark))
            .collect();
        let per_unit = 256.0 / range.span();
        let colour = |value: f64| {
            if value == FAILED && ramp != Ramp::Signed {
                FAILED_COLOUR
            } else {
                colours[usize::from(((value - range.low) * per_unit) as u8)]
            }
        };
        let [columns, rows] = [0, 1].map(|axis| self.cells_of_the_pixels(axis));
        let mut pixels = Vec::with_capacity(columns.len() * rows.len());
        for &row in rows.iter().rev() {
            pixels.extend(columns.iter().map(|&column| colour(self.rows[row][column])));
        }
        ([columns.len(), rows.len()], pixels.into_flattened())
    }
}
