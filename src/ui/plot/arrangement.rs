//! The plots in the middle of the window: their places, and what each remembers between frames.

use std::collections::HashMap;

use egui::{Rect, ScrollArea, Ui, pos2, vec2};

use crate::figures::Plot;
use crate::figures::model::figure::{Figure, View};
use crate::ui::commands;
use crate::ui::plot::canvas::Textures;
use crate::ui::plot::painter::Panel;
use crate::ui::plot::viewport::{Revision, Viewport};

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
    /// The plots that there would be with none maximised.
    pub on_offer: Vec<Plot>,
    pub maximised: Option<Plot>,
    pub is_bold: bool,
    /// The plot whose button to maximise or restore it has been clicked.
    pub toggled: Option<Plot>,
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
        self.on_offer = rows.iter().flatten().map(|&(plot, _)| plot).collect();
        let alone = self
            .maximised
            .filter(|plot| self.on_offer.contains(plot))
            .map(|plot| [vec![(plot, 1.0)]]);
        let rows = alone.as_ref().map_or(rows, |alone| alone);
        self.now = ui.input(|input| input.time);
        let total = |row: &Row| row.iter().map(|(_, weight)| weight).sum::<f32>();
        let least = SMALLEST
            * vec2(
                rows.iter().map(total).fold(0.0, f32::max),
                rows.len() as f32,
            );
        ScrollArea::both().auto_shrink(false).show(ui, |ui| {
            let (_, whole) =
                ui.allocate_space((ui.available_size() - vec2(1.0, 1.0)).floor().max(least));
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
                    self.size_button(ui, plot, rect, alone.is_some());
                    corner = rect.right_top();
                }
            }
        });
    }

    /// Four corners that point outwards, or inwards to restore.
    fn size_button(&mut self, ui: &mut Ui, plot: Plot, rect: Rect, is_maximised: bool) {
        let Some((_, title)) = self.in_sight.last().filter(|(shown, _)| *shown == plot) else {
            return;
        };
        let name = format!(
            "{}: {title}",
            if is_maximised { "Restore" } else { "Maximise" }
        );
        let place = Rect::from_min_size(rect.right_top() + vec2(-40.0, 3.0), vec2(20.0, 22.0));
        let button = ui.interact(
            place,
            egui::Id::unique(("size", plot)),
            egui::Sense::click(),
        );
        button
            .widget_info(|| egui::WidgetInfo::labeled(egui::accesskit::Role::Button, true, &name));
        let colour = if button.hovered() {
            ui.visuals().text_color()
        } else {
            ui.visuals().weak_text_color()
        };
        let (corner, arm) = if is_maximised {
            (2.0, 3.5)
        } else {
            (5.5, -3.5)
        };
        for side in [
            vec2(1.0, 1.0),
            vec2(1.0, -1.0),
            vec2(-1.0, 1.0),
            vec2(-1.0, -1.0),
        ] {
            let points = [vec2(arm, 0.0), egui::Vec2::ZERO, vec2(0.0, arm)]
                .map(|by| place.center() + side * (by + vec2(corner, corner)));
            ui.painter().line(points.into(), (1.2, colour));
        }
        if button
            .on_hover_text(commands::MAXIMISE.with_key(&name))
            .clicked()
        {
            self.toggled = Some(plot);
        }
    }

    pub fn panel<'a>(
        &'a mut self,
        plot: Plot,
        figure: &'a Figure,
        revision: Revision,
    ) -> Panel<'a> {
        self.in_sight.push((plot, figure.title.clone()));
        let viewport = self.viewports.entry(plot).or_default();
        viewport.follow(figure, revision, self.now);
        Panel {
            id: egui::Id::unique(plot),
            figure,
            viewport,
            textures: &mut self.textures,
            picks: false,
            cells: None,
            zooms_upwards: true,
            boldness: if self.is_bold { 1.35 } else { 1.0 },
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
