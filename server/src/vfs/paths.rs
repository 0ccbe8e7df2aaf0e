//! The many names of a file, and the one that it is known by.

use std::fs;
use std::path::{Component, Path, PathBuf, Prefix};

/// A file's identity: the same for every link and letter case that leads to it. `path` is normalised.
///
/// The part of a path that does not exist yet stays as it is written.
pub fn real_path(path: &Path) -> PathBuf {
    for existing in path.ancestors() {
        if let Ok(mut real) = fs::canonicalize(existing).map(without_verbatim_prefix) {
            real.extend(path.components().skip(existing.components().count()));
            return real;
        }
    }
    path.to_owned()
}

/// Windows puts `\\?\` before a canonical path. Users and editors do not, and such paths would never compare equal.
fn without_verbatim_prefix(path: PathBuf) -> PathBuf {
    let Some(Component::Prefix(prefix)) = path.components().next() else { return path };
    let mut plain = PathBuf::from(match prefix.kind() {
        Prefix::VerbatimDisk(drive) => format!("{}:", char::from(drive)),
        Prefix::VerbatimUNC(server, share) => format!(r"\\{}\{}", server.display(), share.display()),
        _ => return path,
    });
    plain.extend(path.components().skip(1));
    plain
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
