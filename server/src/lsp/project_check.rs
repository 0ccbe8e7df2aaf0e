//! Has the driver check the files that are not open, and only those whose findings may have changed.

use std::cmp::Reverse;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};

use rayon::ThreadPool;
use rustc_hash::{FxHashMap, FxHashSet};

use super::progress::Progress;
use super::project_diagnostics::{FileDiagnostics, MOST_IN_PROJECT, Shown};
use super::scheduling::lock;
use super::to_proto::Converter;
use super::{Server, diagnostics};
use crate::project::{File, Inputs, Job, Listing, Project, Surroundings};
use crate::rules::Severity;
use crate::symbols::Lookups;
use crate::vfs::Reads;

/// One file's new symbols can outdate others, and those can make room under the cap for more.
const MOST_ROUNDS: usize = 4;
/// Fewer files are checked before a progress bar would appear.
const MANY_FILES: usize = 500;
const MOST_THREADS: usize = 4;

pub struct ProjectCheck {
    /// Its own threads, so that a request never queues behind them.
    pool: Option<ThreadPool>,
    entries: Mutex<Entries>,
}

type Entries = FxHashMap<OsString, Entry>;

struct Entry {
    inputs: Inputs,
    outcome: Outcome,
}

#[derive(Default)]
struct Outcome {
    lookups: Option<Lookups>,
    worst: Option<Severity>,
    count: usize,
    /// Kept only for the files that fit under the cap.
    diagnostics: Option<Arc<FileDiagnostics>>,
}

struct Round<'a> {
    server: &'a Server,
    progress: &'a Progress,
    /// How many diagnostics this round has kept.
    kept: AtomicUsize,
    has_woken_documents: AtomicBool,
}

impl ProjectCheck {
    pub fn new() -> Self {
        // They all give way to an edit, so no core needs to be kept free.
        let threads = std::thread::available_parallelism().map_or(1, |cores| cores.get().min(MOST_THREADS));
        Self {
            pool: rayon::ThreadPoolBuilder::new().num_threads(threads).build().ok(),
            entries: Mutex::default(),
        }
    }

    /// `linked` are the projects whose index is needed besides those of the editor's folders.
    pub fn run(&self, server: &Server, linked: &[Arc<Project>], progress: &Progress) -> Shown {
        let run = || run(server, &mut lock(&self.entries), linked, progress);
        match &self.pool {
            Some(pool) => pool.install(run),
            None => run(),
        }
    }
}

fn run(server: &Server, entries: &mut Entries, linked: &[Arc<Project>], progress: &Progress) -> Shown {
    let workspace = &server.workspace;
    let (mut listings, mut projects) = (Vec::new(), linked.to_vec());
    for folder in workspace.folders() {
        let found = workspace.discover(&folder);
        projects.extend(found.iter().map(|listing| workspace.project_of_folder(&listing.folder)));
        if server.shows_closed_files_in(&folder) {
            listings.extend(found);
        }
    }
    projects.sort_by_key(Arc::as_ptr);
    projects.dedup_by_key(|project| Arc::as_ptr(project));
    let is_first = projects.iter().any(|project| !project.index.is_ready());
    let mut to_show = FxHashSet::default();
    for number in 0..MOST_ROUNDS {
        let parts = parts_beyond(server, &listings);
        let files = closed_files(server, &listings, &parts);
        let paths: FxHashSet<_> = files.iter().map(|file| file.path.as_os_str()).collect();
        entries.retain(|path, _| paths.contains(path.as_os_str()));
        to_show = apply_cap(entries);
        let outdated: Vec<&File> =
            files.into_iter().filter(|file| is_outdated(server, entries, &to_show, &file.path)).collect();
        if number > 0 && outdated.is_empty() {
            break;
        }
        if number == 0 && (is_first || outdated.len() > MANY_FILES) {
            // Most files are analysed once for the index, and once more for their findings.
            progress.expect(2 * outdated.len());
        }
        let round = Round { server, progress, kept: 0.into(), has_woken_documents: false.into() };
        round.check(&outdated, entries);
        if number == 0 {
            projects.iter().for_each(|project| workspace.index_project(project, &|| round.before_each()));
        }
        to_show = apply_cap(entries);
    }
    workspace.sweep(&projects);
    let hidden = entries.iter().filter(|(path, _)| !to_show.contains(*path));
    let hidden = hidden.map(|(_, entry)| entry.outcome.count).sum();
    let files =
        entries.iter().filter_map(|(path, entry)| Some((path.into(), entry.outcome.diagnostics.clone()?)));
    Shown { files: files.collect(), hidden }
}

