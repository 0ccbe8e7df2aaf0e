//! Offsets and edits to LSP's positions and edits, in the encoding that was agreed.

use std::cell::RefCell;
use std::path::Path;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use tower_lsp::lsp_types as lsp;

use super::Server;
use super::abilities::Abilities;
use super::documents::{Open, Snapshot};
use crate::features::FileEdits;
use crate::rules::Location;
use crate::syntax::edit::Edit;
use crate::syntax::{Position, Span, TextBuffer};
use crate::text::prose::Prose;

pub fn from_position(position: lsp::Position) -> Position {
    Position { line: position.line as usize, column: position.character as usize }
}

pub fn markup(prose: &Prose, as_markdown: bool) -> lsp::MarkupContent {
    match as_markdown {
        true => lsp::MarkupContent { kind: lsp::MarkupKind::Markdown, value: prose.markdown() },
        false => lsp::MarkupContent { kind: lsp::MarkupKind::PlainText, value: prose.plain() },
    }
}

/// Converts for one version of one document, and for the other files that an answer points into.
pub struct Converter<'a> {
    server: &'a Server,
    own: Option<(&'a Open, &'a Snapshot)>,
    lines: TextBuffer,
    others: RefCell<FxHashMap<Arc<Path>, Option<TextBuffer>>>,
}

impl<'a> Converter<'a> {
    pub fn new(server: &'a Server, own: Option<(&'a Open, &'a Snapshot)>) -> Self {
        Self {
            server,
            own,
            lines: own.map(|(_, snapshot)| snapshot.lines.clone()).unwrap_or_default(),
            others: RefCell::default(),
        }
    }

    pub fn abilities(&self) -> &Abilities {
        self.server.abilities()
    }

    pub fn offset(&self, position: lsp::Position) -> usize {
        self.lines.offset(from_position(position), self.abilities().unit)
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
        let (uri, _) = self.identify(location.path.as_deref())?;
        let Some(path) = &location.path else {
            return Some(lsp::Location::new(uri, self.range(location.span)));
        };
        let workspace = &self.server.workspace;
        let read =
            || workspace.vfs.buffer(path).or_else(|| Some(TextBuffer::new(&workspace.load(path).ok()?.text)));
        let range = self.range_in(
            self.others.borrow_mut().entry(path.clone()).or_insert_with(read).as_ref()?,
            location.span,
        );
        Some(lsp::Location::new(uri, range))
    }

    pub fn workspace_edit(&self, files: Vec<FileEdits>) -> lsp::WorkspaceEdit {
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
        if !self.abilities().has_versioned_edits {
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
        let Some(path) = path else {
            return self.own.map(|(open, snapshot)| (open.uri.clone(), Some(snapshot.version)));
        };
        match self.server.documents.at(path) {
            Some(open) => Some((open.uri.clone(), open.current().map(|snapshot| snapshot.version))),
            None => Some((lsp::Url::from_file_path(path).ok()?, None)),
        }
    }

    fn range_in(&self, lines: &TextBuffer, span: Span) -> lsp::Range {
        let position = |offset: usize| {
            let Position { line, column } = lines.position(offset, self.abilities().unit);
            lsp::Position::new(line as u32, column as u32)
        };
        lsp::Range::new(position(span.start()), position(span.end()))
    }
}
