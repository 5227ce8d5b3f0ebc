//! A thread that works on the latest request and publishes its latest report.
//!
//! Each side holds a lock only to swap a slot, so neither waits for the other's work.

use std::io;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};

use super::job::{Executor, JobAnswer, Wake, run_slice};
use super::{Job, JobError};
use crate::platform::threads;

/// The handle of a worker thread. Dropping it ends the thread after its current slice, without waiting for that.
pub struct WorkerThread<J: Job>(Arc<SharedSlots<J>>);

struct SharedSlots<J: Job> {
    slots: Mutex<Slots<J>>,
    /// Notified when the handle changes the slots.
    asked: Condvar,
}

struct Slots<J: Job> {
    request: Option<J::Request>,
    report: JobAnswer<J>,
    /// Whether the job is paused.
    paused: bool,
    /// Whether the thread should drop its job and free the job's memory.
    forgetting: bool,
    /// Whether the thread should exit.
    closing: bool,
}

impl<J: Job> WorkerThread<J> {
    /// Starts the thread, which calls `wake` after each report.
    pub fn spawn(wake: Wake) -> io::Result<Self> {
        let slots = Slots {
            request: None,
            report: None,
            paused: false,
            forgetting: false,
            closing: false,
        };
        let shared = Arc::new(SharedSlots::<J> {
            slots: Mutex::new(slots),
            asked: Condvar::new(),
        });
        let theirs = Arc::clone(&shared);
        threads::spawn("worker", move || theirs.start(&*wake))?;
        Ok(Self(shared))
    }

    /// Applies a `change` to the slots, and wakes the thread.
    fn change(&self, change: impl FnOnce(&mut Slots<J>)) {
        change(&mut self.0.slots());
        self.0.asked.notify_one();
    }
}

impl<J: Job> Executor<J> for WorkerThread<J> {
    fn submit(&mut self, request: J::Request) {
        self.change(|slots| {
            slots.request = Some(request);
            slots.report.take_if(|report| report.is_err());
        });
    }

    fn set_paused(&mut self, paused: bool) {
        if std::mem::replace(&mut self.0.slots().paused, paused) != paused {
            self.0.asked.notify_one();
        }
    }

    fn cancel(&mut self) {
        self.change(|slots| (slots.request, slots.report, slots.forgetting) = (None, None, true));
    }

    fn take_report(&mut self) -> JobAnswer<J> {
        self.0.slots().report.take()
    }
}

impl<J: Job> Drop for WorkerThread<J> {
    fn drop(&mut self) {
        self.change(|slots| slots.closing = true);
    }
}

impl<J: Job> SharedSlots<J> {
    fn slots(&self) -> MutexGuard<'_, Slots<J>> {
        threads::lock(&self.slots)
    }

    fn wait_while(&self, waiting: impl FnMut(&mut Slots<J>) -> bool) -> MutexGuard<'_, Slots<J>> {
        self.asked
            .wait_while(self.slots(), waiting)
            .unwrap_or_else(PoisonError::into_inner)
    }

    /// The thread's main function. At the first request it makes a thread pool of its own, so that no job can block
    /// another. It then works inside that pool: handing each slice over would wake a second thread, on the core that
    /// draws the window.
    fn start(&self, wake: &(dyn Fn() + Sync)) {
        while self.wait_for_request() {
            let Err(error) = threads::in_own_pool(&|| self.serve(wake)) else {
                return;
            };
            let request = self.slots().request.take();
            self.publish(
                request.map(|_| Err(JobError::NoThreads(error.to_string()))),
                wake,
            );
        }
    }

    /// Blocks until there is a request. Returns false if the handle is dropped first.
    fn wait_for_request(&self) -> bool {
        let mut slots =
            self.wait_while(|slots| !slots.closing && (slots.paused || slots.request.is_none()));
        // There is no job yet to forget.
        slots.forgetting = false;
        !slots.closing
    }

    /// Runs slices of the job until the handle is dropped, and blocks while the job is idle or paused.
    fn serve(&self, wake: &dyn Fn()) {
        let (mut job, mut idle) = (J::default(), true);
        loop {
            let mut slots = self.wait_while(|slots| {
                !slots.closing
                    && !slots.forgetting
                    && (slots.paused || (idle && slots.request.is_none()))
            });
            if slots.closing {
                return;
            }
            if std::mem::take(&mut slots.forgetting) {
                drop(slots);
                (job, idle) = (J::default(), true);
                crate::platform::memory::give_back();
                continue;
            }
            let request = slots.request.take();
            drop(slots);

            let report = run_slice(&mut job, request, J::SLICE);
            idle = report.is_none();
            self.publish(report, wake);
        }
    }

    /// Stores the `report` and calls `wake`, unless the report is no longer wanted.
    fn publish(&self, report: JobAnswer<J>, wake: &dyn Fn()) {
        let mut slots = self.slots();
        // An error does not say which request it answers, so it is dropped if a newer request is waiting.
        let is_wanted = |report: &Result<_, _>| {
            !slots.closing && !slots.forgetting && (report.is_ok() || slots.request.is_none())
        };
        if let Some(report) = report.filter(is_wanted) {
            slots.report = Some(report);
            drop(slots);
            wake();
        }
    }
}
