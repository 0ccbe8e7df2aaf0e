//! Brings the findings of files that are not open to the client: pushed, until it asks for them itself.

use std::collections::BTreeMap;
use std::hash::BuildHasher;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use rustc_hash::{FxBuildHasher, FxHashMap};
use tower_lsp::lsp_types::*;

use super::Server;
use super::documents::{Name, OpenDocument};
use super::scheduling::lock;

/// More findings in files that are not open would only slow the editor down.
pub const MOST_IN_PROJECT: usize = 5000;

/// Only the message thread uses it, so what is said about a file keeps its order.
#[derive(Default)]
pub struct ProjectDiagnostics(Mutex<State>);

#[derive(Default)]
struct State {
    shown: Shown,
    /// What the client has been pushed. The digest is `None` for what it was told while the file was open.
    pushed: FxHashMap<PathBuf, (Url, Option<u64>)>,
    is_pulled: bool,
    /// Documents closed since the last pull. A client that pulls keeps their findings until it is told otherwise.
    closed: Vec<Url>,
    has_told_of_cap: bool,
}

#[derive(Default)]
pub struct Shown {
    pub files: BTreeMap<PathBuf, Arc<FileDiagnostics>>,
    /// How many findings are over the cap.
    pub hidden: usize,
}

pub struct FileDiagnostics {
    uri: Url,
    items: Vec<Diagnostic>,
    digest: u64,
}

impl FileDiagnostics {
    pub fn new(uri: Url, items: Vec<Diagnostic>) -> Self {
        let digest = FxBuildHasher.hash_one(serde_json::to_vec(&(&uri, &items)).unwrap_or_default());
        Self { uri, items, digest }
    }

    /// `version` is that of an open document.
    fn report(&self, version: Option<i32>, known: Option<&str>) -> WorkspaceDocumentDiagnosticReport {
        // A client may have shown other findings while the file was open, so closing it changes the id.
        let result_id = format!("{}-{:x}", if version.is_some() { "open" } else { "saved" }, self.digest);
        let (uri, version) = (self.uri.clone(), version.map(i64::from));
        if known == Some(&result_id) {
            let report = UnchangedDocumentDiagnosticReport { result_id };
            return WorkspaceUnchangedDocumentDiagnosticReport {
                uri,
                version,
                unchanged_document_diagnostic_report: report,
            }
            .into();
        }
        let report = FullDocumentDiagnosticReport { result_id: Some(result_id), items: self.items.clone() };
        WorkspaceFullDocumentDiagnosticReport { uri, version, full_document_diagnostic_report: report }.into()
    }
}

impl Server {
    pub fn show_project(&self, mut shown: Shown) {
        let state = &mut *lock(&self.project_diagnostics.0);
        for path in self.documents.all().iter().filter_map(|open| open.path()) {
            shown.files.remove(path);
        }
        if shown.hidden > 0 && !std::mem::replace(&mut state.has_told_of_cap, true) {
            self.inform(format!(
                "speclens lists at most {MOST_IN_PROJECT} findings in files that are not open, files with errors first. \
                 `speclens check` prints them all."
            ));
        }
        state.shown = shown;
        if !state.is_pulled {
            self.push_changes(state);
        }
    }

    /// From now on the document has findings of its own.
    pub fn hand_over_to_document(&self, open: &OpenDocument) {
        let Some(path) = open.path() else { return };
        let state = &mut *lock(&self.project_diagnostics.0);
        state.shown.files.remove(path);
        let Some((uri, _)) = state.pushed.remove(path) else { return };
        if self.capabilities().pulls_diagnostics || Name::of(&uri) != Name::of(&open.uri) {
            self.publish(uri, Vec::new(), None);
        }
    }

