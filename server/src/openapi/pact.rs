//! Pact files, versions 2 to 4: their interactions, and where the bodies stand.

use std::borrow::Cow;

use base64::Engine;

use super::api_rules::INTERACTION;
use super::exchange::{Exchange, Message, Payload, Place};
use super::operation::is_json;
use super::parameters::{Query, parse_query};
use crate::rules::Report;
use crate::syntax::{Kind, Node};
use crate::text::quote::{code, list};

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

/// The HTTP interactions. Reports the entries that are none, unless they are messages.
pub fn exchanges<'t>(root: Node<'t>, report: &mut Report<'_>) -> Vec<Exchange<'t>> {
    let mut exchanges = Vec::new();
    for entry in root.children_of("interactions").filter(|entry| !is_message(*entry)) {
        match fault_in(entry) {
            Some((node, message)) => _ = report.at_value(&INTERACTION, node, message),
            None => exchanges.extend(exchange(entry)),
        }
    }
    exchanges
}

/// The bodies of all interactions and messages that are JSON inside a string.
pub fn encoded_bodies(root: Node<'_>) -> impl Iterator<Item = (Node<'_>, Cow<'_, str>)> {
    let entries = root.children_of("interactions").chain(root.children_of("messages"));
    let holders = entries.flat_map(|entry| {
        let parts = ["request", "response"].into_iter().filter_map(move |key| entry.get(key));
        parts.flat_map(|part| part.elements().chain([part])).chain([entry])
    });
    holders.filter_map(|holder| match message(holder)?.payload {
        Payload::Encoded(node, text) => Some((node, text)),
        _ => None,
    })
}

fn is_message(entry: Node<'_>) -> bool {
    entry.get_str("type").is_some_and(|kind| kind.ends_with("/Messages"))
}

fn fault_in(entry: Node<'_>) -> Option<(Node<'_>, String)> {
    let lacking = |object: Node<'_>, keys: [&str; 2]| {
        let absent: Vec<_> =
            keys.into_iter().filter(|key| object.lacks(key)).map(|key| code(key).to_string()).collect();
        (!absent.is_empty()).then(|| list(absent, "and no"))
    };
    let mistyped = |node: Node<'_>, kind: Kind| !node.is_broken() && node.kind() != kind;
    if mistyped(entry, Kind::Object) {
        return Some((entry, format!("this entry is {}, and not an interaction", entry.shown())));
    }
    if let Some(absent) = lacking(entry, ["request", "response"]).filter(|_| entry.is_object()) {
        return Some((entry, format!("this entry has no {absent}, so it is not an interaction")));
    }
    let parts = [
        ("/request", Kind::Object),
        ("/response", Kind::Object),
        ("/request/method", Kind::String),
        ("/request/path", Kind::String),
    ];
    for (pointer, kind) in parts {
        if let Some(part) = entry.follow(pointer).filter(|part| mistyped(*part, kind)) {
            let wanted = if kind == Kind::Object { "an object" } else { "a string" };
            return Some((
                part,
                format!("{} is {}; an interaction needs {wanted} here", part.label(), part.shown()),
            ));
        }
    }
    let request = entry.get("request").filter(|request| request.is_object())?;
    Some((request, format!("this request has no {}", lacking(request, ["method", "path"])?)))
}

fn exchange(entry: Node<'_>) -> Option<Exchange<'_>> {
    let (request, response) = (entry.get("request")?, entry.get("response")?);
    let whole = |holder: Node<'_>, key: &str| holder.get(key).is_none_or(|member| !member.is_broken());
    if !(whole(request, "method") && whole(request, "path") && whole(response, "status")) {
        return None;
    }
    let written = request.get("path")?;
    let (path, inline_query) = written.scalar().split_once('?').unwrap_or((written.scalar(), ""));
    let mut query = parse_query(inline_query);
    query.extend(request.get("query").map(query_of).unwrap_or_default());
    Some(Exchange {
        method: request.get_str("method")?,
        path,
        path_place: Place::of_value(written),
        query,
        query_place: Place::of_value(request.get("query").unwrap_or(written)),
        request: message(request),
        status: response.get("status").filter(|status| !status.is_container()),
        response: message(response),
        is_illustration: false,
    })
}

/// Version 2 has a string; later ones map each name to its values.
fn query_of(query: Node<'_>) -> Query<'_> {
    let pairs = query.members().flat_map(|member| {
        let values = member.elements().chain((!member.is_array()).then_some(member));
        values.map(move |value| (member.key().into(), value.scalar().into()))
    });
    query.as_str().map_or_else(|| pairs.collect(), parse_query)
}

fn message(holder: Node<'_>) -> Option<Message<'_>> {
    let body = holder.get("body").or_else(|| holder.get("contents"))?;
    let wrapper = is_wrapper(body).then_some(body);
    let value = wrapper.and_then(|wrapper| wrapper.get("content")).unwrap_or(body);
    if matches!(value.kind(), Kind::Null | Kind::Missing) || value.as_str() == Some("") {
        return None;
    }
    let media_type =
        wrapper.and_then(|wrapper| wrapper.get_str("contentType")).or_else(|| content_type(holder));
    let encoding = wrapper.and_then(|wrapper| wrapper.get("encoded"));
    Some(Message { place: Place::of_key(body), media_type, payload: payload(value, media_type, encoding) })
}

fn content_type(holder: Node<'_>) -> Option<&str> {
    let header =
        holder.children_of("headers").find(|header| header.key().eq_ignore_ascii_case("content-type"))?;
    header.elements().next().unwrap_or(header).as_str()
}

fn payload<'t>(value: Node<'t>, media_type: Option<&str>, encoding: Option<Node<'_>>) -> Payload<'t> {
    if media_type.is_some_and(|media_type| !is_json(media_type)) {
        return Payload::Other;
    }
    let Some(text) = value.as_str().filter(|_| !value.is_broken()) else { return Payload::Json(value) };
    match encoding.map(|encoding| encoding.scalar().to_ascii_lowercase()).as_deref() {
        Some("json") => Payload::Encoded(value, text.into()),
        _ if media_type.is_none() => Payload::Other,
        Some("base64" | "true") => {
            let bytes = base64::engine::general_purpose::STANDARD.decode(text).ok();
            let decoded = bytes.and_then(|bytes| String::from_utf8(bytes).ok());
            decoded.map_or(Payload::Other, |text| Payload::Encoded(value, text.into()))
        }
        _ if text.trim_start().starts_with(['{', '[']) => Payload::Encoded(value, text.into()),
        _ => Payload::Json(value),
    }
}
