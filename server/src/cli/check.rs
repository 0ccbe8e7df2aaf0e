//! `speclens check`.

use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant};

use dashmap::DashMap;
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use rayon::prelude::*;

use super::arguments::CheckOptions;
use super::outcome::FileOutcome;
use super::targets::{self, Group, Selection, Target};
use super::{BATCH, FINDINGS, PASSED, TROUBLE, adopting, complain, fix, report, tell, unless_closed};
use crate::project::config::{self, Config, UNUSED_IGNORE};
use crate::project::{Analysis, Source, Workspace};
use crate::rules::{Report, Severity};
use crate::syntax::Format;

/// A run that ends sooner shows no progress bar.
const QUIET_START: Duration = Duration::from_millis(500);

#[derive(Default)]
pub struct Run {
    pub files: Vec<FileOutcome>,
    /// What could not be read or used. Any of these makes the status 2.
    pub failures: Vec<String>,
    /// Why a file that was named outright was not checked.
    notes: Vec<String>,
    has_bad_config: bool,
}

pub fn run(options: &CheckOptions) -> io::Result<u8> {
    _ = rayon::ThreadPoolBuilder::new()
        .num_threads(options.jobs.map_or(0, |jobs| jobs.get().min(256)))
        .use_current_thread()
        .build_global();
    if let Err(why) = options.validate() {
        complain(why);
        return Ok(TROUBLE);
    }
    let mut selection = Selection::of(options);
    if options.fix && !options.diff && report::is_for_machines(options.format) && selection.piped().is_some()
    {
        complain(
            "the fixed text of stdin and this report would both go to stdout; leave out `--fix` or `--format`",
        );
        return Ok(TROUBLE);
    }
    let mut run = check(&selection);
    let mut fixed = 0;
    if options.unsafe_fixes && !options.fix && !options.diff {
        tell("note: `--unsafe-fixes` changes nothing without `--fix` or `--diff`");
    }
    if run.has_bad_config && (options.fix || options.diff || options.add_ignores) {
        tell("note: nothing was changed, because the configuration has mistakes");
    } else if options.fix || options.diff {
        let result = fix::run(&mut selection, options)?;
        if !options.diff {
            (run, fixed) = (check(&selection), result.fixed);
        }
        run.failures.extend(result.failures);
    } else if options.add_ignores {
        let failures = adopting::add_ignores(&selection, &run);
        run = check(&selection);
        run.failures.extend(failures);
    }
    if options.quiet {
        run.files
            .iter_mut()
            .for_each(|file| file.problems.retain(|problem| problem.severity >= options.fail_on));
    }
    run.notes
        .iter()
        .filter(|_| !options.no_notes && !options.quiet)
        .for_each(|note| tell(format_args!("note: {note}")));
    // Text from stdin, fixed or not, takes the place of the report on stdout.
    let mut is_stdout_taken = false;
    if let Some(piped) =
        selection.piped().filter(|piped| options.fix && !options.diff && !piped.source.is_oversize)
    {
        unless_closed(io::stdout().write_all(&piped.bytes).and_then(|()| io::stdout().flush()))?;
        is_stdout_taken = true;
    }
    if !options.diff
        && (run.failures.is_empty() || !run.files.is_empty() || report::is_for_machines(options.format))
    {
        report::write(options, &run.files, fixed, is_stdout_taken)?;
    }
    run.failures.iter().for_each(complain);
    let has_findings =
        run.files.iter().flat_map(|file| &file.problems).any(|problem| problem.severity >= options.fail_on);
    let status = if !run.failures.is_empty() {
        TROUBLE
    } else if has_findings {
        FINDINGS
    } else {
        PASSED
    };
    // The process ends here, so freeing each finding would be wasted time.
    std::mem::forget((run, selection));
    Ok(status)
}

fn check(selection: &Selection) -> Run {
    let mut run = Run { failures: selection.failures.clone(), ..Run::default() };
    let progress = Progress::new(selection.groups.iter().map(|group| group.targets.len()).sum());
    for group in &selection.groups {
        let checker = Checker {
            selection,
            workspace: selection.workspace(),
            configs: DashMap::new(),
            progress: &progress,
        };
        checker.check_group(group, &mut run);
        if selection.groups.len() == 1 {
            std::mem::forget(checker);
        }
    }
    progress.bar.finish_and_clear();
    run.files.par_sort_by(|a, b| in_tree_order(&a.shown).cmp(in_tree_order(&b.shown)));
    run.files.dedup_by(|a, b| a.is_config && a.path == b.path);
    run.failures.dedup();
    run
}

/// Sorts as the parts of the path do.
fn in_tree_order(shown: &str) -> impl Iterator<Item = u8> {
    shown.bytes().map(|byte| if byte == b'/' { 0 } else { byte })
}

enum Step<'t> {
    Done(FileOutcome),
    /// Its findings need the symbols of the other files.
    Waiting(&'t Target, Box<Analysis>),
    Skipped,
    Failed(String),
}

struct Checker<'a> {
    selection: &'a Selection,
    workspace: Workspace,
    /// Those that govern a checked file.
    configs: DashMap<PathBuf, Arc<Config>>,
    progress: &'a Progress,
}

