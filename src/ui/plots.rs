//! The plots in the middle of the window: their places, and what each remembers between frames.

use std::collections::HashMap;

use egui::{Rect, ScrollArea, Ui, pos2, vec2};

use super::canvas::Textures;
use super::painter::Panel;
use super::viewport::{Stamp, Viewport};
use crate::figures::Plot;
use crate::figures::figure::{Figure, View};

/// A window too small to give each unit of weight this much scrolls.
const SMALLEST: egui::Vec2 = vec2(200.0, 130.0);

/// Plots side by side, each with its share of the width.
pub type Row = Vec<(Plot, f32)>;

#[derive(Default)]
pub struct Plots {
    viewports: HashMap<Plot, Viewport>,
    textures: Textures,
    in_sight: Vec<(Plot, String)>,
    now: f64,
}

impl Plots {
    /// Divides the space into `rows`, the first being `tallness` times as high as the others, and calls
    /// `draw` for each plot.
    pub fn arrange(
        &mut self,
        ui: &mut Ui,
        rows: &[Row],
        tallness: f32,
        mut draw: impl FnMut(&mut Ui, &mut Self, Plot, Rect),
    ) {
        self.in_sight.clear();
        self.now = ui.input(|input| input.time);
        let total = |row: &Row| row.iter().map(|(_, weight)| weight).sum::<f32>();
        let least = SMALLEST
            * vec2(
                rows.iter().map(total).fold(0.0, f32::max),
                rows.len() as f32,
            );
        ScrollArea::both().auto_shrink(false).show(ui, |ui| {
            let (_, whole) = ui.allocate_space(ui.available_size().max(least));
            let unit = whole.height() / (rows.len() as f32 - 1.0 + tallness);
            let mut top = whole.top();
            for (index, row) in rows.iter().enumerate() {
                let height = if index == 0 { tallness * unit } else { unit };
                let mut corner = pos2(whole.left(), top);
                top += height;
                for &(plot, weight) in row {
                    let rect = Rect::from_min_size(
                        corner,
                        vec2(whole.width() * weight / total(row), height),
                    );
                    draw(ui, self, plot, rect);
                    corner = rect.right_top();
                }
            }
        });
    }

    pub fn panel<'a>(&'a mut self, plot: Plot, figure: &'a Figure, stamp: Stamp) -> Panel<'a> {
        self.in_sight.push((plot, figure.title.clone()));
        let viewport = self.viewports.entry(plot).or_default();
        viewport.follow(figure, stamp, self.now);
        Panel {
            id: egui::Id::unique(plot),
            figure,
            viewport,
            textures: &mut self.textures,
            picks: false,
            zooms_upwards: true,
        }
    }

    /// The plots of the last frame, with their titles.
    pub fn in_sight(&self) -> &[(Plot, String)] {
        &self.in_sight
    }

    /// Gives the plot `to` the zoom that `from` has along x, which they share.
    pub fn carry_zoom_across(&mut self, from: Plot, to: Plot) {
        let across = self.zoomed_view(from).map(|[across, ..]| across);
        self.viewports.entry(to).or_default().zoom_across(across);
    }

    pub fn reset_zooms(&mut self) {
        self.viewports.values_mut().for_each(Viewport::reset);
    }

    pub fn zoomed_view(&self, plot: Plot) -> Option<View> {
        self.viewports
            .get(&plot)
            .filter(|viewport| viewport.is_zoomed())
            .map(Viewport::view)
    }
}
