//! Which files define and use each shared name. It keeps symbols, never trees.

use std::hash::BuildHasher;
use std::path::Path;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Arc, Mutex, PoisonError, RwLock};

use dashmap::DashMap;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::{Key, Symbol, Symbols};
use crate::text::nearest::{Dictionary, Guess};

/// With DashMap's few shards on a small machine, threads wait for each other while one is rehashed.
const SHARDS: usize = 256;

pub struct Index {
    files: DashMap<Arc<Path>, Arc<File>, FxBuildHasher>,
    /// The files that have each [`Key::slot`], in path order so that answers do not vary.
    holders: DashMap<u64, SmallVec<[Arc<File>; 1]>, FxBuildHasher>,
    /// Lasting definitions that an edit has taken away.
    former: DashMap<u64, Found, FxBuildHasher>,
    epoch: AtomicU64,
    is_ready: AtomicBool,
    dictionary: Mutex<Option<(u64, Arc<Dictionary>)>>,
}

struct File {
    path: Arc<Path>,
    symbols: RwLock<Arc<Symbols>>,
}

/// A symbol together with the file that has it.
#[derive(Clone)]
pub struct Found {
    /// `None` for the document that asked.
    pub path: Option<Arc<Path>>,
    symbols: Arc<Symbols>,
    at: u32,
}

impl Found {
    /// The first definition of `key` in a document's own symbols that passes `test`.
    pub fn here(symbols: &Arc<Symbols>, key: Key<'_>, test: impl Fn(Symbol<'_>) -> bool) -> Option<Self> {
        let at = symbols.places(key, true).find(|at| test(symbols.get(*at)))?;
        Some(Self { path: None, symbols: symbols.clone(), at })
    }

    /// The definitions in a table that pass `test`.
    pub fn all(
        path: Option<Arc<Path>>,
        symbols: Arc<Symbols>,
        test: impl Fn(Symbol<'_>) -> bool,
        limit: usize,
    ) -> Vec<Self> {
        let places = symbols.definition_places().filter(|at| test(symbols.get(*at))).take(limit);
        places.map(|at| Self { path: path.clone(), symbols: symbols.clone(), at }).collect()
    }

    pub fn symbol(&self) -> Symbol<'_> {
        self.symbols.get(self.at)
    }
}

impl Index {
    pub fn new(is_ready: bool) -> Self {
        Self {
            files: DashMap::default(),
            holders: DashMap::with_hasher_and_shard_amount(FxBuildHasher, SHARDS),
            former: DashMap::default(),
            epoch: AtomicU64::default(),
            is_ready: is_ready.into(),
            dictionary: Mutex::default(),
        }
    }

    /// Records a file's symbols, and returns whether that can change another file's findings.
    pub fn update(&self, path: &Path, symbols: Arc<Symbols>) -> bool {
        if symbols.is_empty() && !self.files.contains_key(path) {
            return false;
        }
        let path: Arc<Path> = path.into();
        // The entry stays locked, so that two updates of one file cannot interleave.
        let entry = self
            .files
            .entry(path.clone())
            .or_insert_with(|| Arc::new(File { path, symbols: RwLock::default() }));
        let file = entry.value();
        let old = std::mem::replace(
            &mut *file.symbols.write().unwrap_or_else(PoisonError::into_inner),
            symbols.clone(),
        );
        if old.mentions != symbols.mentions {
            symbols.slots_missing_from(&old).for_each(|slot| self.hold(slot, file));
            old.slots_missing_from(&symbols).for_each(|slot| self.release(slot, file));
        }
        let is_changed = old.exports != symbols.exports || old.is_empty() != symbols.is_empty();
        if is_changed {
            self.keep_former(&old, &symbols);
        }
        let path = entry.key().clone();
        drop(entry);
        self.files.remove_if(&path, |_, file| file.symbols().is_empty());
        self.epoch.fetch_add(is_changed.into(), Ordering::SeqCst);
        is_changed
    }

    /// Changes whenever an answer of the index may.
    pub fn epoch(&self) -> u64 {
        self.epoch.load(Ordering::SeqCst)
    }

    /// Says that every file has been seen. Until then, a name that is not here may still exist.
    pub fn set_ready(&self) {
        if !self.is_ready.swap(true, Ordering::SeqCst) {
            self.epoch.fetch_add(1, Ordering::SeqCst);
        }
    }

    pub fn is_ready(&self) -> bool {
        self.is_ready.load(Ordering::SeqCst)
    }

    /// Stands for all that the files with a slot tell others. `None` if they are too many to go through.
    pub(super) fn digest(&self, slot: u64) -> Option<u64> {
        const MOST_HOLDERS: usize = 16;
        let Some(holders) = self.holders.get(&slot) else { return Some(0) };
        let add = |digest: u64, file: &Arc<File>| {
            FxBuildHasher.hash_one((digest, file.path.as_os_str(), file.symbols().exports))
        };
        (holders.len() <= MOST_HOLDERS).then(|| holders.iter().fold(1, add))
    }

