//! `--add-ignores`: records today's findings, so that a team can turn the gate on at once.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use super::outcome::Run;
use super::output::tell;
use super::paths;
use super::targets::Selection;
use crate::project::config::{Change, Ignored};
use crate::text::quote::count;

/// Returns the failures.
pub fn add_ignores(selection: &Selection<'_>, run: &Run) -> Vec<String> {
    let workspace = &selection.workspace;
    let mut by_config: BTreeMap<PathBuf, BTreeSet<Ignored>> = BTreeMap::new();
    for (file, path) in
        run.files.iter().filter(|file| !file.is_config).filter_map(|file| Some((file, file.path.as_ref()?)))
    {
        let problems: Vec<_> =
            file.problems.iter().filter(|problem| problem.rule.group() != "config").collect();
        if !problems.is_empty() {
            let config = workspace.config_path(path);
            by_config.entry(config).or_default().extend(problems.iter().map(|problem| Ignored {
                file: path.clone(),
                document: problem.block,
                rule: problem.rule.id.to_string(),
                pointer: problem.pointer.clone(),
            }));
        }
    }
    let save = |(config, entries): (PathBuf, BTreeSet<_>)| {
        let (shown, added) = (paths::show(&config), count(entries.len(), "finding"));
        let saved = Change::Ignore(entries.into_iter().collect()).save(&config);
        saved
            .map(|()| tell(format_args!("Added {added} to `ignore` in {shown}.")))
            .err()
            .map(|why| format!("cannot change {shown}: {why}"))
    };
    by_config.into_iter().filter_map(save).collect()
}
