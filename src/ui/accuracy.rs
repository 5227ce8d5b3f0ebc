//! The Accuracy tab: the error against h and against CPU time with its orders, and the total error against N.

use egui::{Button, Grid, RichText, ScrollArea, Ui};

use super::action::{Action, OnClick, emit_view};
use super::computation::Computation;
use super::controls::SettingsForm;
use super::lab::readout;
use super::plot::{Plots, Revision, legend};
use super::widgets::{SwitchOption, label, rows};
use crate::StepRange;
use crate::analysis::convergence::UnevenEnds;
use crate::figures::model::{Figure, Ink, Mark, Shape};
use crate::figures::plots::{convergence, grids};
use crate::figures::text::orders;
use crate::figures::{Plot, Viewpoint, notation};
use crate::numerics::digits;
use crate::settings::{FINE_GRID, Key, Settings};
use crate::worker::jobs::{ConvergenceJob, TotalErrorJob};
use crate::worker::remote::Whole;

/// The convergence study, as the window sees it.
pub type Accuracy = Computation<Whole<ConvergenceJob>>;

/// The total errors on some grids, as the window sees them.
pub type Grids = Computation<Whole<TotalErrorJob>>;

/// What the tab can show. The value says whether that is the error against N.
pub const VIEWS: [SwitchOption<bool>; 2] = [
    SwitchOption {
        value: false,
        label: "Against h",
        tooltip: "The error of time stepping, and each method's order.",
    },
    SwitchOption {
        value: true,
        label: "Against N",
        tooltip: "The total error, which includes that of the grid.",
    },
];

/// Draws the tab's toolbar: a preset, the end time, the norm and, if the study is shown, its list of step sizes.
pub fn toolbar(ui: &mut Ui, form: &SettingsForm, has_the_study: bool) {
    ui.horizontal_wrapped(|ui| {
        let tooltip = "The paper's problem and methods on a fine grid, with smooth data. Then drag θ down, and watch TI00 and TI19 lose their order.";
        ui.button(FINE_GRID.name).on_hover_text(tooltip).on_click(Action::Load(&FINE_GRID));
        ui.add_space(8.0);
        form.inline_entry(ui, Key::ConvergeTEnd, 56.0);
        ui.add_space(8.0);
        form.inline_entry(ui, Key::Norm, 44.0);
        ui.add_space(8.0);
        if has_the_study {
            rows::wrap_unless(ui, 200.0);
            form.inline_entry(ui, Key::HList, (ui.available_size_before_wrap().x - 88.0).min(420.0));
        }
    });
}

/// Returns the figure of a `plot` of the study, and its revision. The plot against h can have the grid's error as its
/// `floor`.
pub fn figure(
    accuracy: &mut Accuracy,
    floor: &Grids,
    view: &Viewpoint,
    plot: Plot,
) -> Option<(Figure, Option<Revision>)> {
    let (mut figure, revision) = accuracy.figure(plot)?;
    let floor = floor
        .report()
        .filter(|floor| floor.is_complete && plot == Plot::Convergence && view.shows_floor);
    if let Some(floor) = floor {
        grids::add_floor(&mut figure, floor);
    }
    // With or without the floor, the plot needs other axes.
    Some((
        figure,
        revision.map(|revision| Revision {
            mode: floor.is_some().into(),
            ..revision
        }),
    ))
}

/// Draws one `plot` of the study in `rect`.
pub fn show(
    ui: &mut Ui,
    accuracy: &mut Accuracy,
    floor: &Grids,
    view: &Viewpoint,
    plots: &mut Plots,
    plot: Plot,
    rect: egui::Rect,
) {
    let is_presenting = plots.is_presenting;
    if let Some((mut figure, revision)) = figure(accuracy, floor, view, plot) {
        if plot == Plot::Convergence {
            if is_presenting {
                convergence::simplify(&mut figure);
            }
            convergence::label_orders(&mut figure, accuracy.report());
        }
        plots
            .panel(plot, None, &figure, revision)
            .show(ui, rect, |ui| {
                if plot == Plot::Convergence && !is_presenting && ui.available_width() > 110.0 {
                    floor_switch(ui, view);
                }
            });
    }
    if plots.shows_progress {
        accuracy.status_over(ui, rect);
    }
}

fn floor_switch(ui: &mut Ui, view: &Viewpoint) {
    let button = Button::new(RichText::new("Grid's error").size(14.0)).selected(view.shows_floor);
    let tooltip = "Shows the error that this N leaves, however short the step. Below it, a shorter step buys nothing.";
    if ui.add(button.small()).on_hover_text(tooltip).clicked() {
        emit_view(ui, view, |view| view.shows_floor = !view.shows_floor);
    }
}

