//! One piece of work off the GUI thread, such as reading or writing a file.

use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use egui::{Context, Ui};

use super::error::WindowError;
use crate::formats::OnProgress;
use crate::platform::clock::Instant;
use crate::platform::threads;

/// Work that ends sooner than this shows no message.
const SLOW_AFTER: Duration = Duration::from_millis(500);

type TaskResult<T> = Result<T, WindowError>;

/// A slot for one piece of background work, with its progress and its result.
pub struct Task<T> {
    running: Option<Receiver<TaskResult<T>>>,
    started: Instant,
    /// The progress that the work has reported.
    thousandths: Arc<AtomicU32>,
}

impl<T> Default for Task<T> {
    fn default() -> Self {
        Self {
            running: None,
            started: Instant::now(),
            thousandths: Arc::default(),
        }
    }
}

impl<T: Send + 'static> Task<T> {
    /// Starts `work` on a new thread, and passes it a callback for its progress. Any earlier work goes on, but its
    /// result is dropped.
    pub fn start(
        &mut self,
        context: &Context,
        work: impl FnOnce(OnProgress) -> TaskResult<T> + Send + 'static,
    ) {
        let ((sender, receiver), context) = (mpsc::channel(), context.clone());
        self.thousandths = Arc::default();
        let told = Arc::clone(&self.thousandths);
        let work = Some(move || {
            // Nobody is listening if the window has closed.
            let _ = sender.send(work(&|share| told.store((1e3 * share) as u32, Relaxed)));
            context.request_repaint();
        });
        // Where there can be no thread, the work is done at once.
        let work = Arc::new(Mutex::new(work));
        let run = move || {
            if let Some(work) = work.lock().ok().and_then(|mut work| work.take()) {
                work();
            }
        };
        if threads::spawn("task", run.clone()).is_err() {
            run();
        }
        (self.running, self.started) = (Some(receiver), Instant::now());
    }

    /// Whether work has been started and its result has not yet been taken.
    pub fn is_running(&self) -> bool {
        self.running.is_some()
    }

    /// Whether the work has run for longer than [`SLOW_AFTER`]. While it runs, this schedules a repaint to check again.
    pub fn is_slow(&self, context: &Context) -> bool {
        if self.is_running() {
            context.request_repaint_after(SLOW_AFTER);
        }
        self.is_running() && self.started.elapsed() > SLOW_AFTER
    }

    /// Returns the fraction of the work that has been reported as done.
    pub fn share(&self) -> f32 {
        self.thousandths.load(Relaxed) as f32 / 1e3
    }

    /// Shows a spinner while the work runs, and a bar once it has reported progress.
    pub fn show_progress(&self, ui: &mut Ui) {
        if self.is_running() {
            ui.spinner();
            if self.share() > 0.0 {
                ui.add(super::theme::progress_bar(ui, self.share()))
                    .accessible_name("Progress");
            }
        }
    }

    /// Returns the result if it is ready, without blocking.
    pub fn take_outcome(&mut self) -> Option<TaskResult<T>> {
        self.wait_for(Duration::ZERO)
    }

    /// Waits at most `timeout` for the result. Work that panicked gives [`WindowError::Internal`].
    pub fn wait_for(&mut self, timeout: Duration) -> Option<TaskResult<T>> {
        let running = self.running.as_ref()?;
        // Waiting needs the system's clock, which a browser lacks. There the work is always done already.
        let ready = running.try_recv();
        let outcome = match ready.or_else(|_| running.recv_timeout(timeout)) {
            Ok(outcome) => outcome,
            Err(RecvTimeoutError::Timeout) => return None,
            Err(RecvTimeoutError::Disconnected) => Err(WindowError::Internal),
        };
        self.running = None;
        Some(outcome)
    }

    /// Blocks until the result is ready. Returns `None` if no work is running.
    pub fn wait(&mut self) -> Option<TaskResult<T>> {
        self.wait_for(Duration::MAX)
    }
}
