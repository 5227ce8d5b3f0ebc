//! Which plots are shown, and how they share the space.

use super::Plot;
#[cfg(feature = "gui")]
use crate::numerics::digits::to_digits;

/// What fills one cell of the window.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Tile {
    Plot(Plot),
    /// The formulas of the methods.
    Scheme,
}

/// Rows of tiles, none of them empty. A tile's weight is its share of the whole area, so a row is as high as the
/// sum of its weights.
#[derive(Clone, Debug, PartialEq)]
pub struct Arrangement {
    pub rows: Vec<TileRow>,
}

/// The tiles of one row from left to right.
pub type TileRow = Vec<WeightedTile>;

/// A tile with its share of the whole area.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct WeightedTile {
    pub tile: Tile,
    pub weight: f64,
}

/// A new tile joins an existing row only if that has fewer tiles than this.
#[cfg(feature = "gui")]
const MAX_IN_A_ROW: usize = 3;

impl Tile {
    pub fn id(self) -> &'static str {
        self.plot().map_or("scheme", Plot::id)
    }

    pub fn plot(self) -> Option<Plot> {
        match self {
            Self::Plot(plot) => Some(plot),
            Self::Scheme => None,
        }
    }
}

/// Returns the sum of the weights in a `row`.
#[cfg(feature = "gui")]
pub fn weight_of(row: &[WeightedTile]) -> f64 {
    row.iter().map(|entry| entry.weight).sum()
}

impl Arrangement {
    pub fn from_rows(rows: &[&[(Plot, f64)]]) -> Self {
        let row = |row: &&[(Plot, f64)]| {
            row.iter()
                .map(|&(plot, weight)| WeightedTile {
                    tile: Tile::Plot(plot),
                    weight,
                })
                .collect()
        };
        Self {
            rows: rows.iter().map(row).collect(),
        }
    }

    pub fn single(plot: Plot) -> Self {
        Self::from_rows(&[&[(plot, 1.0)]])
    }

    pub fn shows(&self, plot: Plot) -> bool {
        self.plots().any(|shown| shown == plot)
    }

    pub fn tiles(&self) -> impl Iterator<Item = Tile> {
        self.rows.iter().flatten().map(|entry| entry.tile)
    }

    pub fn plots(&self) -> impl Iterator<Item = Plot> {
        self.tiles().filter_map(Tile::plot)
    }

    /// Removes `tile` if it is shown and is not the only one, and adds it if it is not shown. The other tiles of its
    /// row are resized to keep the row's height.
    #[cfg(feature = "gui")]
    pub fn toggle(&mut self, tile: Tile) {
        let count = self.tiles().count();
        let whole: f64 = self.rows.iter().map(|row| weight_of(row)).sum();
        if let Some(row) =
            (self.rows.iter_mut()).find(|row| row.iter().any(|entry| entry.tile == tile))
        {
            let before = weight_of(row);
            row.retain(|entry| entry.tile != tile || count == 1);
            scale_to(row, before);
        } else if tile == Tile::Scheme {
            // Formulas are wide and low.
            let weight = to_digits(0.35 * whole, 2);
            self.rows.insert(0, vec![WeightedTile { tile, weight }]);
        } else if let Some(row) = self
            .rows
            .iter_mut()
            .rev()
            .filter(|row| row.len() < MAX_IN_A_ROW && row[0].tile != Tile::Scheme)
            .min_by_key(|row| row.len())
        {
            let before = weight_of(row);
            let weight = before / row.len() as f64;
            row.push(WeightedTile { tile, weight });
            scale_to(row, before);
        } else {
            let mean = whole / self.rows.len() as f64;
            self.rows.push(vec![WeightedTile { tile, weight: mean }]);
        }
        self.rows.retain(|row| !row.is_empty());
    }

    /// Puts `plot` in the place of the first plot for which `of_its_kind` holds, if there is one. If `plot` is shown
    /// already, the two swap places.
    pub fn switch_to(&mut self, plot: Plot, of_its_kind: fn(Plot) -> bool) {
        let Some(first) = self.plots().find(|&shown| of_its_kind(shown)) else {
            return;
        };
        for WeightedTile { tile, .. } in self.rows.iter_mut().flatten() {
            if *tile == Tile::Plot(first) {
                *tile = Tile::Plot(plot);
            } else if *tile == Tile::Plot(plot) {
                *tile = Tile::Plot(first);
            }
        }
    }

    /// Moves the divider under the row `above`, so that this row gets `share` of its and the next row's total height.
    #[cfg(feature = "gui")]
    pub fn divide_rows(&mut self, above: usize, share: f64) {
        let both = weight_of(&self.rows[above]) + weight_of(&self.rows[above + 1]);
        scale_to(&mut self.rows[above], share * both);
        scale_to(&mut self.rows[above + 1], (1.0 - share) * both);
    }

    /// Moves the divider after the tile `left` of a `row`, so that this tile gets `share` of its and the next tile's
    /// total width.
    #[cfg(feature = "gui")]
    pub fn divide_tiles(&mut self, row: usize, left: usize, share: f64) {
        let pair = &mut self.rows[row][left..=left + 1];
        let both = weight_of(pair);
        pair[0].weight = to_digits(share * both, 4);
        pair[1].weight = to_digits((1.0 - share) * both, 4);
    }
}

/// Scales the weights of a `row` to sum to `whole`. They are rounded to four digits, since scenes are read by people.
#[cfg(feature = "gui")]
fn scale_to(row: &mut TileRow, whole: f64) {
    let factor = whole / weight_of(row);
    for WeightedTile { weight, .. } in row {
        *weight = to_digits(*weight * factor, 4);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use Plot::{Energy, Momentum, Spectrum, Wave};

    #[test]
    fn a_change_in_one_row_leaves_the_height_of_the_others() {
        let mut plots =
            Arrangement::from_rows(&[&[(Wave, 1.0), (Spectrum, 1.0)], &[(Energy, 3.0)]]);
        plots.toggle(Tile::Plot(Spectrum));
        plots.toggle(Tile::Plot(Momentum));
        plots.switch_to(Momentum, Plot::is_a_drift);
        assert_eq!(
            plots,
            Arrangement::from_rows(&[&[(Wave, 2.0)], &[(Momentum, 1.5), (Energy, 1.5)]])
        );
        plots.divide_rows(0, 0.2);
        plots.divide_tiles(1, 0, 0.75);
        assert_eq!(
            plots,
            Arrangement::from_rows(&[&[(Wave, 1.0)], &[(Momentum, 3.0), (Energy, 1.0)]])
        );
        for plot in [Wave, Energy, Momentum] {
            plots.toggle(Tile::Plot(plot));
        }
        assert_eq!(plots, Arrangement::from_rows(&[&[(Momentum, 4.0)]]));
    }
}
