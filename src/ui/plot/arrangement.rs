//! The plots in the middle of the window: their places, and what each remembers between frames.

use std::collections::HashMap;

use egui::{Rangef, Rect, ScrollArea, Ui, Vec2, pos2, vec2};

use super::viewport::Moment;
use super::{PlotPanel, Revision, Textures, Viewport, handles, header};
use crate::figures::arrangement::{WeightedTile, weight_of};
use crate::figures::model::{Figure, View, layout};
use crate::figures::{Arrangement, Plot, Tile, TileRow, Zoom};
use crate::ui::widgets::slider;

/// The minimum size of a tile. If the window cannot give each tile this much, the plots scroll.
const MIN_TILE_SIZE: Vec2 = vec2(160.0, 130.0);
/// The minimum width of a column that has a square plot, which would otherwise be all margins.
const MIN_WIDTH_WITH_SQUARES: f32 = 320.0;
/// The minimum size to which dragging a divider can shrink a tile.
const MIN_DRAGGED_SIZE: Vec2 = vec2(200.0, 180.0);
/// The height of a plot in a column that scrolls, unless there is room to spare.
const STACKED_HEIGHT: f32 = 230.0;
const HEADING_HEIGHT: f32 = 26.0;
/// The room for the buttons that maximise and hide a tile.
const HANDLES_WIDTH: f32 = 44.0;

/// The contents of one rectangle: a column's heading, or a tile. Each holds the index of its column, if there are
/// columns.
pub enum TileCell {
    Heading(usize),
    Tile(Tile, Option<usize>),
}

/// A change of the arrangement that the user has asked for.
pub enum TileRequest {
    MaximiseOrRestore(Plot),
    Arrange(Arrangement),
}

/// Lays out the plots, and keeps their zooms and textures between frames.
#[derive(Default)]
#[expect(clippy::struct_excessive_bools, reason = "each is a switch of its own")]
pub struct Plots {
    /// The viewport of each plot. Columns share one, under `None`, unless they have scales of their own.
    viewports: HashMap<(Plot, Option<usize>), Viewport>,
    textures: Textures,
    visible: Vec<(Plot, String)>,
    /// The width that each square plot could fill when it was last drawn.
    max_widths: HashMap<Plot, f32>,
    /// The height that each stacked plot needed when it was last drawn.
    needed_heights: HashMap<(Tile, Option<usize>), f32>,
    current_tile: CurrentTile,
    moment: Moment,
    /// The width to keep free at the right of the last row's header, for a control of all the plots.
    pub corner_width: f32,
    /// The room that was kept free.
    pub corner: Option<Rect>,
    pub is_presenting: bool,
    /// Whether a job's progress is shown over its plot, since there is no line for it under the plots.
    pub shows_progress: bool,
    /// Whether a lesson's question is waiting for the class's prediction.
    pub is_asked_about: bool,
    /// Whether the plots show only their axes.
    pub is_covered: bool,
    /// The visible height, if the plots are stacked in one column that scrolls.
    pub visible_height: Option<f32>,
    pub request: Option<TileRequest>,
}

/// The tile that is being drawn.
#[derive(Clone, Copy, Default)]
struct CurrentTile {
    size: Vec2,
    /// The stretch of x for its header, if it has one.
    header: Option<Rangef>,
    column: Option<usize>,
}

