//! The switches in the headers of the Lab's plots. Each returns the viewpoint that was chosen.

use egui::{Align, ComboBox, Layout, Slider, Ui};

use crate::analysis::run::record::Invariant;
use crate::figures::model::axis::Scale;
use crate::figures::viewpoint::Viewpoint;
use crate::numerics::slice::{AXES, Slice};
use crate::settings::Settings;
use crate::ui::commands;
use crate::ui::lab::view::LabView;
use crate::ui::widgets::switch::{Choice, switch};

const INVARIANTS: [Choice<Invariant>; 3] = [
    (
        Invariant::Energy,
        "energy",
        "The equation conserves it exactly.",
    ),
    (
        Invariant::Momentum,
        "momentum",
        "The mean of v∇u, which the equation conserves exactly.",
    ),
    (
        Invariant::Actions,
        "actions",
        "The weighted change of all modes' actions, which small data nearly conserve.",
    ),
];
const SCALES: [Choice<Scale>; 2] = [
    (Scale::Linear, "signed", "The drift with its sign."),
    (
        Scale::Log,
        "log",
        "The size of the drift, on a logarithmic axis.",
    ),
];

impl LabView<'_> {
    pub fn drift_switches(self, ui: &mut Ui) -> Option<Viewpoint> {
        if ui.max_rect().width() < 545.0 {
            // With no room for the switches, one button goes through the drifts.
            let is_turned = ui
                .button("▸")
                .accessible_name("Next drift")
                .on_hover_text(commands::NEXT_DRIFT.tooltip())
                .clicked();
            return self.scale_switch(ui).or(is_turned.then(|| Viewpoint {
                drift: self.drift.next(),
                ..self.0.clone()
            }));
        }
        // The title changes length with the choice, and the switches should stay under the pointer.
        ui.add_space((ui.max_rect().left() + 228.0 - ui.cursor().left()).max(0.0));
        ui.spacing_mut().button_padding.x = 5.0;
        let invariant = switch(ui, self.drift, &INVARIANTS).map(|drift| Viewpoint {
            drift,
            ..self.0.clone()
        });
        ui.separator();
        invariant.or(self.scale_switch(ui))
    }

    fn scale_switch(self, ui: &mut Ui) -> Option<Viewpoint> {
        switch(ui, self.drift_scale, &SCALES).map(|drift_scale| Viewpoint {
            drift_scale,
            ..self.0.clone()
        })
    }

    pub fn baseline_menu(self, ui: &mut Ui, settings: &Settings) -> Option<Viewpoint> {
        let mut chosen = self.focus(settings).baseline;
        let menu = ComboBox::from_id_salt("baseline")
            .selected_text(format!("from {}", settings.methods[chosen].name()));
        let response = menu.show_index(ui, &mut chosen, settings.methods.len(), |index| {
            format!("from {}", settings.methods[index].name())
        });
        response
            .accessible_name("Difference from")
            .changed()
            .then(|| Viewpoint {
                baseline: settings.methods[chosen].id().into(),
                ..self.0.clone()
            })
    }

    pub fn slice_controls(self, ui: &mut Ui, settings: &Settings) -> Option<Viewpoint> {
        let grid = settings.grid().ok()?;
        let mut index = Slice::index(grid, self.slice.depth);
        // From the right, so that the title's changing digits do not move the slider under the pointer.
        let controls = ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            ui.spacing_mut().slider_width = (ui.available_width() - 100.0).clamp(40.0, 160.0);
            let slider = ui
                .add(Slider::new(&mut index, 0..=grid.n() - 1).show_value(false))
                .accessible_name("Slice position")
                .on_hover_text("Moves the slice along its axis.");
            let axes =
                [2, 1, 0].map(|axis| (axis, AXES[axis], "The axis that the slice cuts across."));
            let normal = switch(ui, self.slice.normal, &axes).map(|normal| Slice {
                normal,
                ..self.slice
            });
            normal.or(slider.changed().then(|| Slice {
                depth: grid.coordinate(index),
                ..self.slice
            }))
        });
        controls.inner.map(|slice| self.through(slice))
    }
}
