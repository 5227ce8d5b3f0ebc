//! The window's side of the search for a safe step: it starts the worker, and shows its progress.

use egui::Ui;

use crate::analysis::resonance::Linearisation;
use crate::analysis::safe_step::{SearchAnswer, SearchStatus};
use crate::figures::text::safe_step;
use crate::settings::Settings;
use crate::ui::action::{Action, OnClick};
use crate::ui::widgets::notices;
use crate::worker::jobs::{SafeStepJob, SafeStepJobRequest};
use crate::worker::remote::Whole;
use crate::worker::{JobError, Worker};

pub struct SafeStep {
    worker: Worker<Whole<SafeStepJob>>,
    search: Option<PendingSearch>,
}

struct PendingSearch {
    /// The Lab's settings when the search began.
    settings: Settings,
    /// Whether the worker has the request, which is sent only once the pilot run has ended.
    has_asked: bool,
    status: Option<SearchStatus>,
}

impl SafeStep {
    pub fn new(wake: impl Fn() + Send + Sync + 'static) -> Self {
        Self {
            worker: Worker::new(wake),
            search: None,
        }
    }

    /// Begins a search for these `settings`, unless one is already running.
    pub fn start(&mut self, settings: &Settings) {
        self.search.get_or_insert_with(|| PendingSearch {
            settings: settings.clone(),
            has_asked: false,
            status: None,
        });
    }

    pub fn cancel(&mut self) {
        if self.search.take().is_some() {
            self.worker.cancel();
        }
    }

    pub fn is_searching(&self) -> bool {
        self.search.is_some()
    }

    /// Sends the pending search to the worker once the `linearisation` is known. Cancels the search if the Lab's
    /// `settings` have changed, since its answer would not apply to them.
    pub fn send(&mut self, settings: &Settings, linearisation: Option<Linearisation>) {
        match (&mut self.search, linearisation) {
            (Some(search), _) if search.settings != *settings => self.cancel(),
            (Some(search), Some(linearisation)) if !search.has_asked => {
                search.has_asked = true;
                let request = SafeStepJobRequest {
                    run: settings
                        .run_request()
                        .expect("the window has checked its settings"),
                    linearisation,
                };
                self.worker.submit_from(request, settings);
            }
            _ => {}
        }
    }

    /// Takes the worker's newest report. Returns the answer or the error once a search for the current `settings` has
    /// ended.
    pub fn receive(&mut self, settings: &Settings) -> Option<Result<SearchAnswer, JobError>> {
        let outcome = match self.worker.take_report()? {
            Ok(SearchStatus::Answered(answer)) => Ok(answer),
            Err(cause) => Err(cause),
            Ok(status) => {
                self.search.as_mut()?.status = Some(status);
                return None;
            }
        };
        (self.search.take()?.settings == *settings).then_some(outcome)
    }

    /// Draws a strip with a progress bar and a Cancel button while a search is running.
    pub fn show(&self, ui: &mut Ui) {
        let Some(search) = &self.search else { return };
        let (text, share) = match search.status {
            Some(SearchStatus::Trying { h, count, share }) => (safe_step::trying(h, count), share),
            _ => ("Looking for a safe step.".into(), 0.0),
        };
        notices::bar(ui, "safe step", |ui| {
            ui.horizontal(|ui| {
                ui.button("Cancel").on_click(Action::CancelSafeStep);
                let bar = crate::ui::theme::progress_bar(ui, share as f32).desired_width(120.0);
                ui.add(bar).accessible_name("Progress of this run");
                ui.add(egui::Label::new(text).truncate());
            });
        });
    }
}
