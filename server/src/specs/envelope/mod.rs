//! The Unified Object Envelope: every object travels in the same five blocks.

mod actions;
mod data;
mod meta;
mod related;
mod rules;
mod shapes;

use super::{Spec, Starter};
use crate::rules::SCHEMA_MEMBER;
use crate::syntax::{Literal, Node};
use crate::text::time;

pub static SPEC: Spec = Spec {
    id: "envelope",
    name: "Unified Object Envelope",
    rules: rules::ALL,
    root: &shapes::DOCUMENT,
    recognise,
    recognise_inside: Some(recognise_wrapped),
    markers: &["identity", "related"],
    starters: &[Starter { kind: "envelope", description: "An object in its five blocks", build: starter }],
    recognised_by: "An `identity` with `displayName` and `id` or `type` beside another block; a lesser `identity` beside `related`, beside a `meta` with one of its fields, or beside nothing foreign; four blocks that make up most of the root; three blocks, among them `related`, with nothing else beside them; or a root list of such objects.",
    unchecked: "That an `id` never changes cannot be seen in one file, and domain logic in an action cannot be told from its `href`.",
    readings: &[
        "The spec requires four fields in `meta`, yet shows an embedded envelope with `\"meta\": {}`. So an embedded envelope may have an empty `meta`; a root one, or a partly filled one, needs all four.",
        "An object in `data` may be a computed summary, so it is a warning, and its own members are not judged.",
        "A Boolean such as `hasId` holds no identifier, so its name is not a finding.",
        "A `method` is any in IANA's registry, such as `LOCK`.",
        "The spec gives an `id` no type. A non-empty string and an integer both pass.",
    ],
    ..Spec::BLANK
};

const BLOCKS: [&str; 5] = ["identity", "data", "related", "meta", "actions"];
const IDENTIFIERS: [&str; 3] = ["id", "type", "displayName"];

fn recognise(root: Node<'_>) -> Option<&'static str> {
    if root.is_array() {
        return root.elements().take(8).find_map(recognise_object).map(|_| "it is a list of envelopes");
    }
    recognise_object(root)
}

fn recognise_object(object: Node<'_>) -> Option<&'static str> {
    let blocks = BLOCKS.into_iter().filter(|block| object.contains(block)).count();
    if blocks < 2 {
        return None;
    }
    let identifies =
        |holder: Node<'_>| IDENTIFIERS.into_iter().filter(|field| holder.contains(field)).count();
    let has_object = |block: &str| object.get(block).is_some_and(Node::is_object);
    // Translations, profiles and settings use these words too, but among others.
    let is_foreign = |member: &Node<'_>| {
        !BLOCKS.contains(&member.key()) && member.key() != SCHEMA_MEMBER && !member.has_broken_key()
    };
    let has_others = |more_than: usize| object.members().filter(is_foreign).nth(more_than).is_some();
    let is_begun = |identity: Node<'_>| {
        let is_known = |key: &str| shapes::IDENTITY.members.iter().any(|known| known.name.starts_with(key));
        identity.members().all(|field| field.is_broken() || is_known(field.key()))
    };
    let identity = object.get("identity").filter(|identity| identity.is_object());
    let identifiers = identity.map_or(0, identifies);
    // Cloud resources, accounts and events have an `identity` with an `id` or a `type` too.
    let meta = object.get("meta").filter(|meta| meta.is_object() && !meta.is_empty());
    let has_own_meta = meta.is_some_and(|meta| {
        meta.members().any(|field| field.is_broken() || shapes::META.member(field.key()).is_some())
    });
    let is_confirmed = |identity: Node<'_>| {
        identifiers > 1 && identity.contains("displayName")
            || identifiers > 0 && (has_own_meta || object.contains("related"))
    };
    let is_undisputed = |identity: Node<'_>| {
        (identifiers > 1 || is_begun(identity)) && !has_others(0) && (meta.is_none() || has_own_meta)
    };
    if identity.is_some_and(|identity| is_confirmed(identity) || is_undisputed(identity)) {
        return Some("it has an `identity` object beside another block");
    }
    let is_envelope = match blocks {
        2 => false,
        // A page of search results has `data` and `related` too, as lists.
        3 if has_object("related") || identity.is_some() && object.contains("related") => {
            !has_others(0) || identifies(object) > 1 && !has_others(blocks + IDENTIFIERS.len())
        }
        3 => false,
        _ => {
            (identifiers > 0 || has_own_meta && identity.is_some() || object.contains("related"))
                && !has_others(blocks + identifies(object))
        }
    };
    is_envelope.then_some("it consists of an envelope's blocks")
}

/// A JSON Schema of an envelope has the five names too, under `properties`.
fn recognise_wrapped(object: Node<'_>) -> Option<&'static str> {
    let identity = object.get("identity")?;
    let is_filled_in = ["id", "displayName"]
        .into_iter()
        .filter_map(|field| identity.get(field))
        .any(|field| !field.is_container());
    (is_filled_in && BLOCKS.into_iter().all(|block| object.contains(block)))
        .then_some("it has all five blocks")
}

/// Its tab stops are on what differs from one object to the next.
fn starter() -> Literal {
    let identity = [
        ("id", Literal::text("1")),
        ("type", Literal::text("resource")),
        ("displayName", Literal::text("Name")),
        ("status", shapes::STATUS.minimal_value(None)),
    ];
    let meta = [
        ("schemaVersion", Literal::text("1.0").fixed()),
        ("serverTime", Literal::text(time::now()).fixed()),
        ("etag", Literal::text("0").fixed()),
        ("permissions", Literal::empty_object()),
    ];
    let empty = Literal::empty_object;
    let blocks = [Literal::object(identity), empty(), empty(), Literal::object(meta), empty()];
    Literal::object(BLOCKS.into_iter().zip(blocks))
}

/// The block `name` of the envelope in one of whose blocks `member` stands.
fn sibling_block<'t>(member: Node<'t>, name: &str) -> Option<Node<'t>> {
    member.parent()?.sibling(name)
}
