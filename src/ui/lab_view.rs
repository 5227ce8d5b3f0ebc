//! The arrangement of the three plots.

use std::collections::HashMap;

use egui::{Rect, ScrollArea, Ui, vec2};

use super::action::{Action, Arrangement, Transport};
use super::lab::Lab;
use super::painter::Panel;
use super::viewport::Viewport;
use crate::figures::Plot;
use crate::figures::axis::Scale;

/// A window too small to give each panel this much scrolls.
const SMALLEST_PANEL: egui::Vec2 = vec2(250.0, 140.0);

pub struct LabView {
    pub arrangement: Arrangement,
    pub drift_scale: Scale,
    viewports: HashMap<Plot, Viewport>,
}

impl Default for LabView {
    fn default() -> Self {
        Self {
            arrangement: Arrangement::Overlaid,
            drift_scale: Scale::Linear,
            viewports: HashMap::new(),
        }
    }
}

impl LabView {
    pub fn show(&mut self, ui: &mut Ui, lab: &Lab, actions: &mut Vec<Action>) {
        let methods = &lab.settings().methods;
        let apart = self.arrangement == Arrangement::SideBySide && methods.len() > 1;
        let panels = if apart {
            vec2(methods.len() as f32, 3.0)
        } else {
            vec2(2.0, 2.0)
        };
        let size = ui.available_size().max(SMALLEST_PANEL * panels);
        let now = ui.input(|input| input.time);
        ScrollArea::both().auto_shrink(false).show(ui, |ui| {
            let (_, whole) = ui.allocate_space(size);
            for (row, plot) in Plot::ALL.into_iter().enumerate() {
                let Some((figure, stamp)) = lab.figure(plot, self.drift_scale) else {
                    continue;
                };
                self.viewports
                    .entry(plot)
                    .or_default()
                    .follow(&figure, stamp, now);
                if !apart {
                    self.panel(ui, (plot, 0), overlaid_place(plot, whole), &figure, actions);
                    continue;
                }
                for (column, method) in methods.iter().enumerate() {
                    let cell = whole.size() / panels;
                    let rect = Rect::from_min_size(
                        whole.min + cell * vec2(column as f32, row as f32),
                        cell,
                    );
                    self.panel(ui, (plot, column), rect, &figure.of_method(method), actions);
                }
            }
        });
    }

    fn panel(
        &mut self,
        ui: &mut Ui,
        (plot, column): (Plot, usize),
        rect: Rect,
        figure: &crate::figures::figure::Figure,
        actions: &mut Vec<Action>,
    ) {
        let viewport = self.viewports.entry(plot).or_default();
        let panel = Panel {
            id: egui::Id::unique((plot, column)),
            rect,
            figure,
            viewport,
            picks: plot == Plot::Energy,
        };
        let picked = panel.show(ui, |ui| {
            if (plot, column) == (Plot::Energy, 0) {
                scale_switch(ui, self.drift_scale, actions);
            }
        });
        actions.extend(picked.map(|time| Action::Transport(Transport::GoTo(time))));
    }
}

fn overlaid_place(plot: Plot, whole: Rect) -> Rect {
    let (top, bottom) = whole.split_top_bottom_at_fraction(0.5);
    let (left, right) = top.split_left_right_at_fraction(0.5);
    match plot {
        Plot::Wave => left,
        Plot::Spectrum => right,
        Plot::Energy => bottom,
    }
}

fn scale_switch(ui: &mut Ui, chosen: Scale, actions: &mut Vec<Action>) {
    ui.spacing_mut().item_spacing.x = 2.0;
    for (scale, label, tooltip) in [
        (Scale::Linear, "signed", "The drift with its sign."),
        (
            Scale::Log,
            "log",
            "The size of the drift, on a logarithmic axis.",
        ),
    ] {
        if ui
            .selectable_label(scale == chosen, label)
            .on_hover_text(tooltip)
            .clicked()
        {
            actions.push(Action::DriftScale(scale));
        }
    }
}
