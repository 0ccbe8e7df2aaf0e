//! One analysis's way to other files, such as the target of a `$ref`. It records all that it reads.

use std::any::{Any, TypeId};
use std::cell::RefCell;
use std::ffi::OsString;
use std::hash::Hash;
use std::path::{Path, PathBuf};
use std::sync::atomic::Ordering;
use std::sync::{Arc, PoisonError};

use rustc_hash::FxHashMap;

use super::inputs::Question;
use super::memos::{Memo, MemoKey, Read, Reads, Value};
use super::store::whole_text;
use super::{Vfs, normalise};
use crate::syntax::{self, Format, Tree};

/// Paths that are given to it are absolute and normalised. They may lead through links.
pub struct Loader<'a> {
    vfs: &'a Vfs,
    /// Keeps trees alive, so that nodes can be borrowed, and a file looks the same throughout.
    held: elsa::FrozenMap<OsString, Box<Held>>,
    /// What the innermost running computation has read, by address.
    reads: RefCell<FxHashMap<usize, Read>>,
}

struct Held {
    parsed: Arc<Parsed>,
    reads: Reads,
}

struct Parsed(Result<Arc<Tree>, String>);

impl<'a> Loader<'a> {
    pub fn new(vfs: &'a Vfs) -> Self {
        Self { vfs, held: elsa::FrozenMap::new(), reads: RefCell::default() }
    }

    /// All that has been read so far.
    pub fn reads(&self) -> Reads {
        Reads(self.reads.borrow().values().cloned().collect())
    }

    /// The path that the file goes by, which its tree and its analysis have too. Compare files by this.
    pub fn name_of(&self, path: &Path) -> PathBuf {
        self.ask(Question::Target, path)[0].clone()
    }

    /// The tree of a file, or why it cannot be read.
    pub fn tree(&self, path: &Path) -> Result<&Tree, String> {
        self.shared_tree(path).map(|tree| &**tree)
    }

    /// Like [`Self::tree`], for a memo that keeps the tree.
    pub fn shared_tree(&self, path: &Path) -> Result<&Arc<Tree>, String> {
        let held = self.held.get(path.as_os_str()).unwrap_or_else(|| {
            let (parsed, reads) = self.recording(|| {
                let name = self.name_of(path);
                self.memo(&name, || self.parse(&name))
            });
            self.held.insert(path.into(), Box::new(Held { parsed, reads }))
        });
        held.reads.0.iter().for_each(|read| self.record(read));
        held.parsed.0.as_ref().map_err(String::clone)
    }

    /// Whether a tree is the shared one of its file, rather than an analysis's own. This reads nothing.
    pub fn holds(&self, tree: &Tree) -> bool {
        let Some(name) = tree.path() else { return false };
        let is_it = |parsed: &Parsed| parsed.0.as_ref().is_ok_and(|shared| std::ptr::eq(&**shared, tree));
        let memo = self.vfs.memos.get(&MemoKey::new(name.to_owned(), TypeId::of::<Parsed>()));
        memo.is_some_and(|memo| memo.value.get().and_then(|value| value.downcast_ref()).is_some_and(is_it))
    }

    /// The text of a file that [`Self::list`] has named, without keeping it.
    pub fn peek(&self, path: &Path) -> Option<String> {
        let (folder, name) = (path.parent()?, path.file_name()?);
        // Resolving a path takes a system call for each of its parts, so that is done once for the folder.
        let is_link =
            self.ask(Question::Links, folder).binary_search_by(|link| link.as_os_str().cmp(name)).is_ok();
        let real = if is_link { self.real_path(path) } else { self.real_path(folder).join(name) };
        self.text(&real).ok()
    }

    pub fn exists(&self, path: &Path) -> bool {
        !self.ask(Question::Exists, &self.real_path(path)).is_empty()
    }

    /// The files and folders in a folder, in order.
    pub fn list(&self, folder: &Path) -> Vec<PathBuf> {
        self.ask(Question::Listing, folder).iter().map(|name| folder.join(name)).collect()
    }

    /// How the disk spells `relative`, which starts at `folder`, if that differs only in letter case.
    pub fn other_spelling(&self, folder: &Path, relative: &str) -> Option<String> {
        let written = normalise(&folder.join(relative));
        if self.exists(&written) && self.real_path(&written).as_os_str() == written.as_os_str() {
            return None;
        }
        let (mut folder, mut spelled) = (folder.to_owned(), Vec::new());
        for part in relative.split('/') {
            let name =
                if matches!(part, "" | "." | "..") { part.to_owned() } else { self.spelling(&folder, part)? };
            folder = normalise(&folder.join(&name));
            spelled.push(name);
        }
        Some(spelled.join("/")).filter(|spelled| spelled != relative)
    }

