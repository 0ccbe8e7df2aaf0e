//! What an editor can ask about a document: offsets in, plain values out.

pub mod actions;
pub mod binding;
mod bound;
pub mod completion;
mod cursor;
pub mod hints;
pub mod hover;
pub mod navigation;
pub mod rename;

use crate::project::{Analysis, Workspace};
pub use crate::rules::FileEdits;
use crate::rules::{Context, Finding};
use crate::syntax::edit::Edit;

/// One version of a document, analysed once for all requests.
#[derive(Clone, Copy)]
pub struct Document<'a> {
    pub workspace: &'a Workspace,
    pub analysis: &'a Analysis,
    pub findings: &'a [Finding],
}

impl Document<'_> {
    fn with_context<T>(self, work: impl FnOnce(&Context<'_>) -> T) -> T {
        self.workspace.with_context(self.analysis, work)
    }

    fn own_edits(self, edits: Vec<Edit>) -> FileEdits {
        FileEdits { path: None, text: self.analysis.source.text.clone(), edits }
    }
}
