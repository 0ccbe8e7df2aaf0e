//! The projects that are in use, each with its own index, and the name that a file has in its project.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, PoisonError, RwLock};

use dashmap::DashMap;
use rustc_hash::FxBuildHasher;

use super::config;
use super::records::Records;
use super::scope::Scope;
use crate::symbols::Index;
use crate::vfs::{self, Vfs};

pub struct Project {
    /// `None` for a text that has no files around it.
    pub scope: Option<Scope>,
    pub index: Index,
    pub(super) records: Records,
    /// One more than the revision of the files at which it last caught up.
    pub(super) indexed_at: AtomicU64,
}

impl Project {
    pub(super) fn new(scope: Option<Scope>, is_ready: bool) -> Arc<Self> {
        Arc::new(Self {
            scope,
            index: Index::new(is_ready),
            records: Records::default(),
            indexed_at: 0.into(),
        })
    }
}

/// A file, by the path that analyses and the index know it by.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct File {
    pub path: PathBuf,
    /// Only where it differs, as it does for a link that leads out of the project.
    real: Option<Box<Path>>,
}

impl File {
    pub(super) fn new(path: PathBuf, real: Option<PathBuf>) -> Self {
        Self { real: real.filter(|real| *real != path).map(PathBuf::into_boxed_path), path }
    }

    /// Finds the file that any absolute, normalised path leads to.
    pub fn at(path: &Path, vfs: &Vfs) -> Self {
        let real = vfs::real_path(path);
        if real.as_os_str() == path.as_os_str() {
            return Self { path: real, real: None };
        }
        let folder = path.parent().unwrap_or(path);
        // A configuration governs the folder that it is linked into.
        if config::is_config(path) {
            return Self::new(vfs::real_path(folder).join(config::FILE_NAME), Some(real));
        }
        let marked = folder.ancestors().find_map(|above| Scope::marked(&vfs::real_path(above)));
        vfs.add_home(&marked.map_or_else(|| vfs::real_path(folder), |scope| scope.root));
        Self::new(vfs.name_of(path, &real), Some(real))
    }

    /// Stands for a text that has no name, such as one from stdin.
    pub fn nameless() -> Self {
        Self { path: PathBuf::new(), real: None }
    }

    pub fn name(&self) -> Option<&Path> {
        (!self.path.as_os_str().is_empty()).then_some(&self.path)
    }

    /// What tells it from every other file.
    pub fn real(&self) -> &Path {
        self.real.as_deref().unwrap_or(&self.path)
    }
}

#[derive(Default)]
pub(super) struct Projects {
    /// The folders that the user has named or opened, and their scopes.
    chosen: RwLock<(Vec<PathBuf>, Vec<Scope>)>,
    by_scope: DashMap<Scope, Arc<Project>, FxBuildHasher>,
    by_folder: DashMap<OsString, Arc<Project>, FxBuildHasher>,
    epoch: AtomicU64,
}

impl Projects {
    /// Changes whenever a file may have moved to another project.
    pub(super) fn epoch(&self) -> u64 {
        self.epoch.load(Ordering::SeqCst)
    }

    pub(super) fn folders(&self) -> Vec<PathBuf> {
        self.chosen.read().unwrap_or_else(PoisonError::into_inner).0.clone()
    }

    pub(super) fn all(&self) -> Vec<Arc<Project>> {
        let mut all: Vec<Arc<Project>> = self.by_scope.iter().map(|project| project.clone()).collect();
        all.sort_by(|a, b| a.scope.cmp(&b.scope));
        all
    }

    pub(super) fn choose(&self, folders: Vec<PathBuf>, vfs: &Vfs) {
        let scopes: Vec<Scope> = folders.iter().map(|folder| Scope::around(folder)).collect();
        scopes.iter().for_each(|scope| vfs.add_home(&scope.root));
        let mut chosen = self.chosen.write().unwrap_or_else(PoisonError::into_inner);
        *chosen = (folders, scopes);
        self.start_over();
    }

    /// `is_ready` is for the index of a project that is new.
    pub(super) fn of_folder(&self, folder: &Path, is_ready: bool, vfs: &Vfs) -> Arc<Project> {
        if let Some(known) = self.by_folder.get(folder.as_os_str()) {
            return known.clone();
        }
        // Holding this keeps the answer from outliving the folders that it rests on.
        let chosen = self.chosen.read().unwrap_or_else(PoisonError::into_inner);
        let scope = Scope::of(folder, &chosen.1);
        let create = || {
            vfs.add_home(&scope.root);
            Project::new(Some(scope.clone()), is_ready)
        };
        let project = self.by_scope.entry(scope.clone()).or_insert_with(create).clone();
        self.by_folder.insert(folder.into(), project.clone());
        project
    }

    /// Notices a repository or a configuration that has come or gone.
    pub(super) fn refresh(&self) {
        let folders = self.folders();
        let scopes: Vec<Scope> = folders.iter().map(|folder| Scope::around(folder)).collect();
        let known: Vec<(OsString, Arc<Project>)> =
            self.by_folder.iter().map(|entry| (entry.key().clone(), entry.value().clone())).collect();
        let has_moved = |(folder, project): &(OsString, Arc<Project>)| {
            project.scope != Some(Scope::of(Path::new(folder), &scopes))
        };
        let is_outdated = known.iter().any(has_moved);
        if !is_outdated && self.chosen.read().unwrap_or_else(PoisonError::into_inner).1 == scopes {
            return;
        }
        let mut chosen = self.chosen.write().unwrap_or_else(PoisonError::into_inner);
        if chosen.0 == folders {
            chosen.1 = scopes;
            self.start_over();
        }
    }

    /// Drops the projects that fail `test`.
    pub(super) fn retain(&self, test: impl Fn(&Arc<Project>) -> bool) {
        if self.all().iter().all(&test) {
            return;
        }
        let _chosen = self.chosen.write().unwrap_or_else(PoisonError::into_inner);
        self.by_scope.retain(|_, project| test(project));
        self.by_folder.clear();
    }

    fn start_over(&self) {
        self.by_scope.clear();
        self.by_folder.clear();
        self.epoch.fetch_add(1, Ordering::SeqCst);
    }
}
