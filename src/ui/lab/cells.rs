//! Draws the plots of the Lab's runs into their cells, and says what a click on them means.

use std::f64::consts::TAU;

use egui::{Rect, Ui};

use crate::figures::Plot;
use crate::figures::arrangement::Tile;
use crate::figures::model::axis::Scale;
use crate::figures::model::figure::{Figure, Note, View};
use crate::figures::model::pens::Ink;
use crate::figures::viewpoint::{Subject, Tab, Viewpoint};
use crate::numerics::slice::Slice;
use crate::settings::Settings;
use crate::ui::action::{Action, Transport, emit};
use crate::ui::lab::Lab;
use crate::ui::lab::view::LabView;
use crate::ui::plot::arrangement::Plots;
use crate::ui::plot::painter::{Panel, Pick};

const NARROW: f32 = 280.0;
const NARROW_FOR_A_DRIFT: f32 = 420.0;

impl LabView<'_> {
    /// Side by side, it draws the method of one `column`.
    pub fn show(
        self,
        ui: &mut Ui,
        lab: &Lab,
        plots: &mut Plots,
        plot: Plot,
        column: Option<usize>,
        rect: Rect,
    ) {
        let settings = lab.settings();
        let method = column.map(|column| &settings.methods[column]);
        let only = method.filter(|_| self.has_own_scales && plot.is_a_drift());
        let Some((mut figure, revision)) = self.figure(lab, plot, only) else {
            return;
        };
        if let Some(method) = method {
            figure = figure.in_the_column_of(method);
            let is_the_baseline =
                plot == Plot::Difference && column == Some(self.focus(settings).baseline);
            figure
                .notes
                .extend(is_the_baseline.then(|| Note::plain("It is the baseline.")));
        }
        if plot.is_a_drift() && column.is_some() && rect.width() < NARROW_FOR_A_DRIFT {
            // Its shorter name leaves room for the switches.
            figure.title = plot.entry().name.into();
        }
        if plot == Plot::Spectrum && rect.width() < NARROW {
            // Its legend has no room to say what these are.
            figure
                .marks
                .retain(|mark| !matches!(mark.ink, Ink::Guide | Ink::Notch));
        }
        if self.tab == Tab::Resonances {
            // The foot says which methods stopped, and a line for each would leave no room for so small a plot.
            figure
                .notes
                .retain(|note| note.owner.is_none() || !plot.is_of_the_whole_run());
        }
        let is_presenting = plots.is_presenting;
        let panel = Panel {
            picks: !matches!(plot, Plot::Velocity | Plot::Difference | Plot::Phase),
            ..plots.panel_with(plot, &figure, revision, only.is_some())
        };
        let pick = panel.show(ui, rect, |ui| {
            let chosen = self.switches(ui, plot, column, settings, is_presenting);
            emit(ui, chosen.map(Action::SetView));
        });

        match pick {
            Some(Pick::At(panel, at)) => {
                let view = plots
                    .view(plot, only.and(column))
                    .unwrap_or_else(|| figure.whole_view());
                self.picked(
                    ui,
                    plot,
                    (&figure, panel, view),
                    settings,
                    at,
                    is_presenting,
                );
            }
            Some(Pick::Withdrawn) if plot.is_of_a_moment() || plot.is_of_linear_theory() => {
                emit(ui, Action::UndoView);
            }
            Some(Pick::Withdrawn) => emit(ui, Action::Transport(Transport::GoBack)),
            None => {}
        }
    }

    /// Emits what a click at a point of one of a figure's panels means.
    fn picked(
        self,
        ui: &Ui,
        plot: Plot,
        (figure, panel, view): (&Figure, usize, View),
        settings: &Settings,
        at: [f64; 2],
        is_presenting: bool,
    ) {
        let x = figure.x.extent.clamp(at[0]);
        let y = figure.y.extent.low.max(at[1]).min(figure.y.extent.high);
        let go_to = |time| Action::Transport(Transport::GoTo(time));
        let near = figure.mode_near(figure.facets.get(panel), view, at);
        let near = near.map(|mode| {
            Action::SetView(Viewpoint {
                mode: Some(mode),
                ..self.0.clone()
            })
        });
        // The Lab brings in a plot of what was chosen only if it has none. A list of plots is never given up for that.
        let shown_by = |subject, wanted: Plot, shows: fn(Plot) -> bool, mut view: Viewpoint| {
            let mut plots = self.arrangement(settings);
            let is_missing =
                self.tab == Tab::Lab && !plots.plots().any(|other| other != plot && shows(other));
            if is_missing && self.arrangements[Tab::Lab as usize].is_none() {
                (view.subject, view.maximised) = (subject, None);
            } else if is_missing && !is_presenting {
                plots.toggle(Tile::Plot(wanted));
                view.arrange(Tab::Lab, Some(plots));
                view.maximised = None;
            }
            Action::SetView(view)
        };
        let action = match plot {
            Plot::Wave if figure.is_square => Action::SetView(self.through(Slice {
                line: y,
                ..self.slice
            })),
            Plot::Wave | Plot::Cut => {
                let point = settings.grid().map_or(x, |grid| Slice::snapped(grid, x));
                shown_by(
                    Subject::Point,
                    Plot::Point,
                    |plot| plot == Plot::Point,
                    Viewpoint {
                        point,
                        ..self.0.clone()
                    },
                )
            }
            Plot::Spectrum => {
                let mode = Some((Scale::Log.value(x) * settings.length / TAU).round() as u32);
                shown_by(
                    Subject::Growth,
                    Plot::Growth,
                    Plot::shows_the_chosen_mode,
                    Viewpoint {
                        mode,
                        ..self.0.clone()
                    },
                )
            }
            Plot::Spacetime => go_to(y),
            _ if plot.is_of_linear_theory() => return emit(ui, near),
            _ => {
                emit(ui, near);
                go_to(x)
            }
        };
        emit(ui, action);
    }
}
