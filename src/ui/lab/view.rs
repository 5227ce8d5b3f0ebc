//! The Lab tab: its toolbar, and its figures as the view wants them.

use egui::{Align, Layout, Ui};

use crate::Method;
use crate::analysis::run::focus::Focus;
use crate::figures::Plot;
use crate::figures::model::figure::Figure;
use crate::figures::viewpoint::{Subject, Tab, Viewpoint};
use crate::numerics::slice::Slice;
use crate::settings::Settings;
use crate::ui::action::{Action, emit};
use crate::ui::lab::Lab;
use crate::ui::plot::viewport::Revision;
use crate::ui::widgets::switch::{Choice, switch};

pub const SUBJECTS: [Choice<Subject>; 8] = [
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
        Subject::Why,
        "Why",
        "What a step does to each mode, by linear theory. Click a mode to follow it.",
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
        "A column for each method, on linked axes.",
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
        let plots: Vec<Plot> = self.arrangement(settings).plots().collect();
        self.0.focus(&settings.methods, &plots)
    }

    /// With axes that suit `only` one method, if one is given.
    pub fn figure(
        self,
        lab: &Lab,
        plot: Plot,
        only: Option<&Method>,
    ) -> Option<(Figure, Revision)> {
        let (figure, revision) = lab.figure(plot, self.scale_in_the_tab(), only)?;
        let (mut figure, settings) = (self.finished(figure), lab.settings());
        if self.has_columns(settings) {
            figure = plot.split(figure, &settings.methods);
        }
        Some((figure, revision))
    }

    pub fn toolbar(self, ui: &mut Ui) {
        // A click on the wave leads to the last one.
        let offered = SUBJECTS.len() - usize::from(self.subject != Subject::Point);
        ui.horizontal_wrapped(|ui| {
            // With a list of plots of its own, the view is none of these.
            let chosen =
                Some(self.subject).filter(|_| self.arrangements[Tab::Lab as usize].is_none());
            let subjects =
                SUBJECTS.map(|(subject, label, tooltip)| (Some(subject), label, tooltip));
            if let Some(Some(subject)) = switch(ui, chosen, &subjects[..offered]) {
                emit(
                    ui,
                    Action::SetView(Viewpoint {
                        subject,
                        ..self.0.clone()
                    }),
                );
                emit(ui, Action::Arrange(None));
            }
            if ui.available_size_before_wrap().x < 186.0 {
                ui.end_row();
            }
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                if let Some(side_by_side) = switch(ui, self.side_by_side, &ARRANGEMENTS) {
                    emit(
                        ui,
                        Action::SetView(Viewpoint {
                            side_by_side,
                            ..self.0.clone()
                        }),
                    );
                }
            });
        });
    }

    pub fn through(self, slice: Slice) -> Viewpoint {
        Viewpoint {
            slice,
            ..self.0.clone()
        }
    }
}
