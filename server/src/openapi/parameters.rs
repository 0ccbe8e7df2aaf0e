//! Path and query parameters: text in a URL, checked against a schema.

use std::borrow::Cow;

use percent_encoding::percent_decode_str;

use super::api::Route;
use super::api_rules::PARAMETER;
use super::exchange::{Exchange, Place, declaration};
use super::operation::Operation;
use crate::rules::{Levels, Report};
use crate::schema::{self, Direction, Schema, refs};
use crate::syntax::{self, Format, Node};
use crate::text::quote::{code, json_string};
use crate::vfs::Loader;

/// Names and values, decoded. A name may come more than once.
pub type Query<'t> = Vec<(Cow<'t, str>, Cow<'t, str>)>;

pub fn parse_query(text: &str) -> Query<'_> {
    let pairs = text
        .split('&')
        .filter(|pair| !pair.is_empty())
        .map(|pair| pair.split_once('=').unwrap_or((pair, "")));
    pairs.map(|(name, value)| (decode(name), decode(value))).collect()
}

fn decode(text: &str) -> Cow<'_, str> {
    percent_decode_str(text).decode_utf8_lossy()
}

pub fn check<'t>(exchange: &Exchange<'t>, route: &Route<'_, 't>, report: &mut Report<'_>) {
    let loader = route.operation.loader;
    for parameter in route.operation.parameters() {
        let (Some(name), Some(location)) = (parameter.get_str("name"), parameter.get_str("in")) else {
            continue;
        };
        let (values, place): (Vec<Cow<'_, str>>, Place<'t>) = match location {
            "path" => {
                let arguments = route.arguments.iter().filter(|(own, _)| *own == name);
                (arguments.map(|(_, value)| decode(value)).collect(), exchange.path_place)
            }
            "query" => {
                let pairs = exchange
                    .query
                    .iter()
                    .filter(|(own, _)| own.strip_suffix("[]").unwrap_or(own) == name || own == name);
                (pairs.map(|(_, value)| value.clone()).collect(), exchange.query_place)
            }
            _ => continue,
        };
        let is_open = |text: &str| exchange.is_illustration && is_placeholder(text);
        let is_required =
            location == "query" && parameter.get("required").and_then(Node::as_bool) == Some(true);
        let fault = if is_spread(loader, parameter) || values.iter().any(|value| is_open(value)) {
            None
        } else if values.is_empty() {
            let is_missing = is_required && !exchange.query.iter().any(|(name, _)| is_open(name));
            is_missing.then(|| {
                format!("{} needs the query parameter {}", code(&route.operation.name()), code(name))
            })
        } else {
            fault_in(route.operation, parameter, name, &values)
                .map(|fault| format!("in the {location}, {fault}"))
        };
        if let Some(message) = fault {
            place.report(report, &PARAMETER, message).related(declaration(parameter), "the parameter");
        }
    }
}

fn is_placeholder(text: &str) -> bool {
    text.contains(['{', '<', '$', '[', '…']) || text.contains("...") || text.starts_with(':')
}

fn has_type<'t>(loader: &'t Loader<'t>, parameter: Node<'t>, name: &str) -> bool {
    let types = parameter.get("schema").and_then(|schema| refs::dereference(loader, schema)?.get("type"));
    types
        .is_some_and(|types| types.as_str() == Some(name) || types.elements().any(|own| own.scalar() == name))
}

/// Whether it is written in a style that is not taken apart here, as objects are.
fn is_spread<'t>(loader: &'t Loader<'t>, parameter: Node<'t>) -> bool {
    matches!(parameter.get_str("style"), Some("matrix" | "label" | "deepObject"))
        || has_type(loader, parameter, "object")
}

/// A URL has no types, so the values pass if any reading of them does.
fn fault_in<'t>(
    operation: &Operation<'t>,
    parameter: Node<'t>,
    name: &str,
    values: &[Cow<'_, str>],
) -> Option<String> {
    let loader = operation.loader;
    let schema = Schema::at(loader, parameter.get("schema")?, operation.dialect, Direction::Request);
    let may_be_empty = parameter.get("allowEmptyValue").and_then(Node::as_bool) == Some(true);
    if schema.fault().is_some() || may_be_empty && values.iter().all(|value| value.is_empty()) {
        return None;
    }
    let mut readings = readings(values, parameter.get_str("style"));
    if has_type(loader, parameter, "array") {
        readings.reverse();
    }
    let trees: Vec<_> = readings
        .iter()
        .map(|value| syntax::read_str(&format!("{{{}: {value}}}", json_string(name)), Format::Json))
        .collect();
    let members: Vec<Node<'_>> = trees.iter().filter_map(|tree| tree.root()?.members().next()).collect();
    if members.iter().any(|member| schema.is_valid(*member)) {
        return None;
    }
    let levels = Levels::default();
    let faults = members.iter().filter_map(|member| {
        let mut report = Report::new(&levels);
        schema::check(&schema, *member, &mut report, &schema::Options::default());
        report.findings.into_iter().next()
    });
    // A reading of the right type says more than one of the wrong type.
    faults.min_by_key(|fault| fault.rule.id == "schema/type").map(|fault| fault.message)
}

/// JSON texts that the values may stand for: single values first, then lists.
fn readings(values: &[Cow<'_, str>], style: Option<&str>) -> Vec<String> {
    let delimiters: &[char] = match style {
        Some("spaceDelimited") => &[' ', '+'],
        Some("pipeDelimited") => &['|'],
        _ => &[','],
    };
    let whole: Vec<&str> = values.iter().map(|value| &**value).collect();
    let split: Vec<&str> = whole.iter().flat_map(|value| value.split(delimiters)).collect();
    let ways: [fn(&str) -> String; 3] = [typed, json_string, |text| json_string(&text.replace('+', " "))];
    let singles = whole.last().into_iter().flat_map(|value| ways.map(|read| read(value)));
    let list = |items: &[&str], read: fn(&str) -> String| {
        format!("[{}]", items.iter().map(|item| read(item)).collect::<Vec<_>>().join(","))
    };
    let lists =
        [&whole, &split].into_iter().flat_map(|items| ways.into_iter().rev().map(|read| list(items, read)));
    singles.chain(lists).collect()
}

fn typed(text: &str) -> String {
    let is_scalar = matches!(text, "true" | "false" | "null") || text.parse::<serde_json::Number>().is_ok();
    if is_scalar { text.to_owned() } else { json_string(text) }
}
