//! What a file holds, before it is put on a grid.

use crate::formats::import::error::ImportError::{self, Placement};

#[derive(Default)]
pub(super) struct Columns {
    pub u: Vec<f64>,
    /// Empty if there is none.
    pub v: Vec<f64>,
    pub coordinates: Vec<Vec<f64>>,
    /// Each value's line in the file, if it has one to itself.
    pub lines: Vec<usize>,
    /// As the shape of an array gives it.
    pub dim: Option<usize>,
    pub notices: Vec<String>,
}

impl Columns {
    /// Reads values with no names, last axis fastest, by their `shape` alone.
    pub fn of_array(shape: &[usize], values: Vec<f64>) -> Result<Self, ImportError> {
        let squeezed: Vec<usize> = shape
            .iter()
            .copied()
            .filter(|&length| length != 1)
            .collect();
        let is_a_cube = |sides: &[usize]| {
            (1..=3).contains(&sides.len())
                && sides.iter().all(|&side| side == sides[0] && side >= 4)
        };
        let blocks = |count: usize| values.chunks(values.len() / count).map(Vec::from).collect();
        let (mut parts, dim, kind): (Vec<Vec<f64>>, usize, &str) = match squeezed[..] {
            ref sides if is_a_cube(sides) => (vec![values], sides.len(), "values"),
            [2, ref sides @ ..] if is_a_cube(sides) => (blocks(2), sides.len(), "two halves"),
            [3, length] if length >= 4 => (blocks(3), 1, "three rows"),
            [length, count @ (2 | 3)] if length >= 4 => {
                let column = |first| values[first..].iter().step_by(count).copied().collect();
                ((0..count).map(column).collect(), 1, "columns")
            }
            _ => {
                let sides: Vec<String> = shape.iter().map(usize::to_string).collect();
                return Err(Placement(format!(
                    "its {} values fit no grid; with no header they must be one, two or three columns or rows of at least 4, or a square or a cube",
                    if sides.is_empty() {
                        "1".into()
                    } else {
                        sides.join(" × ")
                    }
                )));
            }
        };
        let names = ["u, with v = 0", "u, v", "x, u, v"][parts.len() - 1];
        let order = ["", " in 2D, with x down the rows", " in 3D, with x first"][dim - 1];
        let mut notices = vec![format!(
            "its {kind} have no names, and are read as {names}{order}"
        )];
        let rises = |values: &[f64]| values.is_sorted_by(|a, b| a < b);
        if parts.len() == 2 && dim == 1 && rises(&parts[0]) {
            notices.push(
                "the first of them only rises; if it is x, give the table the header “x,u”".into(),
            );
        }
        let coordinates = parts.drain(..usize::from(parts.len() == 3)).collect();
        parts.resize(2, Vec::new());
        let (v, u) = (parts.remove(1), parts.remove(0));
        Ok(Self {
            u,
            v,
            coordinates,
            lines: Vec::new(),
            dim: (dim > 1).then_some(dim),
            notices,
        })
    }

    /// Such as `line 7`.
    pub fn place(&self, index: usize) -> String {
        self.lines.get(index).map_or_else(
            || format!("value {}", index + 1),
            |line| format!("line {line}"),
        )
    }
}
