//! When documents are analysed: once for each version, and again when what they depend on changes.

use std::sync::Arc;

use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::{Diagnostic, Url};

use super::Server;
use super::convert::Converter;
use super::diagnostics;
use super::documents::{Open, Snapshot};
use crate::features::Document;
use crate::project::{Analysis, Recycler, Source};
use crate::rules::Finding;
use crate::specs::Spec;
use crate::vfs;

pub trait Answer<T>: FnOnce(Document<'_>, &Converter<'_>) -> Option<T> + Send + 'static {}

impl<T, F: FnOnce(Document<'_>, &Converter<'_>) -> Option<T> + Send + 'static> Answer<T> for F {}

pub struct Checked {
    pub analysis: Arc<Analysis>,
    pub findings: Vec<Finding>,
    epochs: Epochs,
}

#[derive(Clone, Copy)]
struct Epochs {
    config: u64,
    vfs: u64,
    index: u64,
}

/// What one analysis of a document leaves for the next.
pub struct Memory {
    /// The text as opened, until it is analysed. Edits that follow at once may hide its spec.
    opened: Option<Arc<Snapshot>>,
    spec: Option<&'static Spec>,
    recycler: Recycler,
}

impl Memory {
    pub fn new(opened: Arc<Snapshot>) -> Self {
        Self { opened: Some(opened), spec: None, recycler: Recycler::default() }
    }
}

