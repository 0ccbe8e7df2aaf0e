//! What a shape's hooks hand to the editor features.

use std::path::Path;
use std::sync::Arc;

use crate::symbols::Found;
use crate::syntax::{Literal, Node, Span};
use crate::text::prose::Prose;
use crate::text::time;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Location {
    /// `None` for the document at hand.
    pub path: Option<Arc<Path>>,
    pub span: Span,
}

impl Location {
    /// The key of `node`, as seen from the document of `viewer`.
    pub fn of(node: Node<'_>, viewer: Node<'_>) -> Self {
        let is_elsewhere = !std::ptr::eq(node.tree(), viewer.tree());
        Self { path: node.tree().path().filter(|_| is_elsewhere).map(Arc::from), span: node.key_span() }
    }
}

impl From<Span> for Location {
    fn from(span: Span) -> Self {
        Self { path: None, span }
    }
}

impl From<&Found> for Location {
    fn from(found: &Found) -> Self {
        Self { path: found.path.clone(), span: found.symbol().span }
    }
}

/// Where a value or a member is being typed.
#[derive(Clone, Copy)]
pub struct CompletionContext<'t> {
    pub container: Node<'t>,
    /// The member's name; empty in a list, and where the name itself is being typed.
    pub key: &'t str,
    /// The position in a list.
    pub index: usize,
    /// The text of the string, before and after the cursor.
    pub before: &'t str,
    pub after: &'t str,
}

pub struct Suggestion {
    pub label: String,
    /// The name of a suggested member.
    pub key: Option<String>,
    pub value: Literal,
    pub detail: String,
    pub doc: Prose,
}

impl Suggestion {
    pub fn value(label: impl Into<String>, value: Literal) -> Self {
        Self { label: label.into(), key: None, value, detail: String::new(), doc: Prose::default() }
    }

    pub fn text(text: &str) -> Self {
        Self::value(text, Literal::text(text))
    }

    pub fn member(key: &str, value: Literal) -> Self {
        Self { key: Some(key.to_owned()), ..Self::value(key, value) }
    }

    pub fn new_uuid() -> Self {
        Self::value("new UUID", Literal::text(uuid::Uuid::new_v4())).showing_value()
    }

    pub fn now() -> Self {
        Self::value("now", Literal::text(time::now())).showing_value()
    }

    pub fn detail(self, detail: impl Into<String>) -> Self {
        Self { detail: detail.into(), ..self }
    }

    pub fn doc(self, doc: Prose) -> Self {
        Self { doc, ..self }
    }

    /// Shows a scalar value beside a label that only describes it.
    pub fn showing_value(self) -> Self {
        match self.value.clone() {
            Literal::Text(text) | Literal::Bare(text) => self.detail(text),
            _ => self,
        }
    }
}

pub struct Hint {
    pub offset: usize,
    pub label: String,
    /// Whether it names the value that follows, rather than explaining the one before.
    pub is_name: bool,
}

impl Hint {
    pub fn before(node: Node<'_>, name: &str) -> Self {
        Self { offset: node.span().start(), label: name.to_owned(), is_name: true }
    }

    pub fn after(node: Node<'_>, label: impl Into<String>) -> Self {
        Self { offset: node.span().end(), label: label.into(), is_name: false }
    }
}