    /// What was pushed for a closed document stays, until the file on disk has been checked.
    pub fn take_over_from_document(&self, closed: &OpenDocument) {
        let state = &mut *lock(&self.project_diagnostics.0);
        if self.capabilities().pulls_diagnostics {
            return state.closed.extend(state.is_pulled.then(|| closed.uri.clone()));
        }
        let is_listed = |path: &&Path| {
            self.shows_closed_files_in(path)
                && path.is_file()
                && self.folders.uri_of(path).is_some_and(|uri| Name::of(&uri) == Name::of(&closed.uri))
        };
        match closed.path().filter(is_listed) {
            Some(path) if !state.is_pulled => {
                _ = state.pushed.insert(path.to_owned(), (closed.uri.clone(), None))
            }
            _ => self.publish(closed.uri.clone(), Vec::new(), None),
        }
    }

    /// For a client that asks about a file after closing it. One that is pushed such findings would show them twice.
    pub fn pulled_diagnostics_of(&self, path: &Path) -> Vec<Diagnostic> {
        let state = lock(&self.project_diagnostics.0);
        let file = state.shown.files.get(path).filter(|_| state.is_pulled);
        file.map(|file| file.items.clone()).unwrap_or_default()
    }

    /// Takes back what was pushed, and pushes no more.
    pub fn switch_to_pulling(&self) {
        let state = &mut *lock(&self.project_diagnostics.0);
        state.is_pulled = true;
        state.pushed.drain().for_each(|(_, (uri, _))| self.publish(uri, Vec::new(), None));
    }

    /// Open documents are in it, because a client pulls only those that are on screen.
    pub async fn workspace_report(
        self: &Arc<Self>,
        previous: Vec<PreviousResultId>,
    ) -> WorkspaceDiagnosticReport {
        let mut files: Vec<(Option<i32>, Arc<FileDiagnostics>)> = Vec::new();
        for open in self.documents.all().iter().filter(|open| open.file.is_some()) {
            if let Some((snapshot, checked)) = self.check_latest(open).await
                && checked.analysis.is_checked
                && let Ok(items) = self.diagnostics(open, &snapshot, checked).await
            {
                files.push((Some(snapshot.version), FileDiagnostics::new(open.uri.clone(), items).into()));
            }
        }
        files.extend(lock(&self.project_diagnostics.0).shown.files.values().map(|file| (None, file.clone())));
        let mut closed = std::mem::take(&mut lock(&self.project_diagnostics.0).closed);
        closed.retain(|uri| self.documents.get(uri).is_none());
        let closed = closed.into_iter().map(|uri| PreviousResultId { uri, value: String::new() });
        let mut previous: FxHashMap<Name, PreviousResultId> =
            closed.chain(previous).map(|known| (Name::of(&known.uri), known)).collect();
        let report = |(version, file): (Option<i32>, Arc<FileDiagnostics>)| {
            file.report(version, previous.remove(&Name::of(&file.uri)).map(|known| known.value).as_deref())
        };
        let mut items: Vec<_> = files.into_iter().map(report).collect();
        // Without an id, the client stops asking about a file.
        items.extend(previous.into_values().map(|known| {
            let empty = FullDocumentDiagnosticReport::default();
            WorkspaceFullDocumentDiagnosticReport {
                uri: known.uri,
                version: None,
                full_document_diagnostic_report: empty,
            }
            .into()
        }));
        WorkspaceDiagnosticReport { items }
    }

    fn push_changes(&self, State { shown, pushed, .. }: &mut State) {
        pushed.retain(|path, (uri, _)| {
            let stays = shown.files.get(path).is_some_and(|file| Name::of(&file.uri) == Name::of(uri));
            if !stays {
                self.publish(uri.clone(), Vec::new(), None);
            }
            stays
        });
        for (path, file) in &shown.files {
            if pushed.get(path).is_none_or(|(_, digest)| *digest != Some(file.digest)) {
                pushed.insert(path.clone(), (file.uri.clone(), Some(file.digest)));
                self.publish(file.uri.clone(), file.items.clone(), None);
            }
        }
    }
}
