//! What an edit across files needs: the files that it may reach, each as its own hooks would see it.

use std::cell::{OnceCell, RefCell};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::mentions::Mentions;
use super::projects::Project;
use super::records::{Record, State};
use super::scope::{Scope, ScopeKind};
use super::{Analysis, Workspace};
use crate::rules::{Context, OtherFiles};
use crate::syntax::Format;
use crate::text::quote::code;
use crate::vfs::{self, Loader};

type OtherFile = (PathBuf, Arc<Record>);

pub(super) struct Analyser<'a> {
    workspace: &'a Workspace,
    /// Of the document that asks.
    analysis: &'a Analysis,
    project: &'a Arc<Project>,
    /// The project's other files, once they have been brought up to date.
    others: OnceCell<Result<Vec<OtherFile>, String>>,
    /// Whether each configuration that has been looked at has a mistake.
    configs: RefCell<FxHashMap<PathBuf, bool>>,
}

impl<'a> Analyser<'a> {
    pub(super) fn new(workspace: &'a Workspace, analysis: &'a Analysis, project: &'a Arc<Project>) -> Self {
        Self { workspace, analysis, project, others: OnceCell::new(), configs: RefCell::default() }
    }

    /// Those that follow a spec. Fails if some file or folder cannot be read, as that may hide one.
    fn others(&self) -> Result<&[OtherFile], String> {
        let others = self.others.get_or_init(|| {
            let Some(scope) = &self.project.scope else { return Ok(Vec::new()) };
            self.workspace.catch_up(self.project);
            let listings = self.workspace.listings_of(scope);
            if let Some((folder, why)) = listings.iter().find_map(|listing| listing.failures.first()) {
                return Err(self.unreadable(folder, why));
            }
            let records = self.project.records.iter().filter(|record| record.state != State::Foreign);
            let mut others: Vec<OtherFile> =
                records.map(|record| (record.key().into(), record.value().clone())).collect();
            others.retain(|(path, _)| Some(path) != self.analysis.source.path.as_ref());
            others.sort_by(|a, b| a.0.as_os_str().cmp(b.0.as_os_str()));
            for (path, record) in &others {
                if let State::Unreadable(why) = &record.state {
                    return Err(self.unreadable(path, why));
                }
            }
            Ok(others)
        });
        others.as_deref().map_err(String::clone)
    }

    /// The real paths of the files that may hold one of the texts, whether or not they follow a spec.
    fn may_hold(&self, scope: &Scope, texts: &[String]) -> Result<Vec<Arc<Path>>, String> {
        let Workspace { mentions, vfs, is_live, .. } = self.workspace;
        if !is_live && !mentions.contains_key(scope) {
            let files = self.data_files(scope)?;
            mentions.entry(scope.clone()).or_insert_with(|| Mentions::of(files, |path| vfs.text(path).ok()));
        }
        let candidates = mentions.get(scope).and_then(|mentions| mentions.candidates(texts));
        candidates.map_or_else(|| self.data_files(scope), Ok)
    }

    fn data_files(&self, scope: &Scope) -> Result<Vec<Arc<Path>>, String> {
        self.others()?;
        let listings = self.workspace.listings_of(scope);
        let files = listings.iter().flat_map(|listing| &listing.files).map(|found| &found.file);
        let included = files.filter(|file| !self.workspace.settings(file.name()).is_excluded);
        // A page only shows examples, and the configuration only points at findings.
        let is_data = |path: &&Path| {
            Format::of_path(path) != Some(Format::Markdown) && !path.ends_with("speclens.json")
        };
        Ok(included.map(|file| file.real()).filter(is_data).map(Arc::from).collect())
    }

    fn mistaken_config_of(&self, path: &Path) -> Option<PathBuf> {
        let config = self.workspace.settings(Some(path)).config?.path.clone()?;
        let mut known = self.configs.borrow_mut();
        known.entry(config.clone()).or_insert_with(|| self.workspace.has_mistake(&config)).then_some(config)
    }

    fn unreadable(&self, path: &Path, why: &str) -> String {
        format!("{} cannot be read: {why}; mend that, or exclude it in speclens.json", self.show(path))
    }

    pub(super) fn analyse_all(&self, paths: &[PathBuf]) -> Vec<io::Result<Analysis>> {
        let workspace = self.workspace;
        paths.par_iter().map(|path| analyse(workspace, path)).collect()
    }

