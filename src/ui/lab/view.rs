//! The Lab's choices of view, and what the plots in view need the runs to measure.

use egui::Ui;

use crate::analysis::playback::Focus;
use crate::figures::{Plot, Subject, Tab, Viewpoint};
use crate::settings::Settings;
use crate::ui::action::{Action, emit, emit_view};
use crate::ui::widgets::SwitchOption;
use crate::ui::widgets::switch::switch;

const SUBJECTS: [SwitchOption<Subject>; 9] = [
    SwitchOption {
        value: Subject::Wave,
        label: "Wave",
        tooltip: "The solution and its spectrum.",
    },
    SwitchOption {
        value: Subject::Velocity,
        label: "u and v",
        tooltip: "The velocity v = uₜ beside u.",
    },
    SwitchOption {
        value: Subject::Difference,
        label: "Difference",
        tooltip: "How far the methods' solutions are apart.",
    },
    SwitchOption {
        value: Subject::Error,
        label: "Error",
        tooltip: "How far each method is from the true solution, over time.",
    },
    SwitchOption {
        value: Subject::Spacetime,
        label: "Space–time",
        tooltip: "u over a stretch of time around the playhead.",
    },
    SwitchOption {
        value: Subject::Actions,
        label: "Actions",
        tooltip: "Each mode's action over the whole run.",
    },
    SwitchOption {
        value: Subject::Growth,
        label: "Growth",
        tooltip: "The mode that grew, against time, beside what linear theory predicts. Click the spectrum to choose another.",
    },
    SwitchOption {
        value: Subject::Why,
        label: "Why",
        tooltip: "What a step does to each mode, by linear theory. Click a mode to follow it.",
    },
    SwitchOption {
        value: Subject::Point,
        label: "Point",
        tooltip: "u at one point against time. Click the wave to choose it.",
    },
];
/// The width of the [`arrangement_switch`].
pub const SWITCH_WIDTH: f32 = 184.0;

const ARRANGEMENTS: [SwitchOption<bool>; 2] = [
    SwitchOption {
        value: true,
        label: "Side by side",
        tooltip: "A column for each method, on linked axes.",
    },
    SwitchOption {
        value: false,
        label: "Overlaid",
        tooltip: "All methods in one panel.",
    },
];

/// Returns what the runs must measure for the plots in `view`.
pub fn focus(view: &Viewpoint, settings: &Settings) -> Focus {
    let plots: Vec<Plot> = view.arrangement(settings).plots().collect();
    view.focus(&settings.methods, &plots)
}

/// Returns the Lab's subjects, and the one that is shown. With a custom arrangement of plots, none is.
pub fn subjects(view: &Viewpoint) -> (&'static [SwitchOption<Subject>], Option<Subject>) {
    // The last subject, Point, is reached by a click on the wave, and is listed only while it is chosen.
    let offered = SUBJECTS.len() - usize::from(view.subject != Subject::Point);
    let is_usual = view.arrangements[Tab::Lab as usize].is_none();
    (&SUBJECTS[..offered], is_usual.then_some(view.subject))
}

pub fn choose_subject(ui: &Ui, view: &Viewpoint, subject: Subject) {
    emit_view(ui, view, |view| view.subject = subject);
    emit(ui, Action::Arrange(None));
}

/// Draws the switch for showing the methods side by side or overlaid, in a right-to-left layout.
pub fn arrangement_switch(ui: &mut Ui, view: &Viewpoint) {
    if let Some(side_by_side) = switch(ui, view.side_by_side, &ARRANGEMENTS) {
        emit_view(ui, view, |view| view.side_by_side = side_by_side);
    }
}
