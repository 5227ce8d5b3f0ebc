//! An export running in the background: its progress, cancelling it, and delaying a quit until it ends.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use egui::{Context, Ui};

use crate::analysis::Watch;
use crate::platform::output::print_stderr;
use crate::ui::action::{Action, ExportAction, OnClick};
use crate::ui::error::{self, WindowError};
use crate::ui::task::Task;
use crate::ui::widgets::{PathMessage, notices};

/// The state of a long export, which is shared with its thread.
struct CancellableWork {
    /// What is being made, such as `film`.
    noun: &'static str,

    is_cancelled: AtomicBool,
}

#[derive(Default)]
pub struct Saving {
    /// The running export, whose result is the message that says what was saved.
    pub task: Task<String>,
    cancellable: Option<Arc<CancellableWork>>,
    quits_afterwards: bool,
}

impl Saving {
    /// Starts `work` that reports its progress and can be cancelled. The `noun` names its product in messages.
    pub fn start_long(
        &mut self,
        noun: &'static str,
        context: &Context,
        work: impl FnOnce(Watch) -> Result<String, WindowError> + Send + 'static,
    ) {
        let cancellable = Arc::new(CancellableWork {
            noun,
            is_cancelled: false.into(),
        });
        let shared = Arc::clone(self.cancellable.insert(cancellable));
        let repaint = context.clone();
        self.task.start(context, move |on_progress| {
            work(&mut |progress| {
                on_progress(progress.share);
                repaint.request_repaint();
                if shared.is_cancelled.load(Relaxed) {
                    ControlFlow::Break(())
                } else {
                    ControlFlow::Continue(())
                }
            })
        });
    }

    pub fn is_running(&self) -> bool {
        self.task.is_running()
    }

    pub fn cancel(&self) {
        if let Some(cancellable) = &self.cancellable {
            cancellable.is_cancelled.store(true, Relaxed);
        }
    }

    /// Draws the progress of a long export in a strip above the plots, for use while its dialog is closed.
    pub fn show_work(&self, ui: &mut Ui) {
        let Some(CancellableWork { noun, .. }) = self.cancellable.as_deref() else {
            return;
        };
        let text = if self.quits_afterwards {
            format!("The window will close when the {noun} is saved.")
        } else {
            format!("Making the {noun}…")
        };
        notices::bar(ui, "export", |ui| self.progress(ui, Some(&text)));
    }

    /// Draws the `text`, a Cancel button and a progress bar, if a long export is running.
    pub fn progress(&self, ui: &mut Ui, text: Option<&str>) {
        let Some(cancellable) = &self.cancellable else {
            return;
        };
        ui.horizontal(|ui| {
            if let Some(text) = text {
                ui.label(text);
            }
            let (label, action) = if self.quits_afterwards {
                ("Quit without it", Action::Quit)
            } else {
                ("Cancel", Action::Export(ExportAction::Cancel))
            };
            ui.button(label).on_click(action);

            ui.add(crate::ui::theme::progress_bar(ui, self.task.share()))
                .accessible_name(format!("Progress of the {}", cancellable.noun));
        });
    }

    /// Handles a request to quit. Returns whether quitting is postponed until the file is saved, which only the first
    /// request is.
    pub fn quit_afterwards(&mut self) -> bool {
        self.is_running() && !std::mem::replace(&mut self.quits_afterwards, true)
    }

    /// Returns the export's message once it has ended. If a quit was postponed and the export succeeded, closes the
    /// window.
    pub fn receive(&mut self, context: &Context) -> Option<PathMessage> {
        let outcome = self.task.take_outcome()?;
        self.cancellable = None;
        // After a failure the window stays open, so that the message can be read.
        if std::mem::take(&mut self.quits_afterwards) && outcome.is_ok() {
            context.send_viewport_cmd(egui::ViewportCommand::Close);
        }
        context.request_repaint();
        Some(match outcome {
            Ok(message) => PathMessage::Done(message),
            Err(cause) => PathMessage::Failed(format!("Not saved: {cause}.")),
        })
    }
}

/// On exit, waits for a picture that is being saved, but cancels a long export.
impl Drop for Saving {
    fn drop(&mut self) {
        if let Some(CancellableWork { noun, .. }) = self.cancellable.as_deref() {
            // Its temporary file has no name yet, so there is nothing to wait for or to delete.
            self.cancel();
            print_stderr(&format!("note: the {noun} was given up"));
        } else {
            error::tell_failure(self.task.wait());
        }
    }
}