impl Server {
    /// Answers a request from the text as it is now. `None` if the document is not open.
    pub async fn ask<T: Send + 'static>(
        self: &Arc<Self>,
        uri: &Url,
        answer: impl Answer<T>,
    ) -> Result<Option<T>> {
        self.ask_after(uri, async {}, answer).await
    }

    /// Like [`Self::ask`], for an answer that would be wrong without the other files.
    pub async fn ask_with_index<T: Send + 'static>(
        self: &Arc<Self>,
        uri: &Url,
        answer: impl Answer<T>,
    ) -> Result<Option<T>> {
        self.ask_after(uri, self.wait_for_index(), answer).await
    }

    async fn ask_after<T: Send + 'static>(
        self: &Arc<Self>,
        uri: &Url,
        delay: impl Future<Output = ()>,
        answer: impl Answer<T>,
    ) -> Result<Option<T>> {
        let Some((open, snapshot)) =
            self.documents.get(uri).and_then(|open| Some((open.clone(), open.current()?)))
        else {
            return Ok(None);
        };
        let checked = self.check(&open, &snapshot).await?;
        if !checked.analysis.symbols.is_empty() {
            delay.await;
        }
        self.work(move |server| {
            let document = Document {
                workspace: &server.workspace,
                analysis: &checked.analysis,
                findings: &checked.findings,
            };
            answer(document, &Converter::new(server, Some((&open, &snapshot))))
        })
        .await
    }

    /// Runs `work` off the message loop. A panic in it fails the one request.
    pub async fn work<T: Send + 'static>(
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
    pub async fn check_latest(self: &Arc<Self>, open: &Arc<Open>) -> Option<(Arc<Snapshot>, Arc<Checked>)> {
        drop(open.turn.lock().await);
        let snapshot = open.current()?;
        let checked = self.check(open, &snapshot).await.ok()?;
        Some((snapshot, checked))
    }

    /// Keeps a document's findings and symbols current for as long as it is open.
    pub async fn follow(self: Arc<Self>, open: Arc<Open>) {
        let (mut announced, mut pushed) = (None, None);
        while open.current().is_some() {
            if let Some((snapshot, checked)) = self.check_latest(&open).await {
                let detection = checked.analysis.detection;
                let status = Some(detection.map(|detection| (detection.spec.id, detection.reason)));
                if std::mem::replace(&mut announced, status) != status {
                    self.announce(&open.uri, detection);
                }
                if !self.abilities().pulls_diagnostics {
                    self.push(&open, snapshot, checked, &mut pushed).await;
                }
            }
            open.wake.notified().await;
        }
    }

    /// Wakes each document whose findings may no longer hold.
    pub fn recheck_outdated(&self) {
        let now = self.epochs();
        for open in self.documents.all() {
            // One that is being analysed may have started from what is now outdated.
            if open
                .current()
                .and_then(|snapshot| snapshot.checked())
                .is_none_or(|checked| !checked.holds(now))
            {
                open.wake.notify_one();
            }
        }
    }

    async fn push(
        self: &Arc<Self>,
        open: &Arc<Open>,
        snapshot: Arc<Snapshot>,
        checked: Arc<Checked>,
        pushed: &mut Option<(i32, Vec<Diagnostic>)>,
    ) {
        let diagnostics = self.diagnostics(open, &snapshot, checked).await;
        let news = diagnostics.ok().map(|diagnostics| (snapshot.version, diagnostics));
        if let Some((version, diagnostics)) =
            news.filter(|news| open.is_at(&snapshot) && pushed.as_ref() != Some(news))
        {
            self.publish(open.uri.clone(), diagnostics.clone(), Some(version));
            *pushed = Some((version, diagnostics));
        }
    }

    pub async fn diagnostics(
        self: &Arc<Self>,
        open: &Arc<Open>,
        snapshot: &Arc<Snapshot>,
        checked: Arc<Checked>,
    ) -> Result<Vec<Diagnostic>> {
        let is_quick =
            checked.findings.len() <= 64 && checked.findings.iter().all(|finding| finding.related.is_none());
        let (open, snapshot) = (open.clone(), snapshot.clone());
        let convert = move |server: &Arc<Self>| {
            diagnostics::all(&Converter::new(server, Some((&open, &snapshot))), &checked.findings)
        };
        if is_quick { Ok(convert(self)) } else { self.work(convert).await }
    }

    async fn check(self: &Arc<Self>, open: &Arc<Open>, snapshot: &Arc<Snapshot>) -> Result<Arc<Checked>> {
        let known = || snapshot.checked().filter(|checked| checked.holds(self.epochs()));
        if let Some(checked) = known() {
            return Ok(checked);
        }
        let mut memory = open.turn.clone().lock_owned().await;
        if let Some(checked) = known() {
            return Ok(checked);
        }
        // The result is kept by the worker, as the request that started it may be cancelled.
        let (open, snapshot) = (open.clone(), snapshot.clone());
        self.work(move |server| server.check_now(&open, &snapshot, &mut memory)).await
    }

    fn check_now(
        self: &Arc<Self>,
        open: &Open,
        snapshot: &Arc<Snapshot>,
        memory: &mut Memory,
    ) -> Arc<Checked> {
        if let Some(opened) = memory.opened.take().filter(|opened| !Arc::ptr_eq(opened, snapshot)) {
            self.analyse(open, &opened, memory);
        }
        let (before, earlier) = (self.epochs(), snapshot.checked());
        let analysis = match earlier.as_ref().filter(|earlier| earlier.analysis_holds(before)) {
            Some(earlier) => earlier.analysis.clone(),
            None => self.analyse(open, snapshot, memory),
        };
        let mut changes_others = false;
        if let Some(path) = &open.path {
            changes_others =
                self.workspace.index.update_if(path, analysis.shared_symbols(), || open.is_at(snapshot));
            if !analysis.symbols.is_empty() {
                self.index_around(path);
            }
        }
        let epochs = Epochs { index: self.workspace.index.epoch(), ..before };
        let checked = Arc::new(Checked { findings: self.workspace.findings(&analysis), analysis, epochs });
        snapshot.keep(checked.clone());
        if earlier.is_some_and(|earlier| !earlier.has_findings_of(&checked)) {
            self.refresh_diagnostics();
        }
        if changes_others {
            self.recheck_outdated();
            if self.documents.all().len() > 1 {
                self.refresh_hints();
            }
        } else if !checked.holds(self.epochs()) {
            open.wake.notify_one();
        }
        checked
    }

    fn analyse(&self, open: &Open, snapshot: &Snapshot, memory: &mut Memory) -> Arc<Analysis> {
        let (text, spare) = memory.recycler.take();
        let mut source = Source::new(open.path.as_deref(), snapshot.lines.text_in(text));
        source.encoding = open.path.as_deref().map(vfs::saved_encoding).unwrap_or_default();
        (source.format, source.previous) = (open.format.unwrap_or(source.format), memory.spec);
        let settings = self.workspace.settings(open.path.as_deref());
        let analysis = Arc::new(self.workspace.analyse_with(source, settings, spare));
        memory.recycler.keep(analysis.clone());
        memory.spec =
            analysis.detection.filter(|detection| detection.is_by_content).map(|detection| detection.spec);
        tracing::debug!(uri = %open.uri, version = snapshot.version, spec = analysis.spec().map(|spec| spec.id), "analysed");
        analysis
    }

    fn epochs(&self) -> Epochs {
        let workspace = &self.workspace;
        Epochs {
            config: workspace.configs.epoch(),
            vfs: workspace.vfs.revision(),
            index: workspace.index.epoch(),
        }
    }
}

impl Checked {
    fn analysis_holds(&self, now: Epochs) -> bool {
        let depends_on_disk = !self.analysis.reads.is_empty() || self.analysis.source.encoding.is_utf16();
        self.epochs.config == now.config && (self.epochs.vfs == now.vfs || !depends_on_disk)
    }

    fn holds(&self, now: Epochs) -> bool {
        self.analysis_holds(now) && (self.epochs.index == now.index || !self.analysis.uses_index())
    }

    fn has_findings_of(&self, other: &Self) -> bool {
        self.findings.iter().map(essence).eq(other.findings.iter().map(essence))
    }
}

fn essence(finding: &Finding) -> impl PartialEq {
    (&finding.rule.id, finding.severity, finding.span, &finding.message, &finding.related)
}
