//! Names that one place defines and others refer to, within a file and across a project.

mod index;
mod table;
mod view;

use std::hash::BuildHasher;

pub use index::{Found, Index};
use rustc_hash::FxBuildHasher;
pub use table::Symbols;
pub use view::{IndexView, Lookups};

use crate::syntax::{Node, NodeId, Span};

/// One sort of name, such as an id or a template name. Each is a `static`, told apart by address.
pub struct SymbolKind {
    pub noun: &'static str,
    /// Whether other files can refer to it.
    pub is_shared: bool,
    pub icon: Icon,
    /// Whether people know such a thing by its label rather than by its name.
    pub is_known_by_label: bool,
    /// Turns what a user typed as a new name into the name, or says why it cannot be one.
    pub parse: fn(&str) -> Result<String, String>,
    /// How a name is written in place of the given old text.
    pub spell: fn(name: &str, old_text: &str) -> String,
    /// Whether a definition stays true when its file changes, as one does that is named by its hash.
    pub is_lasting: fn(Symbol<'_>) -> bool,
}

#[derive(Clone, Copy)]
pub enum Icon {
    Object,
    Type,
    Method,
    Field,
    Flag,
}

impl SymbolKind {
    pub const fn local(noun: &'static str, icon: Icon) -> Self {
        Self {
            noun,
            is_shared: false,
            icon,
            is_known_by_label: false,
            parse: |name| Ok(name.to_owned()),
            spell: |name, _| name.to_owned(),
            is_lasting: |_| false,
        }
    }

    pub const fn shared(noun: &'static str, icon: Icon) -> Self {
        Self { is_shared: true, ..Self::local(noun, icon) }
    }

    pub fn key<'a>(&'static self, name: &'a str) -> Key<'a> {
        Key { kind: self, scope: None, qualifier: "", name }
    }
}

impl PartialEq for SymbolKind {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

/// What a definition and its references have in common.
#[derive(Clone, Copy)]
pub struct Key<'a> {
    pub kind: &'static SymbolKind,
    /// The node within which a local name holds.
    pub scope: Option<NodeId>,
    /// The namespace of a shared name.
    pub qualifier: &'a str,
    pub name: &'a str,
}

impl PartialEq for Key<'_> {
    fn eq(&self, other: &Self) -> bool {
        (self.kind, self.scope, self.name) == (other.kind, other.scope, other.name)
            && is_same(self.qualifier, other.qualifier)
    }
}

/// An empty string points at no memory, which costs a vectorised `memcmp` hundreds of cycles.
fn is_same(a: &str, b: &str) -> bool {
    a.len() == b.len() && (a.is_empty() || a == b)
}

impl<'a> Key<'a> {
    pub fn within(self, scope: Node<'_>) -> Self {
        Self { scope: Some(scope.id()), ..self }
    }

    pub fn qualified(self, qualifier: &'a str) -> Self {
        Self { qualifier, ..self }
    }

    pub fn defined(self, node: Node<'_>, span: Span) -> Symbol<'a> {
        Symbol { is_definition: true, ..self.used(node, span) }
    }

    pub fn used(self, node: Node<'_>, span: Span) -> Symbol<'a> {
        Symbol { key: self, node: node.id(), span, is_definition: false, label: "", detail: "", data: "" }
    }

    fn digest(self) -> u64 {
        FxBuildHasher.hash_one((std::ptr::from_ref(self.kind), self.scope, self.qualifier, self.name))
    }

    fn slot(self, is_definition: bool) -> u64 {
        slot(self.digest(), is_definition)
    }
}

/// Stands for the definitions of a key, or for its references.
fn slot(digest: u64, is_definition: bool) -> u64 {
    digest ^ u64::from(is_definition)
}

#[derive(Clone, Copy)]
pub struct Symbol<'a> {
    pub key: Key<'a>,
    pub node: NodeId,
    /// The name itself, without quotes.
    pub span: Span,
    pub is_definition: bool,
    /// What people call the thing, where that is not its name.
    pub label: &'a str,
    /// What sort of thing it is.
    pub detail: &'a str,
    /// Whatever else the spec needs to know about it in other files.
    pub data: &'a str,
}
