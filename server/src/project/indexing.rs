//! Keeps each project's index and records in step with its files.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::Ordering;

use dashmap::Entry;
use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::config::Config;
use super::projects::{File, Project};
use super::records::{Inputs, Origin, Record, State};
use super::{Analysis, Source, Workspace};
use crate::symbols::Symbols;
use crate::vfs::{self, Reads};

/// Files that a thread takes at once. Rayon's own shares are so large that one thread ends long before the other.
pub(super) const BATCH: usize = 16;

/// A file's analysis, if it has one, and what that rests on.
pub(super) struct Attempt {
    /// `None` for a file that is excluded.
    pub analysis: io::Result<Option<Analysis>>,
    pub inputs: Inputs,
    pub symbols: Arc<Symbols>,
    pub config: Option<Arc<Config>>,
}

impl Workspace {
    /// Analyses the files of a project that are new or outdated, and drops those that are gone.
    pub fn index_project(&self, project: &Arc<Project>, before_each: &(dyn Fn() + Sync)) {
        let Some(scope) = &project.scope else { return };
        let _span = tracing::debug_span!("index", project = %scope.root.display()).entered();
        let listings = self.listings_of(scope);
        let open = self.open_files_in(project);
        let mut seen = FxHashSet::default();
        // Two links to one file are one file, which goes by the name that it is open under.
        let listed = listings.iter().flat_map(|listing| &listing.files).map(|found| &found.file);
        let files: Vec<&File> =
            open.iter().chain(listed).filter(|file| seen.insert(file.real().as_os_str())).collect();
        if self.is_live {
            self.forget_all_but(project, &files);
        }
        // A part is analysed once more if its root was found after it.
        for _ in 0..2 {
            let roots = self.roots.epoch();
            files.par_iter().with_max_len(BATCH).for_each(|file| self.index_file(project, file, before_each));
            if roots == self.roots.epoch() {
                break;
            }
        }
        project.index.set_ready();
    }

    /// Brings a project up to the disk, as an edit across its files must.
    pub fn catch_up(&self, project: &Arc<Project>) {
        if self.is_live {
            self.refresh();
        }
        // Without an editor, only a fix changes files.
        let revision = self.vfs.revision() + 1;
        if self.is_live || project.indexed_at.load(Ordering::SeqCst) != revision {
            self.index_project(project, &|| {});
            project.indexed_at.store(revision, Ordering::SeqCst);
        }
    }

    /// Takes the analysis of a text that is not on disk, unless `is_latest` says that another has overtaken it.
    pub fn share(&self, analysis: &Analysis, inputs: Inputs, is_latest: impl FnOnce() -> bool) {
        let Some(path) = analysis.source.path.as_deref() else { return };
        let record = Record::of(analysis, inputs, Origin::Given);
        self.store(&self.project_of(path), path, record, analysis.shared_symbols(), |_| is_latest());
    }

    /// What an analysis of the file at `path` that starts now will rest on, before it has read anything.
    pub fn inputs_for(&self, path: Option<&Path>) -> Inputs {
        Inputs {
            epoch: self.epoch(),
            root: path.and_then(|path| self.roots.of(path)),
            reads: Reads::default(),
        }
    }

    /// Whether the file at `path` would be analysed to the same effect now. This may read and parse files.
    pub fn is_current(&self, path: Option<&Path>, inputs: &Inputs) -> bool {
        inputs.epoch == self.epoch()
            && inputs.root == path.and_then(|path| self.roots.of(path))
            && inputs.reads.are_current(&self.vfs)
    }

    /// Each known part of a split document, with its root.
    pub fn all_parts(&self) -> Vec<(PathBuf, PathBuf)> {
        self.roots.pairs()
    }

    pub(super) fn attempt(
        &self,
        file: &File,
        prepare: impl FnOnce(&mut dyn FnMut() -> io::Result<Source>) -> io::Result<Source>,
    ) -> Attempt {
        let _span = tracing::debug_span!("analyse", file = %file.path.display()).entered();
        let mut inputs = self.inputs_for(Some(&file.path));
        let settings = self.settings(file.name());
        let config = settings.config.clone();
        if settings.is_excluded {
            tracing::debug!("excluded by the configuration");
            return Attempt { analysis: Ok(None), inputs, config, symbols: Arc::default() };
        }
        let source = prepare(&mut || self.read(file, &mut inputs.reads));
        let analysis = source.map(|source| {
            let analysis = self.analyse_with(inputs.applied_to(source), settings, Default::default());
            match &analysis.detection {
                Some(detection) => tracing::debug!(spec = detection.spec.id(), because = detection.reason),
                None => tracing::debug!("no name, content, place or setting gives it a spec"),
            }
            inputs.reads.extend(&analysis.reads);
            Some(analysis)
        });
        let symbols = analysis.iter().flatten().next().map(Analysis::shared_symbols);
        Attempt { analysis, inputs, config, symbols: symbols.unwrap_or_default() }
    }

