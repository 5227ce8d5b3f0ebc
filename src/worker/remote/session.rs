//! The page's side of one task in one web worker.

use std::cell::RefCell;
use std::collections::{HashMap, VecDeque};
use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::mpsc::{Receiver, TryRecvError};

use super::post;
use super::protocol::{Message, Order, Reply, Task, encode};
use crate::analysis::sweep::SweepCell;
use crate::formats::scene::Scene;
use crate::platform::web_workers;
use crate::settings::{Data, Settings};

/// Larger grids stay in the page, since each worker would hold its own copy of them, and never give the memory back.
pub const MAX_POINTS: usize = 1 << 16;
/// The slices that are asked for ahead, so that a worker need not wait while the page draws.
const SLICES_AHEAD: usize = 4;

thread_local! {
    /// For each worker, the reply to its latest `Close`. Until that comes, the worker is busy with a replaced request.
    static CLOSING: RefCell<HashMap<usize, Receiver<Option<Vec<u8>>>>> = RefCell::default();
}

/// The worker has failed, or could not do its task. The page then does the work, and meets any error itself.
pub struct Failure;

pub struct Session {
    worker: usize,
    id: u32,
    /// The order that opens the session. It is held back until the first slice, so a request that is replaced at once costs nothing.
    opening: Option<Order>,
    /// The replies that are still to be read, in the order of their slices.
    replies: VecDeque<Receiver<Option<Vec<u8>>>>,
}

/// Returns the `settings` as the text that workers read, unless there are no workers or the job is too large for them.
pub fn scene_text(settings: &Settings) -> Option<String> {
    let has_large_data =
        matches!(&settings.data, Data::Sampled(samples) if samples.values[0].len() > MAX_POINTS);
    (web_workers::count() > 0 && settings.grid_points() <= MAX_POINTS && !has_large_data).then(
        || {
            Scene {
                settings: settings.clone(),
                ..Scene::default()
            }
            .to_toml()
        },
    )
}

impl Session {
    pub fn open(worker: usize, task: Task, scene: &str) -> Self {
        static OPENED: AtomicU32 = AtomicU32::new(0);
        Self {
            worker,
            id: OPENED.fetch_add(1, Ordering::Relaxed),
            opening: Some(Order::Open {
                task,
                scene: scene.into(),
            }),
            replies: VecDeque::new(),
        }
    }

    pub fn send(&self, order: Order) -> Receiver<Option<Vec<u8>>> {
        post::ask(
            self.worker,
            &encode(&Message {
                session: self.id,
                order,
            }),
        )
    }

    /// Whether the worker has been asked for fewer slices than keep it busy. A new session waits for those that it replaces,
    /// or a slider's drag would pile up their slices ahead of it.
    pub fn wants_work(&self) -> bool {
        let is_behind_others = self.opening.is_some()
            && CLOSING.with_borrow(|closing| {
                (closing.get(&self.worker))
                    .is_some_and(|reply| reply.try_recv() == Err(TryRecvError::Empty))
            });
        !is_behind_others && self.replies.len() < SLICES_AHEAD
    }

    /// Asks for one more slice, and hands over these `cells`.
    pub fn work(&mut self, cells: Vec<SweepCell>) {
        if let Some(opening) = self.opening.take() {
            self.send(opening);
        }
        self.replies.push_back(self.send(Order::Work(cells)));
    }

    /// Returns the next reply, if it has come.
    pub fn receive(&mut self) -> Result<Option<Reply>, Failure> {
        let Some(bytes) = self.replies.front().and_then(|reply| reply.try_recv().ok()) else {
            return Ok(None);
        };
        self.replies.pop_front();
        let reply: Option<Reply> =
            postcard::from_bytes(&bytes.ok_or(Failure)?).map_err(|_| Failure)?;
        reply.map(Some).ok_or(Failure)
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        if self.opening.is_none() {
            let reply = self.send(Order::Close);
            CLOSING.with_borrow_mut(|closing| closing.insert(self.worker, reply));
        }
    }
}
