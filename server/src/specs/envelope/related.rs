//! The related block: references, embedded envelopes, and the fixtures that they point at.

use rustc_hash::FxHashSet;

use super::BLOCKS;
use super::rules::{MISSING_FIELD, RELATED_ATTRIBUTES};
use crate::rules::Applicability::{Manual, Unsafe};
use crate::rules::{CompletionContext, Context, Fix, Hint, Suggestion, Walk};
use crate::symbols::{Found, Icon, Key, Symbol, SymbolKind};
use crate::syntax::edit::{self, InsertAt};
use crate::syntax::{Literal, Node};
use crate::text::prose::Prose;
use crate::text::quote::code;
use crate::text::words;

/// An `id`, qualified by its `type`. An envelope that is not embedded defines it.
static OBJECT: SymbolKind = SymbolKind::shared("object id", Icon::Object);

const IN_IDENTITY: [&str; 4] = ["id", "type", "displayName", "slug"];

pub fn is_envelope(node: Node<'_>) -> bool {
    let is_reference = || node.contains("id") || node.contains("type");
    node.contains("identity") || !is_reference() && BLOCKS.into_iter().any(|block| node.contains(block))
}

/// Whether it is a map of relationships, rather than one.
pub fn is_group(node: Node<'_>) -> bool {
    let is_link = |link: Node<'_>| link.contains("id") || link.contains("identity");
    let holds_links = |member: Node<'_>| is_link(member) || member.elements().next().is_some_and(is_link);
    !node.contains("id") && !node.contains("type") && !is_envelope(node) && node.members().any(holds_links)
}

/// It breaks two rules of a reference, and configurations may name either.
pub fn report_group(walk: &mut Walk<'_>, group: Node<'_>) {
    group.members().for_each(|member| walk.report.at_key(&RELATED_ATTRIBUTES, member, "").superseded());
    let message = format!(
        "{} has no `id` and `type`, as it groups other relationships; make each a member of `related`, or make it a list",
        group.label()
    );
    walk.report.at_key(&MISSING_FIELD, group, message).fix(|group| {
        let members = group.members().map(|member| Some((member.key().to_owned(), edit::lift(member)?)));
        let edits =
            edit::splice(group, members.collect::<Option<_>>()?).filter(|_| !edit::has_comments(group));
        Fix::new(Manual, format!("Move the members of {} into `related`", group.label()), edits)
    });
}

/// The value may as well be a name.
pub fn from_bare_id(value: Node<'_>) -> Option<Fix> {
    // In broken text, it may be the key of a reference that has lost its brace.
    if value.tree().damage() > 0 || value.as_integer().or(value.as_str())?.is_empty() {
        return None;
    }
    let reference =
        Literal::object([("id", Literal::source_of(value)), ("type", type_from_key(Some(value)))]);
    Fix::new(Manual, "Make it the `id` of a reference", edit::replace(value, &reference))
}

/// A relationship is usually named after the type that it points at.
pub fn type_from_key(reference: Option<Node<'_>>) -> Literal {
    let relationship = reference.and_then(|reference| reference.ancestors().find(|node| node.is_member()));
    match relationship.filter(|member| !["", "related"].contains(&member.key())) {
        Some(list) if list.is_array() => Literal::text(words::singular(list.key())),
        Some(single) => Literal::text(single.key()),
        None => Literal::text("resource"),
    }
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
    others_first(context, spot, |_| true).iter().map(|found| suggest(found.symbol())).collect()
}

pub fn suggest_ids(context: &Context<'_>, spot: &CompletionContext<'_>) -> Vec<Suggestion> {
    let wanted = spot.container.get_str("type");
    let found =
        others_first(context, spot, |symbol| wanted.is_none_or(|wanted| symbol.key.qualifier == wanted));
    let suggest =
        |symbol: Symbol<'_>| Suggestion::value(symbol.key.name, id_literal(symbol)).detail(symbol.label);
    found.iter().map(|found| suggest(found.symbol())).collect()
}

/// An object is seldom related to itself.
fn others_first(
    context: &Context<'_>,
    spot: &CompletionContext<'_>,
    test: impl Fn(Symbol<'_>) -> bool,
) -> Vec<Found> {
    let own =
        spot.container.ancestors().find_map(|node| identified(node.get("identity")?)).map(|(_, key)| key);
    let is_own = |key: Key<'_>| own.is_some_and(|own| (own.name, own.qualifier) == (key.name, key.qualifier));
    let mut found = context.candidates(&OBJECT, spot, test);
    found.sort_by_key(|found| is_own(found.symbol().key));
    found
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
            let data = identity.sibling("data").map_or(Some(Literal::empty_object()), edit::copy);
            edit::copy(identity)
                .zip(data)
                .and_then(|(identity, data)| embed_as(reference, &envelope(identity, data)))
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
    embed_whole(reference, key).or_else(|| gather_identity(reference))
}

fn embed_whole(reference: Node<'_>, key: Key<'_>) -> Option<Fix> {
    if reference.holds_aliased() || BLOCKS.into_iter().any(|block| reference.contains(block)) {
        return None;
    }
    let entry = |member: Node<'_>| Some((member.key().to_owned(), edit::lift(member)?));
    let entries = reference.members().map(entry).collect::<Option<Vec<_>>>()?;
    let (mut identity, data): (Vec<_>, Vec<_>) =
        entries.into_iter().partition(|(name, _)| IN_IDENTITY.contains(&name.as_str()));
    if !reference.contains("displayName") {
        let name = reference
            .get_str("name")
            .map_or_else(|| format!("{} {}", key.qualifier, key.name), str::to_owned);
        identity.push(("displayName".to_owned(), Literal::Text(name)));
    }
    embed_as(reference, &envelope(Literal::Object(identity), Literal::Object(data)))
}

/// The first step to an envelope, which leaves all else where it stands. Other fixes take it from there.
fn gather_identity(reference: Node<'_>) -> Option<Fix> {
    let members: Vec<_> =
        IN_IDENTITY.into_iter().filter_map(|name| Some((reference.get(name)?, name))).collect();
    let edits = edit::gather(&members, reference, InsertAt::Start, "identity");
    Some(Fix::new(Unsafe, "Embed as an envelope", edits)?.gathering(&members, reference))
}

pub fn collapse(_: &Context<'_>, embedded: Node<'_>) -> Vec<Fix> {
    let fix = embedded.get("identity").and_then(identified).and_then(|(id, key)| {
        let reference =
            Literal::object([("id", Literal::source_of(id)), ("type", Literal::text(key.qualifier))]);
        Fix::new(Manual, "Collapse to a reference", edit::replace(embedded, &reference))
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
