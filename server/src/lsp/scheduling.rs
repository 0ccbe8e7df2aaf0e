//! When background work runs, and how it gives way to the documents that are being edited.

use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use tokio::sync::{Notify, watch};

/// Background work pauses for this long after an edit, which covers the requests that follow one.
const AFTER_EDIT: Duration = Duration::from_millis(15);
/// A thread goes on to its next file after this long, whatever else is running.
const LONGEST_PAUSE: Duration = Duration::from_millis(100);
/// Files that are not open are checked again once typing has stopped for this long.
const TYPING_GAP: Duration = Duration::from_millis(150);
const LONGEST_DELAY: Duration = Duration::from_secs(2);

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
    last_edit: Mutex<Option<Instant>>,
    urgent: AtomicUsize,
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
        *lock(&self.last_edit) = Some(Instant::now());
    }

    pub fn urgent(&self) -> Urgent<'_> {
        self.urgent.fetch_add(1, Ordering::SeqCst);
        Urgent(self)
    }

    /// Blocks a background thread while an open document needs the machine.
    pub fn give_way(&self) {
        let started = Instant::now();
        while (self.urgent.load(Ordering::SeqCst) > 0 || self.has_edit_within(AFTER_EDIT))
            && started.elapsed() < LONGEST_PAUSE
        {
            std::thread::sleep(AFTER_EDIT / 3);
        }
    }

    pub async fn typing_has_stopped(&self) {
        let started = Instant::now();
        while self.has_edit_within(TYPING_GAP) && started.elapsed() < LONGEST_DELAY {
            tokio::time::sleep(TYPING_GAP / 3).await;
        }
    }

    fn has_edit_within(&self, time: Duration) -> bool {
        lock(&self.last_edit).is_some_and(|edit| edit.elapsed() < time)
    }
}

impl Drop for Urgent<'_> {
    fn drop(&mut self) {
        self.0.urgent.fetch_sub(1, Ordering::SeqCst);
    }
}