impl Plots {
    /// Divides the space by the `arrangement`, once for each of the `columns` if there are any, and calls `draw`
    /// for each cell.
    pub fn arrange(
        &mut self,
        ui: &mut Ui,
        arrangement: &Arrangement,
        maximised: Option<Plot>,
        columns: usize,
        mut draw: impl FnMut(&mut Ui, &mut Self, TileCell, Rect),
    ) {
        self.visible.clear();
        self.corner = None;
        self.moment = Moment {
            now: ui.time(),
            is_held: slider::is_a_setting_dragged(ui),
        };
        let alone = maximised.filter(|&plot| arrangement.plots().any(|shown| shown == plot));
        let alone = alone.map(|plot| Arrangement::from_rows(&[&[(plot, 1.0)]]));
        let shown = alone.as_ref().unwrap_or(arrangement);
        if let Some(in_sight) = self.visible_height {
            return self.stack(ui, shown, columns, in_sight, draw);
        }
        let count = columns.max(1);
        let longest = shown.rows.iter().map(Vec::len).max().unwrap_or(1);
        let mut min_size = MIN_TILE_SIZE * vec2((count * longest) as f32, shown.rows.len() as f32);
        if shown
            .plots()
            .any(|plot| self.max_widths.contains_key(&plot))
        {
            min_size.x = min_size.x.max(count as f32 * MIN_WIDTH_WITH_SQUARES);
        }
        let max_widths_before = self.max_widths.clone();
        ScrollArea::both().auto_shrink(false).show(ui, |ui| {
            let (_, whole) =
                ui.allocate_space((ui.available_size() - vec2(1.0, 1.0)).floor().max(min_size));
            for index in 0..count {
                let size = vec2(whole.width() / count as f32, whole.height());
                let mut area =
                    Rect::from_min_size(whole.min + vec2(index as f32 * size.x, 0.0), size);
                let column = (columns > 0).then_some(index);
                if index > 0 {
                    area.min.x += 4.0;
                }
                if column.is_some() {
                    let heading;
                    (heading, area) = area.split_top_bottom_at_y(area.top() + HEADING_HEIGHT);
                    draw(ui, self, TileCell::Heading(index), heading);
                }
                let rects = self.rects(shown, area);
                for (place, (row, rects)) in shown.rows.iter().zip(&rects).enumerate() {
                    let mut right = whole.right();
                    if place + 1 == shown.rows.len() && self.corner_width > 0.0 {
                        right -= self.corner_width;
                        let size = vec2(self.corner_width, header::HEIGHT);
                        self.corner = Some(Rect::from_min_size(pos2(right, rects[0].top()), size));
                    }
                    for (&WeightedTile { tile, .. }, &rect) in row.iter().zip(rects) {
                        // Columns that show the same plot and nothing else share one header.
                        let shares = count > 1 && row.len() == 1;
                        let end = if shares {
                            right
                        } else {
                            rect.right().min(right)
                        };
                        // A short header needs its room more than the buttons do, which are seldom shown.
                        let handles = if end - rect.left() > 190.0 {
                            HANDLES_WIDTH
                        } else {
                            0.0
                        };
                        self.current_tile = CurrentTile {
                            size: rect.size(),
                            header: (!shares || index == 0)
                                .then(|| Rangef::new(rect.left(), end - handles)),
                            column,
                        };
                        draw(ui, self, TileCell::Tile(tile, column), rect);
                        if index + 1 == count {
                            self.buttons(ui, arrangement, tile, rect, end, alone.is_some());
                        }
                    }
                }
                let divided = handles::dividers(ui, shown, &rects, index, MIN_DRAGGED_SIZE);
                self.request = self.request.take().or(divided.map(TileRequest::Arrange));
            }
        });
        if self.max_widths != max_widths_before {
            ui.request_repaint();
        }
    }

    /// Lays out the tiles one under another. The largest comes first, since it is the subject of the view, and each
    /// tile's columns follow each other for comparison.
    fn stack(
        &mut self,
        ui: &mut Ui,
        arrangement: &Arrangement,
        columns: usize,
        in_sight: f32,
        mut draw: impl FnMut(&mut Ui, &mut Self, TileCell, Rect),
    ) {
        let mut tiles = arrangement.rows.concat();
        tiles.sort_by(|one, other| other.weight.total_cmp(&one.weight));
        let (count, width) = (columns.max(1), ui.available_width());
        let height = match tiles.len() * count {
            1 => in_sight - 4.0,
            // A little of what follows stays in sight, to show that the column scrolls.
            several => ((in_sight - 70.0) / several as f32).max(STACKED_HEIGHT),
        };
        let heading = if columns > 0 { HEADING_HEIGHT } else { 0.0 };
        let height = height
            .min(in_sight - heading)
            .min(1.2 * width)
            .max(MIN_TILE_SIZE.y);
        ui.spacing_mut().item_spacing.y = 2.0;
        let needed_before = self.needed_heights.clone();
        for WeightedTile { tile, .. } in tiles {
            for index in 0..count {
                let column = (columns > 0).then_some(index);
                if column.is_some() {
                    let (_, heading) = ui.allocate_space(vec2(width, HEADING_HEIGHT));
                    draw(ui, self, TileCell::Heading(index), heading);
                }
                let needed = self.needed_heights.get(&(tile, column)).unwrap_or(&0.0);
                let (_, rect) = ui.allocate_space(vec2(width, height.max(*needed)));
                self.current_tile = CurrentTile {
                    size: rect.size(),
                    header: Some(rect.x_range()),
                    column,
                };
                draw(
                    &mut ui.new_child(egui::UiBuilder::new().max_rect(rect)),
                    self,
                    TileCell::Tile(tile, column),
                    rect,
                );
            }
        }
        if self.needed_heights != needed_before {
            ui.request_repaint();
        }
    }

