//! Values on a rectangle, drawn as colours.

use crate::figures::model::axis::Interval;
use crate::figures::model::pens::{Colour, Ramp};
use crate::figures::model::trace::Point;

#[derive(Clone, Debug, PartialEq)]
pub struct Raster {
    /// From the bottom up. They are of one length, and there is at least one.
    rows: Vec<Vec<f64>>,
    /// The outer edges of the cells.
    pub edges: [Interval; 2],
    extent: Interval,
}

impl Raster {
    pub fn new(rows: Vec<Vec<f64>>, edges: [Interval; 2]) -> Self {
        Self {
            extent: Interval::around(rows.iter().flatten().copied()),
            rows,
            edges,
        }
    }

    /// Columns and rows.
    pub fn size(&self) -> [usize; 2] {
        [self.rows[0].len(), self.rows.len()]
    }

    /// The interval that the finite values cover.
    pub fn extent(&self) -> Interval {
        self.extent
    }

    #[must_use]
    pub fn lowered(&self, by: f64) -> Self {
        Self::new(
            self.rows
                .iter()
                .map(|row| row.iter().map(|value| value - by).collect())
                .collect(),
            self.edges,
        )
    }

    /// The rows that begin below `y`, and at least one.
    #[must_use]
    pub fn up_to(&self, y: f64) -> Self {
        let ([across, up], all) = (self.edges, self.rows.len());
        let count = ((up.share(y) * all as f64).ceil() as usize).clamp(1, all);
        Self {
            rows: self.rows[..count].into(),
            edges: [
                across,
                Interval::new(up.low, up.at(count as f64 / all as f64)),
            ],
            ..*self
        }
    }

    /// With each row's mean taken out of it.
    #[must_use]
    pub fn with_rows_centred(&self) -> Self {
        let centred = |row: &Vec<f64>| {
            let mean = row.iter().sum::<f64>() / row.len() as f64;
            row.iter().map(|value| value - mean).collect()
        };
        Self::new(self.rows.iter().map(centred).collect(), self.edges)
    }

    /// The centre and the value of the cell that holds `point`.
    pub fn cell_at(&self, point: Point) -> Option<(Point, f64)> {
        let [column, row] = [0, 1].map(|axis| {
            let edges = self.edges[axis];
            edges
                .contains(point[axis])
                .then(|| (edges.share(point[axis]) * self.size()[axis] as f64) as usize)
        });
        let value = *self.rows.get(row?)?.get(column?)?;
        Some(([self.centre(0, column?), self.centre(1, row?)], value))
    }

    fn centre(&self, axis: usize, index: usize) -> f64 {
        let centre = self.edges[axis].at((index as f64 + 0.5) / self.size()[axis] as f64);
        // The cell at 0 should not read 10⁻¹⁶.
        if centre.abs() < 1e-14 * self.edges[axis].span() {
            0.0
        } else {
            centre
        }
    }

    /// Each cell's centre and value.
    pub fn cells(&self) -> impl Iterator<Item = (Point, f64)> {
        let rows = self.rows.iter().enumerate();
        rows.flat_map(move |(row, values)| {
            values
                .iter()
                .enumerate()
                .map(move |(column, &value)| ([self.centre(0, column), self.centre(1, row)], value))
        })
    }

    /// Red, green and blue bytes from the top row down, with the `ramp` spread over `range`.
    pub fn pixels(&self, ramp: Ramp, range: Interval) -> Vec<u8> {
        let colours: Vec<Colour> = (0..=255)
            .map(|level| ramp.at(f64::from(level) / 255.0))
            .collect();
        let per_unit = 256.0 / range.span();
        let colour = |value: &f64| colours[usize::from(((value - range.low) * per_unit) as u8)];
        self.rows
            .iter()
            .rev()
            .flat_map(|row| row.iter().map(colour))
            .collect::<Vec<_>>()
            .into_flattened()
    }
}
