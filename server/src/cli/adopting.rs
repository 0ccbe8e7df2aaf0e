//! `--add-ignores`: records today's findings, so that a team can turn the gate on at once.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::outcome::{Problem, Run};
use super::output::tell;
use super::paths;
use super::targets::Selection;
use crate::project::config::{Change, Ignored};
use crate::project::suppressions::generalised;
use crate::text::quote::count;

/// Returns the failures.
pub fn add_ignores(selection: &Selection<'_>, run: &Run) -> Vec<String> {
    let workspace = &selection.workspace;
    let mut by_config: BTreeMap<PathBuf, Vec<Ignored>> = BTreeMap::new();
    for file in run.files.iter().filter(|file| !file.is_config) {
        let Some(path) = &file.path else { continue };
        let entries = entries(path, &file.problems);
        if !entries.is_empty() {
            by_config.entry(workspace.config_path(path)).or_default().extend(entries);
        }
    }
    let save = |(config, entries): (PathBuf, Vec<Ignored>)| {
        let findings = entries.iter().map(|entry| entry.count.unwrap_or(1)).sum();
        let (shown, added) = (paths::show(&config), count(findings, "finding"));
        let saved = Change::Ignore(entries).save(&config);
        saved
            .map(|()| tell(format_args!("Added {added} to `ignore` in {shown}.")))
            .err()
            .map(|why| format!("cannot change {shown}: {why}"))
    };
    by_config.into_iter().filter_map(save).collect()
}

/// Findings that differ only in their indices share an entry. It names no document, as a page's are renumbered.
fn entries(file: &Path, problems: &[Problem]) -> Vec<Ignored> {
    let mut alike: BTreeMap<(&str, String), usize> = BTreeMap::new();
    for problem in problems.iter().filter(|problem| problem.rule.group() != "config") {
        *alike.entry((&problem.rule.id, generalised(&problem.pointer))).or_default() += 1;
    }
    let entry = |((rule, pointer), count): ((&str, String), usize)| Ignored {
        file: file.to_owned(),
        document: None,
        rule: rule.to_owned(),
        pointer: Some(pointer),
        count: Some(count),
    };
    alike.into_iter().map(entry).collect()
}