    /// Returns the rectangle of each tile in the `area`, row by row.
    fn rects(&self, arrangement: &Arrangement, area: Rect) -> Vec<Vec<Rect>> {
        let heights = arrangement.rows.iter().map(|row| weight_of(row));
        let heights = split_length(heights.collect(), area.height(), MIN_TILE_SIZE.y);
        let mut top = area.top();
        let place = |(row, height): (&TileRow, f32)| {
            let mut corner = pos2(area.left(), top);
            top += height;
            let place = |width| {
                let rect = Rect::from_min_size(corner, vec2(width, height));
                corner = rect.right_top();
                rect
            };
            self.widths(row, area.width())
                .into_iter()
                .map(place)
                .collect()
        };
        arrangement.rows.iter().zip(heights).map(place).collect()
    }

    /// Divides the `whole` width among a `row`'s tiles. A square plot takes no more than it can fill, if another tile
    /// can use the rest.
    fn widths(&self, row: &TileRow, whole: f32) -> Vec<f32> {
        let weights = row.iter().map(|entry| entry.weight).collect();
        let mut widths = split_length(weights, whole, MIN_TILE_SIZE.x);
        let max_widths: Vec<Option<f32>> = row
            .iter()
            .map(|entry| self.max_widths.get(&entry.tile.plot()?).copied())
            .collect();
        let flexible_count = max_widths
            .iter()
            .filter(|max_width| max_width.is_none())
            .count();
        if flexible_count == 0 {
            return widths;
        }
        let each = widths.iter().zip(&max_widths);
        let spare: f32 = each
            .filter_map(|(width, max_width)| Some((width - (*max_width)?).max(0.0)))
            .sum();
        for (width, max_width) in widths.iter_mut().zip(max_widths) {
            *width = max_width.map_or(*width + spare / flexible_count as f32, |max_width| {
                width.min(max_width)
            });
        }
        widths
    }

    /// Draws the buttons that maximise and hide a tile. They end at the x `end`, and appear only under the pointer.
    fn buttons(
        &mut self,
        ui: &mut Ui,
        arrangement: &Arrangement,
        tile: Tile,
        rect: Rect,
        end: f32,
        is_maximised: bool,
    ) {
        let drawn = self
            .visible
            .iter()
            .find(|(shown, _)| Some(*shown) == tile.plot());
        let name = drawn.map_or(tile.id(), |(_, name)| name);
        let is_pointed_at = ui.rect_contains_pointer(rect);
        if arrangement.tiles().count() == 1 {
            return;
        }
        let is_shown = is_pointed_at || (is_maximised && !self.is_presenting);
        let rect = rect.with_max_x(end);
        if let Some(&(plot, _)) = drawn
            && handles::maximise(ui, rect, name, is_maximised, is_shown)
        {
            self.request = Some(TileRequest::MaximiseOrRestore(plot));
        }
        if !is_maximised && handles::hide(ui, rect, name, is_pointed_at) {
            let mut fewer = arrangement.clone();
            fewer.toggle(tile);
            self.request = Some(TileRequest::Arrange(fewer));
        }
    }

