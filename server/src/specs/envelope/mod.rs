//! The Unified Object Envelope: every object travels in the same five blocks.

mod actions;
mod data;
mod meta;
mod related;
mod rules;
mod shapes;

use super::{Spec, Starter};
use crate::syntax::Node;

pub static SPEC: Spec = Spec {
    id: "envelope",
    name: "Unified Object Envelope",
    rules: rules::ALL,
    root: &shapes::DOCUMENT,
    recognise,
    recognise_inside: Some(recognise_wrapped),
    markers: &["identity", "related"],
    starters: &[Starter {
        kind: "envelope",
        description: "An object in its five blocks",
        build: || shapes::ENVELOPE.minimal_value(None),
    }],
    recognised_by: "An `identity` object beside another block, or `related` beside two others; or a root list of such objects. A root that consists mostly of other members counts only if its `identity` has `id`, `type` or `displayName`.",
    unchecked: "That an `id` never changes cannot be seen in one file, and domain logic in an action cannot be told from its `href`.",
    readings: &[
        "The spec requires four fields in `meta`, yet shows an embedded envelope with `\"meta\": {}`. So an embedded envelope may have an empty `meta`; a root one, or a partly filled one, needs all four.",
        "An object in `data` may be a computed summary, so it is a warning, and its own members are not judged.",
        "A Boolean such as `hasId` holds no identifier, so its name is not a finding.",
        "The spec gives an `id` no type. A non-empty string and an integer both pass.",
    ],
    ..Spec::BLANK
};

const BLOCKS: [&str; 5] = ["identity", "data", "related", "meta", "actions"];

fn recognise(root: Node<'_>) -> Option<&'static str> {
    if root.is_array() {
        return root.elements().take(8).find_map(recognise_object).map(|_| "it is a list of envelopes");
    }
    recognise_object(root)
}

fn recognise_object(object: Node<'_>) -> Option<&'static str> {
    let blocks = BLOCKS.into_iter().filter(|block| object.contains(block)).count();
    // Translations and settings use these words too, but among many others.
    let is_mostly_blocks = || object.members().nth(2 * blocks).is_none();
    let identifies =
        |identity: Node<'_>| ["id", "type", "displayName"].into_iter().any(|field| identity.contains(field));
    let identity = object.get("identity").filter(|identity| identity.is_object());
    if blocks >= 2 && identity.is_some_and(|identity| identifies(identity) || is_mostly_blocks()) {
        return Some("it has an `identity` object beside another block");
    }
    // A page of search results has `data` and `related` too, as lists.
    let is_page =
        || ["data", "related"].into_iter().all(|block| object.get(block).is_some_and(Node::is_array));
    (blocks >= 3 && object.contains("related") && is_mostly_blocks() && (blocks > 3 || !is_page()))
        .then_some("it has `related` beside two other blocks")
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

/// The block `name` of the envelope in one of whose blocks `member` stands.
fn sibling_block<'t>(member: Node<'t>, name: &str) -> Option<Node<'t>> {
    member.parent()?.sibling(name)
}
