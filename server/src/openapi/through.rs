//! Reading through a `$ref` that stands for any object, map or list, as bundlers allow.

use crate::schema::refs::target_of;
use crate::syntax::{MAX_DEPTH, Node};
use crate::vfs::Loader;

/// Whether a member is a `$ref`, and not a property or a component of that name.
pub fn is_reference(member: Node<'_>) -> bool {
    member.key() == "$ref" && !member.is_container()
}

/// The value and, in turn, each one that its `$ref` leads to.
pub fn chain<'t>(loader: &'t Loader<'t>, value: Node<'t>) -> impl Iterator<Item = Node<'t>> {
    std::iter::successors(Some(value), move |value| target_of(loader, *value)).take(MAX_DEPTH)
}

/// The value at the end of a chain of references; `None` if that is unknown.
pub fn dereference<'t>(loader: &'t Loader<'t>, value: Node<'t>) -> Option<Node<'t>> {
    chain(loader, value).find(|value| !value.get("$ref").is_some_and(is_reference)).map(Node::target)
}

/// A member of an object, or of what its `$ref` leads to.
pub fn entry<'t>(loader: &'t Loader<'t>, object: Node<'t>, key: &str) -> Option<Node<'t>> {
    chain(loader, object).find_map(|object| object.get(key))
}

/// The members of a map or the elements of a list, with those that its `$ref` brings in.
pub fn entries<'t>(loader: &'t Loader<'t>, container: Node<'t>) -> impl Iterator<Item = Node<'t>> {
    chain(loader, container).flat_map(Node::children).filter(|entry| !is_reference(*entry))
}

/// The entries of the member `key`, if there is one.
pub fn entries_of<'t>(
    loader: &'t Loader<'t>,
    object: Node<'t>,
    key: &str,
) -> impl Iterator<Item = Node<'t>> + use<'t> {
    entry(loader, object, key).into_iter().flat_map(move |container| entries(loader, container))
}
