//! Runtime expressions in links and callbacks that point into a body, such as `$response.body#/id`.

use std::ops::Range;

use super::role::{self, Role};
use super::through;
use crate::rules::Roles;
use crate::syntax::{Node, Tree};
use crate::vfs::Loader;

pub struct Expression<'t> {
    pub node: Node<'t>,
    pub is_in_key: bool,
    /// Where its pointer stands in the key or the string.
    pub pointer: Range<usize>,
    /// Those of the body. `None` in a shared link or callback, which has no operation of its own.
    pub schemas: Option<Vec<Node<'t>>>,
}

pub fn all<'t>(tree: &'t Tree, roles: &Roles, loader: &'t Loader<'t>) -> Vec<Expression<'t>> {
    let mut found = Vec::new();
    if !tree.text().contains("body#/") {
        return found;
    }
    for node in tree.nodes().filter(|node| node.key() != "description") {
        let is_holder =
            |above: &Node<'t>| matches!(Role::of(roles, *above), Some(role::LINK | role::CALLBACK));
        let Some(holder) = node.ancestors().find(is_holder) else { continue };
        for (text, is_in_key) in [(node.key(), true), (node.as_str().unwrap_or_default(), false)] {
            for (start, is_request) in [("$request.body#", true), ("$response.body#", false)] {
                found.extend(text.match_indices(start).map(|(at, _)| {
                    let from = at + start.len();
                    let pointer = from..text[from..].find('}').map_or(text.len(), |length| from + length);
                    Expression {
                        node,
                        is_in_key,
                        pointer,
                        schemas: schemas(holder, is_request, roles, loader),
                    }
                }));
            }
        }
    }
    found
}

fn schemas<'t>(
    holder: Node<'t>,
    is_request: bool,
    roles: &Roles,
    loader: &'t Loader<'t>,
) -> Option<Vec<Node<'t>>> {
    let around = |role: Role| holder.ancestors().find(|above| role.is_of(roles, *above));
    let messages: Vec<Node<'t>> = match around(role::RESPONSE) {
        Some(response) if !is_request => vec![response],
        _ if is_request => around(role::OPERATION)?.get("requestBody").into_iter().collect(),
        _ => through::entries_of(loader, around(role::OPERATION)?, "responses").collect(),
    };
    let media = messages.into_iter().flat_map(|message| through::entries_of(loader, message, "content"));
    Some(media.filter_map(|media| through::entry(loader, media, "schema")).collect())
}