/// The parts that the listed files name, which may lie elsewhere.
fn parts_beyond(server: &Server, listings: &[Arc<Listing>]) -> Vec<File> {
    let workspace = &server.workspace;
    let parts = workspace.all_parts();
    if parts.is_empty() {
        return Vec::new();
    }
    let files = listings.iter().flat_map(|listing| &listing.files);
    let listed: FxHashSet<&Path> = files.map(|found| found.file.path.as_path()).collect();
    let is_beyond = |(part, root): &(PathBuf, PathBuf)| {
        listed.contains(root.as_path()) && !listed.contains(part.as_path())
    };
    parts.into_iter().filter(is_beyond).map(|(part, _)| workspace.file_at(&part)).collect()
}

fn closed_files<'a>(server: &Server, listings: &'a [Arc<Listing>], parts: &'a [File]) -> Vec<&'a File> {
    let mut seen = FxHashSet::default();
    let files = listings.iter().flat_map(|listing| &listing.files).map(|found| &found.file).chain(parts);
    files.filter(|file| seen.insert(file.real().as_os_str()) && !server.workspace.is_open(file)).collect()
}

fn is_outdated(server: &Server, entries: &Entries, to_show: &FxHashSet<OsString>, path: &Path) -> bool {
    let workspace = &server.workspace;
    let Some(Entry { inputs, outcome }) = entries.get(path.as_os_str()) else { return true };
    let has_same_names = |lookups: &Lookups| lookups.are_current(&workspace.project_of(path).index, path);
    !workspace.is_current(Some(path), inputs)
        || !outcome.lookups.as_ref().is_none_or(has_same_names)
        || outcome.diagnostics.is_none() && to_show.contains(path.as_os_str())
}

/// Returns the files that fit, those with the worst findings first, and drops the diagnostics of the rest.
fn apply_cap(entries: &mut Entries) -> FxHashSet<OsString> {
    let mut with_findings: Vec<_> = entries.iter_mut().filter(|(_, entry)| entry.outcome.count > 0).collect();
    with_findings.sort_unstable_by_key(|(path, entry)| (Reverse(entry.outcome.worst), *path));
    let (mut total, mut fitting) = (0, FxHashSet::default());
    for (path, entry) in with_findings {
        total += entry.outcome.count;
        if total <= MOST_IN_PROJECT {
            fitting.insert(path.clone());
        } else {
            entry.outcome.diagnostics = None;
        }
    }
    fitting
}

impl Round<'_> {
    fn check(&self, files: &[&File], entries: &mut Entries) {
        for mut checked in self.server.workspace.check(files, self) {
            let report = checked.report.unwrap_or_else(|error| {
                if error.kind() != std::io::ErrorKind::NotFound {
                    tracing::warn!(file = %checked.path.display(), %error, "cannot be read");
                }
                None
            });
            let (outcome, reads) = report.unwrap_or_default();
            checked.inputs.reads.extend(&reads);
            entries.insert(checked.path.into(), Entry { inputs: checked.inputs, outcome });
        }
    }
}

impl Job for Round<'_> {
    type Report = (Outcome, Reads);

    fn before_each(&self) {
        self.server.scheduler.give_way();
        self.progress.step();
    }

    fn report(&self, file: &Surroundings<'_>) -> Self::Report {
        // The index is complete by now, and the open documents are the first to gain from that.
        if file.analysis.uses_index() && !self.has_woken_documents.swap(true, Ordering::Relaxed) {
            self.server.wake_outdated();
        }
        let findings = file.findings();
        let (mut reads, count) = (file.reads(), diagnostics::count(&findings));
        let worst = findings.iter().map(|finding| finding.severity).max();
        let mut outcome = Outcome { lookups: file.lookups(), worst, count, diagnostics: None };
        if count > 0 && self.kept.fetch_add(count, Ordering::Relaxed) < MOST_IN_PROJECT {
            let converter = Converter::for_closed_file(self.server, &file.analysis.source);
            let items = diagnostics::all(&converter, &findings);
            outcome.diagnostics = converter.own_uri().map(|uri| Arc::new(FileDiagnostics::new(uri, items)));
            reads.extend(&converter.reads());
        }
        (outcome, reads)
    }
}
