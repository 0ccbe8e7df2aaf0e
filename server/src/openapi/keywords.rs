//! The keys of a schema that have no effect.

use super::rules::{IGNORED_KEYWORD, UNKNOWN_KEYWORD};
use super::through::is_reference;
use super::{Version, shapes};
use crate::rules::Applicability::Unsafe;
use crate::rules::{Fix, Report};
use crate::syntax::edit::{self, Edit, InsertAt, Writer};
use crate::syntax::{Literal, Node};
use crate::text::nearest::guess;
use crate::text::quote::code;

/// Ignoring these changes no verdict.
const ANNOTATIONS: [&str; 9] = [
    "description",
    "title",
    "example",
    "examples",
    "default",
    "deprecated",
    "externalDocs",
    "xml",
    "$comment",
];

pub fn check(report: &mut Report<'_>, schema: Node<'_>, version: Version) {
    let ignores_siblings = version == Version::V3_0 && schema.get("$ref").is_some_and(is_reference);
    for member in schema.members().filter(|member| !member.is_broken()) {
        let key = member.key();
        if key == "$ref" || key.starts_with("x-") {
            continue;
        }
        if !is_keyword(key) {
            // Beside a reference in 3.0, only `summary` and the like are to be expected.
            if !(schema.contains("$ref") && key == "summary") {
                report_unknown(report, schema, member);
            }
        } else if ignores_siblings && !ANNOTATIONS.contains(&key) && !repeats_nothing(member) {
            let message =
                format!("OpenAPI 3.0 ignores {} beside `$ref`; put the reference into `allOf`", code(key));
            report.at_key(&IGNORED_KEYWORD, member, message).fix(wrap_reference);
        }
    }
}

fn is_keyword(key: &str) -> bool {
    shapes::keywords().any(|keyword| keyword == key)
}

/// A flag that is off says what holds anyway.
fn repeats_nothing(member: Node<'_>) -> bool {
    member.as_bool() == Some(false)
        && matches!(member.key(), "nullable" | "readOnly" | "writeOnly" | "uniqueItems")
}

fn report_unknown(report: &mut Report<'_>, schema: Node<'_>, member: Node<'_>) {
    let start = format!("{} is no keyword, so validators ignore it", member.label());
    let meant = guess(member.key(), shapes::keywords().filter(|keyword| !schema.contains(keyword)));
    let is_slip = meant.as_ref().is_some_and(|meant| meant.is_slip);
    let is_required = schema.children_of("required").any(|name| name.as_str() == Some(member.key()));
    if looks_like_schema(member) && (is_required || !is_slip && may_have_properties(schema)) {
        let message = format!("{start}; a property belongs under `properties`");
        report.at_key(&UNKNOWN_KEYWORD, member, message).fix(move_into_properties);
    } else if let Some(meant) = meant {
        let message = format!("{start}; did you mean {}?", code(&meant.name));
        report
            .at_key(&UNKNOWN_KEYWORD, member, message)
            .fix(move |member| Fix::rename_to_guess(member, &meant));
    } else {
        report.at_key(
            &UNKNOWN_KEYWORD,
            member,
            format!("{start}; the name of an extension starts with `x-`"),
        );
    }
}

fn looks_like_schema(value: Node<'_>) -> bool {
    let is_telling = |key: &str| matches!(key, "$ref" | "enum" | "properties" | "allOf" | "oneOf" | "anyOf");
    value.members().any(|member| is_telling(member.key()) || member.key() == "type" && !member.is_object())
}

fn may_have_properties(schema: Node<'_>) -> bool {
    schema.get_str("type").is_none_or(|name| name == "object")
}

fn move_into_properties(member: Node<'_>) -> Option<Fix> {
    let edits = match member.sibling("properties") {
        None => nest(member, "properties", Nesting::Object),
        // The value is written anew, and an alias or a reference would take it to other schemas too.
        Some(map) if edit::has_comments(member) || map.is_alias() || map.contains("$ref") => None,
        Some(map) => edit::all([
            edit::remove(member),
            edit::add_member(map, InsertAt::End, member.key(), edit::lift(member)?),
        ]),
    };
    Fix::new(Unsafe, format!("Move {} into `properties`", code(member.key())), edits)
}

fn wrap_reference(sibling: Node<'_>) -> Option<Fix> {
    Fix::new(Unsafe, "Move the `$ref` into `allOf`", nest(sibling.sibling("$ref")?, "allOf", Nesting::List))
}

#[derive(PartialEq)]
enum Nesting {
    Object,
    /// An object as the one element of a list.
    List,
}

/// Puts a new member called `key` in the place of `member`, with that inside it.
fn nest(member: Node<'_>, key: &str, nesting: Nesting) -> Option<Vec<Edit>> {
    let claim = edit::rename(member, key)?.pop()?.claim;
    let (tree, span) = (member.tree(), member.entry());
    let text = if member.parent()?.is_block() {
        nested_block(member, key, &nesting)?
    } else if member.holds_aliased()
        || edit::has_comments(member) && tree.format() == crate::syntax::Format::Yaml
    {
        return None;
    } else {
        let object = Literal::object([(member.key(), edit::lift(member)?)]);
        let value = if nesting == Nesting::List { Literal::List(vec![object]) } else { object };
        Writer::beside(member).entry(Some(key), &value)
    };
    Some(vec![Edit { claim, ..Edit::replace(span, text) }])
}

/// The member's own lines, indented further, so that its comments and anchors stay.
fn nested_block(member: Node<'_>, key: &str, nesting: &Nesting) -> Option<String> {
    let (text, span) = (member.tree().text(), member.entry());
    let before = text[..span.start()].rsplit(['\n', '\r']).next()?;
    if !before.bytes().all(|byte| matches!(byte, b' ' | b'-')) {
        return None;
    }
    let outer = edit::line_indent(text, member.parent()?.key_span().start()).len();
    let step = " ".repeat(if before.len() > outer { before.len() - outer } else { 2 });
    let dash = if *nesting == Nesting::List { "- " } else { "" };
    let line_break = if text[..span.start() - before.len()].ends_with("\r\n") { "\r\n" } else { "\n" };
    let mut lines = text[span.range()].split(line_break);
    let (indent, shift) = (" ".repeat(before.len()), " ".repeat(step.len() + dash.len()));
    let mut nested = format!("{key}:{line_break}{indent}{step}{dash}{}", lines.next()?);
    for line in lines {
        nested += &[line_break, if line.is_empty() { "" } else { &shift }, line].concat();
    }
    Some(nested)
}
