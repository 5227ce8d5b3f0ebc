//! A thread that works on the latest request and publishes its latest report.
//!
//! Each side holds a lock only to swap a slot, so neither waits for the other's work.

use std::any::Any;
use std::io;
use std::panic::{self, AssertUnwindSafe};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread::{self, JoinHandle};

/// Work that comes in short slices. A newer request cancels the old one between two of them.
pub trait Job: Default + 'static {
    type Request: Send + 'static;
    type Report: Send + 'static;

    fn accept(&mut self, request: Self::Request);

    /// Works for a few milliseconds. `None` means that there is nothing to do.
    fn work(&mut self) -> Option<Result<Self::Report, String>>;
}

/// The handle of the thread. Dropping it ends the thread.
pub struct Worker<J: Job> {
    shared: Arc<Shared<J>>,
    thread: Option<JoinHandle<()>>,
}

struct Shared<J: Job> {
    slots: Mutex<Slots<J>>,
    asked: Condvar,
}

struct Slots<J: Job> {
    request: Option<J::Request>,
    report: Option<Result<J::Report, String>>,
    held: bool,
    closing: bool,
}

impl<J: Job> Shared<J> {
    fn slots(&self) -> MutexGuard<'_, Slots<J>> {
        // A slot is whole at every moment, so a poisoned lock does no harm.
        self.slots.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn serve(&self, published: impl Fn()) {
        let mut job = J::default();
        let mut idle = true;
        loop {
            let waiting = |slots: &mut Slots<J>| {
                !slots.closing && (slots.held || (idle && slots.request.is_none()))
            };
            let mut slots = self
                .asked
                .wait_while(self.slots(), waiting)
                .unwrap_or_else(PoisonError::into_inner);
            if slots.closing {
                return;
            }
            let request = slots.request.take();
            drop(slots);

            let slice = panic::catch_unwind(AssertUnwindSafe(|| {
                if let Some(request) = request {
                    job.accept(request);
                }
                job.work()
            }));
            let report = slice.unwrap_or_else(|panic| {
                job = J::default();
                Some(Err(format!("internal error: {}", panic_message(&*panic))))
            });
            idle = report.is_none();
            if let Some(report) = report {
                let mut slots = self.slots();
                // A failure does not say which request it answers, so it must not outlive its own.
                if report.is_ok() || slots.request.is_none() {
                    slots.report = Some(report);
                }
                drop(slots);
                published();
            }
        }
    }
}

fn panic_message(panic: &(dyn Any + Send)) -> &str {
    let owned = panic.downcast_ref::<String>().map(String::as_str);
    owned
        .or_else(|| panic.downcast_ref::<&str>().copied())
        .unwrap_or("unknown cause")
}

impl<J: Job> Worker<J> {
    /// Starts the thread, which calls `published` after each report.
    pub fn spawn(published: impl Fn() + Send + 'static) -> io::Result<Self> {
        let slots = Mutex::new(Slots {
            request: None,
            report: None,
            held: false,
            closing: false,
        });
        let shared = Arc::new(Shared::<J> {
            slots,
            asked: Condvar::new(),
        });
        let theirs = Arc::clone(&shared);
        let thread = thread::Builder::new()
            .name("worker".into())
            .spawn(move || theirs.serve(published))?;
        Ok(Self {
            shared,
            thread: Some(thread),
        })
    }

    /// Replaces any request that the worker has not yet seen.
    pub fn ask(&self, request: J::Request) {
        let mut slots = self.shared.slots();
        slots.request = Some(request);
        slots.report.take_if(|report| report.is_err());
        self.shared.asked.notify_one();
    }

    /// Stops the work after the present slice, or lets it go on.
    pub fn hold(&self, held: bool) {
        if std::mem::replace(&mut self.shared.slots().held, held) != held {
            self.shared.asked.notify_one();
        }
    }

    /// The newest report since the last call, or the message of a failure.
    pub fn take_report(&self) -> Option<Result<J::Report, String>> {
        self.shared.slots().report.take()
    }
}

impl<J: Job> Drop for Worker<J> {
    fn drop(&mut self) {
        self.shared.slots().closing = true;
        self.shared.asked.notify_one();
        if let Some(thread) = self.thread.take() {
            // The job's panics have been caught and reported.
            let _ = thread.join();
        }
    }
}

#[cfg(test)]
mod tests {
    use std::sync::mpsc;

    use super::*;

    /// Answers each number with 100 divided by it.
    #[derive(Default)]
    struct Divider(Option<u32>);

    impl Job for Divider {
        type Request = u32;
        type Report = u32;

        fn accept(&mut self, request: u32) {
            self.0 = Some(request);
        }

        fn work(&mut self) -> Option<Result<u32, String>> {
            self.0.take().map(|divisor| Ok(100 / divisor))
        }
    }

    #[test]
    fn a_panic_becomes_a_message_and_the_worker_lives_on() {
        let (sender, published) = mpsc::channel();
        let worker = Worker::<Divider>::spawn(move || sender.send(()).unwrap()).unwrap();
        let answer = |request| {
            worker.ask(request);
            published.recv().unwrap();
            worker.take_report().unwrap()
        };
        assert_eq!(
            answer(0),
            Err("internal error: attempt to divide by zero".into())
        );
        assert_eq!(answer(4), Ok(25));
    }
}
