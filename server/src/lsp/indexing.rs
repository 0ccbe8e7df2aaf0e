//! Builds the index in the background, and follows the disk.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use serde_json::json;
use tokio::sync::{Notify, watch};
use tower_lsp::lsp_types::notification::Progress;
use tower_lsp::lsp_types::request::WorkDoneProgressCreate;
use tower_lsp::lsp_types::*;

use super::Server;
use super::documents::{lock, path_of};
use crate::project::config;
use crate::project::discovery::Project;
use crate::syntax::Format;

/// After a rescan the indexer rests this many times as long, so that a huge folder cannot occupy a core.
const REST_FACTOR: u32 = 2;
const LONGEST_WAIT: Duration = Duration::from_secs(5);
const LONGEST_REST: Duration = Duration::from_secs(5);

#[derive(Default)]
pub struct Indexer {
    plan: Mutex<Plan>,
    wake: Notify,
    scanned: Notify,
}

#[derive(Default)]
struct Plan {
    folders: Vec<PathBuf>,
    /// For open files that lie outside the editor's folders.
    others: BTreeSet<Project>,
    /// Whether the index is marked as not ready, because a project has not been scanned yet.
    is_incomplete: bool,
}

impl Plan {
    fn projects(&self) -> impl Iterator<Item = Project> {
        self.folders.iter().map(|folder| Project::of_folder(folder)).chain(self.others.iter().cloned())
    }
}

impl Server {
    pub fn change_folders(&self, added: impl Iterator<Item = Url>, removed: impl Iterator<Item = Url>) {
        let mut plan = lock(&self.indexer.plan);
        for folder in removed.filter_map(|uri| path_of(&uri)) {
            plan.folders.retain(|known| *known != folder);
        }
        plan.folders.extend(added.filter_map(|uri| path_of(&uri)));
        self.workspace.configs.set_folders(plan.folders.clone());
        if !plan.folders.is_empty() {
            self.mark_incomplete(&mut plan);
        }
    }

    /// Makes sure that the files which `path` may refer to are indexed.
    pub fn index_around(&self, path: &Path) {
        let mut plan = lock(&self.indexer.plan);
        if !plan.projects().any(|project| project.contains(path)) {
            plan.others.insert(Project::around(path.parent().unwrap_or(path), false));
            self.mark_incomplete(&mut plan);
            self.indexer.wake.notify_one();
        }
    }

    /// Looks for changes on disk. Not every client reports them, so each open and save does this.
    pub fn look_at_disk(&self) {
        self.refresh_surroundings();
        self.indexer.wake.notify_one();
    }

    pub fn files_changed(self: &Arc<Self>, events: Vec<FileEvent>) {
        let mut paths: Vec<PathBuf> = events.iter().filter_map(|event| path_of(&event.uri)).collect();
        paths.retain(|path| !path.iter().any(|part| part == "node_modules" || part == ".git"));
        let is_read = |path: &PathBuf| {
            Format::of_path(path).is_some() || path.ends_with(".gitignore") || !path.is_file()
        };
        paths.retain(is_read);
        for config in paths.iter().filter(|path| config::is_config(path)) {
            self.workspace.configs.refresh(config, &self.workspace.vfs);
        }
        if !paths.is_empty() {
            self.look_at_disk();
        }
    }

    /// Waits, but not for ever, until the index has each project and the latest text of each open file.
    pub async fn wait_for_index(self: &Arc<Self>) {
        let ready = async {
            for open in self.documents.all() {
                self.check_latest(&open).await;
            }
            while let (scanned, false) = (self.indexer.scanned.notified(), self.workspace.index.is_ready()) {
                scanned.await;
            }
        };
        _ = tokio::time::timeout(LONGEST_WAIT, ready).await;
    }

    pub fn index_closed(self: &Arc<Self>, path: PathBuf) {
        let server = self.clone();
        tokio::task::spawn_blocking(move || {
            server.workspace.index_closed(&path);
            server.recheck_outdated();
        });
    }

