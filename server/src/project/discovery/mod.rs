//! Which files there are to check.

mod ignores;
mod tracked;
mod walk;

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use dashmap::DashMap;
use rustc_hash::FxBuildHasher;

use super::Workspace;
use super::projects::File;
use super::scope::{Scope, ScopeKind};

/// The files below one folder that belong to its project.
#[derive(Default)]
pub struct Listing {
    pub folder: PathBuf,
    pub files: Vec<Discovered>,
    /// Folders that could not be listed, each with the reason.
    pub failures: Vec<(PathBuf, String)>,
    /// Other clones and worktrees, which were not entered.
    pub repositories: Vec<PathBuf>,
    /// Whether `.gitignore` hid anything that could have counted.
    pub has_ignored: bool,
}

pub struct Discovered {
    pub file: File,
    /// The link that led to it, if the file goes by another name.
    pub link: Option<Box<Path>>,
}

/// An entry is made before its walk starts, so that clearing the map also drops a walk that is under way.
pub(super) type Listings = DashMap<(PathBuf, Scope), Arc<OnceLock<Arc<Listing>>>, FxBuildHasher>;

impl Workspace {
    /// What is checked when `folder` is named. Repositories below it count only if it is in no project itself.
    pub fn discover(&self, folder: &Path) -> Vec<Arc<Listing>> {
        let Some(scope) = self.project_of_folder(folder).scope.clone() else { return Vec::new() };
        let listing = self.listing(folder, &scope);
        let inner = listing.repositories.iter().filter(|_| scope.kind == ScopeKind::Chosen);
        let mut listings: Vec<Arc<Listing>> =
            inner.flat_map(|repository| self.discover(repository)).collect();
        listings.insert(0, listing);
        listings
    }

    /// All files of a project: those below its root, and those in its folders that were named outright.
    pub(super) fn listings_of(&self, scope: &Scope) -> Vec<Arc<Listing>> {
        let is_inside = |folder: &PathBuf| {
            *folder != scope.root && self.project_of_folder(folder).scope.as_ref() == Some(scope)
        };
        let named = self.projects.folders().into_iter().filter(is_inside);
        std::iter::once(scope.root.clone()).chain(named).map(|folder| self.listing(&folder, scope)).collect()
    }

    fn listing(&self, folder: &Path, scope: &Scope) -> Arc<Listing> {
        let slot = self.listings.entry((folder.to_owned(), scope.clone())).or_default().clone();
        if let Some(listing) = slot.get() {
            return listing.clone();
        }
        // Waiting for another thread's walk could deadlock, as the walk itself waits for the pool.
        let _span = tracing::info_span!("discover", folder = %folder.display()).entered();
        let mut listing = walk::walk(folder, scope, &self.vfs);
        listing.failures.retain(|(path, _)| !self.settings(Some(path)).is_excluded);
        slot.get_or_init(|| Arc::new(listing)).clone()
    }
}
