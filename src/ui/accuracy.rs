//! The accuracy study, as the GUI thread knows it.

use std::io;

use super::viewport::Stamp;
use crate::experiments::findings::Findings;
use crate::experiments::settings::Settings;
use crate::figures::Plot;
use crate::figures::caption::Caption;
use crate::figures::figure::Figure;
use crate::worker::study::StudyJob;
use crate::worker::thread::Worker;

pub struct Accuracy {
    worker: Worker<StudyJob>,
    /// What the worker was last asked for, and how often that has changed.
    asked: Option<Settings>,
    generation: u64,
    latest: Option<Findings>,
    /// The last findings that had points, which stay until new ones have some.
    shown: Option<Findings>,
    failure: Option<String>,
}

impl Accuracy {
    pub fn new(published: impl Fn() + Send + 'static) -> io::Result<Self> {
        Ok(Self {
            worker: Worker::spawn(published)?,
            asked: None,
            generation: 0,
            latest: None,
            shown: None,
            failure: None,
        })
    }

    pub fn receive(&mut self) {
        match self.worker.take_report() {
            None => {}
            Some(Err(message)) => self.failure = Some(message),
            Some(Ok(findings)) => {
                if self.shown.is_none()
                    || findings
                        .series
                        .iter()
                        .any(|series| !series.points.is_empty())
                {
                    self.shown = Some(findings.clone());
                }
                self.latest = Some(findings);
            }
        }
    }

    /// Tells the worker of any change, if the study is `in_sight`; else holds it.
    pub fn send(&mut self, settings: &Settings, in_sight: bool) {
        self.worker.hold(!in_sight);
        let settings = settings.of_the_study();
        if in_sight && self.asked.as_ref() != Some(&settings) {
            self.worker.ask(settings.clone());
            self.asked = Some(settings);
            self.generation += 1;
            self.failure = None;
        }
    }

    fn is_current(&self, findings: &Findings) -> bool {
        self.asked.as_ref() == Some(&findings.settings)
    }

    /// The newest findings, if they belong to the present settings.
    pub fn findings(&self) -> Option<&Findings> {
        self.latest
            .as_ref()
            .filter(|findings| self.is_current(findings))
    }

    pub fn failure(&self) -> Option<&str> {
        self.failure.as_deref()
    }

    /// A plot of the present settings. `None` until the study is complete.
    pub fn for_export(&self, plot: Plot) -> Option<(Figure, Caption)> {
        let findings = self.findings().filter(|findings| findings.is_complete)?;
        let figure = plot.of_study(findings)?;
        let caption = Caption::of_study(plot, &figure, findings);
        Some((figure, caption))
    }

    /// A plot, dimmed if it belongs to earlier settings.
    pub fn figure(&self, plot: Plot) -> Option<(Figure, Stamp)> {
        let findings = self.shown.as_ref()?;
        let figure = plot.of_study(findings)?;
        // The axes close in only on a finished study, or they would pump as points stream in.
        let stamp = findings
            .is_complete
            .then_some([self.generation, self.is_current(findings).into()]);
        Some((
            if self.is_current(findings) {
                figure
            } else {
                figure.into_stale()
            },
            stamp,
        ))
    }
}
