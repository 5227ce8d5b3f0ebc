//! Sends messages to the web workers, and passes on their replies.

use std::cell::RefCell;
use std::sync::mpsc::{self, Receiver};

use crate::platform::web_workers;

thread_local! {
    static WAITING: RefCell<Vec<Box<dyn FnOnce()>>> = RefCell::default();
}

/// Sends a `message` to the worker with this `index`. The receiver gets the reply, or `None` if the worker fails.
pub fn ask(index: usize, message: &[u8]) -> Receiver<Option<Vec<u8>>> {
    let (sender, receiver) = mpsc::channel();
    web_workers::ask(index, message, move |reply| {
        // Nobody listens for the reply to a request that has been replaced.
        _ = sender.send(reply);
        WAITING.take().into_iter().for_each(|resume| resume());
    });
    receiver
}

/// Calls `resume` once, when any worker next replies.
pub fn at_the_next_reply(resume: impl FnOnce() + 'static) {
    WAITING.with_borrow_mut(|waiting| waiting.push(Box::new(resume)));
}
