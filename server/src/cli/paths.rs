//! Paths as users write them, and as reports show them.

use std::fmt::Display;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use globset::GlobBuilder;
use rustc_hash::FxHashMap;

use crate::project::repository_around;
use crate::vfs;

static HERE: LazyLock<PathBuf> = LazyLock::new(|| vfs::real_path(&vfs::normalise(Path::new("."))));

/// A path for messages: from the working folder if it lies inside, or else in full.
pub fn show(path: &Path) -> String {
    spell(path.strip_prefix(&*HERE).unwrap_or(path))
}

pub fn spell(path: &Path) -> String {
    let text = path.strip_prefix(".").unwrap_or(path).to_string_lossy();
    if text.is_empty() {
        return ".".to_owned();
    }
    if cfg!(windows) { text.replace('\\', "/") } else { text.into_owned() }
}

pub fn cannot_read(path: impl Display, error: &io::Error) -> String {
    format!("cannot read {path}: {}", vfs::explain(error))
}

/// The paths that `*` and `?` in a path stand for, in order. Shells on Windows leave that to the program.
pub fn expand(pattern: &Path) -> Vec<PathBuf> {
    let mut paths = vec![PathBuf::new()];
    for part in pattern.components() {
        let text = part.as_os_str().to_string_lossy();
        if !matches!(part, std::path::Component::Normal(_)) || !text.contains(['*', '?']) {
            paths.iter_mut().for_each(|path| path.push(part));
            continue;
        }
        let pattern = globset::escape(&text).replace("[*]", "*").replace("[?]", "?");
        let Ok(glob) = GlobBuilder::new(&pattern).case_insensitive(cfg!(windows)).build() else {
            return Vec::new();
        };
        let glob = glob.compile_matcher();
        let is_match = |name: &std::ffi::OsString| {
            glob.is_match(name) && (text.starts_with('.') || !name.as_encoded_bytes().starts_with(b"."))
        };
        let matches_in = |folder: &PathBuf| {
            let entries = std::fs::read_dir(Path::new(".").join(folder)).into_iter().flatten().flatten();
            entries
                .map(|entry| entry.file_name())
                .filter(is_match)
                .map(|name| folder.join(name))
                .collect::<Vec<_>>()
        };
        paths = paths.iter().flat_map(matches_in).collect();
    }
    paths.retain(|path| path.exists());
    paths.sort();
    paths
}

/// Services that annotate code look a path up from the root of the repository, wherever the run was started.
#[derive(Default)]
pub struct RepositoryPaths(FxHashMap<PathBuf, Option<PathBuf>>);

impl RepositoryPaths {
    /// `shown` stands in for a file that lies in no repository.
    pub fn of(&mut self, path: Option<&Path>, shown: &str) -> String {
        let inside = path.and_then(|path| {
            let folder = path.parent()?;
            let root = self.0.entry(folder.to_owned()).or_insert_with(|| root_around(folder));
            Some(spell(path.strip_prefix(root.as_ref()?).ok()?))
        });
        inside.unwrap_or_else(|| shown.to_owned())
    }
}

/// A job that has downloaded the files without Git knows the root from its environment.
fn root_around(folder: &Path) -> Option<PathBuf> {
    let checkout = || Some(vfs::real_path(Path::new(&std::env::var_os("GITHUB_WORKSPACE")?)));
    repository_around(folder).map(Path::to_owned).or_else(checkout)
}
