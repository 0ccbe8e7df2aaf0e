//! When open documents are analysed: once for each version, and again when what they have read changes.

use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::Duration;

use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::{Diagnostic, Url};

use super::Server;
use super::diagnostics;
use super::documents::{AnalysisCache, Checked, OpenDocument, Snapshot};
use super::to_proto::Converter;
use crate::features::Document;
use crate::project::{Analysis, Inputs, Source};

/// An answer that may be incomplete is better than none for longer than this.
pub const LONGEST_WAIT: Duration = Duration::from_secs(5);

pub trait Answer<T>: FnOnce(Document<'_>, &Converter<'_>) -> Option<T> + Send + 'static {}

impl<T, F: FnOnce(Document<'_>, &Converter<'_>) -> Option<T> + Send + 'static> Answer<T> for F {}

/// One version of an open document.
pub type Version = (Arc<OpenDocument>, Arc<Snapshot>);

impl Server {
    /// Answers a request from the text as it is now. `None` if the document is not open.
    pub async fn with_document<T: Send + 'static>(
        self: &Arc<Self>,
        uri: &Url,
        answer: impl Answer<T>,
    ) -> Result<Option<T>> {
        let Some(version) = self.version_of(uri) else { return Ok(None) };
        self.with_version(version, answer).await
    }

    /// Like [`Self::with_document`], for an answer that points into other files. They are first compared with the disk.
    pub async fn with_project<T: Send + 'static>(
        self: &Arc<Self>,
        uri: &Url,
        answer: impl Answer<T>,
    ) -> Result<Option<T>> {
        let Some(version) = self.version_of(uri) else { return Ok(None) };
        _ = tokio::time::timeout(LONGEST_WAIT, self.catch_up(&version)).await;
        self.with_version(version, answer).await
    }

    pub fn version_of(&self, uri: &Url) -> Option<Version> {
        let open = self.documents.get(uri)?;
        let snapshot = open.current()?;
        Some((open, snapshot))
    }

    pub async fn with_version<T: Send + 'static>(
        self: &Arc<Self>,
        (open, snapshot): Version,
        answer: impl Answer<T>,
    ) -> Result<Option<T>> {
        let checked = self.check(&open, &snapshot).await?;
        self.run_blocking(move |server| {
            let (_urgent, workspace) = (server.scheduler.urgent(), &server.workspace);
            let before = workspace.revision();
            let document = Document { workspace, analysis: &checked.analysis, findings: &checked.findings };
            let answer = answer(document, &Converter::for_document(server, &open, &snapshot));
            // An edit across files looks at the disk, and may have found changes there.
            if workspace.revision() != before {
                server.spread_changes();
            }
            answer
        })
        .await
    }

    /// Brings a document's project up to the disk, and to the latest text of each open file.
    pub async fn catch_up(self: &Arc<Self>, (open, snapshot): &Version) -> Result<()> {
        let checked = self.check(open, snapshot).await?;
        self.check_all_open().await;
        let turn = self.scheduler.catch_up_lock.clone().lock_owned().await;
        self.run_blocking(move |server| {
            let (_turn, workspace) = (turn, &server.workspace);
            workspace.refresh();
            // Without symbols, a document points only into files that it reads itself.
            if !checked.analysis.symbols.is_empty() {
                workspace.index_project(&workspace.project_of_source(&checked.analysis.source), &|| {});
            }
            server.spread_changes();
        })
        .await
    }

    /// Runs `work` off the message loop. A panic in it fails the one request.
    pub async fn run_blocking<T: Send + 'static>(
        self: &Arc<Self>,
        work: impl FnOnce(&Arc<Self>) -> T + Send + 'static,
    ) -> Result<T> {
        let server = self.clone();
        tokio::task::spawn_blocking(move || work(&server)).await.map_err(|error| {
            tracing::error!(%error, "a request failed");
            Error {
                message: format!("speclens failed; please report it: {error}").into(),
                ..Error::internal_error()
            }
        })
    }

    /// The newest text and its findings. Versions that came and went while waiting are skipped.
    pub async fn check_latest(
        self: &Arc<Self>,
        open: &Arc<OpenDocument>,
    ) -> Option<(Arc<Snapshot>, Arc<Checked>)> {
        drop(open.analysis_lock.lock().await);
        let snapshot = open.current()?;
        let checked = self.check(open, &snapshot).await.ok()?;
        Some((snapshot, checked))
    }

    pub async fn check_all_open(self: &Arc<Self>) {
        for open in self.documents.all() {
            self.check_latest(&open).await;
        }
    }

    /// Keeps a document's findings and symbols current for as long as it is open.
    pub async fn diagnostics_loop(self: Arc<Self>, open: Arc<OpenDocument>) {
        let (mut announced, mut pushed) = (None, None);
        while open.current().is_some() {
            if let Some((snapshot, checked)) = self.check_latest(&open).await {
                let status = super::notifier::status_of(&checked.analysis);
                if announced.replace(status.clone()).as_ref() != Some(&status) {
                    self.announce(&open.uri, status);
                }
                if !self.capabilities().pulls_diagnostics {
                    self.push(&open, snapshot, checked, &mut pushed).await;
                }
            }
            open.wake.notified().await;
        }
    }

    /// Has all files checked again whose findings may no longer hold, the open ones first.
    pub fn spread_changes(&self) {
        self.wake_outdated();
        self.scheduler.project_check.request();
    }

    pub fn wake_outdated(&self) {
        let now = self.workspace.revision();
        for open in self.documents.all() {
            // One that is being analysed may have started from what is now outdated.
            let checked = open.current().and_then(|snapshot| snapshot.checked());
            if checked.is_none_or(|checked| !checked.holds(&open, now)) {
                open.wake.notify_one();
            }
        }
    }

    async fn push(
        self: &Arc<Self>,
        open: &Arc<OpenDocument>,
        snapshot: Arc<Snapshot>,
        checked: Arc<Checked>,
        pushed: &mut Option<(i32, Vec<Diagnostic>)>,
    ) {
        let Ok(diagnostics) = self.diagnostics(open, &snapshot, checked).await else { return };
        let news = (snapshot.version, diagnostics);
        if open.is_at(&snapshot) && pushed.as_ref() != Some(&news) {
            self.publish(open.uri.clone(), news.1.clone(), Some(news.0));
            *pushed = Some(news);
        }
    }

    pub async fn diagnostics(
        self: &Arc<Self>,
        open: &Arc<OpenDocument>,
        snapshot: &Arc<Snapshot>,
        checked: Arc<Checked>,
    ) -> Result<Vec<Diagnostic>> {
        let is_quick =
            checked.findings.len() <= 64 && checked.findings.iter().all(|finding| finding.related.is_none());
        let (open, snapshot) = (open.clone(), snapshot.clone());
        let convert = move |server: &Arc<Self>| {
            diagnostics::all(&Converter::for_document(server, &open, &snapshot), &checked.findings)
        };
        if is_quick { Ok(convert(self)) } else { self.run_blocking(convert).await }
    }

    pub async fn check(
        self: &Arc<Self>,
        open: &Arc<OpenDocument>,
        snapshot: &Arc<Snapshot>,
    ) -> Result<Arc<Checked>> {
        let known = || snapshot.checked().filter(|checked| checked.holds(open, self.workspace.revision()));
        if let Some(checked) = known() {
            return Ok(checked);
        }
        let mut cache = open.analysis_lock.clone().lock_owned().await;
        if let Some(checked) = known() {
            return Ok(checked);
        }
        // The result is kept by the worker, as the request that started it may be cancelled.
        let (open, snapshot) = (open.clone(), snapshot.clone());
        self.run_blocking(move |server| server.check_now(&open, &snapshot, &mut cache)).await
    }

    fn check_now(
        &self,
        open: &OpenDocument,
        snapshot: &Arc<Snapshot>,
        cache: &mut AnalysisCache,
    ) -> Arc<Checked> {
        let (_urgent, workspace) = (self.scheduler.urgent(), &self.workspace);
        if let Some(opened) = cache.opened.take().filter(|opened| !Arc::ptr_eq(opened, snapshot)) {
            self.analyse(open, &opened, cache);
        }
        let (revision, generation, earlier) = (workspace.revision(), open.generation(), snapshot.checked());
        let (analysis, inputs) = match &earlier {
            Some(earlier)
                if earlier.generation == generation && workspace.is_current(open.path(), &earlier.inputs) =>
            {
                (earlier.analysis.clone(), earlier.inputs.clone())
            }
            _ => self.analyse(open, snapshot, cache),
        };
        let surroundings = workspace.surroundings(&analysis);
        let project = surroundings.project.clone();
        let index_before = project.index.epoch();
        workspace
            .share(&analysis, inputs.clone(), || open.is_at(snapshot) && self.documents.is_preferred(open));
        let index_epoch = project.index.epoch();
        let findings = surroundings.findings();
        let has_reads = !inputs.reads.is_empty() || !surroundings.reads().is_empty();
        drop(surroundings);
        let checked = Arc::new(Checked {
            analysis,
            inputs,
            findings,
            project,
            has_reads,
            revision,
            index_epoch,
            generation,
        });
        snapshot.keep(checked.clone());
        if let Some(earlier) = earlier {
            // A request may have done this work. The result holds now, so nothing else would have it pushed.
            open.wake.notify_one();
            if !earlier.has_findings_of(&checked) {
                self.refresh_diagnostics();
            }
        }
        self.follow_up(open, &checked, index_before != index_epoch);
        checked
    }

    /// Passes on what an analysis means for the other files.
    fn follow_up(&self, open: &OpenDocument, checked: &Checked, has_new_symbols: bool) {
        let now = self.workspace.revision();
        let needs_index =
            !checked.analysis.symbols.is_empty() && !open.uses_index.swap(true, Ordering::SeqCst);
        if has_new_symbols || needs_index || now.settings != checked.revision.settings {
            self.spread_changes();
        } else if !checked.holds(open, now) {
            open.wake.notify_one();
        }
        if has_new_symbols && self.documents.all().len() > 1 {
            self.refresh_hints();
        }
    }

    fn analyse(
        &self,
        open: &OpenDocument,
        snapshot: &Snapshot,
        cache: &mut AnalysisCache,
    ) -> (Arc<Analysis>, Inputs) {
        let _span = tracing::debug_span!("analyse", uri = %open.uri, version = snapshot.version).entered();
        let mut inputs = self.workspace.inputs_for(open.path());
        let (text, spare) = cache.recycler.take();
        let source = inputs.applied_to(Source::new(open.path(), snapshot.lines.text_in(text)));
        let source = Source {
            encoding: open.encoding(),
            format: open.format.unwrap_or(source.format),
            previous: cache.spec.take(),
            is_detached: open.is_detached(),
            ..source
        };
        let settings = self.workspace.settings(open.path());
        let analysis = Arc::new(self.workspace.analyse_with(source, settings, spare));
        inputs.reads.extend(&analysis.reads);
        cache.recycler.keep(analysis.clone());
        cache.spec = analysis
            .detection
            .clone()
            .filter(|detection| detection.is_by_content)
            .map(|detection| detection.spec);
        tracing::debug!(spec = analysis.spec().map(|spec| spec.id()), "analysed");
        (analysis, inputs)
    }
}
