//! The one way from a list of files to their findings, for `check`, `--fix` and the server alike.
//!
//! Each file is analysed and indexed. The parts of split documents join the list. If some findings need the symbols
//! of other files, the rest of that project is indexed, and only then are those files reported.

use std::ffi::OsStr;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::config::Config;
use super::indexing::{Attempt, BATCH};
use super::projects::{File, Project};
use super::records::{Inputs, Origin};
use super::{Analysis, Source, Surroundings, Workspace};

/// A server analyses a file twice rather than keep more than this much text waiting for the index.
const MOST_WAITING_BYTES: usize = 512 * 1024;

/// What differs between those who have files checked.
pub trait Job: Sync {
    type Report: Send;

    /// Called before each analysis, to count it or to give way to more urgent work.
    fn before_each(&self) {}

    /// A single file that is only reported on can spare the index its symbols.
    fn shares_symbols(&self) -> bool {
        true
    }

    /// May replace or adjust the text that `read` gives. `position` is the file's place in the list, unless it is a part that joined.
    fn prepare(
        &self,
        _position: Option<usize>,
        read: &mut dyn FnMut() -> io::Result<Source>,
    ) -> io::Result<Source> {
        read()
    }

    /// What to keep of a file before its tree is dropped.
    fn report(&self, file: &Surroundings<'_>) -> Self::Report;
}

pub struct Checked<R> {
    pub path: PathBuf,
    /// `None` for a file that is excluded.
    pub report: io::Result<Option<R>>,
    pub inputs: Inputs,
    /// The `speclens.json` that governs it.
    pub config: Option<Arc<Config>>,
}

struct Step<R> {
    stage: Stage<R>,
    inputs: Inputs,
    config: Option<Arc<Config>>,
    parts: Vec<PathBuf>,
    /// Whether only a root that the configuration names could still give it a spec.
    may_be_part: bool,
}

enum Stage<R> {
    Done(io::Result<Option<R>>),
    /// Its findings need the index.
    Waiting(Arc<Project>, Option<Box<Analysis>>),
}

struct Driver<'a, J> {
    workspace: &'a Workspace,
    job: &'a J,
    given: usize,
    waiting_bytes: AtomicUsize,
}

impl Workspace {
    /// Returns a result for each file in order, and then one for each part that was not among them.
    pub fn check<J: Job>(&self, files: &[&File], job: &J) -> Vec<Checked<J::Report>> {
        let _span = tracing::info_span!("check", files = files.len()).entered();
        let driver = Driver { workspace: self, job, given: files.len(), waiting_bytes: 0.into() };
        let mut steps = driver.analyse_all(files, 0);
        let parts = driver.new_parts(files, &steps);
        let files: Vec<&File> = files.iter().copied().chain(&parts).collect();
        steps.extend(driver.analyse_all(&files[driver.given..], driver.given));
        driver.look_for_roots(&files, &steps);
        driver.analyse_parts_from_their_roots(&files, &mut steps);
        driver.index_projects_of(&steps);
        let steps = steps.into_par_iter().zip(files).enumerate().with_max_len(BATCH);
        steps.map(|(position, (step, file))| driver.finish(position, file, step)).collect()
    }
}

