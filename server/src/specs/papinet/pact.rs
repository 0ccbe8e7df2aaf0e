//! Pact files, versions 2 to 4: where their bodies stand, and what a status says about a body.

use super::rules::{EMPTY_COLLECTION, RESPONSE_ID};
use crate::rules::Walk;
use crate::syntax::{Kind, Node, Tree};
use crate::text::words::is_uuid;

pub fn is_pact(root: Node<'_>) -> bool {
    let has_exchanges =
        ["interactions", "messages"].into_iter().any(|name| root.get(name).is_some_and(Node::is_array));
    has_exchanges
        && (root.contains("consumer")
            || root.contains("provider")
            || root.is_cut_short() && root.contains("interactions"))
}

/// Version 4 puts the body into `content`, beside facts about it.
pub fn is_wrapper(body: Node<'_>) -> bool {
    let is_fact =
        |member: Node<'_>| matches!(member.key(), "content" | "contentType" | "contentTypeHint" | "encoded");
    let is_version_4 = || {
        body.ancestors().any(|above| above.get_str("type").is_some_and(|kind| kind.contains("ynchronous/")))
    };
    body.contains("content")
        && (body.contains("contentType") || body.contains("encoded") || is_version_4())
        && body.members().all(is_fact)
}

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
