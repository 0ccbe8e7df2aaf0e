//! When background work runs, and how it gives way to the documents that are being edited.

use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use tokio::sync::{Notify, watch};

/// During typing, background work pauses for this long after an edit, which covers the requests that follow one.
const AFTER_KEYSTROKE: Duration = Duration::from_millis(15);
const SHORTEST_PAUSE: Duration = Duration::from_millis(1);
/// A thread goes on to its next file after this long, whatever else is running.
const LONGEST_PAUSE: Duration = Duration::from_millis(100);
/// Edits that come closer together than this are typing, whose end the files that are not open wait for.
const TYPING_GAP: Duration = Duration::from_millis(150);
const LONGEST_DELAY: Duration = Duration::from_secs(2);
/// After its work a loop rests this many times as long, so that a busy disk cannot keep the cores occupied.
const REST_FACTOR: u32 = 2;
const LONGEST_REST: Duration = Duration::from_secs(1);

pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

#[derive(Default)]
pub struct Scheduler {
    /// Compares what has been read with the disk.
    pub refresh: Chore,
    /// Checks the files that are not open.
    pub project_check: Chore,
    /// Held while a request brings a project up to date, so that a burst of them does not do it all at once.
    pub catch_up_lock: Arc<tokio::sync::Mutex<()>>,
    last_edit: Mutex<Option<Edit>>,
    edited: Notify,
    urgent: AtomicUsize,
}

#[derive(Clone, Copy)]
struct Edit {
    time: Instant,
    is_typing: bool,
}

/// Work that is done once for any number of calls for it.
#[derive(Default)]
pub struct Chore {
    wake: Notify,
    requested: AtomicU64,
    done: watch::Sender<u64>,
}

/// Background work pauses while one of these lives.
pub struct Urgent<'a>(&'a Scheduler);

impl Chore {
    pub fn request(&self) {
        self.requested.fetch_add(1, Ordering::SeqCst);
        self.wake.notify_one();
    }

    pub async fn is_due(&self) {
        while self.requested.load(Ordering::SeqCst) == *self.done.borrow() {
            self.wake.notified().await;
        }
    }

    /// Answers all requests so far.
    pub async fn run(&self, work: impl Future<Output = ()>) {
        let requested = self.requested.load(Ordering::SeqCst);
        work.await;
        self.done.send_replace(requested);
    }

    /// Waits until the requests so far have been answered.
    pub async fn is_done(&self) {
        let requested = self.requested.load(Ordering::SeqCst);
        _ = self.done.subscribe().wait_for(|done| *done >= requested).await;
    }
}

impl Scheduler {
    pub fn note_edit(&self) {
        let is_typing = self.edit_within(TYPING_GAP).is_some();
        *lock(&self.last_edit) = Some(Edit { time: Instant::now(), is_typing });
        self.edited.notify_waiters();
    }

    pub fn urgent(&self) -> Urgent<'_> {
        self.urgent.fetch_add(1, Ordering::SeqCst);
        Urgent(self)
    }

    /// Blocks a background thread while an open document needs the machine.
    pub fn give_way(&self) {
        let started = Instant::now();
        while (self.urgent.load(Ordering::SeqCst) > 0 || self.has_typed_within(AFTER_KEYSTROKE))
            && started.elapsed() < LONGEST_PAUSE
        {
            std::thread::sleep(SHORTEST_PAUSE);
        }
    }

    pub async fn typing_has_stopped(&self) {
        let started = Instant::now();
        while self.has_typed_within(TYPING_GAP) && started.elapsed() < LONGEST_DELAY {
            tokio::time::sleep(TYPING_GAP / 3).await;
        }
    }

    /// After work that began at `started`. An edit ends it, as someone now waits for the results.
    pub async fn rest_until_edit(&self, started: Instant) {
        _ = tokio::time::timeout(rest_after(started), self.edited.notified()).await;
    }

    fn has_typed_within(&self, time: Duration) -> bool {
        self.edit_within(time).is_some_and(|edit| edit.is_typing)
    }

    fn edit_within(&self, time: Duration) -> Option<Edit> {
        lock(&self.last_edit).filter(|edit| edit.time.elapsed() < time)
    }
}

pub fn rest_after(started: Instant) -> Duration {
    (started.elapsed() * REST_FACTOR).min(LONGEST_REST)
}

impl Drop for Urgent<'_> {
    fn drop(&mut self) {
        self.0.urgent.fetch_sub(1, Ordering::SeqCst);
    }
}
