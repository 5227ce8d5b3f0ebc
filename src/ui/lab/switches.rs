//! The switches in the headers of the Lab's plots.

use egui::{ComboBox, Slider, Ui};

use crate::analysis::playback::Invariant;
use crate::figures::model::Scale;
use crate::figures::{Plot, Tab, Viewpoint};
use crate::numerics::{AXES, Slice};
use crate::settings::Settings;
use crate::ui::action::emit_view;
use crate::ui::commands;
use crate::ui::widgets::switch::switch;
use crate::ui::widgets::{SwitchOption, rows};

const INVARIANTS: [SwitchOption<Invariant>; 3] = [
    SwitchOption {
        value: Invariant::Energy,
        label: "energy",
        tooltip: "The equation conserves it exactly.",
    },
    SwitchOption {
        value: Invariant::Momentum,
        label: "momentum",
        tooltip: "The mean of v∇u, which the equation conserves exactly.",
    },
    SwitchOption {
        value: Invariant::Actions,
        label: "actions",
        tooltip: "The weighted change of all modes' actions, which small data nearly conserve.",
    },
];
const SCALES: [SwitchOption<Scale>; 2] = [
    SwitchOption {
        value: Scale::Linear,
        label: "signed",
        tooltip: "The drift with its sign.",
    },
    SwitchOption {
        value: Scale::Log,
        label: "log",
        tooltip: "The size of the drift, on a logarithmic axis.",
    },
];

/// Draws the switches in a plot's header. Side by side, those that all columns share are in the first. A presentation
/// has only the few that a lecturer needs.
pub fn show(
    ui: &mut Ui,
    view: &Viewpoint,
    plot: Plot,
    column: Option<usize>,
    settings: &Settings,
    is_presenting: bool,
) {
    let is_first = column.is_none_or(|column| column == 0);
    let is_last = column == Some(settings.methods.len() - 1);
    let has_room = |width: f32| ui.available_width() > width;
    match plot {
        _ if plot.is_a_drift() && is_last && has_room(100.0) => {
            let button =
                ui.add(egui::Button::new(commands::OWN_SCALES.label).selected(view.has_own_scales));
            let tooltip =
                commands::OWN_SCALES.with_key(ui, "Give each method's drift an axis of its own");
            if button.on_hover_text(tooltip).clicked() {
                emit_view(ui, view, |view| view.has_own_scales = !view.has_own_scales);
            }
        }
        _ if !is_first || is_presenting => {}
        _ if plot == Plot::drift(view.drift) && view.tab == Tab::Lab && has_room(80.0) => {
            drift_switches(ui, view);
        }
        Plot::Difference => baseline_menu(ui, view, settings),
        Plot::Growth | Plot::Phase if view.mode.is_some() && has_room(90.0) => {
            let button = ui
                .button("Automatic")
                .on_hover_text("Let the program choose the mode again.");
            if button.clicked() {
                emit_view(ui, view, |view| view.mode = None);
            }
        }
        Plot::Wave | Plot::Cut | Plot::Spacetime
            if settings.dim == 3 && view.arrangement(settings).plots().next() == Some(plot) =>
        {
            slice_controls(ui, view, settings);
        }
        _ => {}
    }
}

/// Draws the switches for a drift's invariant, scale and unit.
fn drift_switches(ui: &mut Ui, view: &Viewpoint) {
    if ui.max_rect().width() < 545.0 {
        // With no room for the switches, one button goes through the drifts. With still less, only its key does.
        ui.spacing_mut().button_padding.x = 3.0;
        if ui.available_width() >= 165.0 {
            let next = ui.button("▸").accessible_name("Next drift");
            if next
                .on_hover_text(commands::NEXT_DRIFT.tooltip(ui))
                .clicked()
            {
                emit_view(ui, view, |view| view.drift = view.drift.next());
            }
        }
    } else {
        // The title changes length with the choice, and the switches should stay under the pointer.
        ui.add_space((ui.max_rect().left() + 228.0 - ui.cursor().left()).max(0.0));
        ui.spacing_mut().button_padding.x = 5.0;
        if let Some(drift) = switch(ui, view.drift, &INVARIANTS) {
            emit_view(ui, view, |view| view.drift = drift);
        }
        ui.separator();
    }
    if let Some(scale) = switch(ui, view.drift_scale, &SCALES) {
        emit_view(ui, view, |view| view.drift_scale = scale);
    }
    let unit = ui
        .selectable_label(view.in_per_cent, "%")
        .accessible_name(commands::PER_CENT.label);
    if unit.on_hover_text(commands::PER_CENT.tooltip(ui)).clicked() {
        emit_view(ui, view, |view| view.in_per_cent = !view.in_per_cent);
    }
}

/// Draws the menu of the method that differences are taken from.
fn baseline_menu(ui: &mut Ui, view: &Viewpoint, settings: &Settings) {
    let mut chosen = view.baseline_among(&settings.methods);
    let response = ComboBox::from_id_salt("baseline").show_index(
        ui,
        &mut chosen,
        settings.methods.len(),
        |index| format!("from {}", settings.methods[index].name()),
    );
    if response.accessible_name("Difference from").changed() {
        emit_view(ui, view, |view| {
            view.baseline = settings.methods[chosen].id().into();
        });
    }
}

/// Draws the controls for the axis and the position of the slice through a 3D solution.
fn slice_controls(ui: &mut Ui, view: &Viewpoint, settings: &Settings) {
    let Ok(grid) = settings.grid() else { return };
    let mut index = Slice::index(grid, view.slice.depth);
    // From the right, so that the title's changing digits do not move the slider under the pointer.
    rows::from_the_right(ui, |ui| {
        ui.spacing_mut().slider_width = (ui.available_width() - 100.0).clamp(40.0, 160.0);
        let slider = ui
            .add(Slider::new(&mut index, 0..=grid.n() - 1).show_value(false))
            .accessible_name("Slice position")
            .on_hover_text("Moves the slice along its axis.");
        let axes = [2, 1, 0].map(|axis| SwitchOption {
            value: axis,
            label: AXES[axis],
            tooltip: "The axis that the slice cuts across.",
        });
        if let Some(normal) = switch(ui, view.slice.normal, &axes) {
            emit_view(ui, view, |view| view.slice.normal = normal);
        } else if slider.changed() {
            emit_view(ui, view, |view| view.slice.depth = grid.coordinate(index));
        }
    });
}
