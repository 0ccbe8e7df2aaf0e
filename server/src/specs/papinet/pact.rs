//! What the path and the status of a Pact interaction say about its body.

use super::rules::{EMPTY_COLLECTION, RESPONSE_ID};
use crate::openapi::pact::is_wrapper;
use crate::rules::Walk;
use crate::syntax::{Kind, Node, Tree};
use crate::text::words::is_uuid;

pub fn resource_paths(tree: &Tree) -> Vec<String> {
    let interactions = tree.roots().flat_map(|root| root.children_of("interactions"));
    interactions.filter_map(resource_path).map(str::to_owned).collect()
}

/// The path of a request, if it ends in a UUID and so names one resource.
fn resource_path(interaction: Node<'_>) -> Option<&str> {
    let (resource, last) = interaction.get("request")?.get_str("path")?.rsplit_once('/')?;
    is_uuid(last).then_some(resource)
}

pub fn check_interaction(walk: &mut Walk<'_>, interaction: Node<'_>) {
    let Some(response) = interaction.get("response") else { return };
    let (Some(status), Some(member)) =
        (response.get("status").and_then(Node::as_integer), response.get("body"))
    else {
        return;
    };
    let body = member.get("content").filter(|_| is_wrapper(member)).unwrap_or(member);
    // An empty list is already reported as such.
    let is_absent = matches!(body.kind(), Kind::Null | Kind::Missing)
        || body.as_str() == Some("")
        || body.is_array() && body.is_empty();
    if status == "204" && !is_absent {
        walk.report.at_key(&EMPTY_COLLECTION, member, "a response with status 204 must have no body");
    } else if status.starts_with('2')
        && body.is_object()
        && body.lacks("id")
        && resource_path(interaction).is_some()
    {
        walk.report.at_value(
            &RESPONSE_ID,
            body,
            "this is the body of one resource, so it should include its `id`",
        );
    }
}
