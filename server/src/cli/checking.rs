//! Has the driver check the selected files, and the configurations that govern them.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::outcome::{FileOutcome, Run};
use super::progress::Progress;
use super::targets::{Selection, Target};
use super::{paths, report};
use crate::project::config::{self, Config, UNUSED_IGNORE};
use crate::project::{Checked, Job, Source, Surroundings};
use crate::rules::Report;
use crate::syntax::Format;

pub fn check(selection: &Selection<'_>) -> Run {
    let mut run =
        Run { failures: selection.failures.clone(), notes: selection.notes.clone(), ..Run::default() };
    let checker = Checker { selection, progress: Progress::new(selection.targets.len()) };
    let results = selection.workspace.check(&selection.files(), &checker);
    checker.progress.finish();
    let configs = checker.configs_of(&results);
    for (position, checked) in results.into_iter().enumerate() {
        add(&mut run, selection.targets.get(position), checked);
    }
    for (path, config) in configs {
        checker.check_config(path, &config, &mut run);
    }
    run.files.par_sort_by(|a, b| in_tree_order(&a.shown).cmp(in_tree_order(&b.shown)));
    run.failures.dedup();
    run
}

/// A file without a target is a part of another.
fn add(run: &mut Run, target: Option<&Target>, checked: Checked<FileOutcome>) {
    let shown = target.map_or_else(|| paths::show(&checked.path), |target| target.shown.clone());
    let is_named = target.is_some_and(|target| target.is_named);
    match checked.report {
        Ok(Some(file)) => {
            if is_named && !file.is_checked && !file.is_unbound && !file.is_config && file.problems.is_empty()
            {
                run.notes.push(format!("{shown} follows no spec that speclens recognises; name a `--spec`, a `--schema` or an `--api`, or do so under `overrides` in speclens.json"));
            }
            let is_page = Format::of_path(&checked.path) == Some(Format::Markdown);
            if !is_page || file.is_checked || !file.problems.is_empty() {
                run.files.push(FileOutcome { shown, ..file });
            }
        }
        Ok(None) if is_named => run.notes.push(format!("{shown} is excluded by the configuration")),
        Ok(None) => {}
        Err(error) => run.failures.push(paths::cannot_read(shown, &error)),
    }
}

/// Sorts as the parts of the path do.
fn in_tree_order(shown: &str) -> impl Iterator<Item = u8> {
    shown.bytes().map(|byte| if byte == b'/' { 0 } else { byte })
}

struct Checker<'a> {
    selection: &'a Selection<'a>,
    progress: Progress,
}

impl Job for Checker<'_> {
    type Report = FileOutcome;

    fn before_each(&self) {
        self.progress.tick();
    }

    fn shares_symbols(&self) -> bool {
        self.selection.targets.len() > 1
    }

    fn prepare(
        &self,
        position: Option<usize>,
        read: &mut dyn FnMut() -> io::Result<Source>,
    ) -> io::Result<Source> {
        self.selection.source(position, read)
    }

    fn report(&self, file: &Surroundings<'_>) -> FileOutcome {
        FileOutcome::new(file.workspace, String::new(), file.analysis, file.findings())
    }
}

impl Checker<'_> {
    /// In the order of their paths.
    fn configs_of(&self, results: &[Checked<FileOutcome>]) -> Vec<(PathBuf, Arc<Config>)> {
        let governing = results.iter().filter_map(|checked| checked.config.as_ref());
        let distinct: FxHashMap<_, _> = governing.map(|config| (Arc::as_ptr(config), config)).collect();
        let mut configs: Vec<(PathBuf, Arc<Config>)> = distinct
            .into_values()
            .filter_map(|config| Some((config.path.clone()?, config.clone())))
            .collect();
        configs.sort_by(|a, b| a.0.cmp(&b.0));
        configs
    }

    /// A configuration that is in use is checked even if nobody asked, as its mistakes change the results.
    fn check_config(&self, path: PathBuf, config: &Config, run: &mut Run) {
        for part in self.check_config_file(&path, &path, config, run) {
            self.check_config_file(&path, &part, config, run);
        }
    }

    /// Returns the files of the specs that it names.
    fn check_config_file(&self, main: &Path, path: &Path, config: &Config, run: &mut Run) -> Vec<PathBuf> {
        let is_part = path != main;
        let workspace = &self.selection.workspace;
        let listed = run.files.iter().position(|file| file.path.as_deref() == Some(path));
        let shown = listed.map_or_else(|| paths::show(path), |at| run.files[at].shown.clone());
        let analysis = match workspace.analyse_config_file(main, path) {
            Ok(analysis) => analysis,
            Err(error) => {
                run.has_bad_config = true;
                run.failures.push(format!("cannot read {shown}: {}", crate::vfs::explain(&error)));
                return Vec::new();
            }
        };
        let mut report = Report::new(&analysis.settings.levels);
        report.findings = workspace.findings(&analysis);
        // Only a run over all of its files shows that a glob matches none.
        for entry in config
            .unused_globs()
            .filter(|_| !is_part && path.parent().is_some_and(|folder| self.selection.covers(folder)))
        {
            let node = analysis.tree.node_at(entry.location.span.start());
            let rule = if entry.is_expected { &config::UNMET_EXPECTATION } else { &UNUSED_IGNORE };
            report.at(
                rule,
                node,
                entry.location.span,
                format!("no file that this entry names has a `{}` finding; remove the entry", entry.rule),
            );
        }
        report.findings.retain(|finding| {
            !config::is_stale_entry(&finding.rule.id)
                || listed.is_some() && config.level(&finding.rule).is_some()
        });
        report.findings.sort_by_key(|finding| finding.span);
        let file = FileOutcome::new(workspace, shown, &analysis, report.findings);
        if let Some(mistake) =
            file.problems.iter().find(|problem| config::is_mistake(&problem.rule, problem.severity))
        {
            run.has_bad_config = true;
            let mut failure = format!("bad configuration: {}", file.shown);
            if !report::shows_each_finding(self.selection.options) {
                let start = &mistake.place.start;
                failure += &format!(":{}:{}: {}", start.line, start.column, mistake.message);
            }
            run.failures.push(failure);
        }
        match listed {
            Some(at) => run.files[at] = file,
            None if !file.problems.is_empty() => run.files.push(file),
            None => {}
        }
        analysis.parts
    }
}