    /// `seen` is the record from before the attempt.
    pub(super) fn store_attempt(
        &self,
        project: &Project,
        path: &Path,
        Attempt { analysis, inputs, symbols, .. }: &Attempt,
        origin: Origin,
        seen: Option<&Arc<Record>>,
    ) {
        let blank =
            |state| Record { inputs: inputs.clone(), state, origin, spec: None, parts: Box::default() };
        let record = match analysis {
            Ok(Some(analysis)) => Record::of(analysis, inputs.clone(), origin),
            Ok(None) => blank(State::Foreign),
            Err(error) if error.kind() == io::ErrorKind::NotFound => blank(State::Foreign),
            Err(error) => blank(State::Unreadable(vfs::explain(error).into())),
        };
        self.store(project, path, record, symbols.clone(), |stored| {
            let is_displaced = stored.is_some_and(|stored| {
                stored.origin == Origin::Given && !seen.is_some_and(|seen| Arc::ptr_eq(seen, stored))
            });
            origin == Origin::Given || !is_displaced && !inputs.reads.are_overtaken()
        });
    }

    fn index_file(&self, project: &Project, file: &File, before_each: &(dyn Fn() + Sync)) {
        let seen = project.records.get(file.path.as_os_str()).map(|record| record.clone());
        if seen.as_ref().is_some_and(|record| self.is_record_current(file, record)) {
            return;
        }
        before_each();
        let attempt = self.attempt(file, |read| read());
        self.store_attempt(project, &file.path, &attempt, Origin::Scan, seen.as_ref());
    }

    fn is_record_current(&self, file: &File, record: &Record) -> bool {
        match record.origin {
            Origin::Given if !self.is_live => true,
            Origin::Given if !self.is_open(file) => false,
            _ => self.is_current(Some(&file.path), &record.inputs),
        }
    }

    /// Only a server needs to know later whether the text has changed.
    fn read(&self, file: &File, reads: &mut Reads) -> io::Result<Source> {
        if !self.is_live && self.vfs.buffer(file.real()).is_none() {
            return Ok(Source::of_content(Some(&file.path), vfs::read(&file.path)?));
        }
        let content;
        (content, *reads) = self.vfs.load(file.real());
        Ok(Source::of_content(Some(&file.path), content?))
    }

    /// The entry stays locked, so that the record and the symbols are always of the same text.
    fn store(
        &self,
        project: &Project,
        path: &Path,
        record: Record,
        symbols: Arc<Symbols>,
        is_wanted: impl FnOnce(Option<&Arc<Record>>) -> bool,
    ) {
        let entry = project.records.entry(path.into());
        let stored = match &entry {
            Entry::Occupied(stored) => Some(stored.get()),
            Entry::Vacant(_) => None,
        };
        if !is_wanted(stored) {
            return;
        }
        self.roots.replace(path, stored.map(Arc::as_ref), Some(&record));
        project.index.update(path, symbols);
        entry.insert(Arc::new(record));
    }

    fn forget_all_but(&self, project: &Project, files: &[&File]) {
        let kept: FxHashSet<_> = files.iter().map(|file| file.path.as_os_str()).collect();
        let records = project.records.iter().filter(|record| !kept.contains(record.key().as_os_str()));
        let gone: Vec<PathBuf> = records.map(|record| record.key().into()).collect();
        // A part stays for as long as its root names it, even if Git ignores it.
        for path in gone.iter().filter(|path| self.roots.of(path).is_none()) {
            project.records.remove_if(path.as_os_str(), |_, record| {
                if self.is_open_as(path) {
                    return false;
                }
                self.roots.replace(path, Some(record), None);
                project.index.update(path, Arc::default());
                true
            });
        }
    }
}

impl Inputs {
    pub fn applied_to(&self, source: Source) -> Source {
        Source { root: self.root.clone(), ..source }
    }
}

impl Record {
    fn of(analysis: &Analysis, inputs: Inputs, origin: Origin) -> Self {
        let state = match (analysis.is_checked, analysis.is_sound()) {
            (false, _) if analysis.apis.is_empty() => State::Foreign,
            // A payload for which no schema was found may yet have a name that is being changed.
            (false, _) => State::Sound,
            (true, true) => State::Sound,
            (true, false) => State::Broken,
        };
        Self {
            inputs,
            state,
            origin,
            spec: analysis.spec().cloned(),
            parts: analysis.parts.as_slice().into(),
        }
    }
}
