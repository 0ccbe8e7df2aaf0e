//! What marks a document as UJG, and as one of its JSON-LD edition.

use super::contexts;
use super::objects::{BUNDLE_TYPE, type_of};
use crate::syntax::{Kind, Node};

pub const TELLING_TYPES: [&str; 4] = ["Journey", "TransitionSet", "CompositeState", "ObservedSession"];
const MOST_ELEMENTS: usize = 8;

pub fn recognise(root: Node<'_>) -> Option<&'static str> {
    if root.is_array() {
        return holds_objects(root).then_some("it is a list of UJG objects");
    }
    // Such a file has no fault to report, and completion can go on from there.
    let is_begun =
        |member: Node<'_>| member.key() == "type" || member.is_broken() || member.kind() == Kind::Missing;
    if root.get_str("type") == Some("Journey") && root.members().all(is_begun) {
        return Some("its `type` is `Journey`");
    }
    let is_bundle = || !root.contains("type") && root.get("items").is_some_and(holds_objects);
    recognise_object(root).or_else(|| is_bundle().then_some("its `items` are UJG objects"))
}

pub fn is_json_ld(root: Node<'_>) -> bool {
    if root.is_array() {
        return root.elements().next().is_some_and(|first| first.is_object() && is_json_ld(first));
    }
    let has_context = || !root.contains("items") && contexts::addresses(root).any(contexts::is_published);
    !root.contains("type")
        && (["@type", "nodes", "@graph"].into_iter().any(|key| root.contains(key)) || has_context())
}

fn holds_objects(list: Node<'_>) -> bool {
    list.elements().take(MOST_ELEMENTS).any(|element| recognise_object(element).is_some())
}

fn recognise_object(object: Node<'_>) -> Option<&'static str> {
    let type_name = type_of(object).unwrap_or_default();
    let is_typed = type_name.starts_with(char::is_uppercase);
    let is_json_schema = object.get_str("$schema").is_some_and(|schema| schema.contains("json-schema.org"));
    // A file with nothing but a context defines terms; it is no document.
    let has_content = object.members().nth(1).is_some() || object.is_cut_short();
    let id = object.get_str("id").filter(|_| !is_json_schema);
    if type_name == BUNDLE_TYPE {
        Some("its type is `UJGDocument`")
    } else if has_content && contexts::addresses(object).any(|address| has_word_ujg(address.scalar())) {
        Some("its `@context` names UJG")
    } else if id.is_some_and(|id| if is_typed { has_word_ujg(id) } else { is_ujg_address(id) }) {
        Some("its `id` names UJG")
    } else if object.get("journeyRef").is_some_and(|reference| is_typed || is_ours(reference)) {
        Some("it has a `journeyRef`")
    } else {
        let is_telling = object.contains("type") && id.is_some() && TELLING_TYPES.contains(&type_name);
        is_telling.then_some("it has a UJG `type` and an `id`")
    }
}

/// Timetable APIs have a `journeyRef` too, of other forms.
fn is_ours(reference: Node<'_>) -> bool {
    reference.is_object()
        && (reference.is_empty() || reference.contains("id") || reference.contains("version"))
}

/// Three letters of a random id do not count.
fn has_word_ujg(text: &str) -> bool {
    text.split(|c: char| !c.is_ascii_alphanumeric()).any(|part| part.eq_ignore_ascii_case("ujg"))
}

/// `urn:ujg:…` or `https://ujg.example/…`, and not a name such as `ujg-tools`.
fn is_ujg_address(id: &str) -> bool {
    id.contains(':') && id.split([':', '/', '.', '#']).any(|part| part.eq_ignore_ascii_case("ujg"))
}
