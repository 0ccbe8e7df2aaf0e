//! Offsets and edits to LSP's positions and edits, in the encoding that was agreed.

use std::cell::{Cell, RefCell};
use std::path::Path;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use tower_lsp::lsp_types as lsp;

use super::capabilities::ClientCapabilities;
use super::documents::{OpenDocument, Snapshot};
use super::{Server, from_proto};
use crate::features::FileEdits;
use crate::project::Source;
use crate::rules::Location;
use crate::syntax::edit::Edit;
use crate::syntax::{Position, Span, TextBuffer};
use crate::text::prose::Prose;
use crate::vfs::{self, Reads};

pub fn markup(prose: &Prose, as_markdown: bool) -> lsp::MarkupContent {
    match as_markdown {
        true => lsp::MarkupContent { kind: lsp::MarkupKind::Markdown, value: prose.markdown() },
        false => lsp::MarkupContent { kind: lsp::MarkupKind::PlainText, value: prose.plain() },
    }
}

type OtherFile = (lsp::Url, TextBuffer);

/// Converts for one version of one document, and for the other files that an answer points into.
pub struct Converter<'a> {
    server: &'a Server,
    /// With its version, if it is open.
    own: Option<(lsp::Url, Option<i32>)>,
    lines: TextBuffer,
    others: RefCell<FxHashMap<Arc<Path>, Option<OtherFile>>>,
    /// The other files, which positions in them depend on.
    reads: RefCell<Reads>,
    has_made_edits: Cell<bool>,
}

impl<'a> Converter<'a> {
    pub fn new(server: &'a Server) -> Self {
        Self {
            server,
            own: None,
            lines: TextBuffer::default(),
            others: RefCell::default(),
            reads: RefCell::default(),
            has_made_edits: false.into(),
        }
    }

    pub fn for_document(server: &'a Server, open: &OpenDocument, snapshot: &Snapshot) -> Self {
        Self {
            own: Some((open.uri.clone(), Some(snapshot.version))),
            lines: snapshot.lines.clone(),
            ..Self::new(server)
        }
    }

    pub fn for_closed_file(server: &'a Server, source: &Source) -> Self {
        let uri = source.path.as_deref().and_then(|path| server.folders.uri_of(path));
        Self { own: uri.map(|uri| (uri, None)), lines: TextBuffer::new(&source.text), ..Self::new(server) }
    }

    pub fn own_uri(&self) -> Option<lsp::Url> {
        self.own.clone().map(|(uri, _)| uri)
    }

    pub fn has_made_edits(&self) -> bool {
        self.has_made_edits.get()
    }

    pub fn reads(&self) -> Reads {
        self.reads.borrow().clone()
    }

    pub fn capabilities(&self) -> &ClientCapabilities {
        self.server.capabilities()
    }

    pub fn offset(&self, position: lsp::Position) -> usize {
        self.lines.offset(from_proto::position(position), self.capabilities().unit)
    }

    pub fn span(&self, range: lsp::Range) -> Span {
        let (start, end) = (self.offset(range.start), self.offset(range.end));
        Span::new(start.min(end), start.max(end))
    }

    pub fn range(&self, span: Span) -> lsp::Range {
        self.range_in(&self.lines, span)
    }

    pub fn edit(&self, edit: Edit) -> lsp::TextEdit {
        lsp::TextEdit::new(self.range(edit.span), edit.text)
    }

    /// `None` if the file is gone.
    pub fn location(&self, location: &Location) -> Option<lsp::Location> {
        let Some(path) = &location.path else {
            return Some(lsp::Location::new(self.own_uri()?, self.range(location.span)));
        };
        let mut others = self.others.borrow_mut();
        let read = || Some((self.identify(Some(path))?.0, self.read(path)?));
        let (uri, lines) = others.entry(path.clone()).or_insert_with(read).as_ref()?;
        Some(lsp::Location::new(uri.clone(), self.range_in(lines, location.span)))
    }

    pub fn workspace_edit(&self, files: Vec<FileEdits>) -> lsp::WorkspaceEdit {
        self.has_made_edits.set(true);
        let changes = files.into_iter().filter_map(|FileEdits { path, text, mut edits }| {
            let (uri, version) = self.identify(path.as_deref())?;
            let lines = if path.is_some() { TextBuffer::new(&text) } else { self.lines.clone() };
            edits.sort_by_key(|edit| edit.span);
            let edits: Vec<_> = edits
                .into_iter()
                .map(|edit| lsp::TextEdit::new(self.range_in(&lines, edit.span), edit.text))
                .collect();
            Some((uri, version, edits))
        });
        if !self.capabilities().has_versioned_edits {
            return lsp::WorkspaceEdit::new(changes.map(|(uri, _, edits)| (uri, edits)).collect());
        }
        let versioned = changes.map(|(uri, version, edits)| lsp::TextDocumentEdit {
            text_document: lsp::OptionalVersionedTextDocumentIdentifier { uri, version },
            edits: edits.into_iter().map(lsp::OneOf::Left).collect(),
        });
        lsp::WorkspaceEdit {
            document_changes: Some(lsp::DocumentChanges::Edits(versioned.collect())),
            ..Default::default()
        }
    }

    /// An open file goes by the URI that the client gave it.
    fn identify(&self, path: Option<&Path>) -> Option<(lsp::Url, Option<i32>)> {
        let Some(path) = path else { return self.own.clone() };
        match self.server.documents.at(&vfs::real_path(path)) {
            Some(open) => Some((open.uri.clone(), open.current().map(|snapshot| snapshot.version))),
            None => Some((self.server.folders.uri_of(path)?, None)),
        }
    }

    fn read(&self, path: &Path) -> Option<TextBuffer> {
        let (vfs, real) = (&self.server.workspace.vfs, vfs::real_path(path));
        self.reads.borrow_mut().extend(&vfs.watch(&real));
        vfs.buffer(&real).or_else(|| Some(TextBuffer::new(&vfs.load(&real).0.ok()?.decoded.text)))
    }

    fn range_in(&self, lines: &TextBuffer, span: Span) -> lsp::Range {
        let position = |offset: usize| {
            let Position { line, column } = lines.position(offset, self.capabilities().unit);
            lsp::Position::new(line as u32, column as u32)
        };
        lsp::Range::new(position(span.start()), position(span.end()))
    }
}
