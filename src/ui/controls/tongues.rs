//! The pilot run and the tongues that it predicts, with the buttons that move h among them.

use egui::{Button, Ui, vec2};

use super::{SettingsForm, ranges};
use crate::analysis::resonance::{Linearisation, SortedTongues};
use crate::figures::text::sentences;
use crate::settings::Settings;
use crate::ui::action::{Action, Direction, OnClick};
use crate::ui::commands::{self, Command};
use crate::worker::Worker;
use crate::worker::jobs::{PilotJob, PilotRequest, PilotResult};

const SAFE_STEP_TOOLTIP: &str = "Nearest safe h. Tries real runs to the end time, and goes to the nearest step at which no method does much worse than at its neighbours";

/// A button that moves h to the next tongue in one direction.
struct JumpButton {
    jump: Direction,
    label: &'static str,
    /// The direction as a word for the tooltip.
    way: &'static str,
    command: Command,
}

const JUMPS: [JumpButton; 2] = [
    JumpButton {
        jump: Direction::Back,
        label: "◂",
        way: "down",
        command: commands::PREVIOUS_RESONANCE,
    },
    JumpButton {
        jump: Direction::Forward,
        label: "▸",
        way: "up",
        command: commands::NEXT_RESONANCE,
    },
];

/// Runs the pilot in the background, and keeps the linearisation and the tongues that it finds.
pub struct TongueMarks {
    worker: Worker<PilotJob>,
    /// The request that was last sent to the worker.
    asked: Option<PilotRequest>,
    /// The newest result, with the request that it answers.
    latest: Option<(PilotRequest, PilotResult)>,
    /// Whether the worker could not set up the current settings. The Lab shows the reason.
    has_failed: bool,
    /// A jump that the user asked for before the tongues were known.
    pub waiting: Option<Direction>,
}

impl TongueMarks {
    pub fn new(wake: impl Fn() + Send + Sync + 'static) -> Self {
        Self {
            worker: Worker::new(wake),
            asked: None,
            latest: None,
            has_failed: false,
            waiting: None,
        }
    }

    /// Takes the worker's newest report. Returns the waiting jump once it can be made.
    pub fn receive(&mut self) -> Option<Direction> {
        match self.worker.take_report()? {
            Ok(report) => self.latest = Some((report.request, report.found?)),
            Err(_) => self.has_failed = true,
        }
        let is_settled = self.is_settled();
        self.waiting.take_if(|_| is_settled)
    }

    /// Sends the worker a request for these `settings`, if that differs from the last. The worker is paused unless the
    /// tongues are `in_use`.
    pub fn send(&mut self, settings: &Settings, in_use: bool) {
        let Ok(problem) = settings.problem() else {
            return;
        };
        let request = PilotRequest {
            problem,
            about: settings.about,
            methods: settings.methods.clone(),
            steps: ranges::STEPS,
        };
        if self.asked.as_ref() != Some(&request) {
            self.has_failed = false;
            self.worker.submit(self.asked.insert(request).clone());
        }
        self.worker.set_paused(!in_use);
    }

    /// Returns the linearisation of the current problem once the pilot run has found it, or [`Linearisation::NONE`] if
    /// the run failed.
    pub fn linearisation(&self) -> Option<Linearisation> {
        if let (Some((request, result)), Some(asked)) = (&self.latest, &self.asked)
            && request.linearises_like(asked)
        {
            return Some(result.linearisation);
        }
        self.has_failed.then_some(Linearisation::NONE)
    }

    /// Returns the tongues of the current settings, once they are known.
    fn tongues(&self) -> Option<&SortedTongues> {
        let (request, result) = self.latest.as_ref()?;
        (self.asked.as_ref() == Some(request)).then_some(&result.tongues)
    }

    /// Returns whether the worker has answered the current request, with tongues or with a failure.
    pub fn is_settled(&self) -> bool {
        self.has_failed || self.tongues().is_some()
    }

    /// Returns the step size that a `jump` from `h` leads to, if a tongue is known in that direction.
    pub fn target(&self, jump: Direction, h: f64) -> Option<f64> {
        match jump {
            Direction::Back => self.tongues()?.previous(h),
            Direction::Forward => self.tongues()?.next(h),
        }
    }

    /// Draws the row with the two jump buttons and "Safe h".
    pub fn show(&self, ui: &mut Ui, form: &SettingsForm) {
        let basis = self
            .linearisation()
            .map(sentences::basis)
            .unwrap_or_default();
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 4.0;
            ui.weak("Resonance");
            for JumpButton {
                jump,
                label,
                way,
                command,
            } in JUMPS
            {
                let (name, key) = (command.label, command.shortcut(ui));
                // A button that waited for the worker would blink as a slider is dragged.
                let leads_somewhere =
                    !self.is_settled() || self.target(jump, form.settings.h).is_some();
                let tooltip = format!(
                    "{name}. Go to the middle of the next predicted tongue {way} ( {key} ). {basis}"
                );
                ui.add_enabled(
                    leads_somewhere,
                    Button::new(label).min_size(vec2(32.0, 22.0)),
                )
                .accessible_name(name)
                .on_hover_text(tooltip)
                .on_disabled_hover_text("No tongue is predicted that way.")
                .on_click(Action::Jump(jump));
            }
            ui.add(Button::new("Safe h").min_size(vec2(ui.available_width(), 22.0)))
                .accessible_name(commands::SAFE_STEP.label)
                .on_hover_text(commands::SAFE_STEP.with_key(ui, SAFE_STEP_TOOLTIP) + ".")
                .on_click(Action::FindSafeStep);
        });
    }
}
