//! The open documents, each a rope that is edited in place.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use dashmap::DashMap;
use tokio::sync::Notify;
use tower_lsp::lsp_types::{TextDocumentContentChangeEvent, TextDocumentItem, Url};

use super::checking::{Checked, Memory};
use super::convert;
use crate::syntax::{ColumnUnit, Format, TextBuffer};
use crate::vfs;

/// A file is known by its decoded path, because one path has many spellings as a URI.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Name {
    File(PathBuf),
    Other(Url),
}

#[derive(Default)]
pub struct Documents(DashMap<Name, Arc<Open>>);

pub struct Open {
    pub uri: Url,
    pub path: Option<PathBuf>,
    /// The format that the editor's language implies, where it says more than the file's name.
    pub format: Option<Format>,
    /// `None` once it is closed.
    current: Mutex<Option<Arc<Snapshot>>>,
    /// Held during an analysis, so that a burst of edits cannot start many at once.
    pub turn: Arc<tokio::sync::Mutex<Memory>>,
    pub wake: Notify,
}

/// One version of a document's text.
pub struct Snapshot {
    pub version: i32,
    pub lines: TextBuffer,
    checked: Mutex<Option<Arc<Checked>>>,
}

pub fn path_of(uri: &Url) -> Option<PathBuf> {
    (uri.scheme() == "file")
        .then(|| uri.to_file_path().ok())?
        .map(|path| vfs::real_path(&vfs::normalise(&path)))
}

pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Documents {
    pub fn open(&self, item: TextDocumentItem) -> Arc<Open> {
        let by_name = Format::of_path(Path::new(item.uri.path()));
        let format = match item.language_id.as_str() {
            "jsonc" if by_name != Some(Format::JsonLines) => Some(Format::Jsonc),
            "markdown" => Some(Format::Markdown),
            "jsonl" | "jsonlines" | "ndjson" => Some(Format::JsonLines),
            language if language.starts_with("yaml") => Some(Format::Yaml),
            _ => by_name.filter(|format| *format != Format::Json),
        };
        let snapshot = Snapshot::new(item.version, TextBuffer::new(&item.text));
        let open = Arc::new(Open {
            path: path_of(&item.uri),
            format,
            turn: Arc::new(Memory::new(snapshot.clone()).into()),
            current: Some(snapshot).into(),
            wake: Notify::new(),
            uri: item.uri,
        });
        if let Some(replaced) = self.0.insert(name(&open.uri), open.clone()) {
            replaced.end();
        }
        open
    }

    pub fn close(&self, uri: &Url) -> Option<Arc<Open>> {
        self.0.remove(&name(uri)).map(|(_, open)| open).inspect(|open| open.end())
    }

    pub fn get(&self, uri: &Url) -> Option<Arc<Open>> {
        self.0.get(&name(uri)).map(|open| open.clone())
    }

    pub fn at(&self, path: &Path) -> Option<Arc<Open>> {
        self.0.get(&Name::File(path.to_owned())).map(|open| open.clone())
    }

    pub fn all(&self) -> Vec<Arc<Open>> {
        self.0.iter().map(|open| open.clone()).collect()
    }
}

impl Open {
    pub fn current(&self) -> Option<Arc<Snapshot>> {
        lock(&self.current).clone()
    }

    pub fn is_at(&self, snapshot: &Arc<Snapshot>) -> bool {
        self.current().is_some_and(|current| Arc::ptr_eq(&current, snapshot))
    }

    /// Returns the new text.
    pub fn edit(
        &self,
        version: i32,
        changes: Vec<TextDocumentContentChangeEvent>,
        unit: ColumnUnit,
    ) -> Option<TextBuffer> {
        let mut lines = self.current()?.lines.clone();
        for change in changes {
            match change.range {
                Some(range) => lines.replace(
                    convert::from_position(range.start),
                    convert::from_position(range.end),
                    &change.text,
                    unit,
                ),
                None => lines = TextBuffer::new(&change.text),
            }
        }
        *lock(&self.current) = Some(Snapshot::new(version, lines.clone()));
        Some(lines)
    }

    fn end(&self) {
        *lock(&self.current) = None;
        self.wake.notify_one();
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

fn name(uri: &Url) -> Name {
    path_of(uri).map_or_else(|| Name::Other(uri.clone()), Name::File)
}