/// Draws the total error against N in `rect`, with a line at the present `n`.
pub fn show_grids(ui: &mut Ui, grids: &mut Grids, plots: &mut Plots, n: usize, rect: egui::Rect) {
    if let Some((mut figure, revision)) = grids.figure(Plot::Grids) {
        if plots.is_presenting {
            figure.y.label = "total error".into();
        }
        figure.marks.push(Mark::new(
            Ink::Playhead,
            Shape::VerticalLine((n as f64).log10()),
        ));
        plots
            .panel(Plot::Grids, None, &figure, revision)
            .show(ui, rect, |_| {});
    }
    if plots.shows_progress {
        grids.status_over(ui, rect);
    }
}

/// Draws the status of the total errors on one line. Once they are complete, it says what they are measured against.
pub fn grids_caption(ui: &mut Ui, grids: &Grids, settings: &Settings, shows_details: bool) {
    if !grids.status(ui)
        && let Some(result) = grids.report()
    {
        let text = grids::reference_text(result).filter(|_| shows_details).unwrap_or_else(|| {
            let time = notation::rounded(settings.converge_t_end, 6);
            format!("Each point is a run to t = {time}, against the solution of the equation itself. The line marks your N.")
        });
        readout::fitted_line(ui, &text, ui.visuals().weak_text_color());
    }
}

/// Draws the table of each method's fitted and local orders.
pub fn orders(ui: &mut Ui, accuracy: &Accuracy, settings: &Settings) {
    let result = accuracy.report();
    let absent = if result.is_some_and(|result| result.is_complete) {
        "–"
    } else {
        "…"
    };
    let text = |order: Option<f64>| order.map_or(absent.into(), |order| notation::fixed(order, 2));
    ui.spacing_mut().interact_size.y = 18.0;
    ScrollArea::horizontal().show(ui, |ui| {
        Grid::new("orders").spacing([14.0, 2.0]).show(ui, |ui| {
            ui.label("");
            ui.weak("fitted order")
                .on_hover_text(orders::DEFINITION);
            ui.weak(format!("({})", orders::SHORT)).on_hover_text("The fit over these short steps alone. Once hω < π for every mode, each method has its classical order, however rough the data.");
            ui.weak("   local, at h =")
                .on_hover_text("The slope from the step size before to this one.");
            for &h in &settings.h_list[1..] {
                let fraction = digits::fraction(h);
                ui.weak(if fraction.contains('/') {
                    fraction
                } else {
                    notation::rounded(h, 3)
                });
            }
            ui.end_row();
            for (index, method) in settings.methods.iter().enumerate() {
                ui.horizontal(|ui| {
                    legend::sample(ui, &Ink::Method(method.clone()), true);
                    ui.label(method.name());
                });
                let series = result.map(|result| (result, &result.series[index]));
                let fits = result.map_or(Vec::new(), |result| result.order_fits(method));
                ui.horizontal(|ui| {
                    let order = text(fits.first().map(|fit| fit.order));
                    let label = ui.label(RichText::new(order).heading());
                    match (fits.first(), series) {
                        (Some(fit), _) if fit.is_poor => drop(ui.weak("a poor fit")),
                        (None, Some((result, series))) if result.is_complete => {
                            label.on_hover_text(orders::summary(result, series));
                        }
                        _ => {}
                    }
                });
                let short = fits.iter().find(|fit| fit.steps == StepRange::Short);
                ui.label(short.map_or(absent.into(), |fit| orders::value(fit, 2)));
                ui.label("");
                let local = series.map_or_else(
                    || vec![None; settings.h_list.len() - 1],
                    |(result, series)| result.local_orders(series),
                );
                for order in local {
                    ui.label(text(order));
                }
                ui.end_row();
            }
        });
    });
}

/// Draws a warning if the runs end at different times, with a button that mends it.
pub fn uneven_ends(ui: &mut Ui, settings: &Settings) {
    if let Some(ends) = UnevenEnds::find(&settings.h_list, settings.converge_t_end) {
        ui.horizontal_wrapped(|ui| {
            label::error(ui, convergence::uneven_ends_text(&ends));
            ui.button("Use steps that divide t")
                .on_hover_text(&ends.h_list)
                .on_click(Action::Set(Key::HList, ends.h_list));
        });
    }
}

/// Draws the study's status on one line. Once it is complete, the line describes the reference if the details are
/// shown, and otherwise how to read the plot.
pub fn caption(ui: &mut Ui, accuracy: &Accuracy, settings: &Settings, shows_details: bool) {
    if !accuracy.status(ui)
        && let Some(result) = accuracy.report()
    {
        let text = if shows_details {
            convergence::reference_text(result)
        } else {
            let time = notation::rounded(settings.converge_t_end, 6);
            format!("Each point is a run to t = {time}. The slope of a line is its method's order.")
        };
        readout::fitted_line(ui, &text, ui.visuals().weak_text_color());
    }
}
