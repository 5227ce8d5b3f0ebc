//! A job in the background: on a thread if there can be one, and else between the frames of the window.
//!
//! On a large grid a slice can take seconds. Such requests have a thread of their own, so a user who
//! goes back to a small grid need not wait for it.

use std::sync::Arc;

use super::Job;
use super::inline::Inline;
use super::job::{Executor, JobAnswer, Wake};
use super::thread::WorkerThread;
use crate::settings::Settings;

/// The number of grid points from which a request goes to the second executor, since setting up its run takes
/// noticeable time.
const LARGE: usize = 1 << 17;

/// The window's handle on one background job.
pub struct Worker<J: Job> {
    /// The executor for small grids, and the one for large grids.
    executors: [Box<dyn Executor<J>>; 2],
    /// The index of the executor that has the newest request.
    active: usize,
}

impl<J: Job> Worker<J> {
    /// Creates a worker that calls `wake` whenever there may be a report to take.
    pub fn new(wake: impl Fn() + Send + Sync + 'static) -> Self {
        let wake: Wake = Arc::new(wake);
        let executor = |()| -> Box<dyn Executor<J>> {
            match WorkerThread::spawn(Arc::clone(&wake)) {
                Ok(thread) => Box::new(thread),
                Err(_) => Box::new(Inline::new(Arc::clone(&wake))),
            }
        };
        Self {
            executors: [(); 2].map(executor),
            active: 0,
        }
    }

    /// Sends a request, which replaces the previous one.
    pub fn submit(&mut self, request: J::Request) {
        let wanted = usize::from(J::size(&request) >= LARGE);
        if wanted != self.active {
            self.cancel();
            self.active = wanted;
        }
        self.executors[wanted].submit(request);
    }

    /// Like [`Self::submit`], for a request that comes from these `settings`, which lets web workers take it on.
    pub fn submit_from(&mut self, request: J::Request, settings: &Settings) {
        self.executors[usize::from(J::size(&request) >= LARGE)].set_next_settings(settings);
        self.submit(request);
    }

    /// Cancels the job and frees its memory.
    pub fn cancel(&mut self) {
        self.executors[self.active].cancel();
    }

    /// Pauses the job after its current slice if `paused`, and otherwise resumes it.
    pub fn set_paused(&mut self, paused: bool) {
        self.executors
            .iter_mut()
            .for_each(|executor| executor.set_paused(paused));
    }

    /// Returns the newest report since the last call.
    pub fn take_report(&mut self) -> JobAnswer<J> {
        self.executors[self.active].take_report()
    }
}

#[cfg(test)]
mod tests {
    use std::sync::{Barrier, mpsc};
    use std::time::Duration;

    use super::*;
    use crate::platform::threads;
    use crate::worker::JobError;

    /// A job that answers each size with 100 divided by it. If the request has a barrier, it first waits there twice.
    #[derive(Default)]
    struct Divider(Option<<Self as Job>::Request>);

    impl Job for Divider {
        type Request = (usize, Option<Arc<Barrier>>);
        type Report = usize;

        const SLICE: Duration = Duration::ZERO;

        fn size(request: &Self::Request) -> usize {
            request.0
        }

        fn accept(&mut self, request: Self::Request) -> Result<(), JobError> {
            self.0 = Some(request);
            Ok(())
        }

        fn advance(&mut self, _: Duration) -> JobAnswer<Self> {
            let (size, barrier) = self.0.take()?;
            for barrier in barrier.iter().chain(&barrier) {
                barrier.wait();
            }
            Some(Ok(100 / size))
        }
    }

    /// Sends a request of this `size`, and waits for its report.
    fn answer(
        worker: &mut Worker<Divider>,
        published: &mpsc::Receiver<()>,
        size: usize,
    ) -> Result<usize, JobError> {
        worker.submit((size, None));
        published.recv().unwrap();
        worker.take_report().unwrap()
    }

    #[test]
    fn a_panic_becomes_a_message_and_the_worker_lives_on() {
        let (sender, published) = mpsc::channel();
        let mut worker = Worker::new(move || sender.send(()).unwrap());
        assert_eq!(
            answer(&mut worker, &published, 0).map_err(|error| error.to_string()),
            Err("internal error: attempt to divide by zero".into())
        );
        assert_eq!(answer(&mut worker, &published, 4), Ok(25));
    }

    #[test]
    fn a_worker_thread_does_not_leave_its_pool_between_slices() {
        let (sender, published) = mpsc::channel();
        let report = move || sender.send(threads::index()).unwrap();
        let mut worker = Worker::<Divider>::new(report);
        worker.submit((1, None));
        assert!(published.recv().unwrap().is_some());
    }

    #[test]
    fn neither_a_small_request_nor_the_end_waits_for_a_large_slice() {
        let ((sender, published), barrier) = (mpsc::channel(), Arc::new(Barrier::new(2)));
        let mut worker = Worker::new(move || sender.send(()).unwrap());
        worker.submit((LARGE, Some(Arc::clone(&barrier))));
        barrier.wait();
        assert_eq!(answer(&mut worker, &published, 4), Ok(25));

        // What was given up is not published, even once its thread is wanted again.
        worker.submit((LARGE, Some(Arc::clone(&barrier))));
        barrier.wait();
        barrier.wait();
        assert!(worker.take_report().is_none());
        drop(worker);
        barrier.wait();
        assert!(published.recv().is_err());
    }
}
