//! Draws the plots of the Lab's runs into their tiles, and says what a click on them means.

use egui::{Rect, Ui};

use super::{Lab, pluck, switches};
use crate::figures::model::{Figure, Ink, Note, Scale};
use crate::figures::{Plot, Subject, Tab, Tile, Viewpoint};
use crate::numerics::Slice;
use crate::settings::Settings;
use crate::ui::action::{Action, PluckAction, Pull, Transport, emit, emit_view};
use crate::ui::plot::{DragPhase, Pick, PlotPanel, Plots};

/// The width below which the spectrum leaves out its guides and notches.
const NARROW: f32 = 280.0;

/// Draws a plot in `rect`, and handles a click on it. Side by side, it draws only the method of this `column`.
pub fn show(
    ui: &mut Ui,
    view: &Viewpoint,
    lab: &Lab,
    plots: &mut Plots,
    plot: Plot,
    column: Option<usize>,
    rect: Rect,
) {
    let settings = lab.settings();
    let method = column.map(|column| &settings.methods[column]);
    let only = if view.has_own_scales && plot.is_a_drift() {
        method
    } else {
        None
    };
    let Some((mut figure, revision)) = lab.figure(view, plot, only) else {
        return;
    };
    if let Some(method) = method {
        figure = figure.into_column(method);
        if plot == Plot::Difference && column == Some(view.baseline_among(&settings.methods)) {
            figure.notes.push(Note::plain("It is the baseline."));
        }
    }
    if plot == Plot::Spectrum && rect.width() < NARROW {
        // Its legend has no room to say what these are.
        figure
            .marks
            .retain(|mark| !matches!(mark.ink, Ink::Guide | Ink::Notch));
    }
    if view.tab == Tab::Resonances {
        // The footer says which methods stopped, and a line for each would leave no room for so small a plot.
        figure
            .notes
            .retain(|note| note.owner.is_none() || !plot.is_of_the_whole_run());
    }
    let is_presenting = plots.is_presenting;
    // A drift's curves are labelled with their methods.
    let has_a_drift =
        view.maximised.is_none() && view.arrangement(settings).plots().any(Plot::is_a_drift);
    let panel = PlotPanel {
        are_methods_named_elsewhere: plot.is_of_a_moment()
            && has_a_drift
            && plots.visible_height.is_none(),
        picks: !matches!(plot, Plot::Velocity | Plot::Difference | Plot::Phase),
        plucks: plot == Plot::Wave && settings.grid().is_ok_and(pluck::can_pluck),
        ..plots.panel(plot, only.and(column), &figure, revision)
    };
    let pick = panel.show(ui, rect, |ui| {
        switches::show(ui, rect, view, plot, column, settings, is_presenting);
    });

    let axes = plots
        .view(plot, only.and(column))
        .unwrap_or_else(|| figure.whole_view());
    match pick {
        Some(Pick::Drag {
            phase,
            panel,
            ends: [from, to],
        }) => {
            let pull = Box::new(Pull {
                method: figure.facets.get(panel).cloned(),
                from,
                to,
                view: axes,
            });
            emit(
                ui,
                Action::Pluck(match phase {
                    DragPhase::Begins => PluckAction::Grab(pull),
                    DragPhase::Continues => PluckAction::Move(pull),
                    DragPhase::Ends => PluckAction::Release,
                }),
            );
        }
        Some(Pick::At(panel, at)) => {
            let near = figure.mode_near(figure.facets.get(panel), axes, at);
            handle_click(ui, view, (plot, &figure), settings, at, near, is_presenting);
        }
        Some(Pick::Withdrawn) if plot.is_of_a_moment() || plot.is_of_linear_theory() => {
            emit(ui, Action::UndoView);
        }
        Some(Pick::Withdrawn) => emit(ui, Action::Transport(Transport::GoBack)),
        None => {}
    }
}

/// Emits the actions for a click `at` a point of a plot. `near` is the mode near that point, if there is one.
fn handle_click(
    ui: &Ui,
    view: &Viewpoint,
    (plot, figure): (Plot, &Figure),
    settings: &Settings,
    at: [f64; 2],
    near: Option<u32>,
    is_presenting: bool,
) {
    let x = figure.x.extent.clamp(at[0]);
    let y = figure.y.extent.low.max(at[1]).min(figure.y.extent.high);
    // Brings in a plot of what was clicked, unless the Lab has one. A custom arrangement is extended, never replaced.
    let show_by = |view: &mut Viewpoint, subject, wanted: Plot, shows: fn(Plot) -> bool| {
        let mut plots = view.arrangement(settings);
        let is_missing =
            view.tab == Tab::Lab && !plots.plots().any(|other| other != plot && shows(other));
        if is_missing && view.arrangements[Tab::Lab as usize].is_none() {
            (view.subject, view.maximised) = (subject, None);
        } else if is_missing && !is_presenting {
            plots.toggle(Tile::Plot(wanted));
            view.arrange(Tab::Lab, Some(plots));
            view.maximised = None;
        }
    };
    match plot {
        Plot::Wave if figure.is_square => emit_view(ui, view, |view| view.slice.line = y),
        Plot::Wave | Plot::Cut => emit_view(ui, view, |view| {
            view.point = settings.grid().map_or(x, |grid| Slice::snapped(grid, x));
            show_by(view, Subject::Point, Plot::Point, |plot| {
                plot == Plot::Point
            });
        }),
        Plot::Spectrum => emit_view(ui, view, |view| {
            view.mode = settings
                .grid()
                .ok()
                .map(|grid| (Scale::Log.value(x) / grid.wave_number_step()).round() as u32);
            show_by(
                view,
                Subject::Growth,
                Plot::Growth,
                Plot::shows_the_chosen_mode,
            );
        }),
        Plot::Spacetime => emit(ui, Action::Transport(Transport::GoTo(y))),
        _ => {
            if near.is_some() {
                emit_view(ui, view, |view| view.mode = near);
            }
            if !plot.is_of_linear_theory() {
                emit(ui, Action::Transport(Transport::GoTo(x)));
            }
        }
    }
}