impl Checker<'_> {
    fn check_group(&self, group: &Group, run: &mut Run) {
        let steps: Vec<Step<'_>> = group
            .targets
            .par_iter()
            .with_max_len(BATCH)
            .map(|target| self.first_step(target, group.is_lone()))
            .collect();
        if steps.iter().any(|step| matches!(step, Step::Waiting(..))) {
            group.index_the_rest(&self.workspace);
        }
        let finish = |step| match step {
            Step::Waiting(target, analysis) => Step::Done(self.outcome(target.shown.clone(), &analysis)),
            other => other,
        };
        let first_file = run.files.len();
        let steps: Vec<Step<'_>> = steps.into_par_iter().with_max_len(BATCH).map(finish).collect();
        for (target, step) in group.targets.iter().zip(steps) {
            match step {
                Step::Done(file) => {
                    if target.is_named && file.spec.is_none() && !file.is_config && file.problems.is_empty() {
                        let shown = &target.shown;
                        run.notes.push(format!("{shown} follows no spec that speclens recognises; assign one with `--spec ID`, or under `overrides` in speclens.json"));
                    }
                    let is_page = file.path.as_deref().and_then(Format::of_path) == Some(Format::Markdown);
                    if !is_page || file.spec.is_some() || !file.problems.is_empty() {
                        run.files.push(file);
                    }
                }
                Step::Failed(failure) => run.failures.push(failure),
                Step::Skipped if target.is_named => {
                    run.notes.push(format!("{} is excluded by the configuration", target.shown))
                }
                Step::Skipped | Step::Waiting(..) => {}
            }
        }
        let mut configs: Vec<(PathBuf, Arc<Config>)> = self.configs.clone().into_iter().collect();
        configs.sort_by(|a, b| a.0.cmp(&b.0));
        configs
            .into_iter()
            .for_each(|(path, config)| self.check_config(group, path, &config, run, first_file));
    }

    fn first_step<'t>(&self, target: &'t Target, is_lone: bool) -> Step<'t> {
        self.progress.tick();
        let settings = self.workspace.settings(target.path.as_deref());
        if let Some((path, config)) =
            settings.config.as_ref().and_then(|config| Some((config.path.as_ref()?, config)))
            && !self.configs.contains_key(path)
        {
            self.configs.insert(path.clone(), config.clone());
        }
        if settings.is_excluded {
            return Step::Skipped;
        }
        let analysis = match self.selection.load(&self.workspace, target) {
            Ok(source) => self.workspace.analyse_with(source, settings, Default::default()),
            Err(failure) => return Step::Failed(failure),
        };
        if !analysis.uses_index() {
            return Step::Done(self.outcome(target.shown.clone(), &analysis));
        }
        if let Some(path) = target.path.as_deref().filter(|_| !is_lone) {
            self.workspace.index.update(path, analysis.shared_symbols());
        }
        Step::Waiting(target, Box::new(analysis))
    }

    fn outcome(&self, shown: String, analysis: &Analysis) -> FileOutcome {
        FileOutcome::new(&self.workspace, shown, analysis, self.workspace.findings(analysis))
    }

    /// A configuration that is in use is checked even if nobody asked, as its mistakes change the results.
    fn check_config(&self, group: &Group, path: PathBuf, config: &Config, run: &mut Run, first_file: usize) {
        let listed = run.files[first_file..]
            .iter()
            .position(|file| file.path.as_ref() == Some(&path))
            .map(|at| first_file + at);
        let shown = listed.map_or_else(|| targets::show(&path), |at| run.files[at].shown.clone());
        let analysis = match self.workspace.load(&path) {
            Ok(source) => self.workspace.analyse(Source {
                format: Format::Jsonc,
                assigned: Some(&config::SPEC),
                ..source
            }),
            Err(error) => {
                run.has_bad_config = true;
                return run.failures.push(format!("cannot read {shown}: {}", crate::vfs::explain(&error)));
            }
        };
        let mut report = Report::new(&analysis.settings.levels);
        report.findings = self.workspace.findings(&analysis);
        // Only a run over all of its files shows that a glob matches none.
        for entry in
            config.unused_globs().filter(|_| path.parent().is_some_and(|folder| group.covers(folder)))
        {
            let node = analysis.tree.node_at(entry.location.span.start());
            let rule = if entry.is_expected { &config::UNMET_EXPECTATION } else { &UNUSED_IGNORE };
            report.at(
                rule,
                node,
                entry.location.span,
                format!("no file that this entry names has a `{}` finding; remove the entry", entry.rule.id),
            );
        }
        let is_stale = |id: &str| [&*UNUSED_IGNORE.id, &*config::UNMET_EXPECTATION.id].contains(&id);
        report.findings.retain(|finding| {
            !is_stale(&finding.rule.id) || listed.is_some() && config.level(&finding.rule).is_some()
        });
        report.findings.sort_by_key(|finding| finding.span);
        let file = FileOutcome::new(&self.workspace, shown, &analysis, report.findings);
        if let Some(mistake) = file
            .problems
            .iter()
            .find(|problem| problem.severity == Severity::Error && !is_stale(&problem.rule.id))
        {
            run.has_bad_config = true;
            run.failures.push(format!(
                "bad configuration: {}:{}:{}: {}",
                file.shown, mistake.place.start.line, mistake.place.start.column, mistake.message
            ));
        }
        match listed {
            Some(at) => run.files[at] = file,
            None if !file.problems.is_empty() => run.files.push(file),
            None => {}
        }
    }
}

struct Progress {
    bar: ProgressBar,
    /// `None` where there is no terminal to draw on.
    started: Option<Instant>,
}

impl Progress {
    fn new(total: usize) -> Self {
        let bar = ProgressBar::with_draw_target(Some(total as u64), ProgressDrawTarget::hidden());
        Self { bar, started: io::stderr().is_terminal().then(Instant::now) }
    }

    fn tick(&self) {
        let Some(started) = self.started else { return };
        self.bar.inc(1);
        if started.elapsed() > QUIET_START && self.bar.is_hidden() {
            self.bar.set_style(
                ProgressStyle::with_template("Checking {bar:30} {pos}/{len} files")
                    .unwrap_or_else(|_| ProgressStyle::default_bar()),
            );
            self.bar.set_draw_target(ProgressDrawTarget::stderr());
        }
    }
}
