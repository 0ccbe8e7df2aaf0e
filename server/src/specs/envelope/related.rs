//! The related block: references, embedded envelopes, and the fixtures that they point at.

use rustc_hash::FxHashSet;

use super::BLOCKS;
use crate::rules::Applicability::Unsafe;
use crate::rules::{CompletionContext, Context, Fix, Hint, Suggestion, Walk};
use crate::symbols::{Found, Icon, Key, Symbol, SymbolKind};
use crate::syntax::{Literal, Node, edit};
use crate::text::prose::Prose;
use crate::text::quote::code;

/// An `id`, qualified by its `type`. An envelope that is not embedded defines it.
static OBJECT: SymbolKind = SymbolKind::shared("object id", Icon::Object);

pub fn is_envelope(node: Node<'_>) -> bool {
    let is_reference = || node.contains("id") || node.contains("type");
    node.contains("identity") || !is_reference() && BLOCKS.into_iter().any(|block| node.contains(block))
}

pub fn envelope(identity: Literal, data: Literal) -> Literal {
    Literal::object(
        BLOCKS
            .into_iter()
            .zip([identity, data].into_iter().chain(std::iter::repeat(Literal::empty_object()))),
    )
}

pub fn define(walk: &mut Walk<'_>, envelope: Node<'_>) {
    if let Some((id, key)) = envelope.get("identity").and_then(identified) {
        let label = id.sibling("displayName").and_then(Node::as_str).unwrap_or_default();
        let data = if id.as_number().is_some() { "integer" } else { "" };
        walk.symbols.add(Symbol { label, detail: key.qualifier, data, ..key.defined(id, id.inner_span()) });
    }
}

pub fn note_embedded(walk: &mut Walk<'_>, envelope: Node<'_>) {
    if let Some(identity) = envelope.get("identity") {
        note_reference(walk, identity);
    }
}

pub fn note_reference(walk: &mut Walk<'_>, reference: Node<'_>) {
    if let Some((id, key)) = identified(reference) {
        walk.symbols.add(key.used(id, id.inner_span()));
    }
}

pub fn hover(context: &Context<'_>, id: Node<'_>) -> Option<Prose> {
    let found = target(context, id.parent()?)?;
    let Symbol { label, detail, .. } = found.symbol();
    Some(Prose::of(format!(
        "Points at the {} named {}, in {}.",
        code(detail),
        code(label),
        context.file_of(&found)
    )))
}

pub fn hint(context: &Context<'_>, id: Node<'_>) -> Vec<Hint> {
    let found = id.parent().and_then(|reference| target(context, reference));
    found.map(|found| Hint::after(id, found.symbol().label)).into_iter().collect()
}

pub fn suggest_references(context: &Context<'_>, spot: &CompletionContext<'_>) -> Vec<Suggestion> {
    let suggest = |symbol: Symbol<'_>| {
        let reference =
            Literal::object([("id", id_literal(symbol)), ("type", Literal::text(symbol.key.qualifier))]);
        Suggestion::value(format!("{} {}", symbol.key.qualifier, symbol.key.name), reference)
            .detail(symbol.label)
    };
    context.candidates(&OBJECT, spot, |_| true).iter().map(|found| suggest(found.symbol())).collect()
}

pub fn suggest_ids(context: &Context<'_>, spot: &CompletionContext<'_>) -> Vec<Suggestion> {
    let wanted = spot.container.get_str("type");
    let found = context
        .candidates(&OBJECT, spot, |symbol| wanted.is_none_or(|wanted| symbol.key.qualifier == wanted));
    let suggest =
        |symbol: Symbol<'_>| Suggestion::value(symbol.key.name, id_literal(symbol)).detail(symbol.label);
    found.iter().map(|found| suggest(found.symbol())).collect()
}

pub fn suggest_types(context: &Context<'_>, spot: &CompletionContext<'_>) -> Vec<Suggestion> {
    let own = spot.container.get("id").map(Node::span);
    let seen = std::cell::RefCell::new(FxHashSet::default());
    let is_new = |symbol: Symbol<'_>| {
        let is_own = own.is_some_and(|own| own.meets(symbol.span))
            && spot.container.get_str("type") == Some(symbol.detail);
        let is_seen = seen.borrow().contains(symbol.detail);
        !is_own && !is_seen && seen.borrow_mut().insert(symbol.detail.to_owned())
    };
    context.search(&OBJECT, is_new).iter().map(|found| Suggestion::text(found.symbol().detail)).collect()
}

/// Embeds the fixture that a reference points at, or else an envelope made from the reference.
pub fn embed(context: &Context<'_>, reference: Node<'_>) -> Vec<Fix> {
    let identity = target(context, reference).and_then(|found| context.node_of(&found)?.parent());
    let fix = match identity.filter(|_| reference.members().count() == 2) {
        Some(identity) => {
            let data = identity.sibling("data").map_or(Literal::empty_object(), Literal::value_of);
            embed_as(reference, &envelope(Literal::value_of(identity), data))
        }
        None => reference.members().next().and_then(embed_with_attributes),
    };
    fix.into_iter().collect()
}

/// Turns the reference that `member` stands in into an envelope that keeps its attributes.
pub fn embed_with_attributes(member: Node<'_>) -> Option<Fix> {
    // Each offer copies all members, so in a huge reference only the first few make it.
    let reference =
        member.parent().filter(|reference| reference.members().take(32).any(|early| early == member))?;
    let (_, key) = identified(reference)?;
    let entry = |member: Node<'_>| (member.key().to_owned(), Literal::source_of(member));
    let in_identity =
        |(name, _): &(String, Literal)| ["id", "type", "displayName", "slug"].contains(&name.as_str());
    let (mut identity, data): (Vec<_>, Vec<_>) = reference.members().map(entry).partition(in_identity);
    if !reference.contains("displayName") {
        let name = reference
            .get_str("name")
            .map_or_else(|| format!("{} {}", key.qualifier, key.name), str::to_owned);
        identity.push(("displayName".to_owned(), Literal::Text(name)));
    }
    embed_as(reference, &envelope(Literal::Object(identity), Literal::Object(data)))
}

pub fn collapse(_: &Context<'_>, embedded: Node<'_>) -> Vec<Fix> {
    let fix = embedded.get("identity").and_then(identified).and_then(|(id, key)| {
        let reference =
            Literal::object([("id", Literal::source_of(id)), ("type", Literal::text(key.qualifier))]);
        Fix::new(Unsafe, "Collapse to a reference", edit::replace(embedded, &reference))
    });
    fix.into_iter().collect()
}

fn embed_as(reference: Node<'_>, envelope: &Literal) -> Option<Fix> {
    Fix::new(
        Unsafe,
        "Embed as an envelope",
        edit::replace(reference, envelope).filter(|_| !edit::has_comments(reference)),
    )
}

/// The `id` member of an identity or a reference, and the key that it makes with `type`.
fn identified(object: Node<'_>) -> Option<(Node<'_>, Key<'_>)> {
    let id = object.get("id").filter(|id| !id.is_broken())?;
    let name = id.as_str().or(id.as_integer()).filter(|name| !name.is_empty())?;
    Some((id, OBJECT.key(name).qualified(object.get_str("type")?)))
}

fn target(context: &Context<'_>, reference: Node<'_>) -> Option<Found> {
    context.definition(identified(reference)?.1)
}

fn id_literal(symbol: Symbol<'_>) -> Literal {
    if symbol.data.is_empty() { Literal::text(symbol.key.name) } else { Literal::bare(symbol.key.name) }
}
