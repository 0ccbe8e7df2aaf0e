//! Walks a folder, level by level and in parallel.

use std::fs::{self, DirEntry};
use std::io;
use std::path::{Path, PathBuf};

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::ignores::Ignores;
use super::{Discovered, Listing, tracked};
use crate::project::projects::File;
use crate::project::scope::{self, Scope, ScopeKind};
use crate::syntax::Format;
use crate::vfs::{self, Vfs};

const NEVER_ENTERED: [&str; 2] = [".git", "node_modules"];

/// What some folders hold directly.
#[derive(Default)]
struct Level {
    files: Vec<PathBuf>,
    links: Vec<PathBuf>,
    folders: Vec<(PathBuf, Ignores)>,
    failures: Vec<(PathBuf, String)>,
    repositories: Vec<PathBuf>,
    /// Whether `.gitignore` hid anything that could have counted.
    has_ignored: bool,
}

pub(super) fn walk(top: &Path, scope: &Scope, vfs: &Vfs) -> Listing {
    let mut found = Level::default();
    found.read(top, &Ignores::for_named(top, scope), true).unwrap_or_else(|error| found.fail(top, &error));
    while !found.folders.is_empty() && scope.kind != ScopeKind::Flat {
        let folders = std::mem::take(&mut found.folders);
        let levels: Vec<Level> =
            folders.par_iter().map(|(folder, ignores)| Level::of(folder, ignores)).collect();
        levels.into_iter().for_each(|level| found.merge(level));
    }
    if found.has_ignored && scope.kind == ScopeKind::Repository {
        found.add_tracked(top, &scope.root);
    }
    found.into_listing(top, scope, vfs)
}

impl Level {
    fn of(folder: &Path, ignores: &Ignores) -> Self {
        let mut level = Self::default();
        level.read(folder, ignores, false).unwrap_or_else(|error| level.fail(folder, &error));
        level
    }

    fn read(&mut self, folder: &Path, ignores: &Ignores, is_top: bool) -> io::Result<()> {
        let entries: Vec<DirEntry> = fs::read_dir(folder)?.collect::<io::Result<_>>()?;
        let names: Vec<_> = entries.iter().map(DirEntry::file_name).collect();
        let has = |wanted: &str| !is_top && names.iter().any(|name| name == wanted);
        let mut ignores = ignores.clone();
        if has(".git") {
            if !scope::is_submodule(folder) {
                self.repositories.push(folder.to_owned());
                return Ok(());
            }
            ignores = Ignores::default();
        }
        if has(".gitignore") {
            ignores = ignores.with_file_in(folder);
        }
        for (entry, name) in entries.iter().zip(&names) {
            let Ok(kind) = entry.file_type() else { continue };
            let is_wanted = if kind.is_dir() {
                !NEVER_ENTERED.iter().any(|never| name == never)
            } else {
                Format::of_path(Path::new(name)).is_some()
            };
            if !is_wanted {
                continue;
            }
            let path = folder.join(name);
            if ignores.hide(&path, kind.is_dir()) {
                tracing::debug!(path = %path.display(), "ignored by Git");
                self.has_ignored = true;
            } else if kind.is_dir() {
                self.folders.push((path, ignores.clone()));
            } else {
                self.add_file(path, kind);
            }
        }
        Ok(())
    }

    fn add_file(&mut self, path: PathBuf, kind: fs::FileType) {
        if kind.is_symlink() {
            self.links.push(path);
        } else if kind.is_file() {
            self.files.push(path);
        }
    }

    /// A folder that has vanished meanwhile is no failure.
    fn fail(&mut self, folder: &Path, error: &io::Error) {
        if error.kind() != io::ErrorKind::NotFound {
            self.failures.push((folder.to_owned(), vfs::explain(error)));
        }
    }

    fn merge(&mut self, other: Self) {
        self.files.extend(other.files);
        self.links.extend(other.links);
        self.folders.extend(other.folders);
        self.failures.extend(other.failures);
        self.repositories.extend(other.repositories);
        self.has_ignored |= other.has_ignored;
    }

    /// Git does not ignore a file that it tracks, and a commit hook is given such a file too.
    fn add_tracked(&mut self, top: &Path, repository: &Path) {
        let known: FxHashSet<_> = self.files.iter().chain(&self.links).map(|path| path.as_os_str()).collect();
        let is_missed = |path: &PathBuf| {
            !known.contains(path.as_os_str())
                && path.strip_prefix(top).is_ok_and(|inside| {
                    !inside.iter().any(|part| NEVER_ENTERED.iter().any(|never| part == *never))
                })
        };
        let mut missed = tracked::files(repository, |path| Format::of_path(path).is_some());
        missed.retain(is_missed);
        for path in missed {
            // The index may know a folder that has since become a link, or a name in another letter case.
            let Ok(metadata) = fs::symlink_metadata(&path) else { continue };
            if vfs::real_path(&path) == path {
                self.add_file(path, metadata.file_type());
            } else {
                self.links.push(path);
            }
        }
    }

    fn into_listing(mut self, top: &Path, scope: &Scope, vfs: &Vfs) -> Listing {
        self.files.par_sort_unstable_by(|a, b| a.as_os_str().cmp(b.as_os_str()));
        self.links.sort();
        self.failures.sort();
        self.repositories.sort();
        let real_top = Some(vfs::real_path(top)).filter(|real| real != top);
        let plain = |path: PathBuf| {
            let real = real_top.as_ref().and_then(|real| Some(real.join(path.strip_prefix(top).ok()?)));
            Discovered { file: File::new(path, real), link: None }
        };
        let mut files: Vec<Discovered> = self.files.into_iter().map(plain).collect();
        add_links(&mut files, self.links, scope, vfs);
        let Self { failures, repositories, has_ignored, .. } = self;
        Listing { folder: top.to_owned(), files, failures, repositories, has_ignored }
    }
}

/// Adds each link to a regular file, unless that file is found under another name or is another repository's.
fn add_links(files: &mut Vec<Discovered>, links: Vec<PathBuf>, scope: &Scope, vfs: &Vfs) {
    if links.is_empty() {
        return;
    }
    let mut known: FxHashSet<PathBuf> = files.iter().map(|found| found.file.real().to_owned()).collect();
    for link in links {
        let file = File::at(&link, vfs);
        let repository = scope::repository_around(file.path.parent().unwrap_or(&file.path));
        let is_foreign = repository.is_some_and(|repository| repository != scope.root);
        if file.real().is_file() && !is_foreign && known.insert(file.real().to_owned()) {
            files.push(Discovered { link: (file.path != link).then(|| link.into()), file });
        }
    }
}