    /// Returns the widget for the `figure` in the current tile, and updates its axes. Pass `own_column` only if the
    /// plot does not share its axes with other columns.
    pub fn panel<'a>(
        &'a mut self,
        plot: Plot,
        own_column: Option<usize>,
        figure: &'a Figure,
        revision: Option<Revision>,
    ) -> PlotPanel<'a> {
        let CurrentTile {
            size,
            header,
            column,
        } = self.current_tile;
        if column.is_none_or(|column| column == 0) {
            self.visible.push((plot, figure.title.clone()));
        }
        match layout::width_to_fill(figure, (size.y - header::HEIGHT).into()) {
            Some(width) => self.max_widths.insert(plot, width as f32),
            None => self.max_widths.remove(&plot),
        };
        let viewport = self.viewports.entry((plot, own_column)).or_default();
        viewport.follow(figure, revision, self.moment);
        if self.visible_height.is_some() {
            let height = layout::height_in_rows(figure, viewport.view(), size.x.into());
            (self.needed_heights).insert(
                (Tile::Plot(plot), column),
                header::height(figure, size.x, true) + height.ceil() as f32,
            );
        }
        PlotPanel {
            id: egui::Id::unique((plot, column)),
            figure,
            viewport,
            textures: &mut self.textures,
            picks: false,
            plucks: false,
            cells: None,
            zooms_upwards: true,
            header: header.unwrap_or(Rangef::NOTHING),
            are_methods_named_elsewhere: false,
            is_asked_about: self.is_asked_about,
            is_covered: self.is_covered,
            scrolls: self.visible_height.is_some(),
        }
    }

    /// Returns the plots that were drawn in the last frame, with their titles.
    pub fn visible(&self) -> &[(Plot, String)] {
        &self.visible
    }

    /// Copies the zoom along x from the plot `from` to the plot `to`, which has the same x axis.
    pub fn carry_zoom_across(&mut self, from: Plot, to: Plot) {
        let across = self.zoomed_view(from).map(|view| view.x);
        self.viewports
            .entry((to, None))
            .or_default()
            .set_x_zoom(across);
    }

    pub fn reset_zooms(&mut self) {
        self.viewports.values_mut().for_each(Viewport::reset);
    }

    /// Gives the plots these `zooms`, and no others.
    pub fn set_zoom(&mut self, zooms: &[Zoom]) {
        self.reset_zooms();
        for zoom in zooms {
            let viewport = self.viewports.entry((zoom.plot, zoom.column));
            viewport.or_default().set_zoom(*zoom);
        }
    }

    /// Returns the zooms of the plots that are in sight.
    pub fn zooms(&self) -> Vec<Zoom> {
        let zoom = |(&(plot, column), viewport): (_, &Viewport)| {
            let values = Some(viewport.zoomed_values()).filter(|values| *values != [None; 2])?;
            let is_in_sight = self.visible.iter().any(|(shown, _)| *shown == plot);
            is_in_sight.then_some(Zoom {
                plot,
                column,
                values,
            })
        };
        let mut zooms: Vec<Zoom> = self.viewports.iter().filter_map(zoom).collect();
        zooms.sort_by_key(|zoom| (zoom.plot as usize, zoom.column));
        zooms
    }

    /// Resets the limits of all plots, so that the axes of one scene reveal nothing about another.
    pub fn reset_axes(&mut self) {
        self.viewports.values_mut().for_each(Viewport::reset_axes);
    }

    /// Returns the ranges that a plot shows, once it has been drawn. Pass a `column` only if it has axes of its own.
    pub fn view(&self, plot: Plot, column: Option<usize>) -> Option<View> {
        let view = self.viewports.get(&(plot, column))?.view();
        (!view.x.is_empty()).then_some(view)
    }

    /// Returns the ranges that a plot shows, if it is zoomed.
    pub fn zoomed_view(&self, plot: Plot) -> Option<View> {
        let viewport = self.viewports.get(&(plot, None))?;
        viewport.is_zoomed().then(|| viewport.view())
    }
}

/// Divides a `whole` length by the `weights`. A part that would be under `min_size` is raised to it at the cost of the
/// rest.
fn split_length(weights: Vec<f64>, whole: f32, min_size: f32) -> Vec<f32> {
    let min_size = min_size.min(whole / weights.len() as f32);
    let sum: f64 = weights.iter().sum();
    let parts: Vec<f32> = weights
        .into_iter()
        .map(|weight| whole * (weight / sum) as f32)
        .collect();
    let beyond: f32 = parts.iter().map(|part| (part - min_size).max(0.0)).sum();
    let kept = (whole - min_size * parts.len() as f32) / beyond.max(f32::MIN_POSITIVE);
    parts
        .iter()
        .map(|part| min_size + (part - min_size).max(0.0) * kept.min(1.0))
        .collect()
}
