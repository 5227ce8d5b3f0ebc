//! A page's web workers. A desktop has threads instead, so here there are none unless a test plays their part.

#[cfg(test)]
use std::cell::RefCell;

#[cfg(test)]
type Letter = (Vec<u8>, Box<dyn FnOnce(Option<Vec<u8>>)>);

#[cfg(test)]
thread_local! {
    /// The number of workers that a test plays.
    pub static COUNT: std::cell::Cell<usize> = const { std::cell::Cell::new(0) };
    /// The messages that such a test has yet to answer, each with the receiver of its reply.
    pub static INBOX: RefCell<Vec<Letter>> = RefCell::default();
}

pub fn count() -> usize {
    #[cfg(test)]
    return COUNT.get();
    #[cfg(not(test))]
    0
}

/// Sends a message to a worker. `on_reply` gets `None` if that fails.
pub fn ask(_index: usize, message: &[u8], on_reply: impl FnOnce(Option<Vec<u8>>) + 'static) {
    #[cfg(test)]
    INBOX.with_borrow_mut(|inbox| inbox.push((message.into(), Box::new(on_reply))));
    #[cfg(not(test))]
    {
        _ = message;
        on_reply(None);
    }
}
