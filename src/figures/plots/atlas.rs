//! The atlas: a measure as colour over two settings, with a panel for each method.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::entry::{Draw, PlotEntry, Predicts};
use super::sweep::{axis_of, scale};
use crate::analysis::sweep::{CellIndex, Layer, Picture, ROUND_OFF, Seeds, ZoomedLayer};
use crate::figures::model::{
    Axis, ColourBar, FAILED, Figure, Ink, Interval, Mark, Note, Point, Ramp, Raster, Scale, Shape,
};
use crate::figures::text::sweep as sentences;
use crate::problem::Shift;
use crate::{Measure, Variable};

pub static ATLAS: PlotEntry = PlotEntry {
    predicts: Predicts::Resonances,
    ..PlotEntry::new(
        "atlas",
        "Atlas",
        "a measure as colour over two settings that vary, with the methods side by side",
        Draw::Sweep {
            axes: 2,
            draw: figure,
        },
    )
};

/// The colours end at this power of ten at the latest, since all larger drifts mean the same.
const MAX_DECADE: f64 = 2.0;
/// This share of the cells may lie beyond each end of the colours, so that a few do not take the contrast from all.
const OUTLIER_SHARE: f64 = 0.005;

/// The cell whose runs give a point of the atlas its colour.
pub struct Shown {
    /// The values of the two varied settings in this cell.
    #[cfg_attr(not(feature = "gui"), expect(dead_code))]
    pub values: [f64; 2],
    pub seeds: Seeds,
}

fn scales(picture: &Picture) -> [Scale; 2] {
    [0, 1].map(|axis| scale(&picture.request.sweep, axis))
}

/// Returns the cell of a `layer` that is nearest to these `values` of the two settings.
fn place_in(layer: &Layer, scales: [Scale; 2], values: [f64; 2]) -> CellIndex {
    [0, 1].map(|axis| layer.nearest(axis, values[axis], |value| scales[axis].position(value)))
}

/// Returns the cell at a `place` of a layer. Until its runs are made, a cell less than `stride` away stands in for it.
fn shown_in(layer: &Layer, method: usize, place: CellIndex, stride: usize) -> Option<Shown> {
    let (place, seeds) = layer.nearest_finished(method, place, stride)?;
    Some(Shown {
        values: layer.values_at(place),
        seeds,
    })
}

/// Returns the cell that the full atlas, without any zoom, shows at these `values` of the two settings.
fn shown_in_the_whole(picture: &Picture, method: usize, values: [f64; 2]) -> Option<Shown> {
    let place = place_in(&picture.whole, scales(picture), values);
    shown_in(&picture.whole, method, place, usize::MAX)
}

/// Returns the cell shown at a `place` of the zoomed layer: that layer's own where its runs are already finer, and
/// otherwise that of the full atlas.
fn shown_in_the_zoom(
    picture: &Picture,
    method: usize,
    ZoomedLayer { layer, refinement }: &ZoomedLayer,
    place: CellIndex,
) -> Option<Shown> {
    shown_in(layer, method, place, refinement / 2)
        .or_else(|| shown_in_the_whole(picture, method, layer.values_at(place)))
}

/// Returns the cell that the panel of the method with this index shows at a `point`.
#[cfg(feature = "gui")]
pub fn shown_at(picture: &Picture, method: usize, point: Point) -> Option<Shown> {
    let scales = scales(picture);
    let values = [0, 1].map(|axis| scales[axis].value(point[axis]));
    let covers = |layer: &Layer| {
        (0..2)
            .all(|axis| Raster::edges_around(&positions(layer, scales)[axis]).contains(point[axis]))
    };
    match &picture.zoomed {
        Some(zoomed @ ZoomedLayer { layer, .. }) if covers(layer) => {
            shown_in_the_zoom(picture, method, zoomed, place_in(layer, scales, values))
        }
        _ => shown_in_the_whole(picture, method, values),
    }
}

/// Returns the hover text for a `point` in the panel of the method with this index.
#[cfg(feature = "gui")]
pub fn reading(picture: &Picture, axis: &Axis, method: usize, point: Point) -> Option<String> {
    let Shown { values, seeds } = shown_at(picture, method, point)?;
    let (request, worst) = (&picture.request.sweep, seeds.worst.reading);
    let mut lines = sentences::place(request, values);
    if let Some(seed) = request.problem.seed()
        && seeds.count > 1
    {
        lines.push(format!(
            "seed {}, the worst of {}",
            seed + seeds.worst.seed_offset,
            seeds.count
        ));
    }
    lines.push(format!(
        "{}:  {}",
        request.methods[method].name(),
        sentences::value(request.measures[0], worst, axis)
    ));
    Some(lines.join("\n"))
}

/// Returns the positions of a layer's columns and rows on the axes.
fn positions(layer: &Layer, scales: [Scale; 2]) -> [Vec<f64>; 2] {
    [0, 1].map(|axis| {
        layer.values[axis]
            .iter()
            .map(|&value| scales[axis].position(value))
            .collect()
    })
}

/// Builds the image of a `layer`, in which each cell has the value of the worst seed of the runs `shown` there.
fn raster(
    layer: &Layer,
    scales: [Scale; 2],
    shown: impl Fn(CellIndex) -> Option<Shown>,
) -> Arc<Raster> {
    let [across, up] = layer.size();
    let mut rows = vec![vec![f64::NAN; across]; up];
    // In the order in which the runs are kept.
    for x in 0..across {
        for (y, row) in rows.iter_mut().enumerate() {
            row[x] = shown([x, y]).map_or(f64::NAN, |shown| {
                shown.seeds.worst_position().unwrap_or(FAILED)
            });
        }
    }
    Arc::new(Raster::at(rows, positions(layer, scales)))
}

