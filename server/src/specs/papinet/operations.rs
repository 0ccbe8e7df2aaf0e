//! The rules on an operation's responses.

use rustc_hash::FxHashSet;

use super::constraints::{Constraint, Judge, Verdict, has_type};
use super::rules::{EMPTY_COLLECTION, MISSING_204, RESPONSE_ID};
use crate::openapi::{Definition, role, shapes, through};
use crate::rules::Applicability::Unsafe;
use crate::rules::{Fix, Location, Report, Walk};
use crate::syntax::edit::{self, InsertAt};
use crate::syntax::{Literal, Node};
use crate::text::words;

pub struct Operation<'t> {
    /// Empty for a webhook or a callback.
    pub path: String,
    pub is_get: bool,
    pub node: Node<'t>,
}

/// The part of a path before its last segment, if that segment is an id parameter.
pub fn resource_path(path: &str) -> Option<&str> {
    let (resource, last) = path.trim_end_matches('/').rsplit_once('/')?;
    let word = words::last(last.strip_prefix('{')?.strip_suffix('}')?);
    ["id", "uuid"].iter().any(|id| id.eq_ignore_ascii_case(word)).then_some(resource)
}

/// The operations in this file, each once for every path that leads to it.
pub fn all<'t>(walk: &Walk<'t>, definition: &Definition) -> Vec<Operation<'t>> {
    let routes = definition.routes_in(walk.tree, walk.loader);
    let routed: FxHashSet<Node<'t>> = routes.iter().map(|route| route.operation).collect();
    let others = role::OPERATION.nodes(walk.tree, &walk.roles).filter(|node| !routed.contains(node));
    let others = others.map(|node| Operation { path: String::new(), is_get: false, node });
    let routes = routes.into_iter();
    routes
        .map(|route| Operation { is_get: route.method == "get", path: route.path, node: route.operation })
        .chain(others)
        .collect()
}

/// The schemas of a response's JSON bodies.
pub fn body_schemas<'t>(judge: &Judge<'t>, response: Node<'t>) -> Vec<Node<'t>> {
    let media =
        through::entries_of(judge.loader, response, "content").filter(|media| shapes::is_json(media.key()));
    media.filter_map(|media| through::entry(judge.loader, media, "schema")).collect()
}

pub fn check_all<'t>(report: &mut Report<'_>, judge: &mut Judge<'t>, operations: &[Operation<'t>]) {
    let mut reported = FxHashSet::default();
    for Operation { path, is_get, node } in operations {
        let Some(written) = node.get("responses") else { continue };
        let Some(responses) = through::dereference(judge.loader, written) else { continue };
        // What lies in another file is reported at the member that leads there.
        let place =
            |found: Node<'t>| if std::ptr::eq(found.tree(), written.tree()) { found } else { written };
        let response = |status: &str| through::entry(judge.loader, written, status);
        if let Some(body) = response("204").and_then(|response| unwanted_body(judge, response)) {
            report.at_key(&EMPTY_COLLECTION, place(body), "a `204` response must have no `content`");
        }
        let lacks = |status: &str| responses.lacks(status) && !written.contains(status);
        if *is_get
            && lacks("204")
            && lacks("2XX")
            && response("200").is_some_and(|ok| is_collection(judge, path, ok))
        {
            let message = "this GET returns a collection, but has no `204` response for when it is empty";
            report.at_key(&MISSING_204, written, message).fix(add_no_content);
        }
        if resource_path(path).is_none() {
            continue;
        }
        let all = through::entries(judge.loader, written);
        for response in all.filter(|response| response.key().starts_with('2') && response.key() != "204") {
            for schema in body_schemas(judge, response) {
                if let Verdict::Lacking(lacking) = judge.verdict(schema, Constraint::HasId)
                    && reported.insert(lacking)
                {
                    let message = "the body of this response is one resource, so its schema should have an `id` property";
                    report
                        .at_key(&RESPONSE_ID, place(response), message)
                        .related(Location::of(lacking, written), "the schema");
                }
            }
        }
    }
}

/// Whether the body is an array, or a plural path's object that holds one and is no resource itself.
fn is_collection<'t>(judge: &mut Judge<'t>, path: &str, response: Node<'t>) -> bool {
    let last = path.trim_end_matches('/').rsplit('/').next().unwrap_or_default();
    if last.contains('{') {
        return false;
    }
    body_schemas(judge, response).into_iter().any(|schema| {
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

/// Where a response is given a body: at its `content`, or at the response that refers to one.
fn unwanted_body<'t>(judge: &Judge<'t>, response: Node<'t>) -> Option<Node<'t>> {
    let content = through::entry(judge.loader, response, "content").filter(|content| !content.is_empty())?;
    Some(if response.contains("$ref") { response } else { content })
}

/// Responses behind a `$ref` may be other operations' too.
fn add_no_content(responses: Node<'_>) -> Option<Fix> {
    if responses.contains("$ref") {
        return None;
    }
    let earlier = responses.members().filter(|response| response.key() < "204");
    let place = earlier.last().map_or(InsertAt::Start, InsertAt::After);
    let response = Literal::object([("description", Literal::text("No Content"))]);
    Fix::new(Unsafe, "Add a `204` response", edit::add_member(responses, place, "204", response))
}
