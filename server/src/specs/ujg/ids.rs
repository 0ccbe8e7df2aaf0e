//! Ids: where they are defined and used, and what a reference stands for.

use super::objects::{name_of, type_of};
use super::rules::DUPLICATE_ID;
use crate::rules::{Context, Hint, Walk};
use crate::symbols::{Found, Icon, Symbol, SymbolKind};
use crate::syntax::{Literal, Node};
use crate::text::prose::Prose;
use crate::text::quote::code;

/// A definition's label is the object's name, and its detail the type. A symbol's data is the version.
pub static ID: SymbolKind = SymbolKind::shared("id", Icon::Object);
/// The detail of a use that need not be a reference. It is renamed with the id, and never called unresolved.
pub const MENTION: &str = "mention";

pub fn fresh() -> Literal {
    Literal::Text(uuid::Uuid::new_v4().urn().to_string())
}

pub fn define(walk: &mut Walk<'_>, id: Node<'_>) {
    let Some(object) = id.parent() else { return };
    let version = object.get("version").and_then(|version| version.as_str().or(version.as_number()));
    let symbol = Symbol {
        label: name_of(object).unwrap_or_default(),
        detail: type_of(object).unwrap_or_default(),
        data: version.unwrap_or_default(),
        ..ID.key(id.scalar()).defined(id, id.inner_span())
    };
    // In JSON Lines, each line is a document of its own.
    let earlier =
        walk.symbols.add(symbol).filter(|earlier| earlier.node > id.root().id()).map(|earlier| earlier.node);
    if let Some(earlier) = earlier {
        let message = format!("another object in this document already has the id {}", id.shown());
        walk.report
            .at_value(&DUPLICATE_ID, id, message)
            .related(walk.tree.node(earlier).head(), "also defined here");
    }
}

pub fn note_reference(walk: &mut Walk<'_>, reference: Node<'_>) {
    let data = version_beside(reference).map(Node::scalar).unwrap_or_default();
    walk.symbols.add(Symbol { data, ..ID.key(reference.scalar()).used(reference, reference.inner_span()) });
}

pub fn note_mention(walk: &mut Walk<'_>, mention: Node<'_>) {
    walk.symbols
        .add(Symbol { detail: MENTION, ..ID.key(mention.scalar()).used(mention, mention.inner_span()) });
}

pub fn hover(context: &Context<'_>, reference: Node<'_>) -> Option<Prose> {
    let found = target(context, reference)?;
    let Symbol { label, detail, data, .. } = found.symbol();
    let name = if label.is_empty() { String::new() } else { format!(" named {}", code(label)) };
    let version = if data.is_empty() { String::new() } else { format!(", version {}", code(data)) };
    Some(Prose::of(format!("Points at the {}{name}{version}, in {}.", code(detail), context.file_of(&found))))
}

pub fn hint(context: &Context<'_>, reference: Node<'_>) -> Vec<Hint> {
    target(context, reference)
        .map(|found| Hint::after(reference, summary(found.symbol())))
        .into_iter()
        .collect()
}

/// The `version` of a `journeyRef`, given its `id`.
pub fn version_beside(reference: Node<'_>) -> Option<Node<'_>> {
    let is_usable =
        |version: &Node<'_>| version.as_str().is_some_and(|text| !text.is_empty()) && !version.is_broken();
    (reference.key() == "id").then(|| reference.sibling("version"))?.filter(is_usable)
}

pub fn summary(symbol: Symbol<'_>) -> String {
    if symbol.label.is_empty() {
        symbol.detail.to_owned()
    } else {
        format!("{}: {}", symbol.detail, symbol.label)
    }
}

fn target(context: &Context<'_>, reference: Node<'_>) -> Option<Found> {
    let key = ID.key(reference.as_str()?);
    let same_version = version_beside(reference)
        .and_then(|version| context.definition_where(key, |symbol| symbol.data == version.scalar()));
    same_version.or_else(|| context.definition(key))
}
