//! What both editions have in common: objects with a type and an id, and members that name others.

use crate::syntax::Node;

pub const BUNDLE_TYPE: &str = "UJGDocument";

pub fn id_of(object: Node<'_>) -> Option<Node<'_>> {
    let [keyword, plain] = object.get_each(["@id", "id"]);
    keyword.or(plain).filter(|id| id.as_str().is_some())
}

/// JSON-LD allows several types, of which the first stands for all here.
pub fn type_of(object: Node<'_>) -> Option<&str> {
    match object.get_each(["@type", "type"]) {
        [Some(keyword), _] => values(keyword).find_map(Node::as_str),
        [None, plain] => plain?.as_str(),
    }
}

/// The type, or else the one that the object's place implies.
pub fn kind_of(object: Node<'_>) -> &str {
    type_of(object).unwrap_or_else(|| match object.parent().filter(|list| list.is_array()).map(Node::key) {
        Some("states") => "State",
        Some("transitions") => "Transition",
        _ => "",
    })
}

pub fn name_of(object: Node<'_>) -> Option<&str> {
    let names = ["name", "label"].into_iter().filter_map(|key| object.get(key)).flat_map(values);
    names.filter_map(|name| name.as_str().or(name.get_str("@value"))).find(|name| !name.trim().is_empty())
}

pub fn is_state(kind: &str) -> bool {
    matches!(kind, "State" | "CompositeState")
}

/// In JSON-LD, one value and a list of one mean the same.
pub fn values(member: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    member.elements().chain((!member.is_array()).then_some(member))
}

pub fn values_of<'t>(object: Node<'t>, key: &str) -> impl Iterator<Item = Node<'t>> + use<'t> {
    object.get(key).into_iter().flat_map(values)
}

/// The name of the member that holds `value`, directly or in a list.
pub fn key_of(value: Node<'_>) -> &str {
    value.parent().filter(|list| list.is_array()).unwrap_or(value).key()
}

pub fn is_reference(key: &str) -> bool {
    matches!(key, "from" | "to" | "startState" | "subjourneyId")
        || key.ends_with("Ref")
        || key.ends_with("Refs")
}

/// `previousId` is a reference and `sessionId` may be anything. Only a module's own context tells.
pub fn may_be_reference(key: &str) -> bool {
    is_reference(key) || key.ends_with("Id") || key == "transitionSets"
}

/// Whether a member holds other people's data, in which ids and types mean nothing.
pub fn is_opaque(key: &str) -> bool {
    matches!(key, "extensions" | "@context") || key.ends_with("payload") || key.ends_with("Payload")
}
