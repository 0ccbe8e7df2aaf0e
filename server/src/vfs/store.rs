//! Other files that the analysis of a document looks into, such as the target of a `$ref`.

use std::any::{Any, TypeId};
use std::cell::Cell;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use dashmap::DashMap;
use rustc_hash::FxBuildHasher;

use crate::syntax::{self, Format, MAX_BYTES, TextBuffer, Tree};

type Loaded = Result<Arc<Tree>, String>;
type Memo = Arc<dyn Any + Send + Sync>;

#[derive(Default)]
pub struct Vfs {
    /// Unsaved text, which counts instead of the disk's.
    buffers: DashMap<OsString, TextBuffer, FxBuildHasher>,
    trees: DashMap<PathBuf, Loaded>,
    memos: DashMap<(PathBuf, TypeId), Memo>,
    epoch: AtomicU64,
}

impl Vfs {
    /// Returns whether some analysis has read the file's earlier text.
    pub fn set_buffer(&self, path: &Path, lines: Option<TextBuffer>) -> bool {
        match lines {
            Some(lines) => _ = self.buffers.insert(path.into(), lines),
            None => _ = self.buffers.remove(path.as_os_str()),
        }
        self.trees.remove(path).inspect(|_| self.forget_memos()).is_some()
    }

    pub fn buffer(&self, path: &Path) -> Option<TextBuffer> {
        self.buffers.get(path.as_os_str()).map(|lines| lines.clone())
    }

    /// Drops all that was read, for when the disk may have changed.
    pub fn forget(&self) {
        self.trees.clear();
        self.forget_memos();
    }

    /// Changes whenever something that was read may be out of date.
    pub fn epoch(&self) -> u64 {
        self.epoch.load(Ordering::SeqCst)
    }

    fn forget_memos(&self) {
        self.epoch.fetch_add(1, Ordering::SeqCst);
        self.memos.clear();
    }

    /// The text of a file, or why it cannot be read.
    pub fn text(&self, path: &Path) -> Result<String, String> {
        if let Some(lines) = self.buffer(path) {
            return Ok(lines.text());
        }
        match super::read(path) {
            Ok(content) if content.is_oversize => {
                Err(format!("it is larger than the limit of {} MiB", MAX_BYTES >> 20))
            }
            Ok(content) => Ok(content.decoded.text),
            Err(error) => Err(super::explain(&error)),
        }
    }

    fn tree(&self, path: &Path) -> Loaded {
        // The entry stays locked while reading, so that an edit cannot slip between read and store.
        let entry = self.trees.entry(path.to_owned()).or_insert_with(|| {
            let format = Format::of_path(path).unwrap_or(Format::Yaml);
            Ok(Arc::new(syntax::read(Arc::new(self.text(path)?), format).with_path(Some(path.to_owned()))))
        });
        entry.clone()
    }
}

/// One analysis's view of its neighbours. It keeps their trees alive, so nodes can be borrowed.
pub struct Loader<'a> {
    vfs: &'a Vfs,
    held: elsa::FrozenMap<PathBuf, Arc<Tree>>,
    is_used: Cell<bool>,
}

impl<'a> Loader<'a> {
    pub fn new(vfs: &'a Vfs) -> Self {
        Self { vfs, held: elsa::FrozenMap::new(), is_used: Cell::new(false) }
    }

    pub fn is_used(&self) -> bool {
        self.is_used.get()
    }

    /// The tree of a file, or why it cannot be read.
    pub fn tree(&self, path: &Path) -> Result<&Tree, String> {
        self.is_used.set(true);
        match self.held.get(path) {
            Some(tree) => Ok(tree),
            None => Ok(self.held.insert(path.to_owned(), self.vfs.tree(path)?)),
        }
    }

    /// The text of a file, without keeping it.
    pub fn peek(&self, path: &Path) -> Option<String> {
        self.is_used.set(true);
        self.vfs.text(path).ok()
    }

    pub fn exists(&self, path: &Path) -> bool {
        self.is_used.set(true);
        self.vfs.buffers.contains_key(path.as_os_str()) || path.exists()
    }

    /// Works something out once for a path, until the neighbours change.
    pub fn memo<T: Any + Send + Sync>(&self, path: &Path, compute: impl FnOnce() -> T) -> Arc<T> {
        self.is_used.set(true);
        let key = (path.to_owned(), TypeId::of::<T>());
        if let Some(known) = self.vfs.memos.get(&key).and_then(|known| known.clone().downcast().ok()) {
            return known;
        }
        let epoch = self.vfs.epoch();
        let value = Arc::new(compute());
        if epoch == self.vfs.epoch() {
            self.vfs.memos.insert(key, value.clone());
        }
        value
    }
}
