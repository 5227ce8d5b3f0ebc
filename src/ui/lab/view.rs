//! The Lab tab: which plots it shows of its runs, and what a click on them means.

use egui::{Align, Layout, Ui};

use crate::analysis::run::focus::Focus;
use crate::figures::Plot;
use crate::figures::export::Format;
use crate::figures::export::print::ExportOptions;
use crate::figures::model::axis::Scale;
use crate::figures::model::figure::Figure;
use crate::figures::viewpoint::{Subject, Tab, Viewpoint};
use crate::numerics::slice::Slice;
use crate::settings::Settings;
use crate::ui::action::{Action, Transport};
use crate::ui::lab::Lab;
use crate::ui::lab::pencil::Pencil;
use crate::ui::plot::arrangement::{Plots, Row};
use crate::ui::plot::painter::{Panel, Pick};
use crate::ui::plot::viewport::Revision;
use crate::ui::widgets::switch::{Choice, switch};

pub const SUBJECTS: [Choice<Subject>; 7] = [
    (Subject::Wave, "Wave", "The solution and its spectrum."),
    (
        Subject::Velocity,
        "u and v",
        "The velocity v = uₜ beside u.",
    ),
    (
        Subject::Difference,
        "Difference",
        "How far the methods' solutions are apart.",
    ),
    (
        Subject::Spacetime,
        "Space–time",
        "u over a stretch of time around the playhead.",
    ),
    (
        Subject::Actions,
        "Actions",
        "Each mode's action over the whole run.",
    ),
    (
        Subject::Growth,
        "Growth",
        "The mode that grew, against time, beside what linear theory predicts. Click the spectrum to choose another.",
    ),
    (
        Subject::Point,
        "Point",
        "u at one point against time. Click the wave to choose it.",
    ),
];
const ARRANGEMENTS: [Choice<bool>; 2] = [
    (
        true,
        "Side by side",
        "A panel for each method, on linked axes.",
    ),
    (false, "Overlaid", "All methods in one panel."),
];

#[derive(Clone, Copy)]
pub struct LabView<'a>(pub &'a Viewpoint);

impl std::ops::Deref for LabView<'_> {
    type Target = Viewpoint;

    fn deref(&self) -> &Viewpoint {
        self.0
    }
}

