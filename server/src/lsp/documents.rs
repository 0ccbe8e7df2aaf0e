//! The open documents, each a rope that is edited in place, with what is known about its latest text.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Arc, Mutex};

use dashmap::DashMap;
use tokio::sync::Notify;
use tower_lsp::lsp_types::{TextDocumentContentChangeEvent, TextDocumentItem, Url};

use super::from_proto;
use super::scheduling::lock;
use crate::project::SpecRef;
use crate::project::{Analysis, File, Inputs, Project, Recycler, Revision, Workspace};
use crate::rules::Finding;
use crate::syntax::encoding::Encoding;
use crate::syntax::{ColumnUnit, Format, TextBuffer};
use crate::vfs;

/// A document is known by its decoded path, because one path has many spellings as a URI.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Name {
    File(PathBuf),
    Other(Url),
}

#[derive(Default)]
pub struct Documents {
    by_name: DashMap<Name, Arc<OpenDocument>>,
    /// A file can be open through several links. The text of the last in its list counts for other files.
    by_real_path: DashMap<PathBuf, Vec<Arc<OpenDocument>>>,
}

pub struct OpenDocument {
    pub uri: Url,
    pub file: Option<File>,
    /// The format that the editor's language implies, where it says more than the file's name.
    pub format: Option<Format>,
    /// `None` once it is closed.
    current: Mutex<Option<Arc<Snapshot>>>,
    /// Held during an analysis, so that a burst of edits cannot start many at once.
    pub analysis_lock: Arc<tokio::sync::Mutex<AnalysisCache>>,
    pub wake: Notify,
    /// Whether it has had symbols, so that its project needs an index.
    pub uses_index: AtomicBool,
    /// As on disk, once that has been read.
    encoding: Mutex<Option<Encoding>>,
    /// Counts the reasons for a new analysis that the workspace knows nothing of.
    generation: AtomicU64,
}

/// One version of a document's text.
pub struct Snapshot {
    pub version: i32,
    pub lines: TextBuffer,
    checked: Mutex<Option<Arc<Checked>>>,
}

pub struct Checked {
    pub analysis: Arc<Analysis>,
    pub inputs: Inputs,
    pub findings: Vec<Finding>,
    pub project: Arc<Project>,
    /// Whether the analysis or the findings have read any other file.
    pub has_reads: bool,
    /// How things stood when the work began.
    pub revision: Revision,
    pub index_epoch: u64,
    pub generation: u64,
}

/// What one analysis of a document leaves for the next.
pub struct AnalysisCache {
    /// The text as opened, until it is analysed. Edits that follow at once may hide its spec.
    pub opened: Option<Arc<Snapshot>>,
    pub spec: Option<SpecRef>,
    pub recycler: Recycler,
}

impl Name {
    pub fn of(uri: &Url) -> Self {
        from_proto::path(uri).map_or_else(|| Self::Other(uri.clone()), Self::File)
    }
}

impl Documents {
    /// One that is open under the same name must have been closed.
    pub fn open(&self, item: TextDocumentItem, workspace: &Workspace) -> Arc<OpenDocument> {
        let file = from_proto::path(&item.uri).map(|path| workspace.file_at(&path));
        let twin = file.as_ref().and_then(|file| self.at(file.real()));
        let snapshot = Snapshot::new(item.version, TextBuffer::new(&item.text));
        let cache =
            AnalysisCache { opened: Some(snapshot.clone()), spec: None, recycler: Recycler::default() };
        let open = Arc::new(OpenDocument {
            file: twin.and_then(|twin| twin.file.clone()).or(file),
            format: format_of(&item),
            analysis_lock: Arc::new(cache.into()),
            current: Some(snapshot).into(),
            wake: Notify::new(),
            uses_index: false.into(),
            encoding: Mutex::default(),
            generation: AtomicU64::default(),
            uri: item.uri,
        });
        self.by_name.insert(Name::of(&open.uri), open.clone());
        if let Some(file) = &open.file {
            self.by_real_path.entry(file.real().to_owned()).or_default().push(open.clone());
        }
        open
    }

    pub fn close(&self, uri: &Url) -> Option<Arc<OpenDocument>> {
        let (_, open) = self.by_name.remove(&Name::of(uri))?;
        if let Some(file) = &open.file {
            self.by_real_path.remove_if_mut(file.real(), |_, twins| {
                twins.retain(|twin| !Arc::ptr_eq(twin, &open));
                twins.is_empty()
            });
        }
        *lock(&open.current) = None;
        open.wake.notify_one();
        Some(open)
    }

