//! Paths and globs, relative to a configuration.

use globset::{Glob, GlobBuilder, GlobSet, GlobSetBuilder};
use rustc_hash::FxHashSet;

/// A pattern matches a file if it matches its path or one of its folders. A path such as
/// `[id].json` also matches itself, although it reads as a glob.
#[derive(Default)]
pub struct Patterns {
    literals: FxHashSet<String>,
    globs: GlobSet,
}

impl Patterns {
    pub fn new<'a>(patterns: impl IntoIterator<Item = &'a str>) -> Self {
        let literals: FxHashSet<String> =
            patterns.into_iter().map(|pattern| tidy(pattern).to_owned()).collect();
        let mut globs = GlobSetBuilder::new();
        for glob in
            literals.iter().filter(|pattern| is_glob(pattern)).filter_map(|pattern| compile(pattern).ok())
        {
            globs.add(glob);
        }
        Self { literals, globs: globs.build().unwrap_or_default() }
    }

    pub fn is_empty(&self) -> bool {
        self.literals.is_empty()
    }

    pub fn matches(&self, relative: &str) -> bool {
        let mut paths = relative.match_indices('/').map(|(at, _)| &relative[..at]).chain([relative, "."]);
        !self.is_empty()
            && paths.any(|path| self.literals.contains(path) || path != "." && self.globs.is_match(path))
    }
}

pub fn tidy(pattern: &str) -> &str {
    pattern.trim_start_matches("./").trim_end_matches('/')
}

pub fn is_glob(pattern: &str) -> bool {
    pattern.contains(['*', '?', '[', '{', '\\'])
}

pub fn compile(pattern: &str) -> Result<Glob, globset::Error> {
    GlobBuilder::new(tidy(&with_slashes(pattern))).literal_separator(true).backslash_escape(true).build()
}

/// On every system, a backslash makes a bracket, a brace or `?` literal, and else separates folders.
fn with_slashes(pattern: &str) -> String {
    let mut parts = pattern.split('\\');
    let mut result = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        result.push(if part.starts_with(['?', '[', ']', '{', '}']) { '\\' } else { '/' });
        result.push_str(part);
    }
    result
}
