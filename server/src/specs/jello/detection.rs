//! What marks a document as JELLO. Maps from hashes or UUIDs to lists are common, so that is not enough.

use super::declarations::{has_known_type, is_almost_uuid};
use super::fingerprint::Fingerprint;
use super::layout::Layout;
use crate::rules::SCHEMA_MEMBER;
use crate::syntax::Node;
use crate::text::words::is_uuid;

const MOST_MEMBERS: usize = 16;

pub fn recognise(root: Node<'_>) -> Option<&'static str> {
    let in_list = root.elements().take(MOST_MEMBERS).flat_map(Node::members);
    root.members().chain(in_list).take(MOST_MEMBERS).find_map(|member| {
        if is_entity(member) {
            return Some("it maps a UUID to a list that starts with a fingerprint");
        }
        is_layout(member).then_some("it has a layout: a name, and properties with their types")
    })
}

/// One of the UUID and the fingerprint may have a slip.
fn is_entity(member: Node<'_>) -> bool {
    let Some(first) = member.elements().next().and_then(Node::as_str) else { return false };
    if is_uuid(member.key()) {
        // A list of ids may start with one that looks like a fingerprint without its `=`.
        let is_other = |value: Node<'_>| value.as_str().is_none_or(|text| text.len() != first.len());
        return Fingerprint::parse(first).is_some()
            || Fingerprint::parse_unpadded(first).is_some() && member.elements().any(is_other);
    }
    // A hash as the key, and an account's address as the value, have this form too.
    let may_be_hashes = !member.key().contains('-') && first.starts_with("0x");
    is_almost_uuid(member.key()) && !may_be_hashes && Fingerprint::parse(first).is_some()
}

fn is_layout(member: Node<'_>) -> bool {
    let key = Fingerprint::parse(member.key()).or_else(|| Fingerprint::parse_unpadded(member.key()));
    if key.is_none() && !member.key().is_empty() {
        return false;
    }
    let name = member.elements().next().and_then(Node::as_str);
    let entries = || member.elements().skip(name.is_some().into());
    let properties = || entries().flat_map(Node::members);
    if entries().next().is_some_and(Node::is_object) && properties().any(has_known_type) {
        return true;
    }
    let Some((key, name)) = key.zip(name) else { return false };
    if Layout::read(member).and_then(|layout| layout.fingerprint()) == Some(key) {
        return true;
    }
    // What is left is an edited or unfinished layout that has no standard type.
    let is_alone = member
        .parent()
        .is_some_and(|object| object.members().all(|other| other == member || other.key() == SCHEMA_MEMBER));
    let may_be_type =
        |property: Node<'_>| property.is_broken() || property.as_str().is_some_and(is_type_name);
    let may_be_address = member.key().starts_with("0x") && properties().next().is_none();
    is_alone
        && !may_be_address
        && is_type_name(name)
        && entries().all(Node::is_object)
        && properties().all(may_be_type)
}

/// `Potted`, `com.example.Potted` or `example.com/spec#Potted`.
fn is_type_name(name: &str) -> bool {
    let last = name.rsplit(['.', '#']).next().unwrap_or(name);
    let is_word = last.chars().all(|c| c.is_alphanumeric() || matches!(c, '_' | '$' | '[' | ']'));
    is_word && last.starts_with(char::is_uppercase) && (last == name || last.contains(char::is_lowercase))
}
