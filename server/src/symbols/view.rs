//! One analysis's way to the index. It can record what was looked up, to tell later whether that has changed.

use std::cell::RefCell;
use std::path::Path;
use std::sync::Arc;

use super::{Found, Index, Key, Symbol, Symbols};
use crate::text::nearest::Guess;

/// A file that looks up more names than this depends on the whole index, which takes no memory to say.
const MOST_LOOKUPS: usize = 1024;

pub struct IndexView<'a> {
    index: &'a Index,
    lookups: Option<&'a RefCell<Lookups>>,
}

/// What the findings of a file took from the index.
#[derive(Clone)]
pub struct Lookups {
    epoch: u64,
    was_ready: bool,
    /// Each slot with a digest of its files. `None` if any change may matter.
    slots: Option<Vec<(u64, u64)>>,
    /// The answer to [`IndexView::has_files_besides`].
    had_others: Option<bool>,
}

impl Lookups {
    pub fn new(index: &Index) -> Self {
        Self { epoch: index.epoch(), was_ready: index.is_ready(), slots: Some(Vec::new()), had_others: None }
    }

    /// Whether the file at `path` would get the same answers now.
    pub fn are_current(&self, index: &Index, path: &Path) -> bool {
        if self.epoch == index.epoch() {
            return true;
        }
        let Some(slots) = &self.slots else { return false };
        self.was_ready == index.is_ready()
            && self.had_others.is_none_or(|had_others| had_others == index.has_files_besides(Some(path)))
            && slots.iter().all(|(slot, digest)| index.digest(*slot) == Some(*digest))
    }
}

impl<'a> IndexView<'a> {
    pub fn new(index: &'a Index, lookups: Option<&'a RefCell<Lookups>>) -> Self {
        Self { index, lookups }
    }

    /// Until it is, a name that is not here may still exist.
    pub fn is_ready(&self) -> bool {
        self.index.is_ready()
    }

    pub fn has_files_besides(&self, path: Option<&Path>) -> bool {
        let has_others = self.index.has_files_besides(path);
        if let Some(lookups) = self.lookups {
            lookups.borrow_mut().had_others = Some(has_others);
        }
        has_others
    }

    pub fn definition(
        &self,
        key: Key<'_>,
        except: Option<&Path>,
        test: impl Fn(Symbol<'_>) -> bool,
    ) -> Option<Found> {
        self.definitions_of(key).definition(key, except, test)
    }

    pub fn former_definition(&self, key: Key<'_>) -> Option<Found> {
        self.definitions_of(key).former_definition(key)
    }

    pub fn files_with(&self, key: Key<'_>, is_definition: bool, except: Option<&Path>) -> Vec<Arc<Path>> {
        let index = if is_definition { self.definitions_of(key) } else { self.whole() };
        index.files_with(key, is_definition, except)
    }

    pub fn symbols_of(&self, path: &Path) -> Option<Arc<Symbols>> {
        self.whole().symbols_of(path)
    }

    pub fn search(
        &self,
        except: Option<&Path>,
        test: impl Fn(Symbol<'_>) -> bool,
        limit: usize,
    ) -> Vec<Found> {
        self.whole().search(except, test, limit)
    }

    pub fn nearest(&self, wrong: Key<'_>) -> Option<Guess> {
        self.whole().nearest(wrong)
    }

    /// The digest is taken before the question is asked, so that a change in between shows later.
    fn definitions_of(&self, key: Key<'_>) -> &Index {
        if let Some(lookups) = self.lookups {
            let slot = key.slot(true);
            let recorded = &mut lookups.borrow_mut().slots;
            match recorded.as_mut().zip(self.index.digest(slot)) {
                Some((slots, digest)) if slots.len() < MOST_LOOKUPS => slots.push((slot, digest)),
                _ => *recorded = None,
            }
        }
        self.index
    }

    fn whole(&self) -> &Index {
        if let Some(lookups) = self.lookups {
            lookups.borrow_mut().slots = None;
        }
        self.index
    }
}
