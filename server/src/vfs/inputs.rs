//! The facts about files that an analysis can depend on, and how to tell that one has changed.

use std::ffi::OsString;
use std::fs::{self, DirEntry, Metadata};
use std::hash::BuildHasher;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::time::{Duration, SystemTime};

use rustc_hash::FxBuildHasher;

use super::Content;

/// File systems round times by up to this much, so a file this young can change and keep its stamp.
const TIME_STEP: Duration = Duration::from_secs(2);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Question {
    /// Which file does this path lead to?
    Target,
    Exists,
    Text,
    Listing,
    /// Which entries of this folder are links?
    Links,
}

/// The path is an `OsString`, because a `Path` is hashed part by part.
pub(super) type InputKey = (Question, OsString);

/// One answer. When that changes, the input is marked as stale for good, and a new one takes its place.
#[derive(Default)]
pub(super) struct Input {
    is_stale: AtomicBool,
    /// `None` while the answer does not come from the disk.
    pub(super) seen: Mutex<Option<Seen>>,
    /// The answer to a question other than [`Question::Text`], which is too large to keep.
    pub(super) paths: OnceLock<Arc<[PathBuf]>>,
}

/// How a file looked when it was read.
#[derive(Clone, Copy)]
pub(super) struct Seen {
    /// `None` if the stamp does not vouch for the content.
    stamp: Option<Stamp>,
    pub(super) digest: u64,
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct Stamp {
    changed: SystemTime,
    /// Of the length, and of whatever else tells two files apart.
    digest: u64,
}

impl Input {
    pub(super) fn is_stale(&self) -> bool {
        self.is_stale.load(Ordering::SeqCst)
    }

    pub(super) fn mark_stale(&self) {
        self.is_stale.store(true, Ordering::SeqCst);
    }

    /// Notes a reading of the file, and returns whether it agrees with those before.
    pub(super) fn note(&self, now: Seen) -> bool {
        let mut seen = self.seen.lock().unwrap_or_else(PoisonError::into_inner);
        seen.replace(now).is_none_or(|before| before.digest == now.digest)
    }

    /// Whether the file still has the text that was read. It is read again only if its stamp says nothing.
    pub(super) fn has_same_text(&self, path: &Path) -> bool {
        let Some(before) = *self.seen.lock().unwrap_or_else(PoisonError::into_inner) else { return true };
        if before.stamp.is_some() && before.stamp == fs::metadata(path).ok().as_ref().and_then(Stamp::of) {
            return true;
        }
        self.note(read_and_stamp(path).1)
    }
}

impl Stamp {
    fn of(metadata: &Metadata) -> Option<Self> {
        let modified = metadata.modified().ok()?;
        // Tools can set the time of modification back, but not the time of the inode's last change.
        #[cfg(unix)]
        let (changed, identity) = {
            use std::os::unix::fs::MetadataExt;
            let since_1970 = Duration::new(metadata.ctime().try_into().ok()?, metadata.ctime_nsec() as u32);
            (SystemTime::UNIX_EPOCH + since_1970, metadata.ino())
        };
        #[cfg(not(unix))]
        let (changed, identity) = (modified, metadata.created().ok());
        Some(Self { changed, digest: FxBuildHasher.hash_one((metadata.len(), modified, identity)) })
    }

    fn is_settled(&self) -> bool {
        self.changed.elapsed().is_ok_and(|age| age > TIME_STEP)
    }
}

pub(super) fn read_and_stamp(path: &Path) -> (std::io::Result<Content>, Seen) {
    // The stamp comes first, so that a write during the reading shows later.
    let metadata = fs::metadata(path);
    let stamp = metadata.as_ref().ok().and_then(Stamp::of).filter(Stamp::is_settled);
    let content = metadata.and_then(|metadata| super::disk::read_with(path, &metadata));
    let digest = match &content {
        Ok(Content { decoded, is_oversize }) => {
            let manner = (decoded.encoding.is_utf16(), decoded.fault.is_some(), is_oversize);
            FxBuildHasher.hash_one((&decoded.text, manner))
        }
        Err(error) => FxBuildHasher.hash_one(error.kind()),
    };
    (content, Seen { stamp, digest })
}

/// The entries of a folder, in order. One that cannot be listed has none.
pub(super) fn list(folder: &Path, is_wanted: fn(&DirEntry) -> bool) -> Arc<[PathBuf]> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten().filter(is_wanted);
    let mut names: Vec<PathBuf> = entries.map(|entry| entry.file_name().into()).collect();
    names.sort_by(|a, b| a.as_os_str().cmp(b.as_os_str()));
    names.into()
}
