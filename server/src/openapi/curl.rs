//! The `curl` commands of a page, as exchanges with an API.

use rustc_hash::FxHashSet;

use super::Api;
use super::exchange::{Exchange, Message, Payload, Place};
use super::parameters::parse_query;
use super::route::split_url;
use crate::syntax::{Call, Node, NodeId, Tree};

/// Pages also call other services. A host is the API's if a server has it, or some call to it is an operation.
pub fn exchanges<'t>(page: &'t Tree, api: &Api<'_>) -> Vec<Exchange<'t>> {
    let is_operation = |call: &&Call| api.route(&call.method, split_url(&call.url).path).is_some();
    let called = page.calls().iter().filter(is_operation).map(|call| &*call.url);
    let servers = api.root.children_of("servers").filter_map(|server| server.get_str("url"));
    let hosts: FxHashSet<&str> = called.chain(servers).map(|url| split_url(url).host).collect();
    let is_meant = |call: &&Call| {
        let url = split_url(&call.url);
        // A single word may stand for a whole URL, so it names no wrong path.
        let is_near = || {
            (call.url.contains('/') || is_operation(call))
                && api.nearest_operation(&call.method, url.path).is_some()
        };
        hosts.contains(url.host) && url.path != "/" || may_be_any(url.host) && is_near()
    };
    page.calls().iter().filter(is_meant).map(|call| exchange(page, call)).collect()
}

/// The blocks that may be a command's response if `first` is not.
pub fn later_blocks(first: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    let page = first.tree();
    let before = page.calls().partition_point(|call| call.span.start() < first.span().start());
    page.calls()[..before].last().into_iter().flat_map(|call| &call.later_blocks).map(|id| page.node(*id))
}

pub fn json(node: Node<'_>) -> Message<'_> {
    Message { place: Place::of_value(node), media_type: None, payload: Payload::Json(node) }
}

/// A variable, or a server on the reader's own machine.
fn may_be_any(host: &str) -> bool {
    !host.contains('.') || host.starts_with("127.") || host.contains(['$', '{', '<'])
}

fn exchange<'t>(page: &'t Tree, call: &'t Call) -> Exchange<'t> {
    let (url, place) = (split_url(&call.url), Place { node: None, span: call.span });
    let body = |id: NodeId| json(page.node(id));
    let mut query = parse_query(url.query);
    let mut request = call.request.map(body);
    if call.has_body && request.is_none() {
        // With `--get`, the data goes into the query, whose names are then unknown.
        if call.method == "GET" {
            query.push(("…".into(), "".into()));
        } else {
            request = Some(Message { place, media_type: None, payload: Payload::Other });
        }
    }
    Exchange {
        method: &call.method,
        path: url.path,
        path_place: place,
        query,
        query_place: place,
        request,
        status: None,
        response: call.response.map(body),
        is_illustration: true,
    }
}
