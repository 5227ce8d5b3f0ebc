//! Tests of the worker's threads: rapid changes, shutdown, and when a second thread is used.

use std::collections::HashSet;
use std::sync::{Arc, Condvar, Mutex, mpsc};
use std::thread::{self, ThreadId};
use std::time::Duration;

use super::scheduler::{assert_true_step, paused_at, request, settled};
use crate::Method;
use crate::figures::frame::Frame;
use crate::settings::{Key, Settings};
use crate::testing::settings_with;
use crate::worker::Worker;
use crate::worker::jobs::LabJob;
use crate::worker::scheduler::Scheduler;

/// A timeout that only a hang reaches.
const HANG: Duration = Duration::from_mins(1);

#[test]
fn after_a_storm_of_changes_the_thread_shows_the_last_one() {
    let (sender, published) = mpsc::channel();
    let mut worker = Worker::<LabJob>::new(move || sender.send(()).unwrap());
    let settings = |generation: u64| Settings {
        n: 8 + generation as usize,
        t_end: if generation < 300 { 1e10 } else { 20.0 },
        ..Settings::default()
    };
    let mut newest = 0;
    for generation in 0.. {
        if generation <= 300 {
            worker.submit(paused_at(5.0, generation, &settings(generation)));
        }
        if generation % 20 == 0 || generation > 300 {
            published.recv_timeout(HANG).unwrap();
        }
        let Some(frame) = worker.take_report().map(Result::unwrap) else {
            continue;
        };
        assert!(frame.generation >= newest);
        newest = frame.generation;
        assert_eq!(*frame.settings, settings(newest));
        assert_true_step(&frame, frame.step);
        if frame.is_complete() {
            assert_eq!((newest, frame.step), (300, 50));
            break;
        }
    }
}

#[test]
fn dropping_the_worker_ends_its_thread_whether_busy_or_idle() {
    for t_end in ["1e11", "0"] {
        let (sender, published) = mpsc::channel();
        let mut worker = Worker::<LabJob>::new(move || sender.send(()).unwrap());
        worker.submit(paused_at(0.0, 0, &settings_with(&[(Key::TEnd, t_end)])));
        published.recv_timeout(HANG).unwrap();
        drop(worker);
        // The thread owned the sender.
        let mut answers = std::iter::repeat_with(|| published.recv_timeout(HANG)).take(1000);
        assert_eq!(
            answers.find_map(Result::err),
            Some(mpsc::RecvTimeoutError::Disconnected)
        );
    }
}

/// Counts the threads on which steps are taken.
#[derive(Default)]
struct Meeting {
    present: Mutex<Attendance>,
    arrival: Condvar,
}

/// The threads that have taken a step, and how long the next step waits for a second thread.
#[derive(Default)]
struct Attendance {
    threads: HashSet<ThreadId>,
    patience: Duration,
}

impl Meeting {
    /// Records the current thread. The first caller then waits for a second thread, until its patience ends.
    fn attend(&self) {
        let mut present = self.present.lock().unwrap();
        present.threads.insert(thread::current().id());
        self.arrival.notify_all();
        let patience = std::mem::take(&mut present.patience);
        let alone = |present: &mut Attendance| present.threads.len() < 2;
        drop(self.arrival.wait_timeout_while(present, patience, alone));
    }

    /// Runs `work`, and returns the number of threads that took a step in it.
    fn threads_during(&self, patience: Duration, work: impl FnOnce() -> Frame) -> usize {
        *self.present.lock().unwrap() = Attendance {
            threads: HashSet::new(),
            patience,
        };
        work();
        self.present.lock().unwrap().threads.len()
    }
}

#[test]
fn methods_run_in_parallel_unless_one_thread_can_keep_up_with_the_playhead() {
    let meeting = Arc::new(Meeting::default());
    let method = |name| {
        let meeting = Arc::clone(&meeting);
        Method::from_fn(name, move |_, _| {
            let meeting = Arc::clone(&meeting);
            move |_, _| {
                meeting.attend();
                Ok(())
            }
        })
    };
    let settings = Settings {
        methods: vec![method("first"), method("second")],
        ..settings_with(&[(Key::TEnd, "100")])
    };
    let pool = rayon::ThreadPoolBuilder::new().num_threads(2).build();
    pool.unwrap().install(|| {
        let mut scheduler = Scheduler::default();
        let mut threads = |from, to, budget, patience| {
            let request = request(0, &settings, from, to, true);
            meeting.threads_during(patience, || settled(&mut scheduler, request, budget))
        };
        assert_eq!(threads(0.0, 0.0, 1000, HANG), 2, "looking ahead");
        assert_eq!(threads(0.0, 1.0, 10, HANG), 2, "ten steps, at full stretch");
        let time_to_join_in = Duration::from_millis(200);
        assert_eq!(threads(1.0, 2.0, 20, time_to_join_in), 1, "at half");
    });
}
