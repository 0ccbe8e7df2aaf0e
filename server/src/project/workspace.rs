//! All that one run of `check`, or one server, knows about files.

use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use dashmap::DashMap;
use rustc_hash::FxBuildHasher;

use super::config::{Configs, FileSettings};
use super::discovery::Listings;
use super::mentions::Mentions;
use super::projects::{File, Project, Projects};
use super::records::Roots;
use super::{Scope, Source};
use crate::syntax::TextBuffer;
use crate::vfs::{self, Vfs};

pub struct Workspace {
    pub configs: Configs,
    pub vfs: Vfs,
    /// Whether files change while it is in use, as they do under an editor.
    pub(super) is_live: bool,
    pub(super) projects: Projects,
    pub(super) listings: Listings,
    pub(super) roots: Roots,
    /// For the projects in which a fix has looked for a word. A server has none, as its disk changes.
    pub(super) mentions: DashMap<Scope, Mentions, FxBuildHasher>,
    /// The files that have a buffer, by real path.
    open: DashMap<OsString, File, FxBuildHasher>,
    /// For a text without a name, which is all there is to its project.
    alone: Arc<Project>,
    /// Its index is never ready, so no name is reported as unknown, and none as shared.
    detached: Arc<Project>,
}

/// Two of these are equal only if no analysis has become outdated in between.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Revision {
    pub settings: (u64, u64),
    pub files: u64,
}

impl Default for Workspace {
    fn default() -> Self {
        Self {
            configs: Configs::default(),
            vfs: Vfs::default(),
            is_live: false,
            projects: Projects::default(),
            listings: Listings::default(),
            roots: Roots::default(),
            mentions: DashMap::default(),
            open: DashMap::default(),
            alone: Project::new(None, true),
            detached: Project::new(None, false),
        }
    }
}

impl Workspace {
    /// One that can follow changes, at the price of remembering how each file looked.
    pub fn live() -> Self {
        Self { is_live: true, ..Self::default() }
    }

    pub fn settings(&self, path: Option<&Path>) -> FileSettings {
        self.configs.settings(path, &self.vfs)
    }

    /// A file as it is in its editor, or else on disk.
    pub fn load(&self, path: &Path) -> io::Result<Source> {
        let source = match self.vfs.buffer_behind(path) {
            Some(buffer) => Source::new(Some(path), buffer.text()),
            None => Source::of_content(Some(path), vfs::read(path)?),
        };
        Ok(Source { root: self.roots.of(path), ..source })
    }

    /// The file that an absolute, normalised path leads to.
    pub fn file_at(&self, path: &Path) -> File {
        File::at(path, &self.vfs)
    }

    /// The path that a folder goes by, whatever link or letter case leads to it.
    pub fn folder_at(&self, path: &Path) -> PathBuf {
        let real = vfs::real_path(path);
        if real == path || Scope::marked(&real).is_some() {
            return real;
        }
        let mut inside = self.file_at(&path.join("-")).path;
        inside.pop();
        inside
    }

    /// Takes the folders that the user has named or opened.
    pub fn set_folders(&self, folders: Vec<PathBuf>) {
        self.projects.choose(folders, &self.vfs);
    }

    pub fn folders(&self) -> Vec<PathBuf> {
        self.projects.folders()
    }

    pub fn project_of(&self, file: &Path) -> Arc<Project> {
        self.project_of_folder(file.parent().unwrap_or(file))
    }

    pub fn project_of_folder(&self, folder: &Path) -> Arc<Project> {
        self.projects.of_folder(folder, !self.is_live, &self.vfs)
    }

    pub fn project_of_source(&self, source: &Source) -> Arc<Project> {
        if source.is_detached { self.detached.clone() } else { self.project_of_name(source.path.as_deref()) }
    }

    /// An editor's untitled text can use the names of its first folder.
    pub(super) fn project_of_name(&self, path: Option<&Path>) -> Arc<Project> {
        if let Some(path) = path {
            return self.project_of(path);
        }
        match self.folders().first() {
            Some(folder) if self.is_live => self.project_of_folder(folder),
            _ => self.alone.clone(),
        }
    }

    pub fn projects(&self) -> Vec<Arc<Project>> {
        self.projects.all()
    }

    /// Lays a text over a file, or takes it away. Returns whether anything had read the text before.
    pub fn set_buffer(&self, file: &File, text: Option<TextBuffer>) -> bool {
        match text {
            Some(_) => _ = self.open.insert(file.real().into(), file.clone()),
            None => _ = self.open.remove(file.real().as_os_str()),
        }
        if let Some(text) = text.as_ref().filter(|_| !self.is_live) {
            self.mentions.iter_mut().for_each(|mut mentions| mentions.update(file.real(), &text.text()));
        }
        self.vfs.set_buffer(file.real(), text)
    }

    pub fn is_open(&self, file: &File) -> bool {
        self.open.contains_key(file.real().as_os_str())
    }

    pub(super) fn is_open_as(&self, path: &Path) -> bool {
        self.open.iter().any(|file| file.path.as_os_str() == path.as_os_str())
    }

    pub(super) fn open_files_in(&self, project: &Arc<Project>) -> Vec<File> {
        let mut files: Vec<File> = self.open.iter().map(|file| file.clone()).collect();
        files.retain(|file| Arc::ptr_eq(&self.project_of(&file.path), project));
        files
    }

    /// Compares all that has been read with the disk. What has changed is analysed when it is next needed.
    pub fn refresh(&self) {
        let _span = tracing::debug_span!("refresh").entered();
        self.listings.clear();
        self.configs.refresh_all(&self.vfs);
        self.projects.refresh();
        self.vfs.refresh();
    }

    /// Frees the projects that are not `wanted` and have no open file, and all that only they have read.
    pub fn sweep(&self, wanted: &[Arc<Project>]) {
        let mut kept = self.projects();
        kept.retain(|project| !self.open_files_in(project).is_empty());
        kept.extend_from_slice(wanted);
        self.projects.retain(|project| kept.iter().any(|kept| Arc::ptr_eq(kept, project)));
        self.roots.retain(|root, part| {
            let record = self.project_of(root).records.get(root.as_os_str()).map(|record| record.clone());
            record
                .is_some_and(|record| record.parts.iter().any(|named| named.as_os_str() == part.as_os_str()))
        });
        self.vfs.sweep();
    }

    pub fn revision(&self) -> Revision {
        Revision { settings: (self.epoch(), self.roots.epoch()), files: self.vfs.revision() }
    }

    /// Changes whenever some file's settings or project may have.
    pub(super) fn epoch(&self) -> u64 {
        self.configs.epoch() + self.projects.epoch()
    }
}
