//! From the paths on the command line to the files to check, grouped by project.

use std::collections::BTreeMap;
use std::ffi::OsStr;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::arguments::CheckOptions;
use crate::project::config::Config;
use crate::project::discovery::Project;
use crate::project::{Source, Workspace};
use crate::rules::RuleFilter;
use crate::specs::{self, Spec};
use crate::syntax::MAX_BYTES;
use crate::vfs::{self, Content};

pub struct Target {
    /// As the user would write it.
    pub shown: String,
    /// `None` for stdin without a name.
    pub path: Option<PathBuf>,
    pub is_named: bool,
    pub piped: Option<Box<Piped>>,
}

/// What came on stdin, which can be read only once.
pub struct Piped {
    pub source: Source,
    pub bytes: Vec<u8>,
}

/// Files that are checked against one index.
pub struct Group {
    pub project: Option<Project>,
    pub targets: Vec<Target>,
    /// The folders whose files are all among the targets.
    walked: Vec<PathBuf>,
}

pub struct Selection {
    pub groups: Vec<Group>,
    pub spec: Option<&'static Spec>,
    /// What `--config` names.
    config: Option<PathBuf>,
    filter: RuleFilter,
    /// Paths that could not be used, each with the reason.
    pub failures: Vec<String>,
}

impl Selection {
    pub fn of(options: &CheckOptions) -> Self {
        let (spec, config) =
            (options.spec.as_deref().and_then(specs::find), options.config.as_deref().map(vfs::normalise));
        let mut selection =
            Self { groups: Vec::new(), spec, config, filter: options.rule_filter(), failures: Vec::new() };
        if let Some((path, Err(error))) = options.config.as_deref().map(|path| (path, vfs::read(path))) {
            selection.failures.push(cannot_read(path.display(), &error));
            return selection;
        }
        let mut gatherer = Gatherer { workspace: selection.workspace(), ..Gatherer::default() };
        let (stdin, paths): (Vec<&PathBuf>, Vec<&PathBuf>) =
            options.paths.iter().partition(|path| path.as_os_str() == "-");
        // With a name for stdin and no path, the default `.` is not what was meant.
        let is_only_stdin = options.stdin_filename.is_some() && options.paths == [Path::new(".")];
        if !stdin.is_empty() || is_only_stdin {
            gatherer.add_stdin(options.stdin_filename.as_deref());
        }
        paths.into_iter().filter(|_| !is_only_stdin).for_each(|path| gatherer.add_path(path));
        (selection.groups, selection.failures) = gatherer.finish();
        selection
    }

    /// One that has read nothing yet.
    pub fn workspace(&self) -> Workspace {
        let mut workspace = Workspace::default();
        let text = |path: &Path| vfs::read(path).map(|content| content.decoded.text).unwrap_or_default();
        workspace
            .configs
            .choose(self.config.as_ref().map(|path| Arc::new(Config::read(Some(path.clone()), text(path)))));
        workspace.configs.set_filter(self.filter.clone());
        workspace
    }

    /// The folder of the project that a checked file belongs to.
    pub fn home_of(&self, path: &Path) -> Option<&Path> {
        let mut projects = self.groups.iter().filter_map(|group| group.project.as_ref());
        projects.find(|project| project.contains(path)).map(|project| project.folder.as_path())
    }

    pub fn piped(&mut self) -> Option<&mut Piped> {
        self.groups
            .iter_mut()
            .flat_map(|group| &mut group.targets)
            .find_map(|target| target.piped.as_deref_mut())
    }

    pub fn load(&self, workspace: &Workspace, target: &Target) -> Result<Source, String> {
        let source = match (&target.piped, &target.path) {
            (None, Some(path)) => workspace.load(path).map_err(|error| cannot_read(&target.shown, &error))?,
            (piped, _) => {
                piped.as_ref().map_or_else(|| Source::new(None, String::new()), |piped| piped.source.clone())
            }
        };
        Ok(Source { assigned: self.spec, is_named: target.is_named, ..source })
    }
}

impl Target {
    /// Compares as bytes, where a `Path` is compared part by part.
    fn raw_path(&self) -> Option<&OsStr> {
        self.path.as_deref().map(Path::as_os_str)
    }
}

impl Group {
    pub fn covers(&self, folder: &Path) -> bool {
        self.walked.iter().any(|walked| folder.starts_with(walked))
    }

    /// Whether no other checked file could look up this one's symbols.
    pub fn is_lone(&self) -> bool {
        self.targets.len() == 1
    }

