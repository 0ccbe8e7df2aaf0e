//! Which files belong together.

use std::path::{Path, PathBuf};

use super::config;

/// The extent of a project, which is as far as names reach.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Scope {
    pub root: PathBuf,
    pub kind: ScopeKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum ScopeKind {
    Repository,
    /// A folder with a `speclens.json`.
    Configured,
    /// A folder that the user has named or opened.
    Chosen,
    /// The folder of a file that lies in none of those, without its subfolders.
    Flat,
}

impl Scope {
    /// The repository around `folder`, or else the nearest configured folder.
    pub fn marked(folder: &Path) -> Option<Self> {
        let repository = repository_around(folder).map(|root| (root, ScopeKind::Repository));
        let (root, kind) = repository.or_else(|| {
            let is_configured = |above: &&Path| !is_vast(above) && above.join(config::FILE_NAME).exists();
            Some((folder.ancestors().find(is_configured)?, ScopeKind::Configured))
        })?;
        Some(Self { root: root.to_owned(), kind })
    }

    /// For a folder that the user has named or opened.
    pub fn around(folder: &Path) -> Self {
        Self::marked(folder).unwrap_or_else(|| Self { root: folder.to_owned(), kind: ScopeKind::Chosen })
    }

    /// For the files in `folder`. Outside a repository, the outermost of the `chosen` scopes around it counts.
    pub fn of(folder: &Path, chosen: &[Self]) -> Self {
        let marked = Self::marked(folder);
        if let Some(repository) = marked.clone().filter(|scope| scope.kind == ScopeKind::Repository) {
            return repository;
        }
        let around = chosen.iter().filter(|scope| folder.starts_with(&scope.root)).min().cloned();
        around.or(marked).unwrap_or_else(|| Self { root: folder.to_owned(), kind: ScopeKind::Flat })
    }
}

/// A submodule is part of the repository that pins it. A clone or a worktree is not.
pub fn repository_around(folder: &Path) -> Option<&Path> {
    let mut submodule = None;
    for above in folder.ancestors().filter(|above| !is_vast(above) && above.join(".git").exists()) {
        if !is_submodule(above) {
            return Some(above);
        }
        submodule = Some(above);
    }
    submodule
}

pub(super) fn is_submodule(folder: &Path) -> bool {
    let Some(target) = linked_git_folder(folder) else { return false };
    let is_worktree = target.parent().is_some_and(|parent| parent.ends_with("worktrees"));
    !is_worktree && target.iter().any(|part| part == "modules")
}

/// Where a `.git` file says that the repository's data is.
pub(super) fn linked_git_folder(folder: &Path) -> Option<PathBuf> {
    let text = crate::vfs::read(&folder.join(".git")).ok()?.decoded.text;
    Some(text.strip_prefix("gitdir:")?.trim().into())
}

/// Whether a folder holds too much that is unrelated to be searched unasked. A drive or a share does not.
pub fn is_vast(folder: &Path) -> bool {
    static HOME: std::sync::LazyLock<Option<PathBuf>> =
        std::sync::LazyLock::new(|| std::env::home_dir().map(|home| crate::vfs::real_path(&home)));
    let Some(home) = HOME.as_deref() else { return cfg!(unix) && folder.parent().is_none() };
    folder == home || folder.parent().is_none() && home.starts_with(folder)
}