    /// Why files that depend on the one at `path` may not be among its [`OtherFiles::dependents`].
    pub(super) fn blind_spot(&self, path: &Path, loader: &Loader<'_>) -> Option<String> {
        let scope = self.project.scope.as_ref()?;
        let is_folder = |entry: &PathBuf| {
            entry.is_dir() && entry.file_name().is_some_and(|name| !name.as_encoded_bytes().starts_with(b"."))
        };
        let problem = if !path.starts_with(&scope.root) {
            "lies outside this project, so its other users are"
        } else if scope.kind == ScopeKind::Flat && loader.list(&scope.root).iter().any(is_folder) {
            "is in no project, so the folders beside it are"
        } else {
            return None;
        };
        Some(format!(
            "{} {problem} out of sight; check or open the folder that holds them all",
            self.show(path)
        ))
    }

    pub(super) fn show(&self, path: &Path) -> String {
        let root = self.project.scope.as_ref().map_or(path, |scope| &scope.root);
        code(&vfs::relative(root, path)).to_string()
    }
}

impl OtherFiles for Analyser<'_> {
    fn visit(&self, path: &Path, visitor: &mut dyn FnMut(&Context<'_>)) -> io::Result<()> {
        self.workspace.with_context(&analyse(self.workspace, path)?, visitor);
        Ok(())
    }

    fn dependents(&self, paths: &[&Path]) -> Result<Vec<Arc<Path>>, String> {
        let (others, vfs) = (self.others()?, &self.workspace.vfs);
        let mut tests: Vec<_> = paths.iter().map(|path| vfs.reader_test(&vfs::real_path(path))).collect();
        // A file that has become outdated this very moment may be one of them.
        let mut is_dependent = |record: &Record| {
            tests.iter_mut().any(|has_read| has_read(&record.inputs.reads))
                || !record.inputs.reads.are_current(vfs)
        };
        let dependents = others.iter().filter(|(_, record)| is_dependent(record));
        Ok(dependents.map(|(path, _)| path.as_path().into()).collect())
    }

    fn assure_all_uses_known(&self, name: &str) -> Result<(), String> {
        let may_use = |path: &Path| self.workspace.vfs.text(path).map_or(true, |text| text.contains(name));
        match self.others()?.iter().find(|(path, record)| record.state == State::Broken && may_use(path)) {
            Some((path, _)) => Err(format!("{} has a syntax error; mend that first", self.show(path))),
            None => Ok(()),
        }
    }

    fn assure_writable(&self, paths: &[&Path]) -> Result<(), String> {
        let root = self.project.scope.as_ref().map(|scope| vfs::real_path(&scope.root));
        for path in paths {
            let real = vfs::real_path(path);
            let problem = if path.metadata().is_ok_and(|metadata| metadata.permissions().readonly()) {
                "is read-only".to_owned()
            } else if root.as_ref().is_some_and(|root| !real.starts_with(root)) {
                let link = if real == *path { "" } else { "is a link to a file that " };
                format!("{link}lies outside this project")
            } else if let Some(config) = self.mistaken_config_of(path) {
                format!("is under {}, which has a mistake; mend that first", self.show(&config))
            } else {
                continue;
            };
            return Err(format!("{} {problem}", self.show(path)));
        }
        Ok(())
    }

    fn assure_none_left(&self, texts: &[String], edited: &[Arc<Path>]) -> Result<(), String> {
        // No other file sees what a page declares.
        if self.analysis.is_page() {
            return Ok(());
        }
        let Some(scope) = &self.project.scope else { return Ok(()) };
        let known = edited.iter().map(|path| &**path).chain(self.analysis.source.path.as_deref());
        let known: FxHashSet<PathBuf> = known.map(vfs::real_path).collect();
        let mut paths = self.may_hold(scope, texts)?;
        paths.retain(|path| !known.contains(&**path));
        paths.sort();
        paths.dedup();
        let vfs = &self.workspace.vfs;
        let found = paths.par_iter().find_map_first(|path| match vfs.text(path) {
            Ok(content) => texts.iter().find(|text| content.contains(*text)).map(|text| (path, Ok(text))),
            Err(why) => Some((path, Err(why))),
        });
        match found {
            None => Ok(()),
            Some((path, Err(why))) => Err(self.unreadable(path, &why)),
            Some((path, Ok(text))) => Err(format!(
                "{} has {} too, and would be left behind; give it a `spec` in speclens.json, or exclude it",
                self.show(path),
                code(text)
            )),
        }
    }
}

fn analyse(workspace: &Workspace, path: &Path) -> io::Result<Analysis> {
    let mut source = workspace.load(path)?;
    if source.fault.is_some() || source.is_oversize {
        return Err(io::Error::other("it is too large, or not Unicode text"));
    }
    // An open file keeps its spec through edits that hide it.
    source.previous =
        workspace.project_of(path).records.get(path.as_os_str()).and_then(|record| record.spec.clone());
    Ok(workspace.analyse(source))
}
