//! The switches in the headers of the Lab's plots.

use egui::{Button, Rect, RichText, Slider, Ui};

use crate::analysis::playback::Invariant;
use crate::figures::model::Scale;
use crate::figures::{Plot, Tab, Viewpoint};
use crate::numerics::{AXES, Slice};
use crate::platform::window;
use crate::settings::Settings;
use crate::ui::action::{OnClick, emit_view};
use crate::ui::widgets::switch::switch;
use crate::ui::widgets::{SwitchOption, buttons, rows, slider};
use crate::ui::{commands, theme};

const INVARIANTS: [SwitchOption<Invariant>; 3] = [
    SwitchOption {
        value: Invariant::Energy,
        label: "energy",
        tooltip: "The equation conserves it exactly.",
    },
    SwitchOption {
        value: Invariant::Momentum,
        label: "momentum",
        tooltip: "The mean of v∇u, which the equation conserves exactly unless there are walls.",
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

/// Draws the switches in the header of the plot in `tile`. Side by side, they are in the first column's. A presentation
/// has only the few that a lecturer needs.
pub fn show(
    ui: &mut Ui,
    tile: Rect,
    view: &Viewpoint,
    plot: Plot,
    column: Option<usize>,
    settings: &Settings,
    is_presenting: bool,
) {
    let has_room = |width: f32| ui.available_width() > width;
    match plot {
        _ if column.is_some_and(|column| column > 0) => {}
        _ if plot.is_a_drift() && view.tab == Tab::Lab => {
            let area = tile.with_max_x(ui.max_rect().right().max(tile.right()));
            let has_focus =
                theme::focused(ui).is_some_and(|focused| area.contains(focused.rect.center()));
            let is_always_shown =
                (view.shows_details && !is_presenting) || window::is_touch_device();
            if !(is_always_shown || has_focus || ui.rect_contains_pointer(area)) {
                ui.set_opacity(0.0);
            }
            if view.has_columns(settings) && ui.available_width() > 100.0 {
                own_scales(ui, view);
            }
            if plot == Plot::drift(view.drift) && !is_presenting {
                drift_switches(ui, tile, view);
            }
        }
        _ if is_presenting => {}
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

fn own_scales(ui: &mut Ui, view: &Viewpoint) {
    let label = RichText::new(commands::OWN_SCALES.label).size(14.0);
    buttons::quiet(ui, Button::new(label).selected(view.has_own_scales))
        .on_hover_text(
            commands::OWN_SCALES.with_key(ui, "Give each method's drift an axis of its own"),
        )
        .on_click(commands::OWN_SCALES.action);
}

/// Draws the switches for a drift's invariant, scale and unit, as far as they fit. The View menu has them all.
fn drift_switches(ui: &mut Ui, tile: Rect, view: &Viewpoint) {
    const SCALE_AND_UNIT: f32 = 146.0;
    ui.spacing_mut().item_spacing.x = 6.0;
    // The title changes length with the choice, and the switches should stay under the pointer.
    let indent = (tile.left() + 310.0 - ui.cursor().left()).max(0.0);
    if ui.available_width() > indent + 232.0 + SCALE_AND_UNIT {
        ui.add_space(indent);
        if let Some(drift) = switch(ui, view.drift, &INVARIANTS) {
            emit_view(ui, view, |view| view.drift = drift);
        }
    } else if ui.available_width() > 34.0 + SCALE_AND_UNIT {
        buttons::quiet(ui, Button::new("▸"))
            .accessible_name("Next drift")
            .on_hover_text(commands::NEXT_DRIFT.tooltip(ui))
            .on_click(commands::NEXT_DRIFT.action);
    } else if ui.available_width() < SCALE_AND_UNIT {
        return;
    }
    if let Some(scale) = switch(ui, view.drift_scale, &SCALES) {
        emit_view(ui, view, |view| view.drift_scale = scale);
    }
    let unit = buttons::quiet(ui, Button::new("%").selected(view.in_per_cent))
        .accessible_name(commands::PER_CENT.label);
    if unit.on_hover_text(commands::PER_CENT.tooltip(ui)).clicked() {
        emit_view(ui, view, |view| view.in_per_cent = !view.in_per_cent);
    }
}

/// Draws the menu of the method that differences are taken from.
fn baseline_menu(ui: &mut Ui, view: &Viewpoint, settings: &Settings) {
    let mut chosen = view.baseline_among(&settings.methods);
    let response =
        buttons::combo("baseline").show_index(ui, &mut chosen, settings.methods.len(), |index| {
            format!("from {}", settings.methods[index].name())
        });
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
        let width = (ui.available_width() - 100.0).clamp(40.0, 160.0);
        let share = index as f64 / (grid.n() - 1) as f64;
        let slider = slider::add(ui, Slider::new(&mut index, 0..=grid.n() - 1), width, share)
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