    pub fn has_files_besides(&self, path: Option<&Path>) -> bool {
        self.files.len() > usize::from(path.is_some_and(|path| self.files.contains_key(path)))
    }

    /// The first definition of `key` outside `except` that passes `test`.
    pub fn definition(
        &self,
        key: Key<'_>,
        except: Option<&Path>,
        test: impl Fn(Symbol<'_>) -> bool,
    ) -> Option<Found> {
        let holders = self.holders.get(&key.slot(true))?;
        holders.iter().filter(|file| !file.is_at(except)).find_map(|file| {
            let found = Found::here(&file.symbols(), key, &test)?;
            Some(Found { path: Some(file.path.clone()), ..found })
        })
    }

    /// A lasting definition of `key` that an earlier text of some file had.
    pub fn former_definition(&self, key: Key<'_>) -> Option<Found> {
        self.former.get(&key.slot(true)).map(|found| found.clone()).filter(|found| found.symbol().key == key)
    }

    /// The files besides `except` that define `key`, or with `is_definition` false use it.
    pub fn files_with(&self, key: Key<'_>, is_definition: bool, except: Option<&Path>) -> Vec<Arc<Path>> {
        let Some(holders) = self.holders.get(&key.slot(is_definition)) else { return Vec::new() };
        holders.iter().filter(|file| !file.is_at(except)).map(|file| file.path.clone()).collect()
    }

    pub fn symbols_of(&self, path: &Path) -> Option<Arc<Symbols>> {
        self.files.get(path).map(|file| file.symbols())
    }

    /// Up to `limit` definitions outside `except` that pass `test`.
    pub fn search(
        &self,
        except: Option<&Path>,
        test: impl Fn(Symbol<'_>) -> bool,
        limit: usize,
    ) -> Vec<Found> {
        let mut found = Vec::new();
        for file in self.files.iter().filter(|file| !file.is_at(except)) {
            if found.len() == limit {
                break;
            }
            found.extend(Found::all(Some(file.path.clone()), file.symbols(), &test, limit - found.len()));
        }
        found.sort_by(|a, b| (&a.path, a.at).cmp(&(&b.path, b.at)));
        found
    }

    /// The name, defined in any file, that `wrong` is probably a slip for.
    pub fn nearest(&self, wrong: Key<'_>) -> Option<Guess> {
        let exists = |name: &str| self.holders.contains_key(&Key { name, ..wrong }.slot(true));
        self.dictionary().guess_where(wrong.name, exists)
    }

    fn dictionary(&self) -> Arc<Dictionary> {
        let epoch = self.epoch();
        let mut cached = self.dictionary.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, dictionary)) = cached.as_ref().filter(|(built, _)| *built == epoch) {
            return dictionary.clone();
        }
        let tables: Vec<Arc<Symbols>> = self.files.iter().map(|file| file.symbols()).collect();
        let shared =
            tables.iter().flat_map(|table| table.defined()).filter(|symbol| symbol.key.kind.is_shared);
        cached.insert((epoch, Arc::new(Dictionary::new(shared.map(|symbol| symbol.key.name))))).1.clone()
    }

    fn keep_former(&self, old: &Symbols, new: &Symbols) {
        let is_lasting = |symbol: &Symbol<'_>| (symbol.key.kind.is_lasting)(*symbol);
        for symbol in old.defined().filter(is_lasting) {
            if !new.definitions(symbol.key).any(|kept| is_lasting(&kept)) {
                let mut symbols = Symbols::default();
                symbols.add(symbol);
                self.former
                    .insert(symbol.key.slot(true), Found { path: None, symbols: symbols.into(), at: 0 });
            }
        }
    }

    fn hold(&self, slot: u64, file: &Arc<File>) {
        let mut holders = self.holders.entry(slot).or_default();
        if let Err(at) = holders.binary_search_by(|held| held.order(file)) {
            holders.insert(at, file.clone());
        }
    }

    fn release(&self, slot: u64, file: &File) {
        self.holders.remove_if_mut(&slot, |_, holders| {
            if let Ok(at) = holders.binary_search_by(|held| held.order(file)) {
                holders.remove(at);
            }
            holders.is_empty()
        });
    }
}

impl File {
    fn symbols(&self) -> Arc<Symbols> {
        self.symbols.read().unwrap_or_else(PoisonError::into_inner).clone()
    }

    fn is_at(&self, path: Option<&Path>) -> bool {
        path.is_some_and(|path| path.as_os_str() == self.path.as_os_str())
    }

    fn order(&self, other: &Self) -> std::cmp::Ordering {
        self.path.as_os_str().cmp(other.path.as_os_str())
    }
}
