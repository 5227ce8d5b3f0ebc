//! The Lab's toolbar, and what the plots in view need the runs to measure.

use egui::Ui;

use crate::analysis::playback::Focus;
use crate::figures::{Plot, Subject, Tab, Viewpoint};
use crate::settings::Settings;
use crate::ui::action::{Action, emit, emit_view};
use crate::ui::widgets::switch::switch;
use crate::ui::widgets::{SwitchOption, rows};

const SUBJECTS: [SwitchOption<Subject>; 8] = [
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

/// Draws the switches for the Lab's subject, and for showing the methods side by side or overlaid.
pub fn toolbar(ui: &mut Ui, view: &Viewpoint) {
    // The last subject, Point, is reached by a click on the wave, and is listed only while it is chosen.
    let offered = SUBJECTS.len() - usize::from(view.subject != Subject::Point);
    ui.horizontal_wrapped(|ui| {
        // With a custom arrangement of plots, no subject is selected.
        let chosen = view.arrangements[Tab::Lab as usize]
            .is_none()
            .then_some(view.subject);
        let subjects = SUBJECTS.map(|option| SwitchOption {
            value: Some(option.value),
            label: option.label,
            tooltip: option.tooltip,
        });
        if let Some(Some(subject)) = switch(ui, chosen, &subjects[..offered]) {
            emit_view(ui, view, |view| view.subject = subject);
            emit(ui, Action::Arrange(None));
        }
        rows::wrap_unless(ui, 186.0);
        rows::from_the_right(ui, |ui| {
            if let Some(side_by_side) = switch(ui, view.side_by_side, &ARRANGEMENTS) {
                emit_view(ui, view, |view| view.side_by_side = side_by_side);
            }
        });
    });
}
