//! The scan in the Resonances tab: its request, its plot, and the tab's toolbar.

use egui::Ui;

use super::{sweep_toolbar, wrap_unless};
use crate::analysis::resonance::Linearisation;
use crate::figures::model::{Ink, Mark, Shape};
use crate::figures::text::scan_reading;
use crate::figures::{Plot, Viewpoint};
use crate::settings::{Key, SettingError, Settings};
use crate::ui::action::{Action, Dialog, OnClick, emit, emit_view};
use crate::ui::computation::Computation;
use crate::ui::controls::SettingsForm;
use crate::ui::plot::{Pick, PlotPanel, Plots};
use crate::ui::widgets::SwitchOption;
use crate::ui::widgets::switch::switch;
use crate::worker::jobs::{ScanJob, ScanJobRequest};

const PLOTS: [SwitchOption<Plot>; 5] = [
    SwitchOption {
        value: Plot::Scan,
        label: "Energy",
        tooltip: "The largest energy error of each run.",
    },
    SwitchOption {
        value: Plot::ScanActions,
        label: "Actions",
        tooltip: "The largest action drift, which also shows resonances of three and four waves.",
    },
    SwitchOption {
        value: Plot::GrowthMap,
        label: "Growth map",
        tooltip: "Which modes grew at which step size.",
    },
    SwitchOption {
        value: Plot::Sweep,
        label: "Sweep",
        tooltip: "How a drift, the error or the order depends on any one setting.",
    },
    SwitchOption {
        value: Plot::Atlas,
        label: "Atlas",
        tooltip: "The same as a colour map over any two settings.",
    },
];
/// The scan's settings in the toolbar, with the widths of their boxes.
const FIELDS: [(Key, f32); 4] = [
    (Key::HMin, 62.0),
    (Key::HMax, 62.0),
    (Key::Points, 52.0),
    (Key::ScanTEnd, 56.0),
];

/// Returns the scan's request, with the range of h that its plot is zoomed to.
pub fn request(
    settings: &Settings,
    view: &Viewpoint,
    plots: &Plots,
    linearisation: Option<Linearisation>,
) -> Result<ScanJobRequest, SettingError> {
    let scan = settings.scan_for_pictures()?;
    let zoomed = plots.zoomed_view(view.scan_plot);
    Ok(ScanJobRequest {
        zoom: zoomed.and_then(|view| scan.part_of_the_range(view.x.low, view.x.high)),
        scan,
        linearisation,
    })
}

/// Draws the tab's toolbar: the choice of the plot, and the settings of the scan or the sweep.
pub fn toolbar(ui: &mut Ui, form: &SettingsForm, view: &Viewpoint) {
    let sweep = view.sweep_plot(form.settings);
    ui.horizontal_wrapped(|ui| {
        let chosen = switch(ui, sweep.unwrap_or(view.scan_plot), &PLOTS);
        emit(ui, chosen.map(Action::ShowInResonances));
        ui.add_space(8.0);
        ui.spacing_mut().item_spacing.x = 5.0;
        match sweep {
            Some(plot) => sweep_toolbar::options(ui, form, plot, view),
            None => options(ui, form),
        }
    });
    if let Some(plot) = sweep {
        ui.horizontal_wrapped(|ui| {
            ui.spacing_mut().item_spacing.x = 5.0;
            sweep_toolbar::axes(ui, form, plot);
        });
    }
}

/// Draws the scan's fields, and the button for the predictions.
fn options(ui: &mut Ui, form: &SettingsForm) {
    for (key, width) in FIELDS {
        wrap_unless(ui, width + 76.0);
        form.inline_entry(ui, key, width);
    }
    ui.add_space(6.0);
    let tooltip = "The predicted tongues and resonances of three and four waves in this range.";
    ui.button("Predictions…")
        .on_hover_text(tooltip)
        .on_click(Action::Show(Dialog::Predictions(1)));
}

/// Draws a `plot` of the scan, with a line at the present `h`.
pub fn show(
    ui: &mut Ui,
    scan: &mut Computation<ScanJob>,
    plots: &mut Plots,
    plot: Plot,
    rect: egui::Rect,
    view: &Viewpoint,
    h: f64,
) {
    let Some((figure, revision)) = scan.figure(plot) else {
        return scan.status_in(ui, rect, true);
    };
    let mut figure = view.finished(figure);
    let is_sure = scan
        .report()
        .is_none_or(|scan| !scan.prediction.linearisation.is_rough());
    if plots.is_presenting && is_sure {
        // A presentation leaves out the note on how the tongues were predicted.
        figure.notes.retain(|note| note.owner.is_some());
        figure.keep_a_line_for_notes();
    }
    let ink = if plot == Plot::GrowthMap {
        Ink::Overlay
    } else {
        Ink::Playhead
    };
    figure.marks.push(Mark::new(ink, Shape::VerticalLine(h)));
    let pick = PlotPanel {
        picks: true,
        zooms_upwards: false,
        ..plots.panel(plot, None, &figure, revision)
    }
    .show(ui, rect, |ui| {
        scan.status(ui);
    });
    let steps = plots
        .zoomed_view(plot)
        .map_or(figure.x.extent, |view| view.x);
    if let Some(Pick::Withdrawn) = pick {
        emit(ui, Action::UndoClick);
    }
    // The map has no spikes of its own to snap to.
    if let Some(Pick::At(_, [h, y])) = pick
        && let Some((result, _)) = scan.figure(Plot::Scan)
    {
        let scan_reading::ClickedStep { h, rate } = scan_reading::step_meant(&result, steps, h);
        emit(ui, Action::Inspect { h, rate });

        if plot == Plot::GrowthMap {
            emit_view(ui, view, |view| view.mode = Some(y.round().max(1.0) as u32));
        }
    }
}
