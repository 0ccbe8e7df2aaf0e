//! Values worked out from files, each kept until something that it read has changed.

use std::any::{Any, TypeId};
use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use rustc_hash::{FxBuildHasher, FxHashSet};

use super::Vfs;
use super::inputs::Input;

pub(super) type Value = Arc<dyn Any + Send + Sync>;
/// Works the value out again, and returns what that read if the value is the same.
pub(super) type Recompute = Box<dyn Fn(&Vfs, &Value) -> Option<Reads> + Send + Sync>;

/// What a computation has read.
#[derive(Clone, Default)]
pub struct Reads(pub(super) Vec<Read>);

#[derive(Clone)]
pub(super) enum Read {
    Input(Arc<Input>),
    Memo(Arc<Memo>),
}

#[derive(Default)]
pub(super) struct Memo {
    /// Threads that ask at once wait here for the first, and hold no other lock meanwhile.
    pub(super) value: OnceLock<Value>,
    pub(super) reads: Mutex<Reads>,
    pub(super) recompute: OnceLock<Recompute>,
    /// Whether it was asked for since the last sweep.
    pub(super) is_used: AtomicBool,
    is_stale: AtomicBool,
    /// One more than the revision at which it was last found to be current.
    verified: AtomicU64,
}

impl Reads {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn extend(&mut self, other: &Self) {
        self.0.extend_from_slice(&other.0);
    }

    /// Whether all is as it was read, as far as `vfs` has been told. This may read and parse files.
    pub fn are_current(&self, vfs: &Vfs) -> bool {
        self.0.iter().all(|read| match read {
            Read::Input(input) => !input.is_stale(),
            Read::Memo(memo) => memo.is_current(vfs),
        })
    }

    /// Whether a file that was read directly has changed. This never waits.
    pub fn are_overtaken(&self) -> bool {
        self.0.iter().any(|read| matches!(read, Read::Input(input) if input.is_stale()))
    }

    /// Whether `wanted` was read, at any depth. `barren` holds the memos that are known not to lead to it.
    pub(super) fn reach(&self, wanted: &Arc<Input>, barren: &mut FxHashSet<usize>) -> bool {
        self.0.iter().any(|read| match read {
            Read::Input(input) => Arc::ptr_eq(input, wanted),
            Read::Memo(_) if barren.contains(&read.address()) => false,
            Read::Memo(memo) => {
                let is_reached =
                    memo.reads.lock().unwrap_or_else(PoisonError::into_inner).reach(wanted, barren);
                if !is_reached {
                    barren.insert(read.address());
                }
                is_reached
            }
        })
    }
}

impl Read {
    pub(super) fn address(&self) -> usize {
        match self {
            Self::Input(input) => Arc::as_ptr(input).addr(),
            Self::Memo(memo) => Arc::as_ptr(memo).addr(),
        }
    }
}

impl Memo {
    pub(super) fn is_current(&self, vfs: &Vfs) -> bool {
        let revision = vfs.revision() + 1;
        if self.verified.load(Ordering::SeqCst) == revision {
            return true;
        }
        let mut reads = self.reads.lock().unwrap_or_else(PoisonError::into_inner);
        if self.is_stale.load(Ordering::SeqCst) {
            return false;
        }
        if !reads.are_current(vfs) {
            let recompute = self.recompute.get().zip(self.value.get());
            let Some(newer) = recompute.and_then(|(recompute, value)| recompute(vfs, value)) else {
                self.is_stale.store(true, Ordering::SeqCst);
                return false;
            };
            *reads = newer;
        }
        self.verified.store(revision, Ordering::SeqCst);
        true
    }
}

/// A key of any type. Keys differ if their types do, or the types that they stand for.
pub(super) struct MemoKey {
    digest: u64,
    purpose: TypeId,
    key: Box<dyn Any + Send + Sync>,
    equals: fn(&dyn Any, &dyn Any) -> bool,
}

impl MemoKey {
    pub(super) fn new<K: Hash + Eq + Any + Send + Sync>(key: K, purpose: TypeId) -> Self {
        Self {
            digest: FxBuildHasher.hash_one((&key, purpose)),
            purpose,
            key: Box::new(key),
            equals: |a, b| a.downcast_ref::<K>() == b.downcast_ref::<K>(),
        }
    }
}

impl Hash for MemoKey {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.digest.hash(state);
    }
}

impl PartialEq for MemoKey {
    fn eq(&self, other: &Self) -> bool {
        self.purpose == other.purpose && (self.equals)(&*self.key, &*other.key)
    }
}

impl Eq for MemoKey {}
