//! Names that are no symbols, such as a property's: only their spec or their schemas know what else goes with them.

use std::path::Path;
use std::sync::Arc;

use super::{Context, Location};
use crate::symbols::Found;
use crate::syntax::edit::Edit;
use crate::syntax::{Node, NodeId, Span};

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

/// What the schemas around a document say about its properties. A rename goes through the project.
pub trait Contracts {
    /// The name of the property under the cursor, and where it stands.
    fn property_at(&self, offset: usize) -> Option<(Span, String)>;

    /// Each place that names that property, and whether it declares it.
    fn references(&self, offset: usize) -> Vec<(Location, bool)>;

    fn rename_at(&self, offset: usize, name: &str) -> Option<WorkspaceEdit>;

    /// Renames any member, with all that names it.
    fn rename_key(&self, member: NodeId, name: &str) -> WorkspaceEdit;

    /// Renames one member of a body, with the Pact matchers that name it.
    fn respell_key(&self, member: NodeId, name: &str) -> WorkspaceEdit;

    /// What goes with a definition's component, beside its symbols. Nothing for any other name.
    fn follow_component(&self, component: &Found, name: &str) -> WorkspaceEdit;

    /// Changes an allowed value, or the name of a parameter.
    fn rename_text(&self, value: NodeId, text: &str) -> WorkspaceEdit;

    /// Whether a schema or a Pact matcher may miss the member.
    fn requires(&self, member: NodeId) -> bool;

    /// Whether one of those may refuse another spelling of the string.
    fn pins_spelling(&self, value: NodeId) -> bool;

    /// Whether a Pact matcher or generator applies to the value, or to one around it.
    fn is_under_matcher(&self, value: NodeId) -> bool;
}

pub struct FileEdits {
    /// `None` for the document at hand.
    pub path: Option<Arc<Path>>,
    /// The text that the edits' offsets are into.
    pub text: Arc<String>,
    pub edits: Vec<Edit>,
}
