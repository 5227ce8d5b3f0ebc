//! The Lab tab: which plots it shows of its runs, and the switches in their headers.

use egui::{Align, ComboBox, Layout, Slider, Ui};

use super::action::{Action, Look, Transport};
use super::lab::Lab;
use super::painter::{Panel, Pick};
use super::plots::{Plots, Row};
use super::switch::{Choice, switch};
use super::viewport::Stamp;
use crate::Method;
use crate::experiments::record::Invariant;
use crate::experiments::section::{AXES, Section};
use crate::experiments::settings::Settings;
use crate::figures::Plot;
use crate::figures::axis::Scale;
use crate::figures::export::Format;
use crate::figures::figure::Figure;
use crate::figures::frame::Focus;
use crate::figures::print::Print;

/// What is shown above the drift.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Subject {
    Wave,
    Velocity,
    Difference,
    Spacetime,
    Actions,
    Growth,
}

impl Subject {
    /// The natural companion of a drift plot.
    pub fn beside(invariant: Invariant) -> Self {
        if invariant == Invariant::Actions {
            Self::Actions
        } else {
            Self::Wave
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arrangement {
    Overlaid,
    SideBySide,
}

const SUBJECTS: [Choice<Subject>; 6] = [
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
        "The fastest growing mode, under the growth that linear theory predicts.",
    ),
];
const ARRANGEMENTS: [Choice<Arrangement>; 2] = [
    (
        Arrangement::SideBySide,
        "Side by side",
        "A panel for each method, on linked axes.",
    ),
    (
        Arrangement::Overlaid,
        "Overlaid",
        "All methods in one panel.",
    ),
];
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

pub struct LabView {
    subject: Subject,
    arrangement: Arrangement,
    pub drift: Invariant,
    drift_scale: Scale,
    section: Section,
    /// The method that differences are taken from; the first, if this one is not running.
    baseline: Method,
}

impl Default for LabView {
    fn default() -> Self {
        Self {
            subject: Subject::Wave,
            arrangement: Arrangement::Overlaid,
            drift: Invariant::Energy,
            drift_scale: Scale::Linear,
            section: Section::default(),
            baseline: Method::SLR,
        }
    }
}

impl LabView {
    pub fn apply(&mut self, look: Look) {
        match look {
            Look::At(subject) => self.subject = subject,
            Look::Arranged(arrangement) => self.arrangement = arrangement,
            Look::Drift(invariant) => self.drift = invariant,
            Look::DriftScale(scale) => self.drift_scale = scale,
            Look::Section(section) => self.section = section,
            Look::Baseline(method) => self.baseline = method,
        }
    }

    pub fn focus(&self, settings: &Settings) -> Focus {
        let baseline = settings
            .methods
            .iter()
            .position(|method| *method == self.baseline)
            .unwrap_or(0);
        Focus {
            section: self.section,
            baseline,
            spacetime: self.subject == Subject::Spacetime,
        }
    }

    pub fn figure(&self, lab: &Lab, plot: Plot) -> Option<(Figure, Stamp)> {
        let (figure, stamp) = lab.figure(plot, self.drift_scale)?;
        let settings = lab.settings();
        Some((
            if self.is_apart(settings) {
                plot.split(figure, &settings.methods)
            } else {
                figure
            },
            stamp,
        ))
    }

    /// How a plot that looks like this view goes into a file.
    pub fn print(&self, plot: Plot, format: Format) -> Print {
        Print {
            plot,
            format,
            drift_scale: self.drift_scale,
            side_by_side: self.arrangement == Arrangement::SideBySide,
        }
    }

    fn is_apart(&self, settings: &Settings) -> bool {
        self.arrangement == Arrangement::SideBySide && settings.methods.len() > 1
    }

    fn rows(&self, settings: &Settings) -> Vec<Row> {
        let (methods, drift) = (settings.methods.len() as f32, Plot::Drift(self.drift));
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
            Subject::Growth => vec![vec![(Plot::Growth, 1.0), (Plot::Spectrum, 1.0)]],
        };
        let rows = rows.into_iter().chain([vec![(drift, 2.0)]]);
        if self.is_apart(settings) {
            rows.flatten().map(|(plot, _)| vec![(plot, wide)]).collect()
        } else {
            rows.collect()
        }
    }

    pub fn toolbar(&self, ui: &mut Ui, actions: &mut Vec<Action>) {
        ui.horizontal_wrapped(|ui| {
            actions.extend(
                switch(ui, self.subject, &SUBJECTS)
                    .map(Look::At)
                    .map(Action::Look),
            );
            if ui.available_size_before_wrap().x < 200.0 {
                ui.end_row();
            }
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                actions.extend(
                    switch(ui, self.arrangement, &ARRANGEMENTS)
                        .map(Look::Arranged)
                        .map(Action::Look),
                );
            });
        });
    }

    pub fn show(&self, ui: &mut Ui, lab: &Lab, plots: &mut Plots, actions: &mut Vec<Action>) {
        let (settings, rows) = (lab.settings(), self.rows(lab.settings()));
        let has_maps = self.subject == Subject::Wave && settings.dim > 1;
        plots.arrange(
            ui,
            &rows,
            if has_maps && rows.len() > 2 {
                1.35
            } else {
                1.0
            },
            |ui, plots, plot, rect| {
                let Some((figure, stamp)) = self.figure(lab, plot) else {
                    return;
                };
                let picks =
                    figure.is_square || plot == Plot::Spacetime || plot.is_of_the_whole_run();
                let mut look = None;
                let pick = Panel {
                    picks,
                    ..plots.panel(plot, &figure, stamp)
                }
                .show(ui, rect, |ui| {
                    look = match plot {
                        Plot::Drift(_) => self.drift_switches(ui),
                        Plot::Difference => self.baseline_menu(ui, settings),
                        _ if plot == rows[0][0].0
                            && settings.dim == 3
                            && !plot.is_of_the_whole_run() =>
                        {
                            self.slice_controls(ui, settings)
                        }
                        _ => None,
                    };
                });
                actions.extend(look.map(Action::Look));
                actions.extend(pick.and_then(|pick| match pick {
                    Pick::At([_, y]) if figure.is_square => {
                        Some(Action::Look(Look::Section(Section {
                            line: figure.y.extent.clamp(y),
                            ..self.section
                        })))
                    }
                    Pick::Withdrawn if figure.is_square => None,
                    Pick::At([x, y]) => Some(Action::Transport(Transport::GoTo(
                        if plot == Plot::Spacetime {
                            figure.y.extent.clamp(y)
                        } else {
                            x
                        },
                    ))),
                    Pick::Withdrawn => Some(Action::Transport(Transport::GoBack)),
                }));
            },
        );
    }

    fn drift_switches(&self, ui: &mut Ui) -> Option<Look> {
        // The title changes length with the choice, and the switches should stay under the pointer.
        ui.add_space((ui.max_rect().left() + 228.0 - ui.cursor().left()).max(0.0));
        ui.spacing_mut().button_padding.x = 5.0;
        let invariant = switch(ui, self.drift, &INVARIANTS).map(Look::Drift);
        ui.separator();
        invariant.or(switch(ui, self.drift_scale, &SCALES).map(Look::DriftScale))
    }

    fn baseline_menu(&self, ui: &mut Ui, settings: &Settings) -> Option<Look> {
        let mut chosen = self.focus(settings).baseline;
        let menu = ComboBox::from_id_salt("baseline")
            .selected_text(format!("from {}", settings.methods[chosen].name()));
        let response = menu.show_index(ui, &mut chosen, settings.methods.len(), |index| {
            format!("from {}", settings.methods[index].name())
        });
        response
            .accessible_name("Difference from")
            .changed()
            .then(|| Look::Baseline(settings.methods[chosen].clone()))
    }

    fn slice_controls(&self, ui: &mut Ui, settings: &Settings) -> Option<Look> {
        let grid = settings.grid().ok()?;
        let mut index = Section::index(grid, self.section.depth);
        // From the right, so that the title's changing digits do not move the slider under the pointer.
        let controls = ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            ui.spacing_mut().slider_width = (ui.available_width() - 100.0).clamp(40.0, 160.0);
            let slider = ui
                .add(Slider::new(&mut index, 0..=grid.n() - 1).show_value(false))
                .accessible_name("Slice position")
                .on_hover_text("Moves the slice along its axis.");
            let axes =
                [2, 1, 0].map(|axis| (axis, AXES[axis], "The axis that the slice cuts across."));
            let normal = switch(ui, self.section.normal, &axes).map(|normal| Section {
                normal,
                ..self.section
            });
            normal.or(slider.changed().then(|| Section {
                depth: grid.coordinate(index),
                ..self.section
            }))
        });
        controls.inner.map(Look::Section)
    }
}
