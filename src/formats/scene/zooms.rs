//! The zooms of a view, as text such as `energy x=0:100 y=1e-4:1e-2, wave x=-1:1`.

use itertools::Itertools;

use super::keys::{every_plot, parse_choice, words};
use crate::figures::model::Interval;
use crate::figures::{Plot, Zoom};
use crate::formats::text::quoted;
use crate::numerics::digits;
use crate::settings::{ValueError, number};

const AXES: [&str; 2] = ["x", "y"];

/// Parses a list of zooms with commas between them.
pub fn read(text: &str) -> Result<Vec<Zoom>, ValueError> {
    let zoom = |part: &str| {
        let (id, rest) = part.split_once(' ').unwrap_or((part, ""));
        read_one(parse_choice(id, every_plot())?, rest)
    };
    let parts = text.split(',').map(str::trim);
    parts.filter(|part| !part.is_empty()).map(zoom).collect()
}

/// Parses one zoom from the text after the name of its `plot`, such as `x=0:100 y=-1:1`.
pub fn read_one(plot: Plot, text: &str) -> Result<Zoom, ValueError> {
    let mut zoom = Zoom {
        plot,
        column: None,
        values: [None; 2],
    };
    for word in words(text) {
        let refusal = || ValueError::NoZoomRange {
            quoted: quoted(word),
        };
        let (name, value) = word.split_once('=').ok_or_else(refusal)?;
        if name == "column" {
            zoom.column = Some(number::whole(value, "the column", 1..=100)? as usize - 1);
            continue;
        }
        let axis = AXES.iter().position(|axis| *axis == name);
        let (axis, (low, high)) = axis.zip(value.split_once(':')).ok_or_else(refusal)?;
        let values = Interval::new(number::parse(low)?, number::parse(high)?);
        // The window cannot zoom in any further either.
        let is_resolved = values.span() > 1e-12 * values.reach() && values.span().is_normal();
        zoom.values[axis] = Some(is_resolved.then_some(values).ok_or_else(refusal)?);
    }
    Ok(zoom)
}

/// Formats the zooms as [`read`] parses them.
pub fn text(zooms: &[Zoom]) -> String {
    let one = |zoom: &Zoom| {
        let range = |(name, values): (&str, Option<Interval>)| {
            let [low, high] = [values?.low, values?.high].map(digits::exact);
            Some(format!(" {name}={low}:{high}"))
        };
        let ranges: String = AXES
            .into_iter()
            .zip(zoom.values)
            .filter_map(range)
            .collect();
        let column = zoom.column.map(|index| format!(" column={}", index + 1));
        format!("{}{}{ranges}", zoom.plot.id(), column.unwrap_or_default())
    };
    zooms.iter().map(one).join(", ")
}
