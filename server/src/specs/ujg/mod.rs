//! The wire format of the User Journey Graph: typed objects with ids, alone or in a bundle.

mod checks;
mod ids;
mod rules;
mod shapes;

use super::{Spec, Starter};
use crate::syntax::{Literal, Node};

const BUNDLE_TYPE: &str = "UJGDocument";
const TELLING_TYPES: [&str; 4] = ["Journey", "TransitionSet", "CompositeState", "ObservedSession"];

pub static SPEC: Spec = Spec {
    id: "ujg",
    name: "User Journey Graph",
    rules: rules::ALL,
    root: &shapes::DOCUMENT,
    recognise,
    markers: &["ujg", "journey", TELLING_TYPES[1], TELLING_TYPES[2], TELLING_TYPES[3]],
    link: Some(ids::link),
    demands_utf8: Some(&rules::UTF8),
    starters: &[Starter { kind: "ujg", description: "A bundle with one journey", build: starter }],
    recognised_by: "`type` is `UJGDocument`; `@context` or `id` names ujg; a `journeyRef`, which as a string counts only beside a capitalised `type`; or `type` is `Journey`, `TransitionSet`, `CompositeState` or `ObservedSession` beside an `id`.",
    unchecked: "Only the wire format is checked. What the Designed, Runtime and Observed modules require of each type is not, nor are timestamps that only a module defines.",
    readings: &[
        "A nested object is a UJG object only when it has a string `type`. So the `id` in `journeyRef` is a reference, and never a duplicate.",
        "The insides of `extensions` and `@context` are opaque.",
        "`from`, `to`, `startState`, `stateId` and `transitionId` are references in a UJG object, and in an object without `type` that stands in a list, as embedded transitions do.",
        "The schema in the spec's appendix rejects the spec's own bundle, which matches both arms of its `oneOf`. The one in `schemas/` accepts it.",
    ],
    ..Spec::BLANK
};

fn recognise(root: Node<'_>) -> Option<&'static str> {
    if root.is_array() {
        return root.elements().take(8).find_map(recognise_object).map(|_| "it is a list of UJG objects");
    }
    recognise_object(root)
}

fn recognise_object(object: Node<'_>) -> Option<&'static str> {
    let type_name = object.get_str("type").or(object.get_str("@type")).unwrap_or_default();
    let is_json_schema = object.get_str("$schema").is_some_and(|schema| schema.contains("json-schema.org"));
    // A file with nothing but a context defines terms; it is no document.
    let context =
        object.get("@context").filter(|_| object.members().nth(1).is_some() || object.is_cut_short());
    let mut context_texts = context
        .into_iter()
        .flat_map(|context| context.descendants().chain([context]))
        .filter_map(Node::as_str);
    if type_name == BUNDLE_TYPE {
        Some("its `type` is `UJGDocument`")
    } else if context_texts.any(names_ujg) {
        Some("its `@context` names UJG")
    } else if object.get_str("id").is_some_and(names_ujg) && !is_json_schema {
        Some("its `id` names UJG")
    } else if object.get("journeyRef").is_some_and(|reference| is_ours(reference, type_name)) {
        Some("it has a `journeyRef`")
    } else {
        let is_typed = object.contains("type") && object.contains("id") && TELLING_TYPES.contains(&type_name);
        is_typed.then_some("it has a UJG `type` and an `id`")
    }
}

/// Timetable APIs have a `journeyRef` too, which is a string.
fn is_ours(reference: Node<'_>, type_name: &str) -> bool {
    reference.as_str().is_none() || type_name.starts_with(char::is_uppercase)
}

/// Whether `ujg` is a part of an address, rather than three letters of a random id.
fn names_ujg(text: &str) -> bool {
    text.split(|c: char| !c.is_ascii_alphanumeric()).any(|part| part.eq_ignore_ascii_case("ujg"))
}

fn starter() -> Literal {
    let id = || Literal::Text(uuid::Uuid::new_v4().urn().to_string());
    let journey = [
        ("type", Literal::text("Journey")),
        ("id", id()),
        ("version", Literal::text("1")),
        ("name", Literal::text("New journey")),
    ];
    Literal::object([
        ("type", Literal::text(BUNDLE_TYPE)),
        ("id", id()),
        ("items", Literal::List(vec![Literal::object(journey)])),
    ])
}
