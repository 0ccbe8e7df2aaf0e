//! From the paths on the command line to the files to check.

use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rayon::prelude::*;

use super::arguments::CheckOptions;
use super::paths::{self, cannot_read, spell};
use crate::project::config::{Config, Contract};
use crate::project::{Catalogue, Discovered, File, Source, SpecRef, Workspace};
use crate::specs;
use crate::syntax::MAX_BYTES;
use crate::vfs::{self, Content};

pub struct Target {
    /// As the user would write it.
    pub shown: String,
    pub file: File,
    pub is_named: bool,
    pub piped: Option<Box<Piped>>,
}

/// What came on stdin, which can be read only once.
pub struct Piped {
    pub source: Source,
    pub bytes: Vec<u8>,
}

pub struct Selection<'a> {
    pub options: &'a CheckOptions,
    pub workspace: Workspace,
    /// Each file once, however often and by whatever name it was given.
    pub targets: Vec<Target>,
    /// The folders whose files are all among the targets.
    walked: Vec<PathBuf>,
    /// Paths that could not be used, each with the reason.
    pub failures: Vec<String>,
    pub notes: Vec<String>,
}

impl<'a> Selection<'a> {
    pub fn of(options: &'a CheckOptions) -> Self {
        let mut selection = Self {
            options,
            workspace: workspace_for(options),
            targets: Vec::new(),
            walked: Vec::new(),
            failures: Vec::new(),
            notes: Vec::new(),
        };
        match options.config.as_deref().map(|path| (path, vfs::read(path))) {
            Some((path, Err(error))) => selection.failures.push(cannot_read(path.display(), &error)),
            _ => selection.add_all(),
        }
        selection
    }

    /// Forgets all that has been read, for when files have been changed.
    pub fn forget_files(&mut self) {
        let folders = self.workspace.folders();
        self.workspace = workspace_for(self.options);
        self.workspace.set_folders(folders);
    }

    pub fn files(&self) -> Vec<&File> {
        self.targets.iter().map(|target| &target.file).collect()
    }

    pub fn covers(&self, folder: &Path) -> bool {
        self.walked.iter().any(|walked| folder.starts_with(walked))
    }

    pub fn piped(&mut self) -> Option<&mut Piped> {
        self.targets.iter_mut().find_map(|target| target.piped.as_deref_mut())
    }

    /// The text of the target at `position`, with what the command line says about it.
    pub fn source(
        &self,
        position: Option<usize>,
        read: &mut dyn FnMut() -> io::Result<Source>,
    ) -> io::Result<Source> {
        let Some(target) = position.map(|position| &self.targets[position]) else { return read() };
        let source = match &target.piped {
            Some(piped) => piped.source.clone(),
            None => read()?,
        };
        let assigned = self.options.spec.as_deref().map(|id| self.spec_for(target, id)).transpose()?;
        Ok(Source { assigned, is_named: target.is_named && !self.options.as_found, ..source })
    }

    fn spec_for(&self, target: &Target, id: &str) -> io::Result<SpecRef> {
        let spec = specs::find(id).map(SpecRef::from).or_else(|| self.catalogue_for(target).spec(id));
        spec.ok_or_else(|| io::Error::other(format!("its configuration declares no spec `{id}`")))
    }

    /// A configuration is governed by none, and a text without a name by that of the working folder.
    fn catalogue_for(&self, target: &Target) -> Catalogue {
        let beside =
            target.file.name().map_or_else(|| vfs::normalise("-".as_ref()), |it| it.with_file_name("-"));
        self.workspace.catalogue(Some(&beside))
    }

    /// Whether the flags name only specs and rules that are built in, or declared for some target.
    pub fn check_names(&self) -> Result<(), String> {
        let check = |catalogue: Catalogue| match self.options.spec.as_deref() {
            Some(id) if catalogue.spec(id).is_none() => Err(catalogue.unknown_spec(id)),
            _ => catalogue.check_filter(&self.options.rule_filter()),
        };
        check(Catalogue::default()).or_else(|_| {
            let mut folders = rustc_hash::FxHashSet::default();
            let one_in_each = self.targets.iter().filter(|target| folders.insert(target.file.path.parent()));
            let of_targets = one_in_each.map(|target| self.catalogue_for(target));
            check(Catalogue::joined(of_targets.chain([super::explain::catalogue_here()])))
        })
    }