    /// Works a `T` out once for `key`, for all threads, until something that it read has changed.
    ///
    /// `compute` must take all that varies from the key or from this loader, and must not ask for itself.
    pub fn memo<K, T>(&self, key: &K, compute: impl FnOnce() -> T) -> Arc<T>
    where
        K: ToOwned<Owned: Hash + Eq + Any + Send + Sync> + ?Sized,
        T: Any + Send + Sync,
    {
        self.remember(MemoKey::new(key.to_owned(), TypeId::of::<T>()), |_| compute())
    }

    /// A memo that is worked out again when its files change. If it comes out the same, its readers stay valid.
    ///
    /// Use it for a small fact about a file that changes often, such as whether that file is a definition.
    pub fn fact<F, T>(&self, path: &Path, compute: F) -> Arc<T>
    where
        F: Fn(&Path, &Loader<'_>) -> T + Any + Send + Sync,
        T: PartialEq + Any + Send + Sync,
    {
        self.remember(MemoKey::new(OsString::from(path), TypeId::of::<F>()), |memo| {
            let (value, path) = (compute(path, self), path.to_owned());
            _ = memo.recompute.set(Box::new(move |vfs, before| {
                let loader = Loader::new(vfs);
                (before.downcast_ref() == Some(&compute(&path, &loader))).then(|| loader.reads())
            }));
            value
        })
    }

    fn remember<T: Any + Send + Sync>(&self, key: MemoKey, compute: impl FnOnce(&Memo) -> T) -> Arc<T> {
        let (key, mut compute) = (Arc::new(key), Some(compute));
        loop {
            let memo = self.vfs.memos.entry(key.clone()).or_default().clone();
            let value = memo.value.get_or_init(|| {
                let compute = compute.take().expect("the loop ends once it has computed");
                let (value, reads) = self.recording(|| compute(&memo));
                *memo.reads.lock().unwrap_or_else(PoisonError::into_inner) = reads;
                Arc::new(value) as Value
            });
            if compute.is_none() || memo.is_current(self.vfs) {
                memo.is_used.store(true, Ordering::Relaxed);
                self.record(&Read::Memo(memo.clone()));
                return value.clone().downcast().expect("the key includes the type");
            }
            self.vfs.memos.remove_if(&key, |_, known| Arc::ptr_eq(known, &memo));
        }
    }

    fn parse(&self, name: &Path) -> Parsed {
        let _span = tracing::debug_span!("load", file = %name.display()).entered();
        let format = Format::of_path(name).unwrap_or(Format::Yaml);
        let parse = |text| syntax::read(Arc::new(text), format).with_path(Some(name.to_owned()));
        Parsed(self.text(&self.real_path(name)).map(parse).map(Arc::new))
    }

    fn text(&self, real: &Path) -> Result<String, String> {
        let (content, reads) = self.vfs.load(real);
        reads.0.iter().for_each(|read| self.record(read));
        whole_text(content)
    }

    fn spelling(&self, folder: &Path, wanted: &str) -> Option<String> {
        let (entries, lower) = (self.ask(Question::Listing, folder), wanted.to_lowercase());
        let names = || entries.iter().filter_map(|name| name.to_str());
        let exact = names().find(|name| *name == wanted);
        exact.or_else(|| names().find(|name| name.to_lowercase() == lower)).map(str::to_owned)
    }

    fn real_path(&self, path: &Path) -> PathBuf {
        self.ask(Question::Target, path)[1].clone()
    }

    fn ask(&self, question: Question, path: &Path) -> Arc<[PathBuf]> {
        let (answer, input) = self.vfs.ask(question, path);
        self.record(&Read::Input(input));
        answer
    }

    fn record(&self, read: &Read) {
        self.reads.borrow_mut().entry(read.address()).or_insert_with(|| read.clone());
    }

    /// Keeps what `work` reads apart from what its caller does.
    fn recording<T>(&self, work: impl FnOnce() -> T) -> (T, Reads) {
        let outer = self.reads.take();
        let value = work();
        (value, Reads(self.reads.replace(outer).into_values().collect()))
    }
}