    /// Makes this the text that counts for its file.
    pub fn prefer(&self, open: &Arc<OpenDocument>) {
        if let Some(mut twins) = open.file.as_ref().and_then(|file| self.by_real_path.get_mut(file.real())) {
            twins.sort_by_key(|twin| Arc::ptr_eq(twin, open));
        }
    }

    pub fn is_preferred(&self, open: &OpenDocument) -> bool {
        let preferred = open.file.as_ref().and_then(|file| self.at(file.real()));
        preferred.is_some_and(|preferred| std::ptr::eq(&*preferred, open))
    }

    pub fn get(&self, uri: &Url) -> Option<Arc<OpenDocument>> {
        self.by_name.get(&Name::of(uri)).map(|open| open.clone())
    }

    pub fn at(&self, real: &Path) -> Option<Arc<OpenDocument>> {
        self.by_real_path.get(real)?.last().cloned()
    }

    pub fn all(&self) -> Vec<Arc<OpenDocument>> {
        self.by_name.iter().map(|open| open.clone()).collect()
    }
}

impl OpenDocument {
    pub fn path(&self) -> Option<&Path> {
        self.file.as_ref().map(|file| file.path.as_path())
    }

    /// Whether it is neither a file nor a new text, but a view such as the old side of a diff.
    pub fn is_detached(&self) -> bool {
        self.file.is_none() && self.uri.scheme() != "untitled"
    }

    pub fn current(&self) -> Option<Arc<Snapshot>> {
        lock(&self.current).clone()
    }

    pub fn is_at(&self, snapshot: &Arc<Snapshot>) -> bool {
        self.current().is_some_and(|current| Arc::ptr_eq(&current, snapshot))
    }

    pub fn edit(&self, version: i32, changes: Vec<TextDocumentContentChangeEvent>, unit: ColumnUnit) {
        let Some(mut lines) = self.current().map(|current| current.lines.clone()) else { return };
        for change in changes {
            match change.range {
                Some(range) => lines.replace(
                    from_proto::position(range.start),
                    from_proto::position(range.end),
                    &change.text,
                    unit,
                ),
                None => lines = TextBuffer::new(&change.text),
            }
        }
        *lock(&self.current) = Some(Snapshot::new(version, lines));
    }

    pub fn generation(&self) -> u64 {
        self.generation.load(Ordering::SeqCst)
    }

    pub fn analyse_again(&self) {
        self.generation.fetch_add(1, Ordering::SeqCst);
        self.wake.notify_one();
    }

    /// The encoding that the file is saved in, which an editor does not pass on.
    pub fn encoding(&self) -> Encoding {
        *lock(&self.encoding).get_or_insert_with(|| self.path().map(vfs::saved_encoding).unwrap_or_default())
    }

    pub fn refresh_encoding(&self) {
        let before = lock(&self.encoding).take();
        if before.is_some_and(|before| before != self.encoding()) {
            self.analyse_again();
        }
    }
}

impl Snapshot {
    fn new(version: i32, lines: TextBuffer) -> Arc<Self> {
        Arc::new(Self { version, lines, checked: Mutex::default() })
    }

    pub fn checked(&self) -> Option<Arc<Checked>> {
        lock(&self.checked).clone()
    }

    pub fn keep(&self, checked: Arc<Checked>) {
        *lock(&self.checked) = Some(checked);
    }
}

impl Checked {
    /// A test that never waits. If it fails, the analysis may still turn out to be current.
    pub fn holds(&self, open: &OpenDocument, now: Revision) -> bool {
        self.generation == open.generation()
            && self.revision.settings == now.settings
            && (self.revision.files == now.files || !self.has_reads)
            && (self.index_epoch == self.project.index.epoch() || !self.analysis.uses_index())
    }

    pub fn has_findings_of(&self, other: &Self) -> bool {
        fn essence(finding: &Finding) -> impl PartialEq {
            (&finding.rule.id, finding.severity, finding.span, &finding.message, &finding.related)
        }
        self.findings.iter().map(essence).eq(other.findings.iter().map(essence))
    }
}

fn format_of(item: &TextDocumentItem) -> Option<Format> {
    let by_name = Format::of_path(Path::new(item.uri.path()));
    match item.language_id.as_str() {
        "jsonc" if by_name != Some(Format::JsonLines) => Some(Format::Jsonc),
        "markdown" => Some(Format::Markdown),
        "jsonl" | "jsonlines" | "ndjson" => Some(Format::JsonLines),
        language if language.starts_with("yaml") => Some(Format::Yaml),
        _ => by_name.filter(|format| *format != Format::Json),
    }
}
