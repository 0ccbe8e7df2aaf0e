//! What is kept of each file once its tree is dropped, so that only what has changed is analysed again.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, PoisonError, RwLock};

use dashmap::DashMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Root, SpecRef};
use crate::specs::Spec;
use crate::vfs::Reads;

pub(super) type Records = DashMap<OsString, Arc<Record>, FxBuildHasher>;

/// What an analysis rests on.
#[derive(Clone)]
pub struct Inputs {
    /// Of the configurations and of the projects' extents.
    pub(super) epoch: u64,
    /// The file that it was taken to be a part of.
    pub(super) root: Option<Root>,
    pub reads: Reads,
}

pub(super) struct Record {
    pub inputs: Inputs,
    pub state: State,
    pub origin: Origin,
    pub spec: Option<SpecRef>,
    pub parts: Box<[PathBuf]>,
}

#[derive(Clone, PartialEq)]
pub(super) enum State {
    /// Excluded, or of no spec and no schema.
    Foreign,
    Sound,
    Broken,
    Unreadable(Box<str>),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Origin {
    Scan,
    /// The command line, or an editor. Either knows more about the text than a scan does.
    Given,
}

/// For each part of a split document, the files that name it as theirs.
#[derive(Default)]
pub(super) struct Roots {
    by_part: RwLock<FxHashMap<OsString, BTreeMap<PathBuf, &'static Spec>>>,
    epoch: AtomicU64,
}

impl Roots {
    pub(super) fn epoch(&self) -> u64 {
        self.epoch.load(Ordering::SeqCst)
    }

    /// Of several, the first that is not a part itself.
    pub(super) fn of(&self, part: &Path) -> Option<Root> {
        if self.epoch() == 0 {
            return None;
        }
        let by_part = self.by_part.read().unwrap_or_else(PoisonError::into_inner);
        let roots = by_part.get(part.as_os_str())?.iter();
        let (path, spec) = roots.min_by_key(|(root, _)| by_part.contains_key(root.as_os_str()))?;
        Some(Root { path: path.clone(), spec })
    }

    /// Follows a change of the record of the file at `root`.
    pub(super) fn replace(&self, root: &Path, before: Option<&Record>, after: Option<&Record>) {
        fn parts(record: Option<&Record>) -> Option<(&'static Spec, &[PathBuf])> {
            let record = record.filter(|record| !record.parts.is_empty())?;
            Some((record.spec.as_ref()?.base(), &record.parts))
        }
        let (before, after) = (parts(before), parts(after));
        if before.map(|(spec, parts)| (spec.id, parts)) == after.map(|(spec, parts)| (spec.id, parts)) {
            return;
        }
        let mut by_part = self.by_part.write().unwrap_or_else(PoisonError::into_inner);
        for part in before.into_iter().flat_map(|(_, parts)| parts) {
            let Some(roots) = by_part.get_mut(part.as_os_str()) else { continue };
            roots.remove(root);
            if roots.is_empty() {
                by_part.remove(part.as_os_str());
            }
        }
        if let Some((spec, parts)) = after {
            for part in parts {
                by_part.entry(part.into()).or_default().insert(root.to_owned(), spec);
            }
        }
        self.epoch.fetch_add(1, Ordering::SeqCst);
    }

    /// Each part with each of its roots.
    pub(super) fn pairs(&self) -> Vec<(PathBuf, PathBuf)> {
        let by_part = self.by_part.read().unwrap_or_else(PoisonError::into_inner);
        by_part
            .iter()
            .flat_map(|(part, roots)| roots.keys().map(move |root| (part.into(), root.clone())))
            .collect()
    }

    /// Forgets each root and part that fail `test`.
    pub(super) fn retain(&self, test: impl Fn(&Path, &Path) -> bool) {
        for (part, root) in self.pairs().iter().filter(|(part, root)| !test(root, part)) {
            let part = part.as_os_str();
            let mut by_part = self.by_part.write().unwrap_or_else(PoisonError::into_inner);
            if by_part.get_mut(part).is_some_and(|roots| roots.remove(root).is_some() && roots.is_empty()) {
                by_part.remove(part);
            }
            self.epoch.fetch_add(1, Ordering::SeqCst);
        }
    }
}