impl LabView<'_> {
    pub fn focus(self, settings: &Settings) -> Focus {
        let rows = if self.tab == Tab::Lab {
            self.rows(settings)
        } else {
            Vec::new()
        };
        let plots: Vec<Plot> = rows.into_iter().flatten().map(|(plot, _)| plot).collect();
        let focus = self.0.focus(&settings.methods, &plots);
        Focus {
            growth: focus.growth || self.tab == Tab::Resonances,
            ..focus
        }
    }

    pub fn figure(self, lab: &Lab, plot: Plot) -> Option<(Figure, Revision)> {
        let (figure, revision) = lab.figure(plot, self.drift_scale)?;
        let (figure, settings) = (figure.with_forecast(self.shows_forecast), lab.settings());
        Some((
            if self.is_apart(settings) {
                plot.split(figure, &settings.methods)
            } else {
                figure
            },
            revision,
        ))
    }

    /// How a plot that looks like this view goes into a file.
    pub fn print(self, plot: Plot, format: Format) -> ExportOptions {
        ExportOptions {
            plot,
            format,
            drift_scale: self.drift_scale,
            side_by_side: self.side_by_side,
            shows_forecast: self.shows_forecast && format != Format::Csv,
        }
    }

    fn is_apart(self, settings: &Settings) -> bool {
        self.side_by_side && settings.methods.len() > 1
    }

    fn rows(self, settings: &Settings) -> Vec<Row> {
        let (methods, drift) = (settings.methods.len() as f32, Plot::drift(self.drift));
        // A row of panels needs about this many units of width.
        let wide = 0.55 + 0.5 * methods;
        let rows = match self.subject {
            Subject::Wave if settings.dim == 1 => {
                vec![vec![(Plot::Wave, 1.0), (Plot::Spectrum, 1.0)]]
            }
            Subject::Wave if methods <= 3.0 && !self.is_apart(settings) => {
                return vec![
                    vec![(Plot::Wave, 0.1 + wide), (Plot::Cut, 0.9)],
                    vec![(drift, 1.7), (Plot::Spectrum, 0.93)],
                ];
            }
            Subject::Wave if self.is_apart(settings) => {
                let plots = [Plot::Wave, Plot::Cut, drift];
                return plots.map(|plot| vec![(plot, wide)]).into();
            }
            Subject::Wave => vec![
                vec![(Plot::Wave, wide)],
                vec![(Plot::Cut, 1.0), (Plot::Spectrum, 1.0)],
            ],
            Subject::Velocity => vec![vec![(Plot::Cut, 1.0), (Plot::Velocity, 1.0)]],
            Subject::Difference => vec![vec![(Plot::Cut, 1.0), (Plot::Difference, 1.0)]],
            Subject::Spacetime => vec![vec![(Plot::Spacetime, wide)]],
            Subject::Actions => vec![vec![(Plot::Actions, wide)]],
            Subject::Point => vec![vec![(Plot::Cut, 0.85), (Plot::Point, 1.15)]],
            Subject::Growth => vec![vec![(Plot::Growth, 1.0), (Plot::Spectrum, 1.0)]],
        };
        let rows = rows.into_iter().chain([vec![(drift, 2.0)]]);
        if self.is_apart(settings) {
            rows.flatten().map(|(plot, _)| vec![(plot, wide)]).collect()
        } else {
            rows.collect()
        }
    }

    pub fn toolbar(self, ui: &mut Ui, actions: &mut Vec<Action>) {
        // A click on the wave leads to the last one.
        let offered = SUBJECTS.len() - usize::from(self.subject != Subject::Point);
        ui.horizontal_wrapped(|ui| {
            actions.extend(
                switch(ui, self.subject, &SUBJECTS[..offered]).map(|subject| {
                    Action::SetView(Viewpoint {
                        subject,
                        ..self.0.clone()
                    })
                }),
            );
            if ui.available_size_before_wrap().x < 200.0 {
                ui.end_row();
            }
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                actions.extend(
                    switch(ui, self.side_by_side, &ARRANGEMENTS).map(|side_by_side| {
                        Action::SetView(Viewpoint {
                            side_by_side,
                            ..self.0.clone()
                        })
                    }),
                );
            });
        });
    }

    pub fn show(
        self,
        ui: &mut Ui,
        lab: &Lab,
        pencil: Option<&Pencil>,
        plots: &mut Plots,
        actions: &mut Vec<Action>,
    ) {
        let settings = lab.settings();
        let rows = match pencil {
            Some(_) => vec![vec![(Plot::Cut, 1.0)], vec![(Plot::drift(self.drift), 1.0)]],
            None => self.rows(settings),
        };
        let has_maps = self.subject == Subject::Wave && settings.dim > 1;
        plots.arrange(
            ui,
            &rows,
            if pencil.is_some() || (has_maps && rows.len() > 2) {
                1.35
            } else {
                1.0
            },
            |ui, plots, plot, rect| {
                if let Some(pencil) = pencil.filter(|_| plot == Plot::Cut) {
                    return pencil.show(ui, settings, plots, rect, actions);
                }
                let Some((figure, revision)) = self.figure(lab, plot) else {
                    return;
                };
                let picks = !matches!(plot, Plot::Velocity | Plot::Difference);
                let mut set_view = None;
                let pick = Panel {
                    picks,
                    ..plots.panel(plot, &figure, revision)
                }
                .show(ui, rect, |ui| {
                    set_view = match plot {
                        _ if plot.is_a_drift() => self.drift_switches(ui),
                        Plot::Difference => self.baseline_menu(ui, settings),
                        Plot::Growth if self.mode.is_some() => ui
                            .button("Most grown")
                            .on_hover_text("Follow the mode that grew again.")
                            .clicked()
                            .then(|| Viewpoint {
                                mode: None,
                                ..self.0.clone()
                            }),
                        _ if plot == rows[0][0].0
                            && settings.dim == 3
                            && !plot.is_of_the_whole_run() =>
                        {
                            self.slice_controls(ui, settings)
                        }
                        _ => None,
                    };
                });
                actions.extend(set_view.map(Action::SetView));
                actions.extend(pick.and_then(|pick| self.picked(plot, &figure, settings, &pick)));
            },
        );
    }

    /// What a click on a plot means.
    fn picked(
        self,
        plot: Plot,
        figure: &Figure,
        settings: &Settings,
        pick: &Pick,
    ) -> Option<Action> {
        let &Pick::At([x, y]) = pick else {
            return Some(if plot.is_of_a_moment() {
                Action::UndoView
            } else {
                Action::Transport(Transport::GoBack)
            });
        };
        let (x, y, view) = (
            figure.x.extent.clamp(x),
            figure.y.extent.low.max(y).min(figure.y.extent.high),
            self.0.clone(),
        );
        Some(match plot {
            _ if figure.is_square => Action::SetView(self.through(Slice {
                line: y,
                ..self.slice
            })),
            Plot::Wave | Plot::Cut => Action::SetView(Viewpoint {
                subject: Subject::Point,
                point: Slice::snapped(settings.grid().ok()?, x),
                maximised: None,
                ..view
            }),
            Plot::Spectrum => {
                let mode =
                    (Scale::Log.value(x) * settings.length / std::f64::consts::TAU).round() as u32;
                Action::SetView(Viewpoint {
                    subject: Subject::Growth,
                    mode: Some(mode),
                    maximised: None,
                    ..view
                })
            }
            Plot::Spacetime => Action::Transport(Transport::GoTo(y)),
            _ => Action::Transport(Transport::GoTo(x)),
        })
    }

    pub fn through(self, slice: Slice) -> Viewpoint {
        Viewpoint {
            slice,
            ..self.0.clone()
        }
    }
}
