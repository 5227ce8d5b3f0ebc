//! A job in the background.
//!
//! On a large grid a slice can take seconds. Such requests have a thread of their own, so a user who
//! goes back to a small grid need not wait for it.

use std::io;
use std::sync::Arc;

use super::job::{Job, JobError};
use super::thread::WorkerThread;

/// From this many grid points, setting up a run takes longer than a blink.
const LARGE: usize = 1 << 17;

pub struct Worker<J: Job> {
    /// For small grids and for large ones.
    threads: [WorkerThread<J>; 2],
    active: usize,
}

impl<J: Job> Worker<J> {
    /// `published` is called after each report.
    pub fn spawn(published: impl Fn() + Send + Sync + 'static) -> io::Result<Self> {
        let published = Arc::new(published);
        Ok(Self {
            threads: [
                WorkerThread::spawn(published.clone())?,
                WorkerThread::spawn(published)?,
            ],
            active: 0,
        })
    }

    /// Replaces any request that the worker has not yet seen.
    pub fn ask(&mut self, request: J::Request) {
        let thread = usize::from(J::size(&request) >= LARGE);
        if thread != self.active {
            self.forget();
            self.active = thread;
        }
        self.threads[thread].ask(request);
    }

    /// Gives up the job, with all that it holds.
    pub fn forget(&self) {
        self.threads[self.active].forget();
    }

    /// Stops the work after the present slice, or lets it go on.
    pub fn hold(&self, held: bool) {
        self.threads.iter().for_each(|thread| thread.hold(held));
    }

    /// The newest report since the last call, or the message of a failure.
    pub fn take_report(&self) -> Option<Result<J::Report, JobError>> {
        self.threads[self.active].take_report()
    }
}

#[cfg(test)]
mod tests {
    use std::sync::{Barrier, mpsc};

    use super::*;

    /// Answers each size with 100 divided by it. With a barrier, it waits there twice first.
    #[derive(Default)]
    struct Divider;

    impl Job for Divider {
        type Request = (usize, Option<Arc<Barrier>>);
        type Report = usize;

        fn size(request: &Self::Request) -> usize {
            request.0
        }

        fn work(&mut self, request: Option<Self::Request>) -> Option<Result<usize, JobError>> {
            let (size, barrier) = request?;
            for barrier in barrier.iter().chain(&barrier) {
                barrier.wait();
            }
            Some(Ok(100 / size))
        }
    }

    fn answer(
        worker: &mut Worker<Divider>,
        published: &mpsc::Receiver<()>,
        size: usize,
    ) -> Result<usize, JobError> {
        worker.ask((size, None));
        published.recv().unwrap();
        worker.take_report().unwrap()
    }

    #[test]
    fn a_panic_becomes_a_message_and_the_worker_lives_on() {
        let (sender, published) = mpsc::channel();
        let mut worker = Worker::spawn(move || sender.send(()).unwrap()).unwrap();
        assert_eq!(
            answer(&mut worker, &published, 0).map_err(|error| error.to_string()),
            Err("internal error: attempt to divide by zero".into())
        );
        assert_eq!(answer(&mut worker, &published, 4), Ok(25));
    }

    #[test]
    fn a_worker_thread_does_not_leave_its_pool_between_slices() {
        let (sender, published) = mpsc::channel();
        let report = move || sender.send(rayon::current_thread_index()).unwrap();
        let mut worker = Worker::<Divider>::spawn(report).unwrap();
        worker.ask((1, None));
        assert!(published.recv().unwrap().is_some());
    }

    #[test]
    fn neither_a_small_request_nor_the_end_waits_for_a_large_slice() {
        let ((sender, published), barrier) = (mpsc::channel(), Arc::new(Barrier::new(2)));
        let mut worker = Worker::spawn(move || sender.send(()).unwrap()).unwrap();
        worker.ask((LARGE, Some(Arc::clone(&barrier))));
        barrier.wait();
        assert_eq!(answer(&mut worker, &published, 4), Ok(25));

        // What was given up is not published, even once its thread is wanted again.
        worker.ask((LARGE, Some(Arc::clone(&barrier))));
        barrier.wait();
        barrier.wait();
        assert!(worker.take_report().is_none());
        drop(worker);
        barrier.wait();
        assert!(published.recv().is_err());
    }
}
