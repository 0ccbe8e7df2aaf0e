//! Names that are no symbols, such as a property's: only their spec knows what else goes with them.

use std::path::Path;
use std::sync::Arc;

use super::{Context, Location};
use crate::syntax::edit::Edit;
use crate::syntax::{Node, Span};

/// A whole change, or why it is withheld.
pub type WorkspaceEdit = Result<Vec<FileEdits>, String>;

#[derive(Clone, Copy)]
pub struct Renamer {
    /// The name that a node bears, if any, and where it stands without its quotes.
    pub name: for<'t> fn(&Context<'t>, Node<'t>) -> Option<(Span, &'t str)>,
    /// The new name is not empty, and differs from the old one.
    pub rename: for<'t> fn(&Context<'t>, Node<'t>, &str) -> WorkspaceEdit,
    /// Each place that goes with the name, and whether it is a definition.
    pub references: for<'t> fn(&Context<'t>, Node<'t>) -> Vec<(Location, bool)>,
}

pub struct FileEdits {
    /// `None` for the document at hand.
    pub path: Option<Arc<Path>>,
    /// The text that the edits' offsets are into.
    pub text: Arc<String>,
    pub edits: Vec<Edit>,
}
