//! The two loops that follow the disk: one notices what has changed, and one checks the files that are not open.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::Instant;

use serde_json::json;
use tower_lsp::lsp_types::{FileEvent, Registration};

use super::project_check::ProjectCheck;
use super::scheduling::rest_after;
use super::{Server, from_proto, progress};
use crate::project::Project;
use crate::syntax::Format;

impl Server {
    pub fn start_background_work(self: &Arc<Self>) {
        self.scheduler.project_check.request();
        tokio::spawn(self.clone().refresh_loop());
        tokio::spawn(self.clone().project_loop());
        if self.capabilities().watches_files {
            self.register_watchers();
        }
    }

    /// Looks for changes on disk. Not every client reports them, so each open and save does this.
    /// The configuration of `path` is read at once, so that the next answer about it is right.
    pub fn look_at_disk(&self, path: Option<&Path>) {
        if path.is_some_and(|path| self.workspace.configs.refresh(path, &self.workspace.vfs)) {
            self.wake_outdated();
        }
        self.scheduler.refresh.request();
    }

    pub fn files_changed(&self, events: &[FileEvent]) {
        let matters = |path: PathBuf| {
            let is_passed_over = path
                .parent()
                .is_some_and(|folder| folder.iter().any(|part| part == "node_modules" || part == ".git"));
            !is_passed_over
                && (Format::of_path(&path).is_some() || path.ends_with(".gitignore") || !path.is_file())
        };
        if events.iter().filter_map(|event| from_proto::path(&event.uri)).any(matters) {
            self.look_at_disk(None);
        }
    }

    /// Waits until what has been reported so far is in the index and in the project's findings.
    pub async fn background_is_done(self: &Arc<Self>) {
        self.check_all_open().await;
        self.scheduler.refresh.is_done().await;
        self.scheduler.project_check.is_done().await;
    }

    async fn refresh_loop(self: Arc<Self>) {
        let chore = &self.scheduler.refresh;
        loop {
            chore.is_due().await;
            let started = Instant::now();
            let refresh = |server: &Arc<Self>| {
                server.workspace.refresh();
                server.documents.all().iter().for_each(|open| open.refresh_encoding());
                server.spread_changes();
            };
            chore.run(async { _ = self.run_blocking(refresh).await }).await;
            tokio::time::sleep(rest_after(started)).await;
        }
    }

    async fn project_loop(self: Arc<Self>) {
        let (chore, check) = (&self.scheduler.project_check, Arc::new(ProjectCheck::new()));
        loop {
            chore.is_due().await;
            self.scheduler.typing_has_stopped().await;
            let started = Instant::now();
            chore.run(self.check_project(check.clone())).await;
            self.scheduler.rest_until_edit(started).await;
        }
    }

    async fn check_project(self: &Arc<Self>, check: Arc<ProjectCheck>) {
        self.check_all_open().await;
        let epochs = || self.workspace.projects().iter().map(|project| project.index.epoch()).sum::<u64>();
        let before = epochs();
        let progress = progress::start(self.client.clone(), self.capabilities().shows_progress);
        let shown =
            self.run_blocking(move |server| check.run(server, &server.projects_of_documents(), &progress));
        if let Ok(shown) = shown.await {
            self.show_project(shown);
        }
        self.wake_outdated();
        if epochs() != before {
            self.refresh_hints();
        }
    }

    /// Those whose index some open document uses.
    fn projects_of_documents(&self) -> Vec<Arc<Project>> {
        let mut documents = self.documents.all();
        documents.retain(|open| open.uses_index.load(Ordering::SeqCst));
        documents.iter().filter_map(|open| Some(self.workspace.project_of(open.path()?))).collect()
    }

    fn register_watchers(&self) {
        let watchers = json!([
            {"globPattern": "**/*.{json,jsonc,jsonld,jsonl,ndjson,yaml,yml,md,markdown}"},
            {"globPattern": "**/.gitignore"},
            // A folder that is moved or deleted is reported without its files.
            {"globPattern": "**/*", "kind": 5},
        ]);
        let method = "workspace/didChangeWatchedFiles".to_owned();
        let registration = Registration {
            id: method.clone(),
            method,
            register_options: Some(json!({"watchers": watchers})),
        };
        let client = self.client.clone();
        tokio::spawn(async move { client.register_capability(vec![registration]).await });
    }
}