    pub fn start_indexer(self: &Arc<Self>) {
        // One core stays free for the documents that are being edited.
        let threads = std::thread::available_parallelism().map_or(1, |cores| (cores.get() - 1).clamp(1, 8));
        _ = rayon::ThreadPoolBuilder::new().num_threads(threads).build_global();
        let server = self.clone();
        tokio::spawn(async move {
            loop {
                let started = Instant::now();
                if !server.scan().await {
                    tokio::time::sleep((started.elapsed() * REST_FACTOR).min(LONGEST_REST)).await;
                }
                server.indexer.wake.notified().await;
            }
        });
        if self.abilities().watches_files {
            let watchers = json!([{"globPattern": "**/*.{json,jsonc,jsonld,jsonl,ndjson,yaml,yml}"}, {"globPattern": "**/.gitignore"}, {"globPattern": "**/*", "kind": 4}]);
            let method = "workspace/didChangeWatchedFiles".to_owned();
            let (client, registration) = (
                self.client.clone(),
                Registration {
                    id: method.clone(),
                    method,
                    register_options: Some(json!({"watchers": watchers})),
                },
            );
            tokio::spawn(async move { client.register_capability(vec![registration]).await });
        }
    }

    /// Returns whether this was the first scan of some project.
    async fn scan(self: &Arc<Self>) -> bool {
        let (projects, is_first): (Vec<Project>, bool) = {
            let mut plan = lock(&self.indexer.plan);
            (plan.projects().collect(), std::mem::take(&mut plan.is_incomplete))
        };
        let (percent, shown) = watch::channel(0);
        if is_first && self.abilities().shows_progress {
            tokio::spawn(self.clone().show_progress(shown));
        }
        let (epoch, reporter) = (self.workspace.index.epoch(), percent.clone());
        let report = move |done: usize, total: usize| {
            let now = (100 * done / total) as u32;
            reporter.send_if_modified(|percent| std::mem::replace(percent, now.max(*percent)) < now);
        };
        _ = self.work(move |server| server.workspace.scan(&projects, &report)).await;
        if is_first {
            // The scan passes over open files, whose symbols come from their editors.
            for open in self.documents.all() {
                self.check_latest(&open).await;
            }
            self.workspace.index.end_scan();
            self.indexer.scanned.notify_waiters();
        }
        if self.workspace.index.epoch() != epoch {
            self.recheck_outdated();
            self.refresh_hints();
        }
        is_first
    }

    fn refresh_surroundings(&self) {
        let mut folders = BTreeSet::new();
        for path in self.documents.all().iter().filter_map(|open| open.path.as_deref()) {
            if folders.insert(path.parent().map(Path::to_owned)) {
                self.workspace.configs.refresh(path, &self.workspace.vfs);
            }
        }
        self.workspace.vfs.refresh();
        self.workspace.vfs.sweep();
        self.recheck_outdated();
    }

    fn mark_incomplete(&self, plan: &mut Plan) {
        if !std::mem::replace(&mut plan.is_incomplete, true) {
            self.workspace.index.begin_scan();
        }
    }

    /// Ends when the scan drops its side of the channel.
    async fn show_progress(self: Arc<Self>, mut percent: watch::Receiver<u32>) {
        let token = ProgressToken::String(format!("speclens/index/{}", uuid::Uuid::new_v4()));
        if self
            .client
            .send_request::<WorkDoneProgressCreate>(WorkDoneProgressCreateParams { token: token.clone() })
            .await
            .is_err()
        {
            return;
        }
        let send = |step| {
            self.client.send_notification::<Progress>(ProgressParams {
                token: token.clone(),
                value: ProgressParamsValue::WorkDone(step),
            })
        };
        send(WorkDoneProgress::Begin(WorkDoneProgressBegin {
            title: "Indexing".to_owned(),
            percentage: Some(0),
            ..Default::default()
        }))
        .await;
        while percent.changed().await.is_ok() {
            let percentage = Some(*percent.borrow_and_update());
            send(WorkDoneProgress::Report(WorkDoneProgressReport { percentage, ..Default::default() })).await;
        }
        send(WorkDoneProgress::End(WorkDoneProgressEnd::default())).await;
    }
}
