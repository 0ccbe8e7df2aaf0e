//! Where layouts and entities stand in a document, and which of the two a member is meant to be.

use super::elf::{self, Type};
use super::fingerprint::Fingerprint;
use crate::syntax::{Node, Tree};
use crate::text::words::is_uuid;

/// The members of each root object, and of the objects in a root list.
pub fn all(tree: &Tree) -> impl Iterator<Item = Node<'_>> {
    tree.all_roots().flat_map(|root| {
        let listed = root.elements().filter(|object| !object.is_root());
        root.members().chain(listed.flat_map(Node::members))
    })
}

pub fn is_one(node: Node<'_>) -> bool {
    let is_top = |object: Node<'_>| {
        object.is_root() || object.parent().is_some_and(|list| list.is_root() && list.is_array())
    };
    node.parent().is_some_and(|object| object.is_object() && is_top(object))
}

/// Where the key is wrong, the elements tell what was meant.
pub fn is_entity(member: Node<'_>) -> bool {
    let key = member.key();
    if is_uuid(key) {
        return true;
    }
    if Fingerprint::parse(key).is_some() {
        return false;
    }
    let first = member.elements().next().and_then(Node::as_str).unwrap_or_default();
    if Fingerprint::parse(first).or_else(|| Fingerprint::parse_unpadded(first)).is_some() {
        return true;
    }
    let has_entries = member.elements().nth(1).is_some_and(Node::is_object);
    let is_entry = |property: Node<'_>| property.key() != "present" && has_known_type(property);
    is_almost_uuid(key) && !member.elements().flat_map(Node::members).any(is_entry)
        || key.matches('-').count() >= 3 && !has_entries
}

/// A UUID without its dashes, or with a digit too few or too many, or a letter that is no digit.
pub fn is_almost_uuid(text: &str) -> bool {
    let digits = text.bytes().filter(u8::is_ascii_hexdigit).count();
    match text.matches('-').count() {
        0 => digits == 32 && text.len() == 32,
        3 | 4 => (31..=33).contains(&digits) && (35..=38).contains(&text.len()),
        _ => false,
    }
}

/// Whether a member's value is a standard type, a layout or a placeholder for one.
pub fn has_known_type(property: Node<'_>) -> bool {
    let parsed = property.as_str().and_then(|written| elf::parse(written).ok());
    parsed
        .is_some_and(|parsed| !matches!(parsed.of_values, Type::Custom(_)) || !parsed.placeholders.is_empty())
}