fn figure(picture: &Picture) -> Figure {
    let (request, scales) = (&picture.request.sweep, scales(picture));
    let (mut marks, mut wholes) = (Vec::new(), Vec::new());
    for (index, method) in request.methods.iter().enumerate() {
        let mark = |image| Mark::for_method(method, Shape::Image(image));
        let whole = raster(&picture.whole, scales, |place| {
            shown_in(&picture.whole, index, place, usize::MAX)
        });
        marks.push(mark(Arc::clone(&whole)));
        wholes.push(whole);
        marks.extend(picture.zoomed.as_ref().map(|zoomed| {
            let image = raster(&zoomed.layer, scales, |place| {
                shown_in_the_zoom(picture, index, zoomed, place)
            });
            mark(image).named(format!("{}, zoomed", method.name()))
        }));
    }
    let has_failed =
        |mark: &Mark| matches!(&mark.shape, Shape::Image(image) if image.has_failed_cells());
    if marks.iter().any(has_failed) {
        marks.push(Mark::new(Ink::Failed, Shape::Notches(Vec::new())).named("failed runs"));
    }
    marks.extend(tongues(picture));
    let [x, y] = [0, 1].map(|axis| {
        Axis::fixed(
            request.axes[axis].0.key().symbol(),
            scales[axis],
            wholes[0].edges[axis],
        )
    });
    let measure = request.measures[0];
    Figure {
        colour: Some(ColourBar {
            axis: axis_of(measure, colour_range(measure, &wholes)),
            ramp: Ramp::Heat,
        }),
        facets: request.methods.clone(),
        is_detailed: true,
        marks,
        notes: Vec::from_iter(sentences::uneven_ends(request).map(Note::plain)),
        ..Figure::new(sentences::title(request), x, y)
    }
}

/// Returns the range of the colour scale, which all methods share. Its ends are round, so that it holds still while the
/// runs come in.
fn colour_range(measure: Measure, images: &[Arc<Raster>]) -> Interval {
    let (least, most, unit, usual) = if measure == Measure::Order {
        (f64::MIN, f64::MAX, 0.25, Interval::new(0.0, 2.0))
    } else {
        (
            ROUND_OFF.log10(),
            MAX_DECADE,
            0.5,
            Interval::new(-16.0, 0.0),
        )
    };
    let cells = images.iter().flat_map(|image| image.values());
    let mut values: Vec<f64> = cells
        .filter(|value| value.is_finite() && *value > least)
        .collect();
    let Some(gaps) = values.len().checked_sub(1) else {
        return usual;
    };
    let [low, high] = [OUTLIER_SHARE, 1.0 - OUTLIER_SHARE].map(|share| {
        *values
            .select_nth_unstable_by((share * gaps as f64).round() as usize, f64::total_cmp)
            .1
    });
    let high = ((high / unit).ceil() * unit).min(most);
    Interval::new(((low / unit).floor() * unit).min(high - 2.0 * unit), high)
}

/// Returns the two edges of each predicted tongue, as lines through the rows that have it, and their entry in the
/// legend.
fn tongues(picture: &Picture) -> Vec<Mark> {
    let (request, scales) = (&picture.request.sweep, scales(picture));
    if picture.tongues.is_empty() {
        return Vec::new();
    }
    let Some(h_axis) = request.axis_of(Variable::H) else {
        return Vec::new();
    };
    let point = |h: f64, value: f64| {
        [0, 1].map(|axis| scales[axis].position(if axis == h_axis { h } else { value }))
    };
    let mut marks = Vec::new();
    for (index, method) in request.methods.iter().enumerate() {
        // By mode and multiple of π: the edges so far, and the row that they have reached.
        let (mut open, mut lines) = (BTreeMap::<_, ([Vec<Point>; 2], usize)>::new(), Vec::new());
        for (count, row) in picture.tongues.iter().enumerate() {
            for tongue in &row.tongues[index] {
                let (edges, reached) = open.entry((tongue.mode.index, tongue.m)).or_default();
                if std::mem::replace(reached, count + 1) != count {
                    lines.extend(std::mem::take(edges));
                }
                edges[0].push(point(tongue.low, row.value));
                edges[1].push(point(tongue.high, row.value));
            }
        }
        lines.extend(open.into_values().flat_map(|(edges, _)| edges));
        lines.retain(|line| line.len() > 1);
        let mark = Mark::new(Ink::Tongue, Shape::Lines(lines.into()))
            .named(format!("{}, predicted tongue", method.name()));
        marks.push(mark.owned_by(method));
    }
    let has_none = picture
        .tongues
        .iter()
        .flat_map(|row| &row.tongues)
        .all(Vec::is_empty);
    let name = if has_none && request.problem.shift != Shift::Given {
        "no tongue is predicted with the automatic shift"
    } else if has_none {
        "no tongue is predicted"
    } else if picture.tongues.iter().any(|row| row.is_rough) {
        "tongues, roughly predicted"
    } else if picture.tongues.iter().any(|row| row.is_cut) {
        "widest predicted tongues"
    } else {
        "predicted tongues"
    };
    marks.push(Mark::new(Ink::Tongue, Shape::Lines([].into())).named(name));
    marks
}