    fn add_all(&mut self) {
        let options = self.options;
        let (stdin, given): (Vec<&PathBuf>, Vec<&PathBuf>) =
            options.paths.iter().partition(|path| path.as_os_str() == "-");
        // With a name for stdin and no path, the default `.` is not what was meant.
        let is_only_stdin = options.stdin_filename.is_some() && options.paths == [Path::new(".")];
        let given = if is_only_stdin { Vec::new() } else { self.existing(&given) };
        let (folders, files): (Vec<PathBuf>, Vec<PathBuf>) =
            given.into_iter().partition(|path| path.is_dir());
        self.walked =
            folders.iter().map(|folder| self.workspace.folder_at(&vfs::normalise(folder))).collect();
        self.workspace.set_folders(self.walked.clone());
        if !stdin.is_empty() || is_only_stdin {
            self.add_stdin(options.stdin_filename.as_deref());
        }
        let workspace = &self.workspace;
        self.targets.par_extend(files.par_iter().map(|given| Target {
            shown: spell(given),
            file: workspace.file_at(&vfs::normalise(given)),
            is_named: true,
            piped: None,
        }));
        for (given, folder) in folders.iter().zip(self.walked.clone()) {
            self.add_folder(given, &folder);
        }
        self.drop_repeats();
    }

    /// Expands wildcards, and notes each path that leads nowhere.
    fn existing(&mut self, given: &[&PathBuf]) -> Vec<PathBuf> {
        let mut existing = Vec::new();
        for &path in given {
            let Err(error) = std::fs::metadata(path) else {
                existing.push(path.clone());
                continue;
            };
            let matches = paths::expand(path);
            if matches.is_empty() && path.to_string_lossy().contains(['*', '?']) {
                self.failures.push(format!("no file matches {}", path.display()));
            } else if matches.is_empty() {
                self.failures.push(cannot_read(path.display(), &error));
            }
            existing.extend(matches);
        }
        existing
    }

    fn add_stdin(&mut self, name: Option<&Path>) {
        let file = name.map_or_else(File::nameless, |name| self.workspace.file_at(&vfs::normalise(name)));
        let mut bytes = Vec::new();
        if let Err(error) = io::stdin().lock().take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes) {
            return self.failures.push(cannot_read("stdin", &error));
        }
        let source = Source::of_content(file.name(), Content::of_bytes(&bytes));
        let piped = Some(Box::new(Piped { source, bytes }));
        self.targets.push(Target { shown: name.map_or("-".to_owned(), spell), file, is_named: true, piped });
    }

    fn add_folder(&mut self, given: &Path, folder: &Path) {
        let show = |path: &Path| match path.strip_prefix(folder) {
            Ok(inside) if inside.as_os_str().is_empty() => given.display().to_string(),
            Ok(inside) => spell(&given.join(inside)),
            Err(_) => paths::show(path),
        };
        let target = |Discovered { file, link }: &Discovered| Target {
            shown: show(link.as_deref().unwrap_or(&file.path)),
            file: file.clone(),
            is_named: false,
            piped: None,
        };
        let listings = self.workspace.discover(folder);
        for listing in &listings {
            self.targets.par_extend(listing.files.par_iter().map(target));
            self.failures.extend(
                listing.failures.iter().map(|(path, why)| format!("cannot read {}: {why}", show(path))),
            );
        }
        if listings.iter().all(|listing| listing.files.is_empty())
            && listings.iter().any(|listing| listing.has_ignored)
        {
            self.notes.push(format!(
                "Git ignores all there is to check in {}; name the files or their own folder",
                show(folder)
            ));
        }
        let is_passed_over = |repository: &&PathBuf| {
            !listings.iter().any(|listing| listing.folder == **repository)
                && !self.walked.contains(repository)
                && !self.workspace.settings(Some(repository)).is_excluded
        };
        for repository in listings.iter().flat_map(|listing| &listing.repositories).filter(is_passed_over) {
            self.notes
                .push(format!("{} is another Git repository; name it to have it checked", show(repository)));
        }
    }

    /// Of a file's names, that of stdin is kept, then one given outright, then one that is no link.
    fn drop_repeats(&mut self) {
        fn order(target: &Target) -> impl Ord {
            let file = &target.file;
            (file.real().as_os_str(), target.piped.is_none(), !target.is_named, file.path.as_os_str())
        }
        self.targets.par_sort_by(|a, b| order(a).cmp(&order(b)));
        self.targets.dedup_by(|a, b| a.file.real().as_os_str() == b.file.real().as_os_str());
    }
}

fn workspace_for(options: &CheckOptions) -> Workspace {
    let mut workspace = Workspace::default();
    let chosen = options.config.as_deref().map(|path| {
        let path = vfs::normalise(path);
        let text = vfs::read(&path).map(|content| content.decoded.text).unwrap_or_default();
        // Its patterns are compared with the paths that files go by.
        let folder = workspace.folder_at(path.parent().unwrap_or(&path));
        Arc::new(Config::read(Some(folder.join(path.file_name().unwrap_or_default())), text))
    });
    workspace.configs.choose(chosen);
    workspace.configs.set_filter(options.rule_filter());
    workspace.configs.set_contract(Contract::of_flags(options.schema.as_deref(), options.api.as_deref()));
    workspace
}
