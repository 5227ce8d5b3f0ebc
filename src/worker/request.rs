//! What the Lab asks of its worker.

use std::sync::Arc;

use crate::figures::frame::Focus;
use crate::settings::Settings;

/// What the window wants to see.
#[derive(Clone, Debug)]
pub struct Request {
    /// Changes whenever the settings do.
    pub generation: u64,
    pub settings: Arc<Settings>,
    pub playhead: Playhead,
    pub focus: Focus,
}

/// Where the playhead should be. It may leap to `from` through checkpoints, but plays on from there.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Playhead {
    /// Changes with every leap, so that frames from before it can be told apart.
    pub leap: u64,
    pub from: f64,
    pub to: f64,
    /// If so, it goes to `to`, between steps if need be. If not, it rests at whichever true
    /// step from `from` to `to` it is nearest: a pause never has to turn back.
    pub playing: bool,
}
