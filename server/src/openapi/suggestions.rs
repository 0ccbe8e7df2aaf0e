//! The values and the names that completion offers in a definition.

use super::through;
use crate::rules::{CompletionContext, Context, Suggestion};
use crate::syntax::{Literal, Node};

fn texts(values: &[(&str, &str)]) -> Vec<Suggestion> {
    values.iter().map(|(value, meaning)| Suggestion::text(value).detail(*meaning)).collect()
}

pub fn types(_: &Context<'_>, _: &CompletionContext<'_>) -> Vec<Suggestion> {
    ["string", "number", "integer", "boolean", "object", "array", "null"].map(Suggestion::text).into()
}

pub fn formats(_: &Context<'_>, _: &CompletionContext<'_>) -> Vec<Suggestion> {
    texts(&[
        ("uuid", "36 characters, with dashes"),
        ("date-time", "with a zone"),
        ("date", "year, month and day"),
        ("time", "with a zone"),
        ("duration", "such as P2D"),
        ("email", "an e-mail address"),
        ("uri", "an absolute address"),
        ("uri-reference", "an address that may be relative"),
        ("int32", "for an integer"),
        ("int64", "for an integer"),
        ("float", "for a number"),
        ("double", "for a number"),
    ])
}

pub fn locations(_: &Context<'_>, _: &CompletionContext<'_>) -> Vec<Suggestion> {
    texts(&[
        ("query", "after the `?`"),
        ("path", "in braces in the path"),
        ("header", "a request header"),
        ("cookie", "a cookie"),
    ])
}

pub fn styles(_: &Context<'_>, _: &CompletionContext<'_>) -> Vec<Suggestion> {
    ["form", "simple", "deepObject", "spaceDelimited", "pipeDelimited", "label", "matrix"]
        .map(Suggestion::text)
        .into()
}

pub fn scheme_types(_: &Context<'_>, _: &CompletionContext<'_>) -> Vec<Suggestion> {
    ["http", "apiKey", "oauth2", "openIdConnect", "mutualTLS"].map(Suggestion::text).into()
}

pub fn statuses(_: &Context<'_>, _: &CompletionContext<'_>) -> Vec<Suggestion> {
    let statuses = [
        ("200", "OK"),
        ("201", "Created"),
        ("202", "Accepted"),
        ("204", "No Content"),
        ("400", "Bad Request"),
        ("401", "Unauthorized"),
        ("403", "Forbidden"),
        ("404", "Not Found"),
        ("409", "Conflict"),
        ("422", "Unprocessable Content"),
        ("500", "Internal Server Error"),
        ("default", "Any other status"),
    ];
    let response = |text: &str| Literal::object([("description", Literal::text(text))]);
    statuses.map(|(status, text)| Suggestion::member(status, response(text)).detail(text)).into()
}

pub fn media_types(_: &Context<'_>, _: &CompletionContext<'_>) -> Vec<Suggestion> {
    let names = [
        "application/json",
        "application/problem+json",
        "application/x-www-form-urlencoded",
        "multipart/form-data",
        "text/plain",
    ];
    names.map(|name| Suggestion::member(name, Literal::parse(r#"{"schema": {"type": "object"}}"#))).into()
}

/// The schema's properties that `required` does not list yet.
pub fn required_names<'t>(context: &Context<'t>, spot: &CompletionContext<'t>) -> Vec<Suggestion> {
    let Some(schema) = spot.container.parent() else { return Vec::new() };
    let others = spot.container.elements().filter(|name| name.index() != Some(spot.index));
    let listed: rustc_hash::FxHashSet<&str> = others.filter_map(Node::as_str).collect();
    let names = through::entries_of(context.loader, schema, "properties").map(Node::key);
    names.filter(|name| !listed.contains(name)).map(Suggestion::text).collect()
}
