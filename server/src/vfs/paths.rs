//! The many names of a file, and the one that it is known by.

use std::fs;
use std::path::{Component, Path, PathBuf};

/// A file's identity: the same for every link and letter case that leads to it. `path` is normalised.
///
/// The part of a path that does not exist yet stays as it is written.
pub fn real_path(path: &Path) -> PathBuf {
    for existing in path.ancestors() {
        if let Ok(mut real) = fs::canonicalize(existing) {
            real.extend(path.components().skip(existing.components().count()));
            return real;
        }
    }
    path.to_owned()
}

/// An absolute path without `.` and `..`. Symlinks are kept.
pub fn normalise(path: &Path) -> PathBuf {
    let mut normal = PathBuf::new();
    for component in std::path::absolute(path).as_deref().unwrap_or(path).components() {
        match component {
            Component::ParentDir => {
                // The parent of a linked folder is its target's parent.
                if normal.is_symlink() {
                    normal = real_path(&normal);
                }
                normal.pop();
            }
            Component::CurDir => {}
            _ => normal.push(component),
        }
    }
    normal
}

/// The way from `base` to `path`, with forward slashes. Both are normalised.
pub fn relative(base: &Path, path: &Path) -> String {
    let shared = base.components().zip(path.components()).take_while(|(a, b)| a == b).count();
    let up = base.components().skip(shared).map(|_| "..".into());
    let down = path.components().skip(shared).map(|part| part.as_os_str().to_string_lossy());
    up.chain(down).collect::<Vec<_>>().join("/")
}
