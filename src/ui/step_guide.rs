//! What stands under the h slider: a tick at each tongue, and buttons that move among them.

use std::io;

use egui::{Button, Rangef, Sense, Ui, vec2};

use super::action::{Action, Jump};
use super::field::Form;
use super::theme;
use crate::experiments::settings::Settings;
use crate::figures::pens::Ink;
use crate::worker::chart::{Bearings, ChartJob, ChartRequest};
use crate::worker::thread::Worker;

const TALLEST_TICK: f32 = 12.0;

const BUTTONS: [(Jump, &str, &str, &str); 3] = [
    (
        Jump::Previous,
        "◂",
        "Previous resonance",
        "Go to the middle of the next tongue down ( [ ).",
    ),
    (
        Jump::Next,
        "▸",
        "Next resonance",
        "Go to the middle of the next tongue up ( ] ).",
    ),
    (
        Jump::Safe,
        "Safe h",
        "Nearest safe h",
        "Go to the nearest step that is well clear of every tongue (S).",
    ),
];

pub struct StepGuide {
    worker: Worker<ChartJob>,
    asked: Option<ChartRequest>,
    latest: Option<Bearings>,
    /// A jump that was asked for before the worker knew where it leads.
    pub waiting: Option<Jump>,
}

impl StepGuide {
    pub fn new(published: impl Fn() + Send + Sync + 'static) -> io::Result<Self> {
        Ok(Self {
            worker: Worker::spawn(published)?,
            asked: None,
            latest: None,
            waiting: None,
        })
    }

    /// Returns the waiting jump, once it can be made.
    pub fn receive(&mut self) -> Option<Jump> {
        self.latest = self.worker.take_report()?.ok();
        let is_settled = self.is_settled();
        self.waiting.take_if(|_| is_settled)
    }

    pub fn send(&mut self, settings: &Settings) {
        let request = settings.equation().ok().map(|equation| ChartRequest {
            equation,
            methods: settings.methods.clone(),
            h: settings.h,
        });
        if let Some(request) = request.filter(|request| self.asked.as_ref() != Some(request)) {
            self.worker.ask(self.asked.insert(request).clone());
        }
    }

    /// The bearings, if their chart is that of the present settings.
    fn bearings(&self) -> Option<&Bearings> {
        self.latest.as_ref().filter(|latest| {
            self.asked
                .as_ref()
                .is_some_and(|asked| asked.shares_its_chart(&latest.request))
        })
    }

    pub fn is_settled(&self) -> bool {
        self.latest.as_ref().map(|latest| &latest.request) == self.asked.as_ref()
    }

    /// Where a jump from `h` leads, if anywhere.
    pub fn target(&self, jump: Jump, h: f64) -> Option<f64> {
        let bearings = self.bearings()?;
        match jump {
            Jump::Previous => bearings.chart.previous(h),
            Jump::Next => bearings.chart.next(h),
            Jump::Safe => Some(bearings.nearest_safe)
                .filter(|safe| self.is_settled() && safe.to_bits() != h.to_bits()),
        }
    }

    /// `rail` is where the slider's values lie.
    pub fn show(&self, ui: &mut Ui, rail: Rangef, form: &mut Form) {
        ui.add_space(-5.0);
        let (rect, ticks) =
            ui.allocate_exact_size(vec2(ui.available_width(), TALLEST_TICK), Sense::hover());
        ticks.on_hover_text("The predicted tongues of the running methods. The taller a tick, the faster its mode grows.");
        // Those of earlier settings stay, dimmed, so that they do not flicker.
        let dimming = if self.bearings().is_some() { 1.0 } else { 0.3 };
        let strengths = self
            .latest
            .as_ref()
            .map_or(&[][..], |latest| &latest.chart.strengths);
        for (place, strength) in strengths
            .iter()
            .enumerate()
            .filter(|&(_, &strength)| strength > 0.0)
        {
            let x = egui::lerp(rail, (place as f32 + 0.5) / strengths.len() as f32);
            let weight = strength.sqrt() as f32;
            let colour = theme::colour(ui.visuals(), &Ink::Notch)
                .gamma_multiply(dimming * (0.35 + 0.65 * weight));
            ui.painter().vline(
                x,
                rect.top()..=rect.top() + 2.0 + (TALLEST_TICK - 2.0) * weight,
                (1.0, colour),
            );
        }
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 4.0;
            ui.label("Resonance");
            for (jump, label, name, tooltip) in BUTTONS {
                // A button that waited for the worker would blink as h is dragged.
                let leads_somewhere =
                    !self.is_settled() || self.target(jump, form.settings.h).is_some();
                let width = if jump == Jump::Safe {
                    ui.available_width()
                } else {
                    36.0
                };
                let button = ui
                    .add_enabled(
                        leads_somewhere,
                        Button::new(label).min_size(vec2(width, 22.0)),
                    )
                    .accessible_name(name);
                let why_not = if jump == Jump::Safe {
                    "h is already clear of every tongue."
                } else {
                    "No tongue is predicted that way."
                };
                if button
                    .on_hover_text(format!("{name}. {tooltip}"))
                    .on_disabled_hover_text(why_not)
                    .clicked()
                {
                    form.actions.push(Action::Jump(jump));
                }
            }
        });
    }
}
