//! The rules on an operation's responses.

use rustc_hash::FxHashSet;

use super::constraints::{Constraint, Judge, Verdict, has_type};
use super::rules::{EMPTY_COLLECTION, MISSING_204, RESPONSE_ID};
use super::{refs, shapes};
use crate::rules::Applicability::Unsafe;
use crate::rules::{Fix, Location, Report, Walk};
use crate::syntax::edit::{self, InsertAt};
use crate::syntax::{Literal, Node};
use crate::text::words;

pub const NO_CONTENT: &str = r#"{"description": "No Content"}"#;

pub fn is_json(media_type: &str) -> bool {
    words::contains_ignoring_case(media_type, "json") || media_type == "*/*"
}

/// The part of a path before its last segment, if that segment is an id parameter.
pub fn resource_path(path: &str) -> Option<&str> {
    let (resource, last) = path.trim_end_matches('/').rsplit_once('/')?;
    let word = words::last(last.strip_prefix('{')?.strip_suffix('}')?);
    ["id", "uuid"].iter().any(|id| id.eq_ignore_ascii_case(word)).then_some(resource)
}

/// Each operation with its path, which is empty for a webhook or a callback.
pub fn all<'t>(walk: &Walk<'t>) -> Vec<(&'t str, Node<'t>)> {
    let items = walk.tree.nodes().filter(|node| walk.roles.is(*node, &shapes::PATH_ITEM));
    let operations = items.flat_map(|item| {
        let path = if item.key().starts_with('/') { item.key() } else { "" };
        let own = refs::dereference(walk.loader, item)
            .filter(|own| std::ptr::eq(own.tree(), walk.tree))
            .unwrap_or(item);
        own.members()
            .filter(|member| walk.roles.is(*member, &shapes::OPERATION))
            .map(move |operation| (path, operation))
    });
    operations.collect()
}

/// The schemas of a response's JSON bodies.
pub fn body_schemas<'t>(judge: &Judge<'t>, response: Node<'t>) -> Vec<Node<'t>> {
    let media = refs::dereference(judge.loader, response)
        .into_iter()
        .flat_map(|response| response.children_of("content"));
    media.filter(|media| is_json(media.key())).filter_map(|media| media.get("schema")).collect()
}

pub fn check_all(walk: &mut Walk<'_>) {
    let mut judge = Judge::new(walk.loader);
    let mut reported = FxHashSet::default();
    for (path, operation) in all(walk) {
        let Some(responses) = operation.get("responses") else { continue };
        check_no_content(&mut walk.report, &judge, responses);
        if operation.key() == "get"
            && responses.lacks("204")
            && responses.lacks("2XX")
            && is_collection(&mut judge, path, responses)
        {
            let message = "this GET returns a collection, but has no `204` response for when it is empty";
            walk.report.at_key(&MISSING_204, responses, message).fix(add_no_content);
        }
        let successes =
            responses.members().filter(|response| response.key().starts_with('2') && response.key() != "204");
        for response in successes.filter(|_| resource_path(path).is_some()) {
            for schema in body_schemas(&judge, response) {
                if let Verdict::Lacking(lacking) = judge.verdict(schema, Constraint::HasId)
                    && reported.insert(lacking)
                {
                    let message = "the body of this response is one resource, so its schema should have an `id` property";
                    walk.report
                        .at_key(&RESPONSE_ID, response, message)
                        .related(Location::of(lacking, response), "the schema");
                }
            }
        }
    }
}

/// Whether the body is an array, or a plural path's object that holds one and is no resource itself.
fn is_collection<'t>(judge: &mut Judge<'t>, path: &str, responses: Node<'t>) -> bool {
    let last = path.trim_end_matches('/').rsplit('/').next().unwrap_or_default();
    let schemas = responses
        .get("200")
        .filter(|_| !path.is_empty() && !last.contains('{'))
        .map(|response| body_schemas(judge, response));
    schemas.into_iter().flatten().any(|schema| {
        let is_array =
            |schema: Node<'t>| judge.conjuncts(schema).into_iter().any(|part| has_type(part, "array"));
        let holds_array = || {
            judge.conjuncts(schema).into_iter().flat_map(|part| part.children_of("properties")).any(is_array)
        };
        is_array(schema)
            || words::singular(last) != last
                && holds_array()
                && !judge.verdict(schema, Constraint::HasId).is_fine()
    })
}

fn check_no_content<'t>(report: &mut Report<'_>, judge: &Judge<'t>, responses: Node<'t>) {
    let Some(response) = responses.get("204") else { return };
    if let Some(content) = refs::dereference(judge.loader, response)
        .and_then(|own| own.get("content"))
        .filter(|content| !content.is_empty())
    {
        let place = if response.contains("$ref") { response } else { content };
        report.at_key(&EMPTY_COLLECTION, place, "a `204` response must have no `content`");
    }
}

fn add_no_content(responses: Node<'_>) -> Option<Fix> {
    let place = responses
        .members()
        .filter(|response| response.key() < "204")
        .last()
        .map_or(InsertAt::Start, InsertAt::After);
    Fix::new(
        Unsafe,
        "Add a `204` response",
        edit::add_member(responses, place, "204", Literal::parse(NO_CONTENT)),
    )
}