    /// Indexes the project's files that are not themselves being checked.
    pub fn index_the_rest(&self, workspace: &Workspace) {
        let Some(project) = self.project.as_ref().filter(|project| !self.covers(&project.folder)) else {
            return;
        };
        let checked: FxHashSet<&Path> =
            self.targets.iter().filter_map(|target| target.path.as_deref()).collect();
        let rest = workspace
            .discover(project)
            .files
            .into_par_iter()
            .with_max_len(super::BATCH)
            .filter(|path| !checked.contains(path.as_path()));
        rest.for_each(|path| _ = workspace.index.update(&path, workspace.symbols_on_disk(&path)));
    }
}

/// A path for messages: from the working folder if it lies inside, or else in full.
pub fn show(path: &Path) -> String {
    let inside = std::env::current_dir().ok().and_then(|here| path.strip_prefix(here).ok());
    spell(inside.unwrap_or(path))
}

fn spell(path: &Path) -> String {
    let text = path.strip_prefix(".").unwrap_or(path).to_string_lossy();
    if cfg!(windows) { text.replace('\\', "/") } else { text.into_owned() }
}

fn cannot_read(path: impl std::fmt::Display, error: &io::Error) -> String {
    format!("cannot read {path}: {}", vfs::explain(error))
}

#[derive(Default)]
struct Gatherer {
    workspace: Workspace,
    by_project: BTreeMap<Option<Project>, Vec<Target>>,
    walked: Vec<PathBuf>,
    /// For each folder of a named file.
    projects: FxHashMap<PathBuf, Project>,
    failures: Vec<String>,
}

impl Gatherer {
    fn add_stdin(&mut self, name: Option<&Path>) {
        let path = name.map(vfs::normalise);
        let mut bytes = Vec::new();
        match io::stdin().lock().take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes) {
            Ok(_) => {
                let piped = Some(Box::new(Piped {
                    source: Source::of_content(path.as_deref(), Content::of_bytes(&bytes)),
                    bytes,
                }));
                self.add_named(Target {
                    shown: name.map_or("-".to_owned(), spell),
                    path,
                    is_named: true,
                    piped,
                });
            }
            Err(error) => self.failures.push(cannot_read("stdin", &error)),
        }
    }

    fn add_path(&mut self, given: &Path) {
        let path = vfs::normalise(given);
        match std::fs::metadata(given) {
            Ok(metadata) if metadata.is_dir() => self.add_folder(given, &path),
            Ok(_) => {
                self.add_named(Target { shown: spell(given), path: Some(path), is_named: true, piped: None })
            }
            Err(error) => self.failures.push(cannot_read(given.display(), &error)),
        }
    }

    fn add_named(&mut self, target: Target) {
        let folder = target.path.as_deref().and_then(Path::parent);
        let project = folder.map(|folder| {
            self.projects.entry(folder.to_owned()).or_insert_with(|| Project::around(folder, false)).clone()
        });
        self.by_project.entry(project).or_default().push(target);
    }

    fn add_folder(&mut self, given: &Path, folder: &Path) {
        let walked = Project { folder: folder.to_owned(), is_recursive: true };
        let found = self.workspace.discover(&walked);
        self.failures.extend(found.failures);
        let target = |path: PathBuf| {
            let shown = spell(&given.join(path.strip_prefix(folder).unwrap_or(&path)));
            Target { shown, path: Some(path), is_named: false, piped: None }
        };
        self.by_project
            .entry(Some(Project::around(folder, true)))
            .or_default()
            .par_extend(found.files.into_par_iter().map(target));
        self.walked.push(walked.folder);
    }

    /// A project that lies inside another joins it, so that a file named twice is checked once.
    fn finish(self) -> (Vec<Group>, Vec<String>) {
        let outermost = |project: &Project| {
            self.by_project
                .keys()
                .flatten()
                .find(|outer| outer.is_recursive && project.folder.starts_with(&outer.folder))
                .unwrap_or(project)
                .clone()
        };
        let homes: Vec<Option<Project>> =
            self.by_project.keys().map(|project| project.as_ref().map(outermost)).collect();
        let mut joined: BTreeMap<Option<Project>, Vec<Target>> = BTreeMap::new();
        for (home, targets) in homes.into_iter().zip(self.by_project.into_values()) {
            joined.entry(home).or_default().extend(targets);
        }
        let groups = joined.into_iter().map(|(project, mut targets)| {
            let rank = |target: &Target| (target.piped.is_none(), !target.is_named);
            targets.par_sort_by(|a, b| (a.raw_path(), rank(a)).cmp(&(b.raw_path(), rank(b))));
            targets.dedup_by(|a, b| a.raw_path() == b.raw_path());
            Group { walked: self.walked.clone(), project, targets }
        });
        (groups.collect(), self.failures)
    }
}
