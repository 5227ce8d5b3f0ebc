//! The actions of a sweep: changing between its two plots, and opening one of its runs.

use super::App;
use crate::analysis::playback::Invariant;
use crate::analysis::sweep::Reading;
use crate::figures::model::Scale;
use crate::figures::text::sweep::disagreement;
use crate::figures::{Plot, Subject, Tab};
use crate::settings::{Key, Settings};
use crate::ui::action::{ClickedRun, Transport};
use crate::ui::commands;
use crate::ui::resonances::OpenedRun;
use crate::{Measure, Method};

/// The settings for which the curves and the atlas each have their own values.
const PER_PLOT_KEYS: [Key; 3] = [Key::Vary, Key::Seeds, Key::Measure];

/// The label of the button that leads from a run back to the sweep in which it was clicked.
const BACK: &str = "Back to the sweep";

impl App {
    /// Shows a `plot` in the Resonances tab. On a change between the curves (one axis) and the atlas (two), it saves
    /// the [`PER_PLOT_KEYS`] settings of the one and restores those of the other.
    pub(crate) fn show_in_resonances(&mut self, plot: Plot) {
        let (old, axes) = (self.settings().clone(), plot.axes());
        if axes > 0 && axes != old.vary.len() {
            let mut settings =
                old.with_defaults(|key| !old.vary.is_empty() && PER_PLOT_KEYS.contains(&key));
            if let Some(texts) = self.sweeps.set_aside[axes - 1].take() {
                settings
                    .set_all(&texts)
                    .expect("a setting's text reads back");
            }
            if !old.vary.is_empty() {
                self.sweeps.set_aside[old.vary.len() - 1] =
                    Some(PER_PLOT_KEYS.map(|key| (key, old.text(key))));
            }
            self.set_settings(settings);
        }
        self.change_view(|view| view.scan_plot = plot);
    }

    /// Restores the sweep's first seed when the user returns from a clicked run. That run may have had a later seed,
    /// and starting from it would give a different sweep.
    pub(crate) fn return_to_sweep(&mut self) {
        if let Some(seed) = self.scene.view.sweep_seed.take() {
            self.set_settings(Settings {
                seed,
                ..self.settings().clone()
            });
        }
        self.notices.withdraw(BACK);
    }

    /// Opens the clicked run of a sweep in the Lab, with the sweep's end time. A sweep of orders opens its study
    /// instead.
    pub(crate) fn open_run(&mut self, ClickedRun { changes, readings }: ClickedRun) {
        let (old, measure) = (self.settings().clone(), self.settings().measures[0]);
        let t_end = match measure {
            Measure::Order => old.t_end,
            Measure::Error | Measure::TotalError => old.converge_t_end,
            _ => old.scan_t_end,
        };
        let mut settings = Settings {
            t_end,
            turn: None,
            ..old.clone()
        };
        if let Err(error) = settings
            .set_all(&changes)
            .and_then(|()| self.try_set_settings(settings))
        {
            return self
                .notices
                .warn(format!("That run cannot be opened: {}.", error.cause));
        }
        self.scene.view.sweep_seed = (old.seed != self.settings().seed).then_some(old.seed);
        self.sweeps.opened = Some(OpenedRun {
            settings: self.settings().clone(),
            readings,
        });
        self.change_view(|view| {
            view.tab = if measure == Measure::Order {
                Tab::Accuracy
            } else {
                Tab::Lab
            };
            if matches!(measure, Measure::Error | Measure::TotalError) {
                view.subject = Subject::Error;
            }
            view.drift = invariant(measure).unwrap_or(view.drift);
            view.drift_scale = Scale::Log;
        });
        self.lab.transport(Transport::Restart);
        let differences = self.settings().differences_from(&old);
        if !differences.is_empty() {
            self.notices.offer(
                format!("The click has set {differences}."),
                BACK,
                commands::RESONANCES.action,
            );
        }
    }

    /// Once the Lab has finished the run that a click opened, shows a notice if its drift differs from the sweep's.
    pub(super) fn compare_run_with_sweep(&mut self) {
        self.sweeps
            .opened
            .take_if(|opened| opened.settings != self.scene.settings);
        let measure = self.settings().measures[0];
        if let Some(frame) = self.lab.curves().filter(|frame| frame.is_complete())
            && let Some(OpenedRun { readings, .. }) = self.sweeps.opened.take()
            && let Some(invariant) = invariant(measure)
        {
            // A parameter that the sweep varies may have changed a custom method, but not its id.
            let sentence = |(method, reading): &(Method, Reading)| {
                let run = frame
                    .methods
                    .iter()
                    .find(|run| run.method.id() == method.id())?;
                let is_lost = invariant == Invariant::Energy && run.record.energy_lost_at.is_some();
                let drift = if is_lost || run.stopped.is_some() {
                    f64::INFINITY
                } else {
                    run.record.drift(invariant).largest_size()?
                };
                disagreement(
                    measure,
                    method,
                    reading.unwrap_or(Some(f64::INFINITY))?,
                    drift,
                    self.scene.view.in_per_cent,
                )
            };
            if let Some(sentence) = readings.iter().find_map(sentence) {
                self.notices.tell(sentence);
            }
        }
    }
}

/// Returns the invariant whose drift `measure` is, or `None` if it is not a drift.
fn invariant(measure: Measure) -> Option<Invariant> {
    let index = Measure::DRIFTS.iter().position(|&drift| drift == measure)?;
    Some(Invariant::ALL[index])
}
