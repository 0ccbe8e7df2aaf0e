//! `.gitignore` files. A user's own ignore lists are not read, as they would make results differ between machines.

use std::path::Path;
use std::sync::Arc;

use ignore::Match;
use ignore::gitignore::{Gitignore, GitignoreBuilder};

use crate::project::scope::{Scope, ScopeKind};
use crate::vfs;

/// The files that hold for one folder, from the outermost.
#[derive(Clone, Default)]
pub(super) struct Ignores(Vec<Arc<Gitignore>>);

impl Ignores {
    /// Those from the project's root down to `folder`. A folder that is named outright is meant to be checked, so
    /// the lines that would hide all of it are left out.
    pub(super) fn for_named(folder: &Path, scope: &Scope) -> Self {
        if folder == scope.root && matches!(scope.kind, ScopeKind::Repository | ScopeKind::Configured) {
            return Self::default().with_file_in(folder);
        }
        let inside = folder.ancestors().take_while(|above| above.starts_with(&scope.root));
        let mut files: Vec<_> = inside.filter_map(|above| sparing(folder, above)).map(Arc::new).collect();
        files.reverse();
        Self(files)
    }

    pub(super) fn with_file_in(mut self, folder: &Path) -> Self {
        self.0.extend(compile(folder, &lines_in(folder)).map(Arc::new));
        self
    }

    pub(super) fn hide(&self, path: &Path, is_folder: bool) -> bool {
        let mut verdicts = self.0.iter().rev().map(|file| file.matched(path, is_folder));
        verdicts.find(|verdict| !verdict.is_none()).is_some_and(|verdict| verdict.is_ignore())
    }
}

/// The file in `above`, without the lines that hide all in `named`.
fn sparing(named: &Path, above: &Path) -> Option<Gitignore> {
    let mut lines = lines_in(above);
    loop {
        let file = compile(above, &lines)?;
        let count = lines.len();
        let Some(hiding) = line_that_hides(&file, named) else { return Some(file) };
        lines.retain(|line| line.trim_end() != hiding.trim_end());
        if lines.len() == count {
            return None;
        }
    }
}

/// Such as `*`, `pacts/*`, `target/**` or `pacts/*.json`; but not `*.json`, which is not about this folder.
fn line_that_hides<'a>(file: &'a Gitignore, folder: &Path) -> Option<&'a str> {
    const ANY_NAME: &str = "\u{1}";
    let line_for = |name: &str| match file.matched(folder.join(name), false) {
        Match::Ignore(glob) => Some(glob.original()),
        _ => None,
    };
    let mut by_extension =
        ["json", "yaml", "yml"].into_iter().map(|end| line_for(&format!("{ANY_NAME}.{end}")));
    // A file that hides all but `!*.json` says what to check.
    let hides_json = by_extension.clone().next().flatten().is_some();
    let names_folder = |line: &&str| line.trim_start_matches("**/").contains('/');
    line_for(ANY_NAME)
        .filter(|_| hides_json)
        .or_else(|| by_extension.find_map(|line| line.filter(names_folder)))
}

fn lines_in(folder: &Path) -> Vec<String> {
    let text = vfs::read(&folder.join(".gitignore")).map(|content| content.decoded.text).unwrap_or_default();
    text.lines().map(str::to_owned).collect()
}

/// Git passes over a line that is no pattern, too.
fn compile(folder: &Path, lines: &[String]) -> Option<Gitignore> {
    let mut builder = GitignoreBuilder::new(folder);
    lines.iter().for_each(|line| _ = builder.add_line(None, line));
    builder.build().ok().filter(|file| !file.is_empty())
}
