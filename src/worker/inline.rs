//! An executor that runs a job on the GUI thread, for when no other thread can be started.
//!
//! In a browser the slices run between the frames. Elsewhere, each call of `take_report` runs one slice.

use std::cell::RefCell;
use std::rc::Rc;
use std::time::Duration;

use super::Job;
use super::job::{Executor, JobAnswer, Wake, run_slice};
use super::remote::post;
use crate::platform::{IN_A_BROWSER, threads};
use crate::settings::Settings;

/// The time for one slice. Up to three jobs must fit before the window's next frame, which is due after about 16 ms.
const BUDGET: Duration = Duration::from_millis(5);

pub struct Inline<J: Job>(Rc<RefCell<InlineState<J>>>);

struct InlineState<J: Job> {
    job: J,
    request: Option<J::Request>,
    report: JobAnswer<J>,
    /// Whether the job is paused.
    paused: bool,
    /// Whether a slice is already scheduled.
    is_due: bool,
    wake: Wake,
}

impl<J: Job> Inline<J> {
    pub fn new(wake: Wake) -> Self {
        Self(Rc::new(RefCell::new(InlineState {
            job: J::default(),
            request: None,
            report: None,
            paused: false,
            is_due: false,
            wake,
        })))
    }

    /// Wakes the job's owner, and schedules a slice.
    fn schedule_slice(&self) {
        (self.0.borrow().wake)();
        self.put_off_a_slice();
    }

    /// Schedules a slice, unless one is already scheduled.
    fn put_off_a_slice(&self) {
        let (mut state, handle) = (self.0.borrow_mut(), Rc::downgrade(&self.0));
        if !std::mem::replace(&mut state.is_due, true) {
            threads::between_frames(move || {
                if let Some(state) = handle.upgrade() {
                    Self(state).work();
                }
            });
        }
    }

    /// Runs one slice, and schedules the next if this one gave a report. A job that waits for web workers goes on at their next reply.
    fn work(&self) {
        let mut state = self.0.borrow_mut();
        state.is_due = false;
        if state.paused {
            return;
        }
        let request = state.request.take();
        if let Some(report) = run_slice(&mut state.job, request, BUDGET) {
            state.report = Some(report);
            drop(state);
            self.schedule_slice();
        } else if state.job.is_waiting() {
            let handle = Rc::downgrade(&self.0);
            post::at_the_next_reply(move || {
                if let Some(state) = handle.upgrade() {
                    Self(state).put_off_a_slice();
                }
            });
        }
    }
}

impl<J: Job> Executor<J> for Inline<J> {
    fn set_next_settings(&mut self, settings: &Settings) {
        self.0.borrow_mut().job.set_next_settings(settings);
    }

    fn submit(&mut self, request: J::Request) {
        let mut state = self.0.borrow_mut();
        state.request = Some(request);
        // An error does not say which request it answers, so a new request discards it.
        state.report.take_if(|report| report.is_err());
        drop(state);
        self.schedule_slice();
    }

    fn cancel(&mut self) {
        let mut state = self.0.borrow_mut();
        (state.job, state.request, state.report) = (J::default(), None, None);
    }

    fn set_paused(&mut self, paused: bool) {
        let was_paused = std::mem::replace(&mut self.0.borrow_mut().paused, paused);
        if was_paused && !paused {
            self.schedule_slice();
        }
    }

    fn take_report(&mut self) -> JobAnswer<J> {
        if !IN_A_BROWSER {
            self.work();
        }
        self.0.borrow_mut().report.take()
    }
}
