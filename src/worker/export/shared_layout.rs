//! What all the frames of a film share, so that nothing jumps: their axes and their page.

use std::collections::HashMap;

use crate::figures::export::typeset::typeset;
use crate::figures::export::{Length, LengthUnit, Page, Sheet, SheetCell, svg};
use crate::figures::model::{Axis, Interval};

#[derive(Default)]
pub struct SharedLayout {
    /// The range that each axis needs over all frames.
    extents: HashMap<AxisKey, Interval>,
    /// The cells that have a note or a tag in some frame.
    with_notes: Vec<usize>,
    /// The height to reserve for each block of text.
    min_block_heights: Vec<f64>,
    page: Page,
}

/// The identity of an axis across frames.
#[derive(PartialEq, Eq, Hash)]
struct AxisKey {
    cell: usize,
    /// The axis within its cell: 0 for x, 1 for y and 2 for colour.
    place: usize,
    /// The axis's label, which changes when a mean is subtracted.
    label: String,
}

fn axes(cell: &mut SheetCell) -> impl Iterator<Item = (usize, &mut Axis)> {
    let figure = &mut cell.figure;
    let colour = figure.colour.iter_mut().map(|bar| &mut bar.axis);
    [&mut figure.x, &mut figure.y]
        .into_iter()
        .chain(colour)
        .enumerate()
}

impl SharedLayout {
    /// Widens the layout to hold one more frame. The wave of a frame that `has_blown_up` is left out of the axes, since
    /// it would flatten all the others.
    pub fn include(&mut self, sheet: &Sheet, is_over_a_setting: bool, has_blown_up: bool) {
        let mut sheet = sheet.clone();
        sheet.min_block_heights = std::mem::take(&mut self.min_block_heights);
        self.min_block_heights = typeset(&sheet).blocks;
        for (index, cell) in sheet.cells_mut().enumerate() {
            let has_notes = !(cell.figure.notes.is_empty() && cell.figure.tags.is_empty());
            if has_notes && !self.with_notes.contains(&index) {
                self.with_notes.push(index);
            }
            if has_blown_up && cell.plot.is_near_the_playhead() {
                continue;
            }
            // A curve that grows is best held by the axes of its last frame, which know of any blow-up.
            let grows = !is_over_a_setting && cell.plot.is_of_the_whole_run();
            // A time axis around the playhead moves with it, and so is not fixed.
            let is_held = |axis: &Axis| axis.follows_data || grows || is_over_a_setting;
            for (place, axis) in axes(cell).filter(|(_, axis)| is_held(axis)) {
                let extent = self.extents.entry(AxisKey {
                    cell: index,
                    place,
                    label: axis.label.clone(),
                });
                let extent = extent.or_insert(Interval::EMPTY);
                *extent = if grows {
                    axis.extent
                } else {
                    extent.join(axis.extent)
                };
            }
        }
    }

    /// Takes the size of the page from the `last` frame.
    pub fn finish(&mut self, last: &Sheet) {
        self.page = last.page.clone();
        let last = self.apply(last.clone());
        // Most encoders of video need even sides.
        let [width, height] = (svg::draw(&last).pixels())
            .map(|side| Length::new(side.next_multiple_of(2).into(), LengthUnit::Px));
        self.page.width.get_or_insert(width);
        self.page.height.get_or_insert(height);
    }

    /// Gives a frame's `sheet` the shared axes, text heights and page.
    pub fn apply(&self, mut sheet: Sheet) -> Sheet {
        for (index, cell) in sheet.cells_mut().enumerate() {
            if self.with_notes.contains(&index) {
                cell.figure.keep_a_line_for_notes();
            }
            for (place, axis) in axes(cell) {
                let extent = self.extents.get(&AxisKey {
                    cell: index,
                    place,
                    label: axis.label.clone(),
                });
                axis.extent = extent.copied().unwrap_or(axis.extent);
            }
            // A zoom stays while the data of some frame meet it.
            if let Some(zoom) = cell.wanted_zoom {
                cell.zoom = zoom.positions(&cell.figure);
            }
        }
        (sheet.page, sheet.min_block_heights) = (self.page.clone(), self.min_block_heights.clone());
        sheet
    }
}
