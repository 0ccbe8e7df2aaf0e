//! Which files there are to check, and which of them belong together.

use std::path::{Path, PathBuf};

use ignore::{DirEntry, WalkBuilder, WalkState};
use rustc_hash::FxHashSet;

use super::{Workspace, config};
use crate::syntax::Format;

/// The files among which names are looked up.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Project {
    pub folder: PathBuf,
    pub is_recursive: bool,
}

impl Project {
    pub fn of_folder(folder: &Path) -> Self {
        Self { folder: folder.to_owned(), is_recursive: !is_vast(folder) }
    }

    /// The repository around `folder`, or else the nearest configured folder, or else itself.
    pub fn around(folder: &Path, is_recursive: bool) -> Self {
        let above =
            |name: &str| folder.ancestors().find(|above| !is_vast(above) && above.join(name).exists());
        let root = above(".git").or_else(|| above(config::FILE_NAME));
        root.map_or_else(|| Self { folder: folder.to_owned(), is_recursive }, Self::of_folder)
    }

    pub fn contains(&self, path: &Path) -> bool {
        if self.is_recursive { path.starts_with(&self.folder) } else { path.parent() == Some(&self.folder) }
    }
}

#[derive(Default)]
pub struct Discovered {
    pub files: Vec<PathBuf>,
    /// Folders that could not be listed, each with the reason.
    pub failures: Vec<String>,
}

impl Workspace {
    pub fn discover(&self, project: &Project) -> Discovered {
        let is_in_repository = project.folder.ancestors().any(|above| above.join(".git").exists());
        let mut builder = WalkBuilder::new(&project.folder);
        // A user's own ignore lists would make the result differ between machines.
        builder
            .hidden(false)
            .ignore(false)
            .git_global(false)
            .git_exclude(false)
            .require_git(is_in_repository);
        builder.max_depth((!project.is_recursive).then_some(1));
        builder.filter_entry(|entry| !matches!(entry.file_name().to_str(), Some(".git" | "node_modules")));
        let (mut found, mut links) = (Discovered::default(), Vec::new());
        for entry in entries(&mut builder) {
            match entry {
                Entry::File(path) => found.files.push(path),
                Entry::Link(path) => links.push(path),
                Entry::Failure(error) if error.is_io() && !self.is_excluded_failure(&error) => {
                    found.failures.push(error.to_string())
                }
                Entry::Failure(_) => {}
            }
        }
        found.failures.sort();
        add_links(&mut found.files, links, &project.folder);
        found
    }

    fn is_excluded_failure(&self, error: &ignore::Error) -> bool {
        match error {
            ignore::Error::WithPath { path, .. } => self.settings(Some(path)).is_excluded,
            ignore::Error::WithDepth { err, .. } => self.is_excluded_failure(err),
            _ => false,
        }
    }
}

enum Entry {
    File(PathBuf),
    Link(PathBuf),
    Failure(Box<ignore::Error>),
}

impl Entry {
    /// `None` for what is neither a failure nor has a known extension.
    fn of(walked: Result<DirEntry, ignore::Error>) -> Option<Self> {
        match walked {
            Err(error) => Some(Self::Failure(error.into())),
            Ok(entry) if Format::of_path(entry.path()).is_none() => None,
            Ok(entry) if entry.path_is_symlink() => Some(Self::Link(entry.into_path())),
            Ok(entry) => entry.file_type()?.is_file().then(|| Self::File(entry.into_path())),
        }
    }
}

/// In no particular order.
fn entries(builder: &mut WalkBuilder) -> Vec<Entry> {
    // Starting and stopping threads takes longer than walking this many entries.
    const FEW: usize = 256;
    let first: Vec<_> = builder.build().take(FEW).collect();
    if first.len() < FEW {
        return first.into_iter().filter_map(Entry::of).collect();
    }
    let (sender, found) = std::sync::mpsc::channel();
    builder.threads(rayon::current_num_threads()).build_parallel().run(|| {
        Box::new(|entry| {
            if let Some(entry) = Entry::of(entry) {
                _ = sender.send(entry);
            }
            WalkState::Continue
        })
    });
    found.try_iter().collect()
}

/// Adds each link to a regular file, unless that file is found under another name.
fn add_links(files: &mut Vec<PathBuf>, mut links: Vec<PathBuf>, folder: &Path) {
    let Some(real_folder) = folder.canonicalize().ok().filter(|_| !links.is_empty()) else { return };
    let mut known: FxHashSet<PathBuf> =
        files.iter().filter_map(|file| Some(real_folder.join(file.strip_prefix(folder).ok()?))).collect();
    links.sort();
    files.extend(
        links
            .into_iter()
            .filter(|link| link.canonicalize().is_ok_and(|target| target.is_file() && known.insert(target))),
    );
}

/// Whether a folder holds too much that is unrelated to be searched unasked.
fn is_vast(folder: &Path) -> bool {
    folder.parent().is_none() || std::env::home_dir().is_some_and(|home| home == folder)
}
