//! Keeps the index in step with the disk.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::SystemTime;

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::Workspace;
use super::discovery::Project;
use crate::symbols::Symbols;
use crate::syntax::Format;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Stamp {
    modified: Option<SystemTime>,
    length: u64,
    /// What a file is depends on the configuration too.
    config_epoch: u64,
}

impl Workspace {
    /// Indexes what is new or changed in the projects, and drops what is gone. `progress` gets the
    /// files done and their total.
    pub fn scan(&self, projects: &[Project], progress: &(dyn Fn(usize, usize) + Sync)) {
        let files: FxHashSet<PathBuf> =
            projects.iter().flat_map(|project| self.discover(project).files).collect();
        let gone: Vec<PathBuf> = self
            .stamps
            .iter()
            .map(|entry| entry.key().clone())
            .filter(|path| !files.contains(path))
            .collect();
        for path in &gone {
            self.stamps.remove(path);
            self.index_from_disk(path, Arc::default());
        }
        let done = AtomicUsize::new(0);
        files.par_iter().for_each(|path| {
            progress(done.fetch_add(1, Ordering::Relaxed), files.len());
            self.rescan_file(path);
        });
    }

    fn rescan_file(&self, path: &Path) {
        let stamp = std::fs::metadata(path).ok();
        let stamp = stamp.map(|file| Stamp {
            modified: file.modified().ok(),
            length: file.len(),
            config_epoch: self.configs.epoch(),
        });
        if self.stamps.insert(path.to_owned(), stamp) != Some(stamp) {
            self.index_from_disk(path, self.symbols_on_disk(path));
        }
    }

    /// Goes back from an editor's text to the disk's.
    pub fn index_closed(&self, path: &Path) {
        self.index_from_disk(
            path,
            if self.stamps.contains_key(path) { self.symbols_on_disk(path) } else { Arc::default() },
        );
    }

    pub fn symbols_on_disk(&self, path: &Path) -> Arc<Symbols> {
        let is_page = Format::of_path(path) == Some(Format::Markdown);
        let is_wanted = !is_page && self.vfs.buffer(path).is_none() && !self.settings(Some(path)).is_excluded;
        let source = is_wanted.then(|| self.load(path).ok()).flatten();
        source.map(|source| self.analyse(source).shared_symbols()).unwrap_or_default()
    }

    fn index_from_disk(&self, path: &Path, symbols: Arc<Symbols>) {
        self.index.update_if(path, symbols, || self.vfs.buffer(path).is_none());
    }
}
