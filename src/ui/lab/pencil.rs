//! Drawing the initial u or v with the pointer, in 1D.

use std::sync::Arc;

use egui::{Rect, Ui};

use crate::Grid;
use crate::figures::Plot;
use crate::figures::model::Point;
use crate::figures::plots::data::drawing;
use crate::problem::Samples;
use crate::settings::{Data, Settings};
use crate::ui::action::{Action, OnClick, PencilAction, emit};
use crate::ui::plot::{Pick, PlotPanel, Plots};
use crate::ui::widgets::SwitchOption;
use crate::ui::widgets::switch::switch;

const NAME: &str = "a drawing";
/// The largest N at which data can be drawn. A drawing has far fewer pixels than this, and is copied at every move of
/// the pointer.
pub const MAX_POINTS: usize = 1 << 16;
const FIELDS: [SwitchOption<usize>; 2] = [
    SwitchOption {
        value: 0,
        label: "u₀",
        tooltip: "Draw the displacement.",
    },
    SwitchOption {
        value: 1,
        label: "v₀",
        tooltip: "Draw the velocity.",
    },
];

/// The state of drawing the initial data.
pub struct Pencil {
    /// The field that is drawn on: u (0) or v (1).
    which: usize,
    /// The initial data on the present grid.
    samples: Arc<Samples>,
    /// The half-heights of the axes of u and v, which stay fixed while the pointer draws.
    y_limits: [f64; 2],
    /// Where the pointer last drew, while it is down.
    last: Option<Point>,
}

pub fn can_draw(settings: &Settings) -> bool {
    settings.dim == 1 && settings.n <= MAX_POINTS
}

impl Pencil {
    /// Starts drawing on the current initial data. Returns `None` if they cannot be drawn on.
    pub fn new(settings: &Settings, which: usize) -> Option<Self> {
        if !can_draw(settings) {
            return None;
        }
        let state = settings.problem().ok()?.initial_state().ok()?;
        let samples = Samples::from_state(NAME.into(), &state).ok()?;
        let limit = |values: &Vec<f64>| {
            values
                .iter()
                .fold(1.0, |limit, value| (1.3 * value.abs()).max(limit))
        };
        Some(Self {
            which,
            y_limits: samples.values.each_ref().map(limit),
            samples,
            last: None,
        })
    }

    /// Returns the pencil for changed settings: this one if the data are still its drawing, or else a new one.
    pub fn following(self, settings: &Settings) -> Option<Self> {
        let is_its_own = matches!(&settings.data, Data::Sampled(samples) if Arc::ptr_eq(samples, &self.samples) && samples.n == settings.n);
        if is_its_own {
            Some(self)
        } else {
            Self::new(settings, self.which)
        }
    }

    /// Ends the stroke, so that the next point is not joined to the last.
    pub fn lift(&mut self) {
        self.last = None;
    }

    /// Applies an action, on the `grid` of the data. Returns the new data, if they have changed.
    pub fn apply(&mut self, drawing: PencilAction, grid: Grid) -> Option<Data> {
        match drawing {
            PencilAction::Choose(which) => {
                self.which = which;
                return None;
            }
            PencilAction::Clear => Arc::make_mut(&mut self.samples).values[self.which].fill(0.0),
            PencilAction::To([x, y]) => {
                let limit = self.y_limits[self.which];
                let point = [x, y.clamp(-limit, limit)];
                let from = self.last.replace(point).unwrap_or(point);
                Arc::make_mut(&mut self.samples).stroke(self.which, grid, [from, point]);
            }
        }
        Some(Data::Sampled(Arc::clone(&self.samples)))
    }

    /// Draws the canvas with its buttons, and emits an action for a point that the pointer picks.
    pub fn show(&self, ui: &mut Ui, settings: &Settings, plots: &mut Plots, rect: Rect) {
        let figure = drawing::figure(
            settings,
            &self.samples,
            self.which,
            self.y_limits[self.which],
        );
        let panel = PlotPanel {
            scrolls: false,
            picks: true,
            ..plots.panel(Plot::Cut, None, &figure, None)
        };
        let pick = panel.show(ui, rect, |ui| {
            if let Some(which) = switch(ui, self.which, &FIELDS) {
                emit(ui, Action::Draw(PencilAction::Choose(which)));
            }
            ui.spacing_mut().item_spacing.x = 8.0;
            ui.button("Clear")
                .on_click(Action::Draw(PencilAction::Clear));
            ui.button("Done").on_click(Action::SetDrawing(false));
            let hint = egui::RichText::new("Drag across the plot. The drift below follows.").weak();
            if ui.available_width() > 150.0 {
                ui.add(egui::Label::new(hint).truncate());
            }
        });
        if let Some(Pick::At(_, point)) = pick {
            emit(ui, Action::Draw(PencilAction::To(point)));
        }
    }
}
