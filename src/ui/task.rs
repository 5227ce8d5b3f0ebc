//! One piece of work off the GUI thread, such as reading or writing a file.

use super::error::WindowError;
use std::sync::mpsc::{self, Receiver, TryRecvError};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use egui::Context;

/// Work that is done sooner than this is not worth a word.
const A_WHILE: Duration = Duration::from_millis(500);

type Outcome<T> = Result<T, WindowError>;

pub struct Task<T> {
    running: Option<(JoinHandle<()>, Receiver<Outcome<T>>)>,
    started: Instant,
}

impl<T> Default for Task<T> {
    fn default() -> Self {
        Self {
            running: None,
            started: Instant::now(),
        }
    }
}

impl<T: Send + 'static> Task<T> {
    /// Any earlier work goes on unheard.
    pub fn start(
        &mut self,
        context: &Context,
        work: impl FnOnce() -> Result<T, WindowError> + Send + 'static,
    ) {
        let ((sender, receiver), context) = (mpsc::channel(), context.clone());
        let thread = thread::spawn(move || {
            // Nobody is listening if the window has closed.
            let _ = sender.send(work());
            context.request_repaint();
        });
        (self.running, self.started) = (Some((thread, receiver)), Instant::now());
    }
}

impl<T> Task<T> {
    /// Until its outcome has been taken.
    pub fn is_running(&self) -> bool {
        self.running.is_some()
    }

    /// Whether it has been running for a while. If that is yet to be seen, the window looks again.
    pub fn is_slow(&self, context: &Context) -> bool {
        if self.is_running() {
            context.request_repaint_after(A_WHILE);
        }
        self.is_running() && self.started.elapsed() > A_WHILE
    }

    pub fn take_outcome(&mut self) -> Option<Result<T, WindowError>> {
        let outcome = match self.running.as_ref()?.1.try_recv() {
            Ok(outcome) => outcome,
            Err(TryRecvError::Empty) => return None,
            Err(TryRecvError::Disconnected) => Err(WindowError::Internal),
        };
        self.running = None;
        Some(outcome)
    }

    pub fn wait(&mut self) -> Option<Result<T, WindowError>> {
        let (thread, receiver) = self.running.take()?;
        Some(
            thread
                .join()
                .ok()
                .and_then(|()| receiver.recv().ok())
                .unwrap_or_else(|| Err(WindowError::Internal)),
        )
    }
}