impl<J: Job> Driver<'_, J> {
    fn analyse_all(&self, files: &[&File], first: usize) -> Vec<Step<J::Report>> {
        let files = files.par_iter().enumerate().with_max_len(BATCH);
        files.map(|(position, file)| self.analyse(first + position, file)).collect()
    }

    fn analyse(&self, position: usize, file: &File) -> Step<J::Report> {
        let workspace = self.workspace;
        let project = workspace.project_of_name(file.name());
        let seen = project.records.get(file.path.as_os_str()).map(|record| record.clone());
        let mut attempt = self.attempt(position, file);
        if !self.job.shares_symbols() {
            attempt.symbols = Arc::default();
        }
        let origin = if workspace.is_live { Origin::Scan } else { Origin::Given };
        if let Some(path) = file.name() {
            workspace.store_attempt(&project, path, &attempt, origin, seen.as_ref());
        }
        let Attempt { analysis, inputs, config, .. } = attempt;
        let parts = analysis.iter().flatten().flat_map(|analysis| analysis.parts.clone()).collect();
        let is_unclaimed = |analysis: &Analysis| !analysis.is_checked && !analysis.is_page();
        let may_be_part = analysis.iter().flatten().any(is_unclaimed)
            && config.as_ref().is_some_and(|config| config.may_name_a_root());
        let stage = match analysis {
            Ok(Some(analysis)) if analysis.uses_index() => {
                Stage::Waiting(project, self.has_room_for(&analysis).then(|| Box::new(analysis)))
            }
            other => Stage::Done(self.report(other)),
        };
        Step { stage, inputs, config, parts, may_be_part }
    }

    fn attempt(&self, position: usize, file: &File) -> Attempt {
        self.job.before_each();
        self.workspace
            .attempt(file, |read| self.job.prepare((position < self.given).then_some(position), read))
    }

    fn has_room_for(&self, analysis: &Analysis) -> bool {
        !self.workspace.is_live
            || self.waiting_bytes.fetch_add(analysis.source.text.len(), Ordering::Relaxed)
                < MOST_WAITING_BYTES
    }

    fn new_parts(&self, files: &[&File], steps: &[Step<J::Report>]) -> Vec<File> {
        let mut parts = steps.iter().flat_map(|step| &step.parts).peekable();
        if parts.peek().is_none() {
            return Vec::new();
        }
        let mut known: FxHashSet<&OsStr> = files.iter().map(|file| file.path.as_os_str()).collect();
        let new =
            parts.filter(|part| known.insert(part.as_os_str())).map(|part| self.workspace.file_at(part));
        new.filter(|part| !self.workspace.is_live || !self.workspace.is_open(part)).collect()
    }

    /// A server has indexed its projects anyway.
    fn look_for_roots(&self, files: &[&File], steps: &[Step<J::Report>]) {
        let mut indexed = FxHashSet::default();
        for (file, _) in
            files.iter().zip(steps).filter(|(_, step)| step.may_be_part && !self.workspace.is_live)
        {
            let project = self.workspace.project_of_name(file.name());
            if indexed.insert(Arc::as_ptr(&project)) {
                self.workspace.index_project(&project, &|| self.job.before_each());
            }
        }
    }

    /// A part that was analysed before its root did not know of it.
    fn analyse_parts_from_their_roots(&self, files: &[&File], steps: &mut [Step<J::Report>]) {
        let is_outdated =
            |step: &Step<J::Report>, path: &Path| step.inputs.root != self.workspace.roots.of(path);
        steps.par_iter_mut().zip(files).enumerate().for_each(|(position, (step, file))| {
            if is_outdated(step, &file.path) {
                *step = self.analyse(position, file);
            }
        });
    }

    fn index_projects_of(&self, steps: &[Step<J::Report>]) {
        let mut indexed = FxHashSet::default();
        for step in steps {
            if let Stage::Waiting(project, _) = &step.stage
                && indexed.insert(Arc::as_ptr(project))
            {
                self.workspace.index_project(project, &|| self.job.before_each());
            }
        }
    }

    fn finish(&self, position: usize, file: &File, step: Step<J::Report>) -> Checked<J::Report> {
        let (report, inputs) = match step.stage {
            Stage::Done(report) => (report, step.inputs),
            Stage::Waiting(_, Some(analysis)) => (self.report(Ok(Some(*analysis))), step.inputs),
            Stage::Waiting(_, None) => {
                let Attempt { analysis, inputs, .. } = self.attempt(position, file);
                (self.report(analysis), inputs)
            }
        };
        Checked { path: file.path.clone(), report, inputs, config: step.config }
    }

    fn report(&self, analysis: io::Result<Option<Analysis>>) -> io::Result<Option<J::Report>> {
        let Some(analysis) = analysis? else { return Ok(None) };
        let _span = tracing::debug_span!("report", file = ?analysis.source.path).entered();
        Ok(Some(self.job.report(&self.workspace.surroundings(&analysis).recording(self.workspace.is_live))))
    }
}
